package spectrum_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// impairedLine is a config for a line of two fibers, whose figures are easy to add by hand.
func impairedLine() spectrum.Config {
	return spectrum.Config{
		Slots: 16, TerminalSNRdB: 10,
		LineRates: []spectrum.LineRate{{
			Name: "100G", Gbps: 100, Slots: 3, GBd: 64, MinSNRdB: 10, TerminalSNRdB: 30,
			Penalties: &spectrum.Penalties{
				Dispersion: []spectrum.Penalty{{At: 1000}, {At: 5000, DB: 2}},
				PMD:        []spectrum.Penalty{{At: 26, DB: 1}},
			},
		}},
		Noise: []spectrum.LinkNoise{{Link: 0, SNRdB: 20, GBd: 64, Slots: 3}, {Link: 2, SNRdB: 30, GBd: 64, Slots: 3}},
		LinkImpairments: []spectrum.LinkImpairments{
			{Link: 0, DispersionPsPerNm: 1000, PMDPs: 3}, {Link: 2, DispersionPsPerNm: 2000, PMDPs: 4},
		},
		NodeImpairments: []spectrum.NodeImpairments{{Node: 1, PMDPs: 12, TerminalSNRdB: 20}, {Node: 2, TerminalSNRdB: 30, GBd: 32}},
	}
}

// lightEndToEnd sets up 100 Gb/s from node 0 to node 2, in the first slots.
func lightEndToEnd(n *spectrum.Network, c spectrum.Constraints, slots int) (spectrum.Lightpath, error) {
	a := spectrum.Assignment{Path: tn.Through(n.Topology(), 0, 1, 2), Cores: spectrum.Core(0), Block: spectrum.Block{End: slots}}
	return n.Apply(spectrum.Request{Target: 2, Gbps: 100}.With(c), a)
}

func TestQualityShowsThePenaltyBesideTheMargin(t *testing.T) {
	regenerated := tn.Must(tn.Line(2).WithRegenerators(1))
	for _, c := range []struct {
		name             string
		topo             *topology.Topology
		edit             func(*spectrum.Config)
		noise, penaltyDB float64
	}{
		// The noise is that of the links, the transmitter and node 2. The PMD is 13 ps.
		{"one segment", tn.Line(2), func(*spectrum.Config) {}, 0.011 + 0.001 + 0.002, 1 + 0.5},
		{"a measurement listed last", tn.Line(2), func(c *spectrum.Config) {
			c.Noise = append(c.Noise, spectrum.LinkNoise{Link: 0, SNRdB: 30})
		}, 0.002 + 0.001 + 0.002, 1.5},
		{"no impairments of links", tn.Line(2), func(c *spectrum.Config) { c.LinkImpairments = nil }, 0.014, 0},
		{"the noisier segment", regenerated, func(*spectrum.Config) {}, 0.01 + 0.001 + 0.01, math.Hypot(3, 12) / 26},
		{"the segment with the higher penalty", regenerated, func(c *spectrum.Config) {
			c.LinkImpairments[1].DispersionPsPerNm = 5000 // exactly at the last point
		}, 0.001 + 0.001 + 0.01 + 0.002, 2 + math.Hypot(4, 12)/26},
	} {
		config := impairedLine()
		c.edit(&config)
		n := tn.Must(spectrum.NewNetwork(c.topo, config))
		q := n.Quality(tn.Must(lightEndToEnd(n, spectrum.Constraints{}, 3)))
		snrDB := -10 * math.Log10(c.noise)
		tn.Equal(t, c.name, fmt.Sprintf("%.5f", q), fmt.Sprintf("{%.5f %.5f -Inf %.5f}", snrDB, snrDB-c.penaltyDB-10, c.penaltyDB))
	}
}

