// Custom compares a new allocator with the built-in ones, on the same traffic. To start an
// algorithm of your own, copy this folder into your module and change thriftyFit.
//
//	go run .                              # blocking, with confidence intervals
//	go test                               # the conformance suite
//	go test -bench . -benchtime 100000x   # time and blocking, side by side
package main

import (
	"context"
	"log"
	"math/rand/v2"
	"os"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/alloc"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/sim"
)

// thriftyFit is first fit with a cost, by which [alloc.BestPath] chooses among the candidate paths.
// The cost is the slots that the block takes on all hops, and a little more the higher it starts.
// The float64 around the product forbids a fused multiply-add, so every processor rounds it alike.
func thriftyFit(c *alloc.Candidate) (start int, cost float64, ok bool) {
	start, ok = c.Starts().Next(0)
	slotsOnAllHops := c.Width() * c.Path.Hops()
	return start, float64(slotsOnAllHops) + float64(0.1*float64(start)), ok
}

// newExperiment sets thriftyFit against first fit and FASA, on NSFNET at 100 Erlang.
func newExperiment() (sim.Experiment, error) {
	scenario, err := sim.NamedScenario("fasa-nsfnet")
	if err != nil {
		return sim.Experiment{}, err
	}
	scenario.Strategies = []string{"ksp-ff", "ksp-fasa"}
	scenario.Loads = []float64{100}
	experiment, err := scenario.Experiment()
	if err != nil {
		return sim.Experiment{}, err
	}
	// All replications share this router, so each node pair's paths are found only once.
	router := routing.KShortest(scenario.K, routing.ByLength)
	experiment.Contenders = append(experiment.Contenders, sim.Contender{
		Name: "thrifty",
		New: func(*rand.Rand) (eon.Strategy, error) {
			return eon.Strategy{Router: router, Allocator: alloc.BestPath(thriftyFit)}, nil
		},
	})
	return experiment, nil
}

func main() {
	experiment, err := newExperiment()
	if err != nil {
		log.Fatal(err)
	}
	results, err := sim.Run(context.Background(), experiment)
	if err != nil {
		log.Fatal(err)
	}
	if err := sim.WriteTable(os.Stdout, results); err != nil {
		log.Fatal(err)
	}
}
