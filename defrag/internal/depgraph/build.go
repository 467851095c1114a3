package depgraph

import (
	"github.com/flexgrid-go/eon/defrag/internal/scratch"
	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Build replaces the graph with that of a network. It takes time linear in the number of slots and
// the hops of all lightpaths.
func (g *Graph) Build(net *scratch.Network) {
	g.reset(net.View)
	for _, obstacle := range net.Obstacles {
		g.addObstacle(obstacle.Link, obstacle.Cores, obstacle.Block.Start, obstacle.Block.Width())
	}
	for lp := range net.View.Lightpaths() {
		g.addLightpath(&lp, net.Footprint(&lp))
	}
	g.sortByStart()
	for _, node := range g.Nodes {
		for i := range node.places {
			own := &node.places[i]
			g.link(node, own, len(g.lists[own.list]))
		}
	}
	g.findExtremes()
}

// reset empties the graph, and prepares it for a network.
func (g *Graph) reset(v *spectrum.View) {
	g.view = v
	g.step = v.Footprint(spectrum.Request{}, spectrum.Mode{Slots: v.Slots()})
	g.Ceiling = g.step.Width
	g.boundary = Node{Start: g.Ceiling, Highest: g.Ceiling}
	g.spareNodes = append(g.spareNodes, g.Nodes...)
	g.spareNodes = append(g.spareNodes, g.unsorted...)
	g.Nodes = g.Nodes[:0]
	g.unsorted = g.unsorted[:0]
	g.lists = buffer.Resized(g.lists, v.NumRows()*v.Cores())
	for i := range g.lists {
		g.lists[i] = g.lists[i][:0]
	}
	g.byID.Reset()
}

// addLightpath puts a lightpath's node among the unsorted ones.
func (g *Graph) addLightpath(lp *spectrum.Lightpath, f *spectrum.Footprint) {
	if lp.Converted() {
		// A converted lightpath cannot slide.
		for hop := range lp.Path.Hops() {
			node := g.addObstacle(lp.Path.Link(hop), lp.Cores, lp.BlockAt(hop).Start, f.Width)
			node.owner = lp.ID
			if hop == 0 {
				g.byID.Add(lp.ID, node)
			}
		}
		return
	}
	node := g.addNode(lp.Path.Hops() * lp.Cores.Count())
	node.ID = lp.ID
	node.owner = lp.ID
	node.path = lp.Path
	node.cores = lp.Cores
	node.setBlock(lp, f)
	for l := range lp.Path.Links() {
		g.addPlaces(node, l, lp.Cores)
	}
	g.byID.Add(lp.ID, node)
}

// setBlock says where a lightpath's node is, and how far its own constraints let it slide.
func (n *Node) setBlock(lp *spectrum.Lightpath, f *spectrum.Footprint) {
	n.Start = lp.Block.Start
	n.Width = f.Width
	n.ownLowest, n.ownHighest = f.Lowest, f.Highest
	if lp.Pinned {
		n.ownLowest, n.ownHighest = n.Start, n.Start
	}
}

func (g *Graph) addObstacle(l topology.LinkID, cores spectrum.CoreSet, start, width int) *Node {
	node := g.addNode(cores.Count())
	node.Start = start
	node.Width = width
	node.ownLowest, node.ownHighest = start, start
	g.addPlaces(node, l, cores)
	return node
}

// nodesPerBatch is how many nodes are allocated at once, so that they lie together in memory.
const nodesPerBatch = 32

// addNode appends to the unsorted nodes one that belongs to no lightpath, and has room for that
// many places.
func (g *Graph) addNode(places int) *Node {
	if len(g.spareNodes) == 0 {
		batch := make([]Node, nodesPerBatch)
		for i := range batch {
			g.spareNodes = append(g.spareNodes, &batch[i])
		}
	}
	last := len(g.spareNodes) - 1
	node := g.spareNodes[last]
	g.spareNodes = g.spareNodes[:last]
	g.unsorted = append(g.unsorted, node)

	node.ID = 0
	node.owner = 0
	node.index = notInGraph
	for i := range node.fewPlaces {
		node.fewPlaces[i].below = &g.boundary
		node.fewPlaces[i].above = &g.boundary
	}
	if places <= len(node.fewPlaces) {
		node.places = node.fewPlaces[:0]
		node.manyPlaces = node.manyPlaces[:0]
	} else {
		node.manyPlaces = buffer.Resized(node.manyPlaces, places)
		node.places = node.manyPlaces[:0]
	}
	return node
}

func (g *Graph) addPlaces(node *Node, l topology.LinkID, cores spectrum.CoreSet) {
	for core := range cores.All() {
		node.places = append(node.places, place{list: g.linkCore(l, core)})
	}
}

// sortByStart moves the unsorted nodes to Nodes by a counting sort, which keeps equal starts in the
// order of their IDs.
func (g *Graph) sortByStart() {
	offsets := buffer.Zeroed(g.offsets, g.Ceiling+1)
	for _, node := range g.unsorted {
		offsets[node.Start+1]++
	}
	var sum int32
	for start, count := range offsets {
		sum += count
		offsets[start] = sum
	}
	g.Nodes = buffer.Resized(g.Nodes, len(g.unsorted))
	for _, node := range g.unsorted {
		g.Nodes[offsets[node.Start]] = node
		offsets[node.Start]++
	}
	g.unsorted = g.unsorted[:0]
	g.offsets = offsets
}

// link inserts a node at an index of the list of one of its places.
func (g *Graph) link(node *Node, own *place, index int) {
	list := g.lists[own.list]
	own.below, own.above = &g.boundary, &g.boundary
	if index > 0 {
		own.below = list[index-1]
		own.below.placeIn(own.list).above = node
	}
	if index < len(list) {
		own.above = list[index]
		own.above.placeIn(own.list).below = node
	}
	g.lists[own.list] = insertAt(list, index, node)
}

// insertAt is slices.Insert for one node, at a fraction of its cost.
func insertAt(nodes []*Node, index int, node *Node) []*Node {
	nodes = append(nodes, node)
	copy(nodes[index+1:], nodes[index:])
	nodes[index] = node
	return nodes
}
