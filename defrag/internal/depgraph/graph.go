// Package depgraph is the spectrum dependency graph of push-pull defragmentation, as section 2 of
// Coudert, Jaumard and Moataz, "Dynamic Routing and Spectrum Assignment with Non-Disruptive
// Defragmentation", defines it.
//
// A lightpath that slides through the spectrum never passes another. So the order of the
// lightpaths on each core of each link is fixed, and the graph is that order. From it follow how
// far each lightpath can slide ([Graph.Build]), which lightpaths a new one competes with
// ([Graph.ConflictSet]), and who else moves when one is pushed ([Graph.PushDown], [Graph.PushUp]).
//
// [Graph.Update] gives the same graph as Build, but reads only the lightpaths that have changed.
package depgraph

import (
	"iter"

	"github.com/bits-and-blooms/bitset"

	"github.com/flexgrid-go/eon/defrag/internal/scratch"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Graph is the dependency graph of one state of a network. The zero value is ready for Build or
// Update. A Graph must not be copied.
type Graph struct {
	// Nodes is ordered by rising start, so a node comes after every node that lies below it. Equal
	// starts are in the order of their lightpaths' IDs.
	Nodes []*Node
	// Ceiling is a slot that no node ends above. A guard band that is waived at the top of the
	// spectrum counts as if it were there, so Ceiling may exceed the number of slots.
	Ceiling int

	view *spectrum.View
	// step is a footprint that serves only to round to the grid's start step.
	step spectrum.Footprint
	// lists has the nodes on each core of each link, from the bottom up. linkCore numbers them.
	lists [][]*Node
	// boundary is the neighbor of the lowest and the highest node of each list. It ends at slot 0
	// for those above it and starts at the ceiling for those below it, which spares the inner loops
	// a test for the end of a list.
	boundary Node
	// byID has each lightpath's node. For a converted lightpath, that is the node of one hop.
	byID scratch.ByID[Node]

	conflicts conflictSet
	pushed    bitset.BitSet // by node: those that have a target and have not slid yet

	// Storage that is kept from one state to the next.
	spareNodes, unsorted, shifted, unlinked []*Node
	offsets                                 []int32
}

// Node is a lightpath, or a fixed obstacle on one link.
type Node struct {
	// ID is 0 for a fixed obstacle: reserved slots, slots that a link lacks, or one hop of a
	// converted lightpath. A pinned lightpath has its ID, and no room to slide.
	ID spectrum.LightpathID
	// Start is the paper's s(r). Width includes the guard band, even where that is waived.
	Start, Width int
	// Lowest and Highest are sΔ(r) and s∇(r): the start when everything has slid as far down,
	// or as far up, as it can.
	Lowest, Highest int

	lowestEnd int
	// ownLowest and ownHighest are what Lowest and Highest would be with no other node in the way.
	ownLowest, ownHighest int

	index  int32 // in Graph.Nodes, or notInGraph
	target int32 // the start that it is being pushed to

	// places has one entry for each core of each link. If they fit, they are stored in fewPlaces,
	// whose other entries have the boundary on both sides. Otherwise they are stored in manyPlaces.
	places     []place
	fewPlaces  [4]place
	manyPlaces []place

	// owner is the ID of the lightpath, even for a hop of a converted one.
	owner spectrum.LightpathID
	path  topology.Path
	cores spectrum.CoreSet
}

// notInGraph is the index of a node that is yet to be put in Graph.Nodes.
const notInGraph = -1

// End returns the paper's e(r), the slot just above the node.
func (n *Node) End() int { return n.Start + n.Width }

// LowestEnd returns eΔ(r), the end when everything has slid as far down as it can.
func (n *Node) LowestEnd() int { return n.lowestEnd }

// comesBefore is the order of Graph.Nodes.
func (n *Node) comesBefore(other *Node) bool {
	return n.Start < other.Start || n.Start == other.Start && n.owner < other.owner
}

// place is where a node stands on one core of one link.
type place struct {
	below, above *Node
	list         int // in Graph.lists
}

// placeIn returns the node's place in a list that it is in.
func (n *Node) placeIn(list int) *place {
	i := 0
	for n.places[i].list != list {
		i++
	}
	return &n.places[i]
}

// linkCore numbers the cores of all links.
func (g *Graph) linkCore(l topology.LinkID, core int) int {
	return g.view.Row(l)*g.view.Cores() + core
}

// NodesOn returns the nodes on one core of a link, from the bottom up. The caller must not change
// the slice.
func (g *Graph) NodesOn(l topology.LinkID, core int) []*Node { return g.lists[g.linkCore(l, core)] }

// LightpathsBelow yields the next lightpath below a node on each of its links and cores, looking
// past fixed obstacles. These are the arcs of the paper's graph. A lightpath may come more than once.
func (g *Graph) LightpathsBelow(n *Node) iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		for _, own := range n.places {
			below := own.below
			for below != &g.boundary && below.ID == 0 {
				below = below.placeIn(own.list).below
			}
			if below != &g.boundary && !yield(below) {
				return
			}
		}
	}
}

// WholeSteps rounds a distance down to one that a lightpath can slide on this grid.
func (g *Graph) WholeSteps(slots int) int { return g.step.Floor(slots) }

// BlockAt returns the block that a lightpath would hold at a start.
func (g *Graph) BlockAt(n *Node, start int) spectrum.Block {
	// Only a guard band that is waived can reach above the last slot.
	return spectrum.Block{Start: start, End: min(start+n.Width, g.view.Slots())}
}

// Shift returns the move that slides a lightpath to a start.
func (g *Graph) Shift(n *Node, start int) spectrum.Move {
	return spectrum.Move{Kind: spectrum.Shift, ID: n.ID, From: g.BlockAt(n, n.Start), To: g.BlockAt(n, start)}
}
