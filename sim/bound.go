package sim

import (
	"errors"
	"fmt"
	"math"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/sim/internal/cut"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// boundName is the strategy of a bound's results.
const boundName = "cut-bound"

// maxBoundNodes bounds the table of all pairs.
const maxBoundNodes = 2000

// Bound is the most load that a network can carry at some blocking.
type Bound struct {
	// Load is in Erlang.
	Load float64
	// Links has the link of each fiber of the tightest cut that leads from its smaller side:
	// where to build.
	Links []topology.LinkID

	cut         cut.Cut
	hopeless    float64 // the share of requests that no path can carry
	meanHolding float64
}

// CutBound returns the load at which one cut of the network alone blocks that share of all
// requests, if each took its narrowest block and any free slots of the cut's fibers would
// do (the recursion of Kaufman and Roberts). It reads e's topology, config, reservations
// and traffic.
//
// For requests of one width it is strict: no strategy blocks less at that load. With several
// widths, one that turns wide requests away to spare narrow ones could pass it. Every cut is
// tried on up to 14 nodes. Beyond, a tighter one may be missed, which leaves the bound true
// but loose.
func CutBound(e Experiment, blocking float64) (Bound, error) {
	switch {
	case math.IsNaN(blocking) || blocking <= 0 || blocking >= 1:
		return Bound{}, fmt.Errorf("sim: the target blocking is %g, not between 0 and 1", blocking)
	case e.Trace != nil:
		return Bound{}, errors.New("sim: a trace has no bound: it needs a model of the traffic")
	case e.Topology != nil && e.Topology.NumNodes() > maxBoundNodes:
		return Bound{}, fmt.Errorf("sim: the bound takes up to %d nodes", maxBoundNodes)
	}
	net, err := e.prepareTraffic()
	if err != nil {
		return Bound{}, err
	}
	problem, hopeless := e.cutProblem(net.View)
	if hopeless >= blocking {
		return Bound{}, fmt.Errorf("sim: no path can carry %.3g of the requests, so no load has a blocking of %g", hopeless, blocking)
	}
	b := Bound{hopeless: hopeless, meanHolding: 1}
	if e.Traffic.TruncateHolding {
		b.meanHolding = (1 - 3*math.Exp(-2)) / (1 - math.Exp(-2))
	}
	if b.cut, b.Load = problem.Tightest(blocking - hopeless); math.IsInf(b.Load, 1) {
		return Bound{}, fmt.Errorf("sim: no cut is crossed by %g of the requests", blocking)
	}
	b.Load, b.Links = b.Load/b.meanHolding, linksOut(e.Topology, b.cut.Inside)
	return b, nil
}

func linksOut(t *topology.Topology, inside []bool) (links []topology.LinkID) {
	count := 0
	for _, in := range inside {
		count += words.OneIf(in)
	}
	smaller := 2*count <= len(inside)
	for id := range topology.LinkID(t.NumLinks()) {
		if l := t.Link(id); inside[l.From] == smaller && inside[l.To] != smaller {
			links = append(links, id)
		}
	}
	return links
}

// At returns the least request blocking that the cut allows at a load, as the result of a
// strategy "cut-bound" that measures nothing else. It can be printed and drawn with others.
func (b Bound) At(load float64) Result {
	return Result{Strategy: boundName, Load: load, least: b.hopeless + b.cut.Loss(load*b.meanHolding)}
}

// cutProblem also returns the share of the requests that no path can carry.
func (e *Experiment) cutProblem(v *spectrum.View) (p cut.Problem, hopeless float64) {
	t, grid := e.Topology, v.Footprint(spectrum.Request{}, spectrum.Mode{})
	p = cut.Problem{Nodes: t.NumNodes(), Shared: v.Directions() == spectrum.Shared, Shares: e.Traffic.shares(t)}
	for i, f := range t.Fibers() {
		l := topology.LinkID(2 * i)
		p.Fibers = append(p.Fibers, cut.Fiber{A: int(f.A), B: int(f.B), Slots: [2]int{pooled(v, l), pooled(v, t.Link(l).Reverse)}})
	}
	p.Kinds, p.Widths = pairWidths(v, e.Traffic.sizes(), p.Shares, grid.Step)
	carriable := make([]float64, len(p.Widths))
	for kind, widths := range p.Widths {
		for _, w := range widths {
			carriable[kind] += w.Share
		}
	}
	carried := 0.0
	for at, share := range p.Shares {
		carried += float64(share * carriable[p.Kinds[at]])
	}
	if !e.Traffic.OnlyCarriable || carried == 0 {
		return p, max(1-carried-1e-9, 0)
	}
	for at := range p.Shares {
		p.Shares[at] /= carried
	}
	return p, 0
}

// pooled returns the room of a link in steps of the grid, with that of a guard that is waived.
func pooled(v *spectrum.View, l topology.LinkID) (steps int) {
	grid := v.Footprint(spectrum.Request{}, spectrum.Mode{})
	var free spectrum.Mask
	for core := range v.Cores() {
		v.LinkFree(&free, l, core)
		for run := range free.Runs() {
			if run.End == v.Slots() && v.MaxSignalSlots() == v.Slots() {
				run.End += grid.Width
			}
			steps += max(grid.Ceil(run.End)-grid.Ceil(run.Start), 0) / grid.Step
		}
	}
	return steps
}
