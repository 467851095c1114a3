package search

import (
	"math"
	"slices"

	"github.com/flexgrid-go/eon/topology"
)

// Yen lists the best loop-free paths under fixed costs, after Yen, "Finding the K
// shortest loopless paths in a network", with Lawler's partition of the rest.
//
// A spur's search is put off. The tree of best paths into the target bounds it
// from below, and is the answer whenever it keeps clear of the root. Dijkstra's
// algorithm runs only for a spur that reaches the front with a loop in it.
type Yen struct {
	g          *Graph
	costs      []float64
	tree, spur *Tree
	parts      []part
	links      []topology.LinkID // storage of the parts
	queue      queue
	root       []topology.NodeID
	onRoot     []bool
	saved      []float64
}

// part is the paths that follow links[:fork] and then avoid some links.
type part struct {
	links  []topology.LinkID // its best path if exact, and otherwise a bound
	banned []topology.LinkID
	fork   int
	exact  bool
}

// NewYen takes over costs, which has an entry for each link.
func NewYen(g *Graph, costs []float64) *Yen {
	y := &Yen{g: g, costs: costs, tree: NewTree(g), spur: NewTree(g), onRoot: make([]bool, len(g.out))}
	y.tree.target = everyNode
	y.queue.ties = y
	return y
}

func (y *Yen) before(a, b int) bool { return slices.Compare(y.parts[a].links, y.parts[b].links) < 0 }

// Paths returns up to k paths, best first. A node has none to itself.
func (y *Yen) Paths(source, target topology.NodeID, k int) ([]topology.Path, error) {
	if source == target {
		return nil, nil
	}
	if y.tree.target != target {
		y.tree.grow(y.costs, everyNode, target, nil)
	}
	y.parts, y.links = y.parts[:0], y.links[:0]
	y.queue.reset()
	y.add(source, nil, nil, false)
	var paths []topology.Path
	for len(paths) < k && !y.queue.empty() {
		p := y.parts[y.queue.pop()]
		if !p.exact {
			y.add(source, p.links[:p.fork], p.banned, true)
			continue
		}
		path, err := y.g.Topology.Path(p.links...)
		if err != nil {
			return nil, err
		}
		paths = append(paths, path)
		for fork, banned := p.fork, p.banned; fork < len(p.links) && len(paths) < k; fork, banned = fork+1, nil {
			at := len(y.links)
			y.links = append(append(y.links, banned...), p.links[fork])
			y.add(source, p.links[:fork], y.links[at:], false)
		}
	}
	return paths, nil
}

// add queues the part with this root and these banned links, unless it is empty.
func (y *Yen) add(source topology.NodeID, root, banned []topology.LinkID, solve bool) {
	var toFork rank
	y.root = append(y.root[:0], source)
	for _, l := range root {
		toFork = toFork.over(y.g.arcs[l], y.costs[l])
		y.root = append(y.root, y.g.arcs[l].to)
	}
	fork := y.root[len(root)]
	y.markRoot(true)
	defer y.markRoot(false)

	tree := y.tree
	if solve {
		tree = y.solveSpur(banned)
	}
	best, first := unreachable(), arc{}
	for _, a := range y.g.out[fork] {
		if d := tree.dist[a.to].over(a, y.costs[a.link]); d.less(best) && !y.onRoot[a.to] && !slices.Contains(banned, a.link) {
			best, first = d, a
		}
	}
	if !best.reachable() {
		return
	}
	at := len(y.links)
	y.links = tree.appendPath(append(append(y.links, root...), first.link), first.to)
	links := y.links[at:]
	loops := slices.ContainsFunc(links[len(root):], func(l topology.LinkID) bool { return y.onRoot[y.g.arcs[l].to] })
	y.parts = append(y.parts, part{links, banned, len(root), !loops})
	y.queue.push(toFork.plus(best), len(y.parts)-1)
}

func (y *Yen) markRoot(on bool) {
	for _, n := range y.root {
		y.onRoot[n] = on
	}
}

// solveSpur grows a tree that avoids the root and the banned links, as far as the
// root's last node.
func (y *Yen) solveSpur(banned []topology.LinkID) *Tree {
	y.saved = y.saved[:0]
	for _, l := range banned {
		y.saved = append(y.saved, y.costs[l])
		y.costs[l] = math.Inf(1)
	}
	last := len(y.root) - 1
	y.spur.grow(y.costs, y.root[last], y.tree.target, y.root[:last])
	for i, l := range banned {
		y.costs[l] = y.saved[i]
	}
	return y.spur
}
