package routing

import (
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// LeastLoaded returns the router of least-loaded routing. It gives the one path that has the fewest
// busy slots, summed over all its links and cores. On an empty network all paths tie, and the path
// of the fewest hops wins. To weigh the load in another way, give your own [Cost] to [Cheapest].
//
// It is the routing of Algorithm 1 (LB-RMA) of Zhang, Yeung and Jin, "LBFA: A Load-Balanced and
// Fragmentation-Aware Resource Allocation Algorithm in Space-Division Multiplexing Elastic Optical
// Networks", Photonics 8(10), 456, 2021, https://doi.org/10.3390/photonics8100456. As in the
// paper, the router does not test whether the path is within reach or has a free block; [SFPS]
// does. It departs from the paper in three ways:
//
//   - The allocator, not the router, chooses the modulation format (lines 6 and 7).
//   - A slot that is reserved, or outside its link's range, counts as busy.
//   - A request with constraints is routed as the package comment describes.
//
// For requests without constraints, the router allocates memory only when it returns a path for the
// first time.
func LeastLoaded() Router { return new(leastLoadedRouter) }

type leastLoadedRouter struct {
	search cheapestSearch
}

// Routes is Algorithm 1 of Zhang, Yeung and Jin, whose line numbers it gives.
func (ll *leastLoadedRouter) Routes(v *spectrum.View, r spectrum.Request) ([]topology.Path, error) {
	if err := v.CheckRequest(r); err != nil {
		return nil, err
	}

	// Lines 1 to 4: the cost of each link l is its traffic load σ_l.
	if err := ll.search.assignLoads(v, &r); err != nil {
		return nil, err
	}

	// Line 5: Dijkstra's algorithm finds the least-loaded path p.
	// Lines 6 and 7, the format and the number of slots, are left to View.Modes and the allocator.
	return ll.search.cheapestPath(v, &r)
}

// trafficLoad is σ_l of Eq. 7: the number of busy slots of a link, summed over its cores.
func trafficLoad(v *spectrum.View, l topology.LinkID) float64 { return float64(v.BusySlots(l)) }
