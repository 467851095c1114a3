// Package pushpull plans push-pull defragmentation, in which lightpaths slide through the spectrum
// without interruption. It follows Coudert, Jaumard and Moataz, "Dynamic Routing and Spectrum
// Assignment with Non-Disruptive Defragmentation".
//
// Begin with paper.go, which has one function for each algorithm of the paper:
//
//	wangMukherjee  the heuristic of [WM13], as sections 1 and 3.2 describe it
//	shortestPath   section 3: the shortest path that can be freed
//	algorithm1     Algorithm 1: the least delay on one path
//	algorithm2     Algorithm 2: the least delay over all paths
//	equation1      Eq. 1: the delay of one position
//
// The definitions of the paper's section 2 are in package depgraph. What the paper lacks (several
// modes and cores, super-channels and crosstalk) is in planner.go.
package pushpull

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/defrag/internal/candidates"
	"github.com/flexgrid-go/eon/defrag/internal/depgraph"
	"github.com/flexgrid-go/eon/defrag/internal/scratch"
	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Algorithm names one of the three push-pull algorithms.
type Algorithm int

// The algorithms, which package defrag describes under PushPullWM, PushPullShortest and PushPullMinDelay.
const (
	WangMukherjee Algorithm = iota
	Shortest
	MinDelay
)

// Options has the fields of defrag.PushPullOptions, which documents them.
type Options struct {
	MaxDelaySlots int
	StepLimit     int
}

// Planner is a push-pull defragmenter.
type Planner struct {
	algorithm Algorithm
	options   Options

	// The request under way.
	request spectrum.Request
	net     scratch.Network
	graph   depgraph.Graph
	paths   candidates.Paths

	// Storage that is kept from one request to the next.
	colors       linkColors
	ceilings     []ceiling
	lowerSide    lowerSide
	positions    []position
	below, above []*depgraph.Node
	moves        []spectrum.Move
}

// New returns a planner that runs an algorithm.
func New(a Algorithm, o Options) *Planner {
	p := &Planner{algorithm: a, options: o}
	p.colors = linkColors{net: &p.net, graph: &p.graph, paths: &p.paths}
	return p
}

// Follow keeps the planner within what the rest of its strategy allows.
func (p *Planner) Follow(b candidates.Bounds) { p.paths.Follow(b) }

// Validate returns an error if an option is out of range.
func (p *Planner) Validate(*spectrum.View) error {
	if p.options.MaxDelaySlots < 0 {
		return fmt.Errorf("defrag: the cap on the delay is %d, which is negative", p.options.MaxDelaySlots)
	}
	return search.CheckStepLimit("defrag", p.options.StepLimit)
}

// MakeRoom is the method of defrag.Defragmenter.
func (p *Planner) MakeRoom(v *spectrum.View, r spectrum.Request, paths []topology.Path) (spectrum.Plan, error) {
	if err := cmp.Or(v.CheckRequest(r), p.Validate(v)); err != nil {
		return spectrum.Plan{}, err
	}
	p.request = r
	if v.Interrupted() {
		return spectrum.Plan{}, spectrum.SearchLimit
	}
	p.graph.Update(&p.net, v)
	p.colors.begin()
	p.paths.Begin(v, r, p.options.StepLimit)

	best, err := p.onOneCore(paths)
	if err != nil && p.paths.MaxCores <= 1 {
		return spectrum.Plan{}, err
	}
	if err == nil {
		plan := p.planFor(best)
		if p.net.PassesCrosstalkCheck(plan) {
			return plan, nil
		}
		err = spectrum.NoSpectrum
	}
	if plan, ok := p.onAnyCores(paths); ok {
		return plan, nil
	}
	return spectrum.Plan{}, err
}

// maxDelay returns the furthest that a lightpath may slide.
func (p *Planner) maxDelay() int {
	if p.options.MaxDelaySlots == 0 {
		return p.graph.Ceiling
	}
	return min(p.options.MaxDelaySlots, p.graph.Ceiling)
}

// onOneCore runs the paper's algorithm.
func (p *Planner) onOneCore(paths []topology.Path) (position, error) {
	switch p.algorithm {
	case WangMukherjee:
		return p.wangMukherjee(paths)
	case Shortest:
		return p.shortestPath(paths, p.maxDelay())
	default:
		return p.algorithm2(paths)
	}
}

