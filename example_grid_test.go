package eon_test

import (
	"fmt"
	"log"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// newLine returns a first-fit controller of the line a-b-c, whose fibers are 500 km long.
func newLine(c spectrum.Config) *eon.Controller {
	line, err := topology.New([]topology.Node{{Name: "a"}, {Name: "b"}, {Name: "c"}},
		[]topology.Fiber{{A: 0, B: 1, Km: 500}, {A: 1, B: 2, Km: 500}})
	if err != nil {
		log.Fatal(err)
	}
	return newFirstFit(line, c)
}

// newFirstFit returns a controller of an empty network, with the strategy ksp-ff.
func newFirstFit(t *topology.Topology, c spectrum.Config) *eon.Controller {
	net, err := spectrum.NewNetwork(t, c)
	if err != nil {
		log.Fatal(err)
	}
	strategy, err := eon.NamedStrategy("ksp-ff", eon.Options{})
	if err != nil {
		log.Fatal(err)
	}
	ctl, err := eon.New(net, strategy)
	if err != nil {
		log.Fatal(err)
	}
	return ctl
}

// On the 50 GHz fixed grid, a signal takes whole channels of four slots. The slots begin at
// 191.325 THz, so that each channel is centered on a multiple of 50 GHz, as ITU-T G.694.1 has it.
func Example_fixedGrid() {
	ctl := newLine(spectrum.Config{Slots: 16, StartMHz: 191_325_000, StartStep: 4, WidthStep: 4})
	for _, gbps := range []float64{100, 250} {
		g, _ := ctl.Provision(spectrum.Request{Source: 0, Target: 1, Gbps: gbps})
		ctl.Read(func(v *spectrum.View) {
			channel, _ := v.Channel(g.Block)
			fmt.Println(g, "signal", g.Signal(), channel)
		})
	}
	// Output:
	// #1 a-b 16QAM slots [0,4) signal [0,2) n=-280 m=4 (191.35 THz)
	// #2 a-b 16QAM slots [4,12) signal [4,9) n=-268 m=8 (191.425 THz)
}

// Bands lie side by side on one axis of slots. No block crosses from one to the next.
func Example_bands() {
	ctl := newLine(spectrum.Config{Bands: []spectrum.NamedBand{{Name: "C", Slots: 6}, {Name: "L", Slots: 8}}})
	for range 2 {
		g, _ := ctl.Provision(spectrum.Request{Source: 0, Target: 1, Gbps: 200})
		ctl.Read(func(v *spectrum.View) {
			band, _ := v.BandAt(g.Block.Start)
			fmt.Println(g, "in", band.Name)
		})
	}
	ctl.Read(func(v *spectrum.View) { fmt.Print(v.Picture(0)) })
	// Output:
	// #1 a-b 16QAM slots [0,4) in C
	// #2 a-b 16QAM slots [6,10) in L
	// a-b AAAA..|BBBB....
}

// Noise adds up along a path, so two links of 18 dB give 15 dB, which is too little for 16QAM.
func Example_noise() {
	ctl := newLine(spectrum.Config{
		Formats:  []spectrum.Format{{Name: "QPSK", GbpsPerSlot: 25, MinSNRdB: 9}, {Name: "16QAM", GbpsPerSlot: 50, MinSNRdB: 16}},
		Noise:    []spectrum.LinkNoise{{Link: 0, SNRdB: 18}, {Link: 2, SNRdB: 18}}, // each serves its reverse too
		MarginDB: 1,
	})
	for _, target := range []topology.NodeID{1, 2} {
		g, _ := ctl.Provision(spectrum.Request{Source: 0, Target: target, Gbps: 100})
		ctl.Read(func(v *spectrum.View) {
			q := v.Quality(g.Lightpath)
			fmt.Printf("%v: SNR %.1f dB, margin %.1f dB\n", g, q.SNRdB, q.MarginDB)
		})
	}
	// Output:
	// #1 a-b 16QAM slots [0,2): SNR 18.0 dB, margin 2.0 dB
	// #2 a-b-c QPSK slots [2,6): SNR 15.0 dB, margin 6.0 dB
}

// Three cores touch each other. Over 500 km a signal tolerates the crosstalk of one lit
// neighbor, but not that of two.
func Example_crosstalk() {
	ctl := newLine(spectrum.Config{
		Slots: 2, Cores: 3, CoreLayout: [][]int{{1, 2}, {0, 2}, {0, 1}},
		Crosstalk: spectrum.Precise, CouplingPerKm: 2e-6,
		Formats: []spectrum.Format{{Name: "16QAM", GbpsPerSlot: 50, MaxCrosstalkDB: -28}},
	})
	for range 3 {
		g, err := ctl.Provision(spectrum.Request{Source: 0, Target: 1, Gbps: 100})
		if err != nil {
			fmt.Println(err)
			return
		}
		ctl.Read(func(v *spectrum.View) { fmt.Printf("cores %v: %.0f dB\n", g.Cores, v.Quality(g.Lightpath).CrosstalkDB) })
	}
	// Output:
	// cores [0]: -Inf dB
	// cores [1]: -30 dB
	// blocked: crosstalk
}

// If the request allows several carriers, it gets the fewest that work on its route. Here 400G
// reaches over one link, but not over two.
func ExampleController_Provision_carriers() {
	ctl := newLine(spectrum.Config{LineRates: []spectrum.LineRate{
		{Name: "400G", Gbps: 400, Slots: 6, ReachKm: 600},
		{Name: "200G", Gbps: 200, Slots: 4},
	}})
	for _, target := range []topology.NodeID{1, 2} {
		r := spectrum.Request{Source: 0, Target: target, Gbps: 600}
		g, _ := ctl.Provision(r.With(spectrum.Constraints{MaxCarriers: 3}))
		service, _ := ctl.Service(g.ID)
		for _, carrier := range service.Lit {
			fmt.Println(carrier)
		}
	}
	// Output:
	// #1 a-b 400G slots [0,6)
	// #2 a-b 200G slots [6,10)
	// #3 a-b-c 200G slots [10,14)
	// #4 a-b-c 200G slots [14,18)
	// #5 a-b-c 200G slots [18,22)
}

// A receiver needs more SNR where the dispersion is high, and beyond its table it does not work at all.
func Example_penalties() {
	penalties := &spectrum.Penalties{Dispersion: []spectrum.Penalty{{At: 5000, DB: 0}, {At: 12000, DB: 2}}}
	ctl := newLine(spectrum.Config{
		LineRates:       []spectrum.LineRate{{Name: "400G", Gbps: 400, Slots: 6, MinSNRdB: 14, Penalties: penalties}},
		Noise:           []spectrum.LinkNoise{{Link: 0, SNRdB: 20}, {Link: 2, SNRdB: 20}},
		LinkImpairments: []spectrum.LinkImpairments{{Link: 0, DispersionPsPerNm: 8500}, {Link: 2, DispersionPsPerNm: 8500}},
	})
	g, _ := ctl.Provision(spectrum.Request{Source: 0, Target: 1, Gbps: 400})
	ctl.Read(func(v *spectrum.View) {
		q := v.Quality(g.Lightpath)
		fmt.Printf("%v: SNR %.1f dB, penalty %.1f dB, margin %.1f dB\n", g, q.SNRdB, q.PenaltyDB, q.MarginDB)
	})
	_, err := ctl.Provision(spectrum.Request{Source: 0, Target: 2, Gbps: 400})
	fmt.Println(err)
	// Output:
	// #1 a-b 400G slots [0,6): SNR 20.0 dB, penalty 1.0 dB, margin 5.0 dB
	// blocked: out of reach
}

// A request may ask for a type of transceiver, and for the spacing of its carriers.
func ExampleController_Provision_transceiver() {
	ctl := newLine(spectrum.Config{LineRates: []spectrum.LineRate{
		{Name: "old 100G", Transceiver: "old", Gbps: 100, Slots: 3},
		{Name: "new 200G", Transceiver: "new", Gbps: 200, Slots: 5},
	}})
	r := spectrum.Request{Source: 0, Target: 1, Gbps: 200}
	g, _ := ctl.Provision(r.With(spectrum.Constraints{Transceiver: "old", SpacingMHz: 50_000, MaxCarriers: 2}))
	service, _ := ctl.Service(g.ID)
	fmt.Println(service.Lit)
	// Output: [#1 a-b old 100G slots [0,4) #2 a-b old 100G slots [4,8)]
}

// A loose node is passed if that is possible. No path from a to b passes c, so it is given up.
func ExampleController_Provision_looseVia() {
	ctl := newLine(spectrum.Config{})
	c := []topology.NodeID{2}
	g, _ := ctl.Provision(spectrum.Request{Source: 0, Target: 1, Gbps: 100}.With(spectrum.Constraints{Via: c, LooseVia: c}))
	fmt.Println(g, g.Request.Constraints().Via)
	// Output: #1 a-b 16QAM slots [0,2) []
}
