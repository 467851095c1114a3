package modeltest_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/defrag"
	tc "github.com/flexgrid-go/eon/internal/testctl"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// impairedNetwork has line rates of two speeds, some of them under one name in several widths. It has
// enough paths between two nodes for one partial path to dominate another.
func impairedNetwork(rng *rand.Rand) *spectrum.Network {
	topo := tn.RandomTopology(rng, 6+rng.IntN(2), 4+rng.IntN(3), 0.1)
	c := tn.RandomConfig(rng, 8, 1)
	c.Conversion = spectrum.UnlimitedConversion
	c = tn.RealLine(rng, topo, c)
	c.Formats = nil
	for _, gbps := range []float64{40, 20, 40, 20, 40, tn.Pick(rng, 20.0, 40)} {
		c.LineRates = append(c.LineRates, spectrum.LineRate{
			Name: tn.Pick(rng, "a", "b"), Gbps: gbps, Slots: 1 + rng.IntN(3), MinSNRdB: tn.Pick(rng, 0.0, 8, 10, 12),
		})
	}
	return tc.Network(topo, tn.Impaired(rng, topo, c))
}

// slowRates returns the line rates that may carry r in a band and work along p.
func slowRates(c spectrum.Config, r spectrum.Request, band string, p topology.Path) []spectrum.LineRate {
	if r.Slots != 0 {
		return []spectrum.LineRate{{Slots: r.Slots}}
	}
	isOfNoUse := func(l spectrum.LineRate) bool { return l.Gbps < r.Gbps || !tn.Admits(c, r, l) }
	enough := slices.DeleteFunc(slices.Clone(c.LineRates), isOfNoUse)
	lowest := slices.MinFunc(enough, func(a, b spectrum.LineRate) int { return cmp.Compare(a.Gbps, b.Gbps) })
	return slices.DeleteFunc(enough, func(l spectrum.LineRate) bool { return l.Gbps > lowest.Gbps || !tn.Works(c, l, band, p) })
}

// slowHasRoom reports, slot by slot, whether r has a place on p.
func slowHasRoom(v *spectrum.View, r spectrum.Request, p topology.Path) bool {
	c := v.Config()
	for _, band := range c.BandOrder {
		for _, rate := range slowRates(c, r, band, p) {
			for _, start := range tn.PermittedStarts(v, r, p, 0, rate.Slots) {
				block, _ := tn.BlockAt(c, r, 0, start, rate.Slots)
				if name, _ := tn.BandOf(c, block); name == band {
					return tn.Keeps(r, p)
				}
			}
		}
	}
	return false
}

func TestExactSearchesStayExactWithImpairments(t *testing.T) {
	t.Parallel()
	detours := 0
	for seed := range seeds(150) {
		rng := tn.Rand(seed)
		net := impairedNetwork(rng)
		v := net.View
		routers := map[string]routing.Router{
			"SFPS": routing.SFPS(routing.ByLength, routing.SearchOptions{}),
			"SPV":  routing.SPV(routing.ByLength, routing.SearchOptions{}),
		}
		msp := routing.MSP(routing.ByLength, routing.SearchOptions{})
		exact, onePath := defrag.PushPullShortest(defrag.PushPullOptions{}), defrag.PushPullWM(defrag.PushPullOptions{})
		watchedChurn(t, rng, tc.Controller(net, "ksp-rf"), v, 15, 4, func(r spectrum.Request) {
			if constrained := tn.Constrain(rng, v, r); rng.IntN(4) == 0 && v.CheckRequest(constrained) == nil {
				r = constrained
			}
			r = tn.ConstrainModes(rng, v, r)
			what := fmt.Sprintf(", seed %d, %v", seed, r)
			want := shortestThat(v, r, func(p topology.Path) bool { return slowHasRoom(v, r, p) })
			if want > shortestThat(v, r, func(topology.Path) bool { return true }) {
				detours++
			}
			for name, router := range routers {
				paths, _ := router.Routes(v, r)
				tn.Equal(t, name+what, append(paths, topology.Path{})[0].Km(), want)
			}
			if paths, err := msp.Routes(v, r); err == nil {
				tn.Equal(t, "MSP's path has room"+what, slowHasRoom(v, r, paths[0]), true)
			}
			plan, err := exact.MakeRoom(v, r, nil)
			if err == nil {
				tn.OK(t, v.Clone().CheckPlan(plan))
			}
			tn.Equal(t, "push-pull"+what, plan.Assignment.Path.Km(), shortestThat(v, r, func(p topology.Path) bool {
				_, err := onePath.MakeRoom(v, r, []topology.Path{p})
				return err == nil
			}))
		}, func(eon.Grant) {})
	}
	if detours < seeds(150) {
		t.Errorf("only %d requests needed more than the shortest path", detours)
	}
}

