package defrag

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// RerouteOptions adjusts [Reroute].
type RerouteOptions struct {
	// MaxMoves is the most lightpaths that move for one request, up to 64. The default is 4.
	MaxMoves int
	// StepLimit is the most paths that the search for one request may look at. Beyond it
	// the request is blocked with [spectrum.SearchLimit]. The default is 1,000,000.
	StepLimit int
	// Router gives the paths that lightpaths may move to, beside their own. The default is
	// the strategy's. Set it if that gives only one path, or only paths with room.
	Router routing.Router
}

const maxMoves = 64

// The search's constants, chosen on the NSFNET and COST239 benchmark scenarios only.
const (
	crowdingPrice  = 4  // a slot of a full link costs 1 and this
	plansCompared  = 6  // of those with the fewest moves
	pathsOfRequest = 10 // that are looked at for several moves
	mostHeld       = 4  // lightpaths in a window of the request
	plainTries     = 40 // of windows, for each number of moves
	// A lightpath with no free place looks for room on a few paths, in a few windows.
	pathsOfNested, nestedTries = 5, 3
)

// Reroute returns the defragmenter that moves lightpaths out of a request's way,
// make-before-break: to any free place on their own candidate paths. A move may use the
// slots that an earlier one left, and may make room for another move.
//
// It takes the fewest moves that it can find and, of the first few such plans, that with
// the least spectrum, where a slot counts for more on a crowded link. For a request on one core it tries every way with one
// move. With more moves it tries only the most promising windows.
func Reroute(o RerouteOptions) Defragmenter { return &rerouter{options: o} }

type rerouter struct {
	options RerouteOptions
	pathSearch
	surveyor
	referee
	trial  []spectrum.Move
	levels []level // by depth of the search
	paths  []topology.Path
	plan   spectrum.Plan
	least  float64 // the plan's cost
	found  int     // plans
}

type level struct {
	windows []window
	current window
	holders []*piece
}

// Validate reports what would keep the defragmenter from working on v.
func (d *rerouter) Validate(v *spectrum.View) error {
	if n := d.options.MaxMoves; n < 0 || n > maxMoves {
		return fmt.Errorf("defrag: the most moves is %d, not between 1 and %d", n, maxMoves)
	}
	if router, ok := d.options.Router.(interface{ Validate(*spectrum.View) error }); ok {
		if err := router.Validate(v); err != nil {
			return err
		}
	}
	return search.CheckStepLimit("defrag", d.options.StepLimit)
}

func (d *rerouter) MakeRoom(v *spectrum.View, r spectrum.Request, paths []topology.Path) (spectrum.Plan, error) {
	if err := cmp.Or(v.CheckRequest(r), d.Validate(v)); err != nil {
		return spectrum.Plan{}, err
	}
	most := cmp.Or(d.options.MaxMoves, 4)
	d.prepare(v, most)
	if len(paths) == 0 {
		paths = d.pathsOf(r)
	}
	if d.maxCores > 1 {
		paths = d.orServable(v, r, paths, 0)
	}
	paths, err := d.orShortest(v, r, paths, 0)
	if err != nil {
		return spectrum.Plan{}, err
	}
	d.paths = append(d.paths[:0], paths...) // the router is asked again
	for moves := 1; moves <= most && d.steps > 0 && d.err == nil; moves++ {
		if d.serve(&r, moves) {
			return d.plan, d.err
		}
	}
	if d.steps <= 0 {
		return spectrum.Plan{}, cmp.Or(d.err, error(spectrum.SearchLimit))
	}
	return spectrum.Plan{}, cmp.Or(d.err, error(spectrum.NoSpectrum))
}

func (d *rerouter) prepare(v *spectrum.View, most int) {
	switch {
	case d.options.Router != nil && !d.onlyListed():
		d.router = d.options.Router
	case d.bounds.Router != nil:
		d.router = d.bounds.Router
	case d.router == nil:
		d.router = routing.KShortest(3, routing.ByLength)
	}
	d.policy, d.maxCores, d.steps = d.bounds.Policy, d.bounds.MaxCores, search.StepLimit(d.options.StepLimit)
	d.levels = slices.Grow(d.levels[:0], most+1)[:most+1]
	d.read(v, crowdingPrice)
	d.watch(v)
}

// serve looks for a plan of that many moves, given that it found none of fewer. It compares
// the first few that it finds.
func (d *rerouter) serve(r *spectrum.Request, moves int) bool {
	top := &d.levels[0]
	d.least, d.found = math.Inf(1), 0
	if moves == 1 {
		for _, p := range d.paths {
			if d.found >= plansCompared || d.found > 0 && p.Hops() > d.plan.Assignment.Path.Hops() {
				break
			}
			top.windows = d.appendWindows(top.windows[:0], r, p, d.maxCores, 1)
			sortWindows(top.windows)
			d.tryWindows(r, top.windows, 1, math.MaxInt)
		}
		return d.found > 0
	}
	if moves == 2 {
		top.windows = top.windows[:0]
		for _, p := range d.paths[:min(len(d.paths), pathsOfRequest)] {
			top.windows = d.appendWindows(top.windows, r, p, d.maxCores, min(len(d.levels)-1, mostHeld))
		}
		sortWindows(top.windows)
	}
	holding := func(held int) int {
		at, _ := slices.BinarySearchFunc(top.windows, held, func(w window, held int) int { return w.held - held })
		return at
	}
	// Windows whose own lightpaths take all the moves are the quickest to try.
	if d.tryWindows(r, top.windows[holding(moves):holding(moves+1)], moves, plainTries); d.found == 0 {
		d.found = plansCompared - 1 // the others are too slow to compare
		d.tryWindows(r, top.windows[:holding(moves)], moves, nestedTries*(moves-2))
		return d.found == plansCompared
	}
	return true
}

