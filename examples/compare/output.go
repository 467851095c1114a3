package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/sim/chart"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// notef prints a line to standard error.
func (o *options) notef(format string, args ...any) {
	_, _ = fmt.Fprintf(o.stderr, "compare: "+format+"\n", args...)
}

func (o *options) warn(warnings ...string) {
	for _, w := range warnings {
		if !slices.Contains(o.warned, w) {
			o.warned = append(o.warned, w)
			o.notef("warning: %s", w)
		}
	}
}

func (o *options) noteShard() {
	o.notef("shard %d/%d is in %s; -merge joins the shards", o.shard.Index, o.shard.Count, o.out)
}

// report prints the results, and draws them if -plot asks for that.
func (o *options) report(results []sim.Result) error {
	write := sim.WriteTable
	if o.format == "csv" {
		write = sim.WriteCSV
	}
	if err := write(o.stdout, results); err != nil {
		return err
	}
	return o.drawResults(results)
}

// drawResults draws the picture of -plot, if there is to be one.
func (o *options) drawResults(results []sim.Result) error {
	if o.plot == "" {
		return nil
	}
	picture := chart.AgainstLoad
	if !math.IsNaN(results[0].Fairness()) { // there are groups
		picture = chart.ByGroup
	}
	p, err := picture(results, o.metric)
	if err != nil {
		return err
	}
	return o.save(p, o.plot)
}

func (o *options) save(p *plot.Plot, path string) error {
	warnings, err := chart.SaveWith(p, path, o.plotSize)
	for _, w := range warnings {
		o.warn(path + ": " + w)
	}
	return err
}

func (o *options) warnIfImprecise(results []sim.Result, precision float64) {
	for _, r := range results {
		e := r.Estimate(sim.RequestBlocking)
		if o.capacity != 0 {
			e = sim.Estimate{Mean: r.Load, HalfWidth: r.LoadHalfWidth}
		}
		if precision != 0 && e.HalfWidth > precision*e.Mean {
			o.notef("warning: %s at %g Erlang is less precise than asked after %d replications: raise -max-reps or -requests",
				r.Strategy, r.Load, r.Replications)
		}
	}
}

// writeExtras writes what comes from the first replication alone.
func (o *options) writeExtras(ctx context.Context, s sim.Scenario, e sim.Experiment) error {
	if o.writeTrace != "" {
		if len(e.Loads) != 1 || e.Trace != nil {
			return errors.New("-write-trace needs a single -load, and no -trace")
		}
		write := func(w io.Writer) error { return sim.WriteTrace(w, e.Topology, e.Arrivals(e.Loads[0], 0)) }
		if err := sim.WriteFile(ctx, o.writeTrace, write); err != nil {
			return err
		}
	}
	if s.Decisions != "" {
		write := func(w io.Writer) error { return sim.WriteDecisions(ctx, w, e) }
		if err := sim.WriteFile(ctx, s.Decisions, write); err != nil {
			return err
		}
	}
	if o.plotMap == "" {
		return nil
	}
	return o.drawMap(ctx, e)
}

// firstReplication returns the experiment with only its first strategy, load and replication, and
// with no result file.
func firstReplication(e sim.Experiment) sim.Experiment {
	e.Contenders = e.Contenders[:1]
	e.Loads = e.Loads[:min(len(e.Loads), 1)]
	e.Replications = 1
	e.Precision = 0
	e.ResultFile = ""
	e.Shard = sim.Shard{}
	e.Progress = nil
	return e
}

// drawMap draws the network as the first strategy has it at the first load, when
// the warm-up ends.
func (o *options) drawMap(ctx context.Context, e sim.Experiment) (err error) {
	e = firstReplication(e)
	e.Requests = 1
	e.Observe = func(ev sim.Event) {
		isArrival := ev.Kind == sim.Provisioned || ev.Kind == sim.Blocked
		if isArrival && ev.Counted && ctx.Err() == nil {
			err = o.saveMap(ev.View, ev.Strategy)
		}
	}
	_, runErr := sim.Run(ctx, e)
	return cmp.Or(runErr, err)
}

// saveMap draws the picture of -plot-map.
func (o *options) saveMap(v *spectrum.View, strategy string) error {
	p := chart.Occupancy(v)
	p.Title.Text = strategy
	return o.save(p, o.plotMap)
}

func printNames(w io.Writer) error {
	section := func(title, prefix string, names []string) string {
		return title + ":\n  " + prefix + strings.Join(names, "\n  "+prefix) + "\n"
	}
	_, err := io.WriteString(w, section("scenarios", "", sim.ScenarioNames())+
		section("networks", "", topology.Names())+section("strategies", "", eon.StrategyNames())+
		section("defragmenters, to follow a strategy", "+", eon.DefragmenterNames()))
	return err
}
