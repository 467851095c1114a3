package words

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/bits-and-blooms/bitset"
)

func randomWords(rng *rand.Rand) []uint64 {
	w := make([]uint64, 1+rng.IntN(5))
	for at, set := 0, rng.IntN(2) == 0; at < 64*len(w); set = !set {
		for end := min(at+1+rng.IntN(1<<rng.IntN(9)), 64*len(w)); at < end; at++ {
			if set {
				w[at/64] |= 1 << (at % 64)
			}
		}
	}
	return w
}

func TestAgreesWithBitByBit(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		w := randomWords(rng)
		size := 64 * len(w)
		bit := func(i int) bool { return i >= 0 && i < size && w[i/64]>>(i%64)&1 == 1 }
		count := func(lo, hi int) (n int) {
			for i := lo; i < hi; i++ {
				if bit(i) {
					n++
				}
			}
			return n
		}
		lo := rng.IntN(size)
		hi, n := lo+rng.IntN(size-lo+1), 1+rng.IntN(1<<rng.IntN(10))
		if Count(w, lo, hi) != count(lo, hi) {
			t.Fatalf("Count of %x in [%d,%d)", w, lo, hi)
		}
		if next := Next(w, lo); next < 0 && count(lo, size) > 0 || next >= 0 && (!bit(next) || count(lo, next+1) != 1) {
			t.Fatalf("Next(%x, %d) = %d", w, lo, next)
		}
		if next := NextClear(w, lo); bit(next) || count(lo, next) != next-lo {
			t.Fatalf("NextClear(%x, %d) = %d", w, lo, next)
		}
		if low := RunBelow(w, hi); bit(low-1) || count(low, hi) != hi-low {
			t.Fatalf("RunBelow(%x, %d) = %d", w, hi, low)
		}
		set, cleared, eroded := slices.Clone(w), slices.Clone(w), slices.Clone(w)
		Set(set, lo, hi)
		Clear(cleared, lo, hi)
		Erode(eroded, n)
		for i := range size {
			inside := lo <= i && i < hi
			switch {
			case (Bit(set, i) == 1) != (bit(i) || inside), (Bit(cleared, i) == 1) != (bit(i) && !inside):
				t.Fatalf("Set or Clear of %x in [%d,%d), at %d", w, lo, hi, i)
			case (Bit(eroded, i) == 1) != (count(i, i+n) == n):
				t.Fatalf("Erode(%x, %d) at %d", w, n, i)
			case (Ends(w, i/64)>>(i%64)&1 == 1) != (bit(i) && count(i-1, i+2) < 3):
				t.Fatalf("Ends(%x) at %d", w, i)
			case (At(w, lo-70)>>(i%64)&1 == 1) != bit(lo-70+i%64):
				t.Fatalf("At(%x, %d)", w, lo-70)
			}
		}
	}
}

// BenchmarkBesideBitset has the operations that both packages offer, on 320 slots.
func BenchmarkBesideBitset(b *testing.B) {
	w := []uint64{0xf0f0f0f000ff00ff, 0xff00, 0, 0xffffffffff, 1 << 40}
	run := func(name string, ours, theirs func(at int) int) {
		for i, f := range []func(int) int{ours, theirs} {
			b.Run(name+"/"+[]string{"words", "bitset"}[i], func(b *testing.B) {
				for at := 0; b.Loop(); at = (at + 37) & 255 {
					f(at)
				}
			})
		}
	}
	run("Count", func(at int) int { return Count(w, at, at+9) },
		func(at int) int { return int(bitset.From(w).OnesBetween(uint(at), uint(at+9))) })
	run("Next", func(at int) int { return Next(w, at) },
		func(at int) int { next, _ := bitset.From(w).NextSet(uint(at)); return int(next) })
	run("NextClear", func(at int) int { return NextClear(w, at) },
		func(at int) int { next, _ := bitset.From(w).NextClear(uint(at)); return int(next) })
	run("RunBelow", func(at int) int { return RunBelow(w, at+1) },
		func(at int) int { last, _ := bitset.From(w).PreviousClear(uint(at)); return int(last) })
	run("Set", func(at int) int { Set(w, at, at+9); return 0 },
		func(at int) int { bitset.From(w).SetRange(uint(at), uint(at+9)); return 0 })
}
