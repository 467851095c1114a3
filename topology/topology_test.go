package topology_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/topology"
)

func TestBuiltInNetworksHaveTheirPublishedSizes(t *testing.T) {
	got := map[string]string{}
	for _, name := range topology.Names() {
		got[name] = tn.Must(topology.Named(name)).String()
	}
	tn.Equal(t, "sizes", got, map[string]string{
		"nsfnet": "nodes=14 links=21 km=22700", "cost239": "nodes=11 links=26 km=15045",
		"usnet": "nodes=24 links=43 km=43000", "jpn12": "nodes=12 links=17 km=7433.8",
		"jpn48": "nodes=48 links=82 km=12576", "usa100": "nodes=100 links=171 km=70412",
		"nsfnet-deeprmsa": "nodes=14 links=22 km=21300", "cost239-deeprmsa": "nodes=11 links=26 km=30090",
		"cost239-ptrnet": "nodes=11 links=26 km=14954", "usnet-gcn": "nodes=24 links=43 km=13216",
	})
	_, err := topology.Named("arpanet")
	tn.Names(t, err, "choose from nsfnet")
}

func TestNewRefusesBadInput(t *testing.T) {
	two := make([]topology.Node, 2)
	for cause, c := range map[string]struct {
		nodes []topology.Node
		fiber topology.Fiber
	}{
		"no nodes":        {},
		"limit":           {nodes: make([]topology.Node, topology.MaxNodes+1)},
		"unknown node 2":  {two, topology.Fiber{B: 2}},
		"unknown node -1": {two, topology.Fiber{A: -1}},
		"to itself":       {two, topology.Fiber{}},
		"length -1":       {two, topology.Fiber{B: 1, Km: -1}},
		"length NaN":      {two, topology.Fiber{B: 1, Km: math.NaN()}},
		"length +Inf":     {two, topology.Fiber{B: 1, Km: math.Inf(1)}},
		`named "a"`:       {nodes: []topology.Node{{Name: "a"}, {Name: "a"}}},
		"not on Earth":    {nodes: []topology.Node{{Located: true, Latitude: 91}}},
	} {
		_, err := topology.New(c.nodes, []topology.Fiber{c.fiber})
		tn.Names(t, err, cause)
	}
}

func TestPathsAreCheckedAndImmutable(t *testing.T) {
	line := tn.Line(3)
	for cause, links := range map[string][]topology.LinkID{
		"needs a link": nil, "unknown link 9": {9}, "does not leave": {0, 4}, "twice": {0, 2, 3},
	} {
		_, err := line.Path(links...)
		tn.Names(t, err, cause)
	}
	_, err := line.PathThrough(0, 2)
	tn.Names(t, err, "no link")

	links := []topology.LinkID{0, 2}
	p := tn.Must(line.Path(links...))
	links[0] = 4
	tn.Equal(t, "links", slices.Collect(p.Links()), []topology.LinkID{0, 2})

	var zero topology.Path
	if zero.Hops() != 0 || zero.Link(0) != -1 || zero.String() != "" || zero.Km() != 0 || zero.Equal(p) {
		t.Error("the zero Path is not empty")
	}
}

func TestLengthsAddExactlyAndRegeneratorsCutSpans(t *testing.T) {
	nodes := []topology.Node{{}, {}, {Regenerator: true}, {}}
	topo := tn.Must(topology.New(nodes, []topology.Fiber{{A: 0, B: 1, Km: 0.1}, {A: 1, B: 2, Km: 0.2}, {A: 2, B: 3, Km: 0.25}}))
	p := tn.Through(topo, 0, 1, 2, 3)
	tn.Equal(t, "km and span", [2]float64{p.Km(), p.SpanKm()}, [2]float64{0.55, 0.3})
}

func TestGonumAlgorithmsLeaveTheTopologyWhole(t *testing.T) {
	topo := topology.NSFNET()
	before := graph.NodesOf(topo.Graph().From(0))
	paths := path.YenKShortestPaths(topo.Graph(), 5, math.Inf(1), simple.Node(0), simple.Node(13))
	tn.Equal(t, "paths", len(paths), 5)
	tn.Equal(t, "neighbors", graph.NodesOf(topo.Graph().From(0)), before)
	tn.Equal(t, "round trip", tn.Must(topology.FromGraph(topo.Graph())).String(), topo.String())
}

func TestFromGraphKeepsParallelLinksAndRefusesOneWayOnes(t *testing.T) {
	m := multi.NewWeightedUndirectedGraph()
	for _, km := range []float64{7, 5} {
		m.SetWeightedLine(m.NewWeightedLine(multi.Node(30), multi.Node(10), km))
	}
	topo := tn.Must(topology.FromGraph(m))
	tn.Equal(t, "fibers", topo.Fibers(), []topology.Fiber{{B: 1, Km: 5}, {B: 1, Km: 7}})
	tn.Equal(t, "name", topo.Node(1).Name, "30")
	tn.Equal(t, "lines", topo.Graph().Lines(1, 0).Len(), 2)
	tn.Equal(t, "edge weight", topo.Graph().WeightedEdge(0, 1).Weight(), 5)

	d := simple.NewWeightedDirectedGraph(0, math.Inf(1))
	d.SetWeightedEdge(d.NewWeightedEdge(simple.Node(1), simple.Node(2), 5))
	_, err := topology.FromGraph(d)
	tn.Names(t, err, "no reverse")
}

func TestRegeneratorsGoToTheHighestDegrees(t *testing.T) {
	var at []string
	for _, n := range tn.Must(topology.NSFNET().WithRegeneratorsByDegree(0.25)).Nodes() {
		if n.Regenerator {
			at = append(at, n.Name)
		}
	}
	tn.Equal(t, "the two of degree 4, then the lowest IDs of degree 3", at, []string{"1", "2", "6", "9"})
	_, err := topology.NSFNET().WithRegeneratorsByDegree(25)
	tn.Names(t, err, "between 0 and 1")
}
