package defrag

import (
	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/flexgrid-go/eon/defrag/internal/depgraph"
	"github.com/flexgrid-go/eon/defrag/internal/scratch"
	"github.com/flexgrid-go/eon/spectrum"
)

// Floor and Ceiling are the IDs of the two nodes of [Dependencies].Graph that stand for the bottom
// and the top of the spectrum.
const (
	Floor   int64 = 0
	Ceiling int64 = -1
)

// Dependencies says how far each lightpath can slide under push-pull, and which lightpaths are in
// its way. These are the definitions in section 2 of Coudert et al., from which a push-pull
// algorithm of your own can start.
//
// Reserved slots and converted lightpaths limit how far the others slide, but have no node in the
// graph and no entry in the maps.
type Dependencies struct {
	// Graph is the spectrum dependency graph, which has no cycles. A lightpath's node has the
	// lightpath's ID. The node has an arc from [Ceiling], an arc to [Floor], and an arc to the
	// next lightpath below it on each of its links and cores.
	Graph graph.Directed
	// Lowest has each lightpath's block after everything has slid as far down as it goes, which
	// is the paper's Δ-state. Highest has the block after everything has slid up, the ∇-state.
	Lowest, Highest map[spectrum.LightpathID]spectrum.Block
}

// FindDependencies returns the dependencies between the lightpaths that v has now. The result does
// not follow later changes.
func FindDependencies(v *spectrum.View) Dependencies {
	arcs := simple.NewDirectedGraph()
	arcs.AddNode(simple.Node(Floor))
	arcs.AddNode(simple.Node(Ceiling))
	d := Dependencies{
		Graph:   arcs,
		Lowest:  map[spectrum.LightpathID]spectrum.Block{},
		Highest: map[spectrum.LightpathID]spectrum.Block{},
	}
	g := dependencyGraph(v)
	for _, node := range g.Nodes {
		if node.ID == 0 {
			continue // a fixed obstacle
		}
		d.Lowest[node.ID] = g.BlockAt(node, node.Lowest)
		d.Highest[node.ID] = g.BlockAt(node, node.Highest)
		arcs.SetEdge(simple.Edge{F: simple.Node(Ceiling), T: simple.Node(node.ID)})
		arcs.SetEdge(simple.Edge{F: simple.Node(node.ID), T: simple.Node(Floor)})
		for below := range g.LightpathsBelow(node) {
			arcs.SetEdge(simple.Edge{F: simple.Node(node.ID), T: simple.Node(below.ID)})
		}
	}
	return d
}

// Compact returns a plan that slides every lightpath as far down as it goes, by push-pull, which
// gathers the free slots at the top of the spectrum. The plan has moves and no request. Under
// [spectrum.Precise] crosstalk, it leaves out the shifts that would take a lightpath over its
// threshold.
//
// The plan is for the state that v has now. With a Controller, make the plan and commit it within
// one call of Exclusive, so that nothing changes in between.
func Compact(v *spectrum.View) spectrum.Plan {
	var moves []spectrum.Move
	g := dependencyGraph(v)
	// The nodes are ordered from the bottom up, so each finds its way clear.
	for _, node := range g.Nodes {
		if node.Lowest < node.Start {
			moves = append(moves, g.Shift(node, node.Lowest))
		}
	}
	return spectrum.Plan{Moves: scratch.MovesWithinCrosstalk(v, moves), Fingerprint: v.Fingerprint()}
}

func dependencyGraph(v *spectrum.View) *depgraph.Graph {
	var net scratch.Network
	var g depgraph.Graph
	g.Update(&net, v)
	return &g
}
