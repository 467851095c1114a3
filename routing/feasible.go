package routing

import (
	"cmp"
	"errors"
	"math"

	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// SearchOptions adjusts [SFPS], [MSP] and [SPV].
type SearchOptions struct {
	// StepLimit is the most partial paths that one request may extend. Beyond it the
	// request is blocked with [spectrum.SearchLimit]. The default is 1,000,000.
	StepLimit int
}

// SFPS returns the router of Wang et al., "A study on the Dynamic Routing and
// Spectrum Allocation in Elastic Optical Networks with Mixed Line Rates": sorted
// feasible paths searching (Algorithm 1). It gives the cheapest loop-free path on
// which, in some mode, the request is in reach between regenerators and has a free
// block on some one core. It finds one whenever one exists. The cost is read anew
// for each request; the paper's are [ByHops], [ByScarcity] and [ByInterference].
//
// The search is A*. As printed it lists every feasible partial path before it
// blocks, which is exponential. Here a partial path is dropped when cheaper ones to
// the same node, no further from a regenerator, have all its free blocks. Because
// that can favor a walk that loops through a regenerator, the search repeats with
// such loops forbidden until its answer has none, which keeps it exact.
//
// It allocates only when it returns a path for the first time.
func SFPS(cost Cost, o SearchOptions) Router { return newFeasible((*search.Finder).Best, cost, o) }

// MSP returns the modified shortest path, a baseline of [SFPS]: Dijkstra's
// algorithm, carrying the common free spectrum. It keeps one path to each node (in
// each mode), so by design it can miss a feasible path.
func MSP(cost Cost, o SearchOptions) Router { return newFeasible((*search.Finder).Greedy, cost, o) }

// SPV returns spectrum-constraint path vector searching, a baseline of [SFPS]. It
// walks the whole tree of feasible paths and takes the cheapest, so it gives the
// same path (or, where fractions round, one of the same cost) in exponential time.
func SPV(cost Cost, o SearchOptions) Router { return newFeasible((*search.Finder).Exhaustive, cost, o) }

type searchMethod func(*search.Finder, *search.Query) ([]topology.LinkID, error)

// feasibleRouter looks for a path with room. Its colors are a core and a start.
type feasibleRouter struct {
	method searchMethod
	cost   Cost

	view   *spectrum.View
	finder *search.Finder
	query  search.Query
	starts spectrum.Mask
	answer
}

// answer turns links into a router's result without allocating.
type answer struct {
	cache search.PathCache
	path  [1]topology.Path
}

func (a *answer) of(t *topology.Topology, links []topology.LinkID) (_ []topology.Path, err error) {
	if a.path[0], err = a.cache.Path(t, links); err != nil {
		return nil, err
	}
	return a.path[:], nil
}

func newFeasible(method searchMethod, cost Cost, o SearchOptions) Router {
	return &feasibleRouter{method: method, cost: cost, query: search.Query{StepLimit: search.StepLimit(o.StepLimit)}}
}

// Validate reports what would keep the router from working on v.
func (f *feasibleRouter) Validate(v *spectrum.View) error {
	if err := search.CheckStepLimit("routing", f.query.StepLimit); err != nil {
		return err
	}
	if f.view != v {
		f.view, f.finder, f.answer = v, search.NewFinder(search.NewGraph(v.Topology())), answer{}
		f.query.Costs, f.query.Words = make([]float64, v.Topology().NumLinks()), v.Cores()*words.For(v.Slots())
	}
	return f.cost.evaluate(v, f.query.Costs)
}

func (f *feasibleRouter) Routes(v *spectrum.View, r spectrum.Request) ([]topology.Path, error) {
	if err := cmp.Or(v.CheckRequest(r), f.Validate(v)); err != nil {
		return nil, err
	}
	q := &f.query
	q.Source, q.Target, q.Colors = r.Source, r.Target, f
	q.Modes = search.AppendModes(q.Modes[:0], v, r)
	links, err := f.method(f.finder, q)
	switch {
	case err == nil:
		return f.of(v.Topology(), links)
	case errors.Is(err, spectrum.NoSpectrum):
		return nil, f.diagnose(r)
	}
	return nil, err
}

func (f *feasibleRouter) FillColors(dst []uint64, mode int, l topology.LinkID) {
	for core := range f.view.Cores() {
		f.view.LinkFree(&f.starts, l, core)
		f.view.KeepStarts(&f.starts, f.query.Modes[mode].Slots)
		dst = dst[copy(dst, f.starts.Words()):]
	}
}

// diagnose says why there is no feasible path, by asking what an empty network
// could carry.
func (f *feasibleRouter) diagnose(r spectrum.Request) error {
	q, v := &f.query, f.view
	for l := range topology.LinkID(len(q.Costs)) {
		// A cost may be infinite only because its link is full.
		if full := v.InService(l) && v.BusySlots(l) == v.Cores()*v.Slots(); full && math.IsInf(q.Costs[l], 1) {
			q.Costs[l] = 1
		}
	}
	q.Colors = nil
	if _, err := f.finder.Best(q); !errors.Is(err, spectrum.NoSpectrum) {
		return spectrum.NoSpectrum
	}
	if !f.finder.Connected(q) {
		return spectrum.NoRoute
	}
	q.Modes = q.Modes[:0]
	for m := range v.AllModes(r) {
		q.Modes = append(q.Modes, m)
	}
	if _, err := f.finder.Best(q); err == nil {
		return spectrum.TooWide
	}
	return spectrum.OutOfReach
}
