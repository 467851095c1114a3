package topology_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/testgraph"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/topology"
)

// build fits one of gonum's cases to a topology: nodes count from 0, every edge has a reverse
// and a positive length, and there are no loops.
func build(nodes []graph.Node, lines []testgraph.WeightedLine, _, _ float64) (g graph.Graph, n []graph.Node, e []testgraph.Edge, self, absent float64, ok bool) {
	if len(nodes) == 0 {
		return nil, nil, nil, 0, 0, false
	}
	place := func(of graph.Node) topology.NodeID {
		return topology.NodeID(slices.IndexFunc(nodes, func(n graph.Node) bool { return n.ID() == of.ID() }))
	}
	for id := range nodes {
		n = append(n, simple.Node(id))
	}
	var fibers []topology.Fiber
	for _, l := range lines {
		if a, b := place(l.From()), place(l.To()); a != b {
			fibers = append(fibers, topology.Fiber{A: a, B: b, Km: 1 + math.Abs(l.Weight())})
			e = append(e, simple.Edge{F: n[a], T: n[b]}, simple.Edge{F: n[b], T: n[a]})
		}
	}
	return tn.Must(topology.New(make([]topology.Node, len(nodes)), fibers)).Graph(), n, e, 0, math.Inf(1), true
}

// buildSameIDs skips the cases that build would give other IDs, which may be those meant to be absent.
func buildSameIDs(nodes []graph.Node, lines []testgraph.WeightedLine, self, absent float64) (graph.Graph, []graph.Node, []testgraph.Edge, float64, float64, bool) {
	if slices.ContainsFunc(nodes, func(n graph.Node) bool { return n.ID() < 0 || n.ID() >= int64(len(nodes)) }) {
		nodes = nil
	}
	return build(nodes, lines, self, absent)
}

// buildWeighted hides the lines. The view follows graph.Weighted, by which a node has a weight to
// itself, whereas the suite expects that only of a graph that is no multigraph.
func buildWeighted(nodes []graph.Node, lines []testgraph.WeightedLine, _, _ float64) (g graph.Graph, n []graph.Node, e []testgraph.Edge, self, absent float64, ok bool) {
	if g, n, e, self, absent, ok = build(nodes, lines, 0, 0); ok {
		g = struct{ graph.WeightedDirected }{g.(graph.WeightedDirected)}
	}
	return g, n, e, self, absent, ok
}

// The other suites are for graphs that change, or that list their edges or a slice of nodes.
func TestTheGonumViewPassesGonumsSuites(t *testing.T) {
	testgraph.ReturnAllNodes(t, build, true)
	testgraph.NodeExistence(t, buildSameIDs)
	testgraph.EdgeExistence(t, build, true)
	testgraph.LineExistence(t, build, true, true)
	testgraph.ReturnAdjacentNodes(t, build, true, true)
	testgraph.Weight(t, buildWeighted)
}

func TestTheGonumViewDoesNotTruncateIDs(t *testing.T) {
	g := tn.Line(1).Graph()
	for _, far := range []int64{1 << 32, -1 << 32} {
		tn.Equal(t, "a node or its neighbors", g.Node(far) != nil || g.From(far).Len()+g.To(far).Len() > 0, false)
		for _, ends := range [][2]int64{{far, 1}, {1, far}} {
			u, v := ends[0], ends[1]
			_, weighed := g.Weight(u, v)
			tn.Equal(t, "an edge", weighed || g.HasEdgeBetween(u, v) || g.Edge(u, v) != nil || g.Lines(u, v).Len() > 0, false)
		}
	}
}
