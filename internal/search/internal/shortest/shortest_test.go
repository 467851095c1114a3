package shortest

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/topology"
)

// randomCosts draws from few values, so that many paths tie. The fractions add exactly in binary,
// but they make Yen do without splitting and pruning.
func randomCosts(rng *rand.Rand, t *topology.Topology) []float64 {
	unit := tn.Pick(rng, 1, 0.25)
	costs := make([]float64, t.NumLinks())
	for l := range costs {
		costs[l] = unit * tn.Pick(rng, 0, 1, 1, 2, 3, 7, math.Inf(1))
	}
	return costs
}

// allPathsInOrder is the slow twin of the searches. It lists every path and sorts the list.
func allPathsInOrder(t *topology.Topology, costs []float64, source, target topology.NodeID) []topology.Path {
	cost := func(l topology.LinkID) float64 { return costs[l] }
	paths := slices.DeleteFunc(tn.Paths(t, source, target), func(p topology.Path) bool {
		return math.IsInf(tn.PathCost(p, cost), 1)
	})
	tn.SortPaths(paths, cost)
	return paths
}

func TestTreeFindsTheFirstPathOfTheOrder(t *testing.T) {
	rng := tn.Rand(1)
	for range 300 {
		topo := tn.RandomTopology(rng, 7, 6, 0)
		costs := randomCosts(rng, topo)
		source, target := tn.RandomPair(rng, topo.NumNodes())
		var want []topology.LinkID
		if paths := allPathsInOrder(topo, costs, source, target); len(paths) > 0 {
			want = slices.Collect(paths[0].Links())
		}

		graph := NewGraph(topo)
		tree := NewTree(graph)
		tn.Equal(t, "links", tree.AppendShortest(nil, costs, source, target), want)
		tree.Grow(costs, target, nil)
		tn.Equal(t, "reachable", tree.Ranks()[source].Reachable(), want != nil)
		if want != nil {
			tn.Equal(t, "rank", tree.Ranks()[source], graph.RankOf(costs, want))
		}
	}
}

func TestTreeKeepsOffTheNodesToAvoid(t *testing.T) {
	square := tn.Square()
	tree := NewTree(NewGraph(square))
	tree.Grow(slices.Repeat([]float64{1}, square.NumLinks()), 3, []topology.NodeID{1})
	tn.Equal(t, "rank of 0-2-3", tree.Ranks()[0], Rank{Cost: 2, Hops: 2, MM: 100e6})
}

func TestYenListsTheFirstPathsOfTheOrder(t *testing.T) {
	rng := tn.Rand(2)
	for range 200 {
		topo := tn.RandomTopology(rng, 7, 7, 0)
		costs := randomCosts(rng, topo)
		yen := NewYen(NewGraph(topo), slices.Clone(costs))
		for range 3 { // a search keeps its tree and its storage
			source, target := tn.RandomPair(rng, topo.NumNodes())
			k := tn.Pick(rng, 1, 3, 10, maxBestKnown+1)
			want := allPathsInOrder(topo, costs, source, target)
			want = want[:min(k, len(want))]
			got := tn.Must(yen.Paths(source, target, k))
			if !slices.EqualFunc(got, want, topology.Path.Equal) {
				t.Fatalf("the %d best paths are %v, want %v", k, got, want)
			}
		}
	}
}

func TestQueuePopsByRankAndThenByItsTieBreak(t *testing.T) {
	rng := tn.Rand(3)
	queue := Queue{TieBreak: func(a, b int) bool { return a < b }}
	ranks := make([]Rank, 200)
	for _, id := range rng.Perm(len(ranks)) {
		ranks[id] = Rank{Cost: float64(rng.IntN(3)), Hops: rng.IntN(3), MM: float64(rng.IntN(3))}
		queue.Push(ranks[id], id)
	}
	var keys [][]float64
	for !queue.Empty() {
		id := queue.Pop()
		keys = append(keys, []float64{ranks[id].Cost, float64(ranks[id].Hops), ranks[id].MM, float64(id)})
	}
	if len(keys) != len(ranks) || !slices.IsSortedFunc(keys, slices.Compare) {
		t.Errorf("of %d items, these left the queue, as cost, hops, length and id: %v", len(ranks), keys)
	}
}

func TestLimitMMNeverRoundsUp(t *testing.T) {
	for km, want := range map[float64]float64{0: math.Inf(1), 0.3: 300_000, 1.0000006: 1_000_000, 4000: 4e9} {
		tn.Equal(t, "millimeters", LimitMM(km), want)
	}
}
