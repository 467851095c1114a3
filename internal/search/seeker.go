package search

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/flexgrid-go/eon/internal/search/internal/shortest"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Seeker finds paths for one request at a time. It turns the request into a [Query] that obeys the
// request's constraints and the network's outages and modes.
//
// Call [Seeker.Begin] first. Then call [Seeker.WithRoom] for a path that has room now, or
// [Seeker.Servable] for paths that would have room but for other lightpaths. Or else set Colors,
// and put the Query to the Finder yourself. A color of a seeker is a core and a start slot: the
// words of core 0 come first, then those of core 1, and so on.
//
// The zero value is ready to use, and may go from one network to another.
type Seeker struct {
	// Finder is for the topology of the last Begin.
	Finder *Finder
	Query
	// Footprints has the footprint of the request in each of Query.Modes.
	Footprints []spectrum.Footprint

	// The arguments of the last Begin.
	view    *spectrum.View
	request spectrum.Request
	cost    Cost

	coreCounts []int // for each of Query.Modes, the cores that the signal is spread over
	cache      PathCache
	free       freeColors
	unlit      unlitColors
	room       Room
}

// Begin prepares the query for r, with the signal on one core and with no Colors. A stepLimit of 0
// asks for the default. The error is that of [FillCosts].
func (s *Seeker) Begin(v *spectrum.View, r spectrum.Request, cost Cost, stepLimit int) error {
	s.prepare(v, r, cost, stepLimit)
	return FillCosts(s.Costs, v, &s.request, cost)
}

// BeginWithCosts is [Seeker.Begin] for a caller that already has the Costs that Begin would fill in.
func (s *Seeker) BeginWithCosts(v *spectrum.View, r spectrum.Request, cost Cost, stepLimit int, costs []float64) {
	s.prepare(v, r, cost, stepLimit)
	copy(s.Costs, costs)
}

// prepare is Begin, but for the costs.
func (s *Seeker) prepare(v *spectrum.View, r spectrum.Request, cost Cost, stepLimit int) {
	if t := v.Topology(); s.Finder == nil || s.Finder.Graph().Topology != t {
		*s = Seeker{Finder: NewFinder(NewGraph(t))}
		s.Costs = make([]float64, t.NumLinks())
	}
	s.view = v
	s.request = r
	s.cost = cost
	s.Query = Query{
		Source:    r.Source,
		Target:    r.Target,
		View:      v,
		Live:      v,
		Words:     v.Cores() * words.For(v.Slots()),
		StepLimit: StepLimit(stepLimit),
		// These two keep their storage, and are filled below.
		Costs: s.Costs,
		Modes: s.Modes,
	}
	if r.Constrained() {
		c := r.Constraints()
		s.MaxHops = c.MaxHops
		s.MaxKm = c.MaxKm
		s.Via = slices.DeleteFunc(c.Via, func(n topology.NodeID) bool { return n == r.Source || n == r.Target })
	}
	s.chooseModes(1)
}

// Path returns the path over the links. It keeps the paths of requests without constraints, and
// returns them again with no allocation. Constraints vary too much for that to pay.
func (s *Seeker) Path(links []topology.LinkID) (topology.Path, error) {
	if s.request.Constrained() {
		return s.view.Topology().Path(links...)
	}
	return s.cache.Path(s.view.Topology(), links)
}

// Method is a search for one path, such as (*Finder).Best.
type Method = func(*Finder, *Query) ([]topology.LinkID, error)

// mostVerified is how many paths [Seeker.WithRoom] verifies before it gives up.
const mostVerified = 200

