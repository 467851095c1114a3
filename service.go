package eon

import (
	"errors"
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
)

// Service returns all the lightpaths of one request. The ID may be that of the service, or of any
// of its lightpaths, lit or failed. It returns false if there is no such service.
func (c *Controller) Service(id spectrum.LightpathID) (s spectrum.Service, ok bool) {
	c.Read(func(v *spectrum.View) { s, ok = v.Service(id) })
	return s, ok
}

func (c *core) service(id spectrum.LightpathID) (spectrum.Service, error) {
	s, exists := c.net.Service(id)
	if !exists {
		return s, fmt.Errorf("eon: %w %d", spectrum.ErrUnknownLightpath, id)
	}
	return s, nil
}

// Change gives a service another request between the same nodes. The request may have another
// rate, gain or lose protection or carriers, or have constraints that call for another route or
// frequency. The service may be down, as when only a lower rate fits after a cut. Afterwards all
// its paths are up; if they do not all fit, the request is blocked and nothing changes.
//
// The service keeps its ID, and its label unless r has one. Its other constraints are replaced by
// those of r. To keep them, begin with the Request of [Controller.Service].
//
// Whatever can stay in place does, if need be by growing or shrinking. Any other lightpath moves
// make-before-break, unless it is pinned. At no step does the service carry less than the lower
// of its old and its new rate, nor do its working and backup paths share a fiber.
//
// The grant holds the service's first lightpath. Its Moves are all that equipment must do, in
// order: the service's own moves, set-ups and teardowns, and the moves of any others that made
// room. A change that only concerns the records, such as a new label, has none.
func (c *Controller) Change(id spectrum.LightpathID, r spectrum.Request) (g Grant, err error) {
	err = c.searching(func() error {
		service, err := c.service(id)
		if err != nil {
			return err
		}
		proposal, err := c.placement.Change(service, r)
		if err != nil {
			return err
		}
		return c.apply(func() error {
			if _, err := c.net.Commit(proposal.Plan); err != nil {
				return err
			}
			service, _ = c.net.Service(service.ID)
			g = Grant{Lightpath: service.Lit[0], Moves: proposal.Work, Rescued: proposal.Rescued}
			return nil
		})
	})
	return unlessFailed(g, err)
}

// Restore finds new places for the failed paths of services, in the order given. With none given,
// it takes the services that are down and then those that have lost one of two paths, each group by
// rising ID.
//
// A path gets the carriers that its new route needs, so it may come back with more lightpaths or
// fewer. A protected service that has room for only one path gets that one. A path that is up stays
// where it is, unless it leaves no place for the other path and the strategy's defragmenter is a
// [defrag.Rerouter]. It then moves make-before-break. A service gives up its loose nodes sooner than
// leave a path down.
//
// Restore returns a grant for each lightpath that it lights, under its old ID if it had one.
// Equipment must carry out a grant's Moves before it lights that grant's lightpath. The result left
// has the services that still have a failed path.
func (c *Controller) Restore(order ...spectrum.LightpathID) (restored []Grant, left []spectrum.Service, err error) {
	restoreAll := func() (err error) {
		if len(order) == 0 {
			order = c.mostDamagedFirst()
		}
		restored, left, err = c.restoreAll(order)
		return err
	}
	err = c.searching(func() error {
		return c.apply(func() error { return c.net.Atomically(restoreAll) })
	})
	if err != nil && !changeStandsDespite(err) {
		return nil, nil, err
	}
	return restored, left, err
}

func (c *core) mostDamagedFirst() (order []spectrum.LightpathID) {
	damaged := c.net.Damaged()
	slices.SortStableFunc(damaged, func(a, b spectrum.Service) int { return a.Legs() - b.Legs() })
	for _, s := range damaged {
		order = append(order, s.ID)
	}
	return order
}

func (c *core) restoreAll(order []spectrum.LightpathID) (restored []Grant, left []spectrum.Service, err error) {
	// A failed lightpath that the caller names may be torn down on the way, so its service is noted first.
	var services []spectrum.LightpathID
	isListed := map[spectrum.LightpathID]bool{}
	for _, id := range order {
		s, err := c.service(id)
		if err != nil {
			return nil, nil, err
		}
		if s.Dark != nil && !isListed[s.ID] {
			isListed[s.ID] = true
			services = append(services, s.ID)
		}
	}

	for _, id := range services {
		restored, err = c.restore(restored, id)
		if err != nil {
			return nil, nil, err
		}
	}
	for _, id := range services {
		if s, _ := c.net.Service(id); s.Dark != nil {
			left = append(left, s)
		}
	}
	return restored, left, nil
}

// restore lights what it can of one service, and appends a grant for each lightpath.
func (c *core) restore(grants []Grant, id spectrum.LightpathID) ([]Grant, error) {
	service, _ := c.net.Service(id)
	proposal, err := c.placement.Restore(service, c.reroutes)
	if err := c.checkNotInterrupted(); err != nil {
		return nil, err
	}
	if errors.Is(err, ErrBlocked) {
		return grants, nil
	}
	if err != nil {
		return nil, err
	}
	if _, err := c.net.Commit(proposal.Plan); err != nil {
		return nil, err
	}

	// The last step is always a set-up, so no move is left over.
	var movesBefore []spectrum.Move
	for _, move := range proposal.Work {
		if move.Kind != spectrum.SetUp {
			movesBefore = append(movesBefore, move)
			continue
		}
		lp, _ := c.net.Lightpath(move.ID)
		grants = append(grants, Grant{Lightpath: lp, Moves: movesBefore, Rescued: proposal.Rescued})
		movesBefore = nil
	}
	return grants, nil
}
