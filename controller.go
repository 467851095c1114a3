package eon

import (
	"cmp"
	"errors"
	"sync"

	"github.com/flexgrid-go/eon/defrag"
	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// ErrBlocked matches the error of a sound request that cannot be carried. The
// error is or wraps a [spectrum.Reason], which says why. It is [spectrum.ErrBlocked].
var ErrBlocked = spectrum.ErrBlocked

// ErrObserver marks the one error after which a change stands: an [Observer] panicked
// when told of it. The method's other results are valid, and the other observers were told.
var ErrObserver = errors.New("an observer panicked")

var errNotMade = errors.New("eon: this controller was not made by New, or its transaction has ended")

// Controller serves requests on a network with a strategy. It is safe for
// concurrent use; calls take turns. A method that returns an error has changed
// nothing in the network, but for [ErrObserver]. Get one from [New] or [ReadSnapshot].
type Controller struct {
	mu *sync.Mutex // nil inside Exclusive
	*core
}

// core is what a controller shares with the one inside its Exclusive.
type core struct {
	net       *spectrum.Network
	strategy  Strategy
	policy    routing.Policy // nil if the router has none
	observers []Observer
	maxCores  int
	unlocked  *Controller
	// lent is a copy of the router's paths, which an algorithm may then spoil.
	// The allocators of package alloc need none.
	lent          []topology.Path
	spoilsNothing bool

	depth int     // of transactions
	news  []event // that the observers have yet to hear
	job   job
	pairs search.Pairs
	room  search.Room
}

// New returns a controller, which takes over net: from then on, change the network
// only through the controller. A strategy that cannot work on net is refused, and so is
// a network that has a controller already.
func New(net *spectrum.Network, s Strategy) (*Controller, error) {
	if net == nil || net.View == nil || net.Topology() == nil {
		return nil, errors.New("eon: no network")
	}
	if err := s.check(); err != nil {
		return nil, err
	}
	c := &core{net: net, strategy: s, observers: implementing[Observer](s), maxCores: 1, spoilsNothing: isOfPackageAlloc(s.Allocator)}
	if err := c.introduce(); err != nil {
		return nil, err
	}
	release, err := net.Claim()
	if err != nil {
		return nil, err
	}
	if err := c.tellOfAll(Observer.Provisioned); err != nil {
		release()
		return nil, err
	}
	c.unlocked = &Controller{core: c}
	return &Controller{new(sync.Mutex), c}, nil
}

// introduce acquaints the algorithms with each other and with the network.
func (c *core) introduce() error {
	s := c.strategy
	if policies := appendOutermost[routing.Policy](nil, s.Router); len(policies) == 1 {
		c.policy = policies[0]
	}
	for _, spanner := range appendOutermost[CoreSpanner](nil, s.Allocator) {
		c.maxCores = max(c.maxCores, min(spanner.MaxCores(), c.net.Cores()))
	}
	for _, spreader := range appendOutermost[routing.Spreader](nil, s.Router) {
		spreader.SpreadOver(c.maxCores)
	}
	for _, follower := range appendOutermost[defrag.Follower](nil, s.Defragmenter) {
		follower.Follow(defrag.Bounds{Router: s.Router, Policy: c.policy, MaxCores: c.maxCores})
	}
	for _, part := range implementing[Validator](s) {
		if err := part.Validate(c.net.View); err != nil {
			return err
		}
	}
	return nil
}

// lock reports whether c is usable. If so, the caller must unlock it.
func (c *Controller) lock() bool {
	if c == nil || c.core == nil {
		return false
	}
	if c.mu != nil {
		c.mu.Lock()
	}
	return true
}

func (c *Controller) unlock() {
	if c.mu != nil {
		c.mu.Unlock()
	}
}

// do calls f under the lock.
func (c *Controller) do(f func() error) error {
	if !c.lock() {
		return errNotMade
	}
	defer c.unlock()
	return f()
}

// Exclusive keeps all other callers waiting while f makes several calls, such as
// cutting a link and restoring its lightpaths. Each call is still atomic by itself
// only: see [Controller.Update]. The function must use the controller that it is given, and not keep it;
// calling c itself would deadlock.
func (c *Controller) Exclusive(f func(inner *Controller)) {
	if f == nil {
		return
	}
	if !c.lock() {
		f(c) // each of its calls gets the error
		return
	}
	defer c.unlock()
	if c.mu == nil {
		f(c)
	} else {
		f(c.unlocked)
	}
}

// Read calls f with the network at rest, so all that f reads is consistent. The
// function must not keep the view, and would deadlock if it called the controller.
// A zero Controller has no network, and does not call it.
func (c *Controller) Read(f func(v *spectrum.View)) {
	if f != nil && c.lock() {
		defer c.unlock()
		f(c.net.View)
	}
}

// Release frees a lightpath and the rest of its [spectrum.Service], lit or dark. A second
// release of the same ID matches [spectrum.ErrUnknownLightpath].
func (c *Controller) Release(id spectrum.LightpathID) error {
	if c != nil && c.core != nil && c.mu == nil && c.observers == nil {
		return c.net.Release(id)
	}
	return c.do(func() error {
		for lp := range c.net.Siblings(id) {
			c.announce(Observer.Released, &lp)
		}
		return cmp.Or(c.net.Release(id), c.deliver())
	})
}
