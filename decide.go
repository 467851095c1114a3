package eon

import (
	"errors"
	"fmt"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// allocate asks the router and the allocator. It returns the paths on failure too.
func (c *Controller) allocate(r spectrum.Request) (a spectrum.Assignment, paths []topology.Path, err error) {
	v := c.net.View
	if err = v.CheckRequest(r); err != nil {
		return a, nil, err
	}
	if paths, err = c.strategy.Router.Routes(v, r); err != nil {
		return a, nil, err
	}
	if len(paths) > 0 {
		if a, ok := c.strategy.Allocator.Allocate(v, r, paths); ok {
			return a, paths, nil
		}
	}
	return a, paths, c.diagnose(r, paths)
}

// makeRoom asks the defragmenter, if there is one and it could help. The plan's
// moves belong to the defragmenter.
func (c *Controller) makeRoom(r spectrum.Request, paths []topology.Path, blocked error) (spectrum.Plan, error) {
	if c.strategy.Defragmenter == nil || !errors.Is(blocked, spectrum.NoSpectrum) {
		return spectrum.Plan{}, blocked
	}
	plan, err := c.strategy.Defragmenter.MakeRoom(c.net.View, r, paths)
	plan.Request = r // whatever the plan says, it is this request that must be served
	return plan, err
}

// diagnose says why the allocator found nothing on the paths.
func (c *Controller) diagnose(r spectrum.Request, paths []topology.Path) error {
	reason := spectrum.NoRoute
	for _, p := range paths {
		if p.Topology() != c.net.Topology() || p.Source() != r.Source || p.Target() != r.Target {
			return fmt.Errorf("eon: %w: the router's path %q does not join the request's nodes in this topology", spectrum.ErrRefused, p)
		}
		reason = max(reason, spectrum.OutOfReach)
		for mode := range c.net.Modes(r, p) {
			if mode.Slots <= c.maxCores*c.net.MaxSignalSlots() {
				return spectrum.NoSpectrum
			}
			reason = spectrum.TooWide
		}
	}
	return reason
}
