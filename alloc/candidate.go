package alloc

import (
	"math"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Fit is a spectrum assignment rule, such as first fit or best fit. Given one core of one path, it
// chooses the slot at which the new lightpath's block starts. [FirstPath] and [BestPath] turn a Fit
// into an [Allocator].
//
// A Fit returns one of [Candidate.Starts] and the cost of that choice, or false if there is no
// start that it will take. The costs decide between cores and between paths, and the lowest wins.
// They may be on any scale, and may be negative.
//
// A Fit is called several times for one request, and its choice may lose to another. So it should
// not remember its choices. It must not change the Candidate, nor keep it after it returns.
//
// A Fit may find its start without Candidate.Starts, for example from [Candidate.Free]. If a
// constraint, a band, crosstalk or the grid's step forbids that start, the next permitted start
// above it is taken, or else the highest permitted start. The Fit must still see to it that the
// whole block is free. Otherwise the network may refuse the assignment.
//
// To test a Fit, give FirstPath(fit) to TestAllocator of package eontest, as the example does.
type Fit func(c *Candidate) (start int, cost float64, ok bool)

// Candidate is what a [Fit] chooses on: one core of one path, in one mode (a modulation format or
// line rate). Its fields are for reading.
//
// The masks that its methods return belong to the Candidate, which fills them again on each call.
// To change a mask, or to keep it after the Fit returns, copy it with [spectrum.Mask.CopyFrom].
type Candidate struct {
	// View is the whole network, for a Fit that looks at single links or at other paths.
	View *spectrum.View
	// Request is the request to serve.
	Request spectrum.Request
	// Path is the route that is being tried.
	Path topology.Path
	// Core is the core that is being tried. It is 0 in single-core fiber.
	Core int
	// SignalSlots is the number of slots that the request needs in this mode, without the guard band.
	SignalSlots int

	// The path policy sets these. In a Candidate that a caller has filled in, for example to test
	// a Fit, footprint is nil.
	modeIndex  int
	footprint  *spectrum.Footprint
	costToBeat float64
	isOnlyMode bool // if the fit takes no start, no other mode is tried on the path

	free, starts spectrum.Mask
	ownFootprint spectrum.Footprint // storage for currentFootprint

	// What the fit has asked for, so that the path policy can check its answer with no second search.
	hasStarts  bool
	firstStart int // the answer of FirstFit, or -1
}

// Starts returns the slots at which the block may start. At each of them the whole block is free on
// every link of the path (spectrum contiguity and continuity), lies on the grid's step and within the
// mode's band, keeps the request's constraints, and is within the crosstalk thresholds.
//
// For example, if slots 4 to 9 are free and the block is 4 slots wide, the starts are 4, 5 and 6,
// unless one of those other rules forbids them.
func (c *Candidate) Starts() *spectrum.Mask {
	c.currentFootprint().Starts(&c.starts, c.Path, c.Core)
	c.hasStarts = true
	return &c.starts
}

// FirstStart returns the lowest of [Candidate.Starts], or false if there is none. It is quicker
// than Starts, because it reads the spectrum only as far as the answer.
func (c *Candidate) FirstStart() (start int, ok bool) {
	start, _, ok = FirstFit(c)
	return start, ok
}

// Width returns the number of slots in the block: the signal, the guard band, and any padding that
// the grid's width step asks for. Where the network waives the guard band at the top of the
// spectrum, a block that ends there may be narrower; [spectrum.Footprint.Block] gives the exact block.
func (c *Candidate) Width() int { return c.currentFootprint().Width }

// Free returns the slots of the mode's band that are free on every link of the path. Not every
// block of free slots is permitted, so choose the start from [Candidate.Starts].
func (c *Candidate) Free() *spectrum.Mask {
	c.View.Free(&c.free, c.Path, c.Core)
	if c.modeIndex != 0 {
		band := c.band()
		c.free.Remove(spectrum.Block{End: band.Start})
		c.free.Remove(spectrum.Block{Start: band.End, End: c.View.Slots()})
	}
	return &c.free
}

// Footprint returns the width, starts and cores that the grid, the mode and the request's
// constraints permit. Its fields do not depend on which slots are free.
func (c *Candidate) Footprint() spectrum.Footprint { return *c.currentFootprint() }

// CostToBeat returns the lowest cost that the Fit has returned for this request so far, on other
// cores and paths, or +Inf if there is none. A start that costs more cannot win, so a Fit whose
// costs are slow to work out may skip it. If every start costs more, the Fit may return any start
// with any cost above CostToBeat.
func (c *Candidate) CostToBeat() float64 {
	if c.footprint == nil {
		return math.Inf(1)
	}
	return c.costToBeat
}

// currentFootprint returns the footprint that the path policy has worked out for the mode, or else
// works it out from the exported fields.
func (c *Candidate) currentFootprint() *spectrum.Footprint {
	if f := c.footprint; f != nil && f.SignalSlots == c.SignalSlots {
		return f
	}
	return c.findFootprint()
}

func (c *Candidate) findFootprint() *spectrum.Footprint {
	c.ownFootprint = c.View.Footprint(c.Request, spectrum.Mode{Slots: c.SignalSlots, Index: c.modeIndex})
	return &c.ownFootprint
}

// block returns the block that begins at a start.
func (c *Candidate) block(start int) spectrum.Block { return c.currentFootprint().Block(start) }

// assignment returns the assignment of a placement on the candidate's path and in its mode.
func (c *Candidate) assignment(p placement) spectrum.Assignment {
	return spectrum.Assignment{Path: c.Path, Cores: spectrum.Core(p.core), Block: c.footprint.Block(p.start)}
}

// band returns the slots of the mode's band.
func (c *Candidate) band() spectrum.Block {
	if c.modeIndex == 0 {
		return spectrum.Block{End: c.View.Slots()}
	}
	_, slots := c.View.BandAt(c.currentFootprint().Lowest)
	return slots
}

// freeAndStarts returns both Free and Starts, and reads the path's links only once.
func (c *Candidate) freeAndStarts() (free, starts *spectrum.Mask) {
	c.starts.CopyFrom(c.Free())
	c.keepStarts(&c.starts)
	c.hasStarts = true
	return &c.free, &c.starts
}

// keepStarts narrows a mask of free slots to the permitted starts of the blocks that lie within it.
func (c *Candidate) keepStarts(free *spectrum.Mask) {
	f := c.currentFootprint()
	f.KeepStarts(free, c.Core)
	f.KeepQuiet(free, c.Path, c.Core)
}

// nearestPermitted returns the start that a fit chose, unless a constraint, a band, crosstalk or
// the grid's step forbids it. Then it returns the next permitted start, or else the highest.
func (c *Candidate) nearestPermitted(start int) (permitted int, ok bool) {
	hasLimits := c.modeIndex != 0 || !c.Request.Rules.IsZero()
	step := c.footprint.Step
	isOnStep := step <= 1 || start%step == 0
	if start == c.firstStart || !hasLimits && isOnStep {
		return start, true
	}
	if !c.hasStarts {
		c.Starts()
	}
	if next, ok := c.starts.Next(start); ok {
		return next, true
	}
	return c.starts.Last()
}
