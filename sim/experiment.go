package sim

import (
	"context"
	"encoding/json"
	"math/rand/v2"
	"slices"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/sim/internal/arrivals"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
	"github.com/flexgrid-go/eon/topology/topoio"
)

// NoWarmup is the Warmup of an [Experiment] whose replications count from their first request.
const NoWarmup = -1

// Experiment describes a comparison of strategies, for [Run] or [Capacity]. It needs a Topology,
// Contenders, and either Traffic with Loads or a Trace. Every other field has a default.
type Experiment struct {
	// Topology and Config describe the network. Each replication starts with an empty one.
	Topology *topology.Topology
	Config   spectrum.Config
	// Reservations are slots that no lightpath may use. They are made before the first request.
	Reservations []spectrum.Reservation
	// Traffic describes the random requests.
	Traffic Traffic
	// Trace, if set, is replayed once for each strategy, in place of Traffic, Loads and
	// Replications. By default all its requests are counted, with no warm-up. The trace is
	// ranged over several times, and from several goroutines: see [TraceFile].
	Trace Trace
	// Protection gives each request a working path and a backup path that are disjoint in this
	// way, unless the request asks for protection of its own.
	Protection spectrum.Disjointness
	// MTBF and MTTR, if set, make parts of the network fail. They are each part's mean time up
	// and its mean time to repair, in mean holding times or in the Trace's unit. Both times are
	// exponential. Every strategy sees the same failures, and restores what it can after each
	// failure and each repair.
	MTBF, MTTR float64
	// Failures says which parts those are: fibers, which is the default, risk groups or nodes.
	Failures FailureUnit
	// Contenders are the strategies to compare.
	Contenders []Contender
	// Loads are the offered loads of the whole network, in Erlang.
	Loads []float64

	// Requests is how many requests each replication counts. The default is 100,000.
	Requests int64
	// Warmup is how many requests come before those, to fill the network. The default is ten
	// mean holding times' worth (10 x the load), and at least 1,000. For none, use [NoWarmup].
	Warmup int64
	// Replications is the number of independent runs of each strategy at each load. The default
	// is 10. With only one, the confidence intervals come from 16 to 31 consecutive batches of
	// its requests (the method of batch means).
	Replications int
	// Seed fixes all randomness.
	Seed uint64
	// Confidence is the level of the confidence intervals. The default is 0.95.
	Confidence float64
	// Precision, if set, is the relative error to aim for. The replications of a strategy at a
	// load are doubled until the half-width of its request blocking is at most that share of
	// the mean.
	Precision float64
	// MaxReplications is where that doubling stops. The default is 16 times Replications.
	MaxReplications int
	// By, if set, also counts each class of demand or each node pair: see [Result.Groups].
	By Breakdown
	// ResultFile, if set, names a file that gets a line for each replication as it ends. If the
	// file holds lines of the same experiment, the run resumes from them, even if the last
	// line was cut short. A contender counts as the same if its Name and Version are. The file
	// is locked during the run, and a second run on it is refused.
	ResultFile string
	// Shard, if set, runs only a part of the replications, into ResultFile. See [Merge].
	Shard Shard
	// Workers is how many replications run at once. The default is the number of processors.
	Workers int

	// Progress, if set, is called as each replication ends. It is told how many are done, and
	// how many are planned so far.
	Progress func(done, total int)
	// Serving, if set, shows progress within long replications. A few times a second, it is told
	// how many requests the replications under way have served, and how many they have in all,
	// warm-ups included. For a Trace, total is 0.
	Serving func(served, total int64)
	// Observe, if set, sees every event. No two calls of Observe, Progress and Serving overlap,
	// but the events of different replications interleave unless Workers is 1.
	//
	// A replication that is read from ResultFile is not run again, so Observe sees none of its
	// events. On a resumed run, what Observe adds up is therefore only a part. The counts of
	// By are stored in the file, and are complete.
	Observe func(Event)

	carriable *arrivals.Carriable // set by prepareTraffic, for Traffic.OnlyCarriable

	// The rest is set only by Scenario.Experiment.
	scenario        json.RawMessage // the scenario that this came from
	strategyOptions string          // what it says of the contenders, beyond their names
	warnings        []string
	watchedTrace    *watchedTrace   // filled in as the trace is read
	earlierReading  *earlierReading // to recognize a result file that an earlier release began
	columns         *topoio.Columns // to warn of the choices that no file used
}

// Contender is a strategy in an [Experiment].
type Contender struct {
	// Name labels the strategy's results. It must differ from the other contenders' names.
	Name string
	// Version is any text. Change it when the algorithm changes, so that a result file of the
	// old algorithm is refused and not resumed.
	Version string
	// New makes the strategy for one replication. A strategy that draws random numbers should
	// draw them from rng, which is its own. New is called from several goroutines.
	New func(rng *rand.Rand) (eon.Strategy, error)
}

// Validate checks the experiment without running it. It returns the error that would keep [Run]
// from starting, or nil.
func (e Experiment) Validate() error {
	_, err := e.prepareToRun(context.Background())
	return err
}

// Warnings returns what a user should know about the experiment, one line for each matter. It tells
// of what [Scenario.Experiment] did not use or could not model in the scenario's files, and of
// settings that have no effect. It also reads ResultFile, and gives any warning that the results
// will have for that file: see [Result.Warnings].
//
// Of a scenario's trace, Warnings reads ahead only the header, or all of a demand list, and nothing
// from a pipe. So call it again after the run, for the warnings about the rest.
func (e Experiment) Warnings() []string {
	return slices.Concat(e.warnings, e.watchedTrace.allWarnings(), e.unusedColumnWarnings(), e.idleWarnings(), e.gridWarnings(), e.resumeWarnings())
}
