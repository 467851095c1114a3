// Package eventloop runs one replication of a simulation. It offers each arrival to a
// controller, releases each service when its holding time ends, cuts and repairs fibers, and
// adds up what happened. Begin with [Run].
package eventloop

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/sim/internal/arrivals"
	"github.com/flexgrid-go/eon/sim/internal/queue"
	"github.com/flexgrid-go/eon/sim/internal/stats"
	"github.com/flexgrid-go/eon/spectrum"
)

// Setup describes a replication.
type Setup struct {
	// Strategy is the name of the controller's strategy, for errors.
	Strategy string
	// Controller serves the requests, and View is its network.
	Controller *eon.Controller
	View       *spectrum.View

	// Arrivals are all the requests. The first Warmup of them are not counted.
	Arrivals arrivals.Source
	Warmup   int64
	// Requests is how many follow the warm-up, or 0 if that is not known beforehand.
	Requests int64
	// Failures says how fibers are cut and repaired. With the zero value, they are not.
	Failures Failures

	// InBatches cuts the counted requests into consecutive batches, each with its own tally.
	InBatches bool
	// Grouper, if set, also counts the requests of each class or node pair.
	Grouper *stats.Grouper
	// NarrowestBlock is the fewest slots that a request can occupy. A shorter run of free
	// slots counts as a fragment.
	NarrowestBlock int

	// Progress is shared by the replications of a run.
	Progress *Progress
	// Observe, if set, is called just after each event.
	Observe func(Event)
}

// Run serves all the arrivals. It returns one tally or, with InBatches, one for each batch.
// If ctx ends first, Run returns the cause. If a request is neither carried nor blocked, the error
// wraps one whose method Request returns that request.
func Run(ctx context.Context, s Setup) ([]stats.Tally, error) {
	l := newLoop(ctx, s)
	defer l.progress.leave()
	var err error
	// Taking the controller's lock once spares each request from taking it.
	s.Controller.Exclusive(func(inner *eon.Controller) {
		l.Controller = inner
		err = l.serveAll()
	})
	if err != nil {
		return nil, err
	}
	return l.finish()
}

// loop is the state of a replication.
type loop struct {
	Setup
	ctx      context.Context
	progress reporter

	now        float64
	served     int64 // arrivals so far, warm-up included
	warmupLeft int64
	departures queue.Departures
	grant      eon.Grant // of the latest arrival; zero if that was blocked
	failures   *failures // nil if there are none
	disjoint   disjointSets
	// nextUnusual is the number of the next arrival that is sampled, or is in a disjoint set.
	nextUnusual int64

	tally   stats.Tally // of the batch under way
	batches stats.Batches
	sampler sampler
	// slotWeights is nil unless the network has line rates.
	slotWeights *slotWeights
	// slotShares has, for each band, the share of the band's capacity that one slot is.
	slotShares []float64

	// Most runs have no extras, and pay for them only with tests of these two fields.
	hasTimedExtras   bool // there are failures, bands or an observer, which need every event
	hasArrivalExtras bool // there are those, line rates or groups, which need every arrival
}

func newLoop(ctx context.Context, s Setup) *loop {
	l := &loop{Setup: s, ctx: ctx, warmupLeft: s.Warmup, sampler: newSampler(s)}
	if s.InBatches {
		l.batches.Size = 1
	}
	config := s.View.Config()
	l.slotWeights = newSlotWeights(s.View, config.LineRates)
	for band := range config.Bands {
		capacity := max(s.View.BandUsage(band).CapacitySlots, 1)
		l.slotShares = append(l.slotShares, 1/float64(capacity))
	}
	l.hasTimedExtras = s.Failures.MTBF != 0 || l.slotShares != nil || s.Observe != nil
	l.hasArrivalExtras = l.hasTimedExtras || l.slotWeights != nil || s.Grouper != nil

	var total int64
	if s.Requests != 0 {
		total = s.Warmup + s.Requests
	}
	l.progress = s.Progress.join(total)
	return l
}

func (l *loop) serveAll() error {
	for batch, err := range l.Arrivals.Batches(l.departures.BatchSize) {
		if err != nil {
			return err
		}
		if l.served == 0 {
			l.now = batch[0].Time
			if err := l.startFailures(); err != nil {
				return err
			}
		}
		if l.ctx.Err() == nil {
			if err := l.serveBatch(batch); err != nil {
				return fmt.Errorf("sim: strategy %s, request %d: %w", l.Strategy, l.served, err)
			}
		}
		if l.ctx.Err() != nil {
			return context.Cause(l.ctx)
		}
	}
	return nil
}

