package sim_test

import (
	"io"
	"math"
	"runtime"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

func readTrace(text string, t *topology.Topology) (all []sim.Arrival, err error) {
	for a, err := range sim.ReadTrace(strings.NewReader(text), t) {
		if err != nil {
			return nil, err
		}
		all = append(all, a)
	}
	return all, nil
}

const traceHeader = "arrival,holding,source,target,gbps\n"

func TestTracesAsPeopleSaveThem(t *testing.T) {
	want := []sim.Arrival{
		{Time: 0.5, Holding: 2, Request: spectrum.Request{Source: 0, Target: 13, Gbps: 37.5}},
		{Time: 1.25, Request: spectrum.Request{Source: 2, Target: 1, Gbps: 100}},
	}
	for variant, text := range tn.Spreadsheets("gbps,target,source,note,holding,arrival\n37.5,14,1,é,2,0.5\n100,2,3,,0,1.250\n") {
		got, err := readTrace(text, topology.NSFNET())
		tn.OK(t, err)
		tn.Equal(t, variant, got, want)
	}
}

func TestBadTraces(t *testing.T) {
	for text, cause := range map[string]string{
		"source,bandwidth,destination\n1,1,2":  "lacks arrival, holding",
		traceHeader + "2,1,1,2,10\n1,1,1,2,10": "line 3: arrival 1 is earlier",
		traceHeader + "1,-1,1,2,10":            "line 2: holding time -1",
		traceHeader + "1,1,0,2,10":             `line 2: unknown node "0"`,
		traceHeader + "1,1,2,2,10":             "are both",
		traceHeader + "1,1,1,2,0":              "positive rate",
		traceHeader + "1,1,1,2":                "gbps is missing",
		traceHeader + "1,5,1,1,2,10":           "6 values",
		traceHeader:                            "has 0 requests",
	} {
		e := experiment("fasa-nsfnet", 1, 0, "ksp-ff")
		e.Trace = sim.TraceFile(tn.TempFile(t, "trace.csv", text), e.Topology)
		_, err := sim.Run(t.Context(), e)
		tn.Names(t, err, cause)
	}
}

func TestAWrittenTraceReplaysTheRun(t *testing.T) {
	for scenario, strategy := range map[string]string{"fasa-nsfnet": "ksp-fasa", "pushpull-nsfnet": "ksp-ff+pushpull-wm"} {
		e := experiment(scenario, 150, 3000, strategy)
		e.Replications, e.Warmup = 1, 700
		nodes := e.Topology.Nodes()
		for i, name := range []string{"=1+1", "-2", "@x", "'+y", `a,"b"`, "#3", "c;d e"} {
			nodes[i].Name = name
		}
		e.Topology = tn.Must(topology.New(nodes, e.Topology.Fibers()))
		var text strings.Builder
		tn.OK(t, sim.WriteTrace(&text, e.Topology, e.Arrivals(150, 0)))
		if strings.Contains(text.String(), ",=") || strings.Contains(text.String(), ",@") {
			t.Error("a name was written as a formula")
		}
		original := run(t, e)[0]
		e.Trace, e.Requests = sim.TraceFile(tn.TempFile(t, "trace.csv", text.String()), e.Topology), 0
		replayed := run(t, e)[0]
		for _, m := range []sim.Metric{sim.RequestBlocking, sim.BandwidthBlocking, sim.Utilization, sim.Hops, sim.Moved} {
			tn.Equal(t, string(m), replayed.Estimate(m), original.Estimate(m))
		}
		if original.Blocked == 0 || math.Abs(replayed.Load-150) > 4*150*math.Sqrt(2.0/3000) {
			t.Errorf("%d were blocked, and the measured load is %g", original.Blocked, replayed.Load)
		}
	}
}

func FuzzReadTrace(f *testing.F) {
	f.Add(traceHeader + "0.5,2,1,14,37.5\n1,0,3,2,100\n")
	f.Add("Title\nArrival;Holding;From;To;Slots\n0,5;2;1;14;3\n")
	topo := topology.NSFNET()
	f.Fuzz(func(t *testing.T, text string) {
		first, err := readTrace(text, topo)
		if err != nil {
			return
		}
		var written strings.Builder
		tn.OK(t, sim.WriteTrace(&written, topo, sim.ReadTrace(strings.NewReader(text), topo)))
		again, err := readTrace(written.String(), topo)
		tn.OK(t, err)
		tn.Equal(t, "written and read", again, first)
	})
}

// BenchmarkReadTrace reads b.N rows as they are written, and reports the heap.
func BenchmarkReadTrace(b *testing.B) {
	e := experiment("fasa-nsfnet", 100, int64(b.N), "ksp-ff")
	e.Warmup = sim.NoWarmup
	r, w := io.Pipe()
	go func() { w.CloseWithError(sim.WriteTrace(w, e.Topology, e.Arrivals(100, 0))) }()
	for _, err := range sim.ReadTrace(r, e.Topology) {
		if err != nil {
			b.Fatal(err)
		}
	}
	var m runtime.MemStats
	runtime.ReadMemStats(&m)
	b.ReportMetric(float64(m.HeapSys)/(1<<20), "heap-MiB")
}
