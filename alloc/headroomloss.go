package alloc

import (
	"math"
	"math/bits"
	"slices"

	"github.com/flexgrid-go/eon/alloc/internal/kernel"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
)

// rootScale turns square roots into whole numbers, whose sum has no order.
const rootScale = 1 << 16

// newStarts makes n starts worth √(Sn), times rootScale.
func newStarts(v *spectrum.View) kernel.Starts {
	roots := make([]int64, v.Slots()+1)
	for n := range roots {
		roots[n] = int64(math.Sqrt(float64(n)*float64(v.Slots())) * rootScale)
	}
	return kernel.Starts{Worth: roots, Stride: kernel.Header + words.For(v.Slots())}
}

func (h *headroom) refreshed(core int, paths []uint64) {
	h.Record(h.records[core], h.cores[core].free, paths)
}

// lossOn returns the weighted headroom that a block takes.
func (h *headroom) lossOn(paths []uint64, t *tally, enough int64) int64 {
	b, s := t.block, &h.starts
	if b.Width()+h.widest-1 > 64 {
		return h.wideLossOn(paths, t, enough)
	}
	last := (b.End - 1) >> 6
	if s.Word, s.High, s.Low = kernel.Header+last, words.Low(b.End-last<<6), 0; last > 0 {
		s.Low = ^s.High
	}
	for width, x := 1, bits.RotateLeft64(words.Low(b.Width()), b.Start); width <= h.widest; width++ {
		s.Taken[width], x = x, x|bits.RotateLeft64(x, -1)
	}
	return s.Loss(h.records[t.core], paths, enough)
}

func (h *headroom) wideLossOn(paths []uint64, t *tally, enough int64) (lost int64) {
	b, roots := t.block, h.starts.Worth
	for path := words.Next(paths, 0); path >= 0 && lost < enough; path = words.Next(paths, path) {
		paths[path>>6] &^= 1 << (path & 63)
		for r := range slices.Chunk(h.records[t.core][path], h.starts.Stride) {
			n, taken := int(r[1]), words.Count(r[kernel.Header:], max(b.Start-int(uint32(r[0]))+1, 0), b.End)
			lost += int64(r[0]>>32) * (roots[n] - roots[n-taken])
		}
	}
	return lost
}
