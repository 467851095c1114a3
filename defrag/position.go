package defrag

import (
	"math"

	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// position is a place for the new lightpath, and the delay of freeing it.
type position struct {
	path      topology.Path
	footprint spectrum.Footprint
	cores     spectrum.CoreSet
	start     int
	delay     int
	// below is how many of the conflict set lie below, in a decision position.
	below int
}

func nowhere() position { return position{delay: math.MaxInt} }

// gap is the room between two sides of the conflict set: f, f*, c and c* of Eq. 1.
type gap struct{ floor, lowestFloor, ceiling, highestCeiling int }

func (g gap) over(it *item) gap {
	g.floor, g.lowestFloor = max(g.floor, it.end()), max(g.lowestFloor, it.lowest+it.width)
	return g
}

func (g gap) under(it *item) gap {
	g.ceiling, g.highestCeiling = min(g.ceiling, it.start), min(g.highestCeiling, it.highest)
	return g
}

func (g gap) between(above gap) gap {
	g.ceiling, g.highestCeiling = above.ceiling, above.highestCeiling
	return g
}

// open returns where a block goes in the gap, and the delay. This is Eq. 1, with the half
// rounded down and no delay below 0. The delay grows on either side of that place, so
// the best start that is permitted is next to it.
func (g gap) open(f *spectrum.Footprint) (start, delay int, ok bool) {
	if g.highestCeiling-g.lowestFloor < f.Width {
		return 0, 0, false
	}
	lowest, highest := max(f.Ceil(g.lowestFloor), f.Lowest), min(f.Floor(g.highestCeiling-f.Width), f.Highest)
	ideal := min(max(g.floor-max(f.Width-(g.ceiling-g.floor), 0)/2, lowest), highest)
	start, delay = f.Ceil(ideal), g.delayAt(f, f.Ceil(ideal))
	if lower := f.Floor(ideal); lower != start && g.delayAt(f, lower) < delay {
		start, delay = lower, g.delayAt(f, lower)
	}
	return start, delay, lowest <= highest
}

func (g gap) delayAt(f *spectrum.Footprint, start int) int {
	return f.Ceil(max(g.floor-start, start+f.Width-g.ceiling, 0))
}

// positions looks for the best position on some cores of one path.
type positions struct {
	layout
	// conflicts is the paper's CS(P): the items on the path, by their end in the Δ
	// state, and then by start.
	conflicts         []*item
	keys, run, merged []uint64      // of the conflicts: that end, above the item's index
	path              topology.Path // whose conflicts those are, on these cores
	cores             spectrum.CoreSet
	above             []gap   // above[i] is under conflicts[i:]
	byEnd             []*item // the lower side of a decision position, by rising end
	floors            []gap   // floors[i] is over byEnd[:i]
}

func (ps *positions) read(v *spectrum.View) {
	ps.layout.read(v)
	ps.path = topology.Path{} // its conflicts are stale
}

// findConflicts merges the lanes, each of which is in order.
func (ps *positions) findConflicts(p topology.Path, cores spectrum.CoreSet) {
	if cores == ps.cores && p.Equal(ps.path) {
		return
	}
	ps.path, ps.cores, ps.keys = p, cores, ps.keys[:0]
	for link := range p.Links() {
		for core := range cores.All() {
			ps.run = ps.run[:0]
			for i, it := range ps.itemsOn(ps.laneOf(link, core)) {
				ps.run = append(ps.run, uint64(it.lowest+it.width)<<32|uint64(i))
			}
			ps.keys, ps.merged = union(ps.merged, ps.keys, ps.run), ps.keys
		}
	}
	ps.conflicts = ps.conflicts[:0]
	for _, key := range ps.keys {
		ps.conflicts = append(ps.conflicts, &ps.items[uint32(key)])
	}
}

// union merges two rising lists into dst's storage, with no branch to mispredict.
func union(dst, a, b []uint64) []uint64 {
	dst = dst[:0]
	i, j := 0, 0
	for i < len(a) && j < len(b) {
		x, y := a[i], b[j]
		dst, i, j = append(dst, min(x, y)), i+words.OneIf(x <= y), j+words.OneIf(y <= x)
	}
	return append(append(dst, a[i:]...), b[j:]...)
}

// best tries the decision positions, which is Wang and Mukherjee's heuristic. With
// derived it tries those of Lemma 2 too, which is Algorithm 1, amended to test
// that each of them can be freed. Ties go to the lowest start.
func (ps *positions) best(p topology.Path, cores spectrum.CoreSet, f *spectrum.Footprint, derived bool) position {
	ps.findConflicts(p, cores)
	n, whole := len(ps.conflicts), gap{ceiling: ps.band, highestCeiling: ps.band}
	ps.above = buffer.Resized(ps.above, n+1)
	ps.above[n] = whole
	for i := n - 1; i >= 0; i-- {
		ps.above[i] = ps.above[i+1].under(ps.conflicts[i])
	}
	best := nowhere()
	try := func(g gap, below int) bool {
		start, delay, ok := g.open(f)
		if ok && (delay < best.delay || delay == best.delay && start < best.start) {
			best = position{p, *f, cores, start, delay, below}
		}
		return ok
	}
	ps.byEnd, ps.floors = ps.byEnd[:0], append(ps.floors[:0], whole)
	newest := 0 // the place in byEnd of the item lowered last
	for i, upper := range ps.above {
		if try(ps.floors[i].between(upper), i) && derived {
			for k := i - 1; k > newest; k-- { // without that item, an earlier decision position has derived it
				upper = upper.under(ps.byEnd[k])
				try(ps.floors[k].between(upper), i)
			}
		}
		if i < n {
			newest = ps.lower(ps.conflicts[i])
		}
	}
	return best
}

// lower adds an item to the lower side, and returns its place there.
func (ps *positions) lower(it *item) (place int) {
	place = len(ps.byEnd)
	ps.byEnd, ps.floors = append(ps.byEnd, it), append(ps.floors, gap{})
	for ; place > 0 && ps.byEnd[place-1].end() > it.end(); place-- {
		ps.byEnd[place] = ps.byEnd[place-1]
	}
	ps.byEnd[place] = it
	for k := place; k < len(ps.byEnd); k++ {
		ps.floors[k+1] = ps.floors[k].over(ps.byEnd[k])
	}
	return place
}
