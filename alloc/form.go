package alloc

import (
	"errors"
	"math"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Fit places a signal on a candidate: it returns one of [Candidate.Starts] and
// what that placement costs, or false if it will take none. Lower costs win.
type Fit func(c *Candidate) (start int, cost float64, ok bool)

// Candidate is one core of one path, as a [Fit] sees it. It and its masks hold
// only during the call, and are for reading.
type Candidate struct {
	View    *spectrum.View
	Request spectrum.Request
	Path    topology.Path
	Core    int
	// SignalSlots is what the request needs on this path, without the guard.
	SignalSlots int

	bound        float64 // a placement that costs more cannot win
	free, starts spectrum.Mask
}

// Width returns the slots of a block: the signal and the guard.
func (c *Candidate) Width() int { return c.SignalSlots + c.View.Guard() }

// Free works out the slots that are free on the whole path.
func (c *Candidate) Free() *spectrum.Mask {
	c.View.Free(&c.free, c.Path, c.Core)
	return &c.free
}

// Starts works out the slots at which the block can begin. A run of n starts
// lies in a free run with n-1 slots to spare.
func (c *Candidate) Starts() *spectrum.Mask {
	c.View.Free(&c.starts, c.Path, c.Core)
	c.View.KeepStarts(&c.starts, c.SignalSlots)
	return &c.starts
}

// FirstPath returns the allocator that takes the first path on which fit finds a
// place.
func FirstPath(fit Fit) Allocator { return &form{fit: fit, maxPaths: 1} }

// BestPath returns the allocator that takes the cheapest of the places that fit
// finds on all paths.
func BestPath(fit Fit) Allocator { return &form{fit: fit, maxPaths: math.MaxInt} }

type form struct {
	fit       Fit
	maxPaths  int // how many paths with room to compare
	candidate Candidate
}

// Validate reports what would keep the allocator from working.
func (f *form) Validate(*spectrum.View) error {
	if f.fit == nil {
		return errors.New("alloc: the fit is nil, or was made from a nil random generator")
	}
	return nil
}

func (f *form) Allocate(v *spectrum.View, r spectrum.Request, paths []topology.Path) (best spectrum.Assignment, found bool) {
	if f.fit == nil {
		return best, false
	}
	c := &f.candidate
	c.View, c.Request, c.bound = v, r, math.Inf(1)
	compared := 0
	for _, c.Path = range paths {
		start, cost, ok := f.placeOnPath()
		if !ok {
			continue
		}
		if !found || cost < c.bound {
			best = spectrum.Assignment{Path: c.Path, Cores: spectrum.Core(c.Core), Block: v.BlockFor(start, c.SignalSlots)}
			c.bound, found = cost, true
		}
		if compared++; compared == f.maxPaths {
			break
		}
	}
	return best, found
}

// placeOnPath finds the cheapest placement in the first mode with room, and leaves
// its core and slots in the candidate.
func (f *form) placeOnPath() (int, float64, bool) {
	c := &f.candidate
	for mode := range c.View.Modes(c.Request, c.Path) {
		c.SignalSlots, c.Core = mode.Slots, 0
		start, cost, ok := f.fit(c)
		if c.View.Cores() > 1 {
			start, cost, ok = f.tryOtherCores(start, cost, ok)
		}
		if ok {
			return start, cost, true
		}
	}
	return 0, 0, false
}

func (f *form) tryOtherCores(start int, cost float64, ok bool) (int, float64, bool) {
	c, core, bound := &f.candidate, 0, f.candidate.bound
	for c.Core = 1; c.Core < c.View.Cores(); c.Core++ {
		if ok && cost < c.bound {
			c.bound = cost
		}
		if s, price, fits := f.fit(c); fits && (!ok || price < cost || price == cost && s < start) {
			start, cost, core, ok = s, price, c.Core, true
		}
	}
	c.Core, c.bound = core, bound
	return start, cost, ok
}
