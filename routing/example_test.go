package routing_test

import (
	"fmt"

	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

func ExampleKShortest() {
	net, _ := spectrum.NewNetwork(topology.NSFNET(), spectrum.Config{})
	paths, _ := routing.KShortest(3, routing.ByLength).Routes(net.View, spectrum.Request{Source: 0, Target: 13, Gbps: 100})
	for _, p := range paths {
		fmt.Println(p, p.Km())
	}
	// Output:
	// 1-8-9-12-14 4300
	// 1-8-9-13-14 4300
	// 1-3-6-14 5600
}

func ExampleFixed() {
	net, _ := spectrum.NewNetwork(topology.NSFNET(), spectrum.Config{})
	detour, _ := net.Topology().PathThrough(0, 2, 1)
	fmt.Println(routing.Fixed([]topology.Path{detour}).Routes(net.View, spectrum.Request{Source: 0, Target: 1, Gbps: 100}))
	// Output: [1-3-2] <nil>
}

func ExampleLeastLoaded() {
	net, _ := spectrum.NewNetwork(topology.NSFNET(), spectrum.Config{})
	router, r := routing.LeastLoaded(), spectrum.Request{Source: 0, Target: 1, Gbps: 100}
	fmt.Println(router.Routes(net.View, r))
	_ = net.Reserve(spectrum.Reservation{Link: 0, Block: spectrum.Block{End: 1}})
	fmt.Println(router.Routes(net.View, r))
	// Output:
	// [1-2] <nil>
	// [1-3-2] <nil>
}

// The short way from a to b has only the slot that b-d lacks. MSP has kept only that
// way, so it blocks.
func ExampleSFPS() {
	t, _ := topology.New([]topology.Node{{Name: "a"}, {Name: "b"}, {Name: "c"}, {Name: "d"}},
		[]topology.Fiber{{A: 0, B: 1, Km: 50}, {A: 1, B: 3, Km: 50}, {A: 0, B: 2, Km: 50}, {A: 2, B: 1, Km: 50}})
	net, _ := spectrum.NewNetwork(t, spectrum.Config{Slots: 2})
	_ = net.Reserve(spectrum.Reservation{Link: 0, Block: spectrum.Block{Start: 1, End: 2}})
	_ = net.Reserve(spectrum.Reservation{Link: 2, Block: spectrum.Block{Start: 0, End: 1}})

	r := spectrum.Request{Source: 0, Target: 3, Slots: 1}
	fmt.Println(routing.SFPS(routing.ByHops, routing.SearchOptions{}).Routes(net.View, r))
	fmt.Println(routing.MSP(routing.ByHops, routing.SearchOptions{}).Routes(net.View, r))
	// Output:
	// [a-c-b-d] <nil>
	// [] blocked: no spectrum
}

func ExampleMSP() {
	net, _ := spectrum.NewNetwork(topology.NSFNET(), spectrum.Config{})
	fmt.Println(routing.MSP(routing.ByHops, routing.SearchOptions{}).Routes(net.View, spectrum.Request{Source: 0, Target: 13, Gbps: 100}))
	// Output: [1-3-6-14] <nil>
}

func ExampleSPV() {
	net, _ := spectrum.NewNetwork(topology.NSFNET(), spectrum.Config{})
	r := spectrum.Request{Source: 0, Target: 13, Gbps: 100}
	fmt.Println(routing.SPV(routing.ByHops, routing.SearchOptions{}).Routes(net.View, r))
	fmt.Println(routing.SPV(routing.ByHops, routing.SearchOptions{StepLimit: 20}).Routes(net.View, r))
	// Output:
	// [1-3-6-14] <nil>
	// [] blocked: search limit
}

func ExampleByScarcity() {
	net, _ := spectrum.NewNetwork(topology.NSFNET(), spectrum.Config{Slots: 100})
	_ = net.Reserve(spectrum.Reservation{Link: 0, Block: spectrum.Block{End: 60}})
	fmt.Println(routing.ByScarcity(net.View, 0), routing.ByScarcity(net.View, 2))
	fmt.Println(routing.SFPS(routing.ByScarcity, routing.SearchOptions{}).Routes(net.View, spectrum.Request{Source: 0, Target: 1, Gbps: 100}))
	// Output:
	// 0.025 0.01
	// [1-3-2] <nil>
}

func ExampleByInterference() {
	line, _ := topology.New(make([]topology.Node, 4), []topology.Fiber{{A: 0, B: 1}, {A: 1, B: 2}, {A: 2, B: 3}})
	net, _ := spectrum.NewNetwork(line, spectrum.Config{})
	cost := routing.ByInterference(3)
	fmt.Println("ordered pairs on the first and the middle fiber:", cost(net.View, 0), cost(net.View, 2))
	// Output: ordered pairs on the first and the middle fiber: 6 8
}
