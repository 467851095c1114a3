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
	d.markInTheWay(below, at.start, end)
	for i, more := d.pushed.PreviousSet(d.pushed.Len() - 1); more; i, more = d.pushed.Clear(i).PreviousSet(i) {
		it := &d.items[i]
		limit := d.lowestEdge(it)
		if it.side == below {
			limit = min(limit, at.start)
		}
		if to := limit - it.width; to < it.start {
			to = d.grid.Floor(to)
			d.moves = append(d.moves, d.shift(it, to))
			d.moveEdges(it, to)
			d.markNeighbors(it, below)
		}
	}
	slices.Reverse(d.moves)

	down := len(d.moves)
	d.setEdges(0)
	d.markInTheWay(above, at.start, end)
	for i, more := d.pushed.NextSet(0); more; i, more = d.pushed.Clear(i).NextSet(i) {
		it := &d.items[i]
		to := d.highestEdge(it)
		if it.side == above {
			to = max(to, end)
		}
		if to > it.start {
			to = d.grid.Ceil(to)
			d.moves = append(d.moves, d.shift(it, to))
			d.moveEdges(it, to+it.width)
			d.markNeighbors(it, above)
		}
	}
	slices.Reverse(d.moves[down:])
	for _, key := range d.keys {
		d.items[uint32(key)].side = 0
	}
	return d.moves
}

// markInTheWay marks the conflicts of one side that are not on it yet.
func (d *pushPull) markInTheWay(s side, start, end int) {
	for _, key := range d.keys {
		if it := &d.items[uint32(key)]; it.side == s && (s == below && it.end() > start || s == above && it.start < end) {
			d.pushed.Set(uint(uint32(key)))
		}
	}
}

// markNeighbors marks the next item down or up on each lane of one that moves.
func (d *pushPull) markNeighbors(it *item, toward side) {
	for _, s := range d.seatsOf(it) {
		next := s.below
		if toward == above {
			next = s.above
		}
		if next != s.lane {
			d.pushed.Set(uint(d.seats[next].item))
		}
	}
}

// chooseSides keeps the heuristic's decision position. Otherwise each item takes
// the nearer side that it can reach, and the lower at a tie (Lemmas 4 and 5). No other item has a side, as free takes them away again.
func (d *pushPull) chooseSides(at position, end int) {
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
