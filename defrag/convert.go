package defrag

import (
	"cmp"
	"errors"
	"math"

	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// ConvertOptions adjusts the conversion defragmenters.
type ConvertOptions struct {
	// StepLimit is the most branches that the independent-set searches of one request
	// may take. Beyond it the request is blocked with [spectrum.SearchLimit]. The
	// default is 1,000,000.
	StepLimit int
}

// ConvertFirstFit returns the first-fit algorithm of Yin et al. On the first of the
// router's paths that has one, it takes the lowest window that can be cleared, and
// then the lowest core.
//
// To clear a window, each lightpath in it moves on the hops that it shares with the
// path, to a block outside the window that is free now; separate stretches move
// separately. The auxiliary graph has a vertex for each such block, and the window
// can be cleared if a maximum independent set has a vertex for each stretch and
// enough converters are left. That set is found exactly. With pre-switch converters,
// the link by which a stretch is entered counts as one of its links.
func ConvertFirstFit(o ConvertOptions) Defragmenter { return &converter{options: o} }

// ConvertMinCost returns the min-cost algorithm of Yin et al. It is like
// [ConvertFirstFit], but of all the windows on all the paths it takes the one that
// disrupts the fewest lightpaths. It succeeds on the same states, unless it reaches
// the step limit: it reports that rather than give a plan that may not be the least.
func ConvertMinCost(o ConvertOptions) Defragmenter { return &converter{options: o, minCost: true} }

type converter struct {
	options ConvertOptions
	minCost bool

	validated *spectrum.View
	preSwitch bool
	oneEnd    bool // a stretch holds a converter only where it begins
	hasNone   bool // the network has no converters

	route
	pathSearch
	referee
	refereed  int
	trial     []spectrum.Move
	windows   spectrum.Mask
	stretches []stretch
	pools     []int
	graph     auxiliaryGraph
	domains   []uint64 // storage of the groups' starts

	plan      spectrum.Plan
	disrupted int // by the plan
}

// stretch is consecutive segments of a lightpath that are all in the window.
type stretch struct {
	hops
	segments []segment
}

// Validate reports what would keep the defragmenter from working on v.
func (c *converter) Validate(v *spectrum.View) error {
	if c.validated != v {
		kind := v.Config().Conversion
		c.validated, c.hasNone = v, kind == spectrum.NoConversion
		c.preSwitch = kind == spectrum.PreSwitch || kind == spectrum.PreSwitchOneEnd
		c.oneEnd = kind == spectrum.PreSwitchOneEnd || kind == spectrum.PostSwitchOneEnd
	}
	if c.hasNone {
		return errors.New("defrag: conversion needs converters: set Conversion in the network's Config")
	}
	return search.CheckStepLimit("defrag", c.options.StepLimit)
}

func (c *converter) MakeRoom(v *spectrum.View, r spectrum.Request, paths []topology.Path) (spectrum.Plan, error) {
	if err := cmp.Or(v.CheckRequest(r), c.Validate(v)); err != nil {
		return spectrum.Plan{}, err
	}
	c.watch(v)
	c.plan, c.disrupted, c.refereed = spectrum.Plan{Moves: c.plan.Moves[:0], Request: r}, math.MaxInt, 0
	c.graph.steps = search.StepLimit(c.options.StepLimit)
	onOneCore, err := c.orShortest(v, r, paths, 0)
	if err == nil {
		err = c.tryPaths(onOneCore, 1, 1)
	}
	if c.bounds.MaxCores > 1 && !c.found() && !errors.Is(err, spectrum.SearchLimit) {
		err = c.tryPaths(c.orServable(v, r, paths, 0), 2, c.bounds.MaxCores)
	}
	if err != nil || !c.found() {
		return spectrum.Plan{}, cmp.Or(err, error(spectrum.NoSpectrum))
	}
	return c.plan, nil
}

func (c *converter) tryPaths(paths []topology.Path, minCores, maxCores int) error {
	for _, p := range paths {
		for f, cores := range search.Shapes(c.view, c.plan.Request, p, maxCores) {
			if cores < minCores || !c.minCost && c.found() || !c.view.Permits(c.plan.Request, p) {
				continue
			}
			if err := c.tryPath(p, f, cores); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *converter) found() bool { return c.disrupted < math.MaxInt }

// tryPath replaces the plan with any better one on p.
func (c *converter) tryPath(p topology.Path, f spectrum.Footprint, count int) error {
	width, leads := f.Width, false
	for cores := range coreSets(c.view, p, f.Cores, count) {
		c.read(c.view, p, cores)
		c.findWindows(&c.windows, &f, c.oneEnd)
		for core := range cores.All() {
			f.KeepQuiet(&c.windows, p, core)
		}
		for start := range c.windows.All() {
			window := spectrum.Block{Start: start, End: start + width}
			lower := leads && start < c.plan.Assignment.Block.Start
			if !c.minCost && leads && !lower || c.refereed == mostRefereed {
				break
			}
			disrupted := c.findStretches(window)
			if c.minCost && (disrupted > c.disrupted || disrupted == c.disrupted && !lower) || !c.enoughConverters() || c.dropStuck(width) {
				continue
			}
			c.buildGraph(window)
			size, finished := c.graph.maximumIndependentSet(len(c.stretches))
			if !finished {
				return spectrum.SearchLimit
			}
			if size == len(c.stretches) && c.propose(spectrum.Assignment{Path: p, Cores: cores, Block: f.Block(start)}) {
				c.disrupted, leads = disrupted, true
			}
		}
	}
	return nil
}

// findStretches lists what must move out of a window, and counts the lightpaths.
func (c *converter) findStretches(window spectrum.Block) (disrupted int) {
	c.stretches = c.stretches[:0]
	last := &stretch{hops: hops{lightpath: -1}}
	for _, i := range c.segmentsNear(window) {
		switch s := &c.segments[i]; {
		case !window.Overlaps(spectrum.Block{Start: s.start, End: s.start + s.width}):
		case s.lightpath == last.lightpath && s.first == last.end:
			last.end, last.segments = s.end, last.segments[:len(last.segments)+1]
		default:
			disrupted += words.OneIf(s.lightpath != last.lightpath)
			c.stretches = append(c.stretches, stretch{s.hops, c.segments[i : i+1]})
			last = &c.stretches[len(c.stretches)-1]
		}
	}
	return disrupted
}

// dropStuck reports whether a segment in the window fits nowhere else, and then takes out the
// other windows that hold it.
func (c *converter) dropStuck(width int) bool {
	for _, stretch := range c.stretches {
		for i := range stretch.segments {
			if s := &stretch.segments[i]; c.isStuck(s) {
				c.windows.Remove(spectrum.Block{Start: s.start - width + 1, End: s.start + s.width})
				return true
			}
		}
	}
	return false
}

func (c *converter) enoughConverters() bool {
	c.pools = c.pools[:0]
	for _, s := range c.stretches {
		for _, node := range [...]int{s.first, s.end} {
			pool, spare, needed := c.view.ConverterNeed(c.lightpaths[s.lightpath], node)
			if !needed || c.oneEnd && node == s.end {
				continue
			}
			for _, taken := range c.pools {
				spare -= words.OneIf(taken == pool)
			}
			if c.pools = append(c.pools, pool); spare < 1 {
				return false
			}
		}
	}
	return true
}

// withEntry adds the hop before a stretch, if its new block must be free there too.
func (c *converter) withEntry(h hops) hops {
	if c.preSwitch && h.first > 0 {
		h.first--
	}
	return h
}

func (c *converter) buildGraph(window spectrum.Block) {
	g, n, size := &c.graph, len(c.stretches), words.For(c.view.Slots())
	g.groups, g.rivals, c.domains = g.groups[:0], buffer.Zeroed(g.rivals, n*n), buffer.Resized(c.domains, n*size)
	for i, s := range c.stretches {
		starts, width := c.domains[i*size:(i+1)*size], s.segments[0].width
		if wider := c.withEntry(s.hops); wider != s.hops || len(s.segments) > 1 {
			copy(starts, c.startsOn(wider))
		} else {
			copy(starts, s.segments[0].starts)
		}
		words.Clear(starts, max(window.Start-width+1, 0), min(window.End, c.view.Slots()))
		g.groups = append(g.groups, group{starts, width})
		for j, o := range c.stretches[:i] {
			rivals := c.meet(c.withEntry(s.hops), o.hops) || c.meet(s.hops, c.withEntry(o.hops))
			g.rivals[i*n+j], g.rivals[j*n+i] = rivals, rivals
		}
	}
}

// propose turns the independent set into the plan, unless crosstalk forbids that. Every new
// block is free now and clear of the others, so any order is safe.
func (c *converter) propose(a spectrum.Assignment) bool {
	c.trial = c.trial[:0]
	for i, s := range c.stretches {
		lp := &c.lightpaths[s.lightpath]
		c.trial = append(c.trial, spectrum.Move{
			Kind: spectrum.Convert, ID: lp.ID, FirstHop: s.first, EndHop: s.end,
			From: lp.BlockAt(s.first), To: c.view.BlockFor(c.graph.chosen[i], lp.SignalSlots()),
		})
	}
	plan := spectrum.Plan{Moves: c.trial, Request: c.plan.Request, Assignment: a}
	if !c.accepts(plan) {
		c.refereed++
		return false
	}
	c.plan, c.trial = plan, c.plan.Moves
	return true
}
