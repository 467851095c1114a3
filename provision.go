package eon

import (
	"errors"

	"github.com/flexgrid-go/eon/internal/placement"
	"github.com/flexgrid-go/eon/spectrum"
)

// Grant is the answer to a request that is carried: its lightpath, and what was moved to make
// room for it. A request with protection or several carriers has several lightpaths. The grant
// then holds the first, and [Controller.Service] returns them all.
type Grant struct {
	spectrum.Lightpath
	// Moves are in the order in which equipment must carry them out, before it sets up the
	// new lightpath.
	Moves []spectrum.Move
	// Rescued is true if the request fitted only with the help of the defragmenter. Moves may
	// still be empty, since a defragmenter may find room on a path that the router did not offer.
	Rescued bool
}

// DelaySlots returns the longest distance, in slots, that a move shifts a lightpath. See
// [spectrum.Plan.DelaySlots].
func (g Grant) DelaySlots() int { return spectrum.Plan{Moves: g.Moves}.DelaySlots() }

// Provision finds a route, a mode and slots for a request, and sets up its lightpath. If nothing
// fits and the strategy has a defragmenter, it moves other lightpaths to make room.
//
// A plain request is placed on one of the router's paths. A request for protection, for several
// carriers, to be disjoint from other services or with loose nodes tries those first, and then every
// route that the router's policy allows: docs/services.md describes that search.
//
// The error matches [ErrBlocked] if the request cannot be carried, [spectrum.ErrBadRequest] if
// it makes no sense, and [spectrum.ErrRefused] if an algorithm proposed something that breaks
// a rule of the network.
//
// Once the router has seen the request's nodes, Provision allocates no memory, unless it moves
// lightpaths, the request has constraints, or the controller has a journal or a feed.
func (c *Controller) Provision(r spectrum.Request) (g Grant, err error) {
	err = c.ProvisionInto(&g, &r)
	return g, err
}

// ProvisionInto is [Controller.Provision] for a simulator's inner loop. It writes the grant to
// g, which spares two copies and about 3% of a first-fit request. The request r must not point
// into g.
func (c *Controller) ProvisionInto(g *Grant, r *spectrum.Request) error {
	if g == nil || r == nil {
		return errors.New("eon: the grant or the request is nil")
	}
	*g = Grant{}
	g.Request = *r

	var err error
	if c.needsNoLock() {
		err = c.provision(g, r)
	} else {
		err = c.searching(func() error { return c.provision(g, r) })
	}
	if err != nil && !changeStandsDespite(err) {
		*g = Grant{}
	}
	return err
}

// provision is the way of a request: decide where the lightpath goes, and then commit that. It fills
// in the grant g, which has the request already.
func (c *core) provision(g *Grant, r *spectrum.Request) error {
	if !r.Rules.IsZero() && placement.IsNeededFor(*r) {
		return c.provisionService(g)
	}
	if err := c.decide(g, r); err != nil {
		return err
	}
	if g.Rescued {
		plan := g.plan()
		return c.commit(&plan, g)
	}

	// A lightpath that moves no other needs no plan.
	if c.needsApply() || c.net.Interrupted() {
		return c.apply(func() error { return c.net.Enter(&g.Lightpath) })
	}
	if err := c.countRevision(c.net.Enter(&g.Lightpath)); err != nil || c.observers == nil {
		return err
	}
	c.announce(provisioned, &g.Lightpath)
	return c.tellObservers()
}

// provisionService is provision for a request that may take several lightpaths, or that depends on
// another service. One search decides for all its lightpaths, and asks the same three algorithms.
func (c *core) provisionService(g *Grant) error {
	proposal, err := c.placement.Provision(g.Request)
	if err != nil {
		return err
	}
	g.Rescued = proposal.Rescued
	return c.commit(&proposal.Plan, g)
}

// decide finds a place for a request, and changes nothing in the network. It fills in the
// grant's assignment and, if the defragmenter had to make room, its moves. Those still belong to
// the defragmenter.
func (c *core) decide(g *Grant, r *spectrum.Request) error {
	v := c.net.View
	request := *r // One copy serves all three calls.

	// Check.
	if err := v.CheckRequest(request); err != nil {
		return err
	}

	// Route.
	paths, routeErr := c.strategy.Router.Routes(v, request)
	if routeErr != nil {
		paths = nil
	}

	// Allocate.
	candidates := paths
	if !c.pipeline.MayPassOn(v, r) {
		candidates = c.pipeline.Candidates(v, r, paths)
	}
	if len(candidates) > 0 {
		var fits bool
		g.Assignment, fits = c.strategy.Allocator.Allocate(v, request, candidates)
		if fits {
			return nil
		}
	}
	blocked := c.pipeline.WhyBlocked(v, r, paths, routeErr)

	// Make room, unless the request is blocked for a reason that moving lightpaths cannot mend.
	if c.pipeline.Defragmenter != nil && errors.Is(blocked, spectrum.NoSpectrum) {
		plan, err := c.pipeline.MakeRoom(v, r, paths)
		if err == nil {
			g.Assignment = plan.Assignment
			g.Moves = plan.Moves
			g.Rescued = true
			return nil
		}
		blocked = err
	}
	return c.pipeline.BlameCrosstalk(c.net, r, blocked)
}

// Plan returns what [Controller.Provision] would do for a request, and changes nothing. The plan
// has passed every check. Give it to [Controller.Commit] once it is approved.
func (c *Controller) Plan(r spectrum.Request) (plan spectrum.Plan, err error) {
	err = c.searching(func() error {
		draft, err := c.draft(r)
		if err != nil {
			return err
		}
		if err := c.checkNotInterrupted(); err != nil {
			return err
		}
		plan, err = c.finishPlan(draft)
		return err
	})
	return plan, err
}

func (c *core) draft(r spectrum.Request) (spectrum.Plan, error) {
	if placement.IsNeededFor(r) {
		proposal, err := c.placement.Provision(r)
		if err != nil {
			return spectrum.Plan{}, err
		}
		return proposal.Plan, nil
	}
	var g Grant
	g.Request = r
	err := c.decide(&g, &r)
	return g.plan(), err
}

func (g *Grant) plan() spectrum.Plan {
	return spectrum.Plan{Moves: g.Moves, Request: g.Request, Assignment: g.Assignment}
}
