package sim_test

import (
	"cmp"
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
		"source,bandwidth,to,time\n1,1,2,3":                 "lacks holding or departure",
		traceHeader + "2,1,1,2,10\n1,1,1,2,10":              "line 3: arrival 1 is earlier",
		"source,target,gbps,entry_time,lifetime\n1,2,3,4,5": "lacks arrival",
		"source,target,bandwidth_ghz\n1,2,50":               "lacks gbps",
		traceHeader + strings.Repeat("1", 17<<20):           "line 2: the line exceeds the limit",
		traceHeader + "1,-1,1,2,10":                         "line 2: holding time -1",
		traceHeader + "1,1,0,2,10":                          `line 2: unknown node "0"`,
		traceHeader + "1,1,2,2,10":                          "are both",
		traceHeader + "1,1,1,2,-5":                          "positive rate",
		traceHeader + "1,1,1,2":                             "gbps is missing",
		traceHeader + "1,5,1,1,2,10":                        "6 values",
		traceHeader:                                         "has 0 requests",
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
	f.Add("source,target,gbps,transceiver,spacing,via,loose_via,disjoint_group,disjoint_by\n1,2,100,ZR,37.5,3|4,4,a|b,|node\n")
	f.Add(`{"path-request": [{"request-id": "a", "source": "trx 1", "destination": "trx 9", "path-constraints": {"te-bandwidth":
		{"trx_type": "T", "trx_mode": "m", "spacing": 5e10, "path_bandwidth": 1e11, "effective-freq-slot": [{"N": 0, "M": 4}]}},
		"explicit-route-objects": {"route-object-include-exclude": [{"index": 0, "num-unnum-hop": {"node-id": "3", "hop-type": "LOOSE"}}]}}],
		"synchronization": [{"synchronization-id": "s", "svec": {"request-id-number": ["a"]}}]}`)
	const serviceSheet = "route id,Source,Destination,TRX type,System: spacing,routing: disjoint from,routing: path,path bandwidth\n" +
		"a,1,2,T,50,b,3 | 4,100\nb,1,2,T,75,,,\n"
	f.Add(serviceSheet)
	f.Add(tn.Workbook("Service", serviceSheet))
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

func TestADemandListBecomesAPlan(t *testing.T) {
	const list = "source,target,slots,avoid,via,max_hops,max_km,first_slot,end_slot,note\n" +
		"0,3,2,1,,,,1,,é\n0,3,1,,2,,,,,\n0,3,1,,,1,,,,\n0,3,3,,,,20.5,3,6,\n0,3,3,,2,,,,,\n0,3,3,,1|2,,,,,\n"
	for variant, text := range tn.Spreadsheets(list) {
		e := experiment("fasa-nsfnet", 1, 0, "ksp-lf+pushpull-shortest")
		e.Topology, e.Config, e.Warmup, e.Requests = tn.Square(), spectrum.Config{Slots: 7}, 0, 0
		e.Trace = sim.TraceFile(tn.TempFile(t, "demands.csv", text), e.Topology)
		e.Reservations = []spectrum.Reservation{{Link: 4, Block: spectrum.Block{Start: 6, End: 7}}}
		var plan strings.Builder
		tn.OK(t, sim.WriteDecisions(t.Context(), &plan, e))
		tn.Equal(t, variant, plan.String(), `request,source,target,outcome,route,mode,band,cores,first_slot,end_slot,n,m,snr_db,penalty_db,margin_db,service_label
1,0,3,carried,0|2|3,,,0,4,6,-278,2,,,,
2,0,3,carried,0|2|3,,,0,3,4,-281,1,,,,
3,0,3,no_route,,,,,,,,,,,,
4,0,3,carried,0|1|3,,,0,3,6,-279,3,,,,
5,0,3,carried,0|2|3,,,0,0,3,-285,3,,,,
6,0,3,no_route,,,,,,,,,,,,
`)
		tn.Equal(t, "utilization at the end", run(t, e)[0].Estimate(sim.Utilization), sim.Estimate{Mean: 18.0 / 28})
	}
}

func TestADemandGetsTheCarriersThatReachAlongItsRoute(t *testing.T) {
	e := experiment("fasa-nsfnet", 1, 0, "ksp-ff")
	e.Topology, e.Warmup = tn.Graph([3]int{0, 1, 500}, [3]int{1, 2, 500}), 0
	e.Config = spectrum.Config{LineRates: []spectrum.LineRate{{Name: "400G", Gbps: 400, Slots: 4, ReachKm: 600}, {Name: "200G", Gbps: 200, Slots: 4}}}
	e.Trace = sim.TraceFile(tn.TempFile(t, "demands.csv", "source,target,gbps,max_carriers\n0,1,400,\n0,2,400,\n0,2,600,\n0,2,400,1\n"), e.Topology)
	var plan strings.Builder
	tn.OK(t, sim.WriteDecisions(t.Context(), &plan, e))

	var outcomes []string
	for _, row := range strings.Split(strings.TrimSpace(plan.String()), "\n")[1:] {
		cells := strings.Split(row, ",")
		outcomes = append(outcomes, cells[0]+" "+cmp.Or(cells[5], cells[3]))
	}
	tn.Equal(t, "outcomes", strings.Join(outcomes, ", "), "1 400G, 2 200G, 2 200G, 3 200G, 3 200G, 3 200G, 4 out_of_reach")
}

func TestAPlanHasThePlacesAfterAllMoves(t *testing.T) {
	for text, want := range map[string]string{
		"source,target,slots,first_slot\n0,1,1,1\n0,1,2,":                         "0,2,3,-283,1,,,",
		"arrival,holding,source,target,slots,first_slot\n0,9,0,1,1,1\n1,9,0,1,2,": "0,1,2,-285,1,,,",
	} {
		e := experiment("fasa-nsfnet", 1, 0, "ksp-ff+pushpull-wm")
		e.Topology, e.Config, e.Warmup = tn.Line(1), spectrum.Config{Slots: 3}, 0
		e.Trace = sim.TraceFile(tn.TempFile(t, "demands.csv", text), e.Topology)
		var plan strings.Builder
		tn.OK(t, sim.WriteDecisions(t.Context(), &plan, e))
		tn.Equal(t, "the first row", strings.Split(plan.String(), "\n")[1], "1,0,1,carried,0|1,,,"+want+",")
	}
}

func TestConstraintsSurviveATrace(t *testing.T) {
	nodes := topology.NSFNET().Nodes()
	nodes[3].Name, nodes[4].Name = "a|b", "-c"
	n := tn.Must(spectrum.NewNetwork(tn.Must(topology.New(nodes, topology.NSFNET().Fibers())), spectrum.Config{Cores: 3}))
	rng, want := tn.Rand(1), make([]sim.Arrival, 300)
	for i := range want {
		want[i] = sim.Arrival{Holding: tn.Pick(rng, 1, sim.Forever), Request: tn.Constrain(rng, n.View, tn.RandomRequest(rng, n.View, 9))}
	}
	var text strings.Builder
	tn.OK(t, sim.WriteTrace(&text, n.Topology(), func(yield func(sim.Arrival, error) bool) {
		for i := 0; i < len(want) && yield(want[i], nil); {
			i++
		}
	}))
	tn.Equal(t, "arrivals", tn.Must(readTrace(text.String(), n.Topology())), want)
}

func TestBadConstraintsInATrace(t *testing.T) {
	for column, cause := range map[string]string{
		"via\n1,2,10,3|99": `line 2: unknown node "99"`, "max_hops\n1,2,10,0": "leave it empty", "max_km\n1,2,10,0": "leave it empty",
		"end_slot\n1,2,10,2.5": "whole number", "channel_n\n1,2,10,4": "needs both", "allowed_cores\n1,2,10,64": "no core",
		"avoid\n1,2,10,1": "request 1: spectrum: bad request: it avoids its own source", "via,Via\n1,2,10": "two columns",
	} {
		e := experiment("fasa-nsfnet", 1, 0, "ksp-ff")
		e.Trace, e.Warmup = sim.TraceFile(tn.TempFile(t, "trace.csv", "source,target,gbps,"+column), e.Topology), 0
		_, err := sim.Run(t.Context(), e)
		tn.Names(t, err, cause)
	}
}

func TestATracesUnitsFollowItsHeadings(t *testing.T) {
	got := tn.Must(readTrace("arrival_s,Holding (min),source,target,rate_tbps,max length (m)\n1,2,1,2,0.4,500", topology.NSFNET()))
	tn.Equal(t, "arrival", got, []sim.Arrival{{Time: 1, Holding: 120, Request: spectrum.Request{Target: 1, Gbps: 400}.With(spectrum.Constraints{MaxKm: 0.5})}})
}
