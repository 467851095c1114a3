package shortest

import (
	"math/rand/v2"
	"testing"

	"github.com/flexgrid-go/eon/topology"
)

func TestFrontierAgreesWithQueue(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var quick frontier
	plain := Queue{TieBreak: func(a, b int) bool { return a < b }}
	for step := range 20000 {
		// The queues grow for a while and then drain, so that every small size is met.
		isGrowing := step%400 < 150
		if plain.Empty() || isGrowing && rng.IntN(4) > 0 {
			rank := Rank{Cost: float64(rng.IntN(12)) / 3, Hops: rng.IntN(4)}
			node := rng.IntN(100000)
			quick.push(rank, topology.NodeID(node))
			plain.Push(rank, node)
		} else if got, want := int(quick.pop()), plain.Pop(); got != want {
			t.Fatalf("step %d: node %d left, want node %d", step, got, want)
		}
	}
}
