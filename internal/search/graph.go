// Package search finds paths over link IDs. It is the engine of the routers and
// of the defragmenters that choose their own path.
//
// Every search ranks paths in one total order: by cost, then hops, then length,
// then link IDs from the source on. A link of infinite cost is never used.
package search

import (
	"cmp"
	"math"

	"github.com/flexgrid-go/eon/topology"
)

// Graph is a topology in flat arrays.
type Graph struct {
	Topology    *topology.Topology
	out         [][]arc
	arcs        []arc // by link
	regenerator []bool
}

type arc struct {
	link, reverse topology.LinkID
	to            topology.NodeID
	mm            float64 // a whole number, so sums are exact
}

// NewGraph flattens t.
func NewGraph(t *topology.Topology) *Graph {
	g := &Graph{
		Topology:    t,
		out:         make([][]arc, t.NumNodes()),
		arcs:        make([]arc, t.NumLinks()),
		regenerator: make([]bool, t.NumNodes()),
	}
	for n := range topology.NodeID(t.NumNodes()) {
		g.regenerator[n] = t.Node(n).Regenerator
		for l := range t.LinksFrom(n) {
			g.arcs[l.ID] = arc{l.ID, l.Reverse, l.To, math.Round(l.Km * 1e6)}
			g.out[n] = append(g.out[n], g.arcs[l.ID])
		}
	}
	return g
}

// rank is a path's place in the order, short of its link IDs.
type rank struct {
	cost float64
	hops int
	mm   float64
}

func unreachable() rank { return rank{cost: math.Inf(1)} }

func (r rank) reachable() bool { return r.cost <= math.MaxFloat64 }

func (r rank) plus(o rank) rank { return rank{r.cost + o.cost, r.hops + o.hops, r.mm + o.mm} }

func (r rank) over(a arc, cost float64) rank { return rank{r.cost + cost, r.hops + 1, r.mm + a.mm} }

func (r rank) less(o rank) bool {
	if r.cost != o.cost {
		return r.cost < o.cost
	}
	if r.hops != o.hops {
		return r.hops < o.hops
	}
	return r.mm < o.mm
}

// wholeMM returns the most whole millimeters that a topology.Path would call within km,
// where 0 is no limit.
func wholeMM(km float64) float64 {
	mm := math.Round(cmp.Or(km, math.Inf(1)) * 1e6)
	if km != 0 && mm/1e6 > km {
		mm--
	}
	return mm
}
