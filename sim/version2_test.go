package sim_test

import (
	"os"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/sim"
)

// everything is a scenario with constraints on the grid, protection, cuts, bands, noise,
// crosstalk and rerouting together.
func everything(t testing.TB) sim.Experiment {
	file := tn.Must(os.Open("testdata/scenario-v2.json"))
	defer func() { tn.OK(t, file.Close()) }()
	return tn.Must(tn.Must(sim.ReadScenario(file)).Experiment())
}

// The files were written for the release that brought version 2. They must never be changed or removed.
func TestVersion2ScenarioAndResultsOpenWholeAndResume(t *testing.T) {
	counts := func(r sim.Result) (all []float64) {
		for _, group := range append(r.Groups(), r) {
			all = append(all, float64(group.Requests), float64(group.Blocked))
		}
		for _, m := range []sim.Metric{sim.Rescued, sim.Interrupted, sim.Availability, sim.BandUtilization("L")} {
			all = append(all, float64(float32(r.Estimate(m).Mean)))
		}
		return all
	}
	stored, merged := contents("testdata/results-v2.jsonl"), tn.Must(sim.Merge("testdata/results-v2.jsonl"))[0]
	tn.Equal(t, "requests, blocked and classes", [3]int64{merged.Requests, merged.Blocked, int64(len(merged.Groups()))}, [3]int64{400, 48, 2})

	e := everything(t)
	tn.Equal(t, "run afresh", counts(run(t, e)[0]), counts(merged))
	e.ResultFile = tn.TempFile(t, "half", stored[:len(stored)-100])
	tn.Equal(t, "resumed", counts(run(t, e)[0]), counts(merged))
}
