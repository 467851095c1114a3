package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/sim/chart"
)

// options are the flags. Those that override the scenario are kept as edits, to be
// made once it is loaded.
type options struct {
	stdout, stderr io.Writer

	scenario string
	edits    []func(*sim.Scenario)
	formats  string   // a file
	columns  []string // the choices of -column

	describe, list, printScenario bool

	capacity float64
	workers  int
	shard    sim.Shard
	out      string
	parts    []string // the files of -merge

	format        string // of the output
	plot, plotMap string
	plotSize      chart.Options
	metric        sim.Metric
	writeTrace    string

	given  map[string]bool // the flags on the command line
	warned []string        // so that no warning is printed twice
}

// parse reads the command line. Flags may also follow the files of -merge.
func (o *options) parse(args []string) error {
	fs := o.flags()
	for len(args) > 0 {
		if err := fs.Parse(args); err != nil {
			if errors.Is(err, flag.ErrHelp) {
				return cmp.Or(printHelp(o.stdout, fs), err)
			}
			return err
		}
		args = fs.Args()
		if len(args) > 0 {
			o.parts = append(o.parts, args[0])
			args = args[1:]
		}
	}
	o.given = make(map[string]bool)
	fs.Visit(func(f *flag.Flag) { o.given[f.Name] = true })
	return o.check()
}

// check refuses flags that make no sense, alone or together.
func (o *options) check() error {
	isBandMetric := strings.HasPrefix(string(o.metric), string(sim.BandUtilization("")))
	switch {
	case len(o.parts) > 0 && !o.given["merge"]:
		return fmt.Errorf("unexpected argument %q (-h lists the flags)", o.parts[0])
	case o.format != "table" && o.format != "csv":
		return fmt.Errorf("unknown format %q (choose from table, csv)", o.format)
	case !slices.Contains(sim.Metrics(), o.metric) && !isBandMetric:
		return fmt.Errorf("unknown metric %q (choose from %v)", o.metric, sim.Metrics())
	case o.given["shard"] && o.out == "":
		return errors.New("-shard needs -out FILE")
	case o.shard.Count > 1 && o.plot != "":
		return errors.New("a shard has nothing to plot: give -plot to -merge")
	}
	mergeFlags := []string{"merge", "format", "plot", "plot-size", "metric", "workers"}
	for _, name := range slices.Sorted(maps.Keys(o.given)) {
		if o.given["merge"] && !slices.Contains(mergeFlags, name) {
			return fmt.Errorf("-merge takes the experiment from its files, so -%s cannot apply", name)
		}
	}
	for _, path := range []string{o.plot, o.plotMap} {
		if path == "" {
			continue
		}
		_, err := os.Stat(filepath.Dir(path))
		if err := cmp.Or(chart.CheckPath(path), err); err != nil {
			return err
		}
	}
	return nil
}
