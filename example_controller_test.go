package eon_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/spectrum/boltstore"
	"github.com/flexgrid-go/eon/topology"
)

// A program opens its controller in the same way on its first run and after a crash.
func ExampleOpen() {
	dir, _ := os.MkdirTemp("", "eon")
	defer func() { _ = os.RemoveAll(dir) }()

	for range 2 {
		journal, _ := boltstore.Open(filepath.Join(dir, "journal"))
		net, _ := spectrum.NewNetwork(topology.NSFNET(), spectrum.Config{})
		strategy, _ := eon.NamedStrategy("ksp-ff", eon.Options{})
		ctl, _ := eon.Open(journal, net, strategy)

		fmt.Println(ctl.Provision(spectrum.Request{Source: 0, Target: 1, Gbps: 100}))
		_ = journal.Close()
	}
	// Output:
	// #1 1-2 QPSK slots [0,4) <nil>
	// #2 1-2 QPSK slots [4,8) <nil>
}

func ExampleController_Watch() {
	net, _ := spectrum.NewNetwork(topology.NSFNET(), spectrum.Config{})
	strategy, _ := eon.NamedStrategy("ksp-ff", eon.Options{})
	ctl, _ := eon.New(net, strategy)
	feed, _ := ctl.Watch()

	g, _ := ctl.Provision(spectrum.Request{Source: 0, Target: 1, Gbps: 100})
	_, _ = ctl.Cut(g.Path.Link(0))
	_, _, _ = ctl.Restore()
	feed.Close()

	// A real reader has a goroutine of its own.
	for {
		set, err := feed.Next(context.Background())
		if err != nil {
			break
		}
		fmt.Println(set.Revision, set.State != nil, set.Changes)
	}
	// Output:
	// 0 true []
	// 1 false [setup #1 1-2 QPSK slots [0,4)]
	// 2 false [fail #1 1-2 QPSK slots [0,4) cut link 0]
	// 3 false [setup #1 1-3-2 BPSK slots [0,8)]
}

// A standby follows a controller, and takes over from it.
func ExampleController_Apply() {
	newController := func() *eon.Controller {
		net, _ := spectrum.NewNetwork(topology.NSFNET(), spectrum.Config{})
		strategy, _ := eon.NamedStrategy("ksp-ff", eon.Options{})
		ctl, _ := eon.New(net, strategy)
		return ctl
	}
	active, standby := newController(), newController()
	r := spectrum.Request{Source: 0, Target: 1, Gbps: 100}
	feed, _ := active.Watch()
	_, _ = active.Provision(r)

	// Between two machines, the change sets would travel as JSON.
	start, _ := feed.Next(context.Background())
	first, _ := feed.Next(context.Background())
	fmt.Println(standby.Apply(start), standby.Apply(first))
	fmt.Println(errors.Is(standby.Apply(first), eon.ErrRevision))

	fmt.Println(standby.Provision(r))
	// Output:
	// <nil> <nil>
	// true
	// #2 1-2 QPSK slots [4,8) <nil>
}

// A call whose context has ended changes nothing.
func ExampleController_WithContext() {
	ctl := newLine(spectrum.Config{})
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	r := spectrum.Request{Source: 0, Target: 1, Gbps: 100}
	_, err := ctl.WithContext(ctx).Provision(r)
	fmt.Println(errors.Is(err, context.Canceled))
	fmt.Println(ctl.Provision(r))
	// Output:
	// true
	// #1 a-b 16QAM slots [0,2) <nil>
}
