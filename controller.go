package eon

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/flexgrid-go/eon/defrag"
	"github.com/flexgrid-go/eon/internal/pipeline"
	"github.com/flexgrid-go/eon/internal/placement"
	"github.com/flexgrid-go/eon/internal/unwrap"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
)

// ErrBlocked matches the error of a request that makes sense but cannot be carried. Such an
// error is or wraps a [spectrum.Reason], which says why. ErrBlocked is the same value as
// [spectrum.ErrBlocked].
var ErrBlocked = spectrum.ErrBlocked

// ErrObserver matches the error of a call during which an [Observer] panicked. It is the only
// error after which a change stands: the call's other results are valid, and the other
// observers were told of the change.
var ErrObserver = errors.New("an observer panicked")

// Controller serves requests on one network with one [Strategy]. Get one from [New], from
// [Open] if it is to survive a crash, or from [ReadSnapshot].
//
// It is safe for concurrent use: calls take turns. A method that returns an error has changed
// nothing in the network, unless the error matches [ErrObserver].
//
// Its methods fall into five groups:
//
//   - To serve requests: [Controller.Provision], [Controller.ProvisionAll], [Controller.Change] and
//     [Controller.Release], or [Controller.Plan] and then [Controller.Commit].
//   - To look at the network: [Controller.Service] and [Controller.Read].
//   - To follow the field: [Controller.Cut], [Controller.Restore], [Controller.ReturnToService],
//     [Controller.Reserve], [Controller.Unreserve], [Controller.SetPinned], [Controller.Adopt]
//     and [Controller.ChangeTopology].
//   - To group calls, and to give them a deadline: [Controller.Update], [Controller.Exclusive] and
//     [Controller.WithContext].
//   - To drive equipment, keep a standby and save: [Controller.Watch], [Controller.Revision],
//     [Controller.Apply] and [Controller.WriteSnapshot].
type Controller struct {
	*core
	// mu is nil in the controllers that Exclusive and Update lend, as the lock is held already. Those
	// have a lender instead.
	mu     *sync.Mutex
	lender *Controller
	// ctx is nil unless WithContext gave one.
	ctx context.Context
}

// core is the state that a controller shares with those that it lends, or that WithContext makes.
type core struct {
	net       *spectrum.Network
	strategy  Strategy
	pipeline  pipeline.Pipeline
	placement *placement.Searcher
	// reroutes is true if the defragmenter is a defrag.Rerouter that says so.
	reroutes bool

	revision uint64
	// journal is nil unless the controller is from Open.
	journal          *openJournal
	feeds            []*Feed
	openTransactions int

	observers []Observer
	// untold are the events that the observers have yet to hear.
	untold []event
}

// New returns a controller that serves requests on net with a strategy. From then on, change
// the network only through the controller.
//
// New refuses a strategy that cannot work on net, and a network that has a controller already.
func New(net *spectrum.Network, s Strategy) (*Controller, error) {
	c, _, err := newController(net, s)
	return c, err
}

// newController is New. It also returns the function that frees the network for another controller.
func newController(net *spectrum.Network, s Strategy) (_ *Controller, giveUpClaim func(), err error) {
	if net == nil || net.View == nil || net.Topology() == nil {
		return nil, nil, errors.New("eon: no network")
	}
	if err := s.check(); err != nil {
		return nil, nil, err
	}
	c := &core{net: net, strategy: s, observers: implementing[Observer](s)}
	if err := c.prepareStrategy(); err != nil {
		return nil, nil, err
	}
	giveUpClaim, err = net.Claim()
	if err != nil {
		return nil, nil, err
	}
	if err := c.tellOfEveryLightpath(provisioned); err != nil {
		giveUpClaim()
		return nil, nil, err
	}
	return &Controller{mu: new(sync.Mutex), core: c}, giveUpClaim, nil
}

// prepareStrategy tells the algorithms what they must know of each other, and lets each of them
// refuse the network.
func (c *core) prepareStrategy() error {
	s := c.strategy
	policy := pipeline.PolicyOf(s.Router)
	maxCores := 1
	for _, spanner := range unwrap.Outermost[CoreSpanner](nil, s.Allocator) {
		maxCores = max(maxCores, min(spanner.MaxCores(), c.net.Cores()))
	}
	c.pipeline = pipeline.Pipeline{
		Router: s.Router, Allocator: s.Allocator, Defragmenter: s.Defragmenter,
		Policy: policy, MaxCores: maxCores, AllocatorOnlyReads: pipeline.OnlyReads(s.Allocator),
	}
	c.placement = placement.New(c.net, &c.pipeline)
	c.reroutes = slices.ContainsFunc(unwrap.Outermost[defrag.Rerouter](nil, s.Defragmenter), defrag.Rerouter.Reroutes)

	for _, spreader := range unwrap.Outermost[routing.Spreader](nil, s.Router) {
		spreader.SpreadOver(maxCores)
	}
	for _, follower := range unwrap.Outermost[defrag.Follower](nil, s.Defragmenter) {
		follower.Follow(defrag.Bounds{Router: s.Router, Policy: policy, MaxCores: maxCores})
	}
	for _, validator := range implementing[Validator](s) {
		if err := validator.Validate(c.net.View); err != nil {
			return err
		}
	}
	return nil
}

// Read calls f with a view of the network, which does not change until f returns. The function
// must not keep the view, and would deadlock if it called the controller. A zero Controller has
// no network, and does not call f.
func (c *Controller) Read(f func(v *spectrum.View)) {
	if f == nil || !c.isUsable() {
		return
	}
	if c.mu != nil {
		c.mu.Lock()
		defer c.mu.Unlock()
	}
	f(c.net.View)
}

// Release ends a service, and frees the slots of all its lightpaths. The ID may be that of any
// of them, lit or failed. If the ID is unknown or was released before, the error matches
// [spectrum.ErrUnknownLightpath].
func (c *Controller) Release(id spectrum.LightpathID) error {
	if c.needsNoLock() && !c.needsApply() && c.observers == nil {
		return c.countRevision(c.net.Release(id))
	}
	return c.locked(func() error { return c.release(id) })
}

func (c *core) release(id spectrum.LightpathID) error {
	if c.needsApply() {
		return c.apply(func() error { return c.net.Release(id) })
	}
	if c.observers != nil {
		for lp := range c.net.Siblings(id) {
			c.announce(released, &lp)
		}
	}
	if err := c.countRevision(c.net.Release(id)); err != nil {
		return err
	}
	return c.tellObservers()
}
