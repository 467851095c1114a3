// Compare runs strategies on the same traffic, and prints their blocking with
// confidence intervals. Run it with -h for its flags, and see docs/runner.md.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/flexgrid-go/eon/sim"
)

// grace is how long an interrupted run has to stop by itself.
const grace = 500 * time.Millisecond

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // so that a second signal kills at once
	if err := run(ctx, os.Args[1:], os.Stdout, os.Stderr); err != nil {
		fmt.Fprintln(os.Stderr, "compare:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	o := options{stdout: stdout, stderr: stderr}
	switch err := o.parse(args); {
	case errors.Is(err, flag.ErrHelp):
		return nil
	case err != nil:
		return err
	case o.list:
		return printNames(stdout)
	}
	switch err := abandonable(ctx, o.execute); {
	case err == nil || ctx.Err() == nil:
		return err
	case o.out != "":
		return errors.New("interrupted: the same command goes on from what " + o.out + " holds")
	case o.given["merge"]:
		return errors.New("interrupted")
	}
	return errors.New("interrupted (with -out FILE, a run can go on from where it stopped)")
}

// abandonable gives up on work that outlasts ctx, as nothing can stop a reader or a
// strategy within a call. The files are safe: a result file takes whole lines, and an
// unfinished output is removed as soon as ctx ends.
func abandonable(ctx context.Context, work func(context.Context) error) error {
	done := make(chan error, 1)
	go func() { done <- work(ctx) }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return err
	case <-time.After(grace):
		return ctx.Err()
	}
}

func (o *options) execute(ctx context.Context) error {
	if o.given["merge"] {
		if err := o.checkOutputs(sim.Scenario{}); err != nil {
			return err
		}
		results, err := sim.Merge(o.parts...)
		if err != nil {
			return err
		}
		return o.report(results)
	}
	// Warnings wait until the input is known to be good, so that an error is one line.
	var warnings []string
	scenario, topo, err := o.resolve(func(w string) { warnings = append(warnings, w) })
	if err == nil && !o.describe && !o.printScenario {
		err = o.checkOutputs(scenario)
	}
	var e sim.Experiment
	if err == nil && !o.describe {
		e, err = o.experiment(scenario)
	}
	if err != nil {
		return err
	}
	for _, w := range append(warnings, e.Warnings()...) {
		o.notef("warning: %s", w)
	}
	switch {
	case o.describe:
		_, err := fmt.Fprintln(o.stdout, topo)
		return err
	case o.printScenario:
		return sim.WriteScenario(o.stdout, scenario)
	}
	o.decisions, o.bound = scenario.Decisions, scenario.Bound
	return o.simulate(ctx, e)
}

func (o *options) experiment(s sim.Scenario) (sim.Experiment, error) {
	e, err := s.Experiment()
	if err != nil {
		return e, err
	}
	e.Workers, e.ResultFile, e.Shard = o.workers, o.out, o.shard
	if o.capacity != 0 && len(e.Loads) == 0 {
		e.Loads = []float64{100}
	}
	return e, e.Validate()
}

func (o *options) simulate(ctx context.Context, e sim.Experiment) error {
	finish := showProgress(ctx, &e, o.stderr)
	var results []sim.Result
	bounds, err := o.bounds(e)
	if err == nil {
		err = o.writeExtras(ctx, e)
	}
	if err == nil && o.capacity != 0 {
		results, err = sim.Capacity(ctx, e, o.capacity)
	} else if err == nil {
		results, err = sim.Run(ctx, e)
	}
	finish()
	switch {
	case err != nil:
		return err
	case results == nil:
		o.notef("shard %d/%d is in %s; -merge joins the shards", o.shard.Index, o.shard.Count, o.out)
		return nil
	}
	o.warnIfImprecise(results, e.Precision)
	return o.report(append(results, bounds...))
}

// bounds returns the rows of -bound: at its own load with -capacity, and otherwise at each
// load, for the cut that is the tightest at 0.1%.
func (o *options) bounds(e sim.Experiment) (rows []sim.Result, err error) {
	if !o.bound {
		return nil, nil
	}
	b, err := sim.CutBound(e, cmp.Or(o.capacity, 0.001))
	if err != nil {
		return nil, err
	}
	var fibers []string
	for _, l := range b.Links {
		p, _ := e.Topology.Path(l) // a link of the topology is a path
		fibers = append(fibers, p.String())
	}
	if o.notef("the tightest cut is %s", strings.Join(fibers, ", ")); o.capacity != 0 {
		return []sim.Result{b.At(b.Load)}, nil
	}
	for _, load := range e.Loads {
		rows = append(rows, b.At(load))
	}
	return rows, nil
}
