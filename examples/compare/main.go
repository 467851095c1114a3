// Compare runs strategies on the same traffic, and prints their blocking with
// confidence intervals. For a list of demands, it prints a plan. Run it with -h
// for its flags, and see docs/runner.md.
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
	"sync"
	"syscall"
	"time"

	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/spectrum"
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

// run is the whole program, apart from signals and the exit code.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	o := options{stdout: stdout, stderr: stderr}
	err := o.parse(args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		return nil
	case err != nil:
		return err
	case o.list:
		return printNames(stdout)
	}
	err = abandonable(ctx, o.execute)
	switch {
	case err == nil || ctx.Err() == nil:
		return err
	case o.out != "":
		return errors.New("interrupted: the same command goes on from what " + o.out + " holds")
	case o.given["merge"]:
		return errors.New("interrupted")
	}
	return errors.New("interrupted (with -out FILE, a run can go on from where it stopped)")
}

// abandonable runs work, but stops waiting for it soon after ctx ends, as nothing can stop a
// reader or a strategy within a call. The files are safe: a result file takes whole lines, and an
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

// execute does what the flags ask for.
func (o *options) execute(ctx context.Context) error {
	if o.given["merge"] {
		return o.merge()
	}
	// Warnings wait until the input is known to be good, so that an error is a single line.
	var warnings []string
	scenario, topo, err := o.resolve(func(w string) { warnings = append(warnings, w) })
	if err != nil {
		return err
	}
	if o.describe {
		o.warn(warnings...)
		_, err := fmt.Fprintln(o.stdout, topo)
		return err
	}
	if !o.printScenario {
		if err := o.checkOutputs(scenario); err != nil {
			return err
		}
	}
	e, err := o.experiment(scenario)
	if err != nil {
		return err
	}
	if o.printScenario {
		o.warn(append(warnings, e.Warnings()...)...)
		return sim.WriteScenario(o.stdout, scenario)
	}
	if err := o.planOrSimulate(ctx, scenario, e, warnings); err != nil {
		return explainBadRequest(err, scenario.Trace, e.Config)
	}
	o.warn(e.Warnings()...) // a long trace has only now been read to its end
	return nil
}

// planOrSimulate plans a demand list, and simulates any other traffic. Before either, it prints the
// warnings that it is given, and those of the experiment.
func (o *options) planOrSimulate(ctx context.Context, s sim.Scenario, e sim.Experiment, warnings []string) error {
	warnOfInput := sync.OnceFunc(func() { o.warn(append(warnings, e.Warnings()...)...) })

	// These ask for traffic that comes and goes. If the trace is a demand list, simulate says so.
	needsDynamicTraffic := e.MTBF != 0 || o.capacity != 0 || s.Bound || o.writeTrace != ""
	if e.Trace == nil || needsDynamicTraffic {
		warnOfInput()
		return o.simulate(ctx, s, e)
	}
	// A pipe may keep the user waiting. But the warnings about a result file would use the pipe up.
	if isPipe(s.Trace) && e.ResultFile == "" {
		warnOfInput()
	}
	demandList, release, err := lookAhead(&e, s.Trace)
	defer release()
	warnOfInput() // any sooner, e.Warnings would have to read the demand list for itself
	if err != nil {
		return err
	}
	if demandList != nil {
		return o.plan(ctx, s, e, demandList)
	}
	return o.simulate(ctx, s, e)
}

func (o *options) merge() error {
	if err := o.checkOutputs(sim.Scenario{}); err != nil {
		return err
	}
	results, err := sim.Merge(o.parts...)
	if err != nil {
		return err
	}
	o.warn(results[0].Warnings()...)
	o.warnOfIdlePictureFlags(func(w string) { o.warn(w) })
	return o.report(results)
}

// experiment returns the scenario's experiment, with the flags that no scenario has.
func (o *options) experiment(s sim.Scenario) (sim.Experiment, error) {
	e, err := s.Experiment()
	if err != nil {
		return e, err
	}
	e.Workers = o.workers
	e.ResultFile = o.out
	e.Shard = o.shard
	if o.capacity != 0 && len(e.Loads) == 0 {
		e.Loads = []float64{100} // where the search begins
	}
	return e, e.Validate()
}

func (o *options) simulate(ctx context.Context, s sim.Scenario, e sim.Experiment) error {
	var bounds []sim.Result
	var err error
	if s.Bound {
		bounds, err = o.bounds(e)
		if err != nil {
			return err
		}
	}
	results, err := o.measure(ctx, s, e)
	if err != nil {
		return err
	}
	if results == nil {
		o.noteShard()
		return nil
	}
	o.warnIfImprecise(results, e.Precision)
	return o.report(append(results, bounds...))
}

// measure does the part of a run that takes time, and shows its progress meanwhile.
func (o *options) measure(ctx context.Context, s sim.Scenario, e sim.Experiment) ([]sim.Result, error) {
	finish := showProgress(ctx, &e, o.stderr)
	defer finish()
	if err := o.writeExtras(ctx, s, e); err != nil {
		return nil, err
	}
	if o.capacity != 0 {
		return sim.Capacity(ctx, e, o.capacity)
	}
	return sim.Run(ctx, e)
}

// bounds returns the rows of -bound. With -capacity, that is one row at the bound's own load.
// Otherwise it is a row at each load, for the cut that is the tightest at a blocking of 0.1%.
func (o *options) bounds(e sim.Experiment) (rows []sim.Result, err error) {
	bound, err := sim.CutBound(e, cmp.Or(o.capacity, 0.001))
	if err != nil {
		return nil, err
	}
	var fibers []string
	for _, l := range bound.Links {
		fiber, _ := e.Topology.Path(l) // a link of the topology is a path
		fibers = append(fibers, fiber.String())
	}
	o.notef("the tightest cut is %s", strings.Join(fibers, ", "))
	if e.Protection != spectrum.Unprotected {
		o.notef("the bound counts both paths of each protected request")
	}
	if e.MTBF != 0 {
		o.warn("the bound is that of a network in which nothing fails")
	}
	if o.capacity != 0 {
		return []sim.Result{bound.At(bound.Load)}, nil
	}
	for _, load := range e.Loads {
		rows = append(rows, bound.At(load))
	}
	return rows, nil
}
