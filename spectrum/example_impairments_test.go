package spectrum_test

import (
	"fmt"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// A router that goes link by link can stop as soon as a mode no longer works.
func ExampleView_Accumulate() {
	line, _ := topology.New(make([]topology.Node, 3), []topology.Fiber{{A: 0, B: 1, Km: 80}, {A: 1, B: 2, Km: 80}})
	net, _ := spectrum.NewNetwork(line, spectrum.Config{
		Formats:         []spectrum.Format{{Name: "16QAM", GbpsPerSlot: 50, MaxDispersionPsPerNm: 2400}},
		LinkImpairments: []spectrum.LinkImpairments{{Link: 0, DispersionPsPerNm: 1340}, {Link: 2, DispersionPsPerNm: 1340}},
	})
	r := spectrum.Request{Source: 0, Target: 2, Gbps: 100}
	for mode := range net.AllModes(r) {
		var sum spectrum.Accumulated
		for _, link := range []topology.LinkID{0, 2} {
			works := net.Accumulate(&sum, mode, link, r.Source, r.Target)
			fmt.Println(mode.Name, "works over link", link, works)
		}
	}
	// Output:
	// 16QAM works over link 0 true
	// 16QAM works over link 2 false
}

func ExampleConfig_WithLineRatesFor() {
	config := spectrum.Config{LineRates: []spectrum.LineRate{{Name: "100G", Gbps: 100, GBd: 32, Slots: 3}}}
	r := spectrum.Request{Source: 0, Target: 1, Gbps: 100}.With(spectrum.Constraints{SpacingMHz: 75_000})
	for _, rate := range config.WithLineRatesFor(r).LineRates {
		fmt.Println(rate.Name, "in", rate.Slots, "slots")
	}
	// Output:
	// 100G in 3 slots
	// 100G in 6 slots
}
