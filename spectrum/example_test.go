package spectrum_test

import (
	"fmt"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// This is all that an allocator does, and then the network's part.
func ExampleNetwork_Apply() {
	net, _ := spectrum.NewNetwork(topology.NSFNET(), spectrum.Config{Slots: 16, Guard: 1})
	path, _ := net.Topology().PathThrough(1, 3, 4)
	_ = net.Reserve(spectrum.Reservation{Link: path.Link(1), Block: spectrum.Block{Start: 2, End: 4}})

	r := spectrum.Request{Source: 1, Target: 4, Gbps: 100}
	for mode := range net.Modes(r, path) {
		if start, ok := net.FirstStart(path, 0, mode.Slots); ok {
			fmt.Println(net.Apply(r, spectrum.Assignment{Path: path, Cores: spectrum.Core(0), Block: net.BlockFor(start, mode.Slots)}))
			break
		}
	}
	fmt.Print(net.PathPicture(path))
	// Output:
	// #1 2-4-5 QPSK slots [4,9) <nil>
	// 2-4 ....AAAAa.......
	// 4-5 ..##AAAAa.......
}

func ExampleBand() {
	band := spectrum.Band{StartMHz: 191_300_000, SlotMHz: 12_500}
	fmt.Println(band.Channel(spectrum.Block{Start: 0, End: 4}))
	fmt.Println(band.Block(spectrum.Channel{N: 0, M: 6}))
	// Output:
	// n=-284 m=4 (191.325 THz) <nil>
	// [141,147) <nil>
}

func ExampleMask_Fragmentation() {
	var free spectrum.Mask
	free.Reset(10)
	free.Add(spectrum.Block{Start: 0, End: 2})
	free.Add(spectrum.Block{Start: 4, End: 10})
	f := free.Fragmentation(3)
	fmt.Printf("%v runs=%g external=%g ratio=%g\n", &free, f.Runs, f.External, f.Ratio)
	// Output: ..##...... runs=2 external=0.25 ratio=0.2
}

// A clone answers "what if" and leaves the network as it is.
func ExampleView_Clone() {
	net, _ := spectrum.NewNetwork(topology.NSFNET(), spectrum.Config{})
	path, _ := net.Topology().PathThrough(0, 1)
	_, _ = net.Apply(spectrum.Request{Source: 0, Target: 1, Slots: 4}, spectrum.Assignment{Path: path, Cores: spectrum.Core(0), Block: net.BlockFor(0, 4)})

	trial := net.Clone()
	hit, _ := trial.Cut(path.Link(0))
	fmt.Println("a cut would darken", hit[0].Dark)
	fmt.Println(trial.NumLightpaths(), "lit in the clone,", net.NumLightpaths(), "in the network")
	// Output:
	// a cut would darken [#1 1-2 slots [0,4)]
	// 0 lit in the clone, 1 in the network
}
