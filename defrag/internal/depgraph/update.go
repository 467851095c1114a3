package depgraph

import (
	"slices"

	"github.com/flexgrid-go/eon/defrag/internal/scratch"
	"github.com/flexgrid-go/eon/internal/changelog"
	"github.com/flexgrid-go/eon/spectrum"
)

// Update brings net and the graph to the present state of v, which may be any network. The result
// is that of [Graph.Build]. But if the last call was for the same network, Update reads only the
// lightpaths that have changed since. Nothing else may have read into net in between.
func (g *Graph) Update(net *scratch.Network, v *spectrum.View) {
	changed, ok := net.CatchUp(v)
	if !ok || !g.follow(net, changed) {
		g.Build(net)
	}
}

// follow applies the changes of some lightpaths to the graph. It returns false, and leaves the graph
// fit only for Build, on a change that push-pull does not make: one that concerns a converted
// lightpath, or takes a lightpath to another path or past another lightpath.
func (g *Graph) follow(net *scratch.Network, changed []changelog.Change) bool {
	g.shifted = g.shifted[:0]
	g.unlinked = g.unlinked[:0]
	for _, change := range changed {
		id := spectrum.LightpathID(change.ID)
		node := g.byID.Get(id)
		if change.ShiftedTo != changelog.NotShifted && node.slidesFreely() {
			node.Start = change.ShiftedTo
			g.reorder(node)
			g.shifted = append(g.shifted, node)
		} else if !g.reread(net, id, node) {
			return false
		}
	}
	for _, node := range g.shifted {
		if !g.isBetweenItsNeighbors(node) {
			return false
		}
	}

	for _, node := range g.unlinked {
		index := countBefore(g.Nodes, node)
		g.Nodes = append(g.Nodes[:index], g.Nodes[index+1:]...)
		g.spareNodes = append(g.spareNodes, node)
	}
	// The new nodes come last, when the starts by which to find their places are all in order.
	for _, node := range g.unsorted {
		g.Nodes = insertAt(g.Nodes, countBefore(g.Nodes, node), node)
		for i := range node.places {
			own := &node.places[i]
			g.link(node, own, countBefore(g.lists[own.list], node))
		}
	}
	g.unsorted = g.unsorted[:0]
	g.findExtremes()
	return true
}

// slidesFreely reports whether n, which may be nil, is in the graph and is neither pinned nor fixed.
func (n *Node) slidesFreely() bool {
	return n != nil && n.index != notInGraph && n.ownLowest < n.ownHighest
}

// reread adds, moves or unlinks the node of one lightpath. The node is nil if the lightpath has none
// yet. It returns false if it cannot.
func (g *Graph) reread(net *scratch.Network, id spectrum.LightpathID, node *Node) bool {
	lp, isLive := g.view.Lightpath(id)
	switch {
	case lp.Converted() || node != nil && node.ID == 0:
		return false
	case node == nil:
		if isLive {
			g.addLightpath(&lp, net.Footprint(&lp))
		}
	case !isLive:
		g.unlink(node)
	case lp.Cores != node.cores || !lp.Path.Equal(node.path):
		return false
	case node.index != notInGraph: // Otherwise the node is new, and has just been read.
		node.setBlock(&lp, net.Footprint(&lp))
		g.reorder(node)
		g.shifted = append(g.shifted, node)
	}
	return true
}

// unlink takes a node out of its lists, and leaves it to follow to take it out of Nodes.
func (g *Graph) unlink(node *Node) {
	g.byID.Delete(node.ID)
	g.unlinked = append(g.unlinked, node)
	for _, own := range node.places {
		if own.below != &g.boundary {
			own.below.placeIn(own.list).above = own.above
		}
		if own.above != &g.boundary {
			own.above.placeIn(own.list).below = own.below
		}
		list := g.lists[own.list]
		index := slices.Index(list, node)
		g.lists[own.list] = append(list[:index], list[index+1:]...)
	}
}

func (g *Graph) isBetweenItsNeighbors(node *Node) bool {
	for _, own := range node.places {
		if own.above.Start <= node.Start || own.below != &g.boundary && own.below.Start >= node.Start {
			return false
		}
	}
	return true
}

// reorder moves a node whose start has changed to its index in Nodes. That is quick, because a shift
// takes a node past few others.
func (g *Graph) reorder(node *Node) {
	nodes := g.Nodes
	at := node.index
	for ; at > 0 && node.comesBefore(nodes[at-1]); at-- {
		nodes[at] = nodes[at-1]
		nodes[at].index = at
	}
	for ; int(at)+1 < len(nodes) && nodes[at+1].comesBefore(node); at++ {
		nodes[at] = nodes[at+1]
		nodes[at].index = at
	}
	nodes[at] = node
	node.index = at
}

// countBefore returns how many of the sorted nodes come before a node.
func countBefore(sorted []*Node, node *Node) int {
	low, high := 0, len(sorted)
	for low < high {
		if middle := (low + high) >> 1; sorted[middle].comesBefore(node) {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}
