package depgraph

import (
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
)

// PushDown appends the shifts after which each of the nodes ends at or below a slot. A node that
// slides pushes those below it, on all of its links. Nothing slides further than it must.
//
// The shifts are ordered from the bottom up, so each finds its way clear. The caller must know
// from [Node.LowestEnd] that the nodes can get there. The graph stays as it was.
func (g *Graph) PushDown(moves []spectrum.Move, nodes []*Node, slot int) []spectrum.Move {
	for _, node := range nodes {
		g.keepBelow(node, slot)
	}
	// A node is pushed only by those above it, so going from the top down settles each one once.
	first := len(moves)
	for i, more := g.pushed.PreviousSet(g.pushed.Len() - 1); more; i, more = g.pushed.PreviousSet(i) {
		g.pushed.Clear(i)
		node := g.Nodes[i]
		moves = append(moves, g.Shift(node, int(node.target)))
		for _, own := range node.places {
			if own.below != &g.boundary {
				g.keepBelow(own.below, int(node.target))
			}
		}
	}
	slices.Reverse(moves[first:])
	return moves
}

// PushUp is the opposite of [Graph.PushDown]. It appends the shifts after which each of the nodes
// starts at or above a slot, ordered from the top down. The caller must know from [Node.Highest]
// that the nodes can get there.
func (g *Graph) PushUp(moves []spectrum.Move, nodes []*Node, slot int) []spectrum.Move {
	for _, node := range nodes {
		g.keepAbove(node, slot)
	}
	first := len(moves)
	for i, more := g.pushed.NextSet(0); more; i, more = g.pushed.NextSet(i) {
		g.pushed.Clear(i)
		node := g.Nodes[i]
		moves = append(moves, g.Shift(node, int(node.target)))
		for _, own := range node.places {
			if own.above != &g.boundary {
				g.keepAbove(own.above, int(node.target)+node.Width)
			}
		}
	}
	slices.Reverse(moves[first:])
	return moves
}

// keepBelow lowers a node's target as far as it takes for the node to end at or below a slot.
func (g *Graph) keepBelow(node *Node, slot int) {
	if node.End() <= slot {
		return
	}
	target := int32(g.step.Floor(slot - node.Width))
	if !g.pushed.Test(uint(node.index)) || target < node.target {
		node.target = target
		g.pushed.Set(uint(node.index))
	}
}

// keepAbove raises a node's target as far as it takes for the node to start at or above a slot.
func (g *Graph) keepAbove(node *Node, slot int) {
	if node.Start >= slot {
		return
	}
	target := int32(g.step.Ceil(slot))
	if !g.pushed.Test(uint(node.index)) || target > node.target {
		node.target = target
		g.pushed.Set(uint(node.index))
	}
}
