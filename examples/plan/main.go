// Plan places a list of demands on a GNPy network, and prints the channel and margin of each.
//
//	go run ./examples/plan -topology network.json -equipment equipment.json -demands demands.csv
//
// With no flags it plans a small invented ring.
package main

import (
	"bytes"
	"embed"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"slices"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/alloc"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/spectrum/formatio"
	"github.com/flexgrid-go/eon/spectrum/gn/lineio"
	"github.com/flexgrid-go/eon/topology/topoio"
)

//go:embed network.json equipment.json demands.csv
var samples embed.FS

func main() {
	log.SetFlags(0)
	network := flag.String("topology", "", "GNPy's topology `file`")
	equipment := flag.String("equipment", "", "GNPy's equipment `file`")
	demands := flag.String("demands", "", "a `table` with the columns source, target and gbps")
	if flag.Parse(); flag.NArg() > 0 {
		log.Fatalf("unexpected argument %q: name files with -topology, -equipment and -demands", flag.Arg(0))
	}
	if err := plan(load(*network, "network.json"), load(*equipment, "equipment.json"), load(*demands, "demands.csv")); err != nil {
		log.Fatal(err)
	}
}

func load(path, sample string) []byte {
	data, err := samples.ReadFile(sample)
	if path != "" {
		data, err = os.ReadFile(path)
	}
	if err != nil {
		log.Fatal(err)
	}
	return data
}

func build(network io.Reader, equipment []byte) (*spectrum.Network, error) {
	topo, topoErr := topoio.Read(network, topoio.Options{})
	rates, ratesErr := formatio.Read(bytes.NewReader(equipment), formatio.Options{})
	line, lineErr := lineio.Read(bytes.NewReader(equipment))
	if err := errors.Join(topoErr, ratesErr, lineErr); err != nil {
		return nil, err
	}
	config := spectrum.Config{LineRates: rates.LineRates}
	if !rates.IncludesGuard {
		config.Guard = 1
	}
	config, warnings, err := line.Line.Configure(topo.Topology, config, topo.Spans)
	if err != nil {
		return nil, err
	}
	for _, w := range slices.Concat(topo.Warnings, rates.Warnings, line.Warnings, warnings) {
		log.Println("warning:", w)
	}
	return spectrum.NewNetwork(topo.Topology, config)
}

func plan(network, equipment, demands []byte) error {
	net, err := build(bytes.NewReader(network), equipment)
	if err != nil {
		return err
	}
	t := net.Topology()
	ctl, err := eon.New(net, eon.Strategy{Router: routing.KShortest(3, routing.ByLength), Allocator: alloc.FirstPath(alloc.FirstFit)})
	if err != nil {
		return err
	}
	for demand, err := range sim.ReadTrace(bytes.NewReader(demands), t) {
		if err != nil {
			return err
		}
		r := demand.Request
		fmt.Printf("%s to %s, %g Gb/s\n", t.Node(r.Source).Name, t.Node(r.Target).Name, r.Gbps)
		grant, err := ctl.Provision(r)
		if errors.Is(err, eon.ErrBlocked) {
			fmt.Printf("  %v\n", err)
			continue
		} else if err != nil {
			return err
		}
		if ctl.Read(func(v *spectrum.View) { err = report(v, grant.ID) }); err != nil {
			return err
		}
	}
	return nil
}

// report prints every lightpath of a demand, which may have several carriers or a backup.
func report(v *spectrum.View, id spectrum.LightpathID) error {
	service, _ := v.Service(id)
	for _, lp := range service.Lit {
		channel, err := v.Channel(lp.Block)
		if err != nil {
			return err
		}
		q := v.Quality(lp)
		fmt.Printf("  %v, %.0f km, %s, %v, GSNR %.1f dB, margin %.1f dB\n", lp.Path, lp.Path.Km(), lp.Mode.Name, channel, q.SNRdB, q.MarginDB)
	}
	return nil
}
