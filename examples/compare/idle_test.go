package main

import (
	"os"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/sim"
)

// warningsOf runs the program, and returns what it printed to standard error.
func warningsOf(t *testing.T, args string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	tn.OK(t, run(t.Context(), strings.Fields(args), &stdout, &stderr))
	return stderr.String()
}

func enterIdleFiles(t *testing.T) {
	t.Helper()
	enterSquare(t)
	for name, text := range map[string]string{
		"routes.json": `{"routes": [{"src": 0, "dst": 1, "paths": [[0, 1]]}]}`,
		"formats.csv": "name,gbps_per_slot,reach_km\nQPSK,25,2000\n",
	} {
		tn.OK(t, os.WriteFile(name, []byte(text), 0o600))
	}
}

func TestAnIdleFlagGetsOneWarning(t *testing.T) {
	enterIdleFiles(t)
	const demands = onSquare + "-trace demands.csv "
	for args, want := range map[string]string{
		"-protection risk":                               "-column risk=HEADING",
		"-route-factor 1.3":                              "(-route-factor) has no effect",
		"-scenario crosstalk-jpn12 -cores 1":             "only one core",
		"-coupling-per-km 1e-6":                          "-coupling-per-km has no effect without -crosstalk",
		"-strategy lb,sfps-lbr-ff -k 2":                  "-k has no effect",
		"-strategy sfps-mir-ff -order hops":              "-order has no effect, as every strategy",
		"-routes routes.json -order hops":                "-order has no effect, as fixed routes",
		"-conversion unlimited":                          "-conversion has no effect, as no strategy has +convert",
		"-converters 2":                                  "-converters has no effect, as no strategy has +convert",
		"-metric bbp":                                    "-metric has no effect",
		"-plot-size 9x6":                                 "-plot-size has no effect",
		"-scenario ptrnet40-nsfnet -formats formats.csv": "-formats has no effect",
		demands + "-skip-junctions":                      "so -skip-junctions has no effect",
		demands + "-max-reps 20":                         "so -max-reps has no effect",
		demands + "-seed 3":                              "-seed has no effect",

		"-scenario convert-nsfnet -conversion unlimited -converters 2": "as conversion is unlimited",
	} {
		got := warningsOf(t, args+" -print-scenario")
		if strings.Count(got, "\n") != 1 || !strings.Contains(got, want) {
			t.Errorf("%s printed %q, want only %q", args, got, want)
		}
	}
	wantText(t, warningsOf(t, demands+"-warmup 1 -confidence 0.9 -out results"), "a plan has every demand", "-confidence has no effect")
	wantText(t, warningsOf(t, "-merge results -metric bbp"), "-metric has no effect")
}

func TestAnIdleKeyOfTheUsersScenarioGetsAWarning(t *testing.T) {
	mine := tn.TempFile(t, "mine.json", `{"version": 2, "topology": "nsfnet", "loads": [5], "traffic": {"min_slots": 1, "max_slots": 2},
		"config": {"converters": 2, "coupling_per_km": 1e-6, "waive_top_guard": true}}`)
	wantText(t, warningsOf(t, "-print-scenario -scenario "+mine),
		"the scenario's converters has no effect", "the scenario's coupling_per_km has no effect", "the scenario's waive_top_guard has no effect")
}

func TestAFlagThatCountsGetsNoWarning(t *testing.T) {
	enterIdleFiles(t)
	commands := []string{
		"-strategy lb,ksp-ff -k 2 -order hops", "-strategy lb+reroute -k 2 -order hops -max-moves 2", "-strategy sfps-mir-ff -k 2",
		"-strategy mscl -routes routes.json -order hops", "-strategy ksp-ff+convert-ff -conversion post-switch -converters 2",
		"-plot p.svg -metric bbp -plot-size 9x6", "-formats formats.csv", onSquare + "-trace demands.csv -strategy ksp-rf -seed 3",
		// What a built-in scenario sets is not the user's mistake.
		"-scenario convert-nsfnet -strategy lb", "-scenario crosstalk-jpn12 -crosstalk none -guard 0",
	}
	for _, name := range sim.ScenarioNames() {
		printed := tn.Must(compare(t, "-print-scenario -scenario "+name))
		commands = append(commands, "-scenario "+name, "-scenario "+tn.TempFile(t, "printed.json", printed))
	}
	for _, args := range commands {
		tn.Equal(t, "the warnings of "+args, warningsOf(t, args+" -print-scenario"), "")
	}
}
