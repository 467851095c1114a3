package defrag

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// layout is the order of everything in the spectrum, which sliding never changes.
// It is the spectrum dependency graph in arrays. A lane is one core of one row.
type layout struct {
	v *spectrum.View
	// band is above every block, with a guard that is waived at the top thought to be there.
	band int
	grid spectrum.Footprint // for rounding to the step
	// items is by rising start, so what lies below an item on a lane comes before it.
	items []item
	// seats begins with the floor of each lane. The rest are those of the items.
	seats []seat

	footprints footprints
	unsorted   []item

	offsets []int32
	edge    []int // by lane, during a sweep
}

// item is a lightpath, or a wall.
type item struct {
	id           spectrum.LightpathID // 0 for a wall that is not a whole lightpath
	start, width int
	signalSlots  int
	// lowest and highest are its starts in the paper's Δ and ∇ states. Until
	// those are found, they are the limits of its own.
	lowest, highest    int
	firstSeat, endSeat int32
	side               side
}

// seat is an item on one of its lanes. The seats of a lane are a ring through its floor, whose
// item is one beyond the last.
type seat struct{ lane, item, below, above int32 }

// side is where an item on the new lightpath's path goes. Other items have none.
type side int8

const (
	below side = iota + 1
	above
)

func (it *item) end() int { return it.start + it.width }

func (l *layout) laneOf(link topology.LinkID, core int) int32 {
	return int32(l.v.Row(link)*l.v.Cores() + core)
}

// itemsOn yields those of a lane with their indices, from the bottom up.
func (l *layout) itemsOn(lane int32) iter.Seq2[int32, *item] {
	return func(yield func(int32, *item) bool) {
		for at := l.seats[lane].above; at != lane && yield(l.seats[at].item, &l.items[l.seats[at].item]); {
			at = l.seats[at].above
		}
	}
}

func (l *layout) seatsOf(it *item) []seat { return l.seats[it.firstSeat:it.endSeat] }

// read takes in the state of v, in time linear in its slots and lightpath hops.
func (l *layout) read(v *spectrum.View) {
	l.v, l.unsorted, l.edge = v, l.unsorted[:0], buffer.Resized(l.edge, v.NumRows()*v.Cores())
	l.seats = buffer.Resized(l.seats, len(l.edge))
	l.grid = v.Footprint(spectrum.Request{}, spectrum.Mode{Slots: v.Slots()})
	l.band = l.grid.Width
	for w := range v.Walls() {
		l.addFixed(w.Link, w.Cores, w.Block.Start, w.Block.Width())
	}
	for lp := range v.Lightpaths() {
		l.addLightpath(&lp)
	}
	l.sort()
	l.findExtremes()
}

func (l *layout) addLightpath(lp *spectrum.Lightpath) {
	f := l.footprints.of(l.v, lp)
	if lp.Conversions != (spectrum.Conversions{}) {
		for hop := range lp.Path.Hops() {
			l.addFixed(lp.Path.Link(hop), lp.Cores, lp.BlockAt(hop).Start, f.Width)
		}
		return
	}
	l.unsorted = append(l.unsorted, item{})
	it := &l.unsorted[len(l.unsorted)-1]
	it.id, it.start, it.width, it.signalSlots = lp.ID, lp.Block.Start, f.Width, f.SignalSlots
	if it.lowest, it.highest = f.Lowest, f.Highest; lp.Pinned {
		it.lowest, it.highest = it.start, it.start
	}
	first, hops := len(l.seats), lp.Path.Hops()
	for rest := uint64(lp.Cores); rest != 0; rest &= rest - 1 {
		at := len(l.seats)
		l.seats = slices.Grow(l.seats, hops)[:at+hops]
		l.seatAlong(l.seats[at:], lp.Path, bits.TrailingZeros64(rest))
	}
	it.firstSeat, it.endSeat = int32(first), int32(len(l.seats))
}

