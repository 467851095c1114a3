package feasible

import (
	"math"

	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/search/internal/shortest"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/topology"
)

// This file is the lookahead of SFPS, which is not in the paper and does not change the answer.
//
// On a full network most colors do not lead to the target at all, and the search would follow each
// of them everywhere. Likewise, under a cost that favors long ways, it would try all of those in
// every mode, to the end of the mode's reach. Two sweeps back from the target rule both out.

// lookahead holds what the two sweeps found. They run only once a search has proved slow.
type lookahead struct {
	// afterSteps is the number of steps that are about as much work as the sweeps.
	afterSteps int
	ready      bool // the sweeps have run for the present query

	arriving []uint64  // by mode and node: the colors in which some walk leads on to the target
	toEndMM  []float64 // by node: the least length to the target or a regenerator

	// Scratch for the sweeps.
	changed   []topology.NodeID
	isChanged []bool // by node
	nearest   shortest.Queue
}

func (f *Finder) lookAheadIfSlow() {
	a := &f.sfps.lookahead
	if f.Steps >= a.afterSteps && !a.ready && f.query.Colors != nil {
		f.lookAhead()
	}
}

func (f *Finder) lookAhead() {
	f.findSegmentEnds()
	f.findArrivingColors()
	f.sfps.lookahead.ready = true
}

// mayArrive reports whether l may still get to the target, as far as the lookahead knows. It takes
// from the mask of l the colors that cannot.
func (f *Finder) mayArrive(l *label, mask []uint64) bool {
	return !f.sfps.lookahead.ready || f.passesLookahead(l, mask)
}

func (f *Finder) passesLookahead(l *label, mask []uint64) bool {
	inReach := l.segmentMM+f.sfps.lookahead.toEndMM[l.node] <= f.reachMM[l.mode]
	return inReach && intersect(mask, mask, f.arrivingColors(l.mode, l.node))
}

func (f *Finder) arrivingColors(mode int, node topology.NodeID) []uint64 {
	begin := (mode*f.graph.NumNodes() + int(node)) * f.query.Words
	return f.sfps.lookahead.arriving[begin : begin+f.query.Words]
}

// findArrivingColors spreads all colors back from the target, over the links that have them,
// until no node gains any more or the search is interrupted.
func (f *Finder) findArrivingColors() {
	q := &f.query
	a := &f.sfps.lookahead
	a.arriving = buffer.Zeroed(a.arriving, len(q.Modes)*f.graph.NumNodes()*q.Words)
	a.isChanged = buffer.Zeroed(a.isChanged, f.graph.NumNodes())
	for mode := range q.Modes {
		words.Set(f.arrivingColors(mode, q.Target), 0, 64*q.Words)
		a.changed = append(a.changed[:0], q.Target)
		for next := 0; next < len(a.changed); next++ {
			if f.isInterrupted() {
				return
			}
			node := a.changed[next]
			a.isChanged[node] = false
			colors := f.arrivingColors(mode, node)
			for _, arc := range f.graph.Out[node] {
				if math.IsInf(q.Costs[arc.Reverse], 1) {
					continue
				}
				gained := addCommon(f.arrivingColors(mode, arc.To), colors, f.colorsOf(mode, arc.Reverse))
				if gained && !a.isChanged[arc.To] {
					a.isChanged[arc.To] = true
					a.changed = append(a.changed, arc.To)
				}
			}
		}
	}
}

// findSegmentEnds fills toEndMM, by Dijkstra's algorithm from all nodes at which a transparent
// segment ends.
func (f *Finder) findSegmentEnds() {
	a := &f.sfps.lookahead
	a.toEndMM = buffer.Resized(a.toEndMM, f.graph.NumNodes())
	a.nearest.Reset()
	for node := range a.toEndMM {
		a.toEndMM[node] = math.Inf(1)
		if f.graph.Regenerator[node] || node == int(f.query.Target) {
			a.toEndMM[node] = 0
			a.nearest.Push(shortest.Rank{}, node)
		}
	}
	for !a.nearest.Empty() {
		node := a.nearest.Pop()
		for _, arc := range f.graph.Out[node] {
			mm := a.toEndMM[node] + f.graph.Arcs[arc.Reverse].MM
			if mm < a.toEndMM[arc.To] && !math.IsInf(f.query.Costs[arc.Reverse], 1) {
				a.toEndMM[arc.To] = mm
				a.nearest.Push(shortest.Rank{Cost: mm}, int(arc.To))
			}
		}
	}
}

// addCommon adds to dst the colors that a and b have in common, and reports whether any is new.
func addCommon(dst, a, b []uint64) bool {
	var added uint64
	for i := range dst {
		common := a[i] & b[i]
		added |= common &^ dst[i]
		dst[i] |= common
	}
	return added != 0
}
