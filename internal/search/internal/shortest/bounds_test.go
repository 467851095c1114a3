package shortest

import (
	"math"
	"slices"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/topology"
)

func TestBoundsAreTheRanksOfATree(t *testing.T) {
	// Sums of these costs tie, nearly tie, and round small gains away.
	choices := []float64{0, 0.1, 0.2, 0.3, 1.0 / 3, 1, 1, 1e17, math.Inf(1)}
	rng := tn.Rand(7)
	gaveUp := 0
	for round := range 100 {
		nodes := 12
		if round == 0 {
			nodes = maxBoundsNodes + 1
		}
		graph := NewGraph(tn.RandomTopology(rng, nodes, 12, 0))
		bounds := NewBounds(graph)
		tree := NewTree(graph)
		costs := make([]float64, len(graph.Arcs))
		for range 100 {
			for range tn.Pick(rng, 0, 0, 0, 1, len(costs)) {
				costs[rng.IntN(len(costs))] = tn.Pick(rng, choices...)
			}
			target := topology.NodeID(rng.IntN(graph.NumNodes()))
			tree.Grow(costs, target, nil)
			if got := bounds.To(target, costs); !slices.Equal(got, tree.Ranks()) {
				t.Fatalf("the ranks are %v, want %v", got, tree.Ranks())
			}

			// The order of another target is a poor one, in which a sweep often has to give up.
			if bounds.byTarget != nil && !bounds.sweep(bounds.byTarget[0].order, target) {
				gaveUp++
			}
		}
	}
	if gaveUp == 0 {
		t.Error("no sweep gave up: the costs test too little")
	}
}
