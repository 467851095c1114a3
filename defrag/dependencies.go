package defrag

import (
	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/flexgrid-go/eon/spectrum"
)

// The IDs of the two special nodes of [Dependencies].Graph.
const (
	Floor   int64 = 0
	Ceiling int64 = -1
)

// Dependencies says how far each lightpath can slide, and what is in its way.
// Reserved ranges and converted lightpaths limit the others, but have no entry.
type Dependencies struct {
	// Graph is the spectrum dependency graph, which has no cycles. A lightpath's node
	// has its ID, an arc from [Ceiling], an arc to [Floor], and an arc to the next
	// lightpath below it on each of its links and cores.
	Graph graph.Directed
	// Lowest and Highest are the blocks once everything has slid as far down or up
	// as it goes: the Δ and ∇ states.
	Lowest, Highest map[spectrum.LightpathID]spectrum.Block
}

// FindDependencies returns the dependencies of the present state.
func FindDependencies(v *spectrum.View) Dependencies {
	var l layout
	l.read(v)
	g := simple.NewDirectedGraph()
	g.AddNode(simple.Node(Floor))
	g.AddNode(simple.Node(Ceiling))
	d := Dependencies{g, map[spectrum.LightpathID]spectrum.Block{}, map[spectrum.LightpathID]spectrum.Block{}}
	below := make([]simple.Node, len(l.edge)) // by lane; Floor at first
	for i := range l.items {
		it := &l.items[i]
		if it.id == 0 {
			continue
		}
		d.Lowest[it.id], d.Highest[it.id] = l.blockAt(it, it.lowest), l.blockAt(it, it.highest)
		node := simple.Node(it.id)
		g.SetEdge(simple.Edge{F: simple.Node(Ceiling), T: node})
		g.SetEdge(simple.Edge{F: node, T: simple.Node(Floor)})
		for _, s := range l.seatsOf(it) {
			g.SetEdge(simple.Edge{F: node, T: below[s.lane]})
			below[s.lane] = node
		}
	}
	return d
}

// Compact returns the plan that slides every lightpath as far down as it goes. The
// plan only moves. Make it and commit it within the Controller's Exclusive, or it
// may be stale.
func Compact(v *spectrum.View) spectrum.Plan {
	var l layout
	l.read(v)
	var plan spectrum.Plan
	for i := range l.items {
		if it := &l.items[i]; it.lowest < it.start {
			plan.Moves = append(plan.Moves, l.shift(it, it.lowest))
		}
	}
	plan.Moves = safeMoves(v, plan.Moves)
	return plan
}
