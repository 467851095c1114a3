package alloc_test

import (
	"math"
	"testing"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/alloc"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
)

func part(width, start, end int) alloc.Partition {
	return alloc.Partition{Width: width, Block: spectrum.Block{Start: start, End: end}}
}

func control(n *spectrum.Network, a alloc.Allocator) (*eon.Controller, error) {
	return eon.New(n, eon.Strategy{Router: routing.KShortest(3, routing.ByLength), Allocator: a})
}

// Fig. 3 of Wang et al. at 12.5 GHz a slot: two requests of 50 GHz from A to D, the
// first leaves, and one of 37.5 GHz comes.
func TestFig3FirstFitLeavesAFragmentAndSegmentationDoesNot(t *testing.T) {
	papers := []alloc.Partition{part(3, 0, 12), part(4, 12, 28), part(6, 28, 40)}
	for picture, c := range map[string]struct {
		allocator alloc.Allocator
		ratio     float64
	}{
		"CCC.BBBB................................": {alloc.FirstPath(alloc.FirstFit), 1.0 / 40},
		"CCC.............BBBB....................": {alloc.FixedSegmentation(alloc.FixedOptions{Partitions: papers}), 0},
		"....BBBBCCC.............................": {alloc.AdaptiveSegmentation(alloc.AdaptiveOptions{}), 0},
	} {
		n := tn.Must(spectrum.NewNetwork(tn.Line(3), spectrum.Config{Slots: 40}))
		ctl := tn.Must(control(n, c.allocator))
		first := tn.Must(ctl.Provision(spectrum.Request{Target: 3, Slots: 4}))
		tn.Must(ctl.Provision(spectrum.Request{Target: 3, Slots: 4}))
		tn.OK(t, ctl.Release(first.ID))
		tn.Must(ctl.Provision(spectrum.Request{Target: 3, Slots: 3}))
		tn.Equal(t, "link B-C", n.Picture(2), "1-2 "+picture+"\n")
		if got := n.Fragmentation(new(spectrum.Mask), 3).Ratio; math.Abs(got-c.ratio) > 1e-15 {
			t.Errorf("Eq. 5 is %g, want %g", got, c.ratio)
		}
	}
}

func TestABlockStraddlesPartitionsOnlyWithFallBack(t *testing.T) {
	o := alloc.FixedOptions{Partitions: []alloc.Partition{part(3, 0, 3), part(4, 3, 7)}}
	tn.Equal(t, "as printed", startOn(alloc.FixedSegmentation(o), 3, "##...##"), -1)
	o.FallBack = true
	tn.Equal(t, "with the fall-back", startOn(alloc.FixedSegmentation(o), 3, "##...##"), 2)
}

func TestDefaultPartitionsFollowTheOfferedSlots(t *testing.T) {
	n := tn.Must(spectrum.NewNetwork(tn.Line(1), spectrum.Config{Slots: 390, LineRates: []spectrum.LineRate{
		{Gbps: 400, Slots: 6}, {Gbps: 40, Slots: 3}, {Gbps: 100, Slots: 4},
	}}))
	equal := alloc.FixedSegmentation(alloc.FixedOptions{})
	tn.Must(control(n, equal))
	tn.Equal(t, "line rates", equal.Partitions(0), []alloc.Partition{part(3, 0, 90), part(4, 90, 210), part(6, 210, 390)})

	weighted := alloc.FixedSegmentation(alloc.FixedOptions{Classes: []alloc.Class{{Width: 7, Weight: 1}, {Width: 4, Weight: 7}}})
	tn.Must(control(tn.Must(spectrum.NewNetwork(n.Topology(), n.Config())), weighted))
	tn.Equal(t, "classes", weighted.Partitions(0), []alloc.Partition{part(4, 0, 312), part(7, 312, 389)})
}

func TestBadPartitionsAreRefused(t *testing.T) {
	for cause, o := range map[string]alloc.FixedOptions{
		"[0,6) and [5,9) overlap": {Partitions: []alloc.Partition{part(4, 5, 9), part(3, 0, 6)}},
		"leaves the band":         {Partitions: []alloc.Partition{part(4, 8, 12)}},
		"has width 0":             {Partitions: []alloc.Partition{part(0, 0, 4)}},
		"weight NaN":              {Classes: []alloc.Class{{Width: 1, Weight: math.NaN()}}},
		"needs partitions":        {},
	} {
		_, err := control(tn.Drawn(tn.Line(1), spectrum.Config{}, ".........."), alloc.FixedSegmentation(o))
		tn.Names(t, err, cause)
	}
}

