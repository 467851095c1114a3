// Package reroute plans make-before-break rerouting: a lightpath that is in a request's way is set
// up somewhere else, and only then released. The algorithm is this library's own.
//
// It is a depth-first search with iterative deepening, which looks for a plan of one move, then of
// two, and so on. A window is a place for the request that would be free if its occupants left. To
// clear a window, the search evicts each occupant: to a free place if there is one, and otherwise
// to a window of the occupant's own, which it clears in the same way.
//
// Begin with [Planner.MakeRoom] in planner.go, which is the search for the request. clearing.go
// clears windows, trial.go keeps the moves that are being tried, windows.go lists the windows,
// ranking.go orders them, and inventory.go knows which lightpaths are on each link.
package reroute

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/flexgrid-go/eon/defrag/internal/candidates"
	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

const (
	defaultMaxMoves = 4
	maxMovesLimit   = 64
	// defaultPaths is the k of the k-shortest router that serves when there is no other.
	defaultPaths = 3
)

// The search's constants. They were chosen on the NSFNET and COST239 benchmark scenarios only.
const (
	// crowdingPrice is how much more a slot costs on a full link than the 1 of an empty link.
	crowdingPrice = 4
	// plansCompared is how many plans with the fewest moves are compared by cost.
	plansCompared = 6

	// A plan of several moves is sought on the first requestPaths paths of the request, in
	// windows that need at most requestWindowMoves moves. For each number of moves, requestTries
	// windows are tried.
	requestPaths       = 10
	requestWindowMoves = 4
	requestTries       = 40

	// These are the same three limits for an occupant that has no free place to go to.
	occupantPaths       = 5
	occupantWindowMoves = 2
	occupantTries       = 3
)

// Options has the fields of defrag.RerouteOptions, which documents them.
type Options struct {
	MaxMoves  int
	StepLimit int
	Router    routing.Router
}

// Planner is a rerouting defragmenter.
type Planner struct {
	options Options
	paths   candidates.Paths
	trial   trial
	finder  windowFinder
	sorter  windowSorter

	// The request under way, and its candidate paths.
	request      spectrum.Request
	requestPaths []topology.Path

	// plan is the cheapest so far. The search stops when it has compared plansWanted more.
	plan        spectrum.Plan
	hasPlan     bool
	planCost    float64
	plansWanted int

	// levels has storage for each depth of the search. The request is at depth 0.
	levels []level
	// spareMoves is storage for the next plan, which must not overwrite the cheapest.
	spareMoves []spectrum.Move
}

// New returns a planner.
func New(o Options) *Planner { return &Planner{options: o} }

// Follow keeps the planner within what the rest of its strategy allows.
func (p *Planner) Follow(b candidates.Bounds) { p.paths.Follow(b) }

// Validate returns an error if an option is out of range, or the options' router cannot work on v.
func (p *Planner) Validate(v *spectrum.View) error {
	if p.options.MaxMoves < 0 || p.options.MaxMoves > maxMovesLimit {
		return fmt.Errorf("defrag: the limit on moves is %d, which is not between 1 and %d", p.options.MaxMoves, maxMovesLimit)
	}
	if router, ok := p.options.Router.(interface{ Validate(*spectrum.View) error }); ok {
		if err := router.Validate(v); err != nil {
			return err
		}
	}
	return search.CheckStepLimit("defrag", p.options.StepLimit)
}

// MakeRoom is the method of defrag.Defragmenter.
func (p *Planner) MakeRoom(v *spectrum.View, r spectrum.Request, paths []topology.Path) (spectrum.Plan, error) {
	if err := cmp.Or(v.CheckRequest(r), p.Validate(v)); err != nil {
		return spectrum.Plan{}, err
	}
	p.begin(v, r)
	if err := p.choosePaths(paths); err != nil {
		return spectrum.Plan{}, err
	}

	t := &p.trial
	for moves := 1; moves <= p.maxMoves() && t.stepsLeft > 0 && t.routerErr == nil; moves++ {
		if moves == 1 {
			p.searchOneMove()
		} else {
			p.searchSeveralMoves(moves)
		}
		if p.hasPlan {
			return p.plan, t.routerErr
		}
	}
	switch {
	case t.routerErr != nil:
		return spectrum.Plan{}, t.routerErr
	case t.stepsLeft <= 0:
		return spectrum.Plan{}, spectrum.SearchLimit
	}
	return spectrum.Plan{}, spectrum.NoSpectrum
}

func (p *Planner) maxMoves() int { return cmp.Or(p.options.MaxMoves, defaultMaxMoves) }

