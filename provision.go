package eon

import (
	"errors"
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Grant is a new lightpath, and what was moved to make room for it. If the request has
// protection or several carriers, it is the first of its [Controller.Service].
type Grant struct {
	spectrum.Lightpath
	// Moves are in the order in which to carry them out, before the lightpath.
	Moves []spectrum.Move
	// Rescued is set if Provision needed the defragmenter. That may have found
	// room on a path of its own, with no moves.
	Rescued bool
}

// DelaySlots returns the largest shift among the moves.
func (g Grant) DelaySlots() int { return spectrum.Plan{Moves: g.Moves}.DelaySlots() }

// Provision routes a request, allocates it (defragmenting if nothing fits) and
// sets up its lightpath. The error matches [ErrBlocked] if the request is blocked,
// [spectrum.ErrBadRequest] if it makes no sense, and [spectrum.ErrRefused] if an
// algorithm proposed something that breaks a rule.
//
// It allocates no memory in steady state, unless it moves lightpaths or the request has
// constraints.
func (c *Controller) Provision(r spectrum.Request) (g Grant, err error) {
	err = c.ProvisionInto(&g, &r)
	return g, err
}

// ProvisionInto is [Controller.Provision] for a caller in a hurry: it overwrites g, and so
// spares two copies, which are 3% of a first-fit request. The request must lie outside g.
func (c *Controller) ProvisionInto(g *Grant, r *spectrum.Request) error {
	if g == nil || r == nil {
		return errors.New("eon: the grant or the request is nil")
	}
	*g = Grant{}
	g.Request = *r
	if c != nil && c.core != nil && c.mu == nil {
		return c.provision(g)
	}
	return c.provisionLocked(g)
}

func (c *Controller) provisionLocked(g *Grant) error {
	if !c.lock() {
		*g = Grant{}
		return errNotMade
	}
	defer c.unlock()
	return c.provision(g)
}

func (c *core) provision(g *Grant) (err error) {
	if !g.Request.Rules.IsZero() && isTied(g.Request) {
		if err = c.transact(func() error { return c.provisionService(g.Request, g) }); err != nil && !errors.Is(err, ErrObserver) {
			*g = Grant{}
		}
		return err
	}
	switch err = c.decide(g); {
	case err != nil:
	case g.Rescued:
		err = c.commit(g.plan(), g)
	default:
		if err = c.net.Enter(&g.Lightpath); err == nil && c.observers != nil {
			c.announce(Observer.Provisioned, &g.Lightpath)
			err = c.deliver()
		}
	}
	if g.ID == 0 {
		*g = Grant{}
	}
	return err
}

// Plan returns what [Controller.Provision] would do, checked but not committed.
func (c *Controller) Plan(r spectrum.Request) (checked spectrum.Plan, err error) {
	err = c.do(func() error {
		if isTied(r) {
			checked, err = c.planService(r)
			return err
		}
		g := grantFor(r)
		if err := c.decide(&g); err != nil {
			return err
		}
		if err := c.net.CheckPlan(g.plan()); err != nil {
			return err
		}
		checked, checked.Moves = g.plan(), slices.Clone(g.Moves)
		return nil
	})
	return checked, err
}

// Commit carries out a plan, wholly or not at all. If the network has changed so
// that the plan no longer fits, the error matches [spectrum.ErrRefused]. A plan
// that only moves gives a Grant with a zero Lightpath.
func (c *Controller) Commit(p spectrum.Plan) (g Grant, err error) {
	err = c.do(func() error { return c.commit(p, &g) })
	return g, err
}

func (g *Grant) plan() spectrum.Plan {
	return spectrum.Plan{Moves: g.Moves, Request: g.Request, Assignment: g.Assignment}
}

// decide checks a grant's request, routes it, allocates it, and makes room if nothing fits. It
// drafts the grant, whose moves still belong to the defragmenter.
func (c *core) decide(g *Grant) error {
	v, r := c.net.View, &g.Request
	// Copying a request whole just after it was stored stalls the processor, so each call
	// gets it field by field.
	type request = spectrum.Request
	source, target, gbps, slots, rules := r.Source, r.Target, r.Gbps, r.Slots, r.Rules
	if err := v.CheckRequest(request{Source: source, Target: target, Gbps: gbps, Slots: slots, Rules: rules}); err != nil {
		return err
	}
	paths, err := c.strategy.Router.Routes(v, request{Source: source, Target: target, Gbps: gbps, Slots: slots, Rules: rules})
	if err != nil {
		paths, err = nil, withReason(err, spectrum.NoRoute)
	} else {
		lent, fits := paths, false
		if !c.spoilsNothing || !r.Rules.IsZero() || v.Outages() > 0 {
			lent = c.lend(r, paths)
		}
		if len(lent) > 0 {
			g.Assignment, fits = c.strategy.Allocator.Allocate(v, request{Source: source, Target: target, Gbps: gbps, Slots: slots, Rules: rules}, lent)
			if fits {
				return nil
			}
		}
		err = c.diagnose(r, paths)
	}
	if c.strategy.Defragmenter != nil && errors.Is(err, spectrum.NoSpectrum) {
		err = c.makeRoom(r, paths, g)
	}
	if err != nil && v.Crosstalk() != spectrum.NoCrosstalk {
		return c.blameCrosstalk(err, *r, 1, 1)
	}
	return err
}

func grantFor(r spectrum.Request) Grant { return Grant{Lightpath: spectrum.Lightpath{Request: r}} }

// lend copies the paths that the request may take.
func (c *core) lend(r *spectrum.Request, paths []topology.Path) []topology.Path {
	if cap(c.lent) < len(paths) {
		c.lent = make([]topology.Path, len(paths))
	}
	lent := c.lent[:len(paths)]
	for i := range lent { // for so few, a call of copy costs more
		lent[i] = paths[i]
	}
	if r.Rules.IsZero() && c.net.Outages() == 0 {
		return lent
	}
	return slices.DeleteFunc(lent, func(p topology.Path) bool { return !c.net.Permits(*r, p) })
}

// diagnose says why the allocator found nothing on the paths.
func (c *core) diagnose(r *spectrum.Request, paths []topology.Path) error {
	reason := spectrum.NoRoute
	for _, p := range paths {
		if p.Topology() != c.net.Topology() || p.Source() != r.Source || p.Target() != r.Target {
			return fmt.Errorf("eon: %w: the router's path %q does not join the request's nodes in this topology", spectrum.ErrRefused, p)
		}
		if reason = max(reason, c.net.WhyBlocked(*r, p, c.maxCores)); reason == spectrum.NoSpectrum {
			break
		}
	}
	return reason
}

func (c *core) makeRoom(r *spectrum.Request, paths []topology.Path, g *Grant) error {
	made, err := c.strategy.Defragmenter.MakeRoom(c.net.View, *r, c.lend(r, paths))
	if err != nil {
		return withReason(err, spectrum.NoSpectrum)
	}
	if c.policy != nil && (!c.routerAllows(*r, made.Assignment.Path) || slices.ContainsFunc(made.Moves, c.routerForbids)) {
		return spectrum.NoSpectrum // a defragmenter that is no Follower cannot know
	}
	g.Assignment, g.Moves, g.Rescued = made.Assignment, made.Moves, true // whatever the plan says, it is this request that must be served
	return nil
}

// routerAllows leaves a path of another topology for the network to refuse.
func (c *core) routerAllows(r spectrum.Request, p topology.Path) bool {
	if p.Topology() != c.net.Topology() {
		return true
	}
	for l := range p.Links() {
		if c.net.InService(l) && c.policy.Forbids(c.net.View, l) {
			return false
		}
	}
	if !c.policy.OnlyListed() {
		return true
	}
	listed, _ := c.strategy.Router.Routes(c.net.View, r) // with an error, none is listed
	return slices.ContainsFunc(listed, p.Equal)
}

func (c *core) routerForbids(m spectrum.Move) bool {
	lp, live := c.net.Lightpath(m.ID)
	return live && m.Detour != nil && !m.Detour.ToPath.Equal(lp.Path) && !c.routerAllows(lp.Request, m.Detour.ToPath)
}

// commit fills in g if the plan is carried out.
func (c *core) commit(p spectrum.Plan, g *Grant) error {
	if err := c.carryOut(p, g); err != nil {
		return err
	}
	return c.deliver()
}

func (c *core) carryOut(p spectrum.Plan, g *Grant) (err error) {
	moves := slices.Clone(p.Moves)
	for _, step := range p.Rest {
		moves = append(moves, step.Moves...)
	}
	var rerouted []spectrum.Lightpath
	for _, m := range moves {
		if c.observers != nil && m.Detour != nil && !slices.ContainsFunc(rerouted, func(lp spectrum.Lightpath) bool { return lp.ID == m.ID }) {
			if lp, live := c.net.Lightpath(m.ID); live {
				rerouted = append(rerouted, lp)
			}
		}
	}
	if g.Lightpath, err = c.net.Commit(p); err != nil {
		return err
	}
	g.Moves = moves
	for _, before := range rerouted {
		after, _ := c.net.Lightpath(before.ID)
		c.announce(Observer.Released, &before)
		c.announce(Observer.Provisioned, &after)
	}
	for lp := range c.net.Siblings(g.ID) {
		c.announce(Observer.Provisioned, &lp)
	}
	return nil
}

// withReason adds a reason to an algorithm's error that blocks without one.
func withReason(err error, reason spectrum.Reason) error {
	known, plain := err.(spectrum.Reason) //nolint:errorlint // the quick way, which allocates nothing
	if plain && known >= spectrum.NoRoute && known <= spectrum.SearchLimit ||
		!errors.Is(err, ErrBlocked) || slices.ContainsFunc(spectrum.Reasons(), func(r spectrum.Reason) bool { return errors.Is(err, r) }) {
		return err
	}
	return fmt.Errorf("%w (%w)", reason, err)
}
