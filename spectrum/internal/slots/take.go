package slots

import (
	"math/bits"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/topology"
)

// Take takes a block, which must not be empty, on some cores of every link of a path. If any of
// its slots is not free, Take changes nothing and returns false.
//
// It checks the slots while it takes them, so that success takes one pass. After a failure, a second
// pass gives back what the first took.
func (t *Table) Take(p topology.Path, cores uint64, start, end int) bool {
	if allWereFree := t.invert(p, cores, start, end, taking); !allWereFree {
		t.invert(p, cores, start, end, freeing)
		return false
	}
	return true
}

// Free gives back a block that [Table.Take] took.
func (t *Table) Free(p topology.Path, cores uint64, start, end int) {
	if !liesInOneWord(cores, start, end) {
		t.invertWordByWord(p, cores, start, end, freeing)
		return
	}
	// This is invert without its check.
	column, mask := t.wordOf(cores, start, end)
	width, rowWords, shift := end-start, t.rowWords, t.rowShift&1
	for l := range p.Links() {
		row := int(l) >> shift
		t.busy[row] -= width
		t.free.Words()[row*rowWords+column] ^= mask
	}
}

// Slide moves a block of a width, which [Table.Take] took, from one start to another. If a slot that
// it would pass or end on is not free, Slide changes nothing and returns false.
func (t *Table) Slide(p topology.Path, cores uint64, from, to, width int) bool {
	// The slots that the two blocks have in common stay as they are. So count slots are vacated at one
	// end, and as many are gained at the other.
	count := min(width, max(to-from, from-to))
	vacated, gained := from, to+width-count
	if to < from {
		vacated, gained = from+width-count, to
	}
	// A block that slides further than its width also passes the slots between its two places.
	if count == width && !t.IsFree(p, cores, min(from, to)+width, max(from, to)) {
		return false
	}
	if !liesInOneWord(cores, vacated, vacated+count) || !liesInOneWord(cores, gained, gained+count) {
		isTaken := t.Take(p, cores, gained, gained+count)
		if isTaken {
			t.Free(p, cores, vacated, vacated+count)
		}
		return isTaken
	}

	// No count of busy slots changes.
	vacatedColumn, vacatedMask := t.wordOf(cores, vacated, vacated+count)
	gainedColumn, gainedMask := t.wordOf(cores, gained, gained+count)
	free, rowWords, shift := t.free.Words(), t.rowWords, t.rowShift&1
	areFree := gainedMask
	for l := range p.Links() {
		areFree &= free[int(l)>>shift*rowWords+gainedColumn]
	}
	if areFree != gainedMask {
		return false
	}
	for l := range p.Links() {
		row := int(l) >> shift * rowWords
		free[row+vacatedColumn] |= vacatedMask
		free[row+gainedColumn] &^= gainedMask
	}
	return true
}

// liesInOneWord reports whether a block is on one core, and within one word of that core. Most are.
func liesInOneWord(cores uint64, start, end int) bool {
	return cores&(cores-1) == 0 && uint(start^(end-1)) < 64
}

// wordOf returns which word of a row holds a block that lies in one word, and the block's bits there.
func (t *Table) wordOf(cores uint64, start, end int) (column int, mask uint64) {
	column = bits.TrailingZeros64(cores)*t.coreWords + start>>6
	return column, words.Low(end-start) << (uint(start) & 63)
}

// What an inversion adds to the count of busy slots, for each slot.
const (
	taking  = 1
	freeing = -1
)

// invert inverts the bits of a block along a path, and reports whether all of them were set.
func (t *Table) invert(p topology.Path, cores uint64, start, end, sign int) (allWereFree bool) {
	if !liesInOneWord(cores, start, end) {
		return t.invertWordByWord(p, cores, start, end, sign)
	}
	column, mask := t.wordOf(cores, start, end)
	change, rowWords, shift := sign*(end-start), t.rowWords, t.rowShift&1

	wereFree := mask
	for l := range p.Links() {
		row := int(l) >> shift
		t.busy[row] += change
		word := &t.free.Words()[row*rowWords+column]
		wereFree &= *word
		*word ^= mask
	}
	return wereFree == mask
}

// invertWordByWord is invert for a block that lies on several cores, or in several words of one.
func (t *Table) invertWordByWord(p topology.Path, cores uint64, start, end, sign int) (allWereFree bool) {
	allWereFree = true
	for ; cores != 0; cores &= cores - 1 {
		for slot := start; slot < end; {
			endOfWord := min((slot|63)+1, end)
			wereFree := t.invert(p, cores&-cores, slot, endOfWord, sign)
			allWereFree = allWereFree && wereFree
			slot = endOfWord
		}
	}
	return allWereFree
}

// TakeOnLink takes a block on some cores of one link. All its slots must be free.
func (t *Table) TakeOnLink(l topology.LinkID, cores uint64, start, end int) {
	for ; cores != 0; cores &= cores - 1 {
		words.Clear(t.Core(l, bits.TrailingZeros64(cores)), start, end)
		t.busy[t.Row(l)] += end - start
	}
}

// FreeOnLink frees a block on some cores of one link. All its slots must be taken.
func (t *Table) FreeOnLink(l topology.LinkID, cores uint64, start, end int) {
	for ; cores != 0; cores &= cores - 1 {
		first := uint(t.WordIndex(l, bits.TrailingZeros64(cores))) << 6
		t.free.SetRange(first+uint(start), first+uint(end))
		t.busy[t.Row(l)] -= end - start
	}
}

// TakeAll leaves no slot of a link free, whatever was free before.
func (t *Table) TakeAll(l topology.LinkID) {
	for core := range t.cores {
		clear(t.Core(l, core))
	}
	t.busy[t.Row(l)] = t.cores * t.slots
}

// FreeAll makes every slot of a link free, whatever was free before.
func (t *Table) FreeAll(l topology.LinkID) {
	for core := range t.cores {
		words.Set(t.Core(l, core), 0, t.slots)
	}
	t.busy[t.Row(l)] = 0
}
