package placement

import (
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
)

// keepInPlace is for a path that stays on its route. It keeps as many of its lightpaths where they
// are as it can, from the i-th on, by letting each grow or shrink into one of the new carriers. The
// other carriers then get places of their own.
func (s *Searcher) keepInPlace(remaining remainder, i int) bool {
	if s.mustStop() {
		return false
	}
	if i == len(remaining.old) {
		return s.tearDownSurplus(&remaining) && s.placeAll(remaining)
	}
	lp := remaining.old[i]
	for _, gbps := range sharesFor(lp, remaining.shares) {
		others := remaining
		others.removeShare(gbps)
		mayResizeNow := others.canSpare(lp.Request.Gbps)
		others.removeOld(i)

		for _, move := range s.resizes(lp, gbps) {
			isDeadEnd := false
			steps := func() bool {
				isDeadEnd = s.resize(lp, move)
				return isDeadEnd && s.keepInPlace(others, i)
			}
			if !mayResizeNow {
				// The lightpath carries its old rate until the other carriers have taken over.
				steps = func() bool {
					isDeadEnd = true
					waiting := others
					waiting.spareGbps = remaining.spareGbps
					return s.keepInPlace(waiting, i) && s.resize(lp, move)
				}
			}
			if s.attempt(steps) {
				return true
			}
			if s.mustStop() || isDeadEnd && !s.mayTryAnother() {
				return false
			}
		}
	}
	return !lp.Pinned && s.keepInPlace(remaining, i+1)
}

// sharesFor returns the distinct shares that a lightpath may take, with its present rate first.
func sharesFor(lp spectrum.Lightpath, shares []float64) (distinct []float64) {
	if slices.Contains(shares, lp.Request.Gbps) {
		distinct = append(distinct, lp.Request.Gbps)
	}
	for _, gbps := range shares {
		if !slices.Contains(distinct, gbps) {
			distinct = append(distinct, gbps)
		}
	}
	return distinct
}

// resizes returns the moves that may give a lightpath a share of the rate in place, those that change
// least first. They all end on free slots, but the network may refuse some for their crosstalk.
func (s *Searcher) resizes(lp spectrum.Lightpath, gbps float64) (moves []spectrum.Move) {
	add := func(to spectrum.Block) {
		move := lp.MoveTo(spectrum.Assignment{Path: lp.Path, Cores: lp.Cores, Block: to})
		move.Kind = spectrum.Resize
		move.Detour.Request = s.requestIfChanged(lp, gbps)
		if to == lp.Block {
			move.To = move.From // They differ if the first hop is converted.
		}
		if !slices.ContainsFunc(moves, func(other spectrum.Move) bool { return other.To == move.To }) {
			moves = append(moves, move)
		}
	}
	if lp.Request.Gbps == gbps && lp.Request.Slots == s.request.Slots && !s.missesChannel(s.path.narrowed, lp.Block) {
		add(lp.Block)
	}

	r := withRate(s.path.narrowed, gbps)
	var starts, onCore spectrum.Mask
	for mode := range s.net.Modes(r, lp.Path) {
		mode.Slots = (mode.Slots + lp.Cores.Count() - 1) / lp.Cores.Count()
		footprint := s.net.Footprint(r, mode)
		starts.Reset(s.net.Slots())
		starts.Add(spectrum.Block{End: s.net.Slots()})
		for core := range lp.Cores.All() {
			s.net.Free(&onCore, lp.Path, core)
			onCore.Add(lp.Block)
			footprint.KeepStarts(&onCore, core)
			starts.Intersect(&onCore)
		}

		// A block that grows must cover the old one, and a block that shrinks must lie within it.
		old := lp.Block
		for distance := range max(old.Width(), footprint.Width) {
			for _, start := range [...]int{old.Start + distance, old.Start - distance} {
				to := footprint.Block(start)
				if starts.Has(start) && (covers(to, old) || covers(old, to)) {
					add(to)
				}
			}
		}
	}
	return moves
}

func covers(outer, inner spectrum.Block) bool {
	return outer.Start <= inner.Start && inner.End <= outer.End
}

// resize makes one of those moves, and reports whether the network accepted it.
func (s *Searcher) resize(lp spectrum.Lightpath, move spectrum.Move) bool {
	if move.To == move.From && move.Detour.Request == (spectrum.Request{}) {
		return true // Nothing changes.
	}
	if s.make(move) != nil {
		return false
	}
	after, _ := s.net.Lightpath(lp.ID)
	sameSignal := after.Block == lp.Block && after.Mode == lp.Mode && after.Request.Gbps == lp.Request.Gbps
	s.moves[len(s.moves)-1].isPaperwork = sameSignal
	return true
}
