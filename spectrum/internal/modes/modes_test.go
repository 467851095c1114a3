package modes_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum/internal/crosstalk"
	"github.com/flexgrid-go/eon/spectrum/internal/modes"
	"github.com/flexgrid-go/eon/topology"
)

func specOf(t *topology.Topology, entries ...modes.Entry) modes.Spec {
	return modes.Spec{Topology: t, Entries: entries, Cores: 1, Bands: []modes.Band{{EndSlot: 8}}, BandOrder: []int{0}}
}

// working lists each mode that Best and Next return, as "name/slots".
func working(table *modes.Table, d modes.Demand, p topology.Path) []string {
	var list []string
	for row, slots := table.Best(d, p); row != modes.None; row, slots = table.Next(row, d, p) {
		list = append(list, fmt.Sprintf("%s/%d", table.Row(row).Name, slots))
	}
	return list
}

// useful returns the rows that Best and NextUseful return.
func useful(table *modes.Table, d modes.Demand, p topology.Path) []*modes.Row {
	var rows []*modes.Row
	for row, slots := table.Best(d, p); row != modes.None; row, slots = table.NextUseful(row, slots, d, p) {
		rows = append(rows, table.Row(row))
	}
	return rows
}

// slowWorking is the obvious twin of working, for a spec of one band.
func slowWorking(s modes.Spec, d modes.Demand, p topology.Path) []string {
	var worstNoise float64
	for _, segment := range tn.Segments(p) {
		var noise float64
		for _, l := range segment {
			noise += s.Bands[0].LinkNoise[l.ID]
		}
		worstNoise = max(worstNoise, noise)
	}
	isCandidate := func(e modes.Entry) bool {
		return (d.Filter == nil || d.Filter.Name == e.Name) && (e.GbpsPerSlot != 0 || e.Gbps >= d.Gbps)
	}
	lowestRate := math.Inf(1)
	for _, e := range s.Entries {
		if isCandidate(e) {
			lowestRate = min(lowestRate, e.Gbps)
		}
	}
	bestFirst := slices.SortedStableFunc(slices.Values(s.Entries), func(a, b modes.Entry) int {
		return int(b.GbpsPerSlot - a.GbpsPerSlot)
	})
	var list []string
	for _, e := range bestFirst {
		reaches := e.ReachKm == 0 || e.ReachKm >= p.SpanKm()
		isClean := e.MinSNRdB == 0 || worstNoise <= modes.NoiseRatio(e.MinSNRdB)
		if !isCandidate(e) || e.Gbps != lowestRate || !reaches || !isClean {
			continue
		}
		if e.GbpsPerSlot != 0 {
			e.Slots = int(math.Ceil(d.Gbps / e.GbpsPerSlot))
		}
		list = append(list, fmt.Sprintf("%s/%d", e.Name, e.Slots))
	}
	return list
}

// randomSpec has formats or line rates, often more than the four that a ladder counts at a time. Its
// limits of reach lie around the length of p, and some are exactly that.
func randomSpec(rng *rand.Rand, p topology.Path) modes.Spec {
	s := specOf(p.Topology())
	hasFormats, hasThresholds := rng.IntN(2) == 0, rng.IntN(2) == 0
	for i := range 1 + rng.IntN(10) {
		e := modes.Entry{Name: fmt.Sprint("mode", i), ReachKm: p.SpanKm() * tn.Pick(rng, 0, 0.5, 0.9, 1, 2)}
		if hasFormats {
			e.GbpsPerSlot = float64(10 * (1 + rng.IntN(6)))
		} else {
			e.Gbps = float64(100 * (1 + rng.IntN(6)))
			e.Slots = 1 + rng.IntN(8)
		}
		if hasThresholds {
			e.MinSNRdB = tn.Pick(rng, 0.0, 10, 14, 18)
		}
		s.Entries = append(s.Entries, e)
	}
	for range p.Topology().NumLinks() {
		s.Bands[0].LinkNoise = append(s.Bands[0].LinkNoise, modes.Summable(0.04*rng.Float64()))
	}
	return s
}

