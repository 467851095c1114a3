package defrag

import (
	"math"

	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// pathSearch finds the shortest path by km that is in service, in reach, and has a
// color on all its links.
type pathSearch struct {
	topo   *topology.Topology
	finder *search.Finder
	query  search.Query
	cache  search.PathCache
	fresh  bool // no search has run for this request yet
	only   [1]topology.Path
}

func (s *pathSearch) begin(v *spectrum.View, r spectrum.Request, limit int) {
	if t := v.Topology(); t != s.topo {
		*s = pathSearch{topo: t, finder: search.NewFinder(search.NewGraph(t))}
		s.query.Costs = make([]float64, t.NumLinks())
	}
	q := &s.query
	for l := range topology.LinkID(len(q.Costs)) {
		q.Costs[l] = math.Inf(1)
		if v.InService(l) {
			q.Costs[l] = s.topo.Link(l).Km
		}
	}
	search.MakeExact(q.Costs)
	q.Source, q.Target, q.StepLimit, q.Words = r.Source, r.Target, search.StepLimit(limit), v.Cores()*words.For(v.Slots())
	q.Modes, s.fresh = search.AppendModes(q.Modes[:0], v, r), true
}

func (s *pathSearch) shortest(colors search.Colors) (topology.Path, error) {
	find := (*search.Finder).BestAgain
	if s.fresh {
		find, s.fresh = (*search.Finder).Best, false
	}
	s.query.Colors = colors
	links, err := find(s.finder, &s.query)
	if err != nil {
		return topology.Path{}, err
	}
	return s.cache.Path(s.topo, links)
}

// orShortest returns the paths or, if there are none, the shortest in reach.
func (s *pathSearch) orShortest(v *spectrum.View, r spectrum.Request, paths []topology.Path, limit int) (_ []topology.Path, err error) {
	if len(paths) > 0 {
		return paths, nil
	}
	s.begin(v, r, limit)
	if s.only[0], err = s.shortest(nil); err != nil {
		return nil, err
	}
	return s.only[:], nil
}

// row numbers the spectrum of a link, which its reverse may share.
func row(v *spectrum.View, l topology.LinkID) int {
	if v.Directions() == spectrum.Shared {
		return int(l) &^ 1
	}
	return int(l)
}

// bandWithGuard returns the size of the band in which every block has its whole
// guard: a guard that is waived at the top may be thought to lie above the slots.
func bandWithGuard(v *spectrum.View) int { return v.MaxSignalSlots() + v.Guard() }
