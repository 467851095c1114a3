package alloc

import (
	"errors"
	"math"
	"reflect"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Fit places a signal on a candidate: it returns one of [Candidate.Starts] and
// what that placement costs, or false if it will take none. Lower costs win. If it
// finds its start by other means, and a constraint, a band or the grid's step forbids that, the
// next start that is permitted is taken.
type Fit func(c *Candidate) (start int, cost float64, ok bool)

// Candidate is one core of one path in one mode, as a [Fit] sees it. It and its masks hold
// only during the call, and are for reading.
type Candidate struct {
	View    *spectrum.View
	Request spectrum.Request
	Path    topology.Path
	Core    int
	// SignalSlots is what the request needs on this path, without the guard.
	SignalSlots int

	bound        float64 // a placement that costs more cannot win
	modeIndex    int
	free, starts spectrum.Mask
	// What the form need not work out again: that starts is up to date, and the first of them.
	hasStarts  bool
	afterFirst int
}

// isNarrowed reports whether more limits the signal than the grid does.
func (c *Candidate) isNarrowed() bool { return c.modeIndex != 0 || !c.Request.Rules.IsZero() }

// Footprint returns what the grid, the mode and the request's constraints permit.
func (c *Candidate) Footprint() spectrum.Footprint {
	return c.View.Footprint(c.Request, spectrum.Mode{Slots: c.SignalSlots, Index: c.modeIndex})
}

// Width returns the slots of a block: the signal, the guard and any padding.
func (c *Candidate) Width() int {
	if c.Request.Rules.IsZero() && c.SignalSlots+c.View.Guard() < c.View.Slots() { // so no guard is waived at slot 0
		return c.View.BlockFor(0, c.SignalSlots).End
	}
	return c.Footprint().Width
}

// Free works out the slots of the mode's band that are free on the whole path.
func (c *Candidate) Free() *spectrum.Mask {
	if c.View.Free(&c.free, c.Path, c.Core); c.modeIndex != 0 {
		band := c.band()
		c.free.Remove(spectrum.Block{End: band.Start})
		c.free.Remove(spectrum.Block{Start: band.End, End: c.View.Slots()})
	}
	return &c.free
}

func (c *Candidate) band() spectrum.Block {
	if c.modeIndex == 0 {
		return spectrum.Block{End: c.View.Slots()}
	}
	_, slots := c.View.BandAt(c.Footprint().Lowest)
	return slots
}

// Starts works out the slots at which the block may begin: it is free, on the grid's
// step, within the band and the request's constraints, and crosstalk permits it. With none of those, a run
// of n starts lies in a free run with n-1 slots to spare.
func (c *Candidate) Starts() *spectrum.Mask {
	c.View.Free(&c.starts, c.Path, c.Core)
	c.keepStarts()
	return &c.starts
}

// keepStarts turns the free slots in c.starts into starts.
func (c *Candidate) keepStarts() {
	free := &c.starts
	if c.hasStarts = true; !c.isNarrowed() {
		c.View.KeepStarts(free, c.SignalSlots)
		return
	}
	f := c.Footprint()
	f.KeepStarts(free, c.Core)
	f.KeepQuiet(free, c.Path, c.Core)
}

// block returns the block at a start.
func (c *Candidate) block(start int) spectrum.Block {
	if c.Request.Rules.IsZero() {
		return c.View.BlockFor(start, c.SignalSlots)
	}
	f := c.Footprint()
	return f.Block(start)
}

// FirstPath returns the allocator that takes the first path on which fit finds a
// place.
func FirstPath(fit Fit) Allocator {
	f := &form{fit: fit, maxPaths: 1}
	if reflect.ValueOf(fit).Pointer() == reflect.ValueOf(FirstFit).Pointer() {
		return firstPathFirstFit{f}
	}
	return f
}

// firstPathFirstFit spares the baseline of every study its Candidate, which is a tenth of
// a decision.
type firstPathFirstFit struct{ *form }

func (f firstPathFirstFit) Allocate(v *spectrum.View, r spectrum.Request, paths []topology.Path) (spectrum.Assignment, bool) {
	plain := v.Cores() == 1 && r.Rules == spectrum.Rules{}
	for _, p := range paths {
		if plain {
			slots, only := v.OnlyModeSlots(&r, p)
			if plain = only; plain {
				if start, ok := v.FirstStart(p, 0, slots); ok {
					return spectrum.Assignment{Path: p, Cores: spectrum.Core(0), Block: v.BlockFor(start, slots)}, true
				}
				continue
			}
		}
		if a := inAnyMode(v, &r, p); a.Cores != 0 {
			return a, true
		}
	}
	return spectrum.Assignment{}, false
}

func inAnyMode(v *spectrum.View, r *spectrum.Request, p topology.Path) (a spectrum.Assignment) {
	for mode := range v.Modes(*r, p) {
		if a = lowestOnAnyCore(v, r, mode, p); a.Cores != 0 {
			break
		}
	}
	return a
}

// lowestOnAnyCore looks on each core only below the best start so far.
func lowestOnAnyCore(v *spectrum.View, r *spectrum.Request, mode spectrum.Mode, p topology.Path) (a spectrum.Assignment) {
	f := v.Footprint(*r, mode)
	for core := range f.Cores.All() {
		if start, ok := f.First(p, core); ok {
			a = spectrum.Assignment{Path: p, Cores: spectrum.Core(core), Block: f.Block(start)}
			if f.Highest = start - f.Step; f.Highest < f.Lowest {
				break
			}
		}
	}
	return a
}

// BestPath returns the allocator that takes the cheapest of the places that fit
// finds on all paths.
func BestPath(fit Fit) Allocator { return &form{fit: fit, maxPaths: math.MaxInt} }

type form struct {
	fit       Fit
	maxPaths  int  // how many paths with room to compare
	step      int  // of the candidate's view
	plain     bool // that has one core, and permits every start that is free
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
	if c.View != v {
		f.meetView(v)
	}
	// Field by field: reading an argument as a whole just after it was stored stalls the processor.
	q := &c.Request
	q.Source, q.Target, q.Gbps, q.Slots, q.Rules, c.bound = r.Source, r.Target, r.Gbps, r.Slots, r.Rules, math.Inf(1)
	compared := 0
	for _, c.Path = range paths {
		start, cost, ok := f.placeOnPath()
		if !ok {
			continue
		}
		if !found || cost < c.bound {
			best = spectrum.Assignment{Path: c.Path, Cores: spectrum.Core(c.Core), Block: c.block(start)}
			c.bound, found = cost, true
		}
		if compared++; compared == f.maxPaths {
			break
		}
	}
	return best, found
}

func (f *form) meetView(v *spectrum.View) {
	f.candidate.View, f.step = v, v.Footprint(spectrum.Request{}, spectrum.Mode{}).Step
	f.plain = v.Cores() == 1 && f.step == 1
	for mode := range v.AllModes(spectrum.Request{Slots: 1}) { // all of a network's modes have an index, or none has
		f.plain = f.plain && mode.Index == 0
	}
}

// placeOnPath finds the cheapest placement in the first mode with room, and leaves
// its core and slots in the candidate.
func (f *form) placeOnPath() (start int, cost float64, ok bool) {
	c := &f.candidate
	direct := f.plain && c.Request.Rules.IsZero()
	if direct {
		if slots, only := c.View.OnlyModeSlots(&c.Request, c.Path); only {
			if c.SignalSlots, c.modeIndex, c.Core = slots, 0, 0; slots == 0 {
				return 0, 0, false
			}
			return f.fit(c)
		}
	}
	for mode := range c.View.Modes(c.Request, c.Path) {
		c.SignalSlots, c.modeIndex, c.Core = mode.Slots, mode.Index, 0
		if direct {
			start, cost, ok = f.fit(c)
		} else {
			start, cost, ok = f.placeOnCores(c)
		}
		if ok {
			break
		}
	}
	return start, cost, ok
}

func (f *form) place(c *Candidate) (start int, cost float64, ok bool) {
	c.hasStarts, c.afterFirst = false, 0
	if start, cost, ok = f.fit(c); ok && start != c.afterFirst-1 && (c.isNarrowed() || f.step > 1 && start%f.step != 0) {
		if !c.hasStarts {
			c.Starts()
		}
		if start, ok = c.starts.Next(start); !ok {
			start, ok = c.starts.Last()
		}
	}
	return start, cost, ok
}

func (f *form) placeOnCores(c *Candidate) (start int, cost float64, ok bool) {
	core, bound, cores := 0, c.bound, ^spectrum.CoreSet(0)>>(spectrum.MaxCores-c.View.Cores())
	if c.isNarrowed() {
		cores = c.Footprint().Cores
	}
	for c.Core = range cores.All() {
		if ok && cost < c.bound {
			c.bound = cost
		}
		if s, price, fits := f.place(c); fits && (!ok || price < cost || price == cost && s < start) {
			start, cost, core, ok = s, price, c.Core, true
		}
	}
	c.Core, c.bound = core, bound
	return start, cost, ok
}
