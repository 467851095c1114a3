package main

import (
	"flag"
	"io"
	"math"
	"strconv"

	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/spectrum"
)

// override defines a flag that sets part of the scenario.
func override[T any](fs *flag.FlagSet, o *options, name, usage string, parse func(string) (T, error), set func(*sim.Scenario, T)) {
	fs.Func(name, usage, func(text string) error {
		value, err := parse(text)
		o.edits = append(o.edits, func(s *sim.Scenario) { set(s, value) })
		return err
	})
}

// toggle is override for a flag that needs no value.
func toggle(fs *flag.FlagSet, o *options, name, usage string, set func(*sim.Scenario, bool)) {
	fs.BoolFunc(name, usage, func(text string) error {
		on, err := strconv.ParseBool(text)
		o.edits = append(o.edits, func(s *sim.Scenario) { set(s, on) })
		return err
	})
}

// target shortens the functions that set a flag's value.
type target = *sim.Scenario

// flags defines every flag, in the groups of -h.
func (o *options) flags() *flag.FlagSet {
	fs := flag.NewFlagSet("compare", flag.ContinueOnError)
	fs.SetOutput(io.Discard)
	o.defineStartFlags(fs)
	o.defineNetworkFlags(fs)
	o.defineSpectrumFlags(fs)
	o.defineTrafficFlags(fs)
	o.defineStrategyFlags(fs)
	o.defineMeasuringFlags(fs)
	o.defineOutputFlags(fs)
	o.defineLongRunFlags(fs)
	return fs
}

func (o *options) defineStartFlags(fs *flag.FlagSet) {
	fs.StringVar(&o.scenario, "scenario", "fasa-nsfnet", "a built-in `scenario` or a JSON file; other flags override its values")
	fs.BoolVar(&o.list, "list", false, "print the names of scenarios, networks and strategies, and stop")
	fs.BoolVar(&o.describe, "describe", false, "print the topology's counts, and stop")
	fs.BoolVar(&o.printScenario, "print-scenario", false, "print the scenario as JSON, with the flags applied, and stop")
	fs.Func("column", "say what a heading of the files means, as `MEANING=HEADING`; may be repeated", func(choice string) error {
		o.columns = append(o.columns, choice)
		return nil
	})
}

func (o *options) defineNetworkFlags(fs *flag.FlagSet) {
	override(fs, o, "topology", "a built-in `network` or a file",
		nonEmpty, func(s target, v string) { s.Topology = v })
	override(fs, o, "nodes", "`file` of the nodes and their coordinates, beside a -topology of links",
		nonEmpty, func(s target, v string) { s.Nodes = v })
	override(fs, o, "route-factor", "`factor` on the great-circle distance of a link with no length",
		positive, func(s target, v float64) { s.RouteFactor = v })
	override(fs, o, "default-km", "`length` of a link with neither length nor coordinates",
		positive, func(s target, v float64) { s.DefaultKm = v })
	override(fs, o, "mtbf", "mean `time` up of each fiber, risk group or node, in mean holding times",
		positive, func(s target, v float64) { s.MTBF = v })
	override(fs, o, "mttr", "mean `time` to repair of each, in mean holding times",
		positive, func(s target, v float64) { s.MTTR = v })
	override(fs, o, "failures", "what one failure takes down: a `fiber` (default), a risk group (risk) or a node",
		named[sim.FailureUnit], func(s target, v sim.FailureUnit) { s.Failures = v })
}

func (o *options) defineSpectrumFlags(fs *flag.FlagSet) {
	override(fs, o, "slots", "`slots` of a core",
		count[int](1), func(s target, v int) { s.Config.Slots = v })
	override(fs, o, "cores", "`cores` of a link",
		count[int](1), func(s target, v int) { s.Config.Cores = v })
	override(fs, o, "guard", "`slots` of guard band for each lightpath",
		count[int](0), func(s target, v int) { s.Config.Guard = v })
	override(fs, o, "directions", "whether a fiber's two directions have `shared` or separate slots",
		named[spectrum.Directions], func(s target, v spectrum.Directions) { s.Config.Directions = v })
	override(fs, o, "start-step", "blocks begin at multiples of this many `slots`",
		count[int](1), func(s target, v int) { s.Config.StartStep = v })
	override(fs, o, "width-step", "a block's width, guard band included, is rounded up to a multiple of this many `slots`",
		count[int](1), func(s target, v int) { s.Config.WidthStep = v })
	override(fs, o, "start-thz", "the `frequency` of the lower edge of slot 0 (default 191.3)",
		positive, func(s target, v float64) { s.Config.StartMHz = int64(math.Round(min(v, 1e6) * 1e6)) })
	fs.StringVar(&o.formats, "formats", "", "`file` of formats or line rates")
	override(fs, o, "band-order", "the `bands` to use, with commas, in the order to try them for each format",
		list, func(s target, v []string) { s.Config.BandOrder = v })
	toggle(fs, o, "fill-bands", "try every format in a band before the next band",
		func(s target, v bool) { s.Config.FillBands = v })
	override(fs, o, "line", "work out each link's noise for the `default` line system, or for that of a file",
		nonEmpty, func(s target, v string) { s.Line = v })
	override(fs, o, "crosstalk", "count crosstalk between cores: `worst` or precise",
		named[spectrum.Crosstalk], func(s target, v spectrum.Crosstalk) { s.Config.Crosstalk = v })
	override(fs, o, "coupling-per-km", "crosstalk from one adjacent core in use, as a `ratio` per km",
		notNegative, func(s target, v float64) {
			s.Config.CouplingPerKm = v
			s.Config.Fiber = spectrum.MultiCoreFiber{}
		})
}

