package sim

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/sim/internal/generator"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// shortestFailureTime keeps a run from doing nothing but cuts.
const shortestFailureTime = 1e-6

func (e *Experiment) validateFailures() error {
	if (e.MTBF == 0) != (e.MTTR == 0) {
		return errors.New("give both mtbf and mttr, or neither")
	}
	if e.MTBF != 0 && !(min(e.MTBF, e.MTTR) >= shortestFailureTime && max(e.MTBF, e.MTTR) <= maxTime) {
		return fmt.Errorf("mtbf is %g and mttr %g, not both between %g and %g", e.MTBF, e.MTTR, shortestFailureTime, maxTime)
	}
	return nil
}

// failures cuts and repairs the fibers of one replication, and follows the services.
type failures struct {
	rng  *rand.Rand
	next []float64 // by fiber, when it is next cut or repaired
	due  int       // the fiber that is first

	live int
	// interrupted has the live services that have been dark, and whether they are now.
	interrupted map[spectrum.LightpathID]bool
	dark        int
}

// beginFailures has each fiber down with its long-run chance, so that no warm-up is needed.
func (r *replication) beginFailures(ctl *eon.Controller) error {
	e := r.runner.e
	f := &failures{rng: generator.Rand(e.Seed, r.job.Replication, generator.ForFailures), interrupted: map[spectrum.LightpathID]bool{}}
	r.failures, f.next = f, make([]float64, e.Topology.NumLinks()/2)
	for fiber := range f.next {
		if f.rng.Float64()*(e.MTBF+e.MTTR) < e.MTTR {
			if _, err := ctl.Cut(topology.LinkID(2 * fiber)); err != nil {
				return err
			}
		}
		r.schedule(fiber)
	}
	f.due = slices.Index(f.next, slices.Min(f.next))
	return nil
}

func (r *replication) schedule(fiber int) {
	mean := r.runner.e.MTTR
	if r.view.InService(topology.LinkID(2 * fiber)) {
		mean = r.runner.e.MTBF
	}
	r.failures.next[fiber] = r.now + float64(mean*r.failures.rng.ExpFloat64())
}

// failUntil takes the cuts and repairs up to a time, and counts the services' time to it.
func (r *replication) failUntil(ctl *eon.Controller, time float64) error {
	for f := r.failures; r.stopped() == nil; f.due = slices.Index(f.next, slices.Min(f.next)) {
		until := min(f.next[f.due], time)
		r.tally.ServiceTime += float64(float64(f.live) * (until - r.now))
		r.tally.DarkTime += float64(float64(f.dark) * (until - r.now))
		if r.advance(until); f.next[f.due] > time {
			break
		}
		if err := r.cutOrRepair(ctl, topology.LinkID(2*f.due)); err != nil {
			return err
		}
		r.schedule(f.due)
	}
	return nil
}

func (r *replication) cutOrRepair(ctl *eon.Controller, l topology.LinkID) (err error) {
	f, kind := r.failures, FiberRepaired
	var hit []spectrum.Service
	if r.view.InService(l) {
		kind = FiberCut
		hit, err = ctl.Cut(l)
	} else {
		err = ctl.ReturnToService(l)
	}
	if err != nil {
		return err
	}
	hit = slices.DeleteFunc(hit, func(s spectrum.Service) bool { return s.Legs() > 0 })
	for _, s := range hit {
		if _, before := f.interrupted[s.ID]; !before {
			r.tally.Interrupted++
		}
		f.interrupted[s.ID] = true
	}
	grants, _, err := ctl.Restore()
	f.dark += len(hit)
	for _, g := range grants {
		if first := g.ID - spectrum.LightpathID(g.Part); f.interrupted[first] {
			f.interrupted[first] = false
			f.dark--
		}
	}
	for _, s := range hit {
		if r.tally.Interruptions++; !f.interrupted[s.ID] {
			r.tally.Restored++
		}
	}
	if r.observed {
		r.observe(Event{Kind: kind, Link: l})
	}
	return err
}

func (f *failures) forget(id spectrum.LightpathID) {
	if f.live--; f.interrupted[id] {
		f.dark--
	}
	delete(f.interrupted, id)
}
