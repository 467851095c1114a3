package depgraph

import "github.com/flexgrid-go/eon/topology"

// findExtremes completes a graph whose nodes are sorted and linked. It numbers the nodes, and finds
// the Δ-state from the bottom up and the ∇-state from the top down.
func (g *Graph) findExtremes() {
	g.conflicts.path = topology.Path{}
	nodes := g.Nodes
	for i, node := range nodes {
		node.index = int32(i)
		lowest := node.ownLowest
		if lowest < node.Start {
			lowest = max(lowest, g.step.Ceil(node.lowestFloor()))
		}
		node.Lowest = lowest
		node.lowestEnd = lowest + node.Width
	}
	for i := len(nodes) - 1; i >= 0; i-- {
		node := nodes[i]
		highest := node.ownHighest
		if highest > node.Start {
			highest = min(highest, g.step.Floor(node.highestCeiling()-node.Width))
		}
		node.Highest = highest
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
