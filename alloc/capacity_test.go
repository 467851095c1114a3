package alloc_test

import (
	"math"
	"slices"
	"testing"

	"github.com/flexgrid-go/eon/alloc"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

func isLowest(p placement) bool { return tn.Starts(p.v, p.path, p.core, p.slots)[0] == p.start }

func atEndOfRun(p placement) bool {
	return !tn.Fits(p.v, p.path, p.core, p.start-1, p.slots) || !tn.Fits(p.v, p.path, p.core, p.start+1, p.slots)
}

// only prices the placements that pass a test.
func only(test func(placement) bool, cost func(placement) float64) func(placement) float64 {
	return func(p placement) float64 {
		if !test(p) {
			return math.Inf(1)
		}
		return cost(p)
	}
}

func TestKMCAgreesWithASlowTwin(t *testing.T) {
	agree(t, alloc.BestPath(alloc.FewestCutsFit), math.MaxInt, only(isLowest, func(p placement) (cuts float64) {
		for l := range p.path.Links() {
			if p.v.IsFree(l, p.core, p.start-1) && p.v.IsFree(l, p.core, p.block().End) {
				cuts++
			}
		}
		return cuts
	}))
}

// whileTaken calls f while a placement is held, without the allocator knowing.
func whileTaken(n *spectrum.Network, p placement, f func()) {
	lp := tn.Must(n.Apply(spectrum.Request{Source: p.path.Source(), Target: p.path.Target(), Slots: p.slots}, p.assignment()))
	f()
	tn.Must(0, n.Release(lp.ID))
}

// agreeInRuns provisions and releases through a Controller. Each choice must cost the
// least, to within rounding, by a twin that sees the lightpaths set up so far.
func agreeInRuns(t *testing.T, a func() alloc.Allocator, maxPaths int, test func(placement) bool,
	cost func(n *spectrum.Network, history []spectrum.Lightpath, p placement) float64,
) {
	t.Helper()
	rng, choices := tn.Rand(8), 0
	for range 30 {
		c := tn.RandomConfig(rng, tn.Pick(rng, 12, 20, 30, 66), 1+rng.IntN(2))
		n, allocator := tn.Must(spectrum.NewNetwork(tn.RandomTopology(rng, 4, 3, 0.2), c)), a()
		tn.Scatter(rng, n, 6, 4)
		ctl, history := tn.Must(control(n, allocator)), slices.Collect(n.Lightpaths())
		for range 14 {
			if len(history) > 0 && rng.IntN(3) == 0 {
				_ = ctl.Release(tn.Pick(rng, history...).ID) // it may be gone
			}
			r := tn.RandomRequest(rng, n.View, 7)
			paths := tn.Paths(n.Topology(), r.Source, r.Target)
			price := only(test, func(p placement) float64 { return cost(n, history, p) })
			byPath := placements(n.View, r, paths)
			_, least := cheapest(byPath, maxPaths, price)
			got, ok := allocator.Allocate(n.View, r, paths)
			if tn.Equal(t, "found", ok, len(byPath) > 0); !ok {
				continue
			}
			compared := slices.Concat(byPath[:min(maxPaths, len(byPath))]...)
			i := slices.IndexFunc(compared, func(p placement) bool {
				return p.path.Equal(got.Path) && 1<<p.core == got.Cores && p.block() == got.Block
			})
			if i < 0 || price(compared[i]) > least+1e-4*math.Abs(least)+1e-9 {
				t.Fatalf("%v is not the cheapest, at %g", got, least)
			}
			g := tn.Must(ctl.Commit(spectrum.Plan{Request: r, Assignment: got}))
			history, choices = append(history, g.Lightpath), choices+1
		}
	}
	if choices < 250 {
		t.Errorf("only %d choices were tested", choices)
	}
}

func TestKMEAgreesWithASlowTwin(t *testing.T) {
	entropy := func(v *spectrum.View, p placement) (sum float64) {
		var free spectrum.Mask
		for l := range p.path.Links() {
			v.LinkFree(&free, l, p.core)
			sum += free.Fragmentation(1).Entropy
		}
		return sum
	}
	agreeInRuns(t, func() alloc.Allocator { return alloc.BestPath(alloc.LeastEntropyFit()) }, math.MaxInt, isLowest,
		func(n *spectrum.Network, _ []spectrum.Lightpath, p placement) (added float64) {
			whileTaken(n, p, func() { added = entropy(n.View, p) })
			return added - entropy(n.View, p)
		})
	agreeInRuns(t, func() alloc.Allocator { return alloc.BestPath(alloc.LeastTotalEntropyFit()) }, math.MaxInt, isLowest,
		func(n *spectrum.Network, _ []spectrum.Lightpath, p placement) (total float64) {
			whileTaken(n, p, func() { total = entropy(n.View, p) })
			return total
		})
}

func TestMSCLAgreesWithASlowTwin(t *testing.T) {
	first := routing.KShortest(1, routing.ByLength)
	positions := func(v *spectrum.View, core int, widths []int) (count float64) {
		for i := range topology.NodeID(16) {
			paths, _ := first.Routes(v, spectrum.Request{Source: i / 4, Target: i % 4, Slots: 1})
			for s := 0; s < v.Slots() && len(paths) > 0; s++ {
				for w := 1; tn.FreeOnPath(v, paths[0], core, s+w-1) && w <= slices.Max(widths); w++ {
					if slices.Contains(widths, w) {
						count++
					}
				}
			}
		}
		return count
	}
	for _, given := range [][]int{nil, {2, 5}, {2, 5, 17}} {
		agreeInRuns(t, func() alloc.Allocator {
			return alloc.MSCL(alloc.MSCLOptions{Cost: routing.ByLength, Widths: given, MaxPaths: 3})
		}, 3, atEndOfRun,
			func(n *spectrum.Network, _ []spectrum.Lightpath, p placement) (left float64) {
				widths := given
				if given == nil {
					widths = []int{p.slots + n.Guard()}
					for lp := range n.Lightpaths() {
						widths = append(widths, lp.SignalSlots()+n.Guard())
					}
				}
				whileTaken(n, p, func() { left = positions(n.View, p.core, widths) })
				return positions(n.View, p.core, widths) - left
			})
	}
}

// slowHeadroom is the formula of Headroom's doc comment.
func slowHeadroom(n *spectrum.Network, history []spectrum.Lightpath, p placement) (cost float64) {
	row := func(l topology.LinkID) topology.LinkID {
		if n.Directions() == spectrum.Shared {
			return min(l, n.Topology().Link(l).Reverse)
		}
		return l
	}
	load, total := map[topology.LinkID]float64{}, 0.0
	for _, lp := range history {
		for l := range lp.Path.Links() {
			load[row(l)] += float64(lp.SignalSlots() + n.Guard())
			total += float64(lp.SignalSlots() + n.Guard())
		}
	}
	headroom := func() (sum float64) {
		for _, lp := range history {
			starts := len(tn.Starts(n.View, lp.Path, p.core, lp.SignalSlots()))
			sum += float64(lp.SignalSlots()+n.Guard()) * math.Sqrt(float64(n.Slots()*starts))
		}
		return sum
	}
	total = max(total, 1)
	capacity := float64(n.Cores() * n.Slots())
	for l := range p.path.Links() {
		u := load[row(l)] / total * float64(n.Usage().HeldSlots) / capacity
		cost += float64(p.slots+n.Guard()) * (1 + 15*u*u*u)
	}
	before, rows := headroom(), float64(n.Usage().CapacitySlots)/capacity
	whileTaken(n, p, func() { cost += 2.5 * rows / total * (before - headroom()) })
	return cost
}

func TestHeadroomAgreesWithASlowTwin(t *testing.T) {
	agreeInRuns(t, alloc.Headroom, 8, atEndOfRun, slowHeadroom)
}

func TestHeadroomForgetsAllButTheLast8192(t *testing.T) {
	rng, a := tn.Rand(9), alloc.Headroom()
	n := tn.Must(spectrum.NewNetwork(tn.Line(3), spectrum.Config{Slots: 14}))
	ctl := tn.Must(control(n, a))
	var history []spectrum.Lightpath
	for i := range 30_000 {
		r := spectrum.Request{Target: 3, Slots: 2 + rng.IntN(3)} // at first; later, short and narrow ones
		if i >= 20_000 {
			r.Source, r.Target = tn.RandomPair(rng, 3)
			r.Slots = 1 + rng.IntN(2)
		}
		paths := tn.Paths(n.Topology(), r.Source, r.Target)
		if byPath := placements(n.View, r, paths); i > 26_000 && i%200 == 0 && byPath != nil {
			want, _ := cheapest(byPath, 1, only(atEndOfRun, func(p placement) float64 { return slowHeadroom(n, history[len(history)-8192:], p) }))
			got, _ := a.Allocate(n.View, r, paths)
			tn.Equal(t, "block", got.Block, want.block())
		}
		if g, err := ctl.Provision(r); err == nil {
			history = append(history, g.Lightpath)
		}
		if live := slices.Collect(n.Lightpaths()); len(live) > 3 {
			tn.OK(t, ctl.Release(tn.Pick(rng, live...).ID))
		}
	}
}

// On the widest band, √4 - √1 must still tie with √1 - √0, so that the lower core wins.
func TestHeadroomTiesExactlyOnTheWidestBand(t *testing.T) {
	n, a := tn.Must(spectrum.NewNetwork(tn.Line(1), spectrum.Config{Slots: spectrum.MaxSlots, Cores: 2})), alloc.Headroom()
	ctl, r := tn.Must(control(n, a)), spectrum.Request{Target: 1, Slots: 3}
	tn.OK(t, ctl.Release(tn.Must(ctl.Provision(r)).ID))
	for core, free := range []int{6, 3} {
		tn.OK(t, ctl.Reserve(spectrum.Reservation{Cores: spectrum.Core(core), Block: spectrum.Block{Start: free, End: spectrum.MaxSlots}}))
	}
	tn.Equal(t, "cores", tn.Must(ctl.Provision(r)).Cores, spectrum.Core(0))
}
