package eon

import (
	"errors"
	"slices"
	"sync"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// ErrBlocked matches the error of a sound request that cannot be carried. The
// error is a [spectrum.Reason], which says why. It is [spectrum.ErrBlocked].
var ErrBlocked = spectrum.ErrBlocked

// Controller serves requests on a network with a strategy. It is safe for
// concurrent use; calls take turns. A method that returns an error has changed
// nothing in the network. Get one from [New] or [ReadSnapshot].
type Controller struct {
	mu        *sync.Mutex // nil inside Exclusive
	net       *spectrum.Network
	strategy  Strategy
	observers []Observer
	maxCores  int
	unlocked  *Controller
}

// New returns a controller, which takes over net: from then on, change the network
// only through the controller. A strategy that cannot work on net is refused.
func New(net *spectrum.Network, s Strategy) (*Controller, error) {
	switch {
	case net == nil || net.View == nil:
		return nil, errors.New("eon: no network")
	case s.Router == nil:
		return nil, errors.New("eon: the strategy has no router")
	case s.Allocator == nil:
		return nil, errors.New("eon: the strategy has no allocator")
	}
	for _, part := range implementing[Validator](s) {
		if err := part.Validate(net.View); err != nil {
			return nil, err
		}
	}
	c := &Controller{mu: new(sync.Mutex), net: net, strategy: s, maxCores: 1}
	c.observers = implementing[Observer](s)
	for lp := range net.Lightpaths() {
		c.provisioned(lp)
	}
	if spanner, ok := s.Allocator.(CoreSpanner); ok {
		c.maxCores = min(max(spanner.MaxCores(), 1), net.Cores())
	}
	unlocked := *c
	unlocked.mu, unlocked.unlocked, c.unlocked = nil, &unlocked, &unlocked
	return c, nil
}

func (c *Controller) lock() {
	if c.mu != nil {
		c.mu.Lock()
	}
}

func (c *Controller) unlock() {
	if c.mu != nil {
		c.mu.Unlock()
	}
}

// Exclusive keeps all other callers waiting while f makes several calls, such as
// cutting a link and restoring its lightpaths. Each call is still atomic by itself
// only. The function must use the controller that it is given, and not keep it;
// calling c itself would deadlock.
func (c *Controller) Exclusive(f func(inner *Controller)) {
	c.lock()
	defer c.unlock()
	f(c.unlocked)
}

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
// It allocates no memory in steady state, unless it moves lightpaths.
func (c *Controller) Provision(r spectrum.Request) (g Grant, err error) {
	c.lock()
	defer c.unlock()
	a, paths, err := c.allocate(r)
	if err != nil {
		return c.rescue(r, paths, err)
	}
	if g.Lightpath, err = c.net.Apply(r, a); err == nil && c.observers != nil {
		c.provisioned(g.Lightpath)
	}
	return g, err
}

func (c *Controller) rescue(r spectrum.Request, paths []topology.Path, blocked error) (Grant, error) {
	plan, err := c.makeRoom(r, paths, blocked)
	if err != nil {
		return Grant{}, err
	}
	g, err := c.commit(plan)
	g.Rescued = err == nil
	return g, err
}

// Plan returns what [Controller.Provision] would do, checked but not committed.
func (c *Controller) Plan(r spectrum.Request) (spectrum.Plan, error) {
	c.lock()
	defer c.unlock()
	a, paths, err := c.allocate(r)
	plan := spectrum.Plan{Request: r, Assignment: a}
	if err != nil {
		plan, err = c.makeRoom(r, paths, err)
	}
	if err == nil {
		err = c.net.CheckPlan(plan)
	}
	if err != nil {
		return spectrum.Plan{}, err
	}
	plan.Moves = slices.Clone(plan.Moves)
	return plan, nil
}

// Commit carries out a plan, wholly or not at all. If the network has changed so
// that the plan no longer fits, the error matches [spectrum.ErrRefused]. A plan
// that only moves gives a Grant with a zero Lightpath.
func (c *Controller) Commit(p spectrum.Plan) (Grant, error) {
	c.lock()
	defer c.unlock()
	return c.commit(p)
}

func (c *Controller) commit(p spectrum.Plan) (Grant, error) {
	lp, err := c.net.Commit(p)
	if err != nil {
		return Grant{}, err
	}
	if lp.ID != 0 {
		c.provisioned(lp)
	}
	return Grant{Lightpath: lp, Moves: slices.Clone(p.Moves)}, nil
}

// Release frees a lightpath. A second release of the same ID matches
// [spectrum.ErrUnknownLightpath].
func (c *Controller) Release(id spectrum.LightpathID) error {
	if c.mu == nil && c.observers == nil {
		return c.net.Release(id)
	}
	return c.release(id)
}

func (c *Controller) release(id spectrum.LightpathID) error {
	c.lock()
	defer c.unlock()
	if c.observers == nil {
		return c.net.Release(id)
	}
	lp, _ := c.net.Lightpath(id)
	if err := c.net.Release(id); err != nil {
		return err
	}
	c.released(lp)
	return nil
}

// Read calls f with the network at rest, so all that f reads is consistent. The
// function must not keep the view, and would deadlock if it called the controller.
func (c *Controller) Read(f func(v *spectrum.View)) {
	c.lock()
	defer c.unlock()
	f(c.net.View)
}

func (c *Controller) provisioned(lp spectrum.Lightpath) {
	for _, o := range c.observers {
		o.Provisioned(c.net.View, lp)
	}
}

func (c *Controller) released(lp spectrum.Lightpath) {
	for _, o := range c.observers {
		o.Released(c.net.View, lp)
	}
}
