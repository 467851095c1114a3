package search

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Seeker turns a request into a [Query] that obeys all that the network permits it. Its
// colors are a core and a start. The zero value is ready, and follows any network.
type Seeker struct {
	Finder *Finder
	Query
	// Footprints has one for each of the Modes, and Spans the number of its cores.
	Footprints []spectrum.Footprint
	Spans      []int

	view    *spectrum.View
	request spectrum.Request
	cost    Cost
	cache   PathCache
	free    freeColors
	unlit   unlitColors
	room    Room
}

// Begin prepares the query for r on one core, with no colors.
func (s *Seeker) Begin(v *spectrum.View, r spectrum.Request, cost Cost, stepLimit int) error {
	if t := v.Topology(); s.Finder == nil || s.Finder.g.Topology != t {
		*s = Seeker{Finder: NewFinder(NewGraph(t)), Query: Query{Costs: make([]float64, t.NumLinks())}}
	}
	s.view, s.request, s.cost = v, r, cost
	s.Query = Query{
		Source: r.Source, Target: r.Target, Costs: s.Costs, Modes: s.Modes, View: v,
		Words: v.Cores() * words.For(v.Slots()), StepLimit: StepLimit(stepLimit),
	}
	if r.Constrained() {
		c := r.Constraints()
		s.MaxHops, s.MaxKm = c.MaxHops, c.MaxKm
		s.Via = slices.DeleteFunc(c.Via, func(n topology.NodeID) bool { return n == r.Source || n == r.Target })
	}
	s.chooseModes(1)
	return FillCosts(s.Costs, v, &s.request, cost)
}

// chooseModes lists the modes that are worth a search when spread over that many cores:
// those that have a start, less any that another matches in every way.
func (s *Seeker) chooseModes(cores int) {
	s.Modes, s.Footprints, s.Spans = s.Modes[:0], s.Footprints[:0], s.Spans[:0]
	for m := range s.view.AllModes(s.request) {
		m.Slots = (m.Slots + cores - 1) / cores
		f := s.view.Footprint(s.request, m)
		if f.Lowest <= f.Highest && !slices.ContainsFunc(s.Modes, func(o spectrum.Mode) bool { return s.covers(o, m) }) {
			s.Modes = append(slices.DeleteFunc(s.Modes, func(o spectrum.Mode) bool { return s.covers(m, o) }), m)
		}
	}
	for _, m := range s.Modes {
		s.Footprints, s.Spans = append(s.Footprints, s.view.Footprint(s.request, m)), append(s.Spans, 1)
	}
}

// mostVerified is how many paths [Seeker.WithRoom] looks at.
const mostVerified = 200

// WithRoom returns the best path on which the request has a place now, on at most that many
// cores.
//
// Whether a super-channel finds the same cores free on every link, or precise crosstalk adds up
// to too much, is more than a color can say. Then the colors only rule paths out, and those that
// remain are verified in turn.
func (s *Seeker) WithRoom(method func(*Finder, *Query) ([]topology.LinkID, error), maxCores int) (found topology.Path, err error) {
	v, r := s.view, s.request
	s.Colors = s.FreeIn(v)
	s.addSuperChannels(maxCores)
	links, err := method(s.Finder, &s.Query)
	if err == nil {
		found, err = s.Path(links)
	}
	if err != nil || maxCores <= 1 && v.Crosstalk() != spectrum.Precise || s.room.On(v, r, found, maxCores) {
		return found, err
	}
	failed := found
	found = topology.Path{}
	err = s.Finder.EachRanked(&s.Query, mostVerified, func(p topology.Path) bool {
		if !p.Equal(failed) && s.room.On(v, r, p, maxCores) {
			found = p
		}
		return found.Hops() == 0
	})
	if found.Hops() == 0 {
		err = cmp.Or(err, error(spectrum.NoSpectrum))
	}
	return found, err
}

