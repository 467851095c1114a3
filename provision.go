package eon

import (
	"errors"
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Grant is a new lightpath, and what was moved to make room for it.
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
	if !c.lock() {
		return g, errNotMade
	}
	defer c.unlock()
	plan := spectrum.Plan{Request: r}
	rescued, err := c.decide(&plan)
	if err == nil {
		err = c.commit(&plan, &g)
		g.Rescued = rescued && g.ID != 0
	}
	return g, err
}

// Plan returns what [Controller.Provision] would do, checked but not committed.
func (c *Controller) Plan(r spectrum.Request) (checked spectrum.Plan, err error) {
	err = c.do(func() error {
		plan := spectrum.Plan{Request: r}
		if _, err := c.decide(&plan); err != nil {
			return err
		}
		if err := c.net.CheckPlan(plan); err != nil {
			return err
		}
		checked, checked.Moves = plan, slices.Clone(plan.Moves)
		return nil
	})
	return checked, err
}

// Commit carries out a plan, wholly or not at all. If the network has changed so
// that the plan no longer fits, the error matches [spectrum.ErrRefused]. A plan
// that only moves gives a Grant with a zero Lightpath.
func (c *Controller) Commit(p spectrum.Plan) (g Grant, err error) {
	err = c.do(func() error { return c.commit(&p, &g) })
	return g, err
}

// decide fills in the plan for its request: it checks, routes, allocates, and makes room
// if nothing fits. The plan's moves belong to the defragmenter.
func (c *core) decide(plan *spectrum.Plan) (rescued bool, err error) {
	v, r := c.net.View, plan.Request
	if err = v.CheckRequest(r); err != nil {
		return false, err
	}
	paths, err := c.strategy.Router.Routes(v, r)
	if err != nil {
		paths, err = nil, withReason(err, spectrum.NoRoute)
	} else {
		var fits bool
		if lent := c.lend(r, paths); len(lent) > 0 {
			if plan.Assignment, fits = c.strategy.Allocator.Allocate(v, r, lent); fits {
				return false, nil
			}
		}
		err = c.diagnose(r, paths)
	}
	if c.strategy.Defragmenter == nil || !errors.Is(err, spectrum.NoSpectrum) {
		return false, err
	}
	return true, c.makeRoom(plan, paths)
}

// lend copies the paths that the request may take.
func (c *core) lend(r spectrum.Request, paths []topology.Path) []topology.Path {
	if c.lent = append(c.lent[:0], paths...); r.Constrained() || c.net.Outages() > 0 {
		return slices.DeleteFunc(c.lent, func(p topology.Path) bool { return !c.net.Permits(r, p) })
	}
	return c.lent
}

// diagnose says why the allocator found nothing on the paths.
func (c *core) diagnose(r spectrum.Request, paths []topology.Path) error {
	reason := spectrum.NoRoute
	for _, p := range paths {
		if p.Topology() != c.net.Topology() || p.Source() != r.Source || p.Target() != r.Target {
			return fmt.Errorf("eon: %w: the router's path %q does not join the request's nodes in this topology", spectrum.ErrRefused, p)
		}
		if reason = max(reason, c.net.WhyBlocked(r, p, c.maxCores)); reason == spectrum.NoSpectrum {
			break
		}
	}
	return reason
}

func (c *core) makeRoom(plan *spectrum.Plan, paths []topology.Path) error {
	made, err := c.strategy.Defragmenter.MakeRoom(c.net.View, plan.Request, c.lend(plan.Request, paths))
	if err != nil {
		return withReason(err, spectrum.NoSpectrum)
	}
	if p := made.Assignment.Path; p.Topology() == c.net.Topology() && !c.routerAllows(p, paths) {
		return spectrum.NoSpectrum // a defragmenter that is no Follower cannot know
	}
	plan.Moves, plan.Assignment = made.Moves, made.Assignment // whatever it says, it is this request that must be served
	return nil
}

func (c *core) routerAllows(p topology.Path, listed []topology.Path) bool {
	if c.policy == nil {
		return true
	}
	for l := range p.Links() {
		if c.net.InService(l) && c.policy.Forbids(c.net.View, l) {
			return false
		}
	}
	return !c.policy.OnlyListed() || slices.ContainsFunc(listed, p.Equal)
}

// commit fills in g if the plan is carried out.
func (c *core) commit(p *spectrum.Plan, g *Grant) (err error) {
	if len(p.Moves) == 0 && p.Assignment.Path.Hops() > 0 {
		g.Lightpath, err = c.net.Apply(p.Request, p.Assignment)
	} else if g.Lightpath, err = c.net.Commit(*p); err == nil {
		g.Moves = slices.Clone(p.Moves)
	}
	if c.observers == nil || g.ID == 0 {
		return err
	}
	return c.tell(Observer.Provisioned, g.Lightpath)
}

// withReason adds a reason to an algorithm's error that blocks without one.
func withReason(err error, reason spectrum.Reason) error {
	for known := spectrum.NoRoute; known <= spectrum.SearchLimit; known++ {
		if errors.Is(err, known) {
			return err
		}
	}
	if errors.Is(err, ErrBlocked) {
		return fmt.Errorf("%w (%w)", reason, err)
	}
	return err
}
