package spectrum

import (
	"math/bits"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/topology"
)

// Footprint answers which starts a signal may take. It holds all that follows from
// the guard, the grid's steps and a request's constraints; its methods add what is
// free. Get one from [View.Footprint]; its fields are for reading.
type Footprint struct {
	// SignalSlots is the signal on one core. Width is its block, with the guard and any
	// padding, unless the guard is waived at the top.
	SignalSlots, Width int
	// The starts are the multiples of Step from Lowest to Highest, which are multiples
	// too. There is none if Lowest is the greater.
	Lowest, Highest, Step int
	// Cores are those that it may use.
	Cores CoreSet

	v        *View
	narrowed bool // by constraints
}

// Footprint returns that of r in a mode. For a super-channel, set the mode's Slots to
// those of one core.
func (v *View) Footprint(r Request, m Mode) (f Footprint) {
	v.findFootprint(&f, r.Rules.r, m.Slots)
	return f
}

// FootprintOf returns that of a lightpath, which says where it may move.
func (v *View) FootprintOf(lp Lightpath) (f Footprint) {
	v.findFootprint(&f, lp.Request.Rules.r, perCore(lp.Mode.Slots, lp.Cores))
	return f
}

func (v *View) findFootprint(f *Footprint, c *rules, signalSlots int) {
	f.SignalSlots, f.Width, f.Lowest, f.Highest, f.Step, f.Cores, f.v = signalSlots, v.width(signalSlots), 0, -1, v.startStep, v.allCores(), v
	if signalSlots >= 1 && signalSlots <= v.MaxSignalSlots() {
		if f.Highest = v.config.Slots - f.Width; v.waivesGuard {
			f.Highest = v.config.Slots - signalSlots
		}
		f.Highest = f.Floor(f.Highest)
	}
	if f.narrowed = c != nil; f.narrowed {
		f.narrow(c)
	}
}

func (f *Footprint) narrow(c *rules) {
	if c.Cores != 0 {
		f.Cores &= c.Cores
	}
	f.Lowest = f.Ceil(c.FirstSlot)
	if c.Channel != (Channel{}) {
		b, err := f.v.ChannelBlock(c.Channel)
		if err != nil || b.Start < f.Lowest || b.Start > f.Highest || f.Block(b.Start).End > b.End {
			f.Highest = -1
			return
		}
		f.Lowest, f.Highest, f.Width = b.Start, b.Start, b.Width()
	}
	if c.EndSlot != 0 && c.EndSlot < f.v.config.Slots {
		f.Highest = min(f.Highest, f.Floor(c.EndSlot-f.Width))
	}
}

// Floor rounds a slot down to a multiple of Step.
func (f *Footprint) Floor(slot int) int {
	if f.Step <= 1 {
		return slot
	}
	return slot - (slot%f.Step+f.Step)%f.Step
}

// Ceil rounds a slot up to a multiple of Step.
func (f *Footprint) Ceil(slot int) int { return -f.Floor(-slot) }

// Block returns the block that begins at start.
func (f *Footprint) Block(start int) Block {
	if f.v == nil {
		return Block{}
	}
	return f.v.block(start, f.SignalSlots, f.Width)
}

// Starts sets dst to the starts whose block is free on one core of every link of p.
func (f *Footprint) Starts(dst *Mask, p topology.Path, core int) {
	if f.v != nil {
		f.v.Free(dst, p, core)
	}
	f.KeepStarts(dst, core)
}

// KeepStarts narrows a mask of a core's free slots to the starts whose block is free.
func (f *Footprint) KeepStarts(free *Mask, core int) {
	w, slots := free.Words(), free.Len()
	if f.v == nil || f.Lowest > f.Highest || !f.Cores.Has(core) {
		clear(w)
		return
	}
	f.v.erode(w, slots, f.SignalSlots, f.Width)
	if f.narrowed {
		words.Clear(w, 0, min(f.Lowest, slots))
		words.Clear(w, max(f.Highest+1, 0), slots)
	}
}

// allows reports whether a block within the grid is one that r's signal may have.
func (v *View) allows(r *Request, signalSlots int, cores CoreSet, b Block) bool {
	var f Footprint
	v.findFootprint(&f, r.Rules.r, signalSlots)
	return cores&^f.Cores == 0 && f.Lowest <= b.Start && b.Start <= f.Highest && f.Floor(b.Start) == b.Start && f.Block(b.Start) == b
}

func (v *View) width(signalSlots int) int {
	width := signalSlots + v.config.Guard
	if v.widthStep > 1 {
		width += (v.widthStep - width%v.widthStep) % v.widthStep
	}
	return width
}

func (v *View) block(start, signalSlots, width int) Block {
	end := start + width
	if v.waivesGuard {
		end = max(min(end, v.config.Slots), start+signalSlots)
	}
	return Block{start, end}
}

// BlockFor is [Footprint.Block] for a request with no constraints: the signal, its
// guard and any padding, less what is waived at the top of the band.
func (v *View) BlockFor(start, signalSlots int) Block {
	return v.block(start, signalSlots, v.width(signalSlots))
}

// MaxSignalSlots returns the widest signal that an empty core of the whole band can hold.
func (v *View) MaxSignalSlots() int {
	switch {
	case v.waivesGuard:
		return v.config.Slots
	case v.widthStep > 1:
		return max(v.config.Slots-v.config.Slots%v.widthStep-v.config.Guard, 0)
	}
	return v.config.Slots - v.config.Guard
}

// KeepStarts is [Footprint.KeepStarts] for a request with no constraints.
func (v *View) KeepStarts(free *Mask, signalSlots int) {
	if signalSlots < 1 || signalSlots > free.Len() {
		clear(free.Words())
		return
	}
	v.erode(free.Words(), free.Len(), signalSlots, v.width(signalSlots))
}

// erode keeps the free slots that are on the step and begin a free block.
func (v *View) erode(w []uint64, slots, signalSlots, width int) {
	topRun := slots
	if v.waivesGuard {
		topRun = words.RunBelow(w, slots)
	}
	words.Erode(w, width)
	words.Set(w, topRun, min(slots-signalSlots+1, slots))
	for i := range min(len(w), len(v.onStep)) {
		w[i] &= v.onStep[i]
	}
}

// FirstStart returns the lowest slot at which a signal with no constraints fits on p.
// It is [View.Free], [View.KeepStarts] and [Mask.Next] in one, and reads no further
// than it must.
func (v *View) FirstStart(p topology.Path, core, signalSlots int) (start int, ok bool) {
	slots := v.config.Slots
	if p.Topology() != v.topo || !v.hasCore(core) || signalSlots < 1 || signalSlots > slots {
		return -1, false
	}
	if !v.simple {
		return v.firstOnStep(p, core, signalSlots)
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

func (v *View) firstOnStep(p topology.Path, core, signalSlots int) (start int, ok bool) {
	f := v.Footprint(Request{}, Mode{Slots: signalSlots})
	for start = 0; start <= f.Highest; start += f.Step {
		if v.pathIsFree(p, Core(core), f.Block(start)) {
			return start, true
		}
	}
	return -1, false
}
