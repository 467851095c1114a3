package search

import (
	"math"
	"slices"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

const negotiationRounds = 2000

// negotiate looks for any feasible path through Via, once the exact search has given up.
// It routes each leg alone, and makes the nodes that legs compete for dearer until no two
// share one (McMurchie and Ebeling's negotiated congestion). The path may not be the best.
func (f *Finder) negotiate() ([]topology.LinkID, error) {
	stops := slices.Concat([]topology.NodeID{f.Source}, f.Via, []topology.NodeID{f.Target})
	legs, tree, costs := make([][]topology.LinkID, len(stops)-1), NewTree(f.g), make([]float64, len(f.Costs))
	users, disputes := make([]int, len(f.g.out)), make([]int, len(f.g.out))
	count := func(leg []topology.LinkID, by int) {
		for _, l := range leg {
			users[f.g.arcs[l].to] += by
		}
	}
	for round := 0; round < min(negotiationRounds, f.StepLimit/(len(legs)*len(users))); round++ {
		for i := range legs {
			count(legs[i], -1)
			for l, a := range f.g.arcs {
				costs[l] = float64((1 + disputes[a.to]) * (1 + users[a.to]))
				if place := f.passing[a.to]; place != 0 && place != i+1 || a.to == f.Source || a.to == f.Target && i < len(f.Via) || !f.isOpen(a.link) {
					costs[l] = math.Inf(1)
				}
			}
			if legs[i] = tree.AppendShortest(legs[i][:0], costs, stops[i], stops[i+1]); len(legs[i]) == 0 {
				return nil, spectrum.NoSpectrum
			}
			count(legs[i], 1)
		}
		if slices.Max(users) == 1 {
			return f.verify(slices.Concat(legs...))
		}
		for n := range users {
			disputes[n] += words.OneIf(users[n] > 1)
		}
	}
	return nil, spectrum.SearchLimit
}

// isOpen reports whether a link has a finite cost, and a color in some mode.
func (f *Finder) isOpen(l topology.LinkID) bool {
	for mode := range f.Modes {
		if words.Any(f.colorsOf(mode, l)) {
			return !math.IsInf(f.Costs[l], 1)
		}
	}
	return false
}

// verify puts a whole path to the exact search, which has then only to follow it.
func (f *Finder) verify(links []topology.LinkID) ([]topology.LinkID, error) {
	f.Steps = -len(links) * len(f.Modes)
	f.branch.open(f.g, f.Source, links, nil, unreachable())
	err := f.run()
	if f.Steps = f.StepLimit; err != nil {
		return nil, spectrum.SearchLimit
	}
	return links, nil
}