// onAnyCores serves what the paper's algorithms cannot: a super-channel, or a request whose best
// plan fails the crosstalk check. It takes the best position for each footprint and set of cores on
// each path, and returns the plan of least delay that passes that check.
func (p *Planner) onAnyCores(paths []topology.Path) (spectrum.Plan, bool) {
	v := p.net.View
	bestPosition := p.algorithm1
	if p.algorithm == WangMukherjee {
		bestPosition = p.bestDecisionPosition
	}
	p.positions = p.positions[:0]
	for _, path := range p.paths.OrFewShortest(paths) {
		if !v.Permits(p.request, path) {
			continue
		}
		for f, coreCount := range search.Shapes(v, p.request, path, p.paths.MaxCores) {
			for cores := range candidates.CoreSets(v, path, f.Cores, coreCount) {
				if v.Interrupted() {
					return spectrum.Plan{}, false
				}
				found := bestPosition(p.graph.ConflictSet(path, cores), f)
				if found.delay <= p.maxDelay() {
					p.positions = append(p.positions, position{found, path, cores, f})
				}
			}
		}
	}
	slices.SortStableFunc(p.positions, func(a, b position) int { return cmp.Compare(a.delay, b.delay) })
	for _, candidate := range p.positions[:min(len(p.positions), scratch.MaxCrosstalkChecks)] {
		if v.Interrupted() {
			break
		}
		plan := p.planFor(candidate)
		if p.net.PassesCrosstalkCheck(plan) {
			return plan, true
		}
	}
	return spectrum.Plan{}, false
}

// bestOnPath runs an algorithm for one path in each mode and on each core, where the paper has one
// width and one core. It returns the position of least delay. Ties go to the better mode, the lower
// start, and then the lower core.
func (p *Planner) bestOnPath(path topology.Path, bestPosition func([]*depgraph.Node, spectrum.Footprint) insertion) position {
	v := p.net.View
	best := position{insertion: noInsertion()}
	for mode := range v.Modes(p.request, path) {
		f := v.Footprint(p.request, mode)
		for core := range f.Cores.All() {
			cores := spectrum.Core(core)
			found := bestPosition(p.graph.ConflictSet(path, cores), f)
			winsTie := found.delay == best.delay && f == best.footprint && found.start < best.start
			if found.delay < best.delay || winsTie {
				best = position{found, path, cores, f}
			}
		}
	}
	return best
}

// shortestListed is shortestPath for a router that allows only the paths that it gave.
func (p *Planner) shortestListed(paths []topology.Path, maxDelay int) (position, error) {
	var best position
	found := false
	for _, path := range paths {
		if p.net.View.Interrupted() {
			return position{}, spectrum.SearchLimit
		}
		if !p.net.View.Permits(p.request, path) || found && path.Km() >= best.path.Km() {
			continue
		}
		candidate := p.bestOnPath(path, p.algorithm1)
		if candidate.delay <= maxDelay {
			best = candidate
			found = true
		}
	}
	if !found {
		return position{}, spectrum.NoSpectrum
	}
	return best, nil
}

// planFor returns the plan that frees a position and gives it to the request. Its moves are valid
// until the next call.
func (p *Planner) planFor(at position) spectrum.Plan {
	end := at.start + at.footprint.Width
	p.below, p.above = p.below[:0], p.above[:0]
	for i, node := range p.graph.ConflictSet(at.path, at.cores) {
		// The heuristic keeps to its decision position. The exact algorithms need only the start.
		goesBelow := i < at.decision
		if p.algorithm != WangMukherjee {
			goesBelow = nearerSideIsBelow(node, at.start, end)
		}
		switch {
		case goesBelow && node.End() > at.start:
			p.below = append(p.below, node)
		case !goesBelow && node.Start < end:
			p.above = append(p.above, node)
		}
	}
	p.moves = p.graph.PushDown(p.moves[:0], p.below, at.start)
	p.moves = p.graph.PushUp(p.moves, p.above, end)
	return spectrum.Plan{
		Moves:      p.moves,
		Request:    p.request,
		Assignment: spectrum.Assignment{Path: at.path, Cores: at.cores, Block: at.footprint.Block(at.start)},
	}
}
