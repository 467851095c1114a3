package alloc

import (
	"math"
	"math/bits"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
)

// rootScale turns square roots into whole numbers, whose sum has no order.
const rootScale = 1 << 16

// room keeps the starts of each remembered kind. Those of a path are worked out again only when
// it has changed and a block would take from it.
type room struct {
	roots     []int64    // √(Sn) by n, times rootScale
	starts    [][]uint64 // by core and kind: their number, and then their mask
	permitted [][]uint64 // by signal, its starts on an empty core
	runs      []uint64   // has room above the top for a guard that is waived
}

func newRoom(v *spectrum.View, kinds int) room {
	r := room{roots: make([]int64, v.Slots()+1), permitted: make([][]uint64, v.Slots()+1), runs: make([]uint64, words.For(v.Slots()+widthOf(v, 1))+1)}
	for n := range r.roots {
		r.roots[n] = int64(math.Sqrt(float64(n)*float64(v.Slots())) * rootScale)
	}
	for range v.Cores() {
		r.starts = append(r.starts, make([]uint64, (kinds+2)*(words.For(v.Slots())+1)))
	}
	return r
}

// lossOn returns the weighted headroom that a block takes.
func (h *headroom) lossOn(j int, paths uint64, t *tally, enough int64) (lost int64, left uint64) {
	core, b := t.core, t.block
	dirty, all, stride, kinds, roots := h.cores[core].dirty, h.starts[core], h.words+1, h.kinds, h.roots
	// Mostly, all the starts that the block takes lie in the 64 slots from base.
	base := max(b.End-64, 0)
	inWord := base <= max(b.Start-h.widest+1, 0)
	word, shift, below, first := 1+base>>6, uint(base)&63, words.Low(b.End-base), int32(b.Start+1-base)
	for ; paths != 0 && lost < enough; paths &= paths - 1 {
		path := int32(j<<6 + bits.TrailingZeros64(paths))
		if bit := paths & -paths; dirty[j]&bit != 0 {
			dirty[j] &^= bit
			h.recount(core, path)
		}
		for i := h.narrowest[path]; i != 0; {
			k, at, taken := &kinds[i], int(i)*stride, 0
			n := int(all[at])
			if n == 0 {
				break // nor has a wider kind any start
			}
			if inWord {
				taken = bits.OnesCount64((all[at+word]>>shift | all[at+word+1]<<1<<(63-shift)) & below >> (max(first-k.width, 0) & 63))
			} else {
				taken = words.Count(all[at+1:], max(b.Start-int(k.width)+1, 0), b.End)
			}
			lost, i = lost+int64(k.weight)*(roots[n]-roots[n-taken]), k.wider
		}
	}
	return lost, paths
}

// recount goes through a path's kinds from the narrowest, eroding its free runs a little more for each.
func (h *headroom) recount(core int, path int32) {
	runs, size := h.runs, h.words
	for i, x := range h.freeOf(core, path) {
		runs[i] = x
	}
	runs[size-1] |= ^words.Low(h.v.Slots() - (size-1)<<6)
	for i := size; i < len(runs); i++ {
		runs[i] = ^uint64(0)
	}
	width := int32(1)
	for i := h.narrowest[path]; i != 0; i = h.kinds[i].wider {
		k := &h.kinds[i]
		for width < k.width {
			by := min(width, k.width-width, 63)
			width += by
			for j, above := range runs[1:] {
				runs[j] &= runs[j]>>(by&63) | above<<(-by&63)
			}
		}
		permitted, starts, n := h.permitted[k.signalSlots], h.starts[core][int(i)*(size+1):][:size+1], 0
		if permitted == nil {
			permitted = h.findPermitted(int(k.signalSlots))
		}
		for j, x := range permitted {
			x &= runs[j]
			starts[j+1], n = x, n+bits.OnesCount64(x)
		}
		starts[0] = uint64(n)
	}
}

func (h *headroom) findPermitted(signalSlots int) []uint64 {
	var all spectrum.Mask
	all.Reset(h.v.Slots())
	all.Add(spectrum.Block{End: h.v.Slots()})
	h.v.KeepStarts(&all, signalSlots)
	h.permitted[signalSlots] = all.Words()
	return all.Words()
}
