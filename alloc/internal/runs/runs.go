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

// MaxLength is the longest run that [AppendOfLength] can look for.
const MaxLength = 63

// AppendOfLength appends the first slot of each run that has exactly n slots, in rising order. n is
// from 1 to [MaxLength].
func AppendOfLength(dst []int, mask []uint64, n int) []int {
	var highestOfPrevious uint64 // the highest slot of the word before, as 0 or 1
	for i, word := range mask {
		var next uint64
		if i+1 < len(mask) {
			next = mask[i+1]
		}
		firsts := word &^ (word<<1 | highestOfPrevious)
		highestOfPrevious = word >> 63

		// A run of n slots ends at its nth slot. That rules out most runs, and only the rest are measured.
		nth := bitsFrom(word, next, n-1)
		firsts &= nth &^ (nth >> 1)
		for ; firsts != 0; firsts &= firsts - 1 {
			first := bits.TrailingZeros64(firsts)
			if length := bits.TrailingZeros64(^bitsFrom(word, next, first)); length == n {
				dst = append(dst, i<<6+first)
			}
		}
	}
	return dst
}

// bitsFrom is [words.At] for two consecutive words that the caller has read already. The bit is one of
// the first word's.
func bitsFrom(word, next uint64, bit int) uint64 {
	return word>>(uint(bit)&63) | next<<1<<(uint(63-bit)&63)
}
