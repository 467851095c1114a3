package sim_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/alloc"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// outcome is all of the results but the timings.
func outcome(results ...sim.Result) (all []sim.Estimate) {
	for _, r := range results {
		all = append(all, sim.Estimate{Mean: r.Load}, sim.Estimate{Mean: float64(r.Requests), HalfWidth: float64(r.Blocked)})
		for _, m := range sim.Metrics() {
			if m != sim.DecisionNs {
				all = append(all, r.Estimate(m))
			}
		}
		all = append(all, outcome(r.Groups()...)...)
	}
	return all
}

func TestResultsDependOnNeitherWorkersNorTheRestOfTheSweep(t *testing.T) {
	sweep := experiment("fasa-nsfnet", 0, 2000, "ksp-ff", "ksp-rf")
	sweep.Loads, sweep.Workers = []float64{120, 50}, 1
	one := run(t, sweep)
	sweep.Workers = 5
	tn.Equal(t, "five workers", outcome(run(t, sweep)...), outcome(one...))
	tn.Equal(t, "a lone run", outcome(run(t, experiment("fasa-nsfnet", 50, 2000, "ksp-rf"))...), outcome(one[3]))
}

func TestEveryStrategySeesTheSameRequestsInTimeOrder(t *testing.T) {
	e := experiment("fasa-nsfnet", 200, 500, "ksp-ff", "ksp-rf")
	e.Replications, e.Warmup = 1, 300
	seen, last := map[string][]spectrum.Request{}, map[string]float64{}
	var counted, blocked int64
	e.Observe = func(ev sim.Event) {
		if ev.Time < last[ev.Strategy] {
			t.Errorf("time went back to %g", ev.Time)
		}
		last[ev.Strategy] = ev.Time
		if _, live := ev.View.Lightpath(ev.Grant.ID); live != (ev.Kind == sim.Provisioned) {
			t.Errorf("event %d came before it took effect", ev.Kind)
		}
		if ev.Kind != sim.Released {
			seen[ev.Strategy] = append(seen[ev.Strategy], ev.Request)
		}
		if ev.Kind != sim.Released && ev.Counted {
			counted++
		}
		if ev.Kind == sim.Blocked && ev.Counted {
			blocked++
		}
	}
	r := run(t, e)
	tn.Equal(t, "requests", seen["ksp-rf"], seen["ksp-ff"])
	tn.Equal(t, "with the warm-up", len(seen["ksp-ff"]), 800)
	tn.Equal(t, "counts", [2]int64{counted, blocked}, [2]int64{1000, r[0].Blocked + r[1].Blocked})
}

// A change here changes every published figure and breaks resuming stored runs.
func TestSeededOutputIsFrozen(t *testing.T) {
	var got []int64
	for _, scenario := range []string{"fasa-nsfnet", "deeprmsa-nsfnet", "ptrnet80-nsfnet"} {
		got = append(got, run(t, experiment(scenario, 300, 2000, "ksp-ff"))[0].Blocked)
	}
	tn.Equal(t, "blocked", got, []int64{5064, 1697, 854})
}

func TestNoBlockingStillHasAnUpperBound(t *testing.T) {
	e := experiment("fasa-nsfnet", 1, 100, "ksp-ff")
	for _, e.Replications = range []int{1, 10} {
		if got := run(t, e)[0].Estimate(sim.RequestBlocking); got.Mean != 0 || math.Abs(got.HalfWidth*float64(100*e.Replications)-3.66) > 0.05 {
			t.Errorf("blocking is %v", got)
		}
	}
}

func TestIntervalsGrowWithConfidence(t *testing.T) {
	e, previous := experiment("fasa-nsfnet", 150, 1000, "ksp-ff"), 0.0
	for _, e.Confidence = range []float64{0.9, 0.95, 0.99} {
		width := run(t, e)[0].Estimate(sim.RequestBlocking).HalfWidth
		if width <= previous {
			t.Errorf("half-width %g at %g, after %g", width, e.Confidence, previous)
		}
		previous = width
	}
}

