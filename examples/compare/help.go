package main

import (
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"
)

const examples = `Compare runs strategies on the same requests, and prints their blocking. For example:

  compare -scenario fasa-usnet -strategy ksp-ff,ksp-fasa -load 80:140:20 -plot blocking.svg
  compare -scenario mlr-nsfnet -load 600 -by class -format csv
  compare -topology usnet -strategy headroom -capacity 0.001

docs/runner.md says more.
`

// flagGroups has the sections of -h, and the flags in each.
var flagGroups = []struct{ title, names string }{
	{"Where to begin", "scenario list describe print-scenario column"},
	{"Network", "topology nodes route-factor default-km mtbf mttr failures"},
	{"Spectrum", "slots cores guard directions start-step width-step start-thz formats band-order fill-bands line crosstalk coupling-per-km"},
	{"Traffic", "load matrix skip-junctions trace protection"},
	{"Strategies", "strategy k order routes conversion converters max-delay max-moves"},
	{"Measuring", "requests warmup reps seed confidence precision max-reps capacity bound by"},
	{"Output", "format plot metric plot-map plot-size decisions write-trace"},
	{"Long runs", "workers out shard merge"},
}

// printHelp prints the flags by group. A flag that is in no group comes last, so that none is hidden.
func printHelp(w io.Writer, fs *flag.FlagSet) error {
	var text strings.Builder
	shown := map[string]bool{}
	show := func(f *flag.Flag) {
		if f == nil || shown[f.Name] {
			return
		}
		shown[f.Name] = true
		value, usage := flag.UnquoteUsage(f)
		if !slices.Contains([]string{"", "0", "false"}, f.DefValue) {
			usage += " (default " + f.DefValue + ")"
		}
		fmt.Fprintf(&text, "  %-26s %s\n", "-"+f.Name+" "+value, usage)
	}
	for _, group := range flagGroups {
		text.WriteString("\n" + group.title + ":\n")
		for name := range strings.FieldsSeq(group.names) {
			show(fs.Lookup(name))
		}
	}
	fs.VisitAll(show)
	_, err := io.WriteString(w, examples+text.String())
	return err
}
