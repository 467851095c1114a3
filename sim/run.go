package sim

import (
	"context"
	"sync"
	"sync/atomic"
)

// Run simulates every strategy at every load. The results are by strategy and then
// by load, in the order given. If ctx ends, Run stops within a few hundred
// requests and returns its error.
func Run(ctx context.Context, e Experiment) ([]Result, error) {
	sound, err := e.prepared()
	if err != nil {
		return nil, err
	}
	r := &runner{e: sound, done: make(map[job][]tally)}
	var jobs []job
	for _, load := range sound.Loads {
		for rep := range sound.Replications {
			for contender := range e.Contenders {
				jobs = append(jobs, job{contender, load, rep})
			}
		}
	}
	if err := r.complete(ctx, jobs); err != nil {
		return nil, err
	}
	var results []Result
	for contender := range e.Contenders {
		for _, load := range sound.Loads {
			results = append(results, r.result(contender, load, sound.Replications))
		}
	}
	return results, nil
}

// job is one replication of one strategy at one load.
type job struct {
	contender   int
	load        float64
	replication int
}

// runner does jobs on several workers and keeps their tallies.
type runner struct {
	e    *Experiment
	mu   sync.Mutex // guards done, and makes the callbacks take turns
	done map[job][]tally
}

// complete does those of the jobs that are not done yet.
func (r *runner) complete(ctx context.Context, jobs []job) error {
	var todo []job
	queued := make(map[job]bool)
	for _, j := range jobs {
		if r.done[j] == nil && !queued[j] {
			todo, queued[j] = append(todo, j), true
		}
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	total := len(r.done) + len(todo)
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(r.e.Workers, len(todo)) {
		workers.Add(1)
		go func() {
			defer workers.Done()
			for i := next.Add(1) - 1; i < int64(len(todo)) && ctx.Err() == nil; i = next.Add(1) - 1 {
				if err := r.do(ctx, todo[i], total); err != nil {
					cancel(err)
				}
			}
		}()
	}
	workers.Wait()
	return context.Cause(ctx)
}

func (r *runner) do(ctx context.Context, j job, total int) error {
	tallies, err := r.replicate(ctx, j)
	if err != nil {
		return err
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.done[j] = tallies
	if r.e.Progress != nil {
		r.e.Progress(len(r.done), total)
	}
	return nil
}

func (r *runner) result(contender int, load float64, replications int) Result {
	var samples []tally
	for rep := range replications {
		samples = append(samples, r.done[job{contender, load, rep}]...)
	}
	return newResult(r.e.Contenders[contender].Name, load, replications, r.e.Confidence, samples)
}