func TestAModeFailsByItsPenaltiesAndLimits(t *testing.T) {
	for name, edit := range map[string]func(*spectrum.Config){
		"the penalty takes the margin": func(c *spectrum.Config) { c.MarginDB = 7.1 }, // of 8.54 dB, less 1.5
		"beyond the last point":        func(c *spectrum.Config) { c.LinkImpairments[0].DispersionPsPerNm = 3001 },
		"too much dispersion":          func(c *spectrum.Config) { c.LineRates[0].MaxDispersionPsPerNm = 2999 },
		"the reverse link is worse": func(c *spectrum.Config) {
			c.LinkImpairments = append(c.LinkImpairments, spectrum.LinkImpairments{Link: 1, PMDPs: 30})
		},
		"a format with no threshold": func(c *spectrum.Config) {
			c.LineRates = nil
			c.Formats = []spectrum.Format{{GbpsPerSlot: 40, MaxDispersionPsPerNm: 2999}}
		},
	} {
		t.Run(name, func(t *testing.T) {
			c := impairedLine()
			edit(&c)
			_, err := lightEndToEnd(tn.Must(spectrum.NewNetwork(tn.Line(2), c)), spectrum.Constraints{}, 3)
			tn.Names(t, err, "its impairments")
		})
	}
}

func TestBadImpairmentsAreNamed(t *testing.T) {
	for cause, edit := range map[string]func(*spectrum.Config){
		"unknown link 9":              func(c *spectrum.Config) { c.LinkImpairments[0].Link = 9 },
		"unknown node -1":             func(c *spectrum.Config) { c.NodeImpairments[0].Node = -1 },
		"dispersion of -1 ps/nm":      func(c *spectrum.Config) { c.LinkImpairments[0].DispersionPsPerNm = -1 },
		"PDL of NaN dB":               func(c *spectrum.Config) { c.NodeImpairments[0].PDLdB = math.NaN() },
		"at -1 GBd":                   func(c *spectrum.Config) { c.NodeImpairments[0].GBd = -1 },
		"1-2 has no impairments":      func(c *spectrum.Config) { c.LinkImpairments = c.LinkImpairments[:1] },
		"give one for 64 GBd in 3":    func(c *spectrum.Config) { c.Noise = c.Noise[:1] },
		"give one for 32 GBd in 3":    func(c *spectrum.Config) { c.LineRates[0].GBd = 32 },
		"it has no symbol rate":       func(c *spectrum.Config) { c.LineRates[0].GBd = 0 },
		"give both":                   func(c *spectrum.Config) { c.Noise[0].Slots = 0 },
		"in rising order":             func(c *spectrum.Config) { c.LineRates[0].Penalties.Dispersion[1].At = 1000 },
		"the penalty falls":           func(c *spectrum.Config) { c.LineRates[0].Penalties.Dispersion[0].DB = 3 },
		"for PMD, the point of +Inf":  func(c *spectrum.Config) { c.LineRates[0].Penalties.PMD[0].DB = math.Inf(1) },
		"its symbol rate, -1 GBd":     func(c *spectrum.Config) { c.LineRates[0].GBd = -1 },
		"its terminals' SNR, -1":      func(c *spectrum.Config) { c.LineRates[0].TerminalSNRdB = -1 },
		"a figure of its transmitter": func(c *spectrum.Config) { c.LineRates[0].Transmitter.OSNRdB = math.NaN() },
		"its tuning range":            func(c *spectrum.Config) { c.LineRates[0].Transmitter = spectrum.Transmitter{LowTHz: 196, HighTHz: 191} },
		"transceiver is not UTF-8":    func(c *spectrum.Config) { c.LineRates[0].Transceiver = "\xff" },
		"the most dispersion, -1":     func(c *spectrum.Config) { c.LineRates[0].MaxDispersionPsPerNm = -1 },
		"give Config.LinkImpairments": func(c *spectrum.Config) {
			c.LinkImpairments = nil
			c.LineRates[0].MaxDispersionPsPerNm = 1000
		},
	} {
		c := impairedLine()
		edit(&c)
		_, err := spectrum.NewNetwork(tn.Line(2), c)
		tn.Names(t, err, cause)
	}
}

