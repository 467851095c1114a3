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

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/topology"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "compare:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	var o options
	fs := o.flags()
	switch err := fs.Parse(args); {
	case errors.Is(err, flag.ErrHelp):
		fs.SetOutput(stdout)
		fs.Usage()
		return nil
	case err != nil:
		return err
	case fs.NArg() > 0:
		return fmt.Errorf("unexpected argument %q (-h lists the flags)", fs.Arg(0))
	case o.format != "table" && o.format != "csv":
		return fmt.Errorf("unknown format %q (choose from table, csv)", o.format)
	case o.list:
		return printNames(stdout)
	}
	o.given = make(map[string]bool)
	fs.Visit(func(f *flag.Flag) { o.given[f.Name] = true })
	// Warnings wait until the input is known to be good, so that an error is one line.
	var warnings []string
	scenario, topo, err := o.resolve(func(w string) { warnings = append(warnings, w) })
	var experiment sim.Experiment
	if err == nil && !o.describe {
		experiment, err = scenario.Experiment()
	}
	if err != nil {
		return err
	}
	for _, w := range warnings {
		_, _ = fmt.Fprintln(stderr, "compare: warning:", w)
	}
	switch {
	case o.describe:
		_, err := fmt.Fprintln(stdout, topo)
		return err
	case o.printScenario:
		return sim.WriteScenario(stdout, scenario)
	}
	if o.writeTrace != "" {
		if err := writeTrace(o.writeTrace, experiment); err != nil {
			return err
		}
	}
	experiment.Workers = o.workers
	finish := showProgress(&experiment, stderr)
	results, err := sim.Run(ctx, experiment)
	finish()
	if err != nil {
		return err
	}
	if o.format == "csv" {
		return sim.WriteCSV(stdout, results)
	}
	return sim.WriteTable(stdout, results)
}

func writeTrace(path string, e sim.Experiment) error {
	if len(e.Loads) != 1 || e.Trace != nil {
		return errors.New("-write-trace needs a single -load, and no -trace")
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return cmp.Or(sim.WriteTrace(file, e.Topology, e.Arrivals(e.Loads[0], 0)), file.Close())
}

func printNames(w io.Writer) error {
	section := func(title string, names []string) string {
		return title + ":\n  " + strings.Join(names, "\n  ") + "\n"
	}
	suffixes := eon.DefragmenterNames()
	for i := range suffixes {
		suffixes[i] = "+" + suffixes[i]
	}
	_, err := io.WriteString(w, section("scenarios", sim.ScenarioNames())+
		section("networks", topology.Names())+section("strategies", eon.StrategyNames())+
		section("defragmenters (join one to a strategy, as in ksp-ff+convert-ff)", suffixes))
	return err
}

// showProgress keeps a line of progress on w, if w is a terminal. The function
// that it returns wipes the line.
func showProgress(e *sim.Experiment, w io.Writer) (finish func()) {
	file, ok := w.(*os.File)
	if !ok {
		return func() {}
	}
	if info, err := file.Stat(); err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return func() {}
	}
	e.Progress = func(done, total int) { _, _ = fmt.Fprintf(w, "\r%d of %d replications", done, total) }
	return func() { _, _ = fmt.Fprintf(w, "\r%40s\r", "") }
}
