package placement

import (
	"errors"
	"iter"
	"math"
	"slices"

	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/placement/internal/split"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// mostDeadEnds is how often the carriers of one path may be arranged in vain on one route.
const mostDeadEnds = 200

// approach is what the trials of one round of the search may do.
type approach struct {
	// anySplit allows more carriers, or wider ones, than a route needs.
	anySplit bool
	// makesRoom allows the defragmenter to move other services.
	makesRoom bool
	// mustMove keeps no lightpath in place.
	mustMove bool
	// skippedSplits is set by a trial that failed, but might have succeeded with anySplit.
	skippedSplits bool
}

// trial is the record of trying the service out on given routes.
type trial struct {
	approach
	goal   *goal
	routes routes
	// proposed, if it is not nil, is an algorithm's answer for a single carrier of the whole rate.
	proposed *spectrum.Plan
	// unfit is the path that did not fit, if it would not with any route for the other path.
	unfit *servicePath

	// The moves so far, and the carriers of a new service.
	moves       []madeMove
	newCarriers []newCarrier
	// workingCarriers is how many of those are on the working path. They come first.
	workingCarriers int

	// path and route are those whose carriers are being placed.
	path     *goalPath
	route    topology.Path
	deadEnds int
	// isHopeless is set once the route is known to have no room, however the carriers are arranged.
	isHopeless bool

	// Storage that spares a protected request any allocation.
	wholeRate [1]float64
	onlyRoute [1]topology.Path
	rest      []spectrum.Plan
	result    Proposal
}

type madeMove struct {
	spectrum.Move
	// isPaperwork is true if the move leaves the equipment as it is.
	isPaperwork bool
}

type newCarrier struct {
	gbps       float64
	assignment spectrum.Assignment
}

var errRollBack = errors.New("the trial is rolled back")

// suppose calls f, and takes back what it did to the network.
func (s *Searcher) suppose(f func()) {
	_ = s.net.Atomically(func() error {
		f()
		return errRollBack
	})
}

// attempt is a step within a trial. If f returns false, all that it did is taken back.
func (s *Searcher) attempt(f func() bool) bool {
	moves, newCarriers := len(s.moves), len(s.newCarriers)
	err := s.net.Atomically(func() error {
		if !f() {
			return errRollBack
		}
		return nil
	})
	if err != nil {
		s.moves = s.moves[:moves]
		s.newCarriers = s.newCarriers[:newCarriers]
	}
	return err == nil
}

// try reports whether the paths of a goal fit on these routes. If so, the trial's record is a proposal.
// In a joint search, the later members must then fit too.
func (s *Searcher) try(g *goal, on routes, proposed *spectrum.Plan) (fits bool) {
	for i := range g.count {
		if !s.net.Permits(g.paths[i].narrowed, on[i]) {
			return false
		}
	}
	first, canGetThere := s.firstToMove(g, on)
	if !canGetThere || s.later != nil && !s.later.mayFit(on) {
		return false
	}

	s.goal, s.routes, s.proposed = g, on, proposed
	s.moves, s.newCarriers = s.moves[:0], s.newCarriers[:0]
	s.suppose(func() {
		fits = s.dropPath(g.dropped) && s.carry(first, true) && (g.count == 1 || s.carry(1-first, false))
	})
	return fits && s.err == nil && (s.later == nil || s.later.fit(on))
}

// firstToMove returns which path of a goal is to go to its route first. A protected service stays
// protected throughout, so that route must be disjoint from the one that the other path is still on.
// It returns false if neither can go first.
func (s *Searcher) firstToMove(g *goal, on routes) (first int, ok bool) {
	switch {
	case g.count == 1 || !g.paths[1].isLit():
		return 0, true
	case !g.paths[0].isLit():
		return 1, true
	}
	by := s.request.Protection()
	if by != s.service.Request.Protection() {
		by = spectrum.LinkDisjoint // This is all that the old and the new protection have in common.
	}
	if by.Holds(on[0], g.paths[1].route()) {
		return 0, true
	}
	return 1, by.Holds(on[1], g.paths[0].route())
}

// dropPath tears down all the lightpaths of a path, which may be nil.
func (s *Searcher) dropPath(p *servicePath) bool {
	if p == nil {
		return true
	}
	for _, lp := range slices.Backward(slices.Concat(p.lit, p.failed)) {
		if !s.tearDown(lp) {
			return false
		}
	}
	return true
}

// carry puts one path of the goal on its route, and reports whether it fits.
func (s *Searcher) carry(i int, goesFirst bool) bool {
	s.path, s.route = &s.goal.paths[i], s.routes[i]
	s.deadEnds, s.isHopeless = 0, false
	if s.carryInBestSplit() {
		return true
	}
	// Disjoint routes can hinder each other only through the crosstalk that both add to a third
	// lightpath, or through what the defragmenter moved.
	if goesFirst || s.net.Crosstalk() != spectrum.Precise && !s.makesRoom {
		s.unfit = s.path.servicePath
	}
	return false
}

// carryInBestSplit takes the first split of the rate that fits.
func (s *Searcher) carryInBestSplit() bool {
	if !s.isSplittable() {
		s.wholeRate[0] = s.request.Gbps
		return s.carryAs(s.wholeRate[:])
	}
	if shares := s.presentSplit(); shares != nil && s.attempt(func() bool { return s.carryAs(shares) }) {
		return true
	}

	tried := 0
	for shares := range s.splits(s.net.View, s.path.narrowed, s.route) {
		if tried > 0 && !s.mayTryAnother() {
			return false
		}
		if tried > 0 && !s.anySplit {
			s.skippedSplits = true
			return false
		}
		if s.attempt(func() bool { return s.carryAs(shares) }) {
			return true
		}
		if s.meansWholeChannel(shares, s.net.View, s.path.narrowed, s.route) {
			return false
		}
		tried++
	}
	s.gaveUp = s.gaveUp || tried == split.MostSplits
	return false
}

// splits yields the ways to divide the service's rate among carriers on a route.
func (s *Searcher) splits(v *spectrum.View, r spectrum.Request, route topology.Path) iter.Seq[[]float64] {
	return s.ladder.Splits(v, r, route, s.maxCarriers, s.net.View)
}

// presentSplit returns the shares of the path's carriers if it stays on its route at the same rate,
// and otherwise nil. A change of label or constraints should not split a service anew.
func (s *Searcher) presentSplit() (shares []float64) {
	if !s.staysOnRoute() || s.request.Gbps != s.service.Request.Gbps || len(s.path.lit) > s.maxCarriers {
		return nil
	}
	for _, lp := range s.path.lit {
		shares = append(shares, lp.Request.Gbps)
	}
	return shares
}

func (s *Searcher) staysOnRoute() bool {
	return s.path.isLit() && !s.mustMove && s.route.Equal(s.path.route())
}

// carryAs turns the path's lightpaths into carriers with these shares of the rate.
func (s *Searcher) carryAs(shares []float64) bool {
	if s.sharesChannel() {
		forAnySplit := s.path
		forThisSplit := *s.path
		forThisSplit.narrowed = s.forCarriers(len(shares), s.path.narrowed)
		s.path = &forThisSplit
		defer func() { s.path = forAnySplit }()
	}

	remaining := remainder{old: s.path.failed, shares: shares, spareGbps: math.Inf(1)}
	if s.path.isLit() {
		remaining.old = s.path.lit
		remaining.spareGbps = max(s.service.Request.Gbps-s.request.Gbps, 0)
	}
	if !s.tearDownSurplus(&remaining) {
		return false
	}
	if s.staysOnRoute() {
		return s.keepInPlace(remaining, 0)
	}
	return s.placeAll(remaining)
}

// mayTryAnother is called at a dead end. It reports whether another arrangement of the path's
// carriers on this route is worth a try.
func (s *Searcher) mayTryAnother() bool {
	if s.makesRoom || s.mustStop() {
		return false
	}
	if s.deadEnds == 0 {
		s.suppose(func() {
			_ = s.net.Release(s.service.ID) // A new service has nothing to release.
			s.isHopeless = !s.mayHold(s.net.View, s.path.narrowed, s.route)
		})
	}
	s.deadEnds++
	if s.deadEnds > mostDeadEnds && !s.isHopeless {
		s.gaveUp = true
	}
	return !s.isHopeless && s.deadEnds <= mostDeadEnds
}

// proposal turns the record of a trial that succeeded into a plan.
func (s *Searcher) proposal() *Proposal {
	p := &s.result
	*p = Proposal{Rescued: s.makesRoom}
	for i := range s.moves {
		move := &s.moves[i]
		p.Plan.Moves = append(p.Plan.Moves, move.Move)
		if !move.isPaperwork {
			p.Work = append(p.Work, move.Move)
		}
	}
	if !s.isNew() {
		return p
	}

	// The carriers of the two paths take turns, which keeps the service's IDs in step with its parts.
	working, backup := s.newCarriers[:s.workingCarriers], s.newCarriers[s.workingCarriers:]
	s.rest = buffer.Zeroed(s.rest, len(s.newCarriers)-1)
	s.fillStep(&p.Plan, &working[0])
	working = working[1:]
	for i := range s.rest {
		next := &working
		if len(backup) > 0 && (i%2 == 0 || len(working) == 0) {
			next = &backup
		}
		s.fillStep(&s.rest[i], &(*next)[0])
		*next = (*next)[1:]
	}
	if len(s.rest) > 0 {
		p.Plan.Rest = s.rest
	}
	return p
}

func (s *Searcher) fillStep(step *spectrum.Plan, carrier *newCarrier) {
	step.Request = withRate(s.request, carrier.gbps)
	step.Assignment = carrier.assignment
}
