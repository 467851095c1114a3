package words

import "math/bits"

// Next returns the lowest set bit at or above from, or -1 if there is none. From must not be
// negative.
func Next(w []uint64, from int) int {
	wanted := allOnes << (uint(from) & 63)
	for i := from >> 6; i < len(w); i++ {
		if x := w[i] & wanted; x != 0 {
			return i<<6 + bits.TrailingZeros64(x)
		}
		wanted = allOnes
	}
	return -1
}

// NextClear returns the lowest clear bit at or above from, or the number of bits in w if there is
// none. From must lie within w. If bit from is set, the result is the end of its run.
func NextClear(w []uint64, from int) int {
	wanted := allOnes << (uint(from) & 63)
	for i := from >> 6; i < len(w); i++ {
		if x := ^w[i] & wanted; x != 0 {
			return i<<6 + bits.TrailingZeros64(x)
		}
		wanted = allOnes
	}
	return len(w) << 6
}

// RunBelow returns the first bit of the run that reaches up to end: the lowest i such that every
// bit in [i, end) is set. If bit end-1 is clear, that is end itself.
func RunBelow(w []uint64, end int) int {
	for end > 0 {
		i := (end - 1) >> 6
		if clearBits := ^w[i] & Low(end-i<<6); clearBits != 0 {
			return i<<6 + bits.Len64(clearBits)
		}
		end = i << 6
	}
	return 0
}

// Ends returns those bits of word i that are the first or the last of a run.
func Ends(w []uint64, i int) uint64 {
	// These hold, at each bit, the value of its neighbor on that side.
	below, above := w[i]<<1, w[i]>>1
	if i > 0 {
		below |= w[i-1] >> 63
	}
	if i+1 < len(w) {
		above |= w[i+1] << 63
	}
	return w[i] &^ (below & above)
}

// Erode keeps only the bits at which n set bits in a row begin. So it turns a set of free slots
// into the starts at which a block of n slots fits.
//
// It takes about log2(n) passes. If x has the starts of a bits in a row, then x & (x >> b) has the
// starts of a+b bits in a row, for any b up to a. The order of such passes does not matter.
func Erode(w []uint64, n int) {
	if n > len(w)<<6 {
		clear(w)
		return
	}
	if len(w) == 2 && n <= 16 {
		// A small band and a narrow block are common, and get a fixed number of passes, as in InWords.
		low, high := w[0], w[1]
		pass := func(shift uint) {
			low &= low>>(shift&63) | high<<(-shift&63)
			high &= high >> (shift & 63)
		}
		total := uint(max(n, 1) - 1)
		pass((total + 1) >> 1)
		pass((total + 2) >> 2)
		pass((total + 4) >> 3)
		pass((total + 8) >> 4)
		w[0], w[1] = low, high
		return
	}
	if len(w) == 5 && n < 128 {
		erodeFive((*[5]uint64)(w), n)
		return
	}
	for n > 1 {
		shift := n >> 1
		n -= shift
		if shift >= 64 {
			for i := range w {
				w[i] &= At(w, i<<6+shift)
			}
			continue
		}
		// Each word takes the bits that the shift brings down from the word above.
		down, up := uint(shift)&63, uint(-shift)&63
		var above uint64
		for i := len(w) - 1; i >= 0; i-- {
			x := w[i]
			w[i] = x & (x>>down | above<<up)
			above = x
		}
	}
}

// erodeFive is [Erode] for five words, which hold the usual C band of up to 320 slots, and for n
// below 128. The words stay in registers from the first pass to the last.
func erodeFive(w *[5]uint64, n int) {
	a, b, c, d, e := w[0], w[1], w[2], w[3], w[4]
	for n > 1 {
		shift := n >> 1
		n -= shift
		// A rotation moves a word's bits down, and brings those that the word below needs to the top.
		top := ^(allOnes >> (uint(shift) & 63))
		own := bits.RotateLeft64(a, -shift)
		above := bits.RotateLeft64(b, -shift)
		a &= blend(own, above, top)
		own, above = above, bits.RotateLeft64(c, -shift)
		b &= blend(own, above, top)
		own, above = above, bits.RotateLeft64(d, -shift)
		c &= blend(own, above, top)
		own, above = above, bits.RotateLeft64(e, -shift)
		d &= blend(own, above, top)
		e &= above &^ top
	}
	w[0], w[1], w[2], w[3], w[4] = a, b, c, d, e
}

// blend returns x with the bits of a mask taken from y.
func blend(x, y, mask uint64) uint64 { return x ^ (x^y)&mask }

// InWords is [Erode] for two unrelated words, each on its own, and for n from 1 to 64. It takes two
// because the processor can then work on both at once.
func InWords(x, y uint64, n int) (inX, inY uint64) {
	// The six shifts add up to n-1, and each is about half the one before. Those that are not needed
	// come out as 0, which costs less than a loop whose length varies.
	total := uint(n - 1)
	shift := (total + 1) >> 1 & 63
	x, y = x&(x>>shift), y&(y>>shift)
	shift = (total + 2) >> 2 & 63
	x, y = x&(x>>shift), y&(y>>shift)
	shift = (total + 4) >> 3 & 63
	x, y = x&(x>>shift), y&(y>>shift)
	shift = (total + 8) >> 4 & 63
	x, y = x&(x>>shift), y&(y>>shift)
	if n <= 16 {
		return x, y // The other two shifts are 0.
	}
	shift = (total + 16) >> 5 & 63
	x, y = x&(x>>shift), y&(y>>shift)
	shift = (total + 32) >> 6 & 63
	return x & (x >> shift), y & (y >> shift)
}

// InWord is [Erode] for one word, and for n from 1 to 64.
func InWord(x uint64, n int) uint64 {
	x, _ = InWords(x, 0, n)
	return x
}
