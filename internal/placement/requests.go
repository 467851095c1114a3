package placement

import (
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// The functions of this file derive, from the request of a service, those that the algorithms get.

func withRate(r spectrum.Request, gbps float64) spectrum.Request {
	r.Gbps = gbps
	return r
}

// forOneLightpath drops the constraints that concern the service as a whole. Most requests then have
// none left, which is the algorithms' quickest way.
func forOneLightpath(r spectrum.Request) spectrum.Request {
	if !r.Constrained() {
		r.Rules = spectrum.Rules{}
		return r
	}
	c := r.Constraints()
	c.Protection = spectrum.Unprotected
	c.MaxCarriers = 0
	return r.With(c)
}

// withoutDisjointness also drops the constraints to be disjoint from other services.
func withoutDisjointness(r spectrum.Request) spectrum.Request {
	r = forOneLightpath(r)
	c := r.Constraints()
	c.Apart = spectrum.Apart{}
	c.DisjointGroups = nil
	return r.With(c)
}

func withoutVia(r spectrum.Request) spectrum.Request {
	c := r.Constraints()
	c.Via = nil
	c.LooseVia = nil
	return r.With(c)
}

func isInGroup(r spectrum.Request) bool {
	return r.Constrained() && len(r.Constraints().DisjointGroups) > 0
}

func withProtection(r spectrum.Request, by spectrum.Disjointness) spectrum.Request {
	c := r.Constraints()
	c.Protection = by
	return r.With(c)
}

// forAnyRoute keeps only the constraints on the spectrum, so that r can be tried on a part of a route.
func forAnyRoute(r spectrum.Request) spectrum.Request {
	c := r.Constraints()
	return r.With(spectrum.Constraints{
		FirstSlot: c.FirstSlot, EndSlot: c.EndSlot, Channel: c.Channel, Cores: c.Cores,
		Mode: c.Mode, Transceiver: c.Transceiver, SpacingMHz: c.SpacingMHz,
	})
}

// clearOf returns r with no route that fails to be disjoint from another one.
func clearOf(r spectrum.Request, other topology.Path, by spectrum.Disjointness) spectrum.Request {
	return avoiding(r, other.Topology(), func(link topology.Link) bool { return by.Excludes(other, link, r.Source, r.Target) })
}

// confinedTo returns r with no route but one.
func confinedTo(r spectrum.Request, route topology.Path) spectrum.Request {
	return avoiding(r, route.Topology(), func(link topology.Link) bool {
		isOnRoute := spectrum.LinkDisjoint.Excludes(route, link, r.Source, r.Target)
		return !isOnRoute
	})
}

func avoiding(r spectrum.Request, t *topology.Topology, mustAvoid func(topology.Link) bool) spectrum.Request {
	c := r.Constraints()
	for link := topology.LinkID(0); t.HasLink(link); link += 2 { // A link is avoided in both directions.
		if mustAvoid(t.Link(link)) {
			c.AvoidLinks = append(c.AvoidLinks, link)
		}
	}
	return r.With(c)
}

// within returns r with no slots and cores but those of one place.
func within(r spectrum.Request, place spectrum.Assignment) spectrum.Request {
	c := r.Constraints()
	c.FirstSlot = place.Block.Start
	c.EndSlot = place.Block.End
	c.Cores = place.Cores
	return r.With(c)
}
