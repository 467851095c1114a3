package sim

import (
	"context"
	"sync/atomic"
	"time"
)

const beatInterval = 250 * time.Millisecond

// pulse tells replications when to look at their context and report. Reading it
// before each request is one load, where a clock or a context would slow a fast run.
type pulse struct{ beats atomic.Uint32 }

// run beats when ctx ends and, if regular, at intervals until then.
func (p *pulse) run(ctx context.Context, regular bool) {
	var tick <-chan time.Time
	if regular {
		tick = time.Tick(beatInterval)
	}
	for {
		select {
		case <-tick:
			p.beats.Add(1)
		case <-ctx.Done():
			p.beats.Add(1)
			return
		}
	}
}

// enroll counts the replication among those under way.
func (r *replication) enroll() (leave func()) {
	var requests int64
	if e := r.runner.e; e.Trace == nil {
		requests = r.warmup + e.Requests
	}
	add := func(served, requests int64) {
		r.runner.mu.Lock()
		defer r.runner.mu.Unlock()
		r.runner.served += served
		r.runner.requests += requests
	}
	add(0, requests)
	r.beat = r.pulse.beats.Load()
	return func() { add(-r.reported, -requests) }
}

// heed reports progress if there has been a beat, and returns whether to go on.
func (r *replication) heed(ctx context.Context) bool {
	last := r.beat
	r.beat = r.pulse.beats.Load()
	if run := r.runner; r.beat != last && run.e.Serving != nil && ctx.Err() == nil {
		run.mu.Lock()
		defer run.mu.Unlock()
		run.served += r.served - r.reported
		r.reported = r.served
		run.e.Serving(run.served, run.requests)
	}
	return ctx.Err() == nil
}
