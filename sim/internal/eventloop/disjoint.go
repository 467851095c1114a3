package eventloop

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/sim/internal/arrivals"
	"github.com/flexgrid-go/eon/spectrum"
)

// This file places together the arrivals that must be disjoint from each other. That happens when the
// first of a set is reached. The others' grants then wait for their turns, so that events and counts
// keep the order of the trace.

// disjointSets has the members of the batch's sets that are yet to have their turn, in order.
type disjointSets struct{ waiting []*setMember }

// setMember is an arrival that is to be placed with others.
type setMember struct {
	number  int64 // from 1, with the warm-up
	request spectrum.Request
	// set has all the members of the set if this one is the first, and is otherwise nil.
	set []*setMember
	// grant is zero until the member has been placed with the others.
	grant eon.Grant
	// errAlone is why the member could not have been carried even without the others, or nil.
	errAlone error
}

// nextNumber returns the number of the next member, or one that no arrival has.
func (d *disjointSets) nextNumber() int64 {
	if len(d.waiting) == 0 {
		return math.MaxInt64
	}
	return d.waiting[0].number
}

// findDisjointSets prepares for a batch.
func (l *loop) findDisjointSets(batch []arrivals.Arrival) {
	defer l.findNextUnusual()
	if _, isRandom := l.Arrivals.(arrivals.Random); isRandom {
		return // Random traffic has no groups, and should not pay for the look.
	}
	for _, indices := range arrivals.DisjointSets(batch) {
		var set []*setMember
		for _, i := range indices {
			set = append(set, &setMember{number: l.served + int64(i) + 1, request: batch[i].Request})
		}
		set[0].set = set
		l.disjoint.waiting = append(l.disjoint.waiting, set...)
	}
	slices.SortFunc(l.disjoint.waiting, func(a, b *setMember) int { return cmp.Compare(a.number, b.number) })
}

// provision serves the latest arrival, whether or not it is in a set, and leaves its grant in l.grant.
func (l *loop) provision(a *arrivals.Arrival) error {
	if l.served != l.disjoint.nextNumber() {
		return l.Controller.ProvisionInto(&l.grant, &a.Request)
	}
	member := l.disjoint.waiting[0]
	l.disjoint.waiting = l.disjoint.waiting[1:]
	if member.set != nil {
		if err := l.provisionSet(member.set); err != nil {
			return err
		}
	}
	if member.grant.ID != 0 {
		l.grant = member.grant
		return nil
	}

	// By itself it may still be carried. If not, the others take the blame only if it would fit without them.
	err := l.Controller.ProvisionInto(&l.grant, &a.Request)
	if errors.Is(err, eon.ErrBlocked) && errors.Is(member.errAlone, eon.ErrBlocked) {
		return member.errAlone
	}
	return err
}

// provisionSet gives grants to the members of a set, if they fit together.
func (l *loop) provisionSet(set []*setMember) error {
	err := l.provisionTogether(set)
	if !isDueToRequest(err) {
		return err
	}

	// A member that is blocked even by itself should not cost the others their joint search.
	var others []*setMember
	for _, m := range set {
		_, m.errAlone = l.Controller.Plan(m.request)
		if m.errAlone == nil {
			others = append(others, m)
		}
	}
	if len(others) < 2 || len(others) == len(set) {
		return nil
	}
	if err := l.provisionTogether(others); !isDueToRequest(err) {
		return err
	}
	return nil
}

func (l *loop) provisionTogether(members []*setMember) error {
	requests := make([]spectrum.Request, len(members))
	for i, m := range members {
		requests[i] = m.request
	}
	grants, err := l.Controller.ProvisionAll(requests...)
	for i, grant := range grants {
		members[i].grant = grant
	}
	return err
}

// isDueToRequest reports whether an error can wait for a member's own turn. A request that makes no
// sense ends the run then, under its own number.
func isDueToRequest(err error) bool {
	return errors.Is(err, eon.ErrBlocked) || errors.Is(err, spectrum.ErrBadRequest)
}
