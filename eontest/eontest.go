// Package eontest checks that a Router, Allocator or Defragmenter keeps its contract,
// in the manner of [testing/fstest]:
//
//	if err := eontest.TestAllocator(func(*spectrum.View) alloc.Allocator { return mine.New() }); err != nil {
//		t.Fatal(err)
//	}
//
// Each function runs seeded requests on small networks with one core and several,
// both kinds of direction, guards, regenerators, parallel links, reserved ranges,
// pins, outages, grid steps, link ranges and constrained requests. It takes a constructor, which it calls twice for each network:
// the two instances must decide alike, so seed any randomness. A network that the
// algorithm refuses as an [eon.Validator] is skipped. The checks are of the
// contract, not of how well the algorithm does.
package eontest

import (
	"errors"
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/alloc"
	"github.com/flexgrid-go/eon/defrag"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// TestRouter checks that a router's paths are distinct, in service, and between the
// request's nodes, and that it blocks only with an error that matches
// [spectrum.ErrBlocked]. Paths that break a request's constraints are dropped, as the
// Controller would.
func TestRouter(newRouter func(v *spectrum.View) routing.Router) error {
	return suite{
		install: func(s *eon.Strategy, v *spectrum.View) { s.Router = newRouter(v) },
		decide: func(s eon.Strategy, v *spectrum.View, r spectrum.Request) (decision, error) {
			paths, err := s.Router.Routes(v, r)
			if err != nil {
				return decision{}, unlessReason(err)
			}
			for i, p := range paths {
				if err := checkPath(v, r, p); err != nil {
					return decision{}, err
				}
				if slices.ContainsFunc(paths[:i], p.Equal) {
					return decision{}, fmt.Errorf("path %v is repeated", p)
				}
			}
			a, ok := s.Allocator.Allocate(v, r, paths) // it finds no mode on a path that breaks a constraint
			return decision{spectrum.Plan{Assignment: a}, ok, ok}, nil
		},
	}.run()
}

func checkPath(v *spectrum.View, r spectrum.Request, p topology.Path) error {
	if p.Topology() != v.Topology() || p.Source() != r.Source || p.Target() != r.Target {
		return fmt.Errorf("path %q does not join the request's nodes in this topology", p)
	}
	for l := range p.Links() {
		if !v.InService(l) {
			return fmt.Errorf("path %v uses link %d, which is out of service", p, l)
		}
	}
	return nil
}

// TestAllocator checks that an allocator's assignments are on the paths that it was
// given and are accepted by the network, and that it leaves the paths unchanged.
func TestAllocator(newAllocator func(v *spectrum.View) alloc.Allocator) error {
	return suite{
		install: func(s *eon.Strategy, v *spectrum.View) { s.Allocator = newAllocator(v) },
		decide: func(s eon.Strategy, v *spectrum.View, r spectrum.Request) (decision, error) {
			paths, _ := s.Router.Routes(v, r) // the suite's own, which can only block
			given := slices.Clone(paths)
			a, ok := s.Allocator.Allocate(v, r, given)
			if ok && !slices.ContainsFunc(paths, a.Path.Equal) {
				return decision{}, fmt.Errorf("path %q is not one of the candidates", a.Path)
			}
			return decision{spectrum.Plan{Assignment: a}, ok, ok}, checkUnchanged(given, paths)
		},
	}.run()
}

// TestDefragmenter checks that a defragmenter's plans are accepted by the network move
// by move, that it copes with being given no paths and leaves those it is given
// unchanged, and that it blocks only with an error that matches [spectrum.ErrBlocked].
func TestDefragmenter(newDefragmenter func(v *spectrum.View) defrag.Defragmenter) error {
	return suite{
		install: func(s *eon.Strategy, v *spectrum.View) { s.Defragmenter = newDefragmenter(v) },
		decide: func(s eon.Strategy, v *spectrum.View, r spectrum.Request) (decision, error) {
			paths, _ := s.Router.Routes(v, r) // the suite's own, which can only block
			if a, ok := s.Allocator.Allocate(v, r, paths); ok {
				return decision{plan: spectrum.Plan{Assignment: a}, found: true}, nil
			}
			if v.NumLightpaths()%4 == 0 {
				paths = nil
			}
			given := slices.Clone(paths)
			plan, err := s.Defragmenter.MakeRoom(v, r, given)
			return decision{plan, err == nil, err == nil}, errors.Join(unlessReason(err), checkUnchanged(given, paths))
		},
	}.run()
}

func checkUnchanged(given, original []topology.Path) error {
	if !slices.EqualFunc(given, original, topology.Path.Equal) {
		return errors.New("it changed the slice of paths, which belongs to the router")
	}
	return nil
}

func unlessReason(err error) error {
	if err == nil || errors.Is(err, spectrum.ErrBlocked) {
		return nil
	}
	return fmt.Errorf("a sound request got an error that is no spectrum.Reason: %w", err)
}
