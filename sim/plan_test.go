package sim_test

import (
	"context"
	"io"
	"log"
	"os"
	"path/filepath"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/spectrum"
)

func ExamplePlanDemands() {
	const demands = `source,target,gbps
1,2,400
1,4,100
1,2,400
`
	scenario := sim.Scenario{Topology: "nsfnet", Config: spectrum.Config{Slots: 24}, Strategies: []string{"ksp-ff"}, K: 1}
	experiment, err := scenario.Experiment()
	if err != nil {
		log.Fatal(err)
	}
	experiment.Trace = sim.ReadTrace(strings.NewReader(demands), experiment.Topology)
	plans, err := sim.PlanDemands(context.Background(), experiment)
	if err != nil {
		log.Fatal(err)
	}
	if err := sim.WritePlans(os.Stdout, plans); err != nil {
		log.Fatal(err)
	}
	// Output:
	// ksp-ff carries 2 of 3 demands, and 500 of 900 Gb/s.
	//
	// Blocked: 1 demand
	//   demand  source  target  size      reason
	//   3       1       2       400 Gb/s  no route tried has enough contiguous free slots
	// Moving earlier demands may free enough slots: try the strategy ksp-ff+reroute.
	//
	// Transceivers: 4
	//   mode  lightpaths  transceivers
	//   BPSK  1           2
	//   QPSK  1           2
	//
	// Highest slot used: 23 (the slots are 0 to 23)
	//
	// Fullest links:
	//   link   slots in use  share
	//   1 - 2  24 of 24      100.0%
	//   2 - 4  8 of 24       33.3%
	//
	// A lightpath takes two transceivers for each transparent segment, so a regenerator adds two.
	// Each carrier and each backup is a lightpath. Slots in use include guard bands.
}

// crowdedSquare has three demands, of which the last fits only if the first moves to its longer route.
func crowdedSquare(t *testing.T) sim.Experiment {
	t.Helper()
	return tn.Must(sim.Scenario{
		Topology:   tn.TempFile(t, "net.csv", "source,target,km\na,b,10\nb,d,10\na,c,50\nc,d,50\n"),
		Trace:      tn.TempFile(t, "demands.csv", "source,target,slots,max_hops\na,d,3,\nb,d,1,1\na,b,4,1\n"),
		Config:     spectrum.Config{Slots: 4},
		Strategies: []string{"ksp-ff", "ksp-ff+reroute"},
	}.Experiment())
}

func planText(t *testing.T, plans ...sim.DemandPlan) string {
	t.Helper()
	var out strings.Builder
	tn.OK(t, sim.WritePlans(&out, plans))
	return out.String()
}

func TestAPlanIsThatAfterAllMoves(t *testing.T) {
	e := crowdedSquare(t)
	plans := tn.Must(sim.PlanDemands(t.Context(), e))
	tn.Equal(t, "results", outcome(plans[0].Result, plans[1].Result), outcome(run(t, e)...))
	tn.Equal(t, "blocked", [2]int64{plans[0].Result.Blocked, plans[1].Result.Blocked}, [2]int64{1, 0})
	tn.Equal(t, "the route that it moved to is listed", strings.Contains(planText(t, plans[1]), "a - c  3 of 4"), true)

	var fromPlan, fromRun strings.Builder
	tn.OK(t, plans[1].WriteDecisions(&fromPlan))
	e.Contenders = e.Contenders[1:]
	tn.OK(t, sim.WriteDecisions(t.Context(), &fromRun, e))
	tn.Equal(t, "decisions", fromPlan.String(), fromRun.String())
}

func TestOnlyAStrategyThatCannotRerouteIsToldTo(t *testing.T) {
	e := crowdedSquare(t)
	e.Trace = sim.ReadTrace(strings.NewReader("source,target,slots\na,b,4\na,b,4\na,b,4\n"), e.Topology)
	e.Contenders[1].Name = "mine" // what counts is the defragmenter, and not the name
	text := planText(t, tn.Must(sim.PlanDemands(t.Context(), e))...)
	tn.Equal(t, "plans with a blocked demand", strings.Count(text, "Blocked: 1 demand\n"), 2)
	tn.Equal(t, "suggestions", [2]int{strings.Count(text, "ksp-ff+reroute"), strings.Count(text, "mine+reroute")}, [2]int{1, 0})
}

func TestPlanningReadsTheListOnceAndPlacesItOnce(t *testing.T) {
	e := crowdedSquare(t)
	e.By = sim.ByClass
	e.ResultFile = filepath.Join(t.TempDir(), "results")
	file := e.Trace
	var readings, events, replications int
	e.Trace = func(yield func(sim.Arrival, error) bool) {
		readings++
		file(yield)
	}
	e.Observe = func(sim.Event) { events++ }
	e.Progress = func(int, int) { replications++ }
	tn.Must(sim.PlanDemands(t.Context(), e))
	tn.Equal(t, "readings, events and replications", [3]int{readings, events, replications}, [3]int{1, 6, 2})
}

func TestAResumedPlanIsTheSame(t *testing.T) {
	e := crowdedSquare(t)
	e.Protection = spectrum.LinkDisjoint
	e.By = sim.ByPair
	e.Workers = 1
	want := planText(t, tn.Must(sim.PlanDemands(t.Context(), e))...)

	e.ResultFile = filepath.Join(t.TempDir(), "results")
	run(t, e)
	stored := contents(e.ResultFile)
	tn.Equal(t, "from a whole file", planText(t, tn.Must(sim.PlanDemands(t.Context(), e))...), want)
	tn.Equal(t, "the file", contents(e.ResultFile), stored)

	tn.OK(t, os.Truncate(e.ResultFile, int64(len(stored)-5)))
	tn.Equal(t, "from a file with one strategy", planText(t, tn.Must(sim.PlanDemands(t.Context(), e))...), want)
}

func TestWhatHasNoPlanIsRefused(t *testing.T) {
	const dynamic = "arrival,holding,source,target,slots\n0,1,a,b,1\n"
	for cause, edit := range map[string]func(*sim.Experiment){
		"has no trace":                 func(e *sim.Experiment) { e.Trace = nil },
		"request 1 has a holding time": func(e *sim.Experiment) { e.Trace = sim.ReadTrace(strings.NewReader(dynamic), e.Topology) },
		"mtbf and mttr cannot apply":   func(e *sim.Experiment) { e.MTBF, e.MTTR = 9, 1 },
		"cannot be sharded":            func(e *sim.Experiment) { e.Shard.Count = 2 },
		"has no New function":          func(e *sim.Experiment) { e.Contenders[0].New = nil },
	} {
		e := crowdedSquare(t)
		edit(&e)
		_, err := sim.PlanDemands(t.Context(), e)
		tn.Names(t, err, cause)
	}
	tn.Names(t, sim.WritePlans(io.Discard, []sim.DemandPlan{{}}), "not from PlanDemands")
	tn.Names(t, sim.DemandPlan{}.WriteDecisions(io.Discard), "not from PlanDemands")
}
