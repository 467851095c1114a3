// Defrag prints the spectrum before and after each kind of defragmentation makes
// room for a request that does not fit.
package main

import (
	"fmt"
	"log"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

func main() {
	for _, strategy := range []string{"ksp-ff+pushpull-mindelay", "ksp-ff+convert-mincost"} {
		if err := show(strategy); err != nil {
			log.Fatal(err)
		}
	}
}

func show(name string) error {
	net, err := fragmented()
	if err != nil {
		return err
	}
	strategy, err := eon.NamedStrategy(name, eon.Options{})
	if err != nil {
		return err
	}
	ctl, err := eon.New(net, strategy)
	if err != nil {
		return err
	}
	draw := func(v *spectrum.View) { fmt.Print(v.Picture(0, 2, 4)) }

	fmt.Printf("%s, asked for 6 slots from b to d\n", name)
	ctl.Read(draw)
	g, err := ctl.Provision(spectrum.Request{Source: 1, Target: 3, Slots: 6})
	if err != nil {
		return err
	}
	for _, m := range g.Moves {
		fmt.Println(" ", m)
	}
	fmt.Printf("  set up %v, with a delay of %d slots\n", g, g.DelaySlots())
	ctl.Read(draw)
	fmt.Println()
	return nil
}

// fragmented returns a line of four nodes with gaps between its lightpaths.
func fragmented() (*spectrum.Network, error) {
	line, err := topology.New(
		[]topology.Node{{Name: "a"}, {Name: "b"}, {Name: "c"}, {Name: "d"}},
		[]topology.Fiber{{A: 0, B: 1, Km: 100}, {A: 1, B: 2, Km: 100}, {A: 2, B: 3, Km: 100}})
	if err != nil {
		return nil, err
	}
	net, err := spectrum.NewNetwork(line, spectrum.Config{Slots: 16, Conversion: spectrum.PreSwitch})
	if err != nil {
		return nil, err
	}
	for _, lp := range []struct {
		nodes        []topology.NodeID
		start, slots int
	}{{[]topology.NodeID{0, 1, 2}, 3, 2}, {[]topology.NodeID{2, 3}, 7, 3}, {[]topology.NodeID{0, 1}, 1, 2}, {[]topology.NodeID{1, 2, 3}, 12, 2}} {
		path, err := line.PathThrough(lp.nodes...)
		if err != nil {
			return nil, err
		}
		if _, err := net.Apply(
			spectrum.Request{Source: path.Source(), Target: path.Target(), Slots: lp.slots},
			spectrum.Assignment{Path: path, Cores: spectrum.Core(0), Block: net.BlockFor(lp.start, lp.slots)},
		); err != nil {
			return nil, err
		}
	}
	return net, nil
}
