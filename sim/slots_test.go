package sim_test

import (
	"math"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/spectrum"
)

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-9*math.Abs(want)) {
		t.Errorf("%s is %g, not %g", what, got, want)
	}
}

func TestWangsEq1AndXusEq5AgreeWithTheEvents(t *testing.T) {
	e := experiment("mlr-nsfnet", 900, 3000, "ksp-ff")
	e.Replications, e.Warmup = 1, sim.NoWarmup
	slots := map[float64]float64{}
	for _, rate := range e.Config.LineRates {
		slots[rate.Gbps] = float64(rate.Slots)
	}
	var offered, blocked, area, capacity float64
	var times []float64
	e.Observe = func(ev sim.Event) {
		if ev.Kind == sim.Released {
			return
		}
		width := slots[ev.Request.Gbps]
		offered, times, capacity = offered+width, append(times, ev.Time), float64(ev.View.Usage().CapacitySlots)
		if ev.Kind == sim.Blocked {
			blocked += width
		} else {
			area += width * ev.Holding
		}
	}
	r := run(t, e)[0]
	tn.Equal(t, "some were blocked", blocked > 0, true)
	near(t, "Eq. 1", r.Estimate(sim.SlotBlocking).Mean, blocked/offered)
	near(t, "Eq. 5", r.Estimate(sim.EndToEndUtilization).Mean, area/capacity/(times[len(times)-1]-times[0]))
}

func TestOnOneLinkADemandListHasOneUtilization(t *testing.T) {
	e := oneLink(0, "ksp-ff")
	request := sim.Arrival{Holding: sim.Forever}
	request.Request.Target, request.Request.Slots = 1, 3
	e.Trace = func(yield func(sim.Arrival, error) bool) { yield(request, nil) }
	e.Warmup, e.Config.Directions = 0, spectrum.Separate
	r := run(t, e)[0]
	near(t, "end to end", r.Estimate(sim.EndToEndUtilization).Mean, r.Estimate(sim.SignalUtilization).Mean)
}

func TestTalliesWithoutSlotSumsAreLeftOut(t *testing.T) {
	old := tn.Must(sim.Merge("testdata/results-v1.jsonl"))[0]
	e := smallSweep()
	fresh := run(t, e)
	lines := strings.SplitAfter(contents("testdata/results-v1.jsonl"), "\n")
	e.ResultFile = tn.TempFile(t, "begun", lines[0]+lines[1])
	mixed := run(t, e)[0]
	e.ResultFile, e.Replications = "", 1
	first := run(t, e)[0]
	for _, m := range []sim.Metric{sim.SlotBlocking, sim.EndToEndUtilization} {
		tn.Equal(t, "with none", math.IsNaN(old.Estimate(m).Mean), true)
		// The replication that is left lies on the other side of the mean of both.
		both := fresh[0].Estimate(m).Mean
		if got := mixed.Estimate(m); !((got.Mean-both)*(first.Estimate(m).Mean-both) < 0) || !math.IsNaN(got.HalfWidth) {
			t.Errorf("%s is %v from one replication, and %g from both", m, got, both)
		}
	}
}
