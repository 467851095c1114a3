package routing

import (
	"math"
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
	lastPair, pair := make([]int64, v.NumRows()), int64(0) // by row
	count := func(links []topology.LinkID) {
		for _, l := range links {
			if row := v.Row(l); lastPair[row] != pair {
				lastPair[row] = pair
				c.pairs[l]++
			}
		}
	}
	for target := range topology.NodeID(t.NumNodes()) {
		for source := range topology.NodeID(t.NumNodes()) {
			pair++
			yen.Each(source, target, k, count)
		}
	}
	for l := 0; l < len(c.pairs) && c.directions == spectrum.Shared; l += 2 {
		both := c.pairs[l] + c.pairs[l+1]
		c.pairs[l], c.pairs[l+1] = both, both
	}
	return c
}
