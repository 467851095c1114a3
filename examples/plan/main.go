// Plan runs a planning job from GNPy's three files: the network, the equipment and the services. For
// each service it prints the route, the transceiver mode, the ITU-T channel, the GSNR and the margin.
//
//	go run ./examples/plan -topology network.json -equipment equipment.json -demands services.json
//
// With no flags it plans a small invented ring, whose files lie beside this program.
package main

import (
	"context"
	"embed"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"os"
	"slices"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/spectrum/formatio"
	"github.com/flexgrid-go/eon/spectrum/gn/lineio"
	"github.com/flexgrid-go/eon/topology/topoio"
)

//go:embed network.json equipment.json services.json
var samples embed.FS

// input is a file of the user's or, if the path is empty, a sample.
type input struct{ path, sample string }

func main() {
	log.SetFlags(0)
	network, equipment, services := input{sample: "network.json"}, input{sample: "equipment.json"}, input{sample: "services.json"}
	flag.StringVar(&network.path, "topology", "", "GNPy's network `file`")
	flag.StringVar(&equipment.path, "equipment", "", "GNPy's equipment `file`")
	flag.StringVar(&services.path, "demands", "", "GNPy's services `file`, or any other demand list")
	flag.Parse()
	if flag.NArg() > 0 {
		log.Fatalf("unexpected argument %q: name files with -topology, -equipment and -demands", flag.Arg(0))
	}
	job, err := readJob(network, equipment, services)
	if err != nil {
		log.Fatal(err)
	}
	plans, err := sim.PlanDemands(context.Background(), job)
	if err != nil {
		log.Fatal(err)
	}
	for _, outcome := range plans[0].Outcomes() {
		printOutcome(plans[0].View, outcome)
	}
}

// read opens a file, and gives it to a reader.
func read[T any](in input, reader func(io.Reader) (T, error)) (content T, err error) {
	var file io.ReadCloser
	if in.path == "" {
		file, err = samples.Open(in.sample)
	} else {
		file, err = os.Open(in.path)
	}
	if err != nil {
		return content, err
	}
	defer func() { _ = file.Close() }()
	return reader(file)
}

func warn(warning string) { log.Println("warning:", warning) }

// readJob returns an experiment that places the services by first fit on the three shortest paths.
func readJob(network, equipment, services input) (sim.Experiment, error) {
	topo, topoErr := read(network, func(r io.Reader) (topoio.File, error) { return topoio.Read(r, topoio.Options{}) })
	// The equipment file is read twice: for its transceivers, and for its fibers, amplifiers and ROADMs.
	rates, ratesErr := read(equipment, func(r io.Reader) (formatio.File, error) { return formatio.Read(r, formatio.Options{}) })
	line, lineErr := read(equipment, lineio.Read)
	if err := errors.Join(topoErr, ratesErr, lineErr); err != nil {
		return sim.Experiment{}, err
	}
	demands, err := read(services, func(r io.Reader) ([]sim.Arrival, error) {
		return collect(sim.ReadTraceWith(r, topo.Topology, sim.TraceOptions{Warn: warn}))
	})
	if err != nil {
		return sim.Experiment{}, err
	}

	config := spectrum.Config{LineRates: rates.LineRates}
	if !rates.IncludesGuard {
		config.Guard = 1
	}
	for _, d := range demands {
		config = config.WithLineRatesFor(d.Request)
	}
	// Configure designs each link, and works out its noise and its other impairments.
	config, modelWarnings, err := line.Line.Configure(topo.Topology, config, topo.Spans)
	for _, w := range slices.Concat(topo.Warnings, rates.Warnings, line.Warnings, modelWarnings) {
		warn(w)
	}
	firstFit := func(*rand.Rand) (eon.Strategy, error) { return eon.NamedStrategy("ksp-ff", eon.Options{}) }
	return sim.Experiment{
		Topology:   topo.Topology,
		Config:     config,
		Trace:      traceOf(demands),
		Contenders: []sim.Contender{{Name: "first fit", New: firstFit}},
	}, err
}

func collect(trace sim.Trace) (demands []sim.Arrival, err error) {
	for d, err := range trace {
		if err != nil {
			return nil, err
		}
		demands = append(demands, d)
	}
	return demands, nil
}

func traceOf(demands []sim.Arrival) sim.Trace {
	return func(yield func(sim.Arrival, error) bool) {
		for _, d := range demands {
			if !yield(d, nil) {
				return
			}
		}
	}
}

// printOutcome prints every lightpath of a service. There are several if the service takes several
// carriers or has a backup path. The margin is what is left after the penalty and the system margin.
func printOutcome(v *spectrum.View, o sim.Outcome) {
	r, topo := o.Request, v.Topology()
	if r.Label() != "" {
		fmt.Printf("%s: ", r.Label())
	}
	fmt.Printf("%s to %s, %g Gb/s\n", topo.Node(r.Source).Name, topo.Node(r.Target).Name, r.Gbps)
	if o.Reason != 0 {
		fmt.Printf("  %v\n", error(o.Reason))
	}
	for _, lp := range o.Service.Lit {
		channel, _ := v.Channel(lp.Block) // every block of 12.5 GHz slots is a channel
		q := v.Quality(lp)
		fmt.Printf("  %v, %.0f km, %s, %v, GSNR %.1f dB, penalty %.1f dB, margin %.1f dB\n",
			lp.Path, lp.Path.Km(), lp.Mode.Name, channel, q.SNRdB, q.PenaltyDB, q.MarginDB-v.Config().MarginDB)
	}
}
