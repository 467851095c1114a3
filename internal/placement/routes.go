package placement

import (
	"cmp"
	"math"
	"slices"

	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/pipeline"
	"github.com/flexgrid-go/eon/internal/placement/internal/packing"
	"github.com/flexgrid-go/eon/internal/placement/internal/split"
	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

const (
	// mostRoutes is how many routes are listed for one path, or as partners of one route.
	mostRoutes = 200
	// mostRoutesInAll bounds the two together, in one search among all routes.
	mostRoutesInAll = 1000
)

// routeFinder is the memory that the listing of routes keeps from one task to the next.
type routeFinder struct {
	pairs   search.Pairs
	listers [2]search.Lister
	oneHops search.PathCache
	// costs are the last result of linkCosts, and newCosts is scratch for the next.
	costs, newCosts []float64
	likely          []topology.Path

	room    search.Room
	bound   packing.Bound
	classes []split.Class
	// idealEmpty caches the empty network with no crosstalk.
	idealEmpty *spectrum.View
	// scratchEmpty caches a copy of the empty network to try carriers on.
	scratchEmpty *spectrum.Network
}

// routersPaths returns the router's paths for one carrier. They hold until it is asked again.
func (s *Searcher) routersPaths(r spectrum.Request) []topology.Path {
	paths, err := s.pipeline.Router.Routes(s.net.View, r)
	if err != nil {
		s.noteError(err)
		return nil
	}
	for _, path := range paths {
		s.routerFault = cmp.Or(s.routerFault, pipeline.CheckPath(s.net.View, &r, path))
	}
	return paths
}

// appendRoutersRoutes appends, each once, the permitted paths that the router gives for any rate
// that the largest carrier may have. A router that looks for room answers each rate differently.
func (s *Searcher) appendRoutersRoutes(dst []topology.Path, r spectrum.Request) []topology.Path {
	for _, gbps := range s.leading {
		for _, path := range s.routersPaths(withRate(r, gbps)) {
			if s.mustStop() {
				return dst
			}
			if s.net.Permits(r, path) && !slices.ContainsFunc(dst, path.Equal) {
				dst = append(dst, path)
			}
		}
	}
	return dst
}

func (s *Searcher) hasRouteTable() bool {
	return s.pipeline.Policy != nil && s.pipeline.Policy.OnlyListed()
}

// findAmongLikely calls accept with the routes that nearly always serve a goal, until it returns
// true: those that the paths must keep, the router's, or the cheapest few disjoint pairs.
func (s *Searcher) findAmongLikely(g *goal, accept func(routes) bool) bool {
	if g.isFreePair() {
		return s.findAmongCheapPairs(accept)
	}
	var on routes
	for i := range g.count {
		if g.paths[i].keepsRoute {
			on[i] = g.paths[i].route()
		}
	}
	last := g.count - 1
	if g.paths[last].keepsRoute {
		return accept(on)
	}
	s.likely = s.appendRoutersRoutes(s.likely[:0], g.paths[last].narrowed)
	for _, route := range s.likely {
		on[last] = route
		if s.mustStop() {
			return false
		}
		if accept(on) {
			return true
		}
	}
	return false
}

func (s *Searcher) findAmongCheapPairs(accept func(routes) bool) bool {
	if s.hasRouteTable() {
		return false // Its few routes are all paired by findAmongAll.
	}
	r := s.request
	if isInGroup(r) {
		r = withProtection(s.keptApart(), r.Protection())
	}
	for _, pair := range s.pairs.Cheap(s.net.View, r, s.linkCosts()) {
		if !s.mustStop() && accept(routes(pair)) {
			return true
		}
		// The paths of a service that exists may differ in where they can go.
		pathsAreAlike := s.service.Lit == nil && s.working().request.Rules == s.backup().request.Rules
		if !pathsAreAlike && !s.mustStop() && accept(routes{pair[1], pair[0]}) {
			return true
		}
	}
	return false
}

// linkCosts returns the costs by which routes are ranked. They are those of a router that has fixed
// ones, and otherwise the lengths of the links that the router allows. Nobody may change them.
func (s *Searcher) linkCosts() []float64 {
	policy := s.pipeline.Policy
	if ranker, ok := policy.(interface {
		LinkCosts(*spectrum.View) []float64
	}); ok {
		if costs := ranker.LinkCosts(s.net.View); costs != nil {
			return costs
		}
	}

	lengthIfAllowed := func(v *spectrum.View, link topology.LinkID) float64 {
		if policy != nil && policy.Forbids(v, link) {
			return math.Inf(1)
		}
		return routing.ByLength(v, link)
	}
	s.newCosts = buffer.Resized(s.newCosts, s.net.Topology().NumLinks())
	_ = search.FillCosts(s.newCosts, s.net.View, &spectrum.Request{}, lengthIfAllowed) // No length is negative.
	if !slices.Equal(s.newCosts, s.costs) {
		s.costs = slices.Clone(s.newCosts)
	}
	return s.costs
}

// findAmongAll calls accept with all the routes for a goal that meet a requirement, until it returns
// true. It takes the routes of the first path by rising cost, and with each its partners by rising
// cost. If it stops at one of its limits, it sets gaveUp.
func (s *Searcher) findAmongAll(g *goal, need requirement, accept func(routes) bool) (found bool) {
	if s.mustStop() {
		return false
	}
	routesLeft := mostRoutesInAll
	first := s.newRouteSource(&s.listers[0], &g.paths[0], need, &routesLeft)
	leavesRoomForLater := first.leavingRoomForLater()
	if g.count == 1 {
		first.each(leavesRoomForLater, func(route topology.Path) (more bool) {
			found = accept(routes{route})
			return !found
		})
		return found
	}

	partners := s.newRouteSource(&s.listers[1], &g.paths[1], need, &routesLeft)
	first.closeLinksWithNoPartner(partners.mayHavePartner)
	mayGoOn := func(beginning topology.Path) bool {
		return partners.mayHavePartner(beginning) && (leavesRoomForLater == nil || leavesRoomForLater(beginning))
	}
	first.each(mayGoOn, func(route topology.Path) (more bool) {
		partners.keepClearOf(route)
		partners.each(leavesRoomForLater, func(partner topology.Path) (more bool) {
			s.unfit = nil
			found = accept(routes{route, partner})
			// If it was the first route that failed, another partner would not help.
			return !found && s.unfit != g.paths[0].servicePath
		})
		return !found
	})
	return found
}

// routeSource lists the routes that one path of a goal may take.
type routeSource struct {
	s          *Searcher
	need       requirement
	routesLeft *int
	// request is for whole routes, and anyRoute for parts of them.
	request, anyRoute spectrum.Request

	// The routes come from the lister or, if that is nil, from the list.
	lister *search.Lister
	list   []topology.Path
	// other is the route that they must be disjoint from, if any.
	other topology.Path
}

func (s *Searcher) newRouteSource(lister *search.Lister, p *goalPath, need requirement, routesLeft *int) *routeSource {
	source := &routeSource{s: s, need: need, routesLeft: routesLeft, request: p.narrowed, anyRoute: forAnyRoute(p.narrowed)}
	switch {
	case p.keepsRoute:
		source.list = []topology.Path{p.route()}
	case s.hasRouteTable():
		source.list = s.appendRoutersRoutes(nil, p.narrowed)
	default:
		source.lister = lister
		source.beginListing()
	}
	return source
}

func (rs *routeSource) beginListing() {
	s := rs.s
	rs.lister.Begin(cmp.Or(rs.need.roomIn, s.net.View), rs.request, s.linkCosts())
	rs.lister.InterruptWith(s.net.View)
	if rs.need.reach {
		rs.lister.RequireReach(s.leading)
	}
	if rs.need.roomIn == nil {
		return
	}
	rs.lister.RequireRoom(s.leading, s.pipeline.MaxCores)

	// The lister looks for room for one carrier. A link with no room for all of them is no use either.
	if s.isSplittable() {
		for link := range topology.LinkID(s.net.Topology().NumLinks()) {
			if s.mustStop() {
				return
			}
			if !rs.lister.IsClosed(link) && !rs.mayHoldPart(s.oneHop(link)) {
				rs.lister.Close(link)
			}
		}
	}
}

// mayHoldPart is false only if no route that has these links has room. A part that is cut off at a
// node with terminal noise proves nothing, because a route that passes the node does not get that noise.
func (rs *routeSource) mayHoldPart(part topology.Path) bool {
	v := rs.need.roomIn
	isNoisyCut := func(n topology.NodeID) bool {
		return v.NodeAddsNoise(n) && n != rs.request.Source && n != rs.request.Target
	}
	return isNoisyCut(part.Source()) || isNoisyCut(part.Target()) || rs.s.mayHold(v, rs.anyRoute, part)
}

func (s *Searcher) oneHop(link topology.LinkID) topology.Path {
	path, _ := s.oneHops.Path(s.net.Topology(), []topology.LinkID{link}) // Every link is a path.
	return path
}

// each calls more with each route, until it returns false. If mayGoOn is not nil, it is asked about
// the beginnings of routes, and spares the search those for which it returns false.
func (rs *routeSource) each(mayGoOn func(beginning topology.Path) bool, more func(topology.Path) bool) {
	s := rs.s
	visit := func(route topology.Path) bool {
		if *rs.routesLeft == 0 {
			s.gaveUp = true
			return false
		}
		*rs.routesLeft--
		return !s.mustStop() && (!s.routeMeets(rs.request, route, rs.need) || more(route))
	}

	if rs.lister == nil {
		for _, route := range rs.list {
			if s.request.Protection().Holds(route, rs.other) && !visit(route) {
				return
			}
		}
		return
	}

	isPromising := func(links []topology.LinkID) bool {
		if s.mustStop() {
			return true // This ends the questions, and the lister then gives up.
		}
		beginning, _ := s.net.Topology().Path(links...) // They are the first links of a path.
		hasRoom := rs.need.roomIn == nil || rs.mayHoldPart(beginning)
		return hasRoom && (mayGoOn == nil || mayGoOn(beginning))
	}
	if rs.lister.Each(mostRoutes, isPromising, visit) {
		s.gaveUp = true
	}
}

func (rs *routeSource) keepClearOf(other topology.Path) {
	rs.other = other
	if rs.lister != nil {
		rs.lister.KeepClearOf(other, rs.s.request.Protection())
	}
}

// mayHavePartner reports whether the source may have a route that is disjoint from some links.
func (rs *routeSource) mayHavePartner(links topology.Path) bool {
	rs.keepClearOf(links)
	return rs.lister == nil || rs.lister.Any()
}

// closeLinksWithNoPartner closes the links of the cheapest routes that no partner can be disjoint
// from, such as the only one into the target that has room. Otherwise the search would list every
// route that ends with such a link, only to find no partner for any.
func (rs *routeSource) closeLinksWithNoPartner(mayHavePartner func(links topology.Path) bool) {
	for closedAny := rs.lister != nil; closedAny; {
		closedAny = false
		var cheapest topology.Path
		rs.lister.Each(1, nil, func(route topology.Path) (more bool) {
			cheapest = route
			return false
		})
		if cheapest.Hops() == 0 || mayHavePartner(cheapest) {
			return
		}
		for link := range cheapest.Links() {
			if rs.s.mustStop() {
				return
			}
			if !mayHavePartner(rs.s.oneHop(link)) {
				rs.lister.Close(link)
				closedAny = true
			}
		}
	}
}
