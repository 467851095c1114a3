package placement

import (
	"slices"

	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// This file spares a joint search the routes of one member that leave no route for a later one. Each
// test asks less of the later members than placing them would, so none rejects a solution.

// partner is a later member of a joint search that shares a group with an earlier one.
type partner struct {
	member int
	// kinds are those of disjointness that must hold between the two.
	kinds []spectrum.Disjointness
	// lister has the routes that it could take before the earlier one is placed.
	lister search.Lister
}

// membership says that a request, given by its index, is in a group.
type membership struct {
	member int
	by     spectrum.Disjointness
}

// membersByGroup returns the memberships of each group, by rising index of the request.
func membersByGroup(requests []spectrum.Request) map[string][]membership {
	groups := make(map[string][]membership)
	for i, r := range requests {
		for _, group := range r.Constraints().DisjointGroups {
			groups[group.Name] = append(groups[group.Name], membership{member: i, by: max(group.By, spectrum.LinkDisjoint)})
		}
	}
	return groups
}

// partnersOf returns the partners of each request.
func partnersOf(requests []spectrum.Request) [][]partner {
	groups := membersByGroup(requests)
	partners := make([][]partner, len(requests))
	for i, r := range requests {
		for _, group := range r.Constraints().DisjointGroups {
			for _, other := range groups[group.Name] {
				if other.member > i {
					partners[i] = addPartner(partners[i], other.member, max(group.By, spectrum.LinkDisjoint))
					partners[i] = addPartner(partners[i], other.member, other.by)
				}
			}
		}
	}
	return partners
}

func addPartner(partners []partner, member int, by spectrum.Disjointness) []partner {
	i := slices.IndexFunc(partners, func(p partner) bool { return p.member == member })
	if i < 0 {
		return append(partners, partner{member: member, kinds: []spectrum.Disjointness{by}})
	}
	if !slices.Contains(partners[i].kinds, by) {
		partners[i].kinds = append(partners[i].kinds, by)
	}
	return partners
}

// lackFibersAtAnEnd reports whether more paths of one group end at a node than it has fibers for them.
// That is the commonest way for a large group to fail, and a search could show it only by trying every route.
func lackFibersAtAnEnd(v *spectrum.View, requests []spectrum.Request) bool {
	for _, members := range membersByGroup(requests) {
		endingAt := make(map[topology.NodeID][]spectrum.Request)
		members = slices.CompactFunc(members, func(a, b membership) bool { return a.member == b.member })
		for _, m := range members {
			r := requests[m.member]
			endingAt[r.Source] = append(endingAt[r.Source], r)
			endingAt[r.Target] = append(endingAt[r.Target], r)
		}
		for node, ending := range endingAt {
			if countPaths(ending) > countUsableFibers(v, node, ending) {
				return true
			}
		}
	}
	return false
}

func countPaths(requests []spectrum.Request) int {
	paths := len(requests)
	for _, r := range requests {
		if r.Protection() != spectrum.Unprotected {
			paths++
		}
	}
	return paths
}

// countUsableFibers returns the number of fibers at a node that at least one of the requests may use.
func countUsableFibers(v *spectrum.View, node topology.NodeID, requests []spectrum.Request) (fibers int) {
	for link := range v.Topology().LinksFrom(node) {
		if slices.ContainsFunc(requests, func(r spectrum.Request) bool { return v.MayUse(r, link.ID) }) {
			fibers++
		}
	}
	return fibers
}

// laterMembers is what the search for one member of a joint search knows of the members after it.
type laterMembers struct {
	joint    *jointSearch
	partners []partner
	// fit is called when a trial of the member on these routes has succeeded. It reports whether the
	// later members then fit too.
	fit func(on routes) bool
	// deadEnds are the member's routes with which they do not. The search offers some routes twice.
	deadEnds []routes
}

// lookAhead prepares the tests of member i's routes. They hold while the network is as it is now.
func (j *jointSearch) lookAhead(i int, requests []spectrum.Request, need requirement) *laterMembers {
	later := &laterMembers{joint: j}
	if j.searchers[i].hasRouteTable() {
		return later // Its few routes can all be tried.
	}
	later.partners = j.partners[i]
	for k := range later.partners {
		p := &later.partners[k]
		s := j.searchers[p.member] // It is idle until member i has a place.
		s.beginNew(requests[p.member])
		if s.mustStop() {
			return &laterMembers{joint: j}
		}
		// A search through given nodes may be long, so the tests do without them.
		anyWay := goalPath{narrowed: withoutVia(s.working().request)}
		s.newRouteSource(&p.lister, &anyWay, need, nil)
	}
	return later
}

// haveRoutesClearOf reports whether each partner may have a route that is disjoint from a route of the
// member, or from a part of one.
func (l *laterMembers) haveRoutesClearOf(links topology.Path) bool {
	for k := range l.partners {
		p := &l.partners[k]
		for _, by := range p.kinds {
			p.lister.KeepClearOf(links, by)
			if !p.lister.Any() {
				return false
			}
		}
	}
	return true
}

// mayFit is false if the later members are sure not to fit once the member is on these routes.
func (l *laterMembers) mayFit(on routes) bool {
	isSame := func(other routes) bool {
		// The two paths of a new service are alike, so their order makes no difference.
		return other[0].Equal(on[0]) && other[1].Equal(on[1]) || other[0].Equal(on[1]) && other[1].Equal(on[0])
	}
	if slices.ContainsFunc(l.deadEnds, isSame) {
		return false
	}
	for _, route := range on {
		if route.Hops() > 0 && !l.haveRoutesClearOf(route) {
			l.noteDeadEnd(on, 1)
			return false
		}
	}
	return true
}

// noteDeadEnd records routes that were tried in vain, and counts their cost against the search's limit.
func (l *laterMembers) noteDeadEnd(on routes, cost int) {
	l.deadEnds = append(l.deadEnds, on)
	l.joint.deadEndsLeft -= cost
}

// leavingRoomForLater returns the test that the beginning of a route must pass for the sake of any later
// members, or nil if there is none. It first closes the links that no route of the source can pass with.
func (rs *routeSource) leavingRoomForLater() func(beginning topology.Path) bool {
	later := rs.s.later
	if later == nil || len(later.partners) == 0 {
		return nil
	}
	rs.closeLinksWithNoPartner(later.haveRoutesClearOf)
	return later.haveRoutesClearOf
}
