package shortest

import (
	"slices"

	"github.com/flexgrid-go/eon/topology"
)

// Bounds gives the rank of the best path from every node to a target, exactly as a [Tree] does.
// It is quicker for a caller that asks again and again, under costs that change little or not at
// all, because it starts from its last answer for the same target.
//
// If no cost has changed, that answer still holds. Otherwise Bounds runs the algorithm of Bellman
// and Ford, which needs no priority queue. That algorithm is right in any order of the nodes, and
// in the order of the last answer it visits most nodes only once.
type Bounds struct {
	graph *Graph
	tree  *Tree // for the cases that the sweeps cannot take

	costs    []float64 // those of the last call
	version  uint64    // how many times the costs have changed, counted from 1
	byTarget []answer  // nil if the graph is too large

	nodes []sweptNode
}

// sweptNode is what a sweep knows of a node.
type sweptNode struct {
	rank       Rank
	through    topology.NodeID // the neighbor that gave the node its rank
	hasChanged bool            // the rank has not been offered to the neighbors yet
	entering   []enteringLink
}

// enteringLink is a link as the node at its end sees it.
type enteringLink struct {
	link topology.LinkID
	from *sweptNode
	mm   float64
}

// answer is what Bounds last found for one target.
type answer struct {
	version uint64            // that of the costs
	ranks   []Rank            // by node
	order   []topology.NodeID // all nodes, by rising cost
}

// maxBoundsNodes limits the answers that Bounds keeps to half a megabyte.
const maxBoundsNodes = 128

// NewBounds returns bounds for g.
func NewBounds(g *Graph) *Bounds {
	b := &Bounds{graph: g, tree: NewTree(g), version: 1}
	nodes := g.NumNodes()
	if nodes > maxBoundsNodes {
		return b
	}
	b.costs = make([]float64, len(g.Arcs))
	b.nodes = make([]sweptNode, nodes)
	for node, arcs := range g.Out {
		entering := make([]enteringLink, len(arcs))
		for i, arc := range arcs {
			entering[i] = enteringLink{link: arc.Reverse, from: &b.nodes[arc.To], mm: arc.MM}
		}
		b.nodes[node].entering = entering
	}
	b.byTarget = make([]answer, nodes)
	ranks := make([]Rank, nodes*nodes)
	orders := make([]topology.NodeID, nodes*nodes)
	for target := range b.byTarget {
		a := &b.byTarget[target]
		a.ranks = ranks[target*nodes:][:nodes]
		a.order = orders[target*nodes:][:nodes]
		for node := range a.order {
			a.order[node] = topology.NodeID(node)
		}
	}
	return b
}

// Ranks returns, by node, the rank of the best path to the target of the last [Tree.Grow]. The
// slice is the tree's own, and is for reading.
func (t *Tree) Ranks() []Rank { return t.rank }

// To returns, by node, the rank of the best path to the target. The slice is for reading, and is
// valid until the next call.
func (b *Bounds) To(target topology.NodeID, costs []float64) []Rank {
	if b.byTarget == nil {
		b.tree.Grow(costs, target, nil)
		return b.tree.Ranks()
	}
	if !slices.Equal(b.costs, costs) {
		copy(b.costs, costs)
		b.version++
	}
	a := &b.byTarget[target]
	if a.version == b.version {
		return a.ranks
	}
	if b.sweep(a.order, target) {
		for node := range a.ranks {
			a.ranks[node] = b.nodes[node].rank
		}
	} else {
		b.tree.Grow(costs, target, nil)
		copy(a.ranks, b.tree.Ranks())
	}
	a.sortOrder()
	a.version = b.version
	return a.ranks
}

// sweep goes through the nodes in the given order until no rank changes. Each node whose rank has
// changed offers its neighbors the path through itself.
//
// It gives up, and returns false, in one rare case. A node has found a path that is cheaper by so
// little that the gain is rounded away at a neighbor, and that path has more hops or km. The
// neighbor's rank then rests on a path that the node has dropped, and that a Tree never offers.
func (b *Bounds) sweep(order []topology.NodeID, target topology.NodeID) bool {
	nodes := b.nodes
	costs := b.costs
	for i := range nodes {
		nodes[i].rank = Unreachable()
		nodes[i].through = noNode
		nodes[i].hasChanged = false
	}
	nodes[target].rank = Rank{}
	nodes[target].hasChanged = true

	for changed := 1; changed > 0; {
		for _, id := range order {
			node := &nodes[id]
			if !node.hasChanged {
				continue
			}
			node.hasChanged = false
			changed--
			for _, in := range node.entering {
				cost := node.rank.Cost + costs[in.link]
				neighbor := in.from
				if cost > neighbor.rank.Cost {
					continue // most offers fail on their cost alone
				}
				offered := Rank{Cost: cost, Hops: node.rank.Hops + 1, MM: node.rank.MM + in.mm}
				if !offered.Less(neighbor.rank) {
					if neighbor.through == id && offered != neighbor.rank {
						return false
					}
					continue
				}
				neighbor.rank = offered
				neighbor.through = id
				if !neighbor.hasChanged {
					neighbor.hasChanged = true
					changed++
				}
			}
		}
	}
	return true
}

// sortOrder sorts the nodes by cost. It sorts by insertion, because they are nearly in order.
func (a *answer) sortOrder() {
	order := a.order
	ranks := a.ranks
	for i, node := range order {
		cost := ranks[node].Cost
		for ; i > 0 && ranks[order[i-1]].Cost > cost; i-- {
			order[i] = order[i-1]
		}
		order[i] = node
	}
}
