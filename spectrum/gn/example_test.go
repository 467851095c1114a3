package gn_test

import (
	"fmt"
	"log"
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/spectrum/gn"
	"github.com/flexgrid-go/eon/topology"
)

func ExampleGSNR() {
	fiber := gn.Fiber{LossDBPerKm: 0.2, DispersionPsPerNmKm: 16.7, GammaPerWKm: 1.27}
	spans := slices.Repeat([]gn.Span{{Fiber: fiber, Km: 80, NoiseFigureDB: 5}}, 10)
	channels := []gn.Channel{{CenterTHz: 193.4, GBd: 64, PowerDBm: 3}}
	snr, _, err := gn.GSNR(channels, spans)
	if err != nil {
		log.Fatal(err)
	}
	shift, err := gn.BestPowerShiftDB(channels, spans)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("GSNR %.2f dB; best at %.1f dBm\n", snr[0].GSNRdB, channels[0].PowerDBm+shift)
	// Output: GSNR 20.28 dB; best at 2.3 dBm
}

func ExampleLine_Configure() {
	t := topology.NSFNET()
	config, _, err := gn.DefaultLine().Configure(t, spectrum.Config{MarginDB: 2, Formats: []spectrum.Format{
		{Name: "QPSK", GbpsPerSlot: 25, MinSNRdB: 6.7}, {Name: "16QAM", GbpsPerSlot: 50, MinSNRdB: 13.2},
	}}, nil)
	if err != nil {
		log.Fatal(err)
	}
	net, err := spectrum.NewNetwork(t, config)
	if err != nil {
		log.Fatal(err)
	}
	for _, nodes := range [][]topology.NodeID{{1, 2}, {0, 7, 8}} {
		path, err := t.PathThrough(nodes...)
		if err != nil {
			log.Fatal(err)
		}
		for mode := range net.Modes(spectrum.Request{Source: path.Source(), Target: path.Target(), Gbps: 100}, path) {
			fmt.Printf("%.0f km: %s\n", path.Km(), mode.Name)
		}
	}
	// Output:
	// 600 km: 16QAM
	// 3500 km: QPSK
}
