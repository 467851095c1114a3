// Package words holds the bit-range and run operations that package bitset lacks, and
// those that inner loops need on a part of a larger array, where wrapping it in a bitset
// costs more than the operation (BenchmarkBesideBitset). They work in place, never grow
// a set, and expect ranges to lie within it.
package words

import "math/bits"

// For returns the number of words that hold n bits.
func For(n int) int { return (n + 63) >> 6 }

// Low returns a word with its lowest n bits set, for n from 1 to 64.
func Low(n int) uint64 { return ^uint64(0) >> (uint(-n) & 63) }

// Head returns the index and the bits of the first word that the non-empty range
// [lo, hi) touches, and where the rest of the range begins.
func Head(lo, hi int) (index int, mask uint64, next int) {
	next = min(hi, lo|63+1)
	return lo >> 6, Low(next-lo) << (uint(lo) & 63), next
}

// Set sets the bits in [lo, hi).
func Set(w []uint64, lo, hi int) {
	for lo < hi {
		i, mask, next := Head(lo, hi)
		w[i] |= mask
		lo = next
	}
}

// Clear clears the bits in [lo, hi).
func Clear(w []uint64, lo, hi int) {
	for lo < hi {
		i, mask, next := Head(lo, hi)
		w[i] &^= mask
		lo = next
	}
}

// Count returns the number of set bits in [lo, hi).
func Count(w []uint64, lo, hi int) (n int) {
	for lo < hi {
		i, mask, next := Head(lo, hi)
		n += bits.OnesCount64(w[i] & mask)
		lo = next
	}
	return n
}

// Bit returns bit i as 0 or 1. Bits outside w are 0.
func Bit(w []uint64, i int) int {
	if index := uint(i >> 6); index < uint(len(w)) {
		return int(w[index] >> (uint(i) & 63) & 1)
	}
	return 0
}

// Any reports whether any bit is set.
func Any(w []uint64) bool {
	var or uint64
	for _, x := range w {
		or |= x
	}
	return or != 0
}

// Next returns the lowest set bit at or above from, which is not negative, or -1.
func Next(w []uint64, from int) int {
	keep := ^uint64(0) << (uint(from) & 63)
	for i := from >> 6; i < len(w); i++ {
		if x := w[i] & keep; x != 0 {
			return i<<6 + bits.TrailingZeros64(x)
		}
		keep = ^uint64(0)
	}
	return -1
}

// NextClear returns the lowest clear bit at or above from, which is within w.
func NextClear(w []uint64, from int) int {
	keep := ^uint64(0) << (uint(from) & 63)
	for i := from >> 6; i < len(w); i++ {
		if x := ^w[i] & keep; x != 0 {
			return i<<6 + bits.TrailingZeros64(x)
		}
		keep = ^uint64(0)
	}
	return len(w) << 6
}

// RunBelow returns the lowest i such that every bit in [i, end) is set.
func RunBelow(w []uint64, end int) int {
	for end > 0 {
		i := (end - 1) >> 6
		if x := ^w[i] & Low(end-i<<6); x != 0 {
			return i<<6 + bits.Len64(x)
		}
		end = i << 6
	}
	return 0
}

// At returns the 64 bits from bit i on, for any i. Bits outside w are 0.
func At(w []uint64, i int) (x uint64) {
	index, shift := i>>6, uint(i)&63
	if uint(index) < uint(len(w)) {
		x = w[index] >> shift
	}
	if uint(index+1) < uint(len(w)) {
		x |= w[index+1] << 1 << (63 - shift)
	}
	return x
}

// Ends returns the bits of word i that begin or end a run of set bits.
func Ends(w []uint64, i int) uint64 {
	below, above := w[i]<<1, w[i]>>1
	if i > 0 {
		below |= w[i-1] >> 63
	}
	if i+1 < len(w) {
		above |= w[i+1] << 63
	}
	return w[i] &^ (below & above)
}

// InWords returns the bits of x and of y at which n set bits in a row begin, for n from 1 to 64.
func InWords(x, y uint64, n int) (inX, inY uint64) {
	// Each step halves what remains of n. Steps to spare shift by 0, which costs less
	// than a loop whose length varies.
	m := uint(n - 1)
	by := (m + 1) >> 1 & 63
	x, y = x&(x>>by), y&(y>>by)
	by = (m + 2) >> 2 & 63
	x, y = x&(x>>by), y&(y>>by)
	by = (m + 4) >> 3 & 63
	x, y = x&(x>>by), y&(y>>by)
	by = (m + 8) >> 4 & 63
	x, y = x&(x>>by), y&(y>>by)
	by = (m + 16) >> 5 & 63
	x, y = x&(x>>by), y&(y>>by)
	by = (m + 32) >> 6 & 63
	return x & (x >> by), y & (y >> by)
}

// InWord is [InWords] for one word.
func InWord(x uint64, n int) uint64 {
	x, _ = InWords(x, 0, n)
	return x
}

// Erode keeps the bits at which n set bits in a row begin. Each pass halves what
// remains of n, so it takes about log n passes.
func Erode(w []uint64, n int) {
	if n > len(w)<<6 {
		clear(w)
		return
	}
	if len(w) == 2 && n <= 16 { // a fixed number of passes, as in InWords
		x, y, m := w[0], w[1], uint(max(n, 1)-1)
		pass := func(by uint) { x, y = x&(x>>(by&63)|y<<(-by&63)), y&(y>>(by&63)) }
		pass((m + 1) >> 1)
		pass((m + 2) >> 2)
		pass((m + 4) >> 3)
		pass((m + 8) >> 4)
		w[0], w[1] = x, y
		return
	}
	for n > 1 {
		half := n >> 1
		n -= half
		if half >= 64 {
			for i := range w {
				w[i] &= At(w, i<<6+half)
			}
			continue
		}
		down, up := uint(half)&63, uint(-half)&63
		var above uint64
		for i := len(w) - 1; i >= 0; i-- {
			x := w[i]
			w[i] = x & (x>>down | above<<up)
			above = x
		}
	}
}

// OneIf returns b as 1 or 0, for counting without a branch.
func OneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}
