package alloc_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/flexgrid-go/eon/alloc"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

func TestAForbiddenStartIsCorrected(t *testing.T) {
	atTheTop := func(c *alloc.Candidate) (int, float64, bool) { return c.View.Slots() - 1, 0, true }
	for name, c := range map[string]spectrum.Config{
		"one band": {Bands: []spectrum.NamedBand{{Name: "C", Slots: 16}}},
		"noise":    {Slots: 16, Noise: []spectrum.LinkNoise{{SNRdB: 30}}, Formats: []spectrum.Format{{Name: "q", GbpsPerSlot: 25, MinSNRdB: 10}}},
		"a step":   {Slots: 16, StartStep: 2},
	} {
		n := tn.Must(spectrum.NewNetwork(tn.Line(1), c))
		a, _ := alloc.FirstPath(atTheTop).Allocate(n.View, spectrum.Request{Target: 1, Gbps: 100}, tn.Paths(n.Topology(), 0, 1))
		tn.Equal(t, "the end of the block with "+name, a.Block.End, 16)
	}
}

func TestCostToBeatIsTheLowestCostOfTheRequestSoFar(t *testing.T) {
	n := tn.Must(spectrum.NewNetwork(tn.Square(), spectrum.Config{Slots: 4, Cores: 2}))
	var seen []float64
	costs := []float64{5, 7, 3, 4} // two paths of two cores each
	a := alloc.BestPath(func(c *alloc.Candidate) (int, float64, bool) {
		seen = append(seen, c.CostToBeat())
		return 0, costs[len(seen)-1], true
	})
	for range 2 {
		seen = nil
		a.Allocate(n.View, spectrum.Request{Target: 3, Slots: 1}, tn.Paths(n.Topology(), 0, 3))
		tn.Equal(t, "costs to beat", seen, []float64{math.Inf(1), 5, 5, 3})
	}
}

func TestAFitWorksOnACandidateThatACallerFillsIn(t *testing.T) {
	n := tn.Drawn(tn.Line(1), spectrum.Config{}, ".#..#...")
	c := alloc.Candidate{View: n.View, Path: tn.Through(n.Topology(), 0, 1)}
	for slots, want := range map[int]int{1: 0, 2: 2, 3: 5} {
		c.SignalSlots = slots
		for _, fit := range []alloc.Fit{alloc.FirstFit, alloc.BestFit} {
			start, _, _ := fit(&c)
			tn.Equal(t, "start", start, want)
		}
	}
	tn.Equal(t, "cost to beat", c.CostToBeat(), math.Inf(1))
}

// Widths that differ by 64 share a place in the cache of footprints, and so do those of two networks.
func TestAnAllocatorMayServeAnyWidthAndAnotherNetwork(t *testing.T) {
	a := alloc.FirstPath(alloc.FirstFit)
	for guard := range 2 {
		n := tn.Must(spectrum.NewNetwork(tn.Line(1), spectrum.Config{Slots: 100, Guard: guard}))
		for _, slots := range []int{3, 67, 3} {
			got, _ := a.Allocate(n.View, spectrum.Request{Target: 1, Slots: slots}, tn.Paths(n.Topology(), 0, 1))
			tn.Equal(t, "block", got.Block, spectrum.Block{End: slots + guard})
		}
	}
}

// usersFirstFit is first fit as a user would write it.
func usersFirstFit(c *alloc.Candidate) (start int, cost float64, ok bool) {
	start, ok = c.FirstStart()
	return start, float64(start), ok
}

// BenchmarkFirstFit times one decision of a user's first fit beside the built-in one, on a network
// that is about half full.
func BenchmarkFirstFit(b *testing.B) {
	for _, cores := range []int{1, 7} {
		rng := tn.Rand(1)
		n := tn.Must(spectrum.NewNetwork(tn.RandomTopology(rng, 8, 4, 0), spectrum.Config{Slots: 320, Cores: cores, Guard: 1}))
		var requests [256]spectrum.Request
		var paths [len(requests)][]topology.Path
		for i := range requests {
			requests[i] = tn.RandomRequest(rng, n.View, 8)
			paths[i] = tn.RandomCandidates(rng, n.View, requests[i])
		}
		fill := alloc.FirstPath(alloc.FirstFit)
		for i := 0; 2*n.Usage().HeldSlots < n.Usage().CapacitySlots; i = (i + 1) % len(requests) {
			if a, ok := fill.Allocate(n.View, requests[i], paths[i]); ok {
				tn.Must(n.Apply(requests[i], a))
			}
		}
		for _, c := range []struct {
			name string
			fit  alloc.Fit
		}{{"built-in", alloc.FirstFit}, {"user", usersFirstFit}} {
			b.Run(fmt.Sprintf("cores=%d/%s", cores, c.name), func(b *testing.B) {
				a := alloc.FirstPath(c.fit)
				b.ReportAllocs()
				for i := range b.N {
					a.Allocate(n.View, requests[i%len(requests)], paths[i%len(requests)])
				}
			})
		}
	}
}

func TestFirstPathFirstFitDecidesAsWithAnyOtherFit(t *testing.T) {
	rng := tn.Rand(6)
	firstFitByAnotherName := alloc.FirstLastFit(math.MaxInt)
	own, general := alloc.FirstPath(alloc.FirstFit), alloc.FirstPath(firstFitByAnotherName)
	for range 60 {
		config := tn.RandomConfig(rng, tn.Pick(rng, 40, 100, 300), tn.Pick(rng, 1, 1, 2))
		n := tn.Must(spectrum.NewNetwork(tn.RandomTopology(rng, 6, 3, 0.2), config))
		for range 100 {
			r := tn.RandomRequest(rng, n.View, tn.Pick(rng, 10, 10, 80))
			paths := tn.RandomCandidates(rng, n.View, r)
			got, found := own.Allocate(n.View, r, paths)
			want, wantFound := general.Allocate(n.View, r, paths)
			tn.Equal(t, "found", found, wantFound)
			tn.Equal(t, "assignment", got, want)
			if found {
				tn.Must(n.Apply(r, got))
			}
		}
	}
}
