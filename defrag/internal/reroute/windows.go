package reroute

import (
	"math/bits"

	"github.com/flexgrid-go/eon/defrag/internal/scratch"
	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// window is a place that would be free if the lightpaths in it, its occupants, moved away.
type window struct {
	spectrum.Assignment
	cost float64
	// movesNeeded is the fewest moves that could clear the window.
	movesNeeded int
	// repeats is how many windows this one stands for: itself, and those at the next starts up
	// that have the same occupants.
	repeats int
	// Once the occupants have been looked up, they are level.listed[firstOccupant:endOccupant].
	firstOccupant, endOccupant int32
}

// oneMove is the weight of one move. The weight of a window is the moves that its occupants need.
// It is summed core by core, so an occupant of n of the window's cores puts 1/n of its weight on
// each. The unit is large so that those fractions are integers, or nearly.
const oneMove = 1 << 12

// tooHeavy is the weight of a lightpath for which room is being made. It cannot be asked to leave a
// second time, so its windows are too heavy for any search.
const tooHeavy = oneMove * (maxMovesLimit + 1)

// weight returns what a lightpath adds to the weight of a window that it is in.
func (lp *lightpath) weight() int32 {
	if lp.isMakingRoom {
		return tooHeavy
	}
	return int32(oneMove * lp.movesNeeded())
}

// windowFinder lists the windows of a path, and the occupants of a window, as a trial stands.
type windowFinder struct {
	trial *trial

	// weights has a row for each core, of one entry more than there are slots. An entry is the
	// weight of the window at that start, less the weight of the window at the start before.
	weights []int32
	// changes has a bit for each start where an occupant comes or goes on any core, and for the end
	// of the spectrum.
	changes []uint64

	// scan numbers the searches for lightpaths, for lightpath.lastScan.
	scan uint64

	starts spectrum.Mask // storage for startsOverConverted
}

// appendWindows appends the windows of r on p, on at most maxCores cores, that maxMoves moves might clear.
func (w *windowFinder) appendWindows(windows []window, r *spectrum.Request, p topology.Path, maxCores, maxMoves int) []window {
	t := w.trial
	t.stepsLeft--
	if t.isInterrupted() || !t.allows(r, p) {
		return windows
	}
	slotPrice := t.slotPrice(p)
	maxWeight := int32(maxMoves) * oneMove
	for f, coreCount := range search.Shapes(t.net.View, *r, p, maxCores) {
		if !t.findStarts(&f, p, &t.usable) {
			continue
		}
		w.weigh(p, f.Width, coreCount)
		add := func(start, repeats int, cores spectrum.CoreSet, weight int32) {
			windows = append(windows, window{
				Assignment:  spectrum.Assignment{Path: p, Cores: cores, Block: f.Block(start)},
				cost:        slotPrice * float64(f.Width*coreCount),
				movesNeeded: int(weight+oneMove-1) / oneMove,
				repeats:     repeats,
			})
		}
		if coreCount == 1 {
			w.eachOnOneCore(maxWeight, add)
		} else {
			w.eachSuperChannel(&f, coreCount, maxWeight, add)
		}
	}
	return windows
}

// windowFunc takes a window, as its start, its repeats, its cores and its weight.
type windowFunc func(start, repeats int, cores spectrum.CoreSet, weight int32)

// eachOnOneCore gives add the one-core windows of at most maxWeight. It steps from one change of
// occupants to the next, so its time grows with the lightpaths and not with the slots.
func (w *windowFinder) eachOnOneCore(maxWeight int32, add windowFunc) {
	for core := range w.trial.starts {
		starts := w.trial.starts[core].Words()
		differences := w.weightsOf(core)
		var weight int32
		from := 0
		for i, changes := range w.changes {
			for ; changes != 0; changes &= changes - 1 {
				to := 64*i + bits.TrailingZeros64(changes)
				if weight <= maxWeight {
					addRuns(starts, from, to, spectrum.Core(core), weight, add)
				}
				weight += differences[to]
				from = to
			}
		}
	}
}

// addRuns gives add each run of permitted starts between two changes, as one window and its repeats.
func addRuns(starts []uint64, from, to int, cores spectrum.CoreSet, weight int32, add windowFunc) {
	starts = starts[:words.For(to)]
	for from < to {
		start := words.Next(starts, from)
		if start < 0 || start >= to {
			return
		}
		from = min(words.NextClear(starts, start), to)
		add(start, from-start, cores, weight)
	}
}

// eachSuperChannel gives add, for each start, the lightest window on coreCount cores, if that
// weighs at most maxWeight.
func (w *windowFinder) eachSuperChannel(f *spectrum.Footprint, coreCount int, maxWeight int32, add windowFunc) {
	// Turn the differences into weights. Those of each core sum to 0, so one pass does all cores.
	var sum int32
	for i, difference := range w.weights {
		sum += difference
		w.weights[i] = sum
	}
	for start := f.Lowest; start <= f.Highest; start += f.Step {
		cores, weight := w.lightestCores(start, coreCount)
		if cores != 0 && weight <= maxWeight {
			add(start, 1, cores, weight)
		}
	}
}

// lightestCores returns the coreCount cores of least weight at a start, and their total weight. It
// returns no cores if too few permit that start.
func (w *windowFinder) lightestCores(start, coreCount int) (cores spectrum.CoreSet, total int32) {
	starts := w.trial.starts
	for range coreCount {
		lightest := -1
		var least int32
		for core := range starts {
			if cores.Has(core) || !starts[core].Has(start) {
				continue
			}
			if weight := w.weightsOf(core)[start]; lightest < 0 || weight < least {
				lightest, least = core, weight
			}
		}
		if lightest < 0 {
			return 0, 0
		}
		cores |= spectrum.Core(lightest)
		total += least
	}
	return cores, total
}

func (w *windowFinder) weightsOf(core int) []int32 {
	return w.weights[core*(w.trial.net.View.Slots()+1):]
}

// weigh fills in weights and changes, for the windows of a width on coreCount cores of p.
func (w *windowFinder) weigh(p topology.Path, width, coreCount int) {
	v := w.trial.net.View
	w.weights = buffer.Zeroed(w.weights, v.Cores()*(v.Slots()+1))
	w.changes = buffer.Zeroed(w.changes, words.For(v.Slots()+1))
	words.Set(w.changes, v.Slots(), v.Slots()+1)
	w.scan++
	for l := range p.Links() {
		for core := range v.Cores() {
			list := *w.trial.lightpaths.listOf(l, core)
			if hasSpread := w.weighPlain(list, w.weightsOf(core), width); hasSpread {
				w.weighSpread(list, p, width, coreCount)
			}
		}
	}
}

// weighPlain adds the weights of those lightpaths of a list that have one block on one core, whose
// row of weights is differences. It reports whether it left any for weighSpread.
func (w *windowFinder) weighPlain(list []heldBlock, differences []int32, width int) (hasSpread bool) {
	changes, scan := w.changes, w.scan
	for i := range list {
		lp := list[i].holder
		switch {
		case lp.lastScan == scan || lp.isSettled:
		case lp.isSpread:
			hasSpread = true
		default:
			lp.lastScan = scan
			addWeight(changes, differences, max(int(list[i].start)-width+1, 0), int(list[i].end), lp.weight())
		}
	}
	return hasSpread
}

// weighSpread adds the weights of the lightpaths that weighPlain left.
func (w *windowFinder) weighSpread(list []heldBlock, p topology.Path, width, coreCount int) {
	for _, held := range list {
		lp := held.holder
		if lp.lastScan == w.scan || lp.isSettled {
			continue
		}
		lp.lastScan = w.scan
		weight := lp.weight()
		if !lp.isMakingRoom {
			weight /= int32(min(coreCount, lp.Cores.Count()))
		}
		for core := range lp.Cores.All() {
			if !lp.isConverted {
				starts := scratch.StartsOverlapping(lp.Block, width)
				addWeight(w.changes, w.weightsOf(core), max(starts.Start, 0), starts.End, weight)
				continue
			}
			for starts := range w.startsOverConverted(lp, p, width).Runs() {
				addWeight(w.changes, w.weightsOf(core), starts.Start, starts.End, weight)
			}
		}
	}
}

// addWeight adds to the windows of one core that start at from or above, and below to.
func addWeight(changes []uint64, differences []int32, from, to int, weight int32) {
	changes[from>>6] |= 1 << (from & 63)
	changes[to>>6] |= 1 << (to & 63)
	differences[from] += weight
	differences[to] -= weight
}

// startsOverConverted returns the starts of the windows on p that hold some hop of a converted
// lightpath. The result is valid until the next call.
func (w *windowFinder) startsOverConverted(lp *lightpath, p topology.Path, width int) *spectrum.Mask {
	v := w.trial.net.View
	w.starts.Reset(v.Slots())
	for hop := range lp.Path.Hops() {
		for l := range p.Links() {
			if v.Row(l) == v.Row(lp.Path.Link(hop)) {
				w.starts.Add(scratch.StartsOverlapping(lp.BlockAt(hop), width))
			}
		}
	}
	return &w.starts
}

// appendOccupants appends the lightpaths that are still in a place.
func (w *windowFinder) appendOccupants(occupants []*lightpath, place *spectrum.Assignment) []*lightpath {
	w.scan++
	scan, path, block := w.scan, place.Path, place.Block
	for l := range path.Links() {
		for cores := uint64(place.Cores); cores != 0; cores &= cores - 1 {
			list := *w.trial.lightpaths.listOf(l, bits.TrailingZeros64(cores))
			for i := countEndingBy(list, block.Start); i < len(list) && int(list[i].start) < block.End; i++ {
				if lp := list[i].holder; lp.lastScan != scan && !lp.isSettled {
					lp.lastScan = scan
					occupants = append(occupants, lp)
				}
			}
		}
	}
	return occupants
}
