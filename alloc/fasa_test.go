package alloc_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/flexgrid-go/eon/alloc"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// startOn returns where a places slots along a line whose links are drawn, or -1.
func startOn(a alloc.Allocator, slots int, links ...string) int {
	n := tn.Drawn(tn.Line(len(links)), spectrum.Config{}, links...)
	r := spectrum.Request{Target: topology.NodeID(len(links)), Slots: slots}
	if got, ok := a.Allocate(n.View, r, tn.Paths(n.Topology(), r.Source, r.Target)); ok {
		return got.Block.Start
	}
	return -1
}

// The states follow the paper's prose about its figures, with slots from 0.
func TestFASAFollowsXuAndKim(t *testing.T) {
	tn.Equal(t, "Fig. 5: costs 0, 1 and 1", startOn(alloc.FASA(), 2, "..#..."), 0)

	fig6b := []string{"####....", "##......"}
	tn.Equal(t, "Fig. 6(b): best fit splits the run on B-C", startOn(alloc.FirstPath(alloc.BestFit), 2, fig6b...), 4)
	tn.Equal(t, "Fig. 6(b): FASA keeps four slots together", startOn(alloc.FASA(), 2, fig6b...), 6)
}

// The paper's version chooses on the very state on which FASA then provisions.
func TestThePapersFASADecidesAsTheTunedOne(t *testing.T) {
	fasaDecidesAs(t, paperFASA, func(rng *rand.Rand, _ *topology.Topology) spectrum.Config {
		return tn.RandomConfig(rng, tn.Pick(rng, 40, 64, 100, 300), 1+rng.IntN(3))
	})
}

// With bands, a path that has no start in one mode is tried in the next.
func TestFASAScoresEachBandByItself(t *testing.T) {
	scoreEveryStart := func(c *alloc.Candidate) (start int, cost float64, ok bool) {
		for i := range c.Starts().All() {
			_, band := c.View.BandAt(i)
			free := 0.0
			for link := range c.Path.Links() {
				for _, neighbor := range []int{i - 1, i + c.Width()} {
					if band.Start <= neighbor && neighbor < band.End && c.View.IsFree(link, c.Core, neighbor) {
						free++
					}
				}
			}
			if !ok || free < cost {
				start, cost, ok = i, free, true
			}
		}
		return start, cost, ok
	}
	fasaDecidesAs(t, scoreEveryStart, func(rng *rand.Rand, topo *topology.Topology) spectrum.Config {
		return tn.RealLine(rng, topo, tn.RandomConfig(rng, 20, 1))
	})
}

// fasaDecidesAs serves random traffic, and holds each decision of FASA to that of a fit.
func fasaDecidesAs(t *testing.T, fit alloc.Fit, newConfig func(*rand.Rand, *topology.Topology) spectrum.Config) {
	t.Helper()
	rng := tn.Rand(5)
	served, blocked := 0, 0
	for range 40 {
		topo := tn.RandomTopology(rng, 6, 3, 0.2)
		n := tn.Must(spectrum.NewNetwork(topo, newConfig(rng, topo)))
		tuned, paper := alloc.FASA(), alloc.BestPath(fit)
		var live []spectrum.LightpathID
		for range 300 {
			r := tn.RandomRequest(rng, n.View, 10)
			paths := tn.RandomCandidates(rng, n.View, r)
			want, wantFound := tuned.Allocate(n.View, r, paths)
			got, found := paper.Allocate(n.View, r, paths)
			tn.Equal(t, "found", found, wantFound)
			tn.Equal(t, "assignment", got, want)
			if found {
				live = append(live, tn.Must(n.Apply(r, got)).ID)
				served++
			} else {
				blocked++
			}
			if len(live) > 0 && rng.IntN(2) == 0 {
				i := rng.IntN(len(live))
				tn.OK(t, n.Release(live[i]))
				live = slices.Delete(live, i, i+1)
			}
		}
	}
	if served < 1000 || blocked < 100 {
		t.Errorf("%d requests were served and %d blocked: the traffic tests too little", served, blocked)
	}
}

func TestFirstFitLooksAtEveryHop(t *testing.T) {
	tn.Equal(t, "start", startOn(alloc.FirstPath(alloc.FirstFit), 1, "....", "....", "#..."), 1)
}

func TestALaterNarrowerModeIsTriedWhenTheBestDoesNotFit(t *testing.T) {
	rates := []spectrum.LineRate{{Name: "BPSK", Gbps: 40, Slots: 4}, {Name: "QPSK", Gbps: 40, Slots: 2}}
	n := tn.Drawn(tn.Line(1), spectrum.Config{LineRates: rates}, "..#....")
	r, a := spectrum.Request{Target: 1, Gbps: 40}, alloc.FirstPath(alloc.FirstFit)
	for _, want := range []string{"#1 0-1 BPSK slots [3,7)", "#2 0-1 QPSK slots [0,2)"} {
		got, _ := a.Allocate(n.View, r, tn.Paths(n.Topology(), 0, 1))
		tn.Equal(t, "lightpath", tn.Must(n.Apply(r, got)).String(), want)
	}
}
