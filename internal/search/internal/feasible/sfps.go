package feasible

import (
	"errors"
	"math"
	"slices"

	"github.com/flexgrid-go/eon/internal/buffer"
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
// After sortedSearch come its tests of the spectrum, MC_ut, and the three additions to the printed
// algorithm. None of the three changes the answer: dominance, which keeps the search from listing
// every feasible partial path; the watching of nodes, which keeps dominance exact; and the lookahead.

// sfpsState is the memory of SFPS.
type sfpsState struct {
	sections  []section        // the first len(Via)+1 are in use
	bounds    *shortest.Bounds // nil until Finder.KeepLeastCosts
	dominance dominance
	watch     watchList
	lookahead lookahead
	branch    branch // all paths, but for Finder.Ranked

	// alwaysTestsEarly lets a test compare the search with the printed order: see mayTestLate.
	alwaysTestsEarly bool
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

// sortedSearch is Algorithm 1, whose line numbers it gives. It leaves the best feasible walk in
// f.answer. A walk is a path that may pass a node twice, unless that node is watched.
func (f *Finder) sortedSearch() error {
	// Lines 1 and 2: Q holds P_ss, with the whole spectrum. There is one P_ss for each mode.
	f.queueSource(words.For(f.sfps.watch.count))
	f.forgetSettled()
	testsLate := f.mayTestLate()

	// Line 3.
	for !f.queue.Empty() {
		// Line 4: remove the path P_su of the least estimated cost.
		id := f.queue.Pop()
		path := &f.labels[id]

		// The rest of line 9, if it was put off until now: see mayTestLate.
		mask := f.placeMask(id)
		if f.isInterrupted() {
			return spectrum.SearchLimit // Masks may be lost, and must not be used.
		}
		if testsLate && !f.fillMask(path, mask) {
			continue
		}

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

			if !testsLate {
				// Line 9: v is not in P_su, and Γ(Ω_Psu ∩ Ω_uv, b) is not empty.
				mask := f.placeMask(longerID)
				if !f.fillMask(longer, mask) {
					continue
				}
				// Not in the paper: drop a path that is useless already.
				if !f.mayArrive(longer, mask) || f.isDominated(longer, mask) {
					continue
				}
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
	if f.sfps.watch.count == 0 || l.parent == noLabel {
		return true
	}
	return f.enterOnce(l.node, mask, f.mask(l.parent))
}

// mayTestLate reports whether the tests of a path's colors may wait until the path leaves Q. Many
// paths never leave it, so the spectrum of their links is then never read.
//
// The same paths are extended in the same order, with two exceptions, for which the tests do not
// wait. With a Via, the tests count as steps. With several modes, the labels of one path tie, and
// their order depends on what else is in Q.
func (f *Finder) mayTestLate() bool {
	return len(f.query.Via) == 0 && len(f.query.Modes) == 1 && !f.sfps.alwaysTestsEarly
}

// The estimate of Eq. 2.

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

// Dominance.
//
// A label is settled when it is extended. Labels are rivals if they end at the same node, in the
// same mode and section. Rivals leave Q by rising rank, so a settled label is better than every
// rival that comes later. If it has also used no more of any limit, then any way on from the later
// label is open to the settled one too, in each color that both have. The later label loses those
// colors, and is dropped when it has none left.

// dominance lists the settled labels of a run.
type dominance struct {
	settled []settledLabel
	// latest has, for each mode, section and node, the index in settled of the rival that was
	// settled last, or noLabel.
	latest []int
	// colorsSoFar has, for each of settled, its colors and those of all its earlier rivals.
	colorsSoFar []uint64
	// comparisons counts those between labels that have not yet been counted as a step.
	comparisons int
}

// settledLabel is an entry in a list of rivals, which runs from the latest to the earliest.
type settledLabel struct {
	id       int
	previous int // an index in dominance.settled, or noLabel
	// mostUsed has the most of each limit that this label or an earlier rival has used.
	mostUsed progress
}

func (f *Finder) forgetSettled() {
	d := &f.sfps.dominance
	d.settled = d.settled[:0]
	d.colorsSoFar = d.colorsSoFar[:0]
	d.latest = buffer.Resized(d.latest, len(f.query.Modes)*(len(f.query.Via)+1)*f.graph.NumNodes())
	for i := range d.latest {
		d.latest[i] = noLabel
	}
}

// latestRival returns the entry of dominance.latest for the rivals of l.
func (f *Finder) latestRival(l *label) *int {
	modeAndSection := l.mode*(len(f.query.Via)+1) + l.viaPassed
	return &f.sfps.dominance.latest[modeAndSection*len(f.graph.Out)+int(l.node)]
}

// settle puts a label at the head of the list of its rivals.
func (f *Finder) settle(l *label, id int, mask []uint64) {
	d := &f.sfps.dominance
	size := f.query.Words
	latest := f.latestRival(l)
	at := len(d.settled)
	d.settled = append(d.settled, settledLabel{})
	d.colorsSoFar = slices.Grow(d.colorsSoFar, size)[:(at+1)*size]
	entry := &d.settled[at]
	entry.id = id
	entry.previous = *latest
	entry.mostUsed = l.progress
	*latest = at

	colors := mask[:size]
	if entry.previous == noLabel {
		copy(d.colorsSoFar[at*size:], colors)
		return
	}
	unite(d.colorsSoFar[at*size:], d.colorsSoFar[entry.previous*size:], colors)
	most := &entry.mostUsed
	earlier := &d.settled[entry.previous].mostUsed
	most.segmentMM = max(most.segmentMM, earlier.segmentMM)
	if !f.onlyReach {
		most.gathered = worstOf(&most.gathered, &earlier.gathered)
		most.rank.Hops = max(most.rank.Hops, earlier.rank.Hops)
		most.rank.MM = max(most.rank.MM, earlier.rank.MM)
	}
}

// isDominated takes from the mask of l the colors in which a settled rival dominates l, and
// reports whether that leaves none.
func (f *Finder) isDominated(l *label, mask []uint64) bool {
	d := &f.sfps.dominance
	size := f.query.Words
	for at := *f.latestRival(l); at != noLabel; at = d.settled[at].previous {
		d.comparisons++
		rival := &d.settled[at]

		// Mostly this rival and all earlier ones dominate, and their colors go in one pass.
		if f.sfps.watch.count == 0 && f.usesNoMore(&rival.mostUsed, l) {
			return !subtract(mask[:size], d.colorsSoFar[at*size:])
		}

		if !f.usesNoMore(&f.labels[rival.id].progress, l) {
			continue
		}
		rivalMask := f.mask(rival.id)
		if isSubset(rivalMask[size:], mask[size:]) && !subtract(mask[:size], rivalMask) {
			return true
		}
	}
	return false
}

// usesNoMore reports whether a rival has used no more than l of every limit that the query sets.
func (f *Finder) usesNoMore(rival *progress, l *label) bool {
	if rival.segmentMM > l.segmentMM && f.query.Modes[l.mode].ReachKm != 0 {
		return false
	}
	return f.onlyReach || f.usesNoMoreOfOthers(rival, l)
}

// usesNoMoreOfOthers is the part of [Finder.usesNoMore] for constraints and impairments.
func (f *Finder) usesNoMoreOfOthers(rival *progress, l *label) bool {
	q := &f.query
	return (q.Modes[l.mode].Index == 0 || isNoWorse(&rival.gathered, &l.gathered)) &&
		(q.MaxHops == math.MaxInt || rival.rank.Hops <= l.rank.Hops) &&
		(q.MaxKm == 0 || rival.rank.MM <= l.rank.MM)
}

// isNoWorse reports whether a has no more than b of every impairment. Less noise alone is not enough,
// because the rest of the path decides which impairment will matter.
func isNoWorse(a, b *spectrum.Accumulated) bool {
	return a.Noise <= b.Noise && a.DispersionPsPerNm <= b.DispersionPsPerNm &&
		a.PMDSquared <= b.PMDSquared && a.PDLSquared <= b.PDLSquared
}

// worstOf returns the more of each impairment.
func worstOf(a, b *spectrum.Accumulated) spectrum.Accumulated {
	return spectrum.Accumulated{
		Noise:             max(a.Noise, b.Noise),
		DispersionPsPerNm: max(a.DispersionPsPerNm, b.DispersionPsPerNm),
		PMDSquared:        max(a.PMDSquared, b.PMDSquared),
		PDLSquared:        max(a.PDLSquared, b.PDLSquared),
	}
}

// uselessReturn returns the node that l came from, if the parent of l is sure to dominate a label
// that goes back there. That is not sure after a regenerator or with a Via, and then it returns -1.
func (f *Finder) uselessReturn(l *label) topology.NodeID {
	if l.parent == noLabel || f.graph.Regenerator[l.node] || len(f.query.Via) > 0 {
		return -1
	}
	return f.labels[l.parent].node
}

// comparisonsPerStep is how many comparisons of rivals count as one step, in a query with a Via.
// There a label may have thousands of rivals, and the step limit would else be no limit on time.
const comparisonsPerStep = 16

func (f *Finder) countStep() {
	f.Steps++
	if len(f.query.Via) > 0 {
		d := &f.sfps.dominance
		f.Steps += d.comparisons / comparisonsPerStep
		d.comparisons %= comparisonsPerStep
	}
}

// isSubset reports whether b has every bit of a.
func isSubset(a, b []uint64) bool {
	for i, word := range a {
		if word&^b[i] != 0 {
			return false
		}
	}
	return true
}

// Loops.
//
// Dominance is exact for walks, but not for loop-free paths: the better label may have used a node
// that the rest of the path needs. So the search is for walks. The best walk mostly has no loop,
// but it may make one to visit a regenerator or a node of Via.

// watchList has the nodes that no walk may pass twice. After its colors, a label's mask has a bit
// for each watched node, which is set if the label has passed that node.
type watchList struct {
	bit   []int // by node: the node's bit, or notWatched
	count int
	seen  []bool // by node: scratch for watchRepeatedNodes
}

const notWatched = -1

func (w *watchList) reset() {
	w.count = 0
	for node := range w.bit {
		w.bit[node] = notWatched
	}
}

// bestLoopFree finds the best walk. While that has a loop, it watches the repeated nodes and
// searches again, which is known as decremental state-space relaxation. A label dominates another
// only if it has passed no watched node that the other has not. So every loop-free path stays
// allowed in every round, and the first answer without a loop is the best of them.
func (f *Finder) bestLoopFree() ([]topology.LinkID, error) {
	for {
		if err := f.sortedSearch(); err != nil {
			return nil, err
		}
		if hadLoop := f.watchRepeatedNodes(); !hadLoop {
			return f.answer, nil
		}
	}
}

// watchRepeatedNodes watches the nodes that f.answer passes twice, and reports whether there are any.
func (f *Finder) watchRepeatedNodes() bool {
	w := &f.sfps.watch
	before := w.count
	clear(w.seen)
	for _, l := range f.answer {
		node := f.graph.Arcs[l].To
		if w.seen[node] && w.bit[node] == notWatched {
			w.bit[node] = w.count
			w.count++
		}
		w.seen[node] = true
	}
	return w.count > before
}

// enterOnce fills in the watched nodes of the mask of a label that enters a node. It reports false
// if the node is watched and the label's parent has passed it.
func (f *Finder) enterOnce(node topology.NodeID, mask, parentMask []uint64) bool {
	passed := mask[f.query.Words:]
	copy(passed, parentMask[f.query.Words:])
	bit := f.sfps.watch.bit[node]
	if bit == notWatched {
		return true
	}
	if words.Bit(passed, bit) == 1 {
		return false
	}
	words.Set(passed, bit, bit+1)
	return true
}

// The lookahead.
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
