package spectrum

import (
	"math"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum/internal/crosstalk"
	"github.com/flexgrid-go/eon/topology"
)

// Footprint says at which slots a lightpath may start, for one request in one mode. It is the way to
// do spectrum assignment: get one from [View.Footprint], pick a start with [Footprint.First] or from
// [Footprint.Starts], and turn the start into a block with [Footprint.Block].
//
// The fields hold what follows from the guard band, the grid's steps, the mode's band and the
// request's constraints. They are for reading only. The methods add what is free on a path, and what
// crosstalk permits.
//
// A Footprint stays valid while lightpaths, reservations and outages come and go, because its methods
// read the network as it is when they are called. So a caller may keep one for each width.
type Footprint struct {
	// SignalSlots is the width of the signal on one core. Width is the width of the block: the signal,
	// its guard band and any padding. Only a block whose guard band is waived at the top is narrower.
	SignalSlots, Width int
	// The possible starts are the multiples of Step from Lowest to Highest, which are multiples of
	// Step too. If Lowest is greater than Highest, there is no possible start.
	Lowest, Highest, Step int
	// Cores are the cores that the lightpath may use.
	Cores CoreSet

	view       *View
	modeIndex  int32
	isNarrowed bool // constraints or the mode's limits may have moved Lowest or Highest
	// sharesChannel is true for one of several carriers inside the request's channel.
	sharesChannel bool
}

// Footprint returns the width, cores and starts that r may take in the mode m, which comes from
// [View.Modes]. For a spatial super-channel, first set m.Slots to the slots on one core.
func (v *View) Footprint(r Request, m Mode) (f Footprint) {
	v.findFootprint(&f, r.Rules.set, m.Index, m.Slots)
	return f
}

// FootprintOf returns the [Footprint] of a live lightpath, which says where the lightpath may move in
// its present mode. It does not look at whether the lightpath is pinned.
//
// [Footprint.Starts] and [Footprint.First] count the lightpath's own slots as busy. So they give the
// starts for a [Reroute], and leave out a [Shift] that overlaps the present block.
func (v *View) FootprintOf(lp Lightpath) (f Footprint) {
	f.sharesChannel = v.isPartOfChannel(lp.Request.Rules.set, lp.Block)
	v.findFootprint(&f, lp.Request.Rules.set, lp.Mode.Index, perCore(lp.Mode.Slots, lp.Cores))
	return f
}

// findFootprint fills in f, which must be zero but for sharesChannel. c is nil if there are no constraints.
func (v *View) findFootprint(f *Footprint, c *ruleSet, modeIndex, signalSlots int) {
	f.view = v
	f.SignalSlots = signalSlots
	f.Step = v.startStep
	f.Cores = v.allCores
	if c == nil && modeIndex == 0 && 0 < signalSlots && signalSlots <= v.widestPlainSignal {
		// In the usual case, nothing but the guard band matters.
		f.Width = signalSlots + v.config.Guard
		f.Highest = v.widestPlainSignal - signalSlots
		return
	}
	f.narrow(c, modeIndex)
}

// narrow sets the width and the range of starts from the grid, the mode's limits and the constraints.
func (f *Footprint) narrow(c *ruleSet, modeIndex int) {
	v := f.view
	f.Width = v.blockWidth(f.SignalSlots)
	switch {
	case f.SignalSlots < 1 || f.SignalSlots > v.MaxSignalSlots():
		f.Highest = -1
	case v.waivesTopGuard:
		f.Highest = f.Floor(v.config.Slots - f.SignalSlots)
	default:
		f.Highest = f.Floor(v.config.Slots - f.Width)
	}
	if c != nil && c.SpacingMHz != 0 {
		f.widenToSpacing(c.SpacingMHz)
	}
	if limits := v.modes.Limits(modeIndex); limits != nil {
		f.isNarrowed = true
		f.modeIndex = int32(modeIndex)
		f.Cores = CoreSet(limits.Cores)
		f.Lowest = limits.FirstSlot
		f.endBy(limits.EndSlot)
	}
	if c != nil {
		f.isNarrowed = true
		f.narrowToConstraints(c)
	}
}

// widenToSpacing makes the block exactly as wide as a spacing, even at the top of the spectrum.
func (f *Footprint) widenToSpacing(spacingMHz int64) {
	slots, ok := f.view.spacingSlots(spacingMHz)
	if !ok || slots < f.Width {
		f.Highest = -1
		return
	}
	f.Width = slots
	f.Highest = min(f.Highest, f.Floor(f.view.config.Slots-slots))
}

