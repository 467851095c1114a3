package sim_test

import (
	"runtime"
	"slices"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// soak checks the network a hundred times in a run, and reports the live heap after a tenth of it
// and at its highest later.
func soak(b *testing.B, e sim.Experiment) {
	var heap []float64
	arrivals := 0
	e.Replications, e.Requests = 1, int64(b.N)
	e.Observe = func(ev sim.Event) {
		if ev.Kind != sim.Provisioned && ev.Kind != sim.Blocked {
			return
		}
		if arrivals++; arrivals%(b.N/100+1000) == 0 {
			if err := ev.View.Check(); err != nil {
				b.Error(err)
			}
			var m runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&m)
			heap = append(heap, float64(m.HeapAlloc)/1024)
		}
	}
	b.ReportMetric(100*run(b, e)[0].Estimate(sim.RequestBlocking).Mean, "%blocked")
	if heap = heap[len(heap)/10:]; len(heap) > 0 {
		b.ReportMetric(heap[0], "first-KiB")
		b.ReportMetric(slices.Max(heap), "most-KiB")
	}
}

// Give it -benchtime 100000000x.
func BenchmarkSoak(b *testing.B) { soak(b, experiment("deeprmsa-nsfnet", 250, 0, "ksp-ff")) }

// BenchmarkMixedSoak constrains every third request and protects every other one.
func BenchmarkMixedSoak(b *testing.B) {
	e := everything(b)
	e.Protection, e.Requests, e.By = spectrum.Unprotected, int64(b.N), ""
	arrivals := e.Arrivals(40, 0)
	e.Trace = func(yield func(sim.Arrival, error) bool) {
		rng := tn.Rand(1)
		for a, err := range arrivals {
			c := spectrum.Constraints{Protection: tn.Pick(rng, spectrum.Unprotected, spectrum.LinkDisjoint)}
			if rng.IntN(3) == 0 {
				c.AvoidLinks, c.FirstSlot = []topology.LinkID{topology.LinkID(rng.IntN(e.Topology.NumLinks()))}, rng.IntN(40)
			}
			if a.Request = a.Request.With(c); !yield(a, err) {
				return
			}
		}
	}
	soak(b, e)
}
