package sim

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// NoWarmup as [Experiment].Warmup counts from the first request.
const NoWarmup = -1

// traceLoad stands for the load of a trace, which is not known beforehand.
const traceLoad = 0

// Limits on an experiment.
const (
	maxLoad     = 1e9
	maxRequests = 1e15
	maxJobs     = 1_000_000 // strategies x loads x replications
)

// Experiment is a comparison of strategies over loads.
type Experiment struct {
	Topology *topology.Topology
	Config   spectrum.Config
	Traffic  Traffic
	// Trace, if set, is replayed once for each strategy, in place of Traffic, Loads
	// and Replications. By default all of it is counted, with no warm-up. It is
	// ranged over several times, and from several goroutines.
	Trace Trace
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
	// Workers is how many replications run at once. The default is all cores.
	Workers int

	// Progress, if set, is told how many of the replications known so far are done.
	Progress func(done, total int)
	// Observe, if set, sees every event. Calls of it and of Progress take turns,
	// but the events of different replications interleave unless Workers is 1.
	Observe func(Event)

	carriable *carriable
}

// Contender is a strategy in an experiment.
type Contender struct {
	Name string
	// New makes the strategy for one replication, with a random stream of its own.
	// It is called from several goroutines.
	New func(rng *rand.Rand) (eon.Strategy, error)
}

// Event is an arrival or a departure, just after it took effect.
type Event struct {
	Strategy    string
	Load        float64
	Replication int
	Time        float64
	Kind        EventKind
	// Counted is false during the warm-up.
	Counted bool
	Request spectrum.Request
	// Grant is the lightpath that was set up or released, if any.
	Grant eon.Grant
	// Reason is set if the request was blocked.
	Reason spectrum.Reason
	// View is the network. It holds only during the call.
	View *spectrum.View
}

// EventKind says what happened.
type EventKind int

// The kinds of event.
const (
	Provisioned EventKind = iota
	Blocked
	Released
)

// prepared returns e with its defaults filled in, if it is sound.
func (e Experiment) prepared() (*Experiment, error) {
	if e.Trace != nil {
		e.Loads, e.Replications = []float64{traceLoad}, 1
		e.Requests, e.Warmup = cmp.Or(e.Requests, maxRequests), cmp.Or(e.Warmup, NoWarmup)
	}
	e.Requests = cmp.Or(e.Requests, 100_000)
	e.Replications = cmp.Or(e.Replications, 10)
	e.Confidence = cmp.Or(e.Confidence, 0.95)
	e.Workers = cmp.Or(e.Workers, runtime.GOMAXPROCS(0))
	if err := e.validateCounts(); err != nil {
		return nil, fmt.Errorf("sim: %w", err)
	}
	net, err := e.prepareTraffic()
	if err != nil {
		return nil, err
	}
	for i, c := range e.Contenders {
		if slices.ContainsFunc(e.Contenders[:i], func(o Contender) bool { return o.Name == c.Name }) {
			return nil, fmt.Errorf("sim: strategy %q is given twice", c.Name)
		}
		if _, err := c.controller(net, newStream(e.Seed, 0, streamStrategy)); err != nil {
			return nil, err
		}
	}
	return &e, nil
}

// prepareTraffic checks the traffic, and returns an empty network that must stay so.
func (e *Experiment) prepareTraffic() (*spectrum.Network, error) {
	net, err := spectrum.NewNetwork(e.Topology, e.Config)
	if err != nil || e.Trace != nil {
		return net, err
	}
	if err := e.Traffic.validate(net.View); err != nil {
		return nil, fmt.Errorf("sim: traffic: %w", err)
	}
	if e.carriable = nil; e.Traffic.OnlyCarriable {
		e.carriable = newCarriable(net.View, e.Traffic.Demands)
	}
	return net, nil
}

func (c Contender) controller(net *spectrum.Network, rng *rand.Rand) (*eon.Controller, error) {
	if c.New == nil {
		return nil, fmt.Errorf("sim: strategy %q has no New function", c.Name)
	}
	s, err := c.New(rng)
	if err != nil {
		return nil, err
	}
	ctl, err := eon.New(net, s)
	if err != nil {
		return nil, fmt.Errorf("sim: strategy %s: %w", c.Name, err)
	}
	return ctl, nil
}

func (e *Experiment) validateCounts() error {
	switch {
	case len(e.Contenders) == 0:
		return errors.New("no strategy is given")
	case len(e.Loads) == 0:
		return errors.New("no load is given")
	case e.Requests < 1 || e.Requests > maxRequests:
		return fmt.Errorf("requests is %d, not between 1 and %g", e.Requests, maxRequests)
	case e.Warmup < NoWarmup || e.Warmup > maxRequests:
		return fmt.Errorf("warm-up is %d, not between 0 and %g", e.Warmup, maxRequests)
	case e.Replications < 1:
		return fmt.Errorf("replications is %d, not 1 or more", e.Replications)
	case float64(len(e.Contenders))*float64(len(e.Loads))*float64(e.Replications) > maxJobs:
		return fmt.Errorf("strategies x loads x replications exceed the limit of %d", maxJobs)
	case math.IsNaN(e.Confidence) || e.Confidence <= 0 || e.Confidence >= 1:
		return fmt.Errorf("confidence is %g, not between 0 and 1", e.Confidence)
	case e.Workers < 1:
		return fmt.Errorf("workers is %d, not 1 or more", e.Workers)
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
