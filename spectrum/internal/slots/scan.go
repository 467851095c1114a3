package slots

import (
	"math/bits"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/topology"
)

// Intersect sets dst, which has the words of one core, to the slots that are free on that core of
// every link of a path.
func (t *Table) Intersect(dst []uint64, p topology.Path, core int) {
	first := core * t.coreWords
	if len(dst) == 5 {
		t.fiveWords((*[5]uint64)(dst), p, first)
		return
	}
	for i := 0; i < len(dst); i += 2 {
		j := min(i+1, len(dst)-1)
		dst[i], dst[j] = t.twoWords(p, first+i, first+j)
	}
}

// fiveWords is [Table.Intersect] for five words of each row of a path, from the word first on. Five
// words hold the usual C band of up to 320 slots, and stay in registers for one loop over the hops.
func (t *Table) fiveWords(dst *[5]uint64, p topology.Path, first int) {
	free, rowWords, shift := t.free.Words(), t.rowWords, t.rowShift&1
	const all = ^uint64(0)
	a, b, c, d, e := all, all, all, all, all
	for l := range p.Links() {
		i := int(l)>>shift*rowWords + first
		row := (*[5]uint64)(free[i : i+5 : i+5])
		a &= row[0]
		b &= row[1]
		c &= row[2]
		d &= row[3]
		e &= row[4]
	}
	dst[0], dst[1], dst[2], dst[3], dst[4] = a, b, c, d, e
}

// twoWords intersects words i and j of the rows of a path. Taking two at a time halves
// the number of loops over the hops, whose ends the processor mispredicts.
func (t *Table) twoWords(p topology.Path, i, j int) (x, y uint64) {
	free, rowWords, shift := t.free.Words(), t.rowWords, t.rowShift&1
	x, y = ^uint64(0), ^uint64(0)
	for l := range p.Links() {
		row := int(l) >> shift * rowWords
		x &= free[row+i]
		y &= free[row+j]
	}
	return x, y
}

// FirstRun returns the lowest start, from lowest to highest, at which width slots in a row are
// free on one core of every link of a path. It returns -1 if there is none. It stops reading soon
// after the answer. The width must be positive, and lowest must not be negative.
func (t *Table) FirstRun(p topology.Path, core, width, lowest, highest int) int {
	if width > 64 {
		return t.firstLongRun(p, core, width, lowest, highest)
	}
	first := core * t.coreWords
	notTooLow := ^uint64(0) << (uint(lowest) & 63)
	belowX := 0 // the free slots in a row just below word i, up to 64

	// Each turn looks at two words, x and y, and then takes one branch, because a branch on what
	// is free is mispredicted. The tests in between compile to conditional moves. They go
	// from the highest start to the lowest, so that the lowest wins.
	for i := lowest >> 6; i < t.coreWords && i<<6-belowX <= highest; i += 2 {
		hasY := words.OneIf(i+1 < t.coreWords)
		x, y := t.twoWords(p, first+i, first+i+hasY)
		x &= notTooLow
		y &= -uint64(hasY)
		inX, inY := words.InWords(x, y, width)
		belowY := bits.LeadingZeros64(^x)

		start := 64 + bits.TrailingZeros64(inY) // counted from word i, and 128 if there is none
		if belowY+bits.TrailingZeros64(^y) >= width {
			start = 64 - belowY
		}
		if withinX := bits.TrailingZeros64(inX); inX != 0 {
			start = withinX
		}
		if belowX+bits.TrailingZeros64(^x) >= width {
			start = -belowX
		}
		if start < 128 {
			return startUnlessAbove(i<<6+start, highest)
		}
		belowX = bits.LeadingZeros64(^y)
		notTooLow = ^uint64(0)
	}
	return -1
}

// firstLongRun is FirstRun for a width of over 64 slots. Such a run cannot lie within one word.
func (t *Table) firstLongRun(p topology.Path, core, width, lowest, highest int) int {
	notTooLow := ^uint64(0) << (uint(lowest) & 63)
	below := 0 // the free slots in a row just below word i
	for i := lowest >> 6; i < t.coreWords && i<<6-below <= highest; i++ {
		free := t.word(p, core, i) & notTooLow
		if below+bits.TrailingZeros64(^free) >= width {
			return i<<6 - below
		}
		if free == ^uint64(0) {
			below += 64
		} else {
			below = bits.LeadingZeros64(^free)
		}
		notTooLow = ^uint64(0)
	}
	return -1
}

// startUnlessAbove returns start, or -1 if that is above highest.
func startUnlessAbove(start, highest int) int {
	if start > highest {
		return -1
	}
	return start
}

// word returns which of the slots 64i to 64i+63 are free on one core of every link of a path.
func (t *Table) word(p topology.Path, core, i int) uint64 {
	free, onAll := t.free.Words(), ^uint64(0)
	for l := range p.Links() {
		onAll &= free[t.WordIndex(l, core)+i]
	}
	return onAll
}

// TopRun returns the lowest slot from which all slots up to the last are free on one core of
// every link of a path. If the last slot is not free, that is the number of slots.
func (t *Table) TopRun(p topology.Path, core int) int {
	for i := t.coreWords - 1; i >= 0; i-- {
		existing := words.Low(min(t.slots-i<<6, 64))
		if taken := existing &^ t.word(p, core, i); taken != 0 {
			return i<<6 + bits.Len64(taken)
		}
	}
	return 0
}
