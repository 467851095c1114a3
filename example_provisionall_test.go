package eon_test

import (
	"fmt"
	"log"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

func ExampleController_ProvisionAll() {
	// The shortest route from A to D is A-B-C-D. It leaves no second route.
	topo, err := topology.New(
		[]topology.Node{{Name: "A"}, {Name: "B"}, {Name: "C"}, {Name: "D"}},
		[]topology.Fiber{
			{A: 0, B: 1, Km: 100}, {A: 1, B: 2, Km: 100}, {A: 2, B: 3, Km: 100},
			{A: 0, B: 2, Km: 400}, {A: 1, B: 3, Km: 300},
		})
	if err != nil {
		log.Fatal(err)
	}
	r := spectrum.Request{Source: 0, Target: 3, Gbps: 100}.With(spectrum.Constraints{
		DisjointGroups: []spectrum.DisjointGroup{{Name: "bank"}},
	})

	oneByOne := newFirstFit(topo, spectrum.Config{Slots: 16})
	for range 2 {
		if g, err := oneByOne.Provision(r); err != nil {
			fmt.Println("one by one:", err)
		} else {
			fmt.Println("one by one:", g.Path)
		}
	}

	grants, err := newFirstFit(topo, spectrum.Config{Slots: 16}).ProvisionAll(r, r)
	if err != nil {
		log.Fatal(err)
	}
	for _, g := range grants {
		fmt.Println("together:", g.Path)
	}
	// Output:
	// one by one: A-B-C-D
	// one by one: blocked: no disjoint route
	// together: A-B-D
	// together: A-C-D
}
