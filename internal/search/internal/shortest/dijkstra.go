package shortest

import "github.com/flexgrid-go/eon/topology"

// Tree holds the best paths from all nodes into one target, found by Dijkstra's algorithm. It
// can be grown any number of times, and allocates nothing once its queue is large enough.
//
// The tree grows backward from the target, because that makes the tie-break on link IDs a local
// choice: of two paths of equal rank from a node, the one with the lower first link wins.
type Tree struct {
	graph   *Graph
	target  topology.NodeID   // noNode until the tree is first grown
	rank    []Rank            // by node: that of its best path to the target
	next    []topology.LinkID // by node: the first link of that path
	settled []bool            // by node: its path is final, or paths must avoid it
	queue   frontier
}

// noNode is equal to no node of a graph.
const noNode topology.NodeID = -1

// NewTree returns a tree for g that has not been grown yet.
func NewTree(g *Graph) *Tree {
	return &Tree{
		graph:   g,
		target:  noNode,
		rank:    make([]Rank, g.NumNodes()),
		next:    make([]topology.LinkID, g.NumNodes()),
		settled: make([]bool, g.NumNodes()),
	}
}

// AppendShortest appends to links those of the best path from source to target. It appends
// nothing if there is no path.
func (t *Tree) AppendShortest(links []topology.LinkID, costs []float64, source, target topology.NodeID) []topology.LinkID {
	t.growUntil(source, costs, target, nil)
	if !t.rank[source].Reachable() {
		return links
	}
	return t.appendPath(links, source)
}

// Grow finds the best path from every node to target. No path touches a node to avoid.
func (t *Tree) Grow(costs []float64, target topology.NodeID, avoid []topology.NodeID) {
	t.growUntil(noNode, costs, target, avoid)
}

// growUntil is Grow, but stops as soon as the path from source is final.
func (t *Tree) growUntil(source topology.NodeID, costs []float64, target topology.NodeID, avoid []topology.NodeID) {
	for node := range t.rank {
		t.rank[node] = Unreachable()
	}
	clear(t.settled)
	for _, node := range avoid {
		t.settled[node] = true
	}
	t.target = target
	t.rank[target] = Rank{}
	t.queue = t.queue[:0]
	t.queue.push(Rank{}, target)

	for len(t.queue) > 0 {
		node := t.queue.pop()
		if node == source {
			return
		}
		if t.settled[node] {
			continue // it was queued again with a better rank, and that has left already
		}
		t.settled[node] = true
		t.relax(node, costs)
	}
}

// relax offers each neighbor of a settled node the path that goes through that node.
func (t *Tree) relax(node topology.NodeID, costs []float64) {
	ranks := t.rank
	arcs := t.graph.Out[node]
	for i := range arcs {
		// A path runs the other way: from the neighbor, over the arc's reverse, to node.
		arc := &arcs[i]
		neighbor := arc.To
		cost := costs[arc.Reverse]
		// Most offers fail on their cost alone, so that is tested first.
		if ranks[node].Cost+cost > ranks[neighbor].Cost || t.settled[neighbor] {
			continue
		}
		rank := ranks[node].Over(arc, cost)
		switch {
		case rank.Less(ranks[neighbor]):
			ranks[neighbor] = rank
			t.next[neighbor] = arc.Reverse
			t.queue.push(rank, neighbor)
		case rank == ranks[neighbor]:
			t.next[neighbor] = min(t.next[neighbor], arc.Reverse)
		}
	}
}

// appendPath appends the tree's path from a node, which must have one.
func (t *Tree) appendPath(links []topology.LinkID, from topology.NodeID) []topology.LinkID {
	for from != t.target {
		link := t.next[from]
		links = append(links, link)
		from = t.graph.Arcs[link].To
	}
	return links
}