// owners is the slow twin of a partition: the class of each core and slot, or 0.
type owners [][]int

// step returns the step of Algorithms 2 and 3 that would take p.
func (o owners) step(p placement, adaptive, fallBack bool) float64 {
	owner := o[p.core][p.start]
	for s := p.start; s < p.block().End; s++ {
		if o[p.core][s] != owner {
			owner = -1
		}
	}
	switch {
	case owner == p.slots+p.v.Guard():
		return -1
	case owner > 0 || owner == 0 && adaptive:
		return float64(owner)
	case fallBack:
		return 1e6
	}
	return math.Inf(1)
}

func (o owners) claim(v *spectrum.View, lp spectrum.Lightpath) {
	for core := range lp.Cores.All() {
		for s := lp.Block.Start; s < lp.Block.End; s++ {
			if o[core][s] == 0 {
				o[core][s] = lp.SignalSlots() + v.Guard()
			}
		}
	}
}

func (o owners) blankUnused(v *spectrum.View) {
	for core := range o {
		for s := range o[core] {
			used := false
			for lp := range v.Lightpaths() {
				used = used || lp.Cores.Has(core) && lp.Block.Start <= s && s < lp.Block.End
			}
			if !used {
				o[core][s] = 0
			}
		}
	}
}

func TestSegmentationAgreesWithASlowTwin(t *testing.T) {
	rng := tn.Rand(6)
	for range 120 {
		n := tn.Must(spectrum.NewNetwork(tn.RandomTopology(rng, 3, 1, 0), tn.RandomConfig(rng, tn.Pick(rng, 20, 64, 70), 1+rng.IntN(2))))
		adaptive, fallBack, prose := rng.IntN(3) > 0, rng.IntN(2) == 0, rng.IntN(2) == 0
		a := alloc.AdaptiveSegmentation(alloc.AdaptiveOptions{FallBack: fallBack, ReturnOnRelease: prose})
		if !adaptive {
			a = alloc.FixedSegmentation(alloc.FixedOptions{FallBack: fallBack, Classes: []alloc.Class{{Width: 3, Weight: 1}, {Width: 4, Weight: 2}, {Width: 7, Weight: 1}}})
		}
		ctl, twin := tn.Must(control(n, a)), make(owners, n.Cores())
		for core := range twin {
			twin[core] = make([]int, n.Slots())
			for _, p := range a.Partitions(core) {
				for s := p.Block.Start; s < p.Block.End; s++ {
					twin[core][s] = p.Width
				}
			}
		}
		for id := range 60 {
			if rng.IntN(2) == 0 && ctl.Release(spectrum.LightpathID(rng.IntN(id+1))) == nil && adaptive && prose {
				twin.blankUnused(n.View)
			}
			r := tn.RandomRequest(rng, n.View, 8)
			paths := tn.RandomCandidates(rng, n.View, r)[:1]
			want, step := cheapest(placements(n.View, r, paths), 1, func(p placement) float64 { return twin.step(p, adaptive, fallBack) })
			got, ok := a.Allocate(n.View, r, paths)
			tn.Equal(t, "found", ok, !math.IsInf(step, 1))
			if !ok || rng.IntN(5) == 0 { // a proposal that is never committed claims nothing
				continue
			}
			tn.Equal(t, "assignment", got, want.assignment())
			if g := tn.Must(ctl.Commit(spectrum.Plan{Request: r, Assignment: got})); adaptive {
				twin.claim(n.View, g.Lightpath)
			}
		}
	}
}

func TestSlotsThatAMoveLeavesBehindBecomeBlankAgain(t *testing.T) {
	a := alloc.AdaptiveSegmentation(alloc.AdaptiveOptions{ReturnOnRelease: true})
	ctl := tn.Must(control(tn.Drawn(tn.Line(1), spectrum.Config{}, ".........."), a))
	g := tn.Must(ctl.Provision(spectrum.Request{Target: 1, Slots: 3}))
	tn.Must(ctl.Commit(spectrum.Plan{Moves: []spectrum.Move{{ID: g.ID, From: g.Block, To: spectrum.Block{Start: 5, End: 8}}}}))
	tn.OK(t, ctl.Release(g.ID))
	tn.Equal(t, "partitions", len(a.Partitions(0)), 0)
}
