package crosstalk_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum/internal/crosstalk"
	"github.com/flexgrid-go/eon/spectrum/internal/slots"
	"github.com/flexgrid-go/eon/topology"
)

const twinCores, twinSlots = 7, 192

// twins holds the same signals in two states. The plain state takes them for converted signals, and so
// works on one slot at a time where the quick state works on words.
type twins struct {
	quick, plain *crosstalk.State
	free         slots.Table
	lit          []crosstalk.Signal
}

func newTwins(topo *topology.Topology, layout slots.Layout) *twins {
	adjacent := make([]uint64, twinCores)
	for core, others := range crosstalk.UsualLayout(twinCores) {
		for _, other := range others {
			adjacent[core] |= 1 << other
		}
	}
	coupling := crosstalk.NewCoupling(topo, adjacent, 1e-6)
	w := &twins{quick: crosstalk.NewState(coupling, layout), plain: crosstalk.NewState(coupling, layout), free: slots.New(layout)}
	w.plain.AllowConversion()
	return w
}

func (w *twins) add(sig crosstalk.Signal) {
	w.free.Take(sig.Path, sig.Cores, sig.Start, sig.Start+sig.Slots)
	w.lit = append(w.lit, sig)
	w.quick.Add(&sig)
	sig.HopStarts = slices.Repeat([]int{sig.Start}, sig.Path.Hops())
	w.plain.Add(&sig)
}

func (w *twins) removeAny(rng *rand.Rand) {
	i := rng.IntN(len(w.lit))
	sig := w.lit[i]
	w.lit = slices.Delete(w.lit, i, i+1)
	w.free.Free(sig.Path, sig.Cores, sig.Start, sig.Start+sig.Slots)
	w.quick.Remove(sig.Path.Link(0), sig.Cores, sig.Start)
	w.plain.Remove(sig.Path.Link(0), sig.Cores, sig.Start)
}

// allowedStarts asks the plain state about each slot alone, and holds the quick state to the answers.
func (w *twins) allowedStarts(t *testing.T, sig crosstalk.Signal, core int) (allowed []int) {
	t.Helper()
	starts := make([]uint64, words.For(twinSlots))
	w.free.Intersect(starts, sig.Path, core)
	good := slices.Clone(starts)
	for slot := range twinSlots {
		if words.Bit(good, slot) == 1 && !w.plain.Allows(sig.Path, sig.Cores, sig.Threshold, slot, slot+1) {
			words.Clear(good, slot, slot+1)
		}
	}
	words.Erode(good, sig.Slots)
	words.Erode(starts, sig.Slots)

	search := w.quick.Search(sig.Path, core, sig.Threshold)
	for start := words.Next(starts, 0); start >= 0; start = words.Next(starts, start+1) {
		next := search.NextStart(start, start+sig.Slots)
		if (next == start) != (words.Bit(good, start) == 1) || next < start || words.Count(good, start, next) > 0 {
			t.Fatalf("NextStart goes from %d to %d, and the allowed starts are %x", start, next, good)
		}
		if next == start {
			allowed = append(allowed, start)
		}
	}
	w.quick.KeepAllowed(starts, sig.Path, core, sig.Threshold, sig.Slots)
	tn.Equal(t, "the allowed starts", starts, good)
	return allowed
}

func TestWorkingByWordsAgreesWithWorkingBySlots(t *testing.T) {
	rng := tn.Rand(2)
	for range 30 {
		topo := tn.RandomTopology(rng, 6, 1, 0.15)
		layout := tn.Pick(rng, slots.PerFiber, slots.PerLink)(topo.NumLinks(), twinCores, twinSlots)
		w := newTwins(topo, layout)
		for range 300 {
			source, target := tn.RandomPair(rng, topo.NumNodes())
			path, core := tn.Pick(rng, tn.Paths(topo, source, target)...), rng.IntN(twinCores)
			sig := crosstalk.Signal{
				ID:        1,
				Path:      path,
				Cores:     1 << core,
				Slots:     1 + rng.IntN(tn.Pick(rng, 8, 20, 140)),
				Threshold: &crosstalk.Threshold{MaxMM: w.quick.LinkMM(path.Link(0)) * rng.Int64N(8)},
			}
			if allowed := w.allowedStarts(t, sig, core); len(allowed) > 0 {
				sig.Start = tn.Pick(rng, allowed...)
				w.add(sig)
			} else if len(w.lit) > 0 {
				w.removeAny(rng)
			}
			tn.Equal(t, "the marks are the same", w.quick.Equal(w.plain), true)
			tn.Equal(t, "the violation", w.quick.TakeViolation(), 0)
		}
	}
}
