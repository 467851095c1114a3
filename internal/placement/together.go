package placement

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/internal/pipeline"
	"github.com/flexgrid-go/eon/spectrum"
)

const (
	// mostDeadEndsTogether is how many routes one joint search may try in vain, over all its members.
	mostDeadEndsTogether = 1000
	// rescueDeadEnds is how many of those a route counts for if the defragmenter was asked in vain for
	// the members after it, since that takes so much longer.
	rescueDeadEnds = 50
)

// ProvisionAll returns the plans that set up several new services, to be committed in their order.
// The proposals are the caller's to keep.
func (s *Searcher) ProvisionAll(requests []spectrum.Request) ([]Proposal, error) {
	inRequest := func(i int, err error) error { return fmt.Errorf("%w (request %d of %d)", err, i+1, len(requests)) }
	for i, r := range requests {
		if err := s.checkRequest(r); err != nil {
			return nil, inRequest(i, err)
		}
	}

	// A request that is blocked by itself gives the reason for all. One that must give up its loose
	// nodes by itself must do so in company too.
	requests = slices.Clone(requests)
	for i, r := range requests {
		alone, err := s.Provision(r)
		if err != nil {
			return nil, inRequest(i, err)
		}
		if len(requests) == 1 {
			return []Proposal{alone.clone()}, nil
		}
		requests[i].Rules = alone.Plan.Request.Rules
	}
	if lackFibersAtAnEnd(s.net.View, requests) {
		return nil, spectrum.NoDisjointRoute
	}

	j := newJointSearch(s.net, s.pipeline, requests)
	proposals, err := j.placeLoosely(requests)
	if j.fault != nil {
		return nil, j.fault
	}
	return proposals, err
}

// clone returns a proposal that outlasts the searcher's next call.
func (p *Proposal) clone() Proposal {
	kept := *p
	kept.Plan.Rest = slices.Clone(p.Plan.Rest)
	return kept
}

// jointSearch places several new services, its members, all or none. It runs the usual search for the
// first member. At each place that this finds, it sets the member up for a trial and goes on to the
// next one. If the rest do not fit, the search for that member resumes.
//
// Its methods take the members' requests, since those change with the loose nodes that are given up.
type jointSearch struct {
	net      *spectrum.Network
	pipeline *pipeline.Pipeline
	// Each member has its own searcher, because their searches are under way at the same time.
	searchers []*Searcher
	// partners has, for each member, the later ones that must be disjoint from it.
	partners [][]partner

	deadEndsLeft int
	// gaveUp is set if the search left something untried that might have had room.
	gaveUp bool
	// fault is an algorithm's error. It ends the search.
	fault error
}

func newJointSearch(net *spectrum.Network, p *pipeline.Pipeline, requests []spectrum.Request) *jointSearch {
	j := &jointSearch{net: net, pipeline: p, partners: partnersOf(requests)}
	for range requests {
		j.searchers = append(j.searchers, New(net, p))
	}
	return j
}

// placeLoosely places the members with their loose nodes or, failing that, takes those from as few
// members as it can cheaply find.
func (j *jointSearch) placeLoosely(wished []spectrum.Request) ([]Proposal, error) {
	if proposals := j.place(wished); proposals != nil {
		return proposals, nil
	}

	relaxed := slices.Clone(wished)
	var loose []int
	for i, r := range wished {
		if without, hasLoose := r.WithoutLooseVia(); hasLoose {
			relaxed[i] = without
			loose = append(loose, i)
		}
	}
	if loose == nil {
		return nil, j.whyBlocked(wished)
	}
	best := j.place(relaxed)
	if best == nil {
		return nil, j.whyBlocked(relaxed)
	}
	if len(loose) == 1 {
		return best, nil
	}

	// It is usually enough that one member gives way. The earlier members have the better claim.
	for _, i := range slices.Backward(loose) {
		oneRelaxed := slices.Clone(wished)
		oneRelaxed[i] = relaxed[i]
		if proposals := j.place(oneRelaxed); proposals != nil {
			return proposals, nil
		}
	}

	// Otherwise each member in turn gets its loose nodes back, if all still fit.
	for _, i := range loose {
		oneRestored := slices.Clone(relaxed)
		oneRestored[i] = wished[i]
		if proposals := j.place(oneRestored); proposals != nil {
			best, relaxed = proposals, oneRestored
		}
	}
	return best, nil
}

// place returns a proposal for each member, or nil. As for one service, the defragmenter is asked only
// if there is no place on free slots, and only that first search decides whether place gave up.
func (j *jointSearch) place(requests []spectrum.Request) []Proposal {
	proposals := make([]Proposal, len(requests))
	j.restart()
	if j.placeFrom(0, requests, proposals, false) {
		return proposals
	}
	if j.pipeline.Defragmenter == nil {
		return nil
	}

	gaveUp := j.gaveUp
	j.restart()
	if j.placeFrom(0, requests, proposals, true) {
		return proposals
	}
	j.gaveUp = gaveUp
	return nil
}

// placeFrom reports whether member i and all after it fit, and if so fills in their proposals. The
// members before it are in the network.
func (j *jointSearch) placeFrom(i int, requests []spectrum.Request, proposals []Proposal, mayRescue bool) bool {
	if i == len(requests) {
		return true
	}
	need, cost := requirement{roomIn: j.net.View}, 1
	if mayRescue {
		need, cost = requirement{roomIn: j.net.Empty()}, rescueDeadEnds
	}

	s := j.beginMember(i, requests, need)
	s.skipsRescue = !mayRescue
	s.later.fit = func(on routes) (fits bool) {
		proposals[i] = s.proposal().clone()
		s.suppose(func() {
			_, err := j.net.Commit(proposals[i].Plan)
			s.noteError(err)
			fits = err == nil && j.placeFrom(i+1, requests, proposals, mayRescue)
		})
		if !fits {
			s.later.noteDeadEnd(on, cost)
		}
		return fits
	}
	if s.search() {
		return true
	}
	j.noteFailure(s)
	return false
}

// beginMember starts the task of member i. The need is what a later member's route must offer.
func (j *jointSearch) beginMember(i int, requests []spectrum.Request, need requirement) *Searcher {
	later := j.lookAhead(i, requests, need)
	s := j.searchers[i]
	s.beginNew(requests[i])
	s.later = later
	return s
}

// noteFailure takes note of how the search for one member ended.
func (j *jointSearch) noteFailure(s *Searcher) {
	stopped := s.mustStop()
	j.gaveUp = j.gaveUp || s.gaveUp || stopped
	if stopped && !errors.Is(s.err, spectrum.ErrBlocked) {
		j.fault = cmp.Or(j.fault, s.err)
	}
	j.fault = cmp.Or(j.fault, s.routerFault)
}

func (j *jointSearch) restart() {
	j.deadEndsLeft = mostDeadEndsTogether
	j.gaveUp = false
}

// isOver reports whether the searches of all members must stop.
func (j *jointSearch) isOver() bool { return j.deadEndsLeft <= 0 || j.fault != nil }
