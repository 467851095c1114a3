package shortest

import (
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
)

func TestASortedQueueGivesTheOrderOfAQueue(t *testing.T) {
	rng := tn.Rand(8)
	laterFirst := func(a, b int) bool { return a > b }
	plain := Queue{TieBreak: laterFirst}
	var sorted SortedQueue
	sorted.SetTieBreak(laterFirst)

	const rounds = 200
	heaps := 0
	for range rounds {
		plain.Reset()
		sorted.Reset()
		popShare := tn.Pick(rng, 0.2, 0.45, 0.6)
		for id := 0; id < 300 || !plain.Empty(); id++ {
			if id < 300 {
				if plain.Empty() || rng.Float64() > popShare {
					rank := Rank{Cost: float64(rng.IntN(8)), Hops: rng.IntN(2), MM: float64(rng.IntN(2))}
					plain.Push(rank, id)
					sorted.Push(rank, id)
					continue
				}
			}
			tn.Equal(t, "item", sorted.Pop(), plain.Pop())
			tn.Equal(t, "empty", sorted.Empty(), plain.Empty())
		}
		if sorted.isHeap {
			heaps++
		}
	}
	if heaps == 0 || heaps == rounds {
		t.Errorf("%d of %d queues became heaps: they test too little", heaps, rounds)
	}
}
