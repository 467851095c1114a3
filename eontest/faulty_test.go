package eontest_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/flexgrid-go/eon/alloc"
	"github.com/flexgrid-go/eon/defrag"
	"github.com/flexgrid-go/eon/eontest"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

type (
	view    = *spectrum.View
	request = spectrum.Request
	paths   = []topology.Path
)

type routerFunc func(v view, r request) (paths, error)

func (f routerFunc) Routes(v view, r request) (paths, error) { return f(v, r) }

func TestFaultyRoutersAreCaught(t *testing.T) {
	sound := func(v view, r request) paths { return tn.Must(routing.KShortest(2, routing.ByHops).Routes(v, r)) }
	for cause, router := range map[string]routerFunc{
		"out of service":     func(v view, r request) (paths, error) { return tn.Paths(v.Topology(), r.Source, r.Target), nil },
		"does not join":      func(v view, r request) (paths, error) { return tn.Paths(v.Topology(), r.Target, r.Source), nil },
		"repeated":           func(v view, r request) (paths, error) { return slices.Repeat(sound(v, r), 2), nil },
		"no spectrum.Reason": func(view, request) (paths, error) { return nil, errors.New("no path") },
		"never served":       func(view, request) (paths, error) { return nil, spectrum.NoRoute },
		"panic":              func(v view, r request) (paths, error) { return paths{sound(v, r)[1]}, nil },
	} {
		tn.Names(t, eontest.TestRouter(func(view) routing.Router { return router }), cause)
	}
}

type allocatorFunc func(v view, r request, p paths) (spectrum.Assignment, bool)

func (f allocatorFunc) Allocate(v view, r request, p paths) (spectrum.Assignment, bool) {
	return f(v, r, p)
}

type forgetful struct {
	alloc.Allocator
	state string
}

func (*forgetful) StateName() string                   { return "forgetful" }
func (f *forgetful) MarshalState() ([]byte, error)     { return []byte(`"` + f.state + `"`), nil }
func (f *forgetful) UnmarshalState(view, []byte) error { f.state = "lost"; return nil }

func TestFaultyAllocatorsAreCaught(t *testing.T) {
	sound := alloc.FirstPath(alloc.FirstFit)
	for cause, a := range map[string]alloc.Allocator{
		"overlap": alloc.FirstPath(func(c *alloc.Candidate) (int, float64, bool) {
			start, ok := c.Free().Next(0) // a free slot, not a start
			return start, 0, ok && start+c.Width() <= c.View.Slots()
		}),
		"wrong width": allocatorFunc(func(v view, r request, p paths) (spectrum.Assignment, bool) {
			a, ok := sound.Allocate(v, r, p)
			if a.Block.End < v.Slots() {
				a.Block.End -= v.Guard()
			}
			return a, ok
		}),
		"not one of the candidates": allocatorFunc(func(v view, r request, _ paths) (spectrum.Assignment, bool) {
			return sound.Allocate(v, r, tn.Paths(v.Topology(), r.Source, r.Target))
		}),
		"changed the slice": allocatorFunc(func(v view, r request, p paths) (spectrum.Assignment, bool) {
			slices.Reverse(p)
			return sound.Allocate(v, r, p)
		}),
		"decided differently": alloc.FirstPath(alloc.RandomFit(tn.Rand(1))), // one generator for both instances
	} {
		tn.Names(t, eontest.TestAllocator(func(view) alloc.Allocator { return a }), cause)
	}
	tn.Names(t, eontest.TestAllocator(func(view) alloc.Allocator { return &forgetful{Allocator: sound} }), "after a snapshot")
	tn.Names(t, eontest.TestAllocator(func(view) alloc.Allocator { return alloc.FirstPath(nil) }), "refuses every network")
}

type defragmenterFunc func(v view, r request, p paths) (spectrum.Plan, error)

func (f defragmenterFunc) MakeRoom(v view, r request, p paths) (spectrum.Plan, error) {
	return f(v, r, p)
}

func TestFaultyDefragmentersAreCaught(t *testing.T) {
	sound := defrag.PushPullWM(defrag.PushPullOptions{})
	for cause, d := range map[string]defragmenterFunc{
		"overlap": func(v view, r request, p paths) (spectrum.Plan, error) {
			plan, err := sound.MakeRoom(v, r, p)
			slices.Reverse(plan.Moves) // the right moves in an unsafe order
			return plan, err
		},
		"panic":        func(v view, r request, p paths) (spectrum.Plan, error) { return sound.MakeRoom(v, r, paths{p[0]}) },
		"never served": func(view, request, paths) (spectrum.Plan, error) { return spectrum.Plan{}, spectrum.NoSpectrum },
	} {
		tn.Names(t, eontest.TestDefragmenter(func(view) defrag.Defragmenter { return d }), cause)
	}
}
