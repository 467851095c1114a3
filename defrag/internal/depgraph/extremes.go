package depgraph

import "github.com/flexgrid-go/eon/topology"

// findExtremes completes a graph whose nodes are sorted and linked. It numbers the nodes, and finds
// the Δ-state from the bottom up and the ∇-state from the top down.
func (g *Graph) findExtremes() {
	g.conflicts.path = topology.Path{}
	nodes := g.Nodes
	// The two passes share one loop, so that the processor works on one while it waits for the other.
	for i, node := range nodes {
		node.index = int32(i)
		node.Lowest = max(node.ownLowest, min(node.Start, g.step.Ceil(node.lowestFloor())))
		node.lowestEnd = node.Lowest + node.Width

		node = nodes[len(nodes)-1-i]
		node.Highest = min(node.ownHighest, max(node.Start, g.step.Floor(node.highestCeiling()-node.Width)))
	}
}

// lowestFloor returns the highest end, in the Δ-state, of the nodes just below n. Most nodes have
// few places, and reading all four costs less than a loop whose length the processor cannot predict.
func (n *Node) lowestFloor() int {
	few := &n.fewPlaces
	floor := max(few[0].below.lowestEnd, few[1].below.lowestEnd, few[2].below.lowestEnd, few[3].below.lowestEnd)
	for _, own := range n.manyPlaces {
		floor = max(floor, own.below.lowestEnd)
	}
	return floor
}

// highestCeiling returns the lowest start, in the ∇-state, of the nodes just above n.
func (n *Node) highestCeiling() int {
	few := &n.fewPlaces
	ceiling := min(few[0].above.Highest, few[1].above.Highest, few[2].above.Highest, few[3].above.Highest)
	for _, own := range n.manyPlaces {
		ceiling = min(ceiling, own.above.Highest)
	}
	return ceiling
}