func (s *Seeker) addSuperChannels(maxCores int) {
	if maxCores <= 1 {
		return
	}
	for m := range s.view.AllModes(s.request) {
		for cores, whole := 2, m.Slots; cores <= maxCores && m.Slots > 1; cores++ {
			wider := m.Slots
			m.Slots = (whole + cores - 1) / cores
			if f := s.view.Footprint(s.request, m); m.Slots < wider && f.Lowest <= f.Highest && f.Cores.Count() >= cores {
				s.Modes, s.Footprints, s.Spans = append(s.Modes, m), append(s.Footprints, f), append(s.Spans, cores)
			}
		}
	}
}

func (s *Seeker) covers(a, b spectrum.Mode) bool {
	switch {
	case a.Slots > b.Slots || a.ReachKm != 0 && (b.ReachKm == 0 || a.ReachKm < b.ReachKm):
		return false
	case a.Index == 0:
		return true
	case s.view.Crosstalk() == spectrum.Precise:
		return false // a wider mode may bear more
	}
	// In one band and on the same cores, links add the same noise to both.
	fa, fb := s.view.Footprint(spectrum.Request{}, a), s.view.Footprint(spectrum.Request{}, b)
	_, bearsA := s.view.Noise(a, 0)
	_, bearsB := s.view.Noise(b, 0)
	return fa.Lowest == fb.Lowest && fa.Cores == fb.Cores && bearsA >= bearsB
}

// Path returns the path over the links. Those of plain requests are kept, to be returned
// again with no allocation; constraints vary too much for that to pay.
func (s *Seeker) Path(links []topology.LinkID) (topology.Path, error) {
	if s.request.Constrained() {
		return s.view.Topology().Path(links...)
	}
	return s.cache.Path(s.view.Topology(), links)
}

// Servable returns the k best paths that would carry the request if no lightpath were in
// the way: on one core or, failing that, on the fewest. Its error is a reason to block.
func (s *Seeker) Servable(k int) ([]topology.Path, error) {
	s.Colors = s.Unlit()
	for cores := 1; cores <= s.mostCores(); cores++ {
		s.chooseModes(cores)
		if s.unlit.cores = cores; s.Colors == nil && len(s.Modes) > 1 && s.Modes[0].Index == 0 {
			s.Modes = append(s.Modes[:0], slices.MaxFunc(s.Modes, furtherReach)) // the others add no path
		}
		if paths, err := s.Finder.Ranked(&s.Query, k); !errors.Is(err, spectrum.NoSpectrum) {
			return paths, err
		}
	}
	s.chooseModes(1)
	return nil, s.Diagnose()
}

func (s *Seeker) mostCores() int {
	return s.view.Footprint(s.request, spectrum.Mode{}).Cores.Count()
}

func furtherReach(a, b spectrum.Mode) int { return cmp.Compare(wholeMM(a.ReachKm), wholeMM(b.ReachKm)) }

// Diagnose says why no path has room, by asking what an empty network could carry. It
// spoils the query.
func (s *Seeker) Diagnose() spectrum.Reason {
	v := s.view
	for l := range topology.LinkID(len(s.Costs)) {
		if math.IsInf(s.Costs[l], 1) && v.MayUse(s.request, l) && !Forbids(v, s.cost, l) {
			s.Costs[l] = 1
		}
	}
	if s.Colors = nil; v.Usage().CapacitySlots < v.NumRows()*v.Cores()*v.Slots() {
		s.Colors = s.FreeIn(v.Empty())
	}
	if _, err := s.Finder.Best(&s.Query); !errors.Is(err, spectrum.NoSpectrum) {
		return spectrum.NoSpectrum
	}
	s.Colors, s.Modes = nil, s.Modes[:0]
	for m := range v.AllModes(s.request) {
		s.Modes = append(s.Modes, m)
	}
	if _, err := s.Finder.BestAgain(&s.Query); err == nil {
		return spectrum.TooWide
	}
	s.Modes = append(s.Modes[:0], spectrum.Mode{})
	if _, err := s.Finder.BestAgain(&s.Query); errors.Is(err, spectrum.NoSpectrum) {
		return spectrum.NoRoute
	}
	return spectrum.OutOfReach
}
