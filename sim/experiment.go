package sim

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"runtime/debug"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/sim/internal/generator"
	"github.com/flexgrid-go/eon/sim/internal/resultfile"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// NoWarmup as [Experiment].Warmup counts from the first request.
const NoWarmup = -1

const traceLoad = resultfile.TraceLoad

// Limits on an experiment.
const (
	maxLoad     = 1e9
	maxRequests = resultfile.MaxRequests
	maxJobs     = resultfile.MaxJobs
)

// Experiment is a comparison of strategies over loads.
type Experiment struct {
	Topology *topology.Topology
	Config   spectrum.Config
	// Reservations are made before the first request.
	Reservations []spectrum.Reservation
	Traffic      Traffic
	// Trace, if set, is replayed once for each strategy, in place of Traffic, Loads
	// and Replications. By default all of it is counted, with no warm-up. It is
	// ranged over several times, and from several goroutines.
	Trace Trace
	// Protection is that of every request that has none of its own.
	Protection spectrum.Disjointness
	// MTBF and MTTR, if set, are each fiber's mean time up and mean time to repair, both
	// exponential, in mean holding times or in the Trace's unit. Every strategy sees the same
	// cuts, and restores what it can after each cut and each repair.
	MTBF, MTTR float64
	// Contenders are the strategies to compare.
	Contenders []Contender
	// Loads are the offered loads of the whole network, in Erlang.
	Loads []float64

	// Requests is the number counted in each replication. The default is 100,000.
	Requests int64
	// Warmup is the number of requests before those. The default is ten mean
	// holding times' worth (10 x the load) and at least 1,000. See [NoWarmup].
	Warmup int64
	// Replications is the number of independent runs of each point. The default is
	// 10. With only one, intervals come from 16 to 31 consecutive batches of it.
	Replications int
	// Seed fixes all randomness.
	Seed uint64
	// Confidence is the level of the intervals. The default is 0.95.
	Confidence float64
	// Precision, if set, doubles the replications of a point until the half-width of
	// its request blocking is at most that share of the mean, or until there are
	// MaxReplications. The default for that is 16 times Replications.
	Precision       float64
	MaxReplications int
	// By, if set, also counts each class of demand or node pair: see [Result.Groups].
	By Breakdown
	// ResultFile, if set, gets a line for each replication as it ends. An experiment
	// that finds its own earlier lines there, even a torn one, goes on from them. A
	// contender counts as the same if its Name and Version are. The file is locked
	// during the run, and a second run on it is refused.
	ResultFile string
	// Shard runs only a part of the sweep, into ResultFile.
	Shard Shard
	// Workers is how many replications run at once. The default is all cores.
	Workers int

	// Progress, if set, is told how many of the replications known so far are done.
	Progress func(done, total int)
	// Serving, if set, is told a few times a second how many requests the replications
	// under way have served, and of how many, warm-ups included. For a Trace, total is 0.
	Serving func(served, total int64)
	// Observe, if set, sees every event. Calls of it, Progress and Serving take turns,
	// but the events of different replications interleave unless Workers is 1. A replication
	// that is read from ResultFile is not run again, so Observe sees none of its events: what
	// it adds up on a resumed run is only a part. The counts of By are stored, and are whole.
	Observe func(Event)

	carriable *generator.Carriable
	// scenario is the JSON that this came from, if any, and options is what that
	// says of its contenders beyond their names.
	scenario json.RawMessage
	options  string
	warnings []string
}

// Contender is a strategy in an experiment.
type Contender struct {
	Name string
	// Version is any text. Change it with the algorithm, so that a ResultFile of the
	// old one is refused and not resumed.
	Version string
	// New makes the strategy for one replication, with a random stream of its own.
	// It is called from several goroutines.
	New func(rng *rand.Rand) (eon.Strategy, error)
}

// Validate returns the error that would keep [Run] from starting.
func (e Experiment) Validate() error {
	_, err := e.readyToRun(context.Background())
	return err
}

func (e Experiment) readyToRun(ctx context.Context) (*Experiment, error) {
	if err := resultfile.CheckUnused(e.ResultFile); err != nil {
		return nil, err
	}
	return e.prepare(ctx)
}

// prepared returns e with its defaults filled in, if it is sound.
func (e Experiment) prepared() (*Experiment, error) { return e.prepare(context.Background()) }

