package search

import "github.com/flexgrid-go/eon/topology"

// Tree holds the best paths into one node. Growing it backwards makes the tie on
// link IDs local: of equal paths, the one with the lowest next link wins.
type Tree struct {
	g       *Graph
	target  topology.NodeID
	dist    []rank
	next    []topology.LinkID
	settled []bool
	queue   queue
}

// NewTree returns a tree that can be grown on g any number of times.
func NewTree(g *Graph) *Tree {
	n := len(g.out)
	return &Tree{g: g, dist: make([]rank, n), next: make([]topology.LinkID, n), settled: make([]bool, n)}
}

// everyNode as the source makes grow run to the end.
const everyNode topology.NodeID = -1

// grow runs Dijkstra's algorithm from target until source is settled. Paths do
// not pass through the nodes to avoid.
func (t *Tree) grow(costs []float64, source, target topology.NodeID, avoid []topology.NodeID) {
	for i := range t.dist {
		t.dist[i] = unreachable()
	}
	clear(t.settled)
	for _, n := range avoid {
		t.settled[n] = true
	}
	t.target, t.dist[target] = target, rank{}
	t.queue.reset()
	t.queue.push(rank{}, int(target))
	for !t.queue.empty() {
		n := topology.NodeID(t.queue.pop())
		if n == source {
			return
		}
		if t.settled[n] {
			continue
		}
		t.settled[n] = true
		for _, a := range t.g.out[n] {
			if t.settled[a.to] {
				continue
			}
			switch d := t.dist[n].over(a, costs[a.reverse]); {
			case d.less(t.dist[a.to]):
				t.dist[a.to], t.next[a.to] = d, a.reverse
				t.queue.push(d, int(a.to))
			case d == t.dist[a.to]:
				t.next[a.to] = min(t.next[a.to], a.reverse)
			}
		}
	}
}

func (t *Tree) appendPath(links []topology.LinkID, from topology.NodeID) []topology.LinkID {
	for from != t.target {
		links = append(links, t.next[from])
		from = t.g.arcs[t.next[from]].to
	}
	return links
}

// AppendShortest appends the links of the best path, or nothing if there is none.
func (t *Tree) AppendShortest(links []topology.LinkID, costs []float64, source, target topology.NodeID) []topology.LinkID {
	t.grow(costs, source, target, nil)
	if !t.dist[source].reachable() {
		return links
	}
	return t.appendPath(links, source)
}
