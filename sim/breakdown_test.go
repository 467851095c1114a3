package sim_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/spectrum"
)

// addUp returns the groups of r, once their counts are seen to make its own.
func addUp(t *testing.T, r sim.Result) []sim.Result {
	t.Helper()
	var sum [2]int64
	for _, g := range r.Groups() {
		sum[0], sum[1] = sum[0]+g.Requests, sum[1]+g.Blocked
	}
	tn.Equal(t, "requests and blocked of the groups", sum, [2]int64{r.Requests, r.Blocked})
	return r.Groups()
}

func TestWhatAClassIs(t *testing.T) {
	rates := func(n int) sim.Trace {
		return func(yield func(sim.Arrival, error) bool) {
			for i := range n {
				if !yield(sim.Arrival{Time: float64(i), Request: spectrum.Request{Target: 1, Gbps: float64(10 + i)}}, nil) {
					return
				}
			}
		}
	}
	for want, c := range map[string]sim.Experiment{
		"2: 40 Gb/s to 100 Gb/s":           {Traffic: sim.Traffic{Demands: []sim.Demand{{Gbps: 100}, {Gbps: 40}}}},
		"3: 1 slot to 3 slots":             {Traffic: sim.Traffic{MinSlots: 1, MaxSlots: 3}},
		"32: 1 Gb/s to 32 Gb/s":            {Traffic: sim.Traffic{MinGbps: 1, MaxGbps: 32, WholeGbps: true}},
		"10: 1-4.2 Gb/s to 29.8-33 Gb/s":   {Traffic: sim.Traffic{MinGbps: 1, MaxGbps: 33, WholeGbps: true}},
		"10: 10-11 Gb/s to 19-20 Gb/s":     {Traffic: sim.Traffic{MinGbps: 10, MaxGbps: 20}},
		"32: 10 Gb/s to 41 Gb/s":           {Trace: rates(32)},
		"10: 10-13.2 Gb/s to 38.8-42 Gb/s": {Trace: rates(33)},
	} {
		e := experiment("fasa-nsfnet", 100, 1000, "ksp-ff")
		e.Traffic, e.Trace, e.By, e.Replications = c.Traffic, c.Trace, sim.ByClass, 1
		g := addUp(t, run(t, e)[0])
		tn.Equal(t, "classes", fmt.Sprintf("%d: %s to %s", len(g), g[0].Group, g[len(g)-1].Group), want)
	}
}

func TestPairsAgreeWithTheEvents(t *testing.T) {
	e := experiment("mlr-nsfnet", 900, 2000, "ksp-ff")
	e.Replications = 2
	plain := run(t, e)[0]
	tn.Equal(t, "no groups unless asked", plain.Groups() == nil && math.IsNaN(plain.Fairness()), true)
	requests, blocked := map[string]int64{}, map[string]int64{}
	e.By, e.Observe = sim.ByPair, func(ev sim.Event) {
		if ev.Counted && ev.Kind != sim.Released {
			name := e.Topology.Node(ev.Request.Source).Name + "|" + e.Topology.Node(ev.Request.Target).Name
			if requests[name]++; ev.Kind == sim.Blocked {
				blocked[name]++
			}
		}
	}
	r := run(t, e)[0]
	tn.Equal(t, "the totals", outcome(r)[:len(outcome(plain))], outcome(plain))
	var sum, squares float64
	for _, g := range addUp(t, r) {
		tn.Equal(t, g.Group, [2]int64{g.Requests, g.Blocked}, [2]int64{requests[g.Group], blocked[g.Group]})
		tn.Equal(t, "the network's utilization", g.Estimate(sim.Utilization), r.Estimate(sim.Utilization))
		b := g.Estimate(sim.RequestBlocking)
		tn.Equal(t, "there is an interval", b.HalfWidth > 0, true)
		sum, squares = sum+b.Mean, squares+b.Mean*b.Mean
	}
	near(t, "fairness", r.Fairness(), sum*sum/float64(len(requests))/squares)
}

func TestGroupsSurviveResumingAndMerging(t *testing.T) {
	for by, replications := range map[sim.Breakdown]int{sim.ByClass: 1, sim.ByPair: 2} {
		e := smallSweep()
		e.By, e.Replications, e.Contenders = by, replications, e.Contenders[:1]
		want := outcome(run(t, e)...)
		tn.Equal(t, "merged", slices.Equal(outcome(tn.Must(sim.Merge(shards(t, e, 2)...))...), want), true)
		whole := contents(shards(t, e, 1)[0])
		tn.Equal(t, "version 2", strings.Contains(whole, `"version":2,"fingerprint"`), true)
		e.ResultFile = tn.TempFile(t, "cut", whole[:len(whole)*3/4])
		tn.Equal(t, "resumed", slices.Equal(outcome(run(t, e)...), want), true)

		_, err := sim.Merge(tn.TempFile(t, "edited", strings.Replace(whole, `"groups"`, `"lost"`, 1)))
		tn.Names(t, err, "do not add up")
		e.By = ""
		_, err = sim.Run(t.Context(), e)
		tn.Names(t, err, "another experiment")
	}
}
