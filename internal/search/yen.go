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
// from below, and is the answer whenever it keeps clear of the root. A spur that reaches the
// front with a loop in it is split by its first link a few times, which mostly ends the loop.
// Only then does Dijkstra's algorithm run.
type Yen struct {
	g          *Graph
	costs      []float64
	exactSums  bool // so splitting cannot change a tie
	tree, spur *Tree
	parts      []part
	links      []topology.LinkID // storage of the parts
	queue      queue
	// best has the ranks of the best paths known, if few are wanted. A part beyond them is dropped.
	best   []rank
	wanted int

	// The root that is being forked from.
	root   []topology.NodeID
	onRoot []bool
	toFork rank
	saved  []float64
}

const (
	maxSplits = 6
	maxRanked = 64
)

// part is the paths that follow links[:fork] and then avoid some links.
type part struct {
	links        []topology.LinkID // its best path if exact, and otherwise a bound
	banned       []topology.LinkID
	fork, splits int
	exact        bool
}

// NewYen takes over costs, which has an entry for each link.
func NewYen(g *Graph, costs []float64) *Yen {
	y := &Yen{g: g, costs: costs, tree: NewTree(g), spur: NewTree(g), onRoot: make([]bool, len(g.out))}
	y.exactSums = !slices.ContainsFunc(costs, func(c float64) bool { return c != math.Trunc(c) || c*float64(len(g.out)) > 1<<52 && !math.IsInf(c, 1) })
	y.tree.target = everyNode
	y.queue.ties = y
	return y
}

func (y *Yen) before(a, b int) bool { return slices.Compare(y.parts[a].links, y.parts[b].links) < 0 }

// Paths returns up to k paths, best first. A node has none to itself.
func (y *Yen) Paths(source, target topology.NodeID, k int) (paths []topology.Path, err error) {
	y.Each(source, target, k, func(links []topology.LinkID) {
		if path, invalid := y.g.Topology.Path(links...); invalid != nil {
			err = invalid
		} else {
			paths = append(paths, path)
		}
	})
	return paths, err
}

// Each gives visit the links of those paths, which hold during the call.
func (y *Yen) Each(source, target topology.NodeID, k int, visit func([]topology.LinkID)) {
	if source == target {
		return
	}
	if y.tree.target != target {
		y.tree.grow(y.costs, everyNode, target, nil)
	}
	y.parts, y.links, y.best, y.wanted = y.parts[:0], y.links[:0], y.best[:0], k
	y.queue.reset()
	y.setRoot(source, nil)
	y.add(y.tree, nil, nil, 0)
	for k > 0 && !y.queue.empty() {
		p := y.parts[y.queue.pop()]
		if p.exact {
			visit(p.links)
			if k--; k == 0 {
				break
			}
		}
		switch y.setRoot(source, p.links[:p.fork]); {
		case p.exact:
			for fork, banned := p.fork, p.banned; fork < len(p.links); fork, banned = fork+1, nil {
				y.add(y.tree, p.links[:fork], y.alsoBanned(banned, p.links[fork]), 0)
				y.extendRoot(p.links[fork])
			}
		case y.exactSums && p.splits < maxSplits:
			y.add(y.tree, p.links[:p.fork], y.alsoBanned(p.banned, p.links[p.fork]), p.splits+1)
			y.extendRoot(p.links[p.fork])
			y.add(y.tree, p.links[:p.fork+1], nil, p.splits+1)
		default:
			y.add(y.solveSpur(p.banned), p.links[:p.fork], p.banned, 0)
		}
	}
}

func (y *Yen) alsoBanned(banned []topology.LinkID, l topology.LinkID) []topology.LinkID {
	at := len(y.links)
	y.links = append(append(y.links, banned...), l)
	return y.links[at:]
}

func (y *Yen) setRoot(source topology.NodeID, links []topology.LinkID) {
	for _, n := range y.root {
		y.onRoot[n] = false
	}
	y.root, y.onRoot[source], y.toFork = append(y.root[:0], source), true, rank{}
	for _, l := range links {
		y.extendRoot(l)
	}
}

func (y *Yen) extendRoot(l topology.LinkID) {
	a := &y.g.arcs[l]
	y.root, y.onRoot[a.to], y.toFork = append(y.root, a.to), true, y.toFork.over(*a, y.costs[l])
}

// add queues the part with the present root and these banned links, unless it is empty.
func (y *Yen) add(tree *Tree, root, banned []topology.LinkID, splits int) {
	best, out := unreachable(), y.g.out[y.root[len(root)]]
	var first *arc
	for i := range out {
		if a := &out[i]; !y.onRoot[a.to] && !slices.Contains(banned, a.link) {
			if d := tree.dist[a.to].over(*a, y.costs[a.link]); d.less(best) {
				best, first = d, a
			}
		}
	}
	whole := y.toFork.plus(best)
	if !best.reachable() || len(y.best) == y.wanted && y.wanted > 0 && y.best[y.wanted-1].less(whole) {
		return
	}
	at := len(y.links)
	y.links = tree.appendPath(append(append(y.links, root...), first.link), first.to)
	links := y.links[at:]
	loops := slices.ContainsFunc(links[len(root):], func(l topology.LinkID) bool { return y.onRoot[y.g.arcs[l].to] })
	y.parts = append(y.parts, part{links, banned, len(root), splits, !loops})
	y.queue.push(whole, len(y.parts)-1)
	if !loops && y.exactSums && y.wanted <= maxRanked {
		place := len(y.best)
		for place > 0 && whole.less(y.best[place-1]) {
			place--
		}
		y.best = slices.Insert(y.best, place, whole)[:min(len(y.best)+1, y.wanted)]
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
