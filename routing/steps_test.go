package routing

import (
	"errors"
	"slices"
	"testing"

	"github.com/flexgrid-go/eon/internal/search"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// BenchmarkSFPSSteps counts the steps of SFPS on usa100 with the line rates and
// regenerators of Wang et al., under heavy blocking.
func BenchmarkSFPSSteps(b *testing.B) {
	topo := tn.Must(tn.Must(topology.Named("usa100")).WithRegeneratorsByDegree(0.25))
	n := tn.Must(spectrum.NewNetwork(topo, spectrum.Config{Slots: 400, LineRates: []spectrum.LineRate{
		{Gbps: 40, Slots: 3, ReachKm: 3200}, {Gbps: 100, Slots: 4, ReachKm: 2500}, {Gbps: 400, Slots: 6, ReachKm: 800},
	}}))
	router, rng := SFPS(ByScarcity, SearchOptions{}).(*feasibleRouter), tn.Rand(1)
	var steps []int
	method := router.method
	router.method = func(f *search.Finder, q *search.Query) ([]topology.LinkID, error) {
		defer func() { steps = append(steps, f.Steps) }()
		return method(f, q)
	}
	offered, blocked := make([]spectrum.LightpathID, 1500), 0 // about 1,500 Erlang
	for b.Loop() {
		id := &offered[rng.IntN(len(offered))]
		_, *id = n.Release(*id), 0
		r := spectrum.Request{Gbps: tn.Pick(rng, 40.0, 100, 400)}
		r.Source, r.Target = tn.RandomPair(rng, 100)
		paths, err := router.Routes(n.View, r)
		if errors.Is(err, spectrum.SearchLimit) {
			b.Fatal(err)
		} else if errors.Is(err, spectrum.NoSpectrum) {
			blocked++
		}
		for _, p := range paths {
			slots := slices.Collect(n.Modes(r, p))[0].Slots
			start, _ := n.FirstStart(p, 0, slots)
			*id = tn.Must(n.Apply(r, spectrum.Assignment{Path: p, Cores: spectrum.Core(0), Block: n.BlockFor(start, slots)})).ID
		}
	}
	slices.Sort(steps)
	b.ReportMetric(float64(steps[len(steps)/2]), "median-steps")
	b.ReportMetric(float64(steps[len(steps)-1]), "most-steps")
	b.ReportMetric(100*float64(blocked)/float64(len(steps)), "%no-spectrum")
}
