package placement

import (
	"errors"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// mostRescuedRoutes is on how many routes, or pairs, the defragmenter is asked to make room for one
// goal. Each try may cost as much as hundreds of requests.
const mostRescuedRoutes = 3

// search looks for a place for the service, and reports whether it found one. The trial then holds it.
func (s *Searcher) search() bool {
	s.approach = approach{}
	if s.searchFreeSlots() {
		return true
	}

	// More carriers than a route needs cost transceivers, so they are tried only now.
	if s.skippedSplits && !s.mustStop() {
		s.approach = approach{anySplit: true}
		s.gaveUp = false
		if s.searchFreeSlots() {
			return true
		}
	}

	if s.skipsRescue {
		return false
	}
	s.approach = approach{makesRoom: true}
	for i := 0; i < len(s.goals) && s.pipeline.Defragmenter != nil && !s.mustStop(); i++ {
		if s.rescue(&s.goals[i]) {
			return true
		}
	}
	return false
}

// searchFreeSlots looks for a place that moves no other service.
func (s *Searcher) searchFreeSlots() bool {
	for i := 0; i < len(s.goals) && !s.mustStop(); i++ {
		g := &s.goals[i]
		fits := func(on routes) bool { return s.try(g, on, nil) }
		if s.tryAllocatorsChoice(g) || s.findAmongLikely(g, fits) {
			return true
		}
		if g.paths[g.count-1].keepsRoute {
			continue // There was only the one choice.
		}
		if s.mustStop() {
			return false // What follows may copy the whole network.
		}
		if s.findAmongAll(g, requirement{roomIn: s.withoutOwnLightpaths(g)}, fits) {
			return true
		}
	}
	return false
}

// isOneFreeCarrier reports whether a goal can be met by a single lightpath on any route. That is the
// question that routers, allocators and defragmenters are made for, so they are first asked it whole.
func (s *Searcher) isOneFreeCarrier(g *goal) bool {
	return g.count == 1 && !g.paths[0].keepsRoute && len(s.leading) > 0 && s.leading[0] == s.request.Gbps
}

// tryAllocatorsChoice lets the allocator choose among the router's paths, as for a plain request.
func (s *Searcher) tryAllocatorsChoice(g *goal) bool {
	if !s.isOneFreeCarrier(g) {
		return false
	}
	r := s.forCarriers(1, g.paths[0].narrowed)
	candidates := s.pipeline.Candidates(s.net.View, &r, s.routersPaths(r))
	if len(candidates) == 0 {
		return false
	}
	choice, fits := s.pipeline.Allocator.Allocate(s.net.View, r, candidates)
	return fits && s.tryProposed(g, spectrum.Plan{Assignment: choice})
}

// tryProposed tries the service on the route of an algorithm's proposal for a single carrier.
func (s *Searcher) tryProposed(g *goal, proposed spectrum.Plan) bool {
	return s.try(g, routes{proposed.Assignment.Path}, &proposed)
}

// rescue asks the defragmenter to make room, on routes where only other lightpaths are in the way.
func (s *Searcher) rescue(g *goal) bool {
	whenEmpty := requirement{roomIn: s.net.Empty(), exactly: true}
	if s.isOneFreeCarrier(g) && s.isMet(g, whenEmpty) {
		r := s.forCarriers(1, g.paths[0].narrowed)
		plan, madeRoom := s.makeRoom(r, s.routersPaths(r))
		if madeRoom && s.tryProposed(g, plan) {
			return true
		}
	}
	if g.count == 1 && !s.isSplittable() {
		return false
	}

	tries, fits := 0, false
	isDone := func(on routes) bool {
		if s.meets(g, on, whenEmpty) {
			tries++
			fits = s.try(g, on, nil)
		}
		return fits || tries == mostRescuedRoutes
	}
	if !s.findAmongLikely(g, isDone) && tries == 0 {
		s.findAmongAll(g, whenEmpty, isDone)
	}
	return fits
}

// makeRoom returns the defragmenter's plan for one carrier. The service's own lightpaths are pinned
// meanwhile, since the search counts on where they are.
func (s *Searcher) makeRoom(r spectrum.Request, paths []topology.Path) (plan spectrum.Plan, madeRoom bool) {
	var err error
	s.suppose(func() {
		for lp := range s.net.Siblings(s.service.ID) {
			_ = s.net.SetPinned(lp.ID, true) // It is lit.
		}
		plan, err = s.pipeline.MakeRoom(s.net.View, &r, paths)
	})
	s.noteError(err)
	return plan, err == nil
}

// mustStop reports whether the search is over, because an algorithm is at fault, the caller has
// stopped waiting, or the joint search that it is part of is over. Every loop that may be long asks it.
func (s *Searcher) mustStop() bool {
	if s.err == nil && (s.net.Interrupted() || s.later != nil && s.later.joint.isOver()) {
		s.err = spectrum.SearchLimit
	}
	return s.err != nil
}

// noteError takes note of an algorithm's error. One that merely blocks does not end the search.
func (s *Searcher) noteError(err error) {
	switch {
	case err == nil:
	case errors.Is(err, spectrum.SearchLimit):
		s.gaveUp = true
	case !errors.Is(err, spectrum.ErrBlocked) && s.err == nil:
		s.err = err
	}
}
