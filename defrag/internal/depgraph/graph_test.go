package depgraph_test

import (
	"cmp"
	"fmt"
	"slices"
	"testing"

	"github.com/flexgrid-go/eon/defrag/internal/defragtest"
	"github.com/flexgrid-go/eon/defrag/internal/depgraph"
	"github.com/flexgrid-go/eon/defrag/internal/scratch"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

func build(v *spectrum.View) *depgraph.Graph {
	var net scratch.Network
	net.Read(v)
	var g depgraph.Graph
	g.Build(&net)
	return &g
}

func TestAPushReachesLightpathsOnOtherLinks(t *testing.T) {
	// 0-1 ...BBCC...
	// 1-2 .AABB.DD..
	n := tn.Must(spectrum.NewNetwork(tn.Line(2), spectrum.Config{Slots: 10}))
	tn.Place(n, 1, 2, 1, 2)
	tn.Place(n, 3, 2, 0, 1, 2)
	tn.Place(n, 5, 2, 0, 1)
	tn.Place(n, 6, 2, 1, 2)
	g := build(n.View)
	a, c := []*depgraph.Node{g.Nodes[0]}, []*depgraph.Node{g.Nodes[2]}
	tn.Equal(t, "C down", fmt.Sprint(g.PushDown(nil, c, 6)), "[shift #1 [1,3) to [0,2) shift #2 [3,5) to [2,4) shift #3 [5,7) to [4,6)]")
	tn.Equal(t, "A up, not as far as D", fmt.Sprint(g.PushUp(nil, a, 2)), "[shift #3 [5,7) to [6,8) shift #2 [3,5) to [4,6) shift #1 [1,3) to [2,4)]")
	tn.Equal(t, "C is below already", len(g.PushDown(nil, c, 7)), 0)
}

func TestEachLightpathCanBePushedToItsLowestAndHighestStart(t *testing.T) {
	defragtest.OnBothKindsOfState(t, func(t *testing.T, newState defragtest.StateMaker) {
		rng := tn.Rand(1)
		for range 100 {
			n := newState(rng, 20, 10, spectrum.NoConversion)
			g := build(n.View)
			for i := range g.Nodes {
				node := g.Nodes[i]
				if node.ID == 0 {
					continue
				}
				reaches := func(start int, moves []spectrum.Move) {
					after := n.Clone()
					tn.Must(after.Commit(spectrum.Plan{Moves: moves}))
					lp, _ := after.Lightpath(node.ID)
					tn.Equal(t, "block", lp.Block, g.BlockAt(node, start))
				}
				reaches(node.Lowest, g.PushDown(nil, []*depgraph.Node{node}, node.LowestEnd()))
				reaches(node.Highest, g.PushUp(nil, []*depgraph.Node{node}, node.Highest))
			}
		}
	})
}

// slowConflictSet is the slow twin of ConflictSet.
func slowConflictSet(g *depgraph.Graph, p topology.Path, core int) (set []*depgraph.Node) {
	for i := range g.Nodes {
		for l := range p.Links() {
			if slices.Contains(g.NodesOn(l, core), g.Nodes[i]) {
				set = append(set, g.Nodes[i])
				break
			}
		}
	}
	slices.SortStableFunc(set, func(a, b *depgraph.Node) int { return cmp.Compare(a.LowestEnd(), b.LowestEnd()) })
	return set
}

func TestTheConflictSetAgreesWithSorting(t *testing.T) {
	defragtest.OnBothKindsOfState(t, func(t *testing.T, newState defragtest.StateMaker) {
		rng := tn.Rand(2)
		for range 200 {
			n := newState(rng, 20, 12, spectrum.NoConversion)
			g := build(n.View)
			for _, p := range tn.Paths(n.Topology(), 0, 2) {
				for core := range n.Cores() {
					if !slices.Equal(g.ConflictSet(p, spectrum.Core(core)), slowConflictSet(g, p, core)) {
						t.Fatalf("the conflict sets of core %d differ on\n%s", core, n.PathPicture(p))
					}
				}
			}
		}
	})
}
