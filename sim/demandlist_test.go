package sim_test

import (
	"runtime"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/spectrum"
)

func liveBytes() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestPlansShareOneCopyOfTheList(t *testing.T) {
	const demands = 50_000
	e := crowdedSquare(t)
	e.Contenders[1].New = e.Contenders[0].New // rerouting would only take time
	e.Protection = spectrum.LinkDisjoint
	e.Trace = sim.TraceFile(tn.TempFile(t, "long.csv", "source,target,slots\n"+strings.Repeat("a,b,1\n", demands)), e.Topology)

	before := liveBytes()
	plans := tn.Must(sim.PlanDemands(t.Context(), e))
	// One copy of a demand takes 48 bytes.
	if each := (liveBytes() - before) / demands; each > 72 {
		t.Errorf("two plans hold %d bytes for each demand", each)
	}
	runtime.KeepAlive(plans)
}

func TestAnOutcomeHasTheRequestAsItWasOffered(t *testing.T) {
	e := crowdedSquare(t)
	e.Contenders = e.Contenders[:1]
	e.Protection = spectrum.LinkDisjoint
	e.Config = spectrum.Config{Slots: 4, LineRates: []spectrum.LineRate{{Gbps: 100, Slots: 1}, {Gbps: 200, Slots: 2}}}
	e.Trace = sim.ReadTrace(strings.NewReader("source,target,gbps\na,b,200\na,b,900\na,b,100\n"), e.Topology)
	var offered []sim.Event
	e.Observe = func(ev sim.Event) { offered = append(offered, ev) }
	plan := tn.Must(sim.PlanDemands(t.Context(), e))[0]

	var carried []bool
	for i, outcome := range plan.Outcomes() {
		got, want := outcome.Request.Constraints(), offered[i].Request.Constraints()
		tn.Equal(t, "protection", got.Protection, want.Protection)
		tn.Equal(t, "carriers", got.MaxCarriers, want.MaxCarriers)
		tn.Equal(t, "service", outcome.Service.ID, offered[i].Grant.ID)
		carried = append(carried, outcome.Reason == 0)
	}
	tn.Equal(t, "carried", carried, []bool{true, false, true})
}
