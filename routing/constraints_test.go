package routing_test

import (
	"errors"
	"runtime"
	"slices"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

func TestConstrainedSearchesAgreeWithExhaustiveSearch(t *testing.T) {
	rng, found, passed := tn.Rand(8), 0, 0
	for range 2000 {
		topo := tn.RandomTopology(rng, 5+rng.IntN(5), 2+rng.IntN(8), tn.Pick(rng, 0, 0.3, 0.6))
		n := tn.Must(spectrum.NewNetwork(topo, tn.RealGrid(rng, topo, tn.RandomConfig(rng, 8+rng.IntN(8), 1))))
		tn.ScatterConstrained(rng, n, rng.IntN(20), 3)
		own := make([]float64, topo.NumLinks())
		for l := range own {
			own[l] = float64(rng.IntN(4))
		}
		cost, k := func(_ *spectrum.View, l topology.LinkID) float64 { return own[l] }, 1+rng.IntN(6)
		for range 3 {
			r := tn.Constrain(rng, n.View, tn.RandomRequest(rng, n.View, 5))
			if !r.Constrained() {
				continue
			}
			all := tn.Paths(topo, r.Source, r.Target)
			tn.SortPaths(all, func(l topology.LinkID) float64 { return own[l] })
			check := func(router routing.Router, v *spectrum.View, most int) {
				want := slices.DeleteFunc(slices.Clone(all), func(p topology.Path) bool { return !tn.Feasible(v, r, p) })
				got, err := router.Routes(n.View, r)
				if !slices.EqualFunc(got, want[:min(len(want), most)], topology.Path.Equal) || len(want) == 0 && !errors.Is(err, spectrum.ErrBlocked) {
					t.Fatalf("%+v got %v, %v; feasible are %v", r, got, err, want)
				}
				if errors.Is(err, spectrum.NoRoute) == slices.ContainsFunc(all, func(p topology.Path) bool { return tn.Keeps(r, p) }) {
					t.Fatalf("%+v got %v", r, err)
				}
				found, passed = found+len(got), passed+len(got)*len(r.Constraints().Via)
			}
			check(sfps(cost), n.View, 1)
			check(spv(cost), n.View, 1)
			check(msp(cost), n.View, 1)
			check(routing.KShortest(k, cost), n.Empty(), k)
		}
	}
	if found < 5000 || passed < 1000 {
		t.Errorf("%d paths, through %d nodes asked for, test too little", found, passed)
	}
}

func TestConstrainedRequestsLeaveNothingBehind(t *testing.T) {
	n := tn.Must(spectrum.NewNetwork(tn.Must(topology.Named("usa100")), spectrum.Config{}))
	for _, router := range []routing.Router{routing.KShortest(1, routing.ByLength), sfps(routing.ByLength), routing.LeastLoaded()} {
		rng := tn.Rand(1)
		heapAfter := func(requests int) int {
			for range requests {
				r := oneSlot(tn.RandomPair(rng, 100)).With(spectrum.Constraints{AvoidLinks: []topology.LinkID{topology.LinkID(rng.IntN(342))}})
				if _, err := router.Routes(n.View, r); err != nil && !errors.Is(err, spectrum.NoRoute) {
					t.Fatal(err)
				}
			}
			var m runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&m)
			return int(m.HeapAlloc)
		}
		if before, after := heapAfter(200), heapAfter(2000); after-before > 100_000 { // the paths would take 400,000
			t.Errorf("%T: the heap grew from %d to %d bytes", router, before, after)
		}
		runtime.KeepAlive(router)
	}
}

// The nodes to pass are taken from a long random path, so a route exists, but often none
// near the shortest.
func TestNodesOnAWindingPathCanBePassed(t *testing.T) {
	n, rng := tn.Must(spectrum.NewNetwork(tn.Must(topology.Named("usa100")), spectrum.Config{})), tn.Rand(3)
	router := routing.SFPS(routing.ByLength, routing.SearchOptions{StepLimit: 100_000})
	for tried := 0; tried < 100; {
		walk := []topology.NodeID{topology.NodeID(rng.IntN(100))}
		for range 200 {
			if next := tn.Pick(rng, slices.Collect(n.Topology().LinksFrom(walk[len(walk)-1]))...).To; !slices.Contains(walk, next) {
				walk = append(walk, next)
			}
		}
		if last := len(walk) - 1; last >= 25 {
			tried++
			r := oneSlot(walk[0], walk[last]).With(spectrum.Constraints{Via: []topology.NodeID{walk[last/4], walk[last/2], walk[3*last/4]}})
			if paths, err := router.Routes(n.View, r); err != nil || !tn.Keeps(r, paths[0]) {
				t.Errorf("%+v got %v, %v", r, paths, err)
			}
		}
	}
}

func TestPastItsLimitASearchSettlesForAnyPathThroughTheNodes(t *testing.T) {
	n, rng := tn.Must(spectrum.NewNetwork(tn.Must(topology.Named("usa100")), spectrum.Config{})), tn.Rand(4)
	hasty := routing.SFPS(routing.ByLength, routing.SearchOptions{StepLimit: 10_000})
	patient := routing.SFPS(routing.ByLength, routing.SearchOptions{StepLimit: 100_000})
	settled := 0
	for range 100 {
		some := rng.Perm(100)
		r := oneSlot(topology.NodeID(some[0]), topology.NodeID(some[1])).With(spectrum.Constraints{
			Via: []topology.NodeID{topology.NodeID(some[2]), topology.NodeID(some[3]), topology.NodeID(some[4])},
		})
		if paths, err := hasty.Routes(n.View, r); err == nil {
			tn.Equal(t, "it passes the nodes", tn.Keeps(r, paths[0]), true)
			if best := tn.Must(patient.Routes(n.View, r))[0]; best.Km() < paths[0].Km() {
				settled++
			}
		}
	}
	if settled == 0 {
		t.Error("no request settled for a longer path")
	}
}
