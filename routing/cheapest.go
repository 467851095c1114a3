package routing

import (
	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Cheapest returns the router of adaptive routing. For each request it reads the cost of every link
// anew, and returns the one path of the least cost, by Dijkstra's algorithm. So the cost may follow
// the load, which a cost for [KShortest] must not.
//
// Cheapest does not test whether the path is within reach or has a free block. So a request may be
// blocked although another path could carry it. [SFPS] takes the same costs, and finds that other
// path. A request with constraints is routed as the package comment describes.
//
// If every path has a link of infinite cost, the error is [spectrum.NoRoute]. But if some path's
// links are infinite only because they are full, as under [ByScarcity], the error is the reason
// that SFPS would give, usually [spectrum.NoSpectrum], so that a defragmenter gets its turn.
//
// The router is a [Policy]. For requests without constraints, it allocates memory only when it
// returns a path for the first time.
func Cheapest(cost Cost) Router { return &cheapestRouter{cost: cost} }

type cheapestRouter struct {
	cost   Cost
	search cheapestSearch
}

// Routes implements [Router].
func (c *cheapestRouter) Routes(v *spectrum.View, r spectrum.Request) ([]topology.Path, error) {
	if err := v.CheckRequest(r); err != nil {
		return nil, err
	}
	if err := c.search.assignCosts(v, &r, c.cost); err != nil {
		return nil, err
	}
	return c.search.cheapestPath(v, &r)
}

// Validate reports what would keep the router from working on v.
func (c *cheapestRouter) Validate(v *spectrum.View) error {
	return c.search.assignCosts(v, &spectrum.Request{}, c.cost)
}

// Forbids implements [Policy].
func (c *cheapestRouter) Forbids(v *spectrum.View, l topology.LinkID) bool {
	return c.cost.forbids(v, l)
}

// OnlyListed implements [Policy].
func (*cheapestRouter) OnlyListed() bool { return false }

// cheapestSearch is the search of [Cheapest] and [LeastLoaded]. Call assignCosts or assignLoads,
// and then cheapestPath with the same request. The zero value is ready to use, on any network.
type cheapestSearch struct {
	topo *topology.Topology // that the other fields are for
	cost Cost               // that of the last assignCosts

	// Dijkstra's algorithm serves a request without constraints, and the seeker one that has some.
	costs  []float64 // by link
	tree   *search.Tree
	seeker search.Seeker

	// These keep a search from allocating.
	links  []topology.LinkID
	cache  search.PathCache
	result [1]topology.Path
}

// assignCosts reads the cost of each link that r may use.
func (s *cheapestSearch) assignCosts(v *spectrum.View, r *spectrum.Request, cost Cost) error {
	if cost == nil {
		return errNilCost
	}
	if topo := v.Topology(); topo != s.topo {
		*s = cheapestSearch{
			topo:  topo,
			costs: make([]float64, topo.NumLinks()),
			tree:  search.NewTree(search.NewGraph(topo)),
		}
	}
	s.cost = cost
	if r.Constrained() {
		return withPackageName(s.seeker.Begin(v, *r, cost, 0))
	}
	return cost.fill(s.costs, v)
}

// assignLoads is assignCosts for the cost trafficLoad. A load is a whole number and is never negative,
// so it needs neither the check nor the rounding that other costs get.
func (s *cheapestSearch) assignLoads(v *spectrum.View, r *spectrum.Request) error {
	mayUseAllLinks := !r.Constrained() && v.Outages() == 0
	if !mayUseAllLinks || v.Topology() != s.topo {
		return s.assignCosts(v, r, trafficLoad)
	}
	s.cost = trafficLoad
	costs := s.costs
	for l := range costs {
		costs[l] = trafficLoad(v, topology.LinkID(l))
	}
	return nil
}

// cheapestPath returns the one cheapest path under the assigned costs, or the reason to block r.
func (s *cheapestSearch) cheapestPath(v *spectrum.View, r *spectrum.Request) ([]topology.Path, error) {
	if r.Constrained() {
		return s.seeker.Servable(1)
	}
	s.links = s.tree.AppendShortest(s.links[:0], s.costs, r.Source, r.Target)
	if len(s.links) == 0 {
		// There may be no route at all, or only none over links that are not full.
		if err := s.seeker.Begin(v, *r, s.cost, 0); err != nil {
			return nil, withPackageName(err)
		}
		return nil, s.seeker.Diagnose()
	}
	path, err := s.cache.Path(s.topo, s.links)
	if err != nil {
		return nil, err
	}
	s.result[0] = path
	return s.result[:], nil
}
