package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/internal/words"
)

// Package alloc tests whichever twin the machine takes against the allocators' definitions.
func compareTwins(t *testing.T, round func(rng *rand.Rand, paths, size int)) {
	if !hasAssembly {
		t.Skip("there is no assembly for this machine")
	}
	rng := tn.Rand(1)
	for range 400 {
		round(rng, tn.Pick(rng, 1, 63, 64, 65, 200), 1+rng.IntN(4))
	}
}

// random returns n bits, from nearly none of them set to nearly all.
func random(rng *rand.Rand, n int) []uint64 {
	set, share := make([]uint64, words.For(n)), tn.Pick(rng, 0.01, 0.5, 0.9, 0.995)
	for i := range n {
		if rng.Float64() < share {
			words.Set(set, i, i+1)
		}
	}
	return set
}

func TestUniteTwins(t *testing.T) {
	compareTwins(t, func(rng *rand.Rand, sets, lines int) {
		stride, used := lines*Line, rng.IntN(lines*Line+1)
		table, which := make([]uint64, sets*stride), random(rng, sets)
		for i := range table {
			table[i] = 1 << rng.IntN(4096)
		}
		got, want := random(rng, 64*stride)[:used], make([]uint64, used, stride)
		uniteAsm(got, table, stride, which)
		uniteGo(want, table, stride, which)
		tn.Equal(t, "union", got, want)
	})
}

func TestIntersectTwins(t *testing.T) {
	compareTwins(t, func(rng *rand.Rand, paths, size int) {
		grid, rows, set := random(rng, 64*40*size), make([][][4]int32, paths), random(rng, paths)
		row := func() int32 { return int32(rng.IntN(40) * size) }
		for i := range rows {
			for range 1 + rng.IntN(3) {
				rows[i] = append(rows[i], [4]int32{row(), row(), row(), row()})
			}
		}
		got := random(rng, 64*paths*size)
		want := slices.Clone(got)
		intersectAsm(got, grid, size, rows, set)
		intersectGo(want, grid, size, rows, set)
		tn.Equal(t, "masks", got, want)
	})
}

// compareLosses has the twins go through a whole set, and then stop within it.
func compareLosses(t *testing.T, rng *rand.Rand, set []uint64, asm, plain func(set []uint64, enough int64) int64) {
	t.Helper()
	whole := plain(slices.Clone(set), math.MaxInt64)
	for _, enough := range []int64{math.MaxInt64, whole, rng.Int64N(whole + 1), 0} {
		got, want := slices.Clone(set), slices.Clone(set)
		tn.Equal(t, "loss", asm(got, enough), plain(want, enough))
		tn.Equal(t, "paths left", got, want)
	}
}

func TestStartsTwins(t *testing.T) {
	compareTwins(t, func(rng *rand.Rand, paths, size int) {
		s := &Starts{
			Kinds: make([]Kinds, paths), Widest: tn.Pick(rng, 1, 4, 40, 200), Permitted: random(rng, 3*64*size),
			Size: size, AboveTop: ^words.Low(1 + rng.IntN(64)), Scale: tn.Pick[float64](rng, 100<<32, 1<<56-8),
		}
		for i := range 4 * paths {
			kinds := &s.Kinds[i/4]
			kinds.Width[i%4], kinds.Permitted[i%4] = uint32(1+rng.IntN(s.Widest)), uint32(size*rng.IntN(3))
			kinds.Weight[i%4] = tn.Pick(rng, 0, rng.Uint32N(1<<20))
		}
		masks, set := random(rng, 64*paths*size), random(rng, paths)
		got, want := make([][4]uint64, paths*(Header+size)), make([][4]uint64, paths*(Header+size))
		recordAsm(s, got, masks, set)
		recordGo(s, want, masks, set)
		for i := range 4 * len(got) {
			if s.Kinds[i/4/(Header+size)].Weight[i%4] != 0 && got[i/4][i%4] != want[i/4][i%4] {
				t.Fatalf("item %d of the records is %x, want %x", i/4, got[i/4], want[i/4])
			}
		}
		start := rng.IntN(64 * size)
		end := start + 1 + rng.IntN(min(tn.Pick(rng, 8, 256), 64*size-start))
		compareLosses(t, rng, set,
			func(set []uint64, enough int64) int64 { return startsLossAsm(s, got, set, start, end, enough) },
			func(set []uint64, enough int64) int64 { return startsLossGo(s, want, set, start, end, enough) })
	})
}

func TestRunsLossTwins(t *testing.T) {
	compareTwins(t, func(rng *rand.Rand, paths, size int) {
		r := &Runs{Masks: random(rng, 64*(paths*size+1)), Size: size, Base: 8 * rng.IntN(8*size)}
		window := 1 + rng.IntN(min(63, 64*size-r.Base))
		r.Window, r.Start = words.Low(window), rng.IntN(window)
		r.End = r.Start + 1 + rng.IntN(window-r.Start)
		for n := range int64(64) {
			r.Worth[64+n] = n * n
		}
		set := random(rng, paths)
		for path := range paths {
			r.Weights = append(r.Weights, 1+rng.Int64N(2))
			if at := 64*path*size + r.Base; words.Count(r.Masks, at+r.Start, at+r.End) == 0 {
				words.Clear(set, path, path+1)
			}
		}
		compareLosses(t, rng, set,
			func(set []uint64, enough int64) int64 { return runsLossAsm(r, set, enough) },
			func(set []uint64, enough int64) int64 { return runsLossGo(r, set, enough) })
	})
}

func TestLanesTwins(t *testing.T) {
	compareTwins(t, func(rng *rand.Rand, _, lines int) {
		const slots = 64
		l := &Lanes{Size: (1 + lines/3) * Line, Longest: 1 + rng.IntN(LongestRun)}
		for n := range l.Room {
			l.Room[n], l.Widths[n/2] = uint8(rng.Uint32()), uint8(rng.Uint32())
		}
		weights, slotSize := random(rng, 64*l.Size), SlotRows*l.Size
		for i := range weights {
			weights[i] &= 0x0303030303030303
		}
		got := make([]uint64, (slots+2*LongestRun)*slotSize)
		want, free := slices.Clone(got), ^uint64(0)
		start, end := 0, slots
		for range 3 {
			flipped := random(rng, slots)[0] & (words.Low(end-start) << start)
			free ^= flipped
			countAsm(l, got[LongestRun*slotSize:], weights, flipped, free)
			countGo(l, want[LongestRun*slotSize:], weights, flipped, free)
			low, high := LongestRun+start, LongestRun+end
			measureAsm(l, got, low, high)
			measureGo(l, want, low, high)
			if !slices.Equal(got, want) {
				t.Fatalf("the tables differ after a change of [%d, %d)", start, end)
			}
			tn.Equal(t, "loss", lanesLossAsm(l, got, weights, low, high), lanesLossGo(l, want, weights, low, high))
			start = rng.IntN(slots)
			end = start + 1 + rng.IntN(min(8, slots-start))
		}
	})
}
