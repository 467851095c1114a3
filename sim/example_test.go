package sim_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

func Example() {
	scenario, _ := sim.NamedScenario("fasa-nsfnet")
	scenario.Strategies, scenario.Loads, scenario.Requests = []string{"ksp-ff", "ksp-fasa"}, []float64{100}, 5000
	experiment, _ := scenario.Experiment()
	results, err := sim.Run(context.Background(), experiment)
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range results {
		fmt.Println(r.Strategy, r.Estimate(sim.RequestBlocking))
	}
	difference, _ := results[1].Difference(results[0], sim.RequestBlocking)
	fmt.Println("paired difference", difference)
	// Output:
	// ksp-ff 0.0144 ± 0.0026
	// ksp-fasa 0.00628 ± 0.00096
	// paired difference -0.00816 ± 0.002
}

// Erlang's formula gives 4.46 Erlang for ten slots at 1% blocking.
func ExampleCapacity() {
	link, _ := topology.New(make([]topology.Node, 2), []topology.Fiber{{A: 0, B: 1}})
	results, err := sim.Capacity(context.Background(), sim.Experiment{
		Topology: link,
		Config:   spectrum.Config{Slots: 10},
		Traffic:  sim.Traffic{Demands: []sim.Demand{{Slots: 1}}},
		Contenders: []sim.Contender{{Name: "first fit", New: func(*rand.Rand) (eon.Strategy, error) {
			return eon.NamedStrategy("ksp-ff", eon.Options{})
		}}},
		Requests: 20_000,
	}, 0.01)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f ± %.2f Erlang\n", results[0].Load, results[0].LoadHalfWidth)
	// Output: 4.46 ± 0.08 Erlang
}
