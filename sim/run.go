package sim

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"sync"
	"sync/atomic"

	"github.com/flexgrid-go/eon/sim/internal/eventloop"
	"github.com/flexgrid-go/eon/sim/internal/resultfile"
	"github.com/flexgrid-go/eon/spectrum"
)

// Run simulates every strategy of an experiment at every load. It returns the results by strategy
// and then by load, in the order given. If the experiment is one [Shard] of several, Run only
// fills the result file and returns no results: see [Merge].
//
// If ctx ends, Run returns its error as soon as the calls to strategies that are under way have
// returned. A panic in a strategy or a callback comes back as an error.
func Run(ctx context.Context, e Experiment) ([]Result, error) { return run(ctx, e, 0) }

// run is Run if capacity is 0. Otherwise it is Capacity, with that target blocking.
func run(ctx context.Context, given Experiment, capacity float64) (results []Result, err error) {
	e, err := given.prepareToRun(ctx)
	if err != nil {
		return nil, err
	}
	isSharded := e.Shard.Count > 1
	if isSharded && (capacity != 0 || e.Precision != 0) {
		return nil, errors.New("sim: a search for a capacity or a precision cannot be sharded, as each step depends on the last")
	}
	r := newRunner(e)
	s := &study{plan: e.plan(capacity), done: r.done, work: r.work}
	if e.ResultFile != "" {
		s.warnings, err = r.openFile(ctx, s.plan)
		if err != nil {
			return nil, err
		}
		defer func() { err = cmp.Or(err, r.file.Close()) }()
	}
	if isSharded {
		return nil, s.complete(ctx, s.jobsOf(e.Shard))
	}
	return s.results(ctx)
}

// runner runs the replications of an experiment on several workers.
type runner struct {
	experiment *Experiment
	progress   eventloop.Progress

	mu   sync.Mutex // guards done and file, and keeps the experiment's callbacks from overlapping
	done map[job][]tally
	file *resultfile.File // nil if there is none
	// placementRules goes on each line of the file. It is 0 if the rules have no bearing on the run.
	placementRules int
}

func newRunner(e *Experiment) *runner {
	r := &runner{experiment: e, done: make(map[job][]tally)}
	if e.Serving != nil {
		r.progress.Report = func(served, total int64) {
			r.mu.Lock()
			defer r.mu.Unlock()
			e.Serving(served, total)
		}
	}
	return r
}

// openFile opens the experiment's result file, and counts the replications in it as done.
func (r *runner) openFile(ctx context.Context, p plan) (warnings []string, err error) {
	e := r.experiment
	header, dependsOnRules, err := e.header(ctx, p)
	if err != nil {
		return nil, err
	}
	file, contents, err := resultfile.Open(e.ResultFile, header, func(other resultfile.Header) (isSame bool) {
		warnings, isSame = e.beganEarlier(e.ResultFile, other)
		return isSame
	})
	if err != nil {
		return nil, err
	}
	r.file = file
	maps.Copy(r.done, contents.Done)
	if dependsOnRules == dependent {
		r.placementRules = resultfile.PlacementRules
	}
	return append(warnings, correctionWarning(e.ResultFile, contents, dependsOnRules)...), nil
}

// work runs the jobs, and adds them to done. The first error stops all the workers.
func (r *runner) work(ctx context.Context, jobs []job) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	go r.progress.Tick(ctx)

	total := len(r.done) + len(jobs)
	var taken atomic.Int64
	var workers sync.WaitGroup
	for range min(r.experiment.Workers, len(jobs)) {
		workers.Add(1)
		go func() {
			defer workers.Done()
			for ctx.Err() == nil {
				next := taken.Add(1) - 1
				if next >= int64(len(jobs)) {
					return
				}
				if err := r.runJob(ctx, jobs[next], total); err != nil {
					cancel(err)
				}
			}
		}()
	}
	workers.Wait()
	return context.Cause(ctx)
}

// runJob runs one replication and records it. The total is for the report of progress.
func (r *runner) runJob(ctx context.Context, j job, total int) (err error) {
	e := r.experiment
	contender := e.Contenders[j.Contender]
	defer catchPanic(contender, &err)
	tallies, err := r.simulate(ctx, j)
	if err != nil {
		return err
	}

	r.mu.Lock()
	defer r.mu.Unlock()
	if r.file != nil {
		entry := resultfile.Entry{
			Strategy: contender.Name, Load: j.Load, Replication: j.Replication,
			PlacementRules: r.placementRules, Tallies: tallies,
		}
		if err := r.file.Append(entry); err != nil {
			return err
		}
	}
	r.done[j] = tallies
	if e.Progress != nil {
		e.Progress(len(r.done), total)
	}
	return nil
}

// simulate returns the tally of one replication. If the experiment has only one replication, it
// returns a tally for each batch of that.
func (r *runner) simulate(ctx context.Context, j job) ([]tally, error) {
	e := r.experiment
	contender := e.Contenders[j.Contender]
	controller, view, err := e.newController(contender, j.Replication)
	if err != nil {
		return nil, err
	}
	grouper, err := e.newGrouper(ctx)
	if err != nil {
		return nil, err
	}
	setup := eventloop.Setup{
		Strategy:       contender.Name,
		Controller:     controller,
		View:           view,
		Arrivals:       e.servedSource(j.Load, j.Replication),
		Warmup:         e.warmup(j.Load),
		Failures:       e.failureProcess(j.Replication),
		InBatches:      e.Replications == 1,
		Grouper:        grouper,
		NarrowestBlock: e.narrowestBlock(view),
		Progress:       &r.progress,
	}
	if e.Trace == nil { // the length of a trace is not known
		setup.Requests = e.Requests
	}
	if e.Observe != nil {
		setup.Observe = func(ev eventloop.Event) { r.observe(j, view, ev) }
	}
	return eventloop.Run(ctx, setup)
}

// observe shows an event of a job to the experiment's observer.
func (r *runner) observe(j job, view *spectrum.View, ev eventloop.Event) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.experiment.Observe(Event{
		Strategy:    r.experiment.Contenders[j.Contender].Name,
		Load:        j.Load,
		Replication: j.Replication,
		Time:        ev.Time,
		Kind:        EventKind(ev.Kind),
		Counted:     ev.Counted,
		Request:     ev.Request,
		Holding:     ev.Holding,
		Grant:       ev.Grant,
		Reason:      ev.Reason,
		Link:        ev.Link,
		View:        view,
	})
}