// serveBatch takes each arrival in turn, after the departures that come before it. It stops
// early, with no error, if the context ends. Every simulated request passes through here.
func (l *loop) serveBatch(batch []arrivals.Arrival) error {
	l.departures.Begin(l.now, batch)
	l.findDisjointSets(batch)
	for i := range batch {
		if l.progress.isDue() && !l.progress.checkIn(l.ctx, l.served) {
			return nil
		}
		l.served++
		a := &batch[i]

		for {
			d, due := l.departures.PopBefore(i, a.Time)
			if !due {
				break
			}
			if d.ID == 0 { // its request was blocked
				continue
			}
			var err error
			if l.hasTimedExtras {
				err = l.releaseWithExtras(d)
			} else {
				l.advanceClock(d.Time)
				err = l.Controller.Release(d.ID)
			}
			if err != nil {
				return err
			}
		}

		if l.hasTimedExtras {
			if err := l.advanceExtras(a.Time); err != nil {
				return err
			}
		}
		l.advanceClock(a.Time)

		var err error
		if l.served == l.nextUnusual {
			err = l.provisionUnusual(a)
		} else {
			err = l.Controller.ProvisionInto(&l.grant, &a.Request)
		}
		var reason spectrum.Reason // stays 0 if the request is carried
		if err == nil {
			l.departures.Carry(i, l.grant.ID)
		} else {
			reason = blockingReason(err)
			if reason == 0 {
				return &requestError{request: a.Request, cause: err}
			}
		}
		if l.hasArrivalExtras {
			l.countExtras(a, reason)
		}

		if l.warmupLeft > 0 {
			l.warmupLeft--
			l.tally = stats.Tally{}
			continue
		}
		l.tally.AddRequest(a, &l.grant, reason)
		if l.tally.Requests == l.batches.Size {
			l.batches.Add(l.tally)
			l.tally = stats.Tally{}
		}
	}
	return nil
}

// advanceClock moves time on, and counts the slots that were in use meanwhile.
func (l *loop) advanceClock(to float64) {
	l.tally.AddTime(to-l.now, l.View.Usage())
	l.now = to
}

// provisionUnusual serves an arrival that is sampled, or is in a disjoint set. One test in serveBatch
// finds both kinds, so that traffic with no groups pays nothing for them.
func (l *loop) provisionUnusual(a *arrivals.Arrival) (err error) {
	if l.served == l.sampler.next {
		err = l.provisionAndSample(a)
	} else {
		err = l.provision(a)
	}
	l.findNextUnusual()
	return err
}

func (l *loop) findNextUnusual() { l.nextUnusual = min(l.sampler.next, l.disjoint.nextNumber()) }

// provisionAndSample measures the fragmentation if that is due, and times the decision.
func (l *loop) provisionAndSample(a *arrivals.Arrival) error {
	l.sampler.take(l.View, &l.tally)
	began := time.Now()
	err := l.provision(a)
	l.tally.AddTiming(began)
	return err
}

// blockingReason returns why a request was blocked, or 0 if err is any other error.
func blockingReason(err error) spectrum.Reason {
	reason, isBare := err.(spectrum.Reason) //nolint:errorlint // the usual case; the loop below unwraps
	if isBare && int(reason) <= stats.NumReasons {
		return reason
	}
	for _, reason := range spectrum.Reasons() {
		if errors.Is(err, reason) {
			return reason
		}
	}
	return 0
}

// finish returns the tallies, once the last arrival has been served.
func (l *loop) finish() ([]stats.Tally, error) {
	isDemandList := l.tally.Time == 0 && l.now == 0 && l.departures.HoldsForever()
	if isDemandList {
		if l.failures != nil {
			return nil, errors.New("sim: a demand list takes no time, so mtbf and mttr cannot apply")
		}
		// Utilization is an average over time. One unit of time makes it that of the final state.
		l.countBands(1)
		l.advanceClock(1)
	}
	tallies := l.batches.Finish(l.tally)
	stats.Close(tallies, l.now, l.View.Usage().CapacitySlots)
	if l.slotWeights == nil {
		stats.WeighBySize(tallies)
	}
	return tallies, nil
}
