package search

import (
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
)

// chooseModes sets the query's modes to those that are worth a search, with the signal spread over
// the given number of cores. A mode is left out if it has no start, or if another covers it.
func (s *Seeker) chooseModes(cores int) {
	s.Modes = s.Modes[:0]
	for mode := range s.view.AllModes(s.request) {
		mode.Slots = (mode.Slots + cores - 1) / cores
		footprint := s.view.Footprint(s.request, mode)
		if footprint.Lowest > footprint.Highest {
			continue
		}
		if slices.ContainsFunc(s.Modes, func(kept spectrum.Mode) bool { return s.covers(kept, mode) }) {
			continue
		}
		s.Modes = slices.DeleteFunc(s.Modes, func(kept spectrum.Mode) bool { return s.covers(mode, kept) })
		s.Modes = append(s.Modes, mode)
	}

	s.Footprints = s.Footprints[:0]
	s.coreCounts = s.coreCounts[:0]
	for _, mode := range s.Modes {
		s.Footprints = append(s.Footprints, s.view.Footprint(s.request, mode))
		s.coreCounts = append(s.coreCounts, 1) // Servable, which may ask for more, uses unlit.cores
	}
}

// covers reports whether mode a is sure to be feasible on every path on which mode b is.
func (s *Seeker) covers(a, b spectrum.Mode) bool {
	reachesAsFar := a.ReachKm == 0 || b.ReachKm != 0 && a.ReachKm >= b.ReachKm
	if a.Slots > b.Slots || !reachesAsFar {
		return false
	}
	if a.Index == 0 {
		return true // the network has no bands, noise or crosstalk
	}
	if s.view.Crosstalk() == spectrum.Precise {
		return false // the wider mode may tolerate more crosstalk
	}
	if s.view.HasImpairments() {
		return false // the wider mode may get less noise, or have lower penalties
	}
	// In the same band and on the same cores, each link adds the same noise to both modes.
	footprintA := s.view.Footprint(spectrum.Request{}, a)
	footprintB := s.view.Footprint(spectrum.Request{}, b)
	if footprintA.Lowest != footprintB.Lowest || footprintA.Cores != footprintB.Cores {
		return false
	}
	_, toleratedByA := s.view.Noise(a, 0)
	_, toleratedByB := s.view.Noise(b, 0)
	return toleratedByA >= toleratedByB
}

// addSuperChannels adds to the query's modes each way to spread the signal over 2 to maxCores
// cores that makes it narrower than on one core fewer.
func (s *Seeker) addSuperChannels(maxCores int) {
	if maxCores <= 1 {
		return
	}
	for mode := range s.view.AllModes(s.request) {
		total := mode.Slots
		for cores := 2; cores <= maxCores && mode.Slots > 1; cores++ {
			perCore := (total + cores - 1) / cores
			if perCore == mode.Slots {
				continue
			}
			mode.Slots = perCore
			footprint := s.view.Footprint(s.request, mode)
			if footprint.Lowest <= footprint.Highest && footprint.Cores.Count() >= cores {
				s.Modes = append(s.Modes, mode)
				s.Footprints = append(s.Footprints, footprint)
				s.coreCounts = append(s.coreCounts, cores)
			}
		}
	}
}
