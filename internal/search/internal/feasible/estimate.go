package feasible

import (
	"slices"

	"github.com/flexgrid-go/eon/internal/search/internal/shortest"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// This file finds MC_ut, the least cost from a node to the target, for the estimate of Eq. 2 in SFPS.

// section is the part of a path that leads to one node of Via, or from the last of them to the
// target. With no Via, the whole path is one section.
type section struct {
	toEnd []shortest.Rank // by node: the best path to the section's end, feasible or not
	tree  *shortest.Tree  // it finds toEnd, unless sfpsState.bounds does
	later shortest.Rank   // the least that the later sections add
}

// maxSectionNodes bounds the memory of a search, in sections times nodes.
const maxSectionNodes = 1 << 22

// KeepLeastCosts lets the finder keep the least costs to each target from one query to the next.
// The answers stay the same. It takes up to half a megabyte, which pays for a caller that searches
// for every request.
func (f *Finder) KeepLeastCosts() {
	if f.sfps.bounds == nil {
		f.sfps.bounds = shortest.NewBounds(f.graph)
	}
}

// findLeastCosts finds MC_ut for every node u, in each section.
func (f *Finder) findLeastCosts(q *Query) error {
	if (len(q.Via)+1)*f.graph.NumNodes() > maxSectionNodes {
		return spectrum.SearchLimit
	}
	for len(f.sfps.sections) <= len(q.Via) {
		f.sfps.sections = append(f.sfps.sections, section{tree: shortest.NewTree(f.graph)})
	}
	if len(q.Via) == 0 {
		only := &f.sfps.sections[0]
		only.later = shortest.Rank{}
		if f.sfps.bounds != nil {
			only.toEnd = f.sfps.bounds.To(q.Target, q.Costs)
		} else {
			only.tree.Grow(q.Costs, q.Target, nil)
			only.toEnd = only.tree.Ranks()
		}
		return nil
	}

	// Section i runs from stops[i] to stops[i+1], and may touch no other stop.
	stops := slices.Concat([]topology.NodeID{q.Source}, q.Via, []topology.NodeID{q.Target})
	var later shortest.Rank
	for i := len(q.Via); i >= 0; i-- {
		if q.Live.Interrupted() {
			return spectrum.SearchLimit
		}
		s := &f.sfps.sections[i]
		otherStops := slices.Concat(stops[:i], stops[i+2:])
		s.tree.Grow(q.Costs, stops[i+1], otherStops)
		s.toEnd = s.tree.Ranks()
		s.later = later
		later = later.Plus(s.toEnd[stops[i]])
	}
	return nil
}

// leastToGo is MC_ut: a lower bound on the rest of any path that begins with l.
func (f *Finder) leastToGo(l *label) shortest.Rank {
	s := &f.sfps.sections[l.viaPassed]
	return s.toEnd[l.node].Plus(s.later)
}
