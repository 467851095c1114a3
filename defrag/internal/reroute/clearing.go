package reroute

import (
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
)

// This file clears windows, for the request and for occupants alike. It is the recursion of the
// search: clearEach calls clearWindow, which evicts each occupant, and an occupant that has no free
// place calls clearEach for windows of its own.

// level is the windows of one request or occupant, the one that is being cleared, and its occupants.
type level struct {
	windows   []window
	current   window
	occupants []*lightpath
	// listed has the occupants of the windows that have been tried.
	listed []*lightpath
}

// reset empties the level's list of windows.
func (l *level) reset() {
	l.windows = l.windows[:0]
	l.listed = l.listed[:0]
}

// outcome is what came of an attempt to clear a window.
type outcome int

const (
	// skipped says that the occupants are known to need more moves than are allowed.
	skipped outcome = iota
	failed
	succeeded
)

// clearEach tries to clear the windows in turn, each within a number of moves, until it has used
// its tries. It calls use for each that it clears, with the window claimed and the moves in the
// trial. To go on, use must take those back and return true.
func (p *Planner) clearEach(windows []window, moves, depth, tries int, use func(cleared *window) (more bool)) {
	w := &p.levels[depth].current
	for i := 0; i < len(windows) && tries > 0; i++ {
		*w = windows[i]
		for ; w.repeats > 0 && tries > 0 && p.trial.stepsLeft > 0; w.repeats-- {
			occupants := p.occupantsOf(&windows[i], &w.Assignment, depth)
			result := p.clearWindow(&w.Assignment, occupants, moves, depth)
			if result == skipped {
				break // Its repeats have the same occupants.
			}
			tries--
			if result == succeeded && !use(w) {
				return
			}
			// The next repeat is one slot up. A guard band may be waived at the top.
			w.Block.Start++
			w.Block.End = min(w.Block.End+1, p.trial.net.View.Slots())
		}
	}
}

// occupantsOf returns the occupants of a place, which is a window or one of its repeats. The caller
// must not change the slice. A window is tried many times, and always after the same moves, so its
// occupants are looked up only once.
func (p *Planner) occupantsOf(w *window, place *spectrum.Assignment, depth int) []*lightpath {
	level := &p.levels[depth]
	if w.endOccupant > 0 && !p.trial.takesNoShortcuts {
		return level.listed[w.firstOccupant:w.endOccupant]
	}
	first := len(level.listed)
	level.listed = p.finder.appendOccupants(level.listed, place)
	occupants := level.listed[first:]
	// The place of a converted lightpath in that order may differ from one repeat to the next.
	if !slices.ContainsFunc(occupants, func(lp *lightpath) bool { return lp.isConverted }) {
		w.firstOccupant = int32(first)
		w.endOccupant = int32(len(level.listed))
	}
	return occupants
}

// clearWindow claims a place and evicts its occupants, within a number of moves. Unless it
// succeeds, it leaves the trial's moves and claims as they were.
func (p *Planner) clearWindow(place *spectrum.Assignment, occupants []*lightpath, moves, depth int) outcome {
	t := &p.trial
	if !p.mightLeave(occupants, moves) {
		return skipped
	}

	// Those that can leave at once go first, because the others may then use their slots.
	occupants = append(p.levels[depth].occupants[:0], occupants...)
	p.levels[depth].occupants = occupants
	slices.SortStableFunc(occupants, func(a, b *lightpath) int { return a.movesNeeded() - b.movesNeeded() })
	movesBefore := len(t.moves)
	t.claim(place)
	for i, lp := range occupants {
		if lp.isSettled {
			continue // It has moved to make room for an earlier occupant.
		}
		movesLeft := moves - (len(t.moves) - movesBefore)
		for _, later := range occupants[i+1:] {
			if !later.isSettled {
				movesLeft -= later.movesNeeded()
			}
		}
		if !p.evict(lp, movesLeft, depth+1) {
			t.keepMoves(movesBefore)
			t.unclaim(place)
			return failed
		}
	}
	return succeeded
}

// mightLeave reports whether that many moves could be enough for all the occupants of a window. It
// finds out which of them have a free place, but only until the answer is no.
func (p *Planner) mightLeave(occupants []*lightpath, moves int) bool {
	needed := 0
	for _, lp := range occupants {
		needed += lp.movesNeeded()
	}
	for _, lp := range occupants {
		if needed > moves {
			return false
		}
		if !lp.freePlaceIsKnown {
			p.trial.examine(lp)
			needed += lp.movesNeeded() - 1 // It was counted as one move above.
		}
	}
	return needed <= moves && !slices.ContainsFunc(occupants, func(lp *lightpath) bool { return lp.isMakingRoom })
}

// evict moves a lightpath elsewhere, within a number of moves that includes its own, and reports
// whether it could.
func (p *Planner) evict(lp *lightpath, moves, depth int) bool {
	if moves < 1 {
		return false
	}
	t := &p.trial
	if place, found := t.freePlace(lp); found {
		t.claim(&place)
		t.move(lp, place)
		return true
	}
	if moves == 1 || moves <= int(lp.failedWith) {
		return false
	}

	lp.isMakingRoom = true
	p.makeRoomForOccupant(lp, moves-1, depth)
	lp.isMakingRoom = false
	if !lp.isSettled {
		lp.failedWith = int32(moves)
	}
	return lp.isSettled
}

// makeRoomForOccupant tries to clear a window for a lightpath by moving at most that many others,
// and to move the lightpath into it.
func (p *Planner) makeRoomForOccupant(lp *lightpath, moves, depth int) {
	t := &p.trial
	p.levels[depth].reset()
	windows := p.levels[depth].windows
	paths := t.routes(*lp.routeRequest)
	for _, path := range paths[:min(len(paths), occupantPaths)] {
		if t.mayMove(lp, path) {
			windows = p.finder.appendWindows(windows, lp.routeRequest, path, t.maxCoresFor(lp), min(moves, occupantWindowMoves))
		}
	}
	p.sorter.sort(windows)
	p.levels[depth].windows = windows

	movesBefore := len(t.moves)
	p.clearEach(windows, moves, depth, occupantTries, func(cleared *window) (more bool) {
		if t.mayMove(lp, cleared.Path) {
			t.move(lp, cleared.Assignment)
			return false
		}
		// Clearing the window has rerouted a lightpath on whose route this one's depends.
		t.keepMoves(movesBefore)
		t.unclaim(&cleared.Assignment)
		return true
	})
}
