package main

import (
	"errors"
	"iter"
	"os"
	"sync/atomic"

	"github.com/flexgrid-go/eon/sim"
)

// This file finds out whether a trace is a demand list. That takes reading it, and a pipe can be
// read only once, so nothing that has been read may be thrown away.

var errPipeWasRead = errors.New("a trace with holding times can be read from a pipe only once, " +
	"and several strategies, -decisions, -plot-map, -out or -by class read it again: save it to a file")

// lookAhead reads an experiment's trace for as long as its requests hold forever. If all of them do,
// it returns them as the demand list, which is otherwise nil. It leaves the experiment with a trace
// that starts from the beginning. The caller must call release after the run.
func lookAhead(e *sim.Experiment, path string) (demandList *heldArrivals, release func(), err error) {
	next, release := iter.Pull2(e.Trace)
	read := new(heldArrivals)
	for !isAllThatIsServed(e, read.count) {
		a, err, ok := next()
		if !ok {
			break
		}
		if err != nil {
			return nil, release, err
		}
		read.add(a)
		if a.Holding != sim.Forever {
			if isPipe(path) {
				e.Trace = continued(read, next)
			} else {
				release() // the run opens the file anew, and a second release does no harm
			}
			return nil, release, nil
		}
	}
	e.Trace = read.replay
	return read, release, nil
}

// isAllThatIsServed reports whether a run ends after that many requests, because of -requests.
func isAllThatIsServed(e *sim.Experiment, requests int) bool {
	return e.Requests > 0 && int64(requests) >= max(e.Warmup, 0)+e.Requests
}

func isPipe(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular()
}

// continued returns a trace of the arrivals that were read, and then those that next still has.
// It can be ranged over only once.
func continued(read *heldArrivals, next func() (sim.Arrival, error, bool)) sim.Trace {
	var used atomic.Bool
	return func(yield func(sim.Arrival, error) bool) {
		if used.Swap(true) {
			yield(sim.Arrival{}, errPipeWasRead)
			return
		}
		for a, err := range read.handOver {
			if !yield(a, err) {
				return
			}
		}
		for {
			a, err, ok := next()
			if !ok || !yield(a, err) {
				return
			}
		}
	}
}
