package arrivals

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
)

// Replay is a [Source] that takes its arrivals from a trace, and checks their times.
type Replay struct {
	Trace iter.Seq2[Arrival, error]
	// Warmup is the number of requests that go uncounted. A trace that has no more than that
	// is an error. Requests is the most that are taken after those.
	Warmup, Requests int64
	// Protection is given to each request that has none of its own.
	Protection spectrum.Disjointness
	// LineRates are those of the network, if it has any.
	LineRates []spectrum.LineRate
	// SplitsAnyRate also gives several carriers to a demand that one line rate could carry, since
	// that line rate may not reach along its route. Without it, only a demand above every line rate
	// gets them: that is the form in which a result file's fingerprint has the demands.
	SplitsAnyRate bool
}

// Batches implements [Source]. A batch that has a member of a disjoint group goes on to the last
// arrival of that instant, so that [DisjointSets] finds all that are to be placed with that member.
func (r Replay) Batches(size func() int) iter.Seq2[[]Arrival, error] {
	return func(yield func([]Arrival, error) bool) {
		var batch []Arrival
		var count int64
		previous := math.Inf(-1)
		instantHasGroup := false
		yieldIfFull := func() (more bool) {
			if instantHasGroup || len(batch) < size() {
				return true
			}
			more = yield(batch, nil)
			batch = batch[:0]
			return more
		}
		for a, err := range r.Trace {
			if err != nil {
				yield(nil, err)
				return
			}
			count++
			if err := a.CheckTimes(previous); err != nil {
				yield(nil, fmt.Errorf("sim: request %d of the trace: %w", count, err))
				return
			}
			if instantHasGroup && a.Time != previous {
				instantHasGroup = false
				if !yieldIfFull() {
					return
				}
			}
			previous = a.Time
			instantHasGroup = instantHasGroup || len(a.groups()) > 0
			r.AddConstraints(&a)
			batch = append(batch, a)
			if count == r.Warmup+r.Requests {
				break
			}
			if !yieldIfFull() {
				return
			}
		}
		if count <= r.Warmup {
			const tooShort = "sim: the trace has %d requests, so none is left to count after a warm-up of %d"
			yield(nil, fmt.Errorf(tooShort, count, r.Warmup))
		} else if len(batch) > 0 {
			yield(batch, nil)
		}
	}
}

// AddConstraints gives a request the default protection. In a demand list, it also lets a rate
// take as many carriers as it needs.
func (r Replay) AddConstraints(a *Arrival) {
	needsCarriers := a.Holding == Forever && r.exceedsLineRates(a.Request.Gbps) || r.SplitsAnyRate && MaySplit(a, r.LineRates)
	if !needsCarriers && r.Protection == spectrum.Unprotected {
		return
	}
	c := a.Request.Constraints()
	c.Protection = cmp.Or(c.Protection, r.Protection)
	if needsCarriers {
		c.MaxCarriers = cmp.Or(c.MaxCarriers, spectrum.MaxSlots)
	}
	a.Request = a.Request.With(c)
}

func (r Replay) exceedsLineRates(gbps float64) bool {
	carries := func(rate spectrum.LineRate) bool { return rate.Gbps >= gbps }
	return len(r.LineRates) > 0 && !slices.ContainsFunc(r.LineRates, carries)
}

// MaySplit reports whether an arrival is a demand whose rate several carriers could share.
func MaySplit(a *Arrival, rates []spectrum.LineRate) bool {
	isLower := func(rate spectrum.LineRate) bool { return rate.Gbps < a.Request.Gbps }
	return a.Holding == Forever && slices.ContainsFunc(rates, isLower)
}