func (p *Planner) begin(v *spectrum.View, r spectrum.Request) {
	p.request = r
	p.hasPlan = false
	p.planCost = math.Inf(1)
	p.plansWanted = plansCompared
	p.levels = slices.Grow(p.levels[:0], p.maxMoves()+1)[:p.maxMoves()+1]
	p.paths.Begin(v, r, 0)

	p.trial.bounds = candidates.Bounds{Router: p.router(), Policy: p.paths.Policy, MaxCores: p.paths.MaxCores}
	p.trial.stepsLeft = search.StepLimit(p.options.StepLimit)
	p.trial.begin(v)
	p.finder.trial = &p.trial
}

// router returns the router that gives the paths to which lightpaths may move.
func (p *Planner) router() routing.Router {
	switch {
	case p.options.Router != nil && !p.paths.OnlyListed():
		return p.options.Router
	case p.paths.Router != nil:
		return p.paths.Router
	case p.trial.bounds.Router != nil:
		return p.trial.bounds.Router // That of the last request has its paths cached.
	}
	return routing.KShortest(defaultPaths, routing.ByLength)
}

// choosePaths sets requestPaths to the paths that were given or, if there are none, finds some.
func (p *Planner) choosePaths(paths []topology.Path) error {
	if len(paths) == 0 {
		paths = p.trial.routes(p.request)
	}
	if p.paths.MaxCores > 1 {
		paths = p.paths.OrFewShortest(paths)
	}
	paths, err := p.paths.OrShortest(paths)
	if err != nil {
		return err
	}
	// The search asks the router again, which may overwrite the router's slice.
	p.requestPaths = append(p.requestPaths[:0], paths...)
	return nil
}

// searchOneMove tries every window that one move might clear, path by path. Once it has a plan, it
// stops at the first path that has more hops than the plan's.
func (p *Planner) searchOneMove() {
	top := &p.levels[0]
	for _, path := range p.requestPaths {
		if p.plansWanted == 0 || p.hasPlan && path.Hops() > p.plan.Assignment.Path.Hops() {
			return
		}
		if p.trial.isInterrupted() {
			return
		}
		top.reset()
		top.windows = p.finder.appendWindows(top.windows, &p.request, path, p.paths.MaxCores, 1)
		p.sorter.sort(top.windows)
		p.tryForRequest(top.windows, 1, math.MaxInt)
	}
}

// searchSeveralMoves looks for a plan of that many moves, after the searches for fewer have failed.
func (p *Planner) searchSeveralMoves(moves int) {
	top := &p.levels[0]
	if moves == 2 {
		// This list also serves the searches for more moves.
		top.reset()
		for _, path := range p.requestPaths[:min(len(p.requestPaths), requestPaths)] {
			top.windows = p.finder.appendWindows(top.windows, &p.request, path, p.paths.MaxCores, min(p.maxMoves(), requestWindowMoves))
		}
		p.sorter.sort(top.windows)
	}
	needFewer := top.windows[:countNeedingFewer(top.windows, moves)]
	needAll := top.windows[len(needFewer):countNeedingFewer(top.windows, moves+1)]

	// Windows whose own occupants take all the moves are the quickest to try.
	p.plansWanted = plansCompared
	p.tryForRequest(needAll, moves, requestTries)
	if p.hasPlan {
		return
	}
	// In the others, an occupant needs room made for it. That is too slow to compare several plans.
	p.plansWanted = 1
	p.tryForRequest(needFewer, moves, occupantTries*(moves-2))
}

// tryForRequest tries to clear windows for the request, and keeps the cheapest plan.
func (p *Planner) tryForRequest(windows []window, moves, tries int) {
	p.clearEach(windows, moves, 0, tries, func(cleared *window) (more bool) {
		p.comparePlan(cleared)
		p.trial.keepMoves(0)
		p.trial.unclaim(&cleared.Assignment)
		return p.plansWanted > 0 && !p.trial.isInterrupted()
	})
}

// comparePlan makes the trial's moves the plan, if that is cheaper and passes the crosstalk check.
// The cost is that of the request's window, plus what the moves add to the cost of their lightpaths.
func (p *Planner) comparePlan(cleared *window) {
	t := &p.trial
	cost := cleared.cost
	for i := range t.moves {
		m := &t.moves[i]
		cost += t.cost(&m.to) - t.cost(&m.lightpath.Assignment)
	}
	movesNothing := len(t.moves) == 0
	if movesNothing || cost < p.planCost {
		plan := spectrum.Plan{Moves: t.appendMoves(p.spareMoves[:0]), Request: p.request, Assignment: cleared.Assignment}
		if !t.net.PassesCrosstalkCheck(plan) {
			p.spareMoves = plan.Moves
			return
		}
		p.spareMoves = p.plan.Moves
		p.plan = plan
		p.hasPlan = true
		p.planCost = cost
	}
	p.plansWanted--
	if movesNothing {
		p.plansWanted = 0 // No plan can be better.
	}
}
