package pushpull

import (
	"math"

	"github.com/flexgrid-go/eon/defrag/internal/depgraph"
	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// position is a place for the new lightpath, and the delay of freeing it.
type position struct {
	insertion
	path      topology.Path
	cores     spectrum.CoreSet
	footprint spectrum.Footprint
}

// insertion is where the new lightpath goes among the nodes of one conflict set.
type insertion struct {
	start int // the paper's absolute position
	delay int // the largest shift, in slots
	// decision is the i of the decision position y_i that this is, or was derived from.
	decision int
}

// noInsertion stands for a conflict set that leaves no room. Every real insertion is better.
func noInsertion() insertion { return insertion{delay: math.MaxInt} }

// improve replaces the insertion if the one given has less delay, or as much and a lower start.
func (best *insertion) improve(start, delay, decision int) {
	if delay < best.delay || delay == best.delay && start < best.start {
		*best = insertion{start: start, delay: delay, decision: decision}
	}
}

// floor is the top of the nodes that lie below a position y (section 3.2). The zero value is the
// bottom of the spectrum.
type floor struct {
	now    int // f(y)
	lowest int // f*(y), after they have slid down as far as they can
}

// above returns the floor with one more node below the position.
func (f floor) above(node *depgraph.Node) floor {
	return floor{now: max(f.now, node.End()), lowest: max(f.lowest, node.LowestEnd())}
}

// ceiling is the bottom of the nodes that lie above a position y (section 3.2).
type ceiling struct {
	now     int // c(y)
	highest int // c*(y), after they have slid up as far as they can
}

// below returns the ceiling with one more node above the position.
func (c ceiling) below(node *depgraph.Node) ceiling {
	return ceiling{now: min(c.now, node.Start), highest: min(c.highest, node.Highest)}
}

// decisionCeilings returns the ceilings of the decision positions y_0 to y_n. That of y_i lies
// under conflicts[i:]. The result is valid until the next call.
func (p *Planner) decisionCeilings(conflicts []*depgraph.Node) []ceiling {
	ceilings := buffer.Resized(p.ceilings, len(conflicts)+1)
	upper := ceiling{now: p.graph.Ceiling, highest: p.graph.Ceiling}
	ceilings[len(conflicts)] = upper
	for i := len(conflicts) - 1; i >= 0; i-- {
		upper = upper.below(conflicts[i])
		ceilings[i] = upper
	}
	p.ceilings = ceilings
	return ceilings
}

// lowerSide is the nodes below a decision position, in the order that Lemma 2 needs.
type lowerSide struct {
	// byEnd is ordered by rising end, which is the reverse of the paper's z_1 to z_k.
	byEnd []*depgraph.Node
	// floors[k] is the floor above byEnd[:k].
	floors []floor
}

func (s *lowerSide) reset() {
	s.byEnd = s.byEnd[:0]
	s.floors = append(s.floors[:0], floor{})
}

// add inserts a node, and returns its index in byEnd. Nodes come nearly in order, so this seldom
// has far to go.
func (s *lowerSide) add(node *depgraph.Node) (index int) {
	index = len(s.byEnd)
	s.byEnd = append(s.byEnd, node)
	s.floors = append(s.floors, floor{})
	byEnd, floors := s.byEnd, s.floors
	// A node that makes way now has the new node under its floor too.
	for end := node.End(); index > 0 && byEnd[index-1].End() > end; index-- {
		byEnd[index] = byEnd[index-1]
		floors[index+1] = floors[index].above(node)
	}
	byEnd[index] = node
	floors[index+1] = floors[index].above(node)
	return index
}
