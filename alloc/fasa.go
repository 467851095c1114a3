package alloc

import (
	"math"
	"math/bits"

	"github.com/flexgrid-go/eon/alloc/internal/runs"
	"github.com/flexgrid-go/eon/spectrum"
)

// FASA returns the fragmentation-aware spectrum allocation of Xu and Kim, "Dynamic Routing and
// Spectrum Allocation to Minimize Fragmentation in Elastic Optical Networks", section III.B. It
// prefers a block that lies against busy slots, since such a block leaves the free slots together.
//
// On one link, the cost of a block is how many of its two neighboring slots are free on that link.
// The edge of the band counts as busy (Eqs. 2 and 3). On a path, the cost is the sum over the links
// (Eq. 4). The cheapest block of all the paths wins. The paper's router is
// routing.KShortest(3, routing.ByLength).
//
// The copy of the paper from which FASA was written lacks the formula of Eq. 4. FASA reads it as a
// sum, because the paper's Fig. 6 requires that.
//
// The paper scores every start. A start inside a free run is never cheaper than the run's low end,
// so FASA scores only the two ends of each run, and decides the same. That takes
// O(hops x free runs) for each path. The example "paper" scores every start.
func FASA() Allocator { return BestPath(fasaFit) }

// fasaFit is section III.B of Xu and Kim on one path. BestPath keeps the paper's B_min over the K
// paths (Fig. 7).
func fasaFit(c *Candidate) (start int, cost float64, ok bool) {
	limit := losingCost(c)
	if limit == 0 {
		return 0, 0, false // No block costs less than nothing.
	}
	width := c.Width() // n, the signal and its guard band (Eq. 1)
	band := c.band()
	hops := c.Path.Hops()

	// A block that does not fill its free run has a free neighbor on every link, and so costs at least
	// the path's hops. Once that is too much, only exact fits can win. On most later paths it is so at once.
	if limit <= hops && suitsCheapestExactFit(c) {
		return cheapestExactFit(c, limit)
	}

	// Fig. 4: the candidate blocks B(i, n).
	starts := c.Starts().Words()
	// The block at topStart ends at the top of the spectrum. Where the guard band is waived there,
	// higher starts follow it, but do not show that the slot above it is free.
	topStart := c.View.Slots() - width

	lowestCost := math.MaxInt // B_min
	for word := range starts {
		if starts[word] == 0 {
			continue
		}
		ok = true
		sides := runs.SidesOf(starts, word, topStart)
		for blocks := sides.Ends(limit <= hops); blocks != 0; {
			i := word<<6 + bits.TrailingZeros64(blocks)
			// Eqs. 3 and 4: the neighbors are slots i-1 and i+n, and their costs add up over the links.
			left, right := hops, hops
			if sides.IsFirst(i) {
				left = freeOnLinks(c, band, i-1)
			}
			if sides.IsLast(i) && left < limit {
				right = freeOnLinks(c, band, i+width)
			}
			if left+right < limit {
				start, lowestCost = i, left+right
				limit = lowestCost
				blocks &= sides.Ends(limit <= hops)
			}
			blocks &^= 1 << (uint(i) & 63)
		}
	}
	return start, float64(lowestCost), ok
}

// losingCost returns the lowest cost at which a block is sure to lose to one that was found earlier.
func losingCost(c *Candidate) int {
	if c.costToBeat > math.MaxInt32 {
		return math.MaxInt
	}
	// On core 0 the cost to beat is that of an earlier path, which wins a tie. On a later core it may
	// be that of this path, and then the lower start wins.
	if c.Core == 0 {
		return int(c.costToBeat)
	}
	return int(c.costToBeat) + 1
}

// freeOnLinks returns the sum of C(slot) over the links of the path. C is Eq. 2: it is 1 if the slot
// is free on the link, and 0 if it is busy. A slot outside the band counts as busy (Eq. 3).
func freeOnLinks(c *Candidate, band spectrum.Block, slot int) int {
	if slot < band.Start || slot >= band.End {
		return 0
	}
	v, core := c.View, c.Core
	var sum uint64
	for l := range c.Path.Links() {
		sum += v.FreeWord(l, core, slot>>6) >> (uint(slot) & 63) & 1
	}
	return int(sum)
}
