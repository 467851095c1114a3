package eon_test

import (
	"bytes"
	"errors"
	"fmt"
	"log"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/alloc"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

func Example() {
	net, err := spectrum.NewNetwork(topology.NSFNET(), spectrum.Config{Slots: 20, Guard: 1})
	if err != nil {
		log.Fatal(err)
	}
	ctl, err := eon.New(net, eon.Strategy{Router: routing.KShortest(2, routing.ByLength), Allocator: alloc.FASA()})
	if err != nil {
		log.Fatal(err)
	}
	// IDs 1 and 2 are the nodes named "2" and "3".
	request := spectrum.Request{Source: 1, Target: 2, Gbps: 200}
	for range 4 {
		g, err := ctl.Provision(request)
		switch {
		case errors.Is(err, eon.ErrBlocked):
			fmt.Println(err)
		case err != nil:
			log.Fatal(err)
		default:
			fmt.Println(g)
		}
	}
	fmt.Println(ctl.Release(1))
	// Output:
	// #1 2-3 8QAM slots [0,7)
	// #2 2-3 8QAM slots [7,14)
	// #3 2-1-3 BPSK slots [0,17)
	// blocked: no spectrum
	// <nil>
}

func ExampleController_Plan() {
	net, _ := spectrum.NewNetwork(topology.NSFNET(), spectrum.Config{})
	strategy, _ := eon.NamedStrategy("ksp-ff", eon.Options{})
	ctl, _ := eon.New(net, strategy)

	plan, _ := ctl.Plan(spectrum.Request{Source: 0, Target: 1, Gbps: 100})
	fmt.Println(plan.Assignment.Path, plan.Assignment.Block)
	// Configure the equipment here. Meanwhile, another caller may take the slots.
	fmt.Println(ctl.Commit(plan))
	_, err := ctl.Commit(plan)
	fmt.Println(err)
	// Output:
	// 1-2 [0,4)
	// #1 1-2 QPSK slots [0,4) <nil>
	// spectrum: refused: slots [0,4) overlap lightpath 1 on link 1-2
}

// Exclusive keeps new requests from taking the room that the failed services need.
func ExampleController_Exclusive() {
	net, _ := spectrum.NewNetwork(topology.NSFNET(), spectrum.Config{})
	strategy, _ := eon.NamedStrategy("ksp-ff", eon.Options{})
	ctl, _ := eon.New(net, strategy)
	g, _ := ctl.Provision(spectrum.Request{Source: 0, Target: 1, Gbps: 100})

	ctl.Exclusive(func(ctl *eon.Controller) {
		_, _ = ctl.Cut(g.Path.Link(0))
		restored, _, _ := ctl.Restore()
		fmt.Println(g, "is now", restored[0])
	})
	// Output: #1 1-2 QPSK slots [0,4) is now #1 1-3-2 BPSK slots [0,8)
}

func ExampleReadSnapshot() {
	net, _ := spectrum.NewNetwork(topology.NSFNET(), spectrum.Config{})
	strategy, _ := eon.NamedStrategy("headroom", eon.Options{})
	ctl, _ := eon.New(net, strategy)
	g, _ := ctl.Provision(spectrum.Request{Source: 0, Target: 1, Gbps: 100})
	var saved bytes.Buffer
	_ = ctl.WriteSnapshot(&saved)

	strategy, _ = eon.NamedStrategy("headroom", eon.Options{})
	ctl, _ = eon.ReadSnapshot(&saved, topology.NSFNET(), strategy)
	ctl.Read(func(v *spectrum.View) { fmt.Println(v.Lightpath(g.ID)) })
	// Output: #1 1-2 QPSK slots [0,4) true
}

// A request can carry constraints, which hold for its lightpath's life.
func ExampleController_Provision_constraints() {
	fixedGrid := spectrum.Config{StartMHz: 191_325_000, StartStep: 4, WidthStep: 4} // ITU-T's, of 50 GHz
	net, _ := spectrum.NewNetwork(topology.NSFNET(), fixedGrid)
	strategy, _ := eon.NamedStrategy("ksp-ff", eon.Options{})
	ctl, _ := eon.New(net, strategy)

	r := spectrum.Request{Source: 0, Target: 3, Gbps: 40}
	g, _ := ctl.Provision(r.With(spectrum.Constraints{AvoidNodes: []topology.NodeID{1}, FirstSlot: 10}))
	channel, _ := net.Channel(g.Block)
	fmt.Println(g, channel)

	_, err := ctl.Provision(r.With(spectrum.Constraints{MaxHops: 1}))
	fmt.Println(err)
	// Output:
	// #1 1-8-7-5-4 BPSK slots [12,16) n=-256 m=4 (191.5 THz)
	// blocked: no route
}