func (l *layout) seatAlong(seats []seat, p topology.Path, core int) {
	for hop := range seats {
		seats[hop].lane = l.laneOf(p.Link(hop), core)
	}
}

// addFixed enters what cannot move, on one link.
func (l *layout) addFixed(link topology.LinkID, cores spectrum.CoreSet, start, width int) {
	first := int32(len(l.seats))
	for core := range cores.All() {
		l.seats = append(l.seats, seat{lane: l.laneOf(link, core)})
	}
	l.unsorted = append(l.unsorted, item{start: start, width: width, lowest: start, highest: start, firstSeat: first, endSeat: int32(len(l.seats))})
}

// sort orders the items by counting.
func (l *layout) sort() {
	unsorted, offsets := l.unsorted, buffer.Zeroed(l.offsets, l.band+1)
	for i := range unsorted {
		offsets[unsorted[i].start+1]++
	}
	accumulate(offsets)
	items := buffer.Resized(l.items, len(unsorted)+1)[:len(unsorted)]
	for i := range unsorted {
		at := &offsets[unsorted[i].start]
		items[*at] = unsorted[i]
		*at++
	}
	l.items, l.offsets = items, offsets
}

func accumulate(counts []int32) {
	var sum int32
	for i, n := range counts {
		sum += n
		counts[i] = sum
	}
}

// findExtremes links the seats on its way up.
func (l *layout) findExtremes() {
	n, seats := len(l.items), l.seats
	items := l.items[:n+1]
	items[n] = item{highest: l.band} // the floor and the ceiling
	for lane := range int32(len(l.edge)) {
		seats[lane] = seat{lane, int32(n), lane, lane}
	}
	for i := range n {
		it := &items[i]
		if edge := stack(items, seats, int32(i)); it.lowest < it.start {
			it.lowest = max(it.lowest, l.grid.Ceil(edge))
		}
	}
	for i := n - 1; i >= 0; i-- {
		if it, edge := &items[i], l.band; it.highest > it.start {
			for at := it.firstSeat; at < it.endSeat; at++ {
				edge = min(edge, items[seats[seats[at].above].item].highest)
			}
			it.highest = min(it.highest, l.grid.Floor(edge-it.width))
		}
	}
}

// stack puts item i on top of its lanes, and returns the highest end beneath it in the Δ state.
func stack(items []item, seats []seat, i int32) (edge int) {
	for at, end := items[i].firstSeat, items[i].endSeat; at < end; at++ {
		s := &seats[at]
		floor := &seats[s.lane]
		top := &seats[floor.below]
		s.item, s.below, s.above = i, floor.below, s.lane
		top.above, floor.below = at, at
		edge = max(edge, items[top.item].lowest+items[top.item].width)
	}
	return edge
}

func (l *layout) setEdges(to int) {
	for lane := range l.edge {
		l.edge[lane] = to
	}
}

func (l *layout) moveEdges(it *item, to int) {
	for _, s := range l.seatsOf(it) {
		l.edge[s.lane] = to
	}
}

func (l *layout) highestEdge(it *item) (edge int) {
	for _, s := range l.seatsOf(it) {
		edge = max(edge, l.edge[s.lane])
	}
	return edge
}

func (l *layout) lowestEdge(it *item) int {
	edge := l.band
	for _, s := range l.seatsOf(it) {
		edge = min(edge, l.edge[s.lane])
	}
	return edge
}

// blockAt returns the block that a lightpath would have at a start.
func (l *layout) blockAt(it *item, start int) spectrum.Block {
	plain := l.v.BlockFor(start, it.signalSlots)
	return spectrum.Block{Start: start, End: max(plain.End, min(start+it.width, l.v.Slots()))} // a channel may be wider
}

func (l *layout) shift(it *item, to int) spectrum.Move {
	return spectrum.Move{Kind: spectrum.Shift, ID: it.id, From: l.blockAt(it, it.start), To: l.blockAt(it, to)}
}
