package sim_test

import (
	"fmt"
	"math"
	"path/filepath"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/sim/simtest"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/spectrum/formatio"
	"github.com/flexgrid-go/eon/topology"
)

// The figures of this file are invented. They are in proportion to length, so that the full model and
// a table of reaches grant nearly the same modes, and the benchmark compares only the cost of judging.
const (
	noisePerKm      = 1e-5
	dispersionPerKm = 16.7
)

// ratesByReach returns nine line rates: three rates, each in three widths.
func ratesByReach() (rates []spectrum.LineRate) {
	for i, gbps := range []float64{100, 200, 400} {
		for j, reachKm := range []float64{1500, 3000, 6000} {
			slots := 3 + i + j
			rates = append(rates, spectrum.LineRate{Name: fmt.Sprint(gbps, "G/", slots), Gbps: gbps, Slots: slots, ReachKm: reachKm})
		}
	}
	return rates
}

// withFullModel gives each line rate a class of noise, a transmitter and three tables of penalties, in
// place of its reach.
func withFullModel(c spectrum.Config, t *topology.Topology) spectrum.Config {
	snrDB := func(km float64) float64 { return -10 * math.Log10(noisePerKm*km) }
	c.LineRates = ratesByReach()
	for i := range c.LineRates {
		rate := &c.LineRates[i]
		rate.GBd = 30 + 5*float64(i)
		rate.TerminalSNRdB = 36
		rate.MinSNRdB = snrDB(rate.ReachKm) - 1
		rate.Penalties = &spectrum.Penalties{
			Dispersion: []spectrum.Penalty{{At: 4000}, {At: dispersionPerKm * rate.ReachKm, DB: 0.5}, {At: 2 * dispersionPerKm * rate.ReachKm, DB: 2}},
			PMD:        []spectrum.Penalty{{At: 10}, {At: 30, DB: 0.5}},
			PDL:        []spectrum.Penalty{{At: 1, DB: 0.2}, {At: 2, DB: 0.5}, {At: 4, DB: 1.5}, {At: 6, DB: 4}},
		}
		rate.ReachKm = 0
		for l := range topology.LinkID(t.NumLinks()) {
			c.Noise = append(c.Noise, spectrum.LinkNoise{Link: l, SNRdB: snrDB(t.Link(l).Km), GBd: rate.GBd, Slots: rate.Slots})
		}
	}
	for l := range topology.LinkID(t.NumLinks()) {
		km := t.Link(l).Km
		c.LinkImpairments = append(c.LinkImpairments,
			spectrum.LinkImpairments{Link: l, DispersionPsPerNm: dispersionPerKm * km, PMDPs: 0.04 * math.Sqrt(km), PDLdB: 0.2})
	}
	for n := range topology.NodeID(t.NumNodes()) {
		c.NodeImpairments = append(c.NodeImpairments, spectrum.NodeImpairments{Node: n, PMDPs: 3, PDLdB: 0.4})
	}
	return c
}

// BenchmarkImpairments compares a request under the full model with one whose mode is chosen by reach.
func BenchmarkImpairments(b *testing.B) {
	s := sim.Scenario{
		Topology: "usa100", Strategies: []string{"ksp-ff"}, Loads: []float64{250},
		Config:  spectrum.Config{Slots: 384, LineRates: ratesByReach()},
		Traffic: sim.Traffic{Demands: []sim.Demand{{Gbps: 100, Weight: 1}, {Gbps: 200, Weight: 1}, {Gbps: 400, Weight: 1}}},
	}
	e := tn.Must(s.Experiment())
	b.Run("reach", func(b *testing.B) { simtest.Benchmark(b, e) })
	e.Config = withFullModel(e.Config, e.Topology)
	b.Run("full", func(b *testing.B) { simtest.Benchmark(b, e) })
}

// BenchmarkCONUS is BenchmarkImpairments on GNPy's own network, with its example equipment and with
// that of OpenROADM, which has penalties. To choose by reach, each line rate reaches as far as the
// longest of the shortest paths on which the full model grants it.
func BenchmarkCONUS(b *testing.B) {
	folder := filepath.Join(tn.Corpus(b), "..", "physics", "gnpy")
	for name, file := range map[string]string{"example": "eqpt_config.json", "openroadm": "eqpt_config_openroadm_ver4.json"} {
		equipment := filepath.Join(folder, file)
		e := tn.Must(sim.Scenario{
			Topology: filepath.Join(folder, "CORONET_CONUS_Topology.json"), Line: equipment, Loads: []float64{250},
			Config:  spectrum.Config{Slots: 384, LineRates: tn.Must(formatio.ReadFile(equipment, formatio.Options{})).LineRates},
			Traffic: sim.Traffic{Demands: []sim.Demand{{Gbps: 100}, {Gbps: 200}}},
		}.Experiment())
		b.Run(name+"/full", func(b *testing.B) { simtest.Benchmark(b, e) })
		e.Config = spectrum.Config{Slots: e.Config.Slots, LineRates: limitedByReach(e)}
		b.Run(name+"/reach", func(b *testing.B) { simtest.Benchmark(b, e) })
	}
}

func limitedByReach(e sim.Experiment) (rates []spectrum.LineRate) {
	v := tn.Must(spectrum.NewNetwork(e.Topology, e.Config)).View
	router := routing.KShortest(1, routing.ByLength)
	for _, rate := range e.Config.LineRates {
		reachKm := 1.0
		for source := range topology.NodeID(e.Topology.NumNodes()) {
			for target := range source {
				r := spectrum.Request{Source: source, Target: target, Gbps: rate.Gbps}
				path := tn.Must(router.Routes(v, r))[0]
				for range v.Modes(r.With(spectrum.Constraints{Mode: rate.Name}), path) {
					reachKm = max(reachKm, path.Km())
				}
			}
		}
		rates = append(rates, spectrum.LineRate{Name: rate.Name, Gbps: rate.Gbps, Slots: rate.Slots, ReachKm: reachKm})
	}
	return rates
}