func (d *rerouter) tryWindows(r *spectrum.Request, windows []window, moves, tries int) {
	d.clearEach(windows, moves, 0, tries, func(w *window) bool {
		cost := w.cost
		for _, m := range d.moves {
			cost += d.board.cost(&m.to) - d.board.cost(&m.piece.Assignment)
		}
		d.consider(r, w, cost)
		d.takeBack(0)
		d.promise(&w.Assignment, words.Set)
		return d.found < plansCompared
	})
}

// clearEach tries a number of windows, and hands on those that it could clear until no more are wanted.
func (d *rerouter) clearEach(windows []window, moves, depth, tries int, use func(*window) (more bool)) {
	w := &d.levels[depth].current
	for i := 0; i < len(windows) && tries > 0; i++ {
		for *w = windows[i]; w.alike > 0 && tries > 0 && d.steps > 0; w.alike-- {
			cleared, tried := d.clear(w, moves, depth)
			if !tried {
				break // nor would the same lightpaths be at the next start
			}
			if tries--; cleared && !use(w) {
				return
			}
			w.Block = spectrum.Block{Start: w.Block.Start + 1, End: min(w.Block.End+1, d.v.Slots())}
		}
	}
}

// consider keeps the board's moves as the plan, if they cost less.
func (d *rerouter) consider(r *spectrum.Request, w *window, cost float64) {
	if len(d.moves) == 0 {
		cost = math.Inf(-1)
	}
	if cost < d.least {
		plan := spectrum.Plan{Moves: d.appendMoves(d.trial[:0]), Request: *r, Assignment: w.Assignment}
		if d.trial = plan.Moves; !d.accepts(plan) {
			return
		}
		d.least, d.plan, d.trial = cost, plan, d.plan.Moves
	}
	if d.found++; len(d.moves) == 0 {
		d.found = plansCompared
	}
}

// clear promises a window and empties it within a number of moves, or changes nothing. It
// is not tried if its lightpaths are known to need more.
func (d *rerouter) clear(w *window, moves, depth int) (cleared, tried bool) {
	holders := d.appendHolders(d.levels[depth].holders[:0], w)
	d.levels[depth].holders = holders
	needed := 0
	for _, p := range holders {
		needed += p.need()
	}
	for i := 0; i < len(holders) && needed <= moves; i++ {
		if p := holders[i]; p.escape == 0 {
			_, p.escape = d.freePlace(p, math.Inf(1))
			needed += p.need() - 1
		}
	}
	if needed > moves || slices.ContainsFunc(holders, func(p *piece) bool { return p.moving }) {
		return false, false
	}
	// Those that can leave at once go first, as the others may use their slots.
	slices.SortStableFunc(holders, func(a, b *piece) int { return a.need() - b.need() })
	before := len(d.moves)
	d.promise(&w.Assignment, words.Clear)
	for i, p := range holders {
		left := moves - (len(d.moves) - before)
		for _, later := range holders[i+1:] {
			left -= later.need() * words.OneIf(!later.moved)
		}
		if !p.moved && !d.evict(p, left, depth+1) {
			d.takeBack(before)
			d.promise(&w.Assignment, words.Set)
			return false, true
		}
	}
	return true, true
}

// evict moves a piece elsewhere, within a number of moves that includes its own.
func (d *rerouter) evict(p *piece, moves, depth int) bool {
	if moves < 1 {
		return false
	}
	if to, cost := d.freePlace(p, math.Inf(1)); !math.IsInf(cost, 1) {
		d.promise(&to, words.Clear)
		d.move(p, to)
		return true
	}
	if moves == 1 || moves <= int(p.failedAt) {
		return false
	}
	p.moving = true
	defer func() { p.moving = false }()
	windows, paths := d.levels[depth].windows[:0], d.pathsOf(p.Request)
	for _, path := range paths[:min(len(paths), pathsOfNested)] {
		if d.mayMove(p, path) {
			windows = d.appendWindows(windows, &p.Request, path, max(d.maxCores, p.Cores.Count()), min(moves-1, 2))
		}
	}
	sortWindows(windows)
	d.levels[depth].windows = windows
	before := len(d.moves)
	d.clearEach(windows, moves-1, depth, nestedTries, func(w *window) bool {
		if d.mayMove(p, w.Path) {
			d.move(p, w.Assignment)
			return false
		}
		d.takeBack(before) // one that it is tied to moved for that
		d.promise(&w.Assignment, words.Set)
		return true
	})
	if !p.moved {
		p.failedAt = int32(moves)
	}
	return p.moved
}
