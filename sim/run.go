package sim

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/flexgrid-go/eon/sim/internal/resultfile"
)

// Run simulates every strategy at every load. The results are by strategy and then
// by load, in the order given. A [Shard] of several returns none: see [Merge]. If
// ctx ends, Run returns its error as soon as the calls to strategies that are under way
// have returned. A panic in a strategy or a callback comes back as an error.
func Run(ctx context.Context, e Experiment) ([]Result, error) { return run(ctx, e, 0) }

func run(ctx context.Context, given Experiment, capacity float64) (results []Result, err error) {
	e, err := given.readyToRun(ctx)
	if err != nil {
		return nil, err
	}
	if e.Shard.Count > 1 && (capacity != 0 || e.Precision != 0) {
		return nil, errors.New("sim: a search for a capacity or a precision cannot be sharded, as each step depends on the last")
	}
	r := &runner{e: e}
	s := &study{plan: e.plan(capacity), done: make(map[job][]tally), work: r.work}
	r.done = s.done
	if e.ResultFile != "" {
		if r.file, err = openResultFile(ctx, e, s); err != nil {
			return nil, err
		}
		defer func() { err = cmp.Or(err, r.file.Close()) }()
	}
	if e.Shard.Count > 1 {
		return nil, s.complete(ctx, s.jobsOf(e.Shard))
	}
	return s.results(ctx)
}

// runner does jobs on several workers.
type runner struct {
	e    *Experiment
	mu   sync.Mutex // guards done, file and the requests, and makes the callbacks take turns
	done map[job][]tally
	file *resultfile.File // nil if there is none

	served, requests int64 // of the replications under way
	pulse            pulse
}

func (r *runner) work(ctx context.Context, jobs []job) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	go r.pulse.run(ctx, r.e.Serving != nil)
	total := len(r.done) + len(jobs)
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(r.e.Workers, len(jobs)) {
		workers.Add(1)
		go func() {
			defer workers.Done()
			for i := next.Add(1) - 1; i < int64(len(jobs)) && ctx.Err() == nil; i = next.Add(1) - 1 {
				if err := r.do(ctx, jobs[i], total); err != nil {
					cancel(err)
				}
			}
		}()
	}
	workers.Wait()
	return context.Cause(ctx)
}

func (r *runner) do(ctx context.Context, j job, total int) (err error) {
	defer catch(r.e.Contenders[j.Contender], &err)
	tallies, err := r.replicate(ctx, j)
	if err != nil {
		return err
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.file != nil {
		if err := r.file.Append(resultfile.Entry{Strategy: r.e.Contenders[j.Contender].Name, Load: j.Load, Replication: j.Replication, Tallies: tallies}); err != nil {
			return err
		}
	}
	r.done[j] = tallies
	if r.e.Progress != nil {
		r.e.Progress(len(r.done), total)
	}
	return nil
}
