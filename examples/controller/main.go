// Controller shows the life of an embedded controller: it reads a GNPy topology,
// provisions with ITU-T channels, restores after a cut, saves and restarts.
package main

import (
	_ "embed"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/alloc"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
	"github.com/flexgrid-go/eon/topology/topoio"
)

//go:embed ring.json
var ring string

func newStrategy() eon.Strategy {
	return eon.Strategy{Router: routing.KShortest(2, routing.ByLength), Allocator: alloc.FASA()}
}

func main() {
	dir, err := os.MkdirTemp("", "eon")
	if err != nil {
		log.Fatal(err)
	}
	if err := errors.Join(run(filepath.Join(dir, "state.json")), os.RemoveAll(dir)); err != nil {
		log.Fatal(err)
	}
}

func run(statePath string) error {
	file, err := topoio.Read(strings.NewReader(ring), topoio.Options{})
	if err != nil {
		return err
	}
	topo := file.Topology
	net, err := spectrum.NewNetwork(topo, spectrum.Config{Slots: 384, Guard: 1})
	if err != nil {
		return err
	}
	ctl, err := eon.New(net, newStrategy())
	if err != nil {
		return err
	}
	for _, target := range []string{"Paris", "Lyon"} {
		if err := connect(ctl, topo, "Nantes", target); err != nil {
			return err
		}
	}

	fmt.Println("the fiber from Nantes to Paris is cut")
	ctl.Exclusive(func(ctl *eon.Controller) { err = cutAndRestore(ctl, 0) })
	if err := errors.Join(err, save(ctl, statePath)); err != nil {
		return err
	}

	fmt.Println("after a restart")
	state, err := os.Open(statePath)
	if err != nil {
		return err
	}
	ctl, err = eon.ReadSnapshot(state, topo, newStrategy())
	if err := errors.Join(err, state.Close()); err != nil {
		return err
	}
	return connect(ctl, topo, "Nantes", "Bordeaux")
}

func connect(ctl *eon.Controller, topo *topology.Topology, from, to string) error {
	source, errSource := topo.NodeByName(from)
	target, errTarget := topo.NodeByName(to)
	if err := errors.Join(errSource, errTarget); err != nil {
		return err
	}
	return provision(ctl, spectrum.Request{Source: source, Target: target, Gbps: 200})
}

func provision(ctl *eon.Controller, r spectrum.Request) error {
	g, err := ctl.Provision(r)
	if errors.Is(err, eon.ErrBlocked) {
		fmt.Println(" ", err)
		return nil
	} else if err != nil {
		return err
	}
	channel, err := spectrum.Band{StartMHz: 191_300_000}.Channel(g.Block)
	fmt.Printf("  #%d %s, %g km, %v\n", g.ID, g.Mode.Name, g.Path.Km(), channel)
	return err
}

func cutAndRestore(ctl *eon.Controller, link topology.LinkID) error {
	lost, err := ctl.TakeOutOfService(link)
	for _, lp := range lost {
		fmt.Printf("  #%d is lost\n", lp.ID)
		err = errors.Join(err, provision(ctl, lp.Request))
	}
	return err
}

// save leaves either the old snapshot or the new one at path, whenever it crashes.
func save(ctl *eon.Controller, path string) error {
	temp, err := os.CreateTemp(filepath.Dir(path), "snapshot")
	if err != nil {
		return err
	}
	if err := errors.Join(ctl.WriteSnapshot(temp), temp.Sync(), temp.Close()); err != nil {
		return errors.Join(err, os.Remove(temp.Name()))
	}
	return os.Rename(temp.Name(), path)
}
