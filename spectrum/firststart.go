package spectrum

import (
	"math/bits"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/topology"
)

// FirstStart returns the lowest slot at which a signal with no constraints fits on p.
// It knows no mode, and so no crosstalk. It is [View.Free], [View.KeepStarts] and [Mask.Next] in one, and reads no further
// than it must.
func (v *View) FirstStart(p topology.Path, core, signalSlots int) (start int, ok bool) {
	slots := v.config.Slots
	if p.Topology() != v.topo || !v.hasCore(core) || signalSlots < 1 || signalSlots > slots {
		return -1, false
	}
	if !v.simple {
		f := v.Footprint(Request{}, Mode{Slots: signalSlots})
		return f.firstFree(p, core, 0)
	}
	width := signalSlots + v.config.Guard
	free, rowWords, shift := v.free.Words()[core*v.words:], v.rowWords, v.rowShift&1
	narrow := -uint64(words.OneIf(width < 64))
	run := 0 // free slots just below word i
	for i := range v.words {
		x := ^uint64(0)
		for l := range p.Links() {
			x &= free[int(l)>>shift*rowWords+i]
		}
		// One test, not two, halves the branches to mispredict.
		carried := words.OneIf(run+bits.TrailingZeros64(^x) >= width)
		if starts := words.InWord(x&narrow, width) | uint64(carried); starts != 0 {
			return i<<6 + bits.TrailingZeros64(starts) - carried*run, true
		}
		inBand := min(slots-i<<6, 64)
		top := bits.LeadingZeros64(^(x << (uint(-inBand) & 63)))
		if top < inBand {
			run = 0
		}
		run += top
	}
	if v.waivesGuard && run >= signalSlots {
		return slots - run, true
	}
	return -1, false
}

// First returns the lowest of [Footprint.Starts], and reads no further than it must.
func (f *Footprint) First(p topology.Path, core int) (start int, ok bool) {
	v := f.v
	if v == nil || p.Topology() != v.topo || !v.hasCore(core) || !f.Cores.Has(core) || f.SignalSlots < 1 {
		return -1, false
	}
	start, ok = f.firstFree(p, core, max(f.Lowest, 0))
	for ok && v.lights != nil {
		noisy := v.lastNoisy(p, core, f.limits, Block{start, min(start+f.SignalSlots, v.config.Slots)})
		if noisy < 0 {
			break
		}
		start, ok = f.firstFree(p, core, noisy+1)
	}
	return start, ok
}

func (f *Footprint) firstFree(p topology.Path, core, from int) (start int, ok bool) {
	v := f.v
	for start = from; start <= min(f.Highest, v.config.Slots-1); {
		found := v.firstRun(p, core, start, f.Highest, f.Width)
		if start = f.Ceil(found); start > f.Highest {
			break
		} else if edge := v.bands[v.bandAt(start)].End; start+f.Width > edge && edge < v.config.Slots {
			start = edge
		} else if start == found {
			return start, true
		}
	}
	return -1, false
}

// firstRun returns the lowest start from one slot on of a free run of a width, or else one above
// last. Slots above the top count as free, since last allows for them only in a waived guard.
func (v *View) firstRun(p topology.Path, core, from, last, width int) int {
	free, rowWords, shift := v.free.Words()[core*v.words:], v.rowWords, v.rowShift&1
	run, keep := 0, ^uint64(0)<<(uint(from)&63)
	for i := from >> 6; i < v.words && i<<6-run <= last; i++ {
		x := keep
		for l := range p.Links() {
			x &= free[int(l)>>shift*rowWords+i]
		}
		if keep = ^uint64(0); i == v.words-1 {
			x |= ^words.Low(v.config.Slots - i<<6)
		}
		if run+bits.TrailingZeros64(^x) >= width {
			return i<<6 - run
		}
		if starts := words.InWord(x, min(width, 64)); starts != 0 && width <= 64 {
			return i<<6 + bits.TrailingZeros64(starts)
		}
		if top := bits.LeadingZeros64(^x); top < 64 {
			run = top
		} else {
			run += 64
		}
		if i == v.words-1 {
			return i<<6 + 64 - run
		}
	}
	return last + 1
}