func (f *Footprint) narrowToConstraints(c *ruleSet) {
	if c.Cores != 0 {
		f.Cores &= c.Cores
	}
	f.Lowest = max(f.Lowest, f.Ceil(c.FirstSlot))
	if f.sharesChannel || c.isSpacedInChannel() {
		f.keepInside(c.Channel)
	} else if c.Channel != (Channel{}) {
		b, err := f.view.ChannelBlock(c.Channel)
		if err != nil || b.Start < f.Lowest || b.Start > f.Highest || f.Block(b.Start).End > b.End {
			f.Highest = -1
			return
		}
		f.Lowest, f.Highest = b.Start, b.Start
		f.Width = b.Width()
	}
	if c.EndSlot != 0 {
		f.endBy(c.EndSlot)
	}
}

// endBy drops the starts whose block would go beyond a slot. Highest allows for the top of the
// spectrum already, where the guard band may be waived.
func (f *Footprint) endBy(endSlot int) {
	if endSlot < f.view.config.Slots {
		f.Highest = min(f.Highest, f.Floor(endSlot-f.Width))
	}
}

// allowsBlock reports whether r may have a block in the mode m, if the block is free. The cores and
// the block must lie within the grid.
func (v *View) allowsBlock(r *Request, m *Mode, cores CoreSet, b Block) bool {
	signalSlots := perCore(m.Slots, cores)
	if v.isFlexible && v.crosstalk == NoCrosstalk && r.Rules.IsZero() && b.Width() == signalSlots+v.config.Guard {
		return true // the usual case needs no Footprint
	}
	f := Footprint{sharesChannel: v.isPartOfChannel(r.Rules.set, b)}
	v.findFootprint(&f, r.Rules.set, m.Index, signalSlots)
	isPossibleStart := f.Lowest <= b.Start && b.Start <= f.Highest && f.Floor(b.Start) == b.Start
	return cores&^f.Cores == 0 && isPossibleStart && f.Block(b.Start) == b
}

// Floor rounds a slot down to a multiple of Step.
func (f *Footprint) Floor(slot int) int {
	if f.Step <= 1 {
		return slot
	}
	return slot - (slot%f.Step+f.Step)%f.Step // also for a negative slot
}

// Ceil rounds a slot up to a multiple of Step.
func (f *Footprint) Ceil(slot int) int { return -f.Floor(-slot) }

// Block returns the block to put in an [Assignment] for a start: the signal, its guard band and any
// padding.
func (f *Footprint) Block(start int) Block {
	if f.view == nil {
		return Block{}
	}
	return f.view.blockAt(start, f.SignalSlots, f.Width)
}

// Starts sets dst to every slot at which the lightpath may start on one core of the path p. From such
// a start, the whole block is free on every link of p, and crosstalk permits the signal.
func (f *Footprint) Starts(dst *Mask, p topology.Path, core int) {
	if f.view == nil {
		clear(dst.Words())
		return
	}
	f.view.Free(dst, p, core)
	f.KeepStarts(dst, core)
	if f.view.signals != nil {
		f.KeepQuiet(dst, p, core)
	}
}

// First returns the lowest of the [Footprint.Starts], which is first fit. It returns false if there is
// no start. It is quicker than Starts, because it stops reading soon after the answer.
func (f *Footprint) First(p topology.Path, core int) (start int, ok bool) {
	v := f.view
	if v == nil || p.Topology() != v.topo || !v.hasCore(core) || !f.Cores.Has(core) || f.SignalSlots < 1 {
		return -1, false
	}
	if v.widestPlainSignal > 0 && v.signals == nil {
		start = v.free.FirstRun(p, core, f.Width, max(f.Lowest, 0), f.Highest) // any free run will do
	} else {
		start = f.firstPermitted(p, core)
	}
	return start, start >= 0
}

// firstPermitted is First on any grid. It returns -1 if there is no start.
func (f *Footprint) firstPermitted(p topology.Path, core int) int {
	v := f.view
	start := f.firstFree(p, core, max(f.Lowest, 0))
	if v.signals == nil {
		return start
	}
	search := v.signals.Search(p, core, f.crosstalkThreshold())
	for start >= 0 {
		next := search.NextStart(start, min(start+f.SignalSlots, v.config.Slots))
		if next == start {
			break
		}
		start = f.firstFree(p, core, next)
	}
	return start
}

// firstFree returns the lowest possible start, from a slot on, whose block is free on one core of p.
// It returns -1 if there is none.
func (f *Footprint) firstFree(p topology.Path, core, from int) int {
	v := f.view
	for from <= min(f.Highest, v.config.Slots-1) {
		run := v.free.FirstRun(p, core, f.Width, from, f.Highest)
		if run < 0 && v.waivesTopGuard {
			run = max(from, v.free.TopRun(p, core)) // a shorter run will do if it reaches the top
		}
		start := f.Ceil(run)
		if run < 0 || start > f.Highest {
			return -1
		}
		endOfBand := v.bands[v.bandAt(start)].End
		switch {
		case start+f.Width > endOfBand && endOfBand < v.config.Slots:
			from = endOfBand
		case start != run: // the run began off the step, and may not be long enough from here
			from = start
		default:
			return start
		}
	}
	return -1
}

