package alloc

import (
	"math"

	"github.com/flexgrid-go/eon/spectrum"
)

// maxTallies bounds the blocks that one decision remembers.
const maxTallies = 64

// tally is what a block takes from some watched paths. A request's candidates offer many of the same
// blocks and meet mostly the same paths, so the next needs only the difference.
type tally struct {
	core, width int
	block       spectrum.Block
	lost        int64
	// free is the paths on which a slot of the block is free, and counted those in lost.
	free, counted []uint64
}

func newTallies(size int) []tally {
	tallies, sets := make([]tally, maxTallies), make([]uint64, 2*maxTallies*size)
	for i := range tallies {
		tallies[i].free, tallies[i].counted = sets[2*i*size:][:size], sets[(2*i+1)*size:][:size]
	}
	return tallies[:0]
}

// loser says what a block takes from the paths of word j of a set, which have a slot of it free.
// It may stop once it has enough, and returns the paths that it left out.
type loser interface {
	lossOn(j int, paths uint64, t *tally, enough int64) (lost int64, left uint64)
}

func (w *watchlist) tallyOf(core, width int, b spectrum.Block) *tally {
	for i := range w.tallies {
		if t := &w.tallies[i]; t.block == b && t.core == core && t.width == width {
			return t
		}
	}
	n := min(len(w.tallies), maxTallies-1)
	w.tallies = w.tallies[:n+1]
	t := &w.tallies[n]
	t.core, t.width, t.block, t.lost = core, width, b, 0
	freeAt := w.cores[core].freeAt[b.Start*w.size : b.End*w.size]
	for j := range w.used {
		var x uint64
		for at := j; at < len(freeAt); at += w.size {
			x |= freeAt[at]
		}
		t.free[j], t.counted[j] = x, 0
	}
	return t
}

// loss returns what a block of a width takes from the paths met, or stops once it has enough.
func (w *watchlist) loss(by loser, core, width int, b spectrum.Block, enough int64) int64 {
	t, meeting := w.tallyOf(core, width, b), w.meeting[:w.used]
	for j, met := range meeting {
		if gone := t.counted[j] &^ met; gone != 0 {
			lost, _ := by.lossOn(j, gone, t, math.MaxInt64)
			t.lost, t.counted[j] = t.lost-lost, t.counted[j]&met
		}
	}
	for j := 0; j < len(meeting) && t.lost < enough; j++ {
		if added := t.free[j] & meeting[j] &^ t.counted[j]; added != 0 {
			lost, left := by.lossOn(j, added, t, enough-t.lost)
			t.lost, t.counted[j] = t.lost+lost, t.counted[j]|added&^left
		}
	}
	return t.lost
}
