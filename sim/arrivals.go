package sim

import (
	"context"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/alloc"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/sim/internal/arrivals"
	"github.com/flexgrid-go/eon/spectrum"
)

// Arrivals returns the requests that every strategy sees in one replication at one load,
// beginning with those of the warm-up. Replications are numbered from 0. To replay the
// replication later, save its requests with [WriteTrace].
func (e Experiment) Arrivals(load float64, replication int) Trace {
	e.Loads = []float64{load}
	// The arrivals depend on no strategy, but an experiment is not valid without one.
	e.Contenders = []Contender{{New: func(*rand.Rand) (eon.Strategy, error) {
		return eon.NamedStrategy("ksp-ff", eon.Options{})
	}}}
	return func(yield func(Arrival, error) bool) {
		prepared, err := e.prepare(context.Background())
		if err != nil {
			yield(Arrival{}, err)
			return
		}
		exportTrace(arrivals.Each(prepared.source(load, replication)))(yield)
	}
}

// source returns the arrivals of one replication, warm-up included.
func (e *Experiment) source(load float64, replication int) arrivals.Source {
	if e.Trace != nil {
		return e.replay()
	}
	return arrivals.Random{
		Traffic:     e.trafficModel(),
		Load:        load,
		Seed:        e.Seed,
		Replication: replication,
		Requests:    e.warmup(load) + e.Requests,
		Protection:  e.Protection,
	}
}

// servedSource is source for the controller, which may split any demand of a demand list.
func (e *Experiment) servedSource(load float64, replication int) arrivals.Source {
	if e.Trace != nil {
		return e.servedReplay()
	}
	return e.source(load, replication)
}

// replay is source for an experiment that has a trace.
func (e *Experiment) replay() arrivals.Replay {
	return arrivals.Replay{
		Trace:      importTrace(e.Trace),
		Warmup:     e.warmup(traceLoad),
		Requests:   e.Requests,
		Protection: e.Protection,
		LineRates:  e.Config.LineRates,
	}
}

// servedReplay is servedSource for an experiment that has a trace.
func (e *Experiment) servedReplay() arrivals.Replay {
	replay := e.replay()
	replay.SplitsAnyRate = true
	return replay
}

// eachOfTrace calls visit for each arrival that a replication takes from the experiment's trace.
// It stops with an error if the trace has one, or if ctx ends.
func (e *Experiment) eachOfTrace(ctx context.Context, visit func(arrivals.Arrival)) error {
	for a, err := range arrivals.Each(e.source(traceLoad, 0)) {
		if err != nil {
			return err
		}
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		visit(a)
	}
	return nil
}

// trafficModel returns e.Traffic as the internal packages take it.
func (e *Experiment) trafficModel() arrivals.Traffic {
	t := e.Traffic
	return arrivals.Traffic{
		Demands:         t.demands(),
		MinGbps:         t.MinGbps,
		MaxGbps:         t.MaxGbps,
		MinSlots:        t.MinSlots,
		MaxSlots:        t.MaxSlots,
		WholeGbps:       t.WholeGbps,
		TruncateHolding: t.TruncateHolding,
		Pairs:           t.activePairs(),
		Nodes:           t.endpoints(e.Topology),
		Carriable:       e.carriable,
	}
}

// narrowestBlock returns the fewest slots that any request can occupy, guard band included.
func (e *Experiment) narrowestBlock(v *spectrum.View) int {
	demands := e.Traffic.extremes()
	if e.Trace != nil {
		demands = []Demand{{Gbps: math.SmallestNonzeroFloat64}}
	}
	fewest := v.Slots()
	for _, d := range demands {
		for mode := range v.AllModes(spectrum.Request{Gbps: d.Gbps, Slots: d.Slots}) {
			fewest = min(fewest, mode.Slots)
		}
	}
	return v.Footprint(spectrum.Request{}, spectrum.Mode{Slots: fewest}).Width
}

// Classes describes the experiment's traffic for [alloc.FixedSegmentation]. It returns each width
// of block that the requests take, weighted by how many take it. It counts a fixed sample of
// 20,000 requests, each on its shortest feasible path in an empty network.
func (e Experiment) Classes() ([]alloc.Class, error) {
	e.Requests = 20_000
	e.Warmup = NoWarmup
	e.Seed = 0
	empty, err := e.prepareTraffic()
	if err != nil {
		return nil, err
	}
	router := routing.SFPS(routing.ByLength, routing.SearchOptions{})
	counts := make(map[int]float64)
	for a, err := range arrivals.Each(e.source(1, 0)) {
		if err != nil {
			return nil, err
		}
		paths, _ := router.Routes(empty.View, a.Request) // a blocked request takes no slots
		for _, p := range paths {
			for best := range empty.Modes(a.Request, p) {
				counts[empty.Footprint(a.Request, best).Width]++
				break
			}
		}
	}
	var classes []alloc.Class
	for _, width := range slices.Sorted(maps.Keys(counts)) {
		classes = append(classes, alloc.Class{Width: width, Weight: counts[width]})
	}
	return classes, nil
}
