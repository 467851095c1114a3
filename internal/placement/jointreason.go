package placement

import (
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
)

// whyBlocked returns the reason why a joint search failed, although each member fits by itself. It asks
// more and more of the members' disjoint routes: the reason is the first thing that none offer.
func (j *jointSearch) whyBlocked(requests []spectrum.Request) spectrum.Reason {
	searchGaveUp := j.gaveUp
	hasCrosstalk := j.net.Crosstalk() != spectrum.NoCrosstalk
	for _, step := range []struct {
		need   requirement
		reason spectrum.Reason
	}{
		{requirement{}, spectrum.NoDisjointRoute},
		{requirement{reach: true}, spectrum.OutOfReach},
		{requirement{roomIn: j.net.Empty(), exactly: true}, spectrum.TooWide},
	} {
		j.restart()
		switch {
		case j.haveRoutesFrom(0, requests, step.need):
			continue
		case j.gaveUp && step.reason == spectrum.NoDisjointRoute && j.lackRoutesInAnotherOrder(requests):
			return spectrum.NoDisjointRoute
		case j.gaveUp:
			return spectrum.SearchLimit
		case hasCrosstalk && step.reason != spectrum.NoDisjointRoute && j.fitWhenEmptyWithoutCrosstalk(requests):
			return spectrum.TooMuchCrosstalk
		}
		return step.reason
	}

	switch {
	case searchGaveUp:
		return spectrum.SearchLimit
	case hasCrosstalk && j.fitWithoutCrosstalk(requests):
		return spectrum.TooMuchCrosstalk
	}
	return spectrum.NoSpectrum
}

// lackRoutesInAnotherOrder reports whether a search that begins with another member shows that there are
// no disjoint routes. If two late members clash, the search in the caller's order finds that out anew
// for every route of the early ones, and so reaches its limit.
func (j *jointSearch) lackRoutesInAnotherOrder(requests []spectrum.Request) bool {
	const mostOrders = 3
	for first := 1; first < len(requests) && first <= mostOrders && !j.net.Interrupted(); first++ {
		rotated := slices.Concat(requests[first:], requests[:first])
		other := newJointSearch(j.net, j.pipeline, rotated)
		other.restart()
		if other.haveRoutesFrom(0, rotated, requirement{}) {
			return false
		}
		if !other.gaveUp {
			return true
		}
	}
	return false
}

// haveRoutesFrom reports whether member i and all after it have routes that are disjoint enough, and
// that each meet a requirement. The requests keep clear of the routes of the members before it.
func (j *jointSearch) haveRoutesFrom(i int, requests []spectrum.Request, need requirement) bool {
	if i == len(requests) {
		return true
	}
	s := j.beginMember(i, requests, need)
	g := &s.goals[0]
	suitsAll := func(on routes) bool {
		if !s.meets(g, on, need) || !s.later.mayFit(on) {
			return false
		}
		if j.haveRoutesFrom(i+1, j.clearOfMember(i, requests, on), need) {
			return true
		}
		s.later.noteDeadEnd(on, 1)
		return false
	}
	if g.isFreePair() && s.findAmongCheapPairs(suitsAll) || s.findAmongAll(g, need, suitsAll) {
		return true
	}
	j.noteFailure(s)
	return false
}

// clearOfMember returns the requests with those of member i's partners kept clear of its routes.
func (j *jointSearch) clearOfMember(i int, requests []spectrum.Request, on routes) []spectrum.Request {
	requests = slices.Clone(requests)
	for k := range j.partners[i] {
		p := &j.partners[i][k]
		for _, by := range p.kinds {
			for _, route := range on {
				if route.Hops() > 0 {
					requests[p.member] = clearOf(requests[p.member], route, by)
				}
			}
		}
	}
	return requests
}

// fitWhenEmptyWithoutCrosstalk is for crosstalk that shortens the reach of the modes, and so blocks
// even on an empty network.
func (j *jointSearch) fitWhenEmptyWithoutCrosstalk(requests []spectrum.Request) bool {
	j.restart()
	return j.haveRoutesFrom(0, requests, requirement{roomIn: j.net.Empty().Clone().WithoutCrosstalk(), exactly: true})
}

// fitWithoutCrosstalk reports whether the search would have succeeded if no cores were coupled.
func (j *jointSearch) fitWithoutCrosstalk(requests []spectrum.Request) bool {
	ideal := newJointSearch(j.net.WithoutCrosstalk().Clone(), withLeastSpectrum(j.pipeline), requests)
	return ideal.place(requests) != nil
}