// WithRoom returns the best path, as the method finds it, on which the request has a place now on
// at most maxCores cores. The error is [spectrum.NoSpectrum] if there is none, whatever the cause,
// or [spectrum.SearchLimit].
func (s *Seeker) WithRoom(method Method, maxCores int) (topology.Path, error) {
	s.Finder.KeepLeastCosts()
	s.Colors = s.FreeIn(s.view)
	s.addSuperChannels(maxCores)
	links, err := method(s.Finder, &s.Query)
	if err != nil {
		return topology.Path{}, err
	}
	path, err := s.Path(links)
	if err != nil {
		return topology.Path{}, err
	}

	// Colors cannot say whether a super-channel finds the same cores free on every link, nor
	// whether precise crosstalk adds up to too much. Then they only rule paths out.
	colorsSuffice := maxCores <= 1 && s.view.Crosstalk() != spectrum.Precise
	if colorsSuffice || s.room.On(s.view, s.request, path, maxCores) {
		return path, nil
	}
	return s.verifyInTurn(path, maxCores)
}

// verifyInTurn goes through the paths that the colors allow, best first, and returns the first
// that really has room. It passes over one that is known to have none.
func (s *Seeker) verifyInTurn(known topology.Path, maxCores int) (topology.Path, error) {
	var found topology.Path
	err := s.Finder.EachRanked(&s.Query, mostVerified, func(p topology.Path) (more bool) {
		if p.Equal(known) || !s.room.On(s.view, s.request, p, maxCores) {
			return true
		}
		found = p
		return false
	})
	if err == nil && found.Hops() == 0 {
		err = spectrum.NoSpectrum
	}
	return found, err
}

// Servable returns the k best paths that would carry the request if no lightpath were in the way.
// They are for the signal on one core or, if there is no such path, on the fewest cores that have
// one. The error is a [spectrum.Reason].
func (s *Seeker) Servable(k int) ([]topology.Path, error) {
	s.Colors = s.Unlit()
	allowedCores := s.view.Footprint(s.request, spectrum.Mode{}).Cores.Count()
	for cores := 1; cores <= allowedCores; cores++ {
		s.chooseModes(cores)
		s.unlit.cores = cores
		if s.Colors == nil && len(s.Modes) > 1 && s.Modes[0].Index == 0 {
			// Only reach counts, so the mode that reaches furthest has every path of the others.
			furthest := slices.MaxFunc(s.Modes, compareReach)
			s.Modes = append(s.Modes[:0], furthest)
		}
		paths, err := s.Finder.Ranked(&s.Query, k)
		if !errors.Is(err, spectrum.NoSpectrum) {
			return paths, err
		}
	}
	s.chooseModes(1)
	return nil, s.Diagnose()
}

func compareReach(a, b spectrum.Mode) int {
	return cmp.Compare(shortest.LimitMM(a.ReachKm), shortest.LimitMM(b.ReachKm))
}

// Diagnose returns the reason why a search found no path. It drops one demand after another, until
// there is a path. That changes the query, so call [Seeker.Begin] before the next search.
func (s *Seeker) Diagnose() spectrum.Reason {
	v := s.view

	// Would the empty network carry the request? There, no link is closed for being full.
	for l := range topology.LinkID(len(s.Costs)) {
		if math.IsInf(s.Costs[l], 1) && v.MayUse(s.request, l) && !Forbids(v, s.cost, l) {
			s.Costs[l] = 1
		}
	}
	s.Colors = nil
	if someRangeIsNarrow := v.Usage().CapacitySlots < v.NumRows()*v.Cores()*v.Slots(); someRangeIsNarrow {
		s.Colors = s.FreeIn(v.Empty())
	}
	if _, err := s.Finder.Best(&s.Query); !errors.Is(err, spectrum.NoSpectrum) {
		return spectrum.NoSpectrum
	}

	// Is a path in the reach of any mode, however wide?
	s.Colors = nil
	s.Modes = s.Modes[:0]
	for mode := range v.AllModes(s.request) {
		s.Modes = append(s.Modes, mode)
	}
	if _, err := s.Finder.BestAgain(&s.Query); err == nil {
		return spectrum.TooWide
	}

	// Is there a path at all? The zero Mode has no limits.
	s.Modes = append(s.Modes[:0], spectrum.Mode{})
	if _, err := s.Finder.BestAgain(&s.Query); errors.Is(err, spectrum.NoSpectrum) {
		return spectrum.NoRoute
	}
	return spectrum.OutOfReach
}
