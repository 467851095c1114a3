package routing

import (
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// MaxK is the most paths that can be asked for between two nodes.
const MaxK = 10_000

// KShortest returns the router of the k cheapest loop-free paths, or of all of
// them if there are fewer (Yen, "Finding the K shortest loopless paths in a
// network"). With k = 1 it is shortest-path routing.
//
// A pair's paths are found when first needed and then kept, so cost must not
// depend on the spectrum in use. They are found again when the set of links out
// of service changes, or if they were dropped to keep all within about 192 MiB.
// Those of a request with constraints are not kept. The router is safe for
// concurrent use: share it among networks of the same topology, and they share
// its paths.
func KShortest(k int, cost Cost) Router {
	return &tableRouter{k: k, prepare: func(v *spectrum.View) (*table, error) {
		if err := checkK(k); err != nil {
			return nil, err
		}
		costs := make([]float64, v.Topology().NumLinks())
		if err := cost.evaluate(v, costs); err != nil {
			return nil, err
		}
		yen := search.NewYen(search.NewGraph(v.Topology()), slices.Clone(costs))
		return &table{costs: costs, find: func(source, target topology.NodeID) ([]topology.Path, error) {
			return yen.Paths(source, target, k)
		}}, nil
	}}
}

func checkK(k int) error {
	if k < 1 || k > MaxK {
		return fmt.Errorf("routing: k is %d, not between 1 and %d", k, MaxK)
	}
	return nil
}
