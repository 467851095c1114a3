package candidates

import (
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// keptCosts are the link costs of an earlier search. A link costs its length, or +Inf if it is forbidden.
// Those costs seldom change, and reading them anew takes up to 8% of a push-pull request.
type keptCosts struct {
	origin origin
	costs  []float64
}

// origin is all that the costs of a search depend on.
type origin struct {
	topology *topology.Topology
	// routerCosts is the first of the costs that the router keeps, or nil if there is no policy. A
	// router never changes those costs, so their address stands for them.
	routerCosts *float64
}

// originOfCosts returns the origin of the costs for the request under way. It returns false if they may
// also depend on the request, on an outage, or on a policy that follows the load.
func (p *Paths) originOfCosts() (o origin, isKnown bool) {
	if p.request.Constrained() || p.view.Outages() > 0 {
		return origin{}, false
	}
	o.topology = p.view.Topology()
	if p.Policy == nil {
		return o, true
	}
	router, keepsCosts := p.Policy.(interface {
		LinkCosts(*spectrum.View) []float64
	})
	if !keepsCosts {
		return origin{}, false
	}
	costs := router.LinkCosts(p.view)
	if len(costs) == 0 {
		return origin{}, false
	}
	o.routerCosts = &costs[0]
	return o, true
}
