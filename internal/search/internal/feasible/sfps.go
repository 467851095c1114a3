package feasible

import (
	"errors"

	"github.com/flexgrid-go/eon/internal/search/internal/shortest"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// This file is sorted feasible paths searching (SFPS), Algorithm 1 of Wang et al. The function to
// hold beside the paper is sortedSearch. The paper's symbols are these:
//
//	P_su       a label: a partial path from the source s to a node u, in one mode
//	Q          Finder.queue
//	cost(P)    label.rank
//	dist(P)    label.segmentMM, which a regenerator resets
//	D_max      the mode's reach
//	Γ(Ω_P, b)  the label's colors: the starts at which a block of width b is free on all of P
//	MC_ut      leastToGo
//
// MC_ut is in estimate.go. There are three additions to the printed algorithm, and none changes the
// answer. Dominance (dominance.go) keeps the search from listing every feasible partial path. The
// watching of nodes (loops.go) keeps dominance exact. The lookahead (lookahead.go) cuts long searches short.

// sfpsState is the memory of SFPS.
type sfpsState struct {
	sections  []section        // the first len(Via)+1 are in use
	bounds    *shortest.Bounds // nil until Finder.KeepLeastCosts
	dominance dominance
	watch     watchList
	lookahead lookahead
	branch    branch // all paths, but for Finder.Ranked
	quick     quickSFPS
}

func newSFPSState(nodes int) sfpsState {
	return sfpsState{
		watch:     watchList{bit: make([]int, nodes), seen: make([]bool, nodes)},
		lookahead: lookahead{afterSteps: 256 + nodes},
		branch:    branch{closed: make([]bool, nodes)},
	}
}

// Best finds the best feasible path by SFPS. Within the step limit it is complete and optimal
// (Theorems 1 and 2): it returns the best path whenever there is one.
//
// Passing the nodes of Via in order is NP-hard. If such a search reaches its step limit, Best
// looks for any feasible path instead, which may not be the best.
func (f *Finder) Best(q *Query) ([]topology.LinkID, error) {
	if err := f.findLeastCosts(q); err != nil {
		return nil, err
	}
	return f.BestAgain(q)
}

// BestAgain is [Finder.Best] for a query that has the Target, Via and Costs of the last call of
// Best and, if there is a Via, its Source too. It saves finding the least costs to the target.
func (f *Finder) BestAgain(q *Query) ([]topology.LinkID, error) {
	f.Prepare(q)
	f.sfps.dominance.comparisons = 0
	f.sfps.watch.reset()
	f.sfps.lookahead.ready = false
	f.sfps.branch.set(f.graph, q.Source, nil, nil, shortest.Unreachable())

	links, err := f.bestLoopFree()
	if len(q.Via) > 0 && errors.Is(err, spectrum.SearchLimit) {
		return f.negotiate()
	}
	return links, err
}

// bestWalk leaves the best feasible walk in f.answer. A walk is a path that may pass a node twice,
// unless that node is watched.
func (f *Finder) bestWalk() error {
	if f.suitsQuickSFPS() {
		if isDecided, err := f.quickSortedSearch(); isDecided {
			return err
		}
	}
	return f.sortedSearch()
}

// sortedSearch is [Finder.bestWalk] by Algorithm 1, whose line numbers it gives.
func (f *Finder) sortedSearch() error {
	// Lines 1 and 2: Q holds P_ss, with the whole spectrum. There is one P_ss for each mode.
	f.queueSource(words.For(f.sfps.watch.count))
	f.forgetSettled()

	// Line 3.
	for !f.queue.Empty() {
		// Line 4: remove the path P_su of the least estimated cost.
		id := f.queue.Pop()
		path := &f.labels[id]
		if f.isInterrupted() {
			return spectrum.SearchLimit // Masks may be lost, and must not be used.
		}
		mask := f.mask(id)

		// Lines 5 and 6: if u is t, return P_su.
		if path.node == f.query.Target {
			f.answer = f.linksOf(f.answer, id)
			return nil
		}

		// Not in the paper: drop a path that has become useless while it was in Q.
		f.lookAheadIfSlow()
		if f.isInterrupted() {
			return spectrum.SearchLimit // The lookahead may be unfinished, and must not be used.
		}
		if !f.mayArrive(path, mask) || f.isDominated(path, mask) {
			continue
		}
		if f.Steps >= f.query.StepLimit {
			return spectrum.SearchLimit
		}
		f.countStep()
		f.settle(path, id, mask)

		// Line 8: for each link (u, v).
		cameFrom := f.uselessReturn(path)
		arcs := f.graph.Out[path.node]
		for i := range arcs {
			arc := &arcs[i]
			if arc.To == cameFrom || !f.sfps.branch.admits(path.rank.Hops, arc) {
				continue
			}

			// Line 9: dist(P_su) + D_uv <= D_max, and the query's other limits.
			longer, longerID := f.nextLabel()
			if !f.advance(&longer.progress, &path.progress, arc, path.mode) {
				continue
			}
			longer.follow(path, id, arc)

			// Eq. 2: f(P_sv) = cost(P_sv) + MC_vt.
			estimate := longer.rank.Plus(f.leastToGo(longer))
			if !estimate.Reachable() || f.sfps.branch.ceiling.Less(estimate) {
				continue
			}

			// Line 9: v is not in P_su, and Γ(Ω_Psu ∩ Ω_uv, b) is not empty.
			longerMask := f.placeMask(longerID)
			if !f.fillMask(longer, longerMask) {
				continue
			}

			// Not in the paper: drop a path that is useless already.
			if !f.mayArrive(longer, longerMask) || f.isDominated(longer, longerMask) {
				continue
			}

			// Line 10: insert P_sv into Q.
			f.insert(estimate)
		}
	}
	// Line 15.
	return spectrum.NoSpectrum
}

// fillMask fills the mask of P_sv, and makes the two tests of line 9 that need it: Γ(Ω_Psu ∩ Ω_uv, b)
// is not empty, and v is not in P_su. Only watched nodes are tested for that: see bestLoopFree.
func (f *Finder) fillMask(l *label, mask []uint64) bool {
	if !f.takeColors(l, mask) {
		return false
	}
	if f.sfps.watch.count == 0 {
		return true
	}
	return f.enterOnce(l.node, mask, f.mask(l.parent))
}
