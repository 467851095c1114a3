package routing

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// ByInterference returns the cost of the minimum interference routing (MIR) of
// Wang et al., Eq. 4: the number of ordered node pairs whose k shortest paths by km
// use the link or, with shared directions, its reverse. The counts are for the
// whole topology, whatever is out of service, and are made on first use. If k is
// not between 1 and [MaxK], every link costs NaN, which routers refuse.
//
// The cost is safe for concurrent use, so routers can share the counting.
func ByInterference(k int) Cost { return (&interference{k: k}).cost }

type interference struct {
	k      int
	counts atomic.Pointer[linkCounts]
}

type linkCounts struct {
	topo       *topology.Topology
	directions spectrum.Directions
	pairs      []float64
}

func (in *interference) cost(v *spectrum.View, l topology.LinkID) float64 {
	if in.k < 1 || in.k > MaxK || !v.Topology().HasLink(l) {
		return math.NaN()
	}
	c := in.counts.Load()
	if c == nil || c.topo != v.Topology() || c.directions != v.Directions() {
		c = countPairs(v, in.k)
		in.counts.Store(c)
	}
	return c.pairs[l]
}

func countPairs(v *spectrum.View, k int) *linkCounts {
	t := v.Topology()
	c := &linkCounts{topo: t, directions: v.Directions(), pairs: make([]float64, t.NumLinks())}
	km := make([]float64, t.NumLinks())
	_ = search.FillCosts(km, v, nil, ByLength) // no length is negative
	yen := search.NewYen(search.NewGraph(t), km)
	var used []topology.LinkID
	for target := range topology.NodeID(t.NumNodes()) {
		for source := range topology.NodeID(t.NumNodes()) {
			paths, _ := yen.Paths(source, target, k) // Yen's paths are always sound
			used = used[:0]
			for _, p := range paths {
				for l := range p.Links() {
					if used = append(used, l); c.directions == spectrum.Shared {
						used = append(used, t.Link(l).Reverse)
					}
				}
			}
			slices.Sort(used)
			for _, l := range slices.Compact(used) {
				c.pairs[l]++
			}
		}
	}
	return c
}
