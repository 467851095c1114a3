package pathmap

import (
	"math"
	"math/bits"

	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
)

// scanner finds the starts of a block on all cores, 64 starts at a time and from the bottom of the
// spectrum up, so that a search can stop at its answer. It gives the same starts as
// [spectrum.Footprint.KeepStarts], but only on a grid that has one band and no step between starts.
type scanner struct {
	cores int
	cells []cell // by word, then core
}

// cell is what decides the starts in one word of one core. Slots above the top of the spectrum do
// not count as busy: a footprint's highest start already says how far a block may reach.
type cell struct {
	busy     uint64
	nextBusy int // the lowest busy slot above the word, or noBusySlot
}

const noBusySlot = math.MaxInt32

// load reads the free slots of each core, which has that many slots.
func (s *scanner) load(free []spectrum.Mask, slots int) {
	s.cores = len(free)
	s.cells = buffer.Resized(s.cells, words.For(slots)*s.cores)
	cells := s.cells
	inTopWord := words.Low((slots-1)&63 + 1)
	for core := range free {
		freeWords := free[core].Words()
		nextBusy, existing := noBusySlot, inTopWord
		for word := len(freeWords) - 1; word >= 0; word-- {
			busy := existing &^ freeWords[word]
			existing = math.MaxUint64
			cells[word*len(free)+core] = cell{busy: busy, nextBusy: nextBusy}
			if lowestBusy := word<<6 + bits.TrailingZeros64(busy); busy != 0 {
				nextBusy = lowestBusy
			}
		}
	}
}

// findStarts sets starts[c] to the starts of the footprint f on core c that lie in one word.
func (s *scanner) findStarts(starts []uint64, f *spectrum.Footprint, word int) {
	first := word << 6
	possible := below(f.Highest+1-first) &^ below(f.Lowest-first)
	cells := s.cells[word*s.cores:][:len(starts)]

	// A start is blocked by a busy slot in its own word, or by the first busy slot above the word.
	// The shifts spread each busy slot down over the starts whose block covers it; they add up to
	// the reach, as in words.InWords.
	reach := uint(min(f.Width, 64) - 1)
	shifts := [...]uint{(reach + 1) >> 1, (reach + 2) >> 2, (reach + 4) >> 3, (reach + 8) >> 4, (reach + 16) >> 5, (reach + 32) >> 6}
	offset := first + f.Width - 1
	for core, c := range cells {
		blocked := c.busy
		blocked |= blocked >> (shifts[0] & 63)
		blocked |= blocked >> (shifts[1] & 63)
		blocked |= blocked >> (shifts[2] & 63)
		blocked |= blocked >> (shifts[3] & 63)
		blocked |= blocked >> (shifts[4] & 63)
		blocked |= blocked >> (shifts[5] & 63)
		starts[core] = possible &^ blocked & below(c.nextBusy-offset)
	}
	for forbidden := ^uint64(f.Cores) & words.Low(len(starts)); forbidden != 0; forbidden &= forbidden - 1 {
		starts[bits.TrailingZeros64(forbidden)] = 0
	}
}

// below returns the word of the bits below bit n, for any n.
func below(n int) uint64 { return 1<<uint(max(n, 0)) - 1 }
