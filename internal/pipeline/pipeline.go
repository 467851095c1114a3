// Package pipeline joins the three algorithms of a strategy for one lightpath, and holds each to
// the rules that the network's own check does not know.
//
// [Pipeline.Candidates] stands between the router and the allocator. If nothing fits,
// [Pipeline.WhyBlocked] and [Pipeline.MakeRoom] follow. None of them changes the network.
package pipeline

import (
	"errors"
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/alloc"
	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/internal/unwrap"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Defragmenter has the method of defrag.Defragmenter. That package stands above this one.
type Defragmenter interface {
	MakeRoom(v *spectrum.View, r spectrum.Request, paths []topology.Path) (spectrum.Plan, error)
}

// Pipeline is a strategy that is ready for use. It is for one goroutine at a time.
type Pipeline struct {
	Router    routing.Router
	Allocator alloc.Allocator
	// Defragmenter may be nil.
	Defragmenter Defragmenter
	// Policy is what the router forbids, or nil. [PolicyOf] finds it.
	Policy routing.Policy
	// MaxCores is the most cores that the allocator spreads one lightpath over, at least 1.
	MaxCores int
	// AllocatorOnlyReads is the answer of [OnlyReads] for the allocator.
	AllocatorOnlyReads bool

	candidates []topology.Path
	room       search.Room
}

// PolicyOf returns the policy of a router, or of the one router that it wraps. It returns nil
// if there is none, or if the router wraps several, since they need not agree.
func PolicyOf(router routing.Router) routing.Policy {
	policies := unwrap.Outermost[routing.Policy](nil, router)
	if len(policies) != 1 {
		return nil
	}
	return policies[0]
}

// OnlyReads reports whether an allocator promises never to write to the slice of paths that it is
// given. The promise of a wrapped allocator does not count, since its wrapper gets the slice first.
func OnlyReads(allocator alloc.Allocator) bool {
	_, promises := allocator.(interface{ OnlyReadsPaths() })
	return promises
}

// MayPassOn reports whether the allocator may get the router's own slice of paths for r, in place of
// [Pipeline.Candidates].
func (p *Pipeline) MayPassOn(v *spectrum.View, r *spectrum.Request) bool {
	return p.AllocatorOnlyReads && r.Rules.IsZero() && v.Outages() == 0
}

// Candidates returns those of the router's paths that r may take, for an allocator or a
// defragmenter. The slice holds until the next call. It is a copy, because an algorithm may
// reorder what it is given, and a router keeps its slice for later requests.
func (p *Pipeline) Candidates(v *spectrum.View, r *spectrum.Request, paths []topology.Path) []topology.Path {
	p.candidates = append(p.candidates[:0], paths...)
	if r.Rules.IsZero() && v.Outages() == 0 {
		return p.candidates
	}
	return keepPermitted(v, r, p.candidates)
}

func keepPermitted(v *spectrum.View, r *spectrum.Request, paths []topology.Path) []topology.Path {
	return slices.DeleteFunc(paths, func(path topology.Path) bool { return !v.Permits(*r, path) })
}

// MakeRoom returns the defragmenter's plan for r: moves, and then a place. The moves belong
// to the defragmenter, and hold until it is asked again.
func (p *Pipeline) MakeRoom(v *spectrum.View, r *spectrum.Request, paths []topology.Path) (spectrum.Plan, error) {
	plan, err := p.Defragmenter.MakeRoom(v, *r, p.Candidates(v, r, paths))
	if err != nil {
		return spectrum.Plan{}, withReason(err, spectrum.NoSpectrum)
	}
	for _, move := range plan.Moves {
		if move.Kind == spectrum.SetUp || move.Kind == spectrum.TearDown {
			return spectrum.Plan{}, fmt.Errorf("eon: %w: a defragmenter may move lightpaths, but not set one up or tear it down (%v)", spectrum.ErrRefused, move)
		}
	}
	if !p.obeysPolicy(v, r, plan) {
		// A defragmenter that is no defrag.Follower cannot know the policy, so this is no fault.
		return spectrum.Plan{}, spectrum.NoSpectrum
	}
	// Whatever request the plan names, it is r that must be served.
	return spectrum.Plan{Moves: plan.Moves, Request: *r, Assignment: plan.Assignment}, nil
}

// obeysPolicy reports whether the router allows the new lightpath's path, and every path that
// another lightpath is rerouted to.
func (p *Pipeline) obeysPolicy(v *spectrum.View, r *spectrum.Request, plan spectrum.Plan) bool {
	if p.Policy == nil {
		return true
	}
	if !p.routerAllows(v, *r, plan.Assignment.Path) {
		return false
	}
	for _, move := range plan.Moves {
		if move.Detour == nil {
			continue
		}
		lp, isLit := v.Lightpath(move.ID)
		changesPath := isLit && !move.Detour.ToPath.Equal(lp.Path)
		if changesPath && !p.routerAllows(v, lp.Request, move.Detour.ToPath) {
			return false
		}
	}
	return true
}

func (p *Pipeline) routerAllows(v *spectrum.View, r spectrum.Request, path topology.Path) bool {
	if path.Topology() != v.Topology() {
		return true // The network will refuse this path, and say why.
	}
	for link := range path.Links() {
		if v.InService(link) && p.Policy.Forbids(v, link) {
			return false
		}
	}
	if !p.Policy.OnlyListed() {
		return true
	}
	if r.Constrained() {
		// Given the groups of a live lightpath, the router would keep clear of that very lightpath.
		c := r.Constraints()
		c.DisjointGroups = nil
		r = r.With(c)
	}
	listed, _ := p.Router.Routes(v, r) // With an error, no path is listed.
	return slices.ContainsFunc(listed, path.Equal)
}

// withReason adds a reason to an algorithm's error that blocks without giving one.
func withReason(err error, reason spectrum.Reason) error {
	// Nearly every error is a bare reason, and this test for one allocates nothing.
	bare, isBare := err.(spectrum.Reason) //nolint:errorlint // Wrapped reasons are found below.
	if isBare && bare >= spectrum.NoRoute && bare <= spectrum.SearchLimit {
		return err
	}
	hasReason := slices.ContainsFunc(spectrum.Reasons(), func(known spectrum.Reason) bool { return errors.Is(err, known) })
	if hasReason || !errors.Is(err, spectrum.ErrBlocked) {
		return err
	}
	return fmt.Errorf("%w (%w)", reason, err)
}