func TestTheTableAgreesWithEntryByEntry(t *testing.T) {
	rng, found := tn.Rand(1), 0
	for range 1000 {
		topo := tn.RandomTopology(rng, 5, 2, 0.3)
		source, target := tn.RandomPair(rng, 5)
		p := tn.Pick(rng, tn.Paths(topo, source, target)...)
		s := randomSpec(rng, p)
		table := modes.New(s)
		d := modes.Demand{Gbps: float64(50 * (1 + rng.IntN(13))), Filter: tn.Pick(rng, nil, nil, &modes.Filter{Name: "mode1"})}
		got, want := working(&table, d, p), slowWorking(s, d, p)
		if !slices.Equal(got, want) {
			t.Fatalf("%+v with the entries %+v has the modes %v, not %v", d, s.Entries, want, got)
		}
		found += len(want)
	}
	if found < 500 {
		t.Errorf("only %d modes worked", found)
	}
}

func TestADemandHasARateOrSlotsButNotBoth(t *testing.T) {
	table := modes.New(specOf(tn.Line(1), modes.Entry{Name: "QPSK", GbpsPerSlot: 25}))
	tn.Equal(t, "for slots", working(&table, modes.Demand{Slots: 3}, topology.Path{}), []string{"/3"})
	for _, d := range []modes.Demand{{}, {Gbps: -1}, {Gbps: math.NaN()}, {Gbps: math.Inf(1)}, {Slots: -1}, {Gbps: 1, Slots: 1}} {
		tn.Equal(t, fmt.Sprintf("%+v", d), working(&table, d, topology.Path{}), nil)
	}
}

func TestEachBandHasItsOwnModes(t *testing.T) {
	s := specOf(tn.Line(1),
		modes.Entry{Name: "QPSK", GbpsPerSlot: 25, Band: modes.AllBands},
		modes.Entry{Name: "16QAM", GbpsPerSlot: 50, Band: 0})
	s.NamedBands = true
	s.Bands = []modes.Band{{EndSlot: 8}, {FirstSlot: 8, EndSlot: 16}}
	s.BandOrder = []int{1, 0}
	for fillBands, want := range map[bool][]string{false: {"16QAM at 0", "QPSK at 8"}, true: {"QPSK at 8", "16QAM at 0"}} {
		s.FillBands = fillBands
		table := modes.New(s)
		var got []string // QPSK is of no use in the band that has 16QAM
		for _, row := range useful(&table, modes.Demand{Gbps: 100}, topology.Path{}) {
			got = append(got, fmt.Sprint(row.Name, " at ", row.Limits.FirstSlot))
		}
		tn.Equal(t, fmt.Sprint("with FillBands ", fillBands), got, want)
	}
}

// A threshold of -30 dB is 1,000 km beside one lit core. Core 1 lies between cores 0 and 2.
func TestWorstCaseCrosstalkIsAReachForEachClassOfCore(t *testing.T) {
	s := specOf(tn.Line(1), modes.Entry{GbpsPerSlot: 25, MaxCrosstalkDB: -30})
	s.Cores = 0b111
	s.Coupling = crosstalk.NewCoupling(s.Topology, []uint64{0b010, 0b101, 0b010}, 1e-6)
	table := modes.New(s)
	coresByReach := map[float64]uint64{}
	for _, row := range useful(&table, modes.Demand{Gbps: 100}, topology.Path{}) {
		coresByReach[row.ReachKm] = row.Limits.Cores
	}
	tn.Equal(t, "useful on a short path", coresByReach, map[float64]uint64{500: 0b111})

	long := tn.Through(tn.Graph([3]int{0, 1, 501}), 0, 1)
	rows := useful(&table, modes.Demand{Gbps: 100}, long)
	if len(rows) != 1 || rows[0].ReachKm != 1000 || rows[0].Limits.Cores != 0b101 {
		t.Errorf("501 km have the modes %+v, not one of 1,000 km on the outer cores", rows)
	}
}
