package placement

import (
	"github.com/flexgrid-go/eon/internal/pipeline"
	"github.com/flexgrid-go/eon/internal/placement/internal/packing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// requirement is what a route must offer, beside being permitted. The zero value asks for nothing more.
type requirement struct {
	// reach asks for modes that work on the route and can carry the rate.
	reach bool
	// roomIn, if it is not nil, asks for free slots in that view. Unless exactly is set, a route
	// may pass that only a trial shows to have none.
	roomIn  *spectrum.View
	exactly bool
}

// whyBlocked returns the reason why the search failed. It asks for less and less, until some routes
// offer it: the reason is the last thing that it stopped asking for.
func (s *Searcher) whyBlocked() spectrum.Reason {
	searchGaveUp := s.gaveUp
	s.gaveUp = false
	hasCrosstalk := s.net.Crosstalk() != spectrum.NoCrosstalk
	fitsWhenEmpty := s.someGoalIsMet(requirement{roomIn: s.net.Empty(), exactly: true})

	switch {
	case s.mustStop(), s.gaveUp && !fitsWhenEmpty, searchGaveUp && fitsWhenEmpty:
		return spectrum.SearchLimit
	case fitsWhenEmpty && hasCrosstalk && s.fitsWithoutCrosstalk():
		return spectrum.TooMuchCrosstalk
	case fitsWhenEmpty:
		return spectrum.NoSpectrum
	}

	// From here on, waiting would not help. A reason is sure only if every search before it finished.
	for _, step := range []struct {
		isMet  func() bool
		reason spectrum.Reason
	}{
		{func() bool { return hasCrosstalk && s.fitsWhenEmptyWithoutCrosstalk() }, spectrum.TooMuchCrosstalk},
		{func() bool { return s.someGoalIsMet(requirement{reach: true}) }, spectrum.TooWide},
		{func() bool { return s.someGoalIsMet(requirement{}) }, spectrum.OutOfReach},
		{s.hasRoutesButForDisjointness, spectrum.NoDisjointRoute},
	} {
		if step.isMet() {
			return step.reason
		}
		if s.gaveUp || s.mustStop() {
			return spectrum.SearchLimit
		}
	}
	return spectrum.NoRoute
}

func (s *Searcher) someGoalIsMet(need requirement) bool {
	for i := range s.goals {
		if s.isMet(&s.goals[i], need) {
			return true
		}
	}
	return false
}

// isMet reports whether any routes for a goal meet a requirement.
func (s *Searcher) isMet(g *goal, need requirement) bool {
	if s.mustStop() {
		return false
	}
	meets := func(on routes) bool { return s.meets(g, on, need) }
	return g.isFreePair() && s.findAmongCheapPairs(meets) || s.findAmongAll(g, need, meets)
}

// meets reports whether the paths of a goal may take these routes, and each meets a requirement.
func (s *Searcher) meets(g *goal, on routes, need requirement) bool {
	for i := range g.count {
		if !s.routeMeets(g.paths[i].narrowed, on[i], need) {
			return false
		}
	}
	_, canGetThere := s.firstToMove(g, on)
	return canGetThere
}

func (s *Searcher) routeMeets(r spectrum.Request, route topology.Path, need requirement) bool {
	switch {
	case !s.net.Permits(r, route):
		return false
	case need.reach:
		return s.isInReach(s.net.View, r, route)
	case need.roomIn == nil:
		return true
	case !s.mayHold(need.roomIn, r, route):
		return false
	case need.exactly && s.isSplittable():
		return s.holds(need.roomIn, r, route)
	}
	return true
}

func (s *Searcher) isInReach(v *spectrum.View, r spectrum.Request, route topology.Path) bool {
	if s.isSplittable() {
		for range s.splits(v, r, route) {
			return true
		}
		return false
	}
	for range v.Modes(r, route) {
		return true
	}
	return false
}

// mayHold is false only if a route, or the beginning of one, has no room for the service's rate.
// For a single carrier it is exact.
func (s *Searcher) mayHold(v *spectrum.View, r spectrum.Request, route topology.Path) bool {
	if !s.isSplittable() {
		return s.room.On(v, r, route, s.pipeline.MaxCores)
	}
	s.classes = s.ladder.AppendClasses(s.classes[:0], v, r, route)
	return s.bound.MayHold(v, r, route, s.classes, s.maxCarriers, s.pipeline.MaxCores)
}

// holds reports whether a route that has passed mayHold does have room for some split of the rate.
func (s *Searcher) holds(v *spectrum.View, r spectrum.Request, route topology.Path) bool {
	packer := packing.Search{
		View: v, Live: s.net.View, Route: route, Request: r,
		MaxCores: s.pipeline.MaxCores, DeadEnds: mostDeadEnds,
	}
	if v.Crosstalk() == spectrum.Precise {
		// The carriers may disturb each other, which shows only if they are lit one by one.
		scratch := s.scratchCopyOf(v)
		packer.View = scratch.View
		packer.Take = func(gbps float64, place spectrum.Assignment, placeRest func() bool) bool {
			lp, err := scratch.Apply(withRate(packer.Request, gbps), place)
			if err != nil {
				return false
			}
			placedAll := placeRest()
			_ = scratch.Release(lp.ID) // It is lit.
			return placedAll
		}
	}
	for shares := range s.splits(v, r, route) {
		packer.Request = s.forCarriers(len(shares), r)
		if packer.Run(shares) {
			return true
		}
		if s.meansWholeChannel(shares, v, r, route) {
			break
		}
	}
	if packer.GaveUp && s.pipeline.MaxCores == 1 {
		return true // Without super-channels, a route that passes mayHold nearly always has room.
	}
	s.gaveUp = s.gaveUp || packer.GaveUp
	return false
}

// scratchCopyOf returns a copy of a view. The caller must leave the copy as it found it.
func (s *Searcher) scratchCopyOf(v *spectrum.View) *spectrum.Network {
	if v != s.net.Empty() {
		return v.Clone()
	}
	if s.scratchEmpty == nil {
		s.scratchEmpty = v.Clone()
	}
	return s.scratchEmpty
}

// fitsWithoutCrosstalk reports whether the search would have succeeded if no cores were coupled.
func (s *Searcher) fitsWithoutCrosstalk() bool {
	ideal := s.net.WithoutCrosstalk()
	if s.service.Lit == nil {
		return s.someGoalIsMet(requirement{roomIn: ideal, exactly: true})
	}

	// Lit lightpaths may be in their own way, which only trials show. Those need a network of their own.
	other := New(ideal.Clone(), withLeastSpectrum(s.pipeline))
	other.begin(s.request, &s.service)
	other.addGoalsOfChange()
	return other.search()
}

// withLeastSpectrum returns a pipeline for another network than the strategy's own. It has the same
// router, an allocator that remembers nothing, and no defragmenter.
func withLeastSpectrum(p *pipeline.Pipeline) *pipeline.Pipeline {
	return &pipeline.Pipeline{Router: p.Router, Policy: p.Policy, MaxCores: p.MaxCores, Allocator: &leastSpectrum{maxCores: p.MaxCores}}
}

// fitsWhenEmptyWithoutCrosstalk is for crosstalk that shortens the reach of the modes, and so
// blocks even on an empty network.
func (s *Searcher) fitsWhenEmptyWithoutCrosstalk() bool {
	if s.idealEmpty == nil {
		s.idealEmpty = s.net.Empty().Clone().WithoutCrosstalk()
	}
	return s.someGoalIsMet(requirement{roomIn: s.idealEmpty, exactly: true})
}

// hasRoutesButForDisjointness reports whether each path of some goal would have a route, if it
// needed to be disjoint from nothing.
func (s *Searcher) hasRoutesButForDisjointness() bool {
	loose := withoutDisjointness(s.request)
	hasRoute := func(p goalPath) bool {
		p.narrowed = loose
		return s.isMet(&goal{paths: [2]goalPath{p}, count: 1}, requirement{})
	}
	for _, g := range s.goals {
		if hasRoute(g.paths[0]) && (g.count == 1 || hasRoute(g.paths[1])) {
			return true
		}
	}
	return false
}