func TestANetworkSharesNoImpairmentsWithItsCaller(t *testing.T) {
	given := impairedLine()
	n := tn.Must(spectrum.NewNetwork(tn.Line(2), given))
	before := string(tn.Must(json.Marshal(n)))
	for _, c := range []spectrum.Config{given, n.Config()} {
		c.LineRates[0].Penalties.PMD[0].DB++
		c.LinkImpairments[0].PMDPs++
		c.NodeImpairments[0].PMDPs++
	}
	tn.Equal(t, "the snapshot", string(tn.Must(json.Marshal(n))), before)
}

func TestImpairmentsFollowTheirLinksAndNodesOntoAnotherTopology(t *testing.T) {
	n := tn.Must(spectrum.NewNetwork(tn.Line(2), impairedLine()))
	lp := tn.Must(lightEndToEnd(n, spectrum.Constraints{}, 3))
	km := n.Topology().Link(0).Km
	nodes := []topology.Node{{Name: "2"}, {Name: "0"}, {Name: "1"}}
	renumbered := tn.Must(topology.New(nodes, []topology.Fiber{{A: 0, B: 2, Km: km}, {A: 1, B: 2, Km: km}}))
	moved, _, err := n.Onto(renumbered, nil)
	tn.OK(t, err)
	tn.Equal(t, "the quality", moved.Quality(lp), n.Quality(lp))

	shorter, _, err := n.Empty().Onto(tn.Line(1), nil)
	tn.OK(t, err)
	tn.Equal(t, "what is left of the nodes", shorter.Config().NodeImpairments, impairedLine().NodeImpairments[:1])
}

func TestTransceiverAndSpacingChooseTheModes(t *testing.T) {
	rates := spectrum.Config{Slots: 16, Guard: 1, WaiveTopGuard: true, LineRates: []spectrum.LineRate{
		{Name: "slow", Gbps: 100, Slots: 3, Transceiver: "A"},
		{Name: "slow", Gbps: 100, Slots: 5, Transceiver: "A"},
		{Name: "fast", Gbps: 200, Slots: 2, Transceiver: "B"},
	}}
	byReach := spectrum.Config{Slots: 16, LineRates: []spectrum.LineRate{
		{Name: "slow", Gbps: 100, Slots: 3}, {Name: "slow", Gbps: 100, Slots: 5}, {Name: "fast", Gbps: 200, Slots: 2},
	}}
	formats := spectrum.Config{Slots: 16, Guard: 1, WidthStep: 2}
	type constraints = spectrum.Constraints
	for _, c := range []struct {
		config spectrum.Config
		slots  int // or else 100 Gb/s
		asked  constraints
		want   string // each mode with its signal, block and highest start; or the fault
	}{
		{rates, 0, constraints{Transceiver: "A"}, "[slow 3 4 13 slow 5 6 11]"},
		{rates, 0, constraints{Transceiver: "B"}, "[fast 2 3 14]"},
		{rates, 0, constraints{SpacingMHz: 37_500}, "[fast 2 3 13]"},
		{rates, 0, constraints{SpacingMHz: 62_500}, "[slow 3 5 11]"},
		{rates, 0, constraints{SpacingMHz: 100_000}, "[slow 5 8 8]"},
		{rates, 0, constraints{SpacingMHz: 50_000, Channel: spectrum.Channel{N: -280, M: 4}}, "[slow 3 4 2]"},
		{rates, 0, constraints{SpacingMHz: 50_000, Channel: spectrum.Channel{N: -280, M: 6}}, "[slow 3 4 3]"}, // slots [1,7)
		{byReach, 0, constraints{SpacingMHz: 25_000}, "[fast 2 2 14]"},
		{byReach, 0, constraints{SpacingMHz: 75_000}, "[slow 5 6 10]"},
		{formats, 0, constraints{SpacingMHz: 50_000}, "[16QAM 2 4 12 8QAM 3 4 12]"},
		{formats, 2, constraints{SpacingMHz: 75_000}, "[ 2 6 10]"},

		{rates, 0, constraints{Transceiver: "C"}, `unknown transceiver "C" (choose from A, B)`},
		{formats, 0, constraints{Transceiver: "A"}, "no line rate of the network names its transceiver"},
		{rates, 0, constraints{Transceiver: "A", SpacingMHz: 37_500}, `"slow" for 100 Gb/s in 50000 MHz`},
		{rates, 0, constraints{Transceiver: "A", Mode: "fast"}, `no mode named "fast" of transceiver "A"`},
		{rates, 2, constraints{Transceiver: "A"}, "a request for slots has no mode"},
		{rates, 0, constraints{SpacingMHz: 40_000}, "choose a multiple of 12500 MHz, up to 200000 MHz"},
		{rates, 0, constraints{SpacingMHz: -50_000}, "off the grid"},
		{rates, 0, constraints{SpacingMHz: 12_500 << 40}, "off the grid"},
		{formats, 0, constraints{SpacingMHz: 37_500}, "choose a multiple of 25000 MHz"},
		{formats, 4, constraints{SpacingMHz: 50_000}, "4 signal and 1 guard slots do not fit"},
		{rates, 0, constraints{SpacingMHz: 50_000, Channel: spectrum.Channel{N: -281, M: 3}}, "is 3 slots wide"},
	} {
		n := tn.Must(spectrum.NewNetwork(tn.Line(2), c.config))
		r := spectrum.Request{Target: 2, Slots: c.slots}.With(c.asked)
		if c.slots == 0 {
			r.Gbps = 100
		}
		if err := n.CheckRequest(r); errors.Is(err, spectrum.ErrBadRequest) {
			tn.Names(t, err, c.want)
			continue
		}
		var got []string
		for m := range n.AllModes(r) {
			f := n.Footprint(r, m)
			got = append(got, fmt.Sprint(m.Name, " ", m.Slots, f.Width, f.Highest))
		}
		tn.Equal(t, r.Rules.String(), fmt.Sprint(got), c.want)
	}
}