// KeepStarts narrows a mask of one core's free slots to the possible starts whose whole block is in
// the mask. It is for an algorithm that builds its own masks, as a router does link by link.
//
// KeepStarts knows no path, and so it does not apply [Precise] crosstalk: follow it with
// [Footprint.KeepQuiet]. [Footprint.Starts] does both.
func (f *Footprint) KeepStarts(free *Mask, core int) {
	w, slots := free.Words(), free.Len()
	if f.view == nil || f.Lowest > f.Highest || !f.Cores.Has(core) {
		clear(w)
		return
	}
	if f.view.widestPlainSignal > 0 {
		words.Erode(w, f.Width)
	} else {
		f.view.keepStartsOnGrid(w, slots, f.SignalSlots, f.Width)
	}
	if f.isNarrowed {
		words.Clear(w, 0, min(f.Lowest, slots))
		words.Clear(w, max(f.Highest+1, 0), slots)
	}
}

// keepStartsOnGrid narrows a set of free slots to those that begin a free block, are on the step, and
// leave the block within one band.
func (g *grid) keepStartsOnGrid(free []uint64, slots, signalSlots, width int) {
	topRun := slots
	if g.waivesTopGuard {
		topRun = words.RunBelow(free, slots)
	}
	words.Erode(free, width)
	words.Set(free, topRun, min(slots-signalSlots+1, slots)) // there, only the signal has to fit
	for i := range min(len(free), len(g.startsOnStep)) {
		free[i] &= g.startsOnStep[i]
	}
	for i := 1; i < len(g.bands); i++ {
		edge := g.bands[i].Start
		words.Clear(free, max(edge-width+1, 0), min(edge, slots))
	}
}

// KeepQuiet narrows a mask of starts, on one core of p, to those that [Precise] crosstalk permits. At
// these starts the new signal stays within its crosstalk threshold, and so does every lightpath on an
// adjacent core. If crosstalk is not precise, KeepQuiet does nothing. [Footprint.Starts] and
// [Footprint.First] have applied it already.
func (f *Footprint) KeepQuiet(starts *Mask, p topology.Path, core int) {
	v := f.view
	if v == nil || v.signals == nil || p.Topology() != v.topo || !v.hasCore(core) || f.SignalSlots < 1 {
		return
	}
	v.signals.KeepAllowed(starts.Words(), p, core, f.crosstalkThreshold(), f.SignalSlots)
}

// IsQuiet reports whether [Precise] crosstalk permits one start on several cores of p at once, in the
// sense of [Footprint.KeepQuiet]. It counts the crosstalk of those cores on each other. If crosstalk is
// not precise, it returns true.
func (f *Footprint) IsQuiet(p topology.Path, cores CoreSet, start int) bool {
	v := f.view
	if v == nil {
		return false
	}
	if v.signals == nil {
		return true
	}
	end := start + f.SignalSlots
	if p.Topology() != v.topo || !v.inGrid(cores, Block{start, end}) {
		return false
	}
	return v.signals.Allows(p, uint64(cores), f.crosstalkThreshold(), start, end)
}

// SlackKm returns the crosstalk margin that a signal would have at a start on one core of p. The margin
// is given as a length: how much further the signal could run beside one lit core, at its worst slot
// and on its worst transparent segment. It is +Inf unless crosstalk is [Precise].
func (f *Footprint) SlackKm(p topology.Path, core, start int) float64 {
	v, end := f.view, start+f.SignalSlots
	if v == nil || v.signals == nil || p.Topology() != v.topo || !v.inGrid(Core(core), Block{start, end}) {
		return math.Inf(1)
	}
	return float64(v.signals.MarginMM(p, core, f.crosstalkThreshold(), start, end)) / 1e6
}

func (f *Footprint) crosstalkThreshold() *crosstalk.Threshold {
	return f.view.crosstalkThreshold(int(f.modeIndex))
}

// blockWidth returns the width of a signal with its guard band, padded to the step of widths.
func (g *grid) blockWidth(signalSlots int) int {
	width := signalSlots + g.config.Guard
	if g.widthStep > 1 {
		width += (g.widthStep - width%g.widthStep) % g.widthStep
	}
	return width
}

// blockAt returns the block of that width at a start, less any guard band that is waived at the top.
func (g *grid) blockAt(start, signalSlots, width int) Block {
	end := start + width
	if g.waivesTopGuard {
		end = max(min(end, g.config.Slots), start+signalSlots)
	}
	return Block{start, end}
}

// MaxSignalSlots returns the width of the widest signal that fits on an empty core, in the widest band.
func (v *View) MaxSignalSlots() int {
	switch {
	case v.waivesTopGuard:
		return v.widestBand
	case v.widthStep > 1:
		widestBlock := v.widestBand - v.widestBand%v.widthStep
		return max(widestBlock-v.config.Guard, 0)
	}
	return v.widestBand - v.config.Guard
}