// accumulates reports whether View.Accumulate accepts every link of p.
func accumulates(v *spectrum.View, m spectrum.Mode, p topology.Path) bool {
	var sum spectrum.Accumulated
	for l := range p.Links() {
		if !v.Accumulate(&sum, m, l, p.Source(), p.Target()) {
			return false
		}
	}
	return true
}

// narrowestByBand returns the fewest slots that one of the modes takes in each band.
func narrowestByBand(v *spectrum.View, modes []spectrum.Mode) map[string]int {
	narrowest := map[string]int{}
	for _, m := range modes {
		band, _ := v.BandAt(v.Footprint(spectrum.Request{}, m).Lowest)
		narrowest[band.Name] = min(m.Slots, cmp.Or(narrowest[band.Name], math.MaxInt))
	}
	return narrowest
}

// The clones run at once, since they share what the table of modes remembers.
func TestModesAndAccumulateAgreeWithTheSlowVerdict(t *testing.T) {
	for seed := range seeds(50) {
		net := impairedNetwork(tn.Rand(seed))
		c := net.Config()
		var clones sync.WaitGroup
		for i := range 2 {
			v, rng := net.Clone().View, tn.Rand(2*seed+i)
			paths := tn.Paths(v.Topology(), 0, 1)
			clones.Add(1)
			go func() {
				defer clones.Done()
				for range 100 {
					p := tn.Pick(rng, paths...)
					r := tn.ConstrainModes(rng, v, spectrum.Request{Target: 1, Gbps: tn.Pick(rng, c.LineRates...).Gbps})
					want := map[string]int{}
					for _, band := range c.BandOrder {
						for _, rate := range slowRates(c, r, band, p) {
							want[band] = min(rate.Slots, cmp.Or(want[band], math.MaxInt))
						}
					}
					linkByLink := slices.DeleteFunc(slices.Collect(v.AllModes(r)), func(m spectrum.Mode) bool { return !accumulates(v, m, p) })
					got := fmt.Sprint(narrowestByBand(v, slices.Collect(v.Modes(r, p))), narrowestByBand(v, linkByLink))
					if got != fmt.Sprint(want, want) {
						t.Errorf("seed %d: on %v, %v has the widths %v, but Modes and Accumulate give %s", seed, p, r, want, got)
					}
				}
			}()
		}
		clones.Wait()
	}
}

func TestImpairmentsAllocateNothing(t *testing.T) {
	for _, name := range []string{"ksp-ff", "ksp-fasa", "sfps-lbr-ff"} {
		topo := tn.Square()
		c := spectrum.Config{LineRates: []spectrum.LineRate{{Gbps: 40, Slots: 2, MinSNRdB: 3}}}
		c.Noise = []spectrum.LinkNoise{{Link: 0, SNRdB: 20}, {Link: 2, SNRdB: 20}, {Link: 4, SNRdB: 20}, {Link: 6, SNRdB: 20}}
		ctl := tc.Controller(tc.Network(topo, tn.Impaired(tn.Rand(1), topo, c)), name)
		tn.Equal(t, name, tn.Mallocs(func() {
			g, err := ctl.Provision(spectrum.Request{Target: 1, Gbps: 40})
			if err != nil || ctl.Release(g.ID) != nil {
				t.Fatal(err)
			}
		}), 0)
	}
}

func TestARateIsSplitAmongTheAdmittedLineRatesOnly(t *testing.T) {
	c := spectrum.Config{Slots: 32, LineRates: []spectrum.LineRate{
		{Name: "100G", Gbps: 100, Slots: 3, Transceiver: "old"},
		{Name: "200G", Gbps: 200, Slots: 4, Transceiver: "new"},
		{Name: "400G", Gbps: 400, Slots: 6, Transceiver: "new"},
	}}
	for want, k := range map[string]spectrum.Constraints{
		"400G [0,6) 100G [6,9) ":               {},
		"400G [0,6) 200G [6,10) ":              {Transceiver: "new"},
		"200G [0,4) 200G [4,8) 100G [8,12) ":   {SpacingMHz: 50_000},
		"200G [0,5) 200G [5,10) 200G [10,15) ": {Transceiver: "new", SpacingMHz: 62_500},
	} {
		net := tc.Network(tn.Line(1), c)
		k.MaxCarriers = 4
		tn.Must(tc.Controller(net, "ksp-ff").Provision(spectrum.Request{Target: 1, Gbps: 500}.With(k)))
		got := ""
		for lp := range net.Lightpaths() {
			got += fmt.Sprint(lp.Mode.Name, " ", lp.Block, " ")
		}
		tn.Equal(t, "the carriers", got, want)
	}
}
