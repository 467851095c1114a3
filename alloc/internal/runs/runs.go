// Package runs finds the runs of a mask, and their ends, 64 slots at a time. A run is a maximal
// range of consecutive slots that are all in the mask.
//
// A mask is given as its [spectrum.Mask.Words].
package runs

import (
	"iter"
	"math/bits"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
)

// Ends yields the first and the last slot of each run, in rising order. A run of one slot is
// yielded once.
func Ends(mask []uint64) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := range mask {
			for rest := words.Ends(mask, i); rest != 0; rest &= rest - 1 {
				if !yield(i<<6 + bits.TrailingZeros64(rest)) {
					return
				}
			}
		}
	}
}

// Around returns the run that holds a slot of the mask.
func Around(mask []uint64, slot int) spectrum.Block {
	return spectrum.Block{Start: words.RunBelow(mask, slot), End: words.NextClear(mask, slot)}
}

// WithStart yields, in rising order, each run of free that holds one of the starts, and the lowest
// start in that run. Every start must be free.
func WithStart(free, starts []uint64) iter.Seq2[spectrum.Block, int] {
	return func(yield func(spectrum.Block, int) bool) {
		for start := words.Next(starts, 0); start >= 0; {
			run := Around(free, start)
			if !yield(run, start) {
				return
			}
			start = words.Next(starts, run.End)
		}
	}
}
