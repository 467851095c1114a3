package pushpull

import (
	"errors"

	"github.com/flexgrid-go/eon/defrag/internal/depgraph"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// wangMukherjee is the heuristic of Wang and Mukherjee, as sections 1 and 3.2 describe it. Of the
// decision positions of some precomputed paths, it returns the one of least delay. Ties go to the
// earlier path.
//
// Departure: the precomputed paths are the router's, or the shortest path if the router gave none.
func (p *Planner) wangMukherjee(paths []topology.Path) (position, error) {
	paths, err := p.paths.OrShortest(paths)
	if err != nil {
		return position{}, err
	}
	best := position{insertion: noInsertion()}
	for _, path := range paths {
		if p.net.View.Interrupted() {
			return position{}, spectrum.SearchLimit
		}
		if !p.net.View.Permits(p.request, path) {
			continue
		}
		candidate := p.bestOnPath(path, p.bestDecisionPosition)
		if candidate.delay < best.delay {
			best = candidate
		}
	}
	if best.delay > p.maxDelay() {
		return position{}, spectrum.NoSpectrum
	}
	return best, nil
}

// bestDecisionPosition returns the least delay among the n+1 decision positions of section 3.2. The
// decision position y_i lies above the first i nodes of the conflict set, and below the rest. Ties
// go to the lowest start.
func (p *Planner) bestDecisionPosition(conflicts []*depgraph.Node, f spectrum.Footprint) insertion {
	best := noInsertion()
	var lower floor
	for i, upper := range p.decisionCeilings(conflicts) {
		if i > 0 {
			lower = lower.above(conflicts[i-1])
		}
		if start, delay, ok := equation1(lower, upper, &f); ok {
			best.improve(start, delay, i)
		}
	}
	return best
}

// shortestPath is the first exact algorithm, of section 3. It returns the position of least delay
// on the shortest path that can be freed with shifts of at most maxDelay slots.
//
// Departures: the paper sets no limit on the delay. It has one width for a request, while here
// each mode has colors of its own and is searched within its reach. A router that allows only the
// paths that it gave is obeyed.
func (p *Planner) shortestPath(listed []topology.Path, maxDelay int) (position, error) {
	if p.paths.OnlyListed() {
		return p.shortestListed(listed, maxDelay)
	}

	// Problem 1 (section 3.1). Color each link with the absolute positions that can be freed on
	// it, and find the shortest path whose links share a color. By Lemma 1, that position can be
	// freed on all of those links at once.
	path, err := p.paths.Shortest(p.colors.within(maxDelay))
	if err != nil {
		return position{}, err
	}

	// Problem 2 (section 3.2). Find the position of least delay on that path.
	return p.bestOnPath(path, p.algorithm1), nil
}

// algorithm1 is Algorithm 1, "Finding Position with Minimum Delay on Path P". It takes the sorted
// conflict set CS(P) of line 2. Ties go to the lowest start.
//
// Departures: as printed, line 4 tests that a decision position can be freed, but line 6 does not
// test the positions derived from it, and so may choose one that cannot be freed. Here each is
// tested. Line 6 also skips the positions that an earlier decision position has derived already.
func (p *Planner) algorithm1(conflicts []*depgraph.Node, f spectrum.Footprint) insertion {
	best := noInsertion() // Line 1.

	// A_i is the lower side of the decision position y_i. It is kept sorted by end as it grows,
	// which is the sort of line 5.
	lower := &p.lowerSide
	lower.reset()

	for i, upper := range p.decisionCeilings(conflicts) { // Line 3.
		newest := 0 // where r_i stands in A_i
		if i > 0 {
			newest = lower.add(conflicts[i-1])
		}

		// Line 4, and line 6 for ℓ = 0.
		start, delay, ok := equation1(lower.floors[i], upper, &f)
		if !ok {
			continue
		}
		best.improve(start, delay, i)

		// Lines 5 and 6 (Lemma 2). The position y_i^ℓ has the ℓ nodes of A_i that end highest
		// on its upper side, and keeps the others below. Once r_i has changed sides too, the
		// position is one that was derived before.
		for kept := i - 1; kept > newest; kept-- {
			upper = upper.below(lower.byEnd[kept])
			if start, delay, ok := equation1(lower.floors[kept], upper, &f); ok {
				best.improve(start, delay, i)
			}
		}
	}
	return best
}

// algorithm2 is Algorithm 2, "Dynamic RSA with Minimum Delay" (section 4). It returns the position
// of least delay over all paths, on the shortest of the paths that have that delay.
//
// Departure: the paper takes each absolute position in turn (line 3), gives each link its delay
// there (lines 4 to 6), and searches for the path whose largest link delay is least (line 7). Here
// the loops are the other way round. For a trial delay, a link gets the color of every position
// that it can free within that delay, and one path search tries all positions at once, as the bits
// of a word. A few trials find the least delay that has a path. The delay is the same as the
// paper's, and Algorithm 1 then chooses the position on the path.
func (p *Planner) algorithm2(listed []topology.Path) (position, error) {
	// Lines 1 and 2. Any path that can be freed bounds the delay from above.
	best, err := p.shortestPath(listed, p.maxDelay())
	if err != nil {
		return position{}, err
	}
	least, err := p.lowerTheDelay(listed, best, descendingTrials)
	if errors.Is(err, spectrum.SearchLimit) {
		// A search within a long delay has many colors to follow. Bisection alone may need fewer steps.
		return p.lowerTheDelay(listed, best, 0)
	}
	return least, err
}

// descendingTrials is how many trial delays algorithm2 takes from the top. Few paths have less delay
// than the best so far, so these trials mostly end the search.
const descendingTrials = 4

// lowerTheDelay is lines 3 to 8 of Algorithm 2. Its first trials ask for any path of less delay than
// the best so far. The later ones bisect, which bounds their number.
func (p *Planner) lowerTheDelay(listed []topology.Path, best position, descendingTrials int) (position, error) {
	lowerBound := 0
	for trial := 0; lowerBound < best.delay; trial++ {
		trialDelay := best.delay - 1
		if trial >= descendingTrials {
			trialDelay = (lowerBound + trialDelay) / 2
		}
		// Lines 3 to 7, for all positions at once. The colors of lines 4 to 6 are in linkColors.
		candidate, err := p.shortestPath(listed, trialDelay)
		switch {
		case err == nil:
			best = candidate // Line 8.
		case errors.Is(err, spectrum.NoSpectrum):
			lowerBound = trialDelay + 1
		default:
			return position{}, err
		}
	}
	return best, nil
}

// equation1 is Eq. 1, the delay of inserting a block at the position y between a floor and a ceiling:
//
//	Delay(y) = b_q - b(y) - min{f(y) - f*(y), c*(y) - c(y), (b_q - b(y))/2}
//
// The equation shares the slots that are lacking between the two sides: half each, unless one side
// cannot give that much. This function finds the start that such sharing leads to, and takes the
// delay from the start. It returns false if the position cannot be freed.
//
// Departures: the half is rounded down, and no delay is below 0. The start must also be one that
// the footprint permits. The delay grows on either side of the ideal start, so the best permitted
// start is next to it.
func equation1(lower floor, upper ceiling, f *spectrum.Footprint) (start, delay int, ok bool) {
	if upper.highest-lower.lowest < f.Width { // b*(y) < b_q
		return 0, 0, false
	}
	lowestStart := max(f.Ceil(lower.lowest), f.Lowest)
	highestStart := min(f.Floor(upper.highest-f.Width), f.Highest)
	if lowestStart > highestStart {
		return 0, 0, false
	}

	lacking := max(f.Width-(upper.now-lower.now), 0) // b_q - b(y)
	ideal := min(max(lower.now-lacking/2, lowestStart), highestStart)

	start = f.Ceil(ideal)
	delay = delayAt(start, lower, upper, f)
	if stepBelow := f.Floor(ideal); stepBelow != start {
		if delayBelow := delayAt(stepBelow, lower, upper, f); delayBelow < delay {
			return stepBelow, delayBelow, true
		}
	}
	return start, delay, true
}

// delayAt is the formula of section 4, max{0, e(A) - a, a + b_q - s(B)}, for the absolute position
// a = start. It rounds the delay up to the grid's step.
func delayAt(start int, lower floor, upper ceiling, f *spectrum.Footprint) int {
	return f.Ceil(max(0, lower.now-start, start+f.Width-upper.now))
}

// nearerSideIsBelow reports whether a node of the conflict set goes below the slots from start to
// end, and not above them. A node takes the nearer of the sides that it can reach. By Lemmas 4 and
// 5 that gives the least delay on each link, and the links do not conflict.
//
// Departure: at a tie the paper sends the node above, and this sends it below. Either is safe, as
// long as every link does the same.
func nearerSideIsBelow(node *depgraph.Node, start, end int) bool {
	canGoBelow := node.LowestEnd() <= start
	canGoAbove := node.Highest >= end
	return canGoBelow && (!canGoAbove || node.End()-start <= end-node.Start)
}
