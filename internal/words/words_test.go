package words

import (
	"math/rand/v2"
	"slices"
	"testing"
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
		if Count(w, lo, hi) != count(lo, hi) || All(w, lo, hi) != (count(lo, hi) == hi-lo) {
			t.Fatalf("Count or All of %x in [%d,%d)", w, lo, hi)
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
