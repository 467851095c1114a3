// Custom compares a new allocator with the built-in ones, on the same traffic.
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

// thriftyFit takes the lowest start, and prices it by the slots that it uses on all
// hops and a little by its height.
func thriftyFit(c *alloc.Candidate) (start int, cost float64, ok bool) {
	start, ok = c.Starts().Next(0)
	return start, float64(c.Width()*c.Path.Hops()) + 0.1*float64(start), ok
}

func main() {
	scenario, err := sim.NamedScenario("fasa-nsfnet")
	if err != nil {
		log.Fatal(err)
	}
	scenario.Strategies, scenario.Loads = []string{"ksp-ff", "ksp-fasa"}, []float64{100}
	experiment, err := scenario.Experiment()
	if err != nil {
		log.Fatal(err)
	}
	experiment.Contenders = append(experiment.Contenders, sim.Contender{
		Name: "thrifty",
		New: func(*rand.Rand) (eon.Strategy, error) {
			return eon.Strategy{
				Router:    routing.KShortest(scenario.K, routing.ByLength),
				Allocator: alloc.BestPath(thriftyFit),
			}, nil
		},
	})
	results, err := sim.Run(context.Background(), experiment)
	if err != nil {
		log.Fatal(err)
	}
	if err := sim.WriteTable(os.Stdout, results); err != nil {
		log.Fatal(err)
	}
}
