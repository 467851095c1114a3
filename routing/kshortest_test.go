package routing_test

import (
	"math"
	"slices"
	"sync"
	"testing"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

func emptyView(t *topology.Topology) *spectrum.View {
	return tn.Must(spectrum.NewNetwork(t, spectrum.Config{})).View
}

func oneSlot(source, target topology.NodeID) spectrum.Request {
	return spectrum.Request{Source: source, Target: target, Slots: 1}
}

func linkIDs(paths []topology.Path) (all [][]topology.LinkID) {
	for _, p := range paths {
		all = append(all, slices.Collect(p.Links()))
	}
	return all
}

func TestYenAgreesWithEnumeration(t *testing.T) {
	rng := tn.Rand(1)
	for range 3000 {
		topo := tn.RandomTopology(rng, 2+rng.IntN(7), rng.IntN(9), 0)
		// Tenths make sums that floating point gets wrong; the oracle adds whole numbers.
		tenths := make([]float64, topo.NumLinks())
		for l := range tenths {
			tenths[l] = tn.Pick(rng, 0, 1, 1, 2, 2, 3, 3, 7, math.Inf(1))
		}
		exact := func(l topology.LinkID) float64 { return tenths[l] }
		cost := func(_ *spectrum.View, l topology.LinkID) float64 { return tenths[l] / 10 }
		source, target := tn.RandomPair(rng, topo.NumNodes())
		want := slices.DeleteFunc(tn.Paths(topo, source, target), func(p topology.Path) bool { return math.IsInf(tn.PathCost(p, exact), 1) })
		tn.SortPaths(want, exact)
		k := 1 + rng.IntN(30)
		got := tn.Must(routing.KShortest(k, cost).Routes(emptyView(topo), oneSlot(source, target)))
		tn.Equal(t, "paths", linkIDs(got), linkIDs(want[:min(k, len(want))]))
	}
}

func TestYenAgreesWithGonum(t *testing.T) {
	rng := tn.Rand(2)
	for _, name := range topology.Names() {
		topo := tn.Must(topology.Named(name))
		v, router := emptyView(topo), routing.KShortest(6, routing.ByLength)
		for range 15 {
			source, target := tn.RandomPair(rng, topo.NumNodes())
			var got, want []float64 // gonum's choice among ties varies, so compare lengths
			for _, p := range tn.Must(router.Routes(v, oneSlot(source, target))) {
				got = append(got, p.Km())
			}
			for _, nodes := range path.YenKShortestPaths(topo.Graph(), 6, math.Inf(1), simple.Node(source), simple.Node(target)) {
				var ids []topology.NodeID
				for _, n := range nodes {
					ids = append(ids, topology.NodeID(n.ID()))
				}
				want = append(want, tn.Through(topo, ids...).Km())
			}
			tn.Equal(t, name, got, want)
		}
	}
}

func TestFewerPathsThanKAreNotPadded(t *testing.T) {
	grid := tn.Graph([3]int{0, 1, 1}, [3]int{1, 2, 1}, [3]int{3, 4, 1}, [3]int{4, 5, 1}, [3]int{0, 3, 1}, [3]int{1, 4, 1}, [3]int{2, 5, 1})
	router := routing.KShortest(10, routing.ByHops)
	tn.Equal(t, "2 x 3 grid", len(tn.Must(router.Routes(emptyView(grid), oneSlot(0, 5)))), 4)
	tn.Equal(t, "line", len(tn.Must(router.Routes(emptyView(tn.Line(5)), oneSlot(0, 5)))), 1)
}

func TestKShortestRefusesBadArguments(t *testing.T) {
	constant := func(c float64) routing.Cost { return func(*spectrum.View, topology.LinkID) float64 { return c } }
	for cause, router := range map[string]routing.Router{
		"k is 0":           routing.KShortest(0, routing.ByHops),
		"k is 10001":       routing.KShortest(routing.MaxK+1, routing.ByHops),
		"cost is nil":      routing.KShortest(1, nil),
		"(0-1) has cost -": routing.KShortest(1, constant(-1)),
		"cost NaN":         routing.KShortest(1, constant(math.NaN())),
		"another topology": routing.Fixed([]topology.Path{tn.Through(tn.Line(1), 0, 1)}),
	} {
		_, err := router.Routes(emptyView(tn.Line(1)), oneSlot(0, 1))
		tn.Names(t, err, cause)
	}
	_, err := routing.KShortest(1, routing.ByHops).Routes(emptyView(tn.Line(1)), oneSlot(0, 7))
	tn.Names(t, err, "unknown target node 7")
}

func TestFixedKeepsItsOrder(t *testing.T) {
	topo := tn.Graph([3]int{0, 1, 1}, [3]int{1, 2, 1}, [3]int{0, 2, 1})
	long, short := tn.Through(topo, 0, 1, 2), tn.Through(topo, 0, 2)
	router, v := routing.Fixed([]topology.Path{long, tn.Through(topo, 0, 1), short}), emptyView(topo)
	tn.Equal(t, "0 to 2", tn.Must(router.Routes(v, oneSlot(0, 2))), []topology.Path{long, short})
	tn.Equal(t, "2 to 0", len(tn.Must(router.Routes(v, oneSlot(2, 0)))), 0)
}

func TestOneTableServesManyGoroutines(t *testing.T) {
	topo := topology.NSFNET()
	shared := routing.KShortest(4, routing.ByLength)
	var wg sync.WaitGroup
	for seed := range 4 {
		wg.Add(1)
		go func() {
			defer wg.Done()
			rng, v, own := tn.Rand(seed), emptyView(topo), routing.KShortest(4, routing.ByLength)
			for range 300 {
				r := oneSlot(tn.RandomPair(rng, 14))
				if !slices.EqualFunc(tn.Must(shared.Routes(v, r)), tn.Must(own.Routes(v, r)), topology.Path.Equal) {
					t.Errorf("the shared table differs for %v", r)
				}
			}
		}()
	}
	wg.Wait()
}

// BenchmarkAllPairs finds five paths for every ordered pair of usa100.
func BenchmarkAllPairs(b *testing.B) {
	topo := tn.Must(topology.Named("usa100"))
	forAllPairs := func(find func(source, target topology.NodeID)) {
		for i := range topology.NodeID(100 * 100) {
			if i/100 != i%100 {
				find(i/100, i%100)
			}
		}
	}
	b.Run("eon", func(b *testing.B) {
		v := emptyView(topo)
		for b.Loop() {
			router := routing.KShortest(5, routing.ByLength)
			forAllPairs(func(s, t topology.NodeID) { tn.Must(router.Routes(v, oneSlot(s, t))) })
		}
	})
	b.Run("gonum", func(b *testing.B) {
		g := simple.NewWeightedUndirectedGraph(0, math.Inf(1))
		for _, f := range topo.Fibers() {
			g.SetWeightedEdge(g.NewWeightedEdge(simple.Node(f.A), simple.Node(f.B), f.Km))
		}
		for b.Loop() {
			forAllPairs(func(s, t topology.NodeID) { path.YenKShortestPaths(g, 5, math.Inf(1), simple.Node(s), simple.Node(t)) })
		}
	})
}
