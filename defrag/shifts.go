package defrag

import (
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
)

// free returns the shifts that empty a position, in an order that is safe: those
// that go down from the bottom up, then those that go up from the top down.
func (d *pushPull) free(at position) []spectrum.Move {
	end := at.start + at.footprint.Width
	d.chooseSides(at, end)

	d.moves = d.moves[:0]
	d.setEdges(d.band)
	for i := len(d.items) - 1; i >= 0; i-- {
		it := &d.items[i]
		limit := d.lowestEdge(it)
		if it.side == below {
			limit = min(limit, at.start)
		}
		if to := limit - it.width; to < it.start {
			to = d.grid.Floor(to)
			d.moves = append(d.moves, d.shift(it, to))
			d.moveEdges(it, to)
		}
	}
	slices.Reverse(d.moves)

	down := len(d.moves)
	d.setEdges(0)
	for i := range d.items {
		it := &d.items[i]
		to := d.highestEdge(it)
		if it.side == above {
			to = max(to, end)
		}
		if to > it.start {
			to = d.grid.Ceil(to)
			d.moves = append(d.moves, d.shift(it, to))
			d.moveEdges(it, to+it.width)
		}
	}
	slices.Reverse(d.moves[down:])
	return d.moves
}

// chooseSides keeps the heuristic's decision position. Otherwise each item takes
// the nearer side that it can reach, and the lower at a tie (Lemmas 4 and 5).
func (d *pushPull) chooseSides(at position, end int) {
	for i := range d.items {
		d.items[i].side = 0
	}
	d.findConflicts(at.path, at.cores)
	for i, it := range d.conflicts {
		goesBelow := i < at.below
		if d.exact {
			goesBelow = it.lowest+it.width <= at.start && (it.highest < end || it.end()-at.start <= end-it.start)
		}
		if it.side = above; goesBelow {
			it.side = below
		}
	}
}
