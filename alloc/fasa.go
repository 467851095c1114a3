package alloc

import (
	"math"
	"math/bits"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
)

// FASA returns the fragmentation-aware spectrum allocation of Xu and Kim, "Dynamic
// Routing and Spectrum Allocation to Minimize Fragmentation in Elastic Optical
// Networks".
//
// On one link, a block costs the number of its two neighboring slots that are free
// there; the band's edge counts as busy (Eq. 3). On a path it costs the sum over
// the links, which the paper's Fig. 6 requires. The cheapest block of all paths
// wins.
//
// A start inside a free run is never cheaper than the run's low end, so only the
// ends are scored: O(hops x free runs) for each path.
func FASA() Allocator { return BestPath(fasaFit) }

func fasaFit(c *Candidate) (start int, cost float64, ok bool) {
	starts, width := c.Starts().Words(), c.Width()
	// Unless it fills its run, a block has a free neighbor on every link. If that
	// is too dear already, only such blocks are worth scoring.
	onlyExact := float64(c.Path.Hops()) > c.bound
	top := c.View.Slots() - width
	least, band := math.MaxInt, c.band()

	for i, word := range starts {
		ok = ok || word != 0
		for rest := runEnds(starts, i, top); rest != 0; rest &= rest - 1 {
			s := i<<6 + bits.TrailingZeros64(rest)
			if onlyExact && s < top && words.Bit(starts, s-1)+words.Bit(starts, s+1) > 0 {
				continue
			}
			if free := freeNeighbors(c, within(band, s-1), within(band, s+width)); free < least {
				start, least = s, free
			}
		}
	}
	return start, float64(least), ok
}

// runEnds returns, of word i of the starts, those at which a block lies at an end
// of a free run.
func runEnds(starts []uint64, i, top int) uint64 {
	ends := words.Ends(starts, i)
	// Where the top guard is waived, this start is the first of several whose
	// blocks end at the top of the band.
	if top>>6 == i {
		ends |= starts[i] & (1 << (uint(top) & 63))
	}
	return ends
}

// freeNeighbors sums, over the links, the free slots just below and above a block.
func freeNeighbors(c *Candidate, below, above int) int {
	var n uint64
	for l := range c.Path.Links() {
		n += c.View.FreeWord(l, c.Core, below>>6) >> (uint(below) & 63) & 1
		n += c.View.FreeWord(l, c.Core, above>>6) >> (uint(above) & 63) & 1
	}
	return int(n)
}

// within returns the slot or, if it lies beyond the band, one that is never free.
func within(band spectrum.Block, slot int) int {
	if slot < band.Start || slot >= band.End {
		return -1
	}
	return slot
}