func (e Experiment) prepare(ctx context.Context) (*Experiment, error) {
	if e.Trace != nil {
		e.Loads, e.Replications, e.Precision = []float64{traceLoad}, 1, 0
		e.Requests, e.Warmup = cmp.Or(e.Requests, maxRequests), cmp.Or(e.Warmup, NoWarmup)
	}
	e.Requests = cmp.Or(e.Requests, 100_000)
	e.Replications = cmp.Or(e.Replications, 10)
	e.Confidence = cmp.Or(e.Confidence, 0.95)
	e.Workers = cmp.Or(e.Workers, runtime.GOMAXPROCS(0))
	if e.Precision == 0 {
		e.MaxReplications = 0
	} else {
		e.MaxReplications = cmp.Or(e.MaxReplications, 16*e.Replications)
	}
	if e.Shard == (Shard{}) {
		e.Shard.Count = 1
	}
	if err := cmp.Or(e.plan(0).Validate(), e.validate(), e.validateFailures()); err != nil {
		return nil, fmt.Errorf("sim: %w", err)
	}
	if _, err := e.prepareTraffic(); err != nil {
		return nil, err
	}
	for _, c := range e.Contenders {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if _, _, err := e.control(c, 0); err != nil {
			return nil, err
		}
	}
	return &e, nil
}

// prepareTraffic checks the traffic, and returns an empty network that must stay so.
func (e *Experiment) prepareTraffic() (*spectrum.Network, error) {
	net, err := e.newNetwork()
	if err == nil && e.Protection != spectrum.Unprotected {
		err = net.CheckRequest(spectrum.Request{Target: 1, Slots: 1}.With(spectrum.Constraints{Protection: e.Protection}))
	}
	if err != nil || e.Trace != nil {
		return net, err
	}
	if err := e.Traffic.validate(net.View); err != nil {
		return nil, fmt.Errorf("sim: traffic: %w", err)
	}
	if e.carriable = nil; e.Traffic.OnlyCarriable {
		e.carriable = generator.NewCarriable(net.View, e.Traffic.demands())
	}
	return net, nil
}

func (e *Experiment) newNetwork() (*spectrum.Network, error) {
	net, err := spectrum.NewNetwork(e.Topology, e.Config)
	for i := 0; i < len(e.Reservations) && err == nil; i++ {
		err = net.Reserve(e.Reservations[i])
	}
	return net, err
}

// control returns a new network under a contender's strategy for a replication.
func (e *Experiment) control(c Contender, replication int) (_ *eon.Controller, _ *spectrum.View, err error) {
	defer catch(c, &err)
	if c.New == nil {
		return nil, nil, fmt.Errorf("sim: strategy %q has no New function", c.Name)
	}
	net, err := e.newNetwork()
	if err != nil {
		return nil, nil, err
	}
	s, err := c.New(generator.Rand(e.Seed, replication, generator.ForStrategy))
	if err != nil {
		return nil, nil, err
	}
	ctl, err := eon.New(net, s)
	if err != nil {
		return nil, nil, fmt.Errorf("sim: strategy %s: %w", c.Name, err)
	}
	return ctl, net.View, nil
}

// catch turns a panic in a user's code into an error. On a worker's goroutine, the caller
// could not recover from it.
func catch(c Contender, err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("sim: strategy %s: panic: %v\n%s", c.Name, cause, debug.Stack())
	}
}

func (e *Experiment) validate() error {
	switch s := e.Shard; {
	case e.Warmup < NoWarmup || e.Warmup > maxRequests:
		return fmt.Errorf("warm-up is %d, not between 0 and %g", e.Warmup, maxRequests)
	case e.Workers < 1:
		return fmt.Errorf("workers is %d, not 1 or more", e.Workers)
	case s.Index < 0 || s.Index >= s.Count || s.Count > maxJobs:
		return fmt.Errorf("there is no shard %d/%d: n shards are numbered from 0 to n-1, and n is at most %d", s.Index, s.Count, maxJobs)
	case s.Count > 1 && e.ResultFile == "":
		return errors.New("a shard needs a result file to write to")
	}
	for _, load := range e.Loads {
		if e.Trace == nil && (math.IsNaN(load) || load < 1/maxLoad || load > maxLoad) {
			return fmt.Errorf("load is %g Erlang, not between %g and %g", load, 1/maxLoad, maxLoad)
		}
	}
	return nil
}

func (e *Experiment) warmup(load float64) int64 {
	if e.Warmup == 0 {
		return max(int64(math.Ceil(10*load)), 1000)
	}
	return max(e.Warmup, 0)
}