func TestMemoryDoesNotGrowWithRequests(t *testing.T) {
	skipIfShort(t)
	allocated := func(requests int64) uint64 {
		e := experiment("deeprmsa-nsfnet", 250, requests, "ksp-ff")
		e.Replications = 1
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		run(t, e)
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	if short, long := allocated(100_000), allocated(1_000_000); long > short+64<<10 {
		t.Errorf("100,000 requests allocate %d bytes, and 1,000,000 allocate %d", short, long)
	}
}

func TestCancellingStopsARun(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	e := experiment("fasa-nsfnet", 100, 1e14, "ksp-ff")
	e.Observe = func(sim.Event) { cancel() }
	if _, err := sim.Run(ctx, e); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestProgressCountsReplications(t *testing.T) {
	e := experiment("fasa-nsfnet", 100, 10, "ksp-ff")
	e.Replications = 3
	var calls [][2]int
	e.Progress = func(done, total int) { calls = append(calls, [2]int{done, total}) }
	run(t, e)
	tn.Equal(t, "calls", calls, [][2]int{{1, 3}, {2, 3}, {3, 3}})
}

func TestPairsOfWeightZeroAreNeverDrawn(t *testing.T) {
	e := experiment("fasa-nsfnet", 10, 3000, "ksp-ff")
	e.Replications, e.Traffic.Pairs = 1, []topology.Pair{{Source: 1, Target: 2}, {Target: 3, Weight: 3}, {}, {Target: 4, Weight: 1}, {Source: 5}}
	drawn := map[int]float64{}
	e.Observe = func(ev sim.Event) {
		if ev.Kind != sim.Released && ev.Counted {
			drawn[int(ev.Request.Target)]++
		}
	}
	run(t, e)
	if len(drawn) != 2 || math.Abs(drawn[4]-750) > 4*math.Sqrt(3000*0.25*0.75) {
		t.Errorf("targets drawn: %v", drawn)
	}
}

func TestBadExperimentsNameTheirCause(t *testing.T) {
	for cause, spoil := range map[string]func(*sim.Experiment){
		"no topology":      func(e *sim.Experiment) { e.Topology = nil },
		"no strategy":      func(e *sim.Experiment) { e.Contenders = nil },
		"given twice":      func(e *sim.Experiment) { e.Contenders = append(e.Contenders, e.Contenders...) },
		"no New":           func(e *sim.Experiment) { e.Contenders[0].New = nil },
		"load is NaN":      func(e *sim.Experiment) { e.Loads[0] = math.NaN() },
		"load is 0":        func(e *sim.Experiment) { e.Loads[0] = 0 },
		"requests is -1":   func(e *sim.Experiment) { e.Requests = -1 },
		"limit":            func(e *sim.Experiment) { e.Replications = math.MaxInt },
		"confidence is 95": func(e *sim.Experiment) { e.Confidence = 95 },
		"exactly one of":   func(e *sim.Experiment) { e.Traffic.MaxSlots = 3 },
		"exceeds the max":  func(e *sim.Experiment) { e.Traffic.MinGbps = 999 },
		"or none": func(e *sim.Experiment) {
			e.Traffic = sim.Traffic{Demands: []sim.Demand{{Gbps: 1, Weight: 1}, {Gbps: 2}}}
		},
		"rate -1":           func(e *sim.Experiment) { e.Traffic.MinGbps = -1 },
		"has weight 0":      func(e *sim.Experiment) { e.Traffic.Pairs = []topology.Pair{{Target: 1}} },
		"unknown target no": func(e *sim.Experiment) { e.Traffic.Pairs = []topology.Pair{{Target: 99, Weight: 1}} },
	} {
		e := experiment("fasa-nsfnet", 100, 10, "ksp-ff")
		spoil(&e)
		_, err := sim.Run(t.Context(), e)
		tn.Names(t, err, cause)
	}
}

func TestEveryBuiltInScenarioRuns(t *testing.T) {
	for _, name := range sim.ScenarioNames() {
		s := tn.Must(sim.NamedScenario(name))
		s.Requests, s.Warmup, s.Replications = 50, new(int64), 1
		results := run(t, tn.Must(s.Experiment()))
		tn.Equal(t, name, len(results), len(s.Strategies)*len(s.Loads))
		tn.Equal(t, "name", s.Name, name)
	}
}

func TestUncarriableDemandsAreDrawnAgain(t *testing.T) {
	e := experiment("mlr-usnet", 10, 1000, "sfps-mhr-ff")
	e.Replications = 2
	tn.Equal(t, "blocked", run(t, e)[0].Blocked, 0)
	e.Traffic.OnlyCarriable = false
	if r := run(t, e)[0]; r.Blocked == 0 || r.BlockedBy(spectrum.OutOfReach) != r.Blocked {
		t.Errorf("without redrawing, %d were blocked, %d out of reach", r.Blocked, r.BlockedBy(spectrum.OutOfReach))
	}
	e.Traffic.OnlyCarriable, e.Config.Slots = true, 2
	_, err := sim.Run(t.Context(), e)
	tn.Names(t, err, "none of the demands")
}

type routerFunc func() error

func (f routerFunc) Routes(*spectrum.View, spectrum.Request) ([]topology.Path, error) {
	return nil, f()
}

func TestAPlugInsPanicIsAnErrorAndItsErrBlockedABlock(t *testing.T) {
	with := func(router func() routerFunc) sim.Experiment {
		e := experiment("fasa-nsfnet", 10, 50, "ksp-ff")
		e.Contenders[0].New = func(*rand.Rand) (eon.Strategy, error) {
			return eon.Strategy{Router: router(), Allocator: alloc.FASA()}, nil
		}
		return e
	}
	for _, router := range []func() routerFunc{
		func() routerFunc { panic("oops") }, func() routerFunc { return func() error { panic("oops") } },
	} {
		_, err := sim.Run(t.Context(), with(router))
		tn.Names(t, err, "strategy ksp-ff: panic: oops")
	}
	r := run(t, with(func() routerFunc { return func() error { return eon.ErrBlocked } }))[0]
	tn.Equal(t, "blocked", r.BlockedBy(spectrum.NoRoute), r.Requests)
}
