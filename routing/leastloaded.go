package routing

import (
	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// LeastLoaded returns the router of Algorithm 1 of Zhang, Yeung and Jin, "LBFA: A
// Load-Balanced and Fragmentation-Aware Resource Allocation Algorithm in
// Space-Division Multiplexing Elastic Optical Networks". It gives the one path with
// the fewest busy slots, summed over its links and cores. On an empty network all
// paths tie, and the fewest hops win. Like the paper, it looks at neither reach nor
// free blocks, unless the request has constraints; [SFPS] does.
//
// It allocates only when it returns a path for the first time.
func LeastLoaded() Router { return new(leastLoaded) }

type leastLoaded struct {
	topo   *topology.Topology
	tree   *search.Tree
	costs  []float64
	links  []topology.LinkID
	cache  search.PathCache
	path   [1]topology.Path
	seeker search.Seeker
}

func byLoad(v *spectrum.View, l topology.LinkID) float64 { return float64(v.BusySlots(l)) }

func (r *leastLoaded) Routes(v *spectrum.View, req spectrum.Request) (_ []topology.Path, err error) {
	if t := v.Topology(); t != r.topo {
		*r = leastLoaded{topo: t, tree: search.NewTree(search.NewGraph(t)), costs: make([]float64, t.NumLinks())}
	}
	if err := v.CheckRequest(req); err != nil {
		return nil, err
	}
	if req.Constrained() {
		if err := r.seeker.Begin(v, req, byLoad, 0); err != nil {
			return nil, inPackage(err)
		}
		return r.seeker.Servable(1)
	}
	if err := Cost(byLoad).evaluate(v, r.costs); err != nil {
		return nil, err
	}
	if r.links = r.tree.AppendShortest(r.links[:0], r.costs, req.Source, req.Target); len(r.links) == 0 {
		return nil, spectrum.NoRoute
	}
	if r.path[0], err = r.cache.Path(r.topo, r.links); err != nil {
		return nil, err
	}
	return r.path[:], nil
}
