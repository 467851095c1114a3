// Controller shows the life of an embedded controller: it reads a GNPy topology, provisions
// and protects, changes a rate, survives a cut, saves, and restarts on a larger network.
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
	return eon.Strategy{Router: routing.KShortest(2, routing.ByLength), Allocator: alloc.FirstPath(alloc.FirstFit)}
}

// must stands in for a real program's error handling. errors.Is(err, eon.ErrBlocked) tells a
// request that found no room from a fault.
func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	topo := must(topoio.Read(strings.NewReader(ring), topoio.Options{})).Topology
	nantes, paris, lyon := must(topo.NodeByName("Nantes")), must(topo.NodeByName("Paris")), must(topo.NodeByName("Lyon"))
	ctl := must(eon.New(must(spectrum.NewNetwork(topo, spectrum.Config{Slots: 384, Guard: 1})), newStrategy()))

	bank := spectrum.Request{Source: nantes, Target: paris, Gbps: 200}.With(spectrum.Constraints{Label: "bank", Protection: spectrum.LinkDisjoint})
	studio := spectrum.Request{Source: nantes, Target: lyon, Gbps: 200}.With(spectrum.Constraints{Label: "studio"})
	var g eon.Grant
	must(0, ctl.Update(func(tx *eon.Controller) (err error) {
		if _, err = tx.Provision(bank); err == nil {
			g, err = tx.Provision(studio)
		}
		return err
	}))
	show(ctl, "both orders, or neither")

	studio.Gbps = 400
	must(ctl.Change(g.ID, studio))
	show(ctl, "the studio doubles its rate")

	for _, s := range must(ctl.Cut(g.Path.Link(0))) {
		fmt.Printf("a cut leaves the %s with %d leg(s)\n", s.Request.Label(), s.Legs())
	}
	_, left, err := ctl.Restore()
	show(ctl, fmt.Sprintf("restored, but for %d", len(must(left, err))))

	dir := must(os.MkdirTemp("", "eon"))
	defer func() { must(0, os.RemoveAll(dir)) }()
	must(0, save(ctl, filepath.Join(dir, "state.json")))

	larger := must(topology.New(topo.Nodes(), append(topo.Fibers(), topology.Fiber{A: nantes, B: paris, Km: 450})))
	state := must(os.Open(filepath.Join(dir, "state.json")))
	ctl = must(eon.ReadSnapshotOnto(state, larger, nil, newStrategy()))
	_, _, err = ctl.Restore()
	must(0, errors.Join(err, state.Close()))
	show(ctl, "after a restart, with a new fiber")
}

func show(ctl *eon.Controller, title string) {
	fmt.Println(title)
	ctl.Read(func(v *spectrum.View) {
		for lp := range v.Lightpaths() {
			fmt.Printf("  #%d %s: %s, %g km, %v\n", lp.ID, lp.Request.Label(), lp.Mode.Name, lp.Path.Km(), must(v.Channel(lp.Block)))
		}
	})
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