func TestABlockMustBeAsWideAsItsSpacing(t *testing.T) {
	n := tn.Must(spectrum.NewNetwork(tn.Line(2), impairedLine()))
	_, err := lightEndToEnd(n, spectrum.Constraints{SpacingMHz: 50_000}, 3)
	tn.Names(t, err, "not as wide as the request's spacing")
	lp := tn.Must(lightEndToEnd(n, spectrum.Constraints{SpacingMHz: 50_000}, 4))
	tn.Equal(t, "the signal", lp.Signal(), spectrum.Block{End: 3})
}

func TestALightpathKeepsItsTransceiverWhenAnotherHasTheSameMode(t *testing.T) {
	c := impairedLine()
	c.LineRates = slices.Repeat(c.LineRates, 2)
	c.LineRates[0].Transceiver = "A"
	c.LineRates[1].Transceiver = "B"
	c.LineRates[1].MinSNRdB = 12
	n := tn.Must(spectrum.NewNetwork(tn.Line(2), c))
	lp := tn.Must(lightEndToEnd(n, spectrum.Constraints{Transceiver: "B"}, 3))
	before := n.Quality(lp)

	dropConstraint := lp.MoveTo(lp.Assignment)
	dropConstraint.Kind = spectrum.Resize
	dropConstraint.Detour.Request = lp.Request.With(spectrum.Constraints{})
	tn.Must(n.Commit(spectrum.Plan{Moves: []spectrum.Move{dropConstraint}}))
	tn.Equal(t, "after the change", n.Quality(lp), before)
	reopened := tn.Must(spectrum.UnmarshalNetwork(tn.Must(json.Marshal(n)), n.Topology()))
	tn.Equal(t, "after a snapshot", reopened.Quality(lp), before)
}
