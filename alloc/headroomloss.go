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
		r.starts = append(r.starts, make([]uint64, (kinds+1)*(words.For(v.Slots())+1)))
	}
	return r
}

// loss returns the weighted headroom that a block takes, or stops once it has enough.
func (h *headroom) loss(core int, b spectrum.Block, enough int64) (lost int64) {
	dirty, all, stride, kinds, roots := h.cores[core].dirty, h.starts[core], h.words+1, h.kinds, h.roots
	for _, path := range h.hitBy(core, b) {
		if bit := uint64(1) << (path & 63); dirty[path>>6]&bit != 0 {
			dirty[path>>6] &^= bit
			h.recount(core, path)
		}
		for i := h.narrowest[path]; i != 0; {
			k, starts := &kinds[i], all[int(i)*stride:][:stride]
			n := int(starts[0])
			lost += int64(k.weight) * (roots[n] - roots[n-words.Count(starts[1:], max(b.Start-int(k.width)+1, 0), b.End)])
			i = k.wider
		}
		if lost >= enough {
			break
		}
	}
	return lost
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
