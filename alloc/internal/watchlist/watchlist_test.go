package watchlist_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/flexgrid-go/eon/alloc/internal/watchlist"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// slotCounter is a Pricer by which a path loses each of its free slots that the block covers.
type slotCounter struct {
	list      *watchlist.List
	maskWords int
}

func (*slotCounter) Refreshed(int, []uint64) {}

func (s *slotCounter) LossOn(paths []uint64, core int, b spectrum.Block, enough int64) (lost int64) {
	for path := words.Next(paths, 0); path >= 0 && lost < enough; path = words.Next(paths, path) {
		words.Clear(paths, path, path+1)
		lost += int64(words.Count(s.list.FreeMasks(core)[path*s.maskWords:], b.Start, b.End))
	}
	return lost
}

func rowsOf(v *spectrum.View, p topology.Path) (rows []int) {
	for l := range p.Links() {
		rows = append(rows, v.Row(l))
	}
	slices.Sort(rows)
	return rows
}

func randomPath(rng *rand.Rand, t *topology.Topology) topology.Path {
	source, target := tn.RandomPair(rng, t.NumNodes())
	return tn.Pick(rng, tn.Paths(t, source, target)...)
}

// slowLoss is the sum that a list with a slotCounter works out.
func slowLoss(v *spectrum.View, watched []topology.Path, candidate topology.Path, core int, b spectrum.Block) (lost int64) {
	rows := rowsOf(v, candidate)
	for _, p := range watched {
		if !slices.ContainsFunc(rowsOf(v, p), func(row int) bool { return slices.Contains(rows, row) }) {
			continue
		}
		for slot := b.Start; slot < b.End; slot++ {
			if tn.FreeOnPath(v, p, core, slot) {
				lost++
			}
		}
	}
	return lost
}

// Lightpaths and watched paths both come and go. Several candidates ask about the same block, as
// those of one request do, so that sums are kept, cut short and corrected.
func TestLossAgreesWithASlowTwin(t *testing.T) {
	rng := tn.Rand(1)
	for range 20 {
		config := tn.RandomConfig(rng, tn.Pick(rng, 10, 64, 130), 1+rng.IntN(2))
		n := tn.Must(spectrum.NewNetwork(tn.RandomTopology(rng, 7, 3, 0), config))
		watched := make([]topology.Path, tn.Pick(rng, 5, 70))
		pricer := &slotCounter{maskWords: words.For(n.Slots())}
		list := watchlist.New(n.View, len(watched), pricer)
		pricer.list = list
		for number := range watched {
			watched[number] = randomPath(rng, n.Topology())
			list.Add(number, watched[number])
		}
		for range 15 {
			tn.Scatter(rng, n, 4, 6)
			if live := slices.Collect(n.Lightpaths()); len(live) > 0 {
				tn.OK(t, n.Release(tn.Pick(rng, live...).ID))
			}
			number := rng.IntN(len(watched))
			list.Remove(number, watched[number])
			watched[number] = randomPath(rng, n.Topology())
			list.Add(number, watched[number])
			list.Invalidate()

			core, start := rng.IntN(n.Cores()), rng.IntN(n.Slots())
			block := spectrum.Block{Start: start, End: start + 1 + rng.IntN(n.Slots()-start)}
			for range 4 {
				candidate := randomPath(rng, n.Topology())
				want := slowLoss(n.View, watched, candidate, core, block)
				enough := tn.Pick(rng, math.MaxInt64, want/2+1)
				list.SetCandidate(candidate)
				tn.Equal(t, "loss, up to enough", min(list.Loss(core, block, enough), enough), min(want, enough))
			}
		}
	}
}

// The interrupted request sees a lightpath that is then taken back, as in a trial of the service search.
func TestAnInterruptedListKeepsNothingOfWhatItSaw(t *testing.T) {
	n := tn.Must(spectrum.NewNetwork(tn.Line(1), spectrum.Config{Slots: 8}))
	path := tn.Through(n.Topology(), 0, 1)
	pricer := &slotCounter{maskWords: 1}
	list := watchlist.New(n.View, 1, pricer)
	pricer.list = list
	list.Add(0, path)
	loss := func() int64 {
		list.Invalidate()
		list.SetCandidate(path)
		return list.Loss(0, spectrum.Block{End: 8}, math.MaxInt64)
	}

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	lift := n.InterruptWhen(ctx)
	_ = n.Atomically(func() error {
		tn.Place(n, 2, 3, 0, 1)
		loss()
		return errors.New("roll back")
	})
	lift()
	tn.Equal(t, "the loss afterwards", loss(), 8)
}

func TestSameRowsFindsTheReversePathButNoLongerOne(t *testing.T) {
	n := tn.Must(spectrum.NewNetwork(tn.Line(3), spectrum.Config{Slots: 8, Directions: spectrum.Shared}))
	list := watchlist.New(n.View, 4, new(slotCounter))
	for number, nodes := range [][]topology.NodeID{{0, 1, 2, 3}, {2, 1, 0}, {0, 1}, {0, 1, 2}} {
		list.Add(number, tn.Through(n.Topology(), nodes...))
	}
	tn.Equal(t, "numbers", slices.Collect(list.SameRows(tn.Through(n.Topology(), 0, 1, 2))), []int{1, 3})
}

func TestTrackerReportsEachChangeOnce(t *testing.T) {
	n := tn.Must(spectrum.NewNetwork(tn.Line(2), spectrum.Config{Slots: 128, Directions: spectrum.Shared}))
	tracker := watchlist.NewTracker(n.View)
	lp := tn.Place(n, 65, 2, 1, 2)
	const block = uint64(0b110) // slots 65 and 66, in word 1
	tn.Equal(t, "after a set-up", changesOf(&tracker), []watchlist.Change{{Row: 1, Word: 1, Flipped: block, Free: ^block}})
	tn.Equal(t, "changes since", len(changesOf(&tracker)), 0)
	tn.OK(t, n.Release(lp.ID))
	tn.Equal(t, "after a release", changesOf(&tracker), []watchlist.Change{{Row: 1, Word: 1, Flipped: block, Free: math.MaxUint64}})
}

// A path's rows are gathered in one way up to 64 rows, and in another beyond.
func TestIndexFindsThePathsThatShareALink(t *testing.T) {
	for _, hops := range []topology.NodeID{5, 70} {
		n := tn.Must(spectrum.NewNetwork(tn.Line(int(hops)), spectrum.Config{Slots: 8, Directions: spectrum.Shared}))
		index := watchlist.NewIndex(n.View, 8)
		index.OnRow(0)[0] = 0b001
		index.OnRow(int(hops) - 2)[0] = 0b010
		index.OnRow(int(hops) - 1)[0] = 0b100
		sharing := make([]uint64, 8)
		index.Sharing(sharing, tn.Through(n.Topology(), hops-2, hops-1, hops))
		tn.Equal(t, "paths", sharing[0], 0b110)
	}
}

func changesOf(t *watchlist.Tracker) (changes []watchlist.Change) {
	for change := range t.Update() {
		changes = append(changes, *change)
	}
	return changes
}
