package defrag

import (
	"math"

	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// pathSearch finds the shortest path by km that the request and the router allow, is in
// reach, and has a color on all its links.
type pathSearch struct {
	bounds Bounds
	cost   search.Cost // km, but for the links that the policy forbids
	seeker search.Seeker
	fresh  bool // no search has run for this request yet
	only   [1]topology.Path
}

// Follow binds the search to a router's policy.
func (s *pathSearch) Follow(b Bounds) {
	if s.bounds, s.cost = b, nil; b.Policy == nil {
		return
	}
	s.cost = func(v *spectrum.View, l topology.LinkID) float64 {
		if b.Policy.Forbids(v, l) {
			return math.Inf(1)
		}
		return routing.ByLength(v, l)
	}
}

// onlyListed reports whether the router allows no paths but those that it gave.
func (s *pathSearch) onlyListed() bool { return s.bounds.Policy != nil && s.bounds.Policy.OnlyListed() }

func (s *pathSearch) begin(v *spectrum.View, r spectrum.Request, limit int) {
	if s.fresh = true; s.cost == nil {
		s.cost = routing.ByLength
	}
	_ = s.seeker.Begin(v, r, s.cost, limit) // no length is negative
}

func (s *pathSearch) shortest(colors search.Colors) (topology.Path, error) {
	find := (*search.Finder).BestAgain
	if s.fresh {
		find, s.fresh = (*search.Finder).Best, false
	}
	s.seeker.Colors = colors
	links, err := find(s.seeker.Finder, &s.seeker.Query)
	if err != nil {
		return topology.Path{}, err
	}
	return s.seeker.Path(links)
}

// orShortest returns the paths or, if there are none, the shortest in reach that walls
// leave room on.
func (s *pathSearch) orShortest(v *spectrum.View, r spectrum.Request, paths []topology.Path, limit int) (_ []topology.Path, err error) {
	if len(paths) > 0 || s.onlyListed() {
		return paths, nil
	}
	s.begin(v, r, limit)
	if s.only[0], err = s.shortest(s.seeker.Unlit()); err != nil {
		return nil, err
	}
	return s.only[:], nil
}
