package sim_test

import (
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/sim"
)

// The files were written for the release that brought version 3. They must never be changed or removed.
func TestVersion3ImpairmentsOpenWholeAndResume(t *testing.T) {
	stored := contents("testdata/results-v3-impairments.jsonl")
	merged := tn.Must(sim.Merge("testdata/results-v3-impairments.jsonl"))[0]
	tn.Equal(t, "requests and blocked", [2]int64{merged.Requests, merged.Blocked}, [2]int64{600, 114})
	tn.Equal(t, "warnings", len(merged.Warnings()), 0)

	e := storedExperiment(t, "scenario-v3-impairments.json")
	results := contents(shards(t, e, 1)[0])
	tn.Equal(t, "a new result file has version 3", strings.Contains(results, `"version":3,"fingerprint"`), true)
	e.ResultFile = tn.TempFile(t, "half", stored[:len(stored)-100])
	tn.Equal(t, "blocked after resuming", run(t, e)[0].Blocked, merged.Blocked)

	var written strings.Builder
	scenario := tn.Must(sim.ReadScenario(strings.NewReader(contents("testdata/scenario-v3-impairments.json"))))
	tn.OK(t, sim.WriteScenario(&written, scenario))
	tn.Equal(t, "a scenario is written as version 3", strings.Contains(written.String(), `"version": 3`), true)
	tn.Equal(t, "read back", tn.Must(sim.ReadScenario(strings.NewReader(written.String()))).Config, scenario.Config)
}

func TestDecisionsShowThePenaltyAndTheMargin(t *testing.T) {
	var decisions strings.Builder
	tn.OK(t, sim.WriteDecisions(t.Context(), &decisions, storedExperiment(t, "scenario-v3-impairments.json")))
	rows := strings.Split(decisions.String(), "\n")
	tn.Equal(t, "a mode with no penalty", rows[1], "1,1,0,carried,1|0,100G,,0,0,3,-285,3,24.000,0.000,12.000,")
	tn.Equal(t, "a mode with a penalty", rows[5], "5,3,1,carried,3|2|1,100G,,0,3,7,-278,4,20.166,1.147,9.020,")
}