func (o *options) defineTrafficFlags(fs *flag.FlagSet) {
	override(fs, o, "load", "offered `Erlangs` of the whole network: 100,150 or from:to:step",
		loads, func(s target, v []float64) { s.Loads = v })
	override(fs, o, "matrix", "`file` of weights of node pairs",
		nonEmpty, func(s target, v string) { s.Matrix = v })
	toggle(fs, o, "skip-junctions", "keep the topology's junctions out of the traffic",
		func(s target, v bool) { s.SkipJunctions = v })
	override(fs, o, "trace", "`file` of requests to replay once, or a demand list",
		nonEmpty, func(s target, v string) { s.Trace = v })
	override(fs, o, "protection", "give every request a working and a backup path that share no `link`, node or risk",
		named[spectrum.Disjointness], func(s target, v spectrum.Disjointness) { s.Protection = v })
}

func (o *options) defineStrategyFlags(fs *flag.FlagSet) {
	override(fs, o, "strategy", "`names` to compare, with commas",
		list, func(s target, v []string) { s.Strategies = v })
	override(fs, o, "k", "shortest `paths` of a node pair",
		count[int](1), func(s target, v int) { s.K = v })
	override(fs, o, "order", "rank the shortest paths by `km` or hops",
		nonEmpty, func(s target, v string) { s.Order = v })
	override(fs, o, "routes", "`file` of fixed routes",
		nonEmpty, func(s target, v string) { s.Routes = v })
	override(fs, o, "conversion", "node `architecture` for +convert: pre-switch (default), post-switch, either with -one-end, or unlimited",
		conversion, func(s target, v spectrum.Conversion) { s.Config.Conversion = v })
	override(fs, o, "converters", "`converters` of a node for each link (default 1)",
		count[int](1), func(s target, v int) { s.Config.Converters = v })
	override(fs, o, "max-delay", "the most `slots` that +pushpull may slide a lightpath",
		count[int](1), func(s target, v int) { s.MaxDelaySlots = v })
	override(fs, o, "max-moves", "the most `lightpaths` that +reroute may move for one request (default 4)",
		count[int](1), func(s target, v int) { s.MaxMoves = v })
}

func (o *options) defineMeasuringFlags(fs *flag.FlagSet) {
	override(fs, o, "requests", "counted `requests` in each replication; 1e6 is accepted",
		count[int64](1), func(s target, v int64) { s.Requests = v })
	override(fs, o, "warmup", "uncounted `requests` before those",
		count[int64](0), func(s target, v int64) { s.Warmup = &v })
	override(fs, o, "reps", "`replications` of each strategy at each load",
		count[int](1), func(s target, v int) { s.Replications = v })
	override(fs, o, "seed", "the `number` that fixes all randomness",
		seed, func(s target, v uint64) { s.Seed = v })
	override(fs, o, "confidence", "`level` of the intervals (default 0.95)",
		fraction, func(s target, v float64) { s.Confidence = v })
	override(fs, o, "precision", "add replications until the half-width is at most this `share` of the blocking",
		fraction, func(s target, v float64) { s.Precision = v })
	override(fs, o, "max-reps", "the most `replications` for -precision (default 16 times -reps)",
		count[int](1), func(s target, v int) { s.MaxReplications = v })
	fs.Func("capacity", "find the load at which this `share` of requests is blocked", func(text string) (err error) {
		o.capacity, err = fraction(text)
		return err
	})
	toggle(fs, o, "bound", "add the cut bound, as the strategy cut-bound",
		func(s target, v bool) { s.Bound = v })
	override(fs, o, "by", "give a row for each `class` of demand, or each pair of nodes",
		nonEmpty, func(s target, v string) { s.By = sim.Breakdown(v) })
}

func (o *options) defineOutputFlags(fs *flag.FlagSet) {
	fs.StringVar(&o.format, "format", "table", "`table` or csv")
	fs.StringVar(&o.plot, "plot", "", "draw -metric against load, or for each group of -by, into this .svg, .png or .pdf `file`")
	fs.StringVar((*string)(&o.metric), "metric", string(sim.RequestBlocking), "the CSV `column` that -plot draws")
	fs.StringVar(&o.plotMap, "plot-map", "", "draw the slots in use after the first warm-up into this `file`")
	fs.Func("plot-size", "the size of pictures, as `WxH` in cm (default 18x12)", func(text string) (err error) {
		o.plotSize, err = size(text)
		return err
	})
	override(fs, o, "decisions", "write the first strategy's route and slots for each request of its first replication to this CSV `file`",
		nonEmpty, func(s target, v string) { s.Decisions = v })
	fs.StringVar(&o.writeTrace, "write-trace", "", "also write the first replication's requests, warm-up included, to this `file`")
}

func (o *options) defineLongRunFlags(fs *flag.FlagSet) {
	fs.IntVar(&o.workers, "workers", 0, "`replications` at once (default all cores)")
	fs.StringVar(&o.out, "out", "", "append each replication to this `file`, and go on from what it holds")
	fs.Func("shard", "run only part `i/n` of the sweep, from 0, into -out", func(text string) (err error) {
		o.shard, err = shard(text)
		return err
	})
	fs.Bool("merge", false, "print the result of the files that follow")
}
