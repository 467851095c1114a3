package sim

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/sim/internal/generator"
	"github.com/flexgrid-go/eon/sim/internal/queue"
	"github.com/flexgrid-go/eon/spectrum"
)

// Arrival is a request in time. Times are in any one unit.
type Arrival struct {
	Time, Holding float64
	Request       spectrum.Request
}

// arrival is an Arrival as the packages beneath see it.
type arrival = generator.Arrival

// Forever is the holding time of a lightpath that is never released. A demand list is a
// trace whose requests all come at time 0 and hold forever.
const Forever = math.MaxFloat64

const maxTime = 1e100 // so that no sum of times overflows

func (a Arrival) checkTimes(previous float64) error {
	switch {
	case math.IsNaN(a.Time) || math.Abs(a.Time) > maxTime:
		return fmt.Errorf("arrival %g is not a usable time", a.Time)
	case a.Time < previous:
		return fmt.Errorf("arrival %g is earlier than the one before it, %g: sort the trace by arrival", a.Time, previous)
	case math.IsNaN(a.Holding) || a.Holding < 0 || a.Holding > maxTime && a.Holding != Forever:
		return fmt.Errorf("holding time %g is negative or not a usable time", a.Holding)
	}
	return nil
}

// Arrivals yields the requests that every strategy sees in one replication at one
// load, those of the warm-up first. Write them with [WriteTrace] to replay the run.
func (e Experiment) Arrivals(load float64, replication int) Trace {
	return func(yield func(Arrival, error) bool) {
		e := e
		e.Loads, e.Contenders = []float64{load}, []Contender{{New: func(*rand.Rand) (eon.Strategy, error) {
			return eon.NamedStrategy("ksp-ff", eon.Options{}) // arrivals depend on no strategy
		}}}
		sound, err := e.prepared()
		if err == nil {
			err = sound.inBatches(load, replication, func() int { return queue.MinBatch }, func(batch []arrival) error {
				for _, a := range batch {
					if !yield(Arrival(a), nil) {
						return errEnough
					}
				}
				return nil
			})
		}
		if err != nil && !errors.Is(err, errEnough) {
			yield(Arrival{}, err)
		}
	}
}

var errEnough = errors.New("sim: no more arrivals are wanted")

// inBatches hands a replication's arrivals to use, in batches of the given size.
func (e *Experiment) inBatches(load float64, replication int, size func() int, use func([]arrival) error) error {
	left := e.warmup(load) + e.Requests
	if e.Trace != nil {
		return e.traceInBatches(left, size, use)
	}
	g, protected := e.newGenerator(load, replication), spectrum.Request{}.With(spectrum.Constraints{Protection: e.Protection}).Rules
	for batch := []arrival(nil); left > 0; left -= int64(len(batch)) {
		batch = buffer.Resized(batch, int(min(left, int64(size()))))
		if err := g.Fill(batch); err != nil {
			return err
		}
		for i := 0; i < len(batch) && !protected.IsZero(); i++ {
			batch[i].Request.Rules = protected
		}
		if err := use(batch); err != nil {
			return err
		}
	}
	return nil
}

// complete gives a request of a trace the experiment's protection and, in a demand list, as
// many carriers as its rate takes.
func (e *Experiment) complete(a *Arrival) {
	rates := e.Config.LineRates
	splits := a.Holding == Forever && len(rates) > 0 && !slices.ContainsFunc(rates, func(l spectrum.LineRate) bool { return l.Gbps >= a.Request.Gbps })
	if c := a.Request.Constraints(); splits || e.Protection != spectrum.Unprotected {
		if c.Protection = cmp.Or(c.Protection, e.Protection); splits {
			c.MaxCarriers = cmp.Or(c.MaxCarriers, spectrum.MaxSlots)
		}
		a.Request = a.Request.With(c)
	}
}

func (e *Experiment) traceInBatches(most int64, size func() int, use func([]arrival) error) error {
	var batch []arrival
	last, count := math.Inf(-1), int64(0)
	for a, err := range e.Trace {
		if err != nil {
			return err
		}
		count++
		if err := a.checkTimes(last); err != nil {
			return fmt.Errorf("sim: request %d of the trace: %w", count, err)
		}
		e.complete(&a)
		if last, batch = a.Time, append(batch, arrival(a)); count == most {
			break
		}
		if len(batch) >= size() {
			if err := use(batch); err != nil {
				return err
			}
			batch = batch[:0]
		}
	}
	if count <= e.warmup(0) {
		return fmt.Errorf("sim: the trace has %d requests, so none is left to count after a warm-up of %d", count, e.warmup(0))
	}
	if len(batch) == 0 {
		return nil
	}
	return use(batch)
}
