package sim

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/sim/internal/queue"
	"github.com/flexgrid-go/eon/sim/internal/stats"
	"github.com/flexgrid-go/eon/spectrum"
)

const (
	// A replication times a decision, and less often measures fragmentation, at
	// intervals of at most this many requests. Both cost more than a decision.
	maxTimingInterval   = 1024
	traceTimingInterval = 16 // as its length is not known
	timingsPerFragments = 16
)

// replication is the event loop of one job.
type replication struct {
	runner     *runner
	job        job
	ctl        *eon.Controller
	view       *spectrum.View
	departures queue.Departures
	failures   *failures // nil if there are none
	stopped    func() error
	grant      eon.Grant
	now        float64
	observed   bool
	watched    bool       // arrivals are observed, or counted in more detail
	scale      *slotScale // nil without line rates
	grouper    *grouper   // nil without a breakdown
	served     int64
	warmup     int64 // requests still to go uncounted

	pulse    *pulse
	beat     uint32 // the last one heeded
	reported int64  // of served, to the runner

	tally   tally
	batches stats.Batches

	timingInterval, untilTiming, timings int64
	narrowestBlock                       int
	perBandSlot                          []float64 // the share of its band that a slot is
	scratch                              spectrum.Mask
}

// replicate runs a job. It returns one tally or, if the experiment has a single
// replication, one for each batch.
func (r *runner) replicate(ctx context.Context, j job) ([]tally, error) {
	e := r.e
	ctl, view, err := e.control(e.Contenders[j.Contender], j.Replication)
	if err != nil {
		return nil, err
	}
	rep := &replication{
		runner: r, job: j, observed: e.Observe != nil, ctl: ctl, view: view, warmup: e.warmup(j.Load), pulse: &r.pulse,
		timingInterval: min(max(e.Requests/1024, 1), maxTimingInterval),
		narrowestBlock: e.narrowestBlock(view), stopped: ctx.Err,
	}
	rep.scale = newSlotScale(view, e.Config.LineRates)
	if rep.grouper, err = e.newGrouper(ctx); err != nil {
		return nil, err
	}
	rep.watched = rep.observed || rep.scale != nil || rep.grouper != nil
	for i := range e.Config.Bands {
		rep.perBandSlot = append(rep.perBandSlot, 1/float64(max(view.BandUsage(i).CapacitySlots, 1)))
	}
	if e.Replications == 1 {
		rep.batches.Size = 1
	}
	if e.Trace != nil {
		rep.timingInterval = traceTimingInterval
	}
	defer rep.enroll()()
	serve := func(batch []arrival) error { return rep.serveAll(ctx, batch) }
	if err := e.inBatches(j.Load, j.Replication, rep.departures.BatchSize, serve); err != nil {
		return nil, err
	}
	if rep.tally.Time == 0 && rep.now == 0 && rep.departures.HoldsForever() {
		if rep.failures != nil {
			return nil, errors.New("sim: a demand list takes no time, so mtbf and mttr cannot apply")
		}
		rep.advance(1) // a demand list takes no time, so its utilization is that at its end
	}
	tallies := rep.batches.Finish(rep.tally)
	stats.Close(tallies, rep.now, view.Usage().CapacitySlots, rep.scale != nil)
	return tallies, nil
}

func (r *replication) serveAll(ctx context.Context, batch []arrival) (err error) {
	if r.served == 0 {
		if r.now = batch[0].Time; r.runner.e.MTBF != 0 {
			if err := r.beginFailures(r.ctl); err != nil {
				return err
			}
		}
	}
	r.departures.Begin(r.now, batch)
	r.ctl.Exclusive(func(ctl *eon.Controller) {
		for i := 0; i < len(batch) && err == nil; i++ {
			if (i%queue.MinBatch == 0 || r.pulse.beats.Load() != r.beat) && !r.heed(ctx) {
				return
			}
			r.served++
			err = r.serve(ctl, i, &batch[i])
		}
	})
	if err != nil {
		return fmt.Errorf("sim: strategy %s, request %d: %w", r.runner.e.Contenders[r.job.Contender].Name, r.served, err)
	}
	return context.Cause(ctx)
}

// serve takes the departures before the batch's arrival i, and then that arrival.
func (r *replication) serve(ctl *eon.Controller, i int, a *arrival) error {
	for {
		d, due := r.departures.PopBefore(i, a.Time)
		if !due {
			break
		}
		if d.ID == 0 {
			continue
		}
		if r.failures != nil {
			if err := r.failUntil(ctl, d.Time); err != nil {
				return err
			}
			r.failures.forget(d.ID)
		}
		if r.perBandSlot != nil {
			r.advanceBands(d.Time)
		}
		r.advancePlainly(d.Time)
		if r.observed {
			if err := r.releaseObserved(ctl, d.ID); err != nil {
				return err
			}
		} else if err := ctl.Release(d.ID); err != nil {
			return err
		}
	}
	if r.failures != nil {
		if err := r.failUntil(ctl, a.Time); err != nil {
			return err
		}
	}
	if r.perBandSlot != nil {
		r.advanceBands(a.Time)
	}
	r.advancePlainly(a.Time)

	timed := r.warmup == 0 && r.untilTiming == 0
	var began time.Time
	if timed {
		began = r.sample()
	}
	g := &r.grant
	err := ctl.ProvisionInto(g, &a.Request)
	if timed {
		r.tally.AddTiming(began)
	}
	var reason spectrum.Reason
	if err == nil {
		if r.departures.Carry(i, g.ID); r.failures != nil {
			r.failures.live++
		}
	} else if reason = reasonOf(err); reason == 0 {
		return err
	}
	if r.watched {
		r.watchArrival(a, g, reason)
	}

	if r.warmup > 0 {
		r.warmup--
		r.tally = tally{}
		return nil
	}
	r.untilTiming--
	r.tally.AddRequest(a, g, reason)
	if r.tally.Requests == r.batches.Size {
		r.batches.Add(r.tally)
		r.tally = tally{}
	}
	return nil
}

// reasonOf returns why a request was blocked, or 0 for any other error.
func reasonOf(err error) spectrum.Reason {
	if reason, plain := err.(spectrum.Reason); plain && int(reason) <= len(tally{}.BlockedBy) { //nolint:errorlint // the quick way; the loop unwraps
		return reason
	}
	for _, reason := range spectrum.Reasons() {
		if errors.Is(err, reason) {
			return reason
		}
	}
	return 0
}

func (r *replication) advance(to float64) {
	r.advanceBands(to)
	r.advancePlainly(to)
}

// advancePlainly leaves out the bands, so that it is inlined.
func (r *replication) advancePlainly(to float64) {
	r.tally.AddTime(to-r.now, r.view.Usage())
	r.now = to
}

func (r *replication) advanceBands(to float64) {
	for i, perSlot := range r.perBandSlot {
		r.tally.BandArea[i] += float64((to - r.now) * perSlot * float64(r.view.BandUsage(i).HeldSlots))
	}
}

// sample measures fragmentation if that is due, and starts the clock.
func (r *replication) sample() time.Time {
	if r.timings%timingsPerFragments == 0 {
		r.tally.AddFragmentation(r.view.Fragmentation(&r.scratch, r.narrowestBlock))
	}
	r.timings++
	r.untilTiming = r.timingInterval
	return time.Now()
}
