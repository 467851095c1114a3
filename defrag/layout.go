package defrag

import (
	"math/bits"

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
	// The items of lane i are byLane[laneAt[i]:laneAt[i+1]], from the bottom up.
	byLane, laneAt []int32

	footprints footprints
	current    spectrum.Lightpath
	unsorted   []item
	lanes      []int32 // storage of the items' lanes
	offsets    []int32
	edge       []int // by lane, during a sweep
}

// item is a lightpath, or a wall.
type item struct {
	id           spectrum.LightpathID // 0 for a wall that is not a whole lightpath
	start, width int
	signalSlots  int
	// lowest and highest are its starts in the paper's Δ and ∇ states. Until
	// those are found, they are the limits of its own.
	lowest, highest int
	lanes           []int32
	side            side
}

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

func (l *layout) itemsOn(lane int32) []int32 { return l.byLane[l.laneAt[lane]:l.laneAt[lane+1]] }

// read takes in the state of v, in time linear in its slots and lightpath hops.
func (l *layout) read(v *spectrum.View) {
	l.v, l.unsorted, l.lanes = v, l.unsorted[:0], l.lanes[:0]
	l.grid = v.Footprint(spectrum.Request{}, spectrum.Mode{Slots: v.Slots()})
	l.band = l.grid.Width
	for w := range v.Walls() {
		l.add(fixedAt(w.Block.Start, w.Block.Width()), l.addLanes(w.Link, w.Cores))
	}
	for l.current = range v.Lightpaths() {
		l.addLightpath(&l.current)
	}
	l.sort()
	l.findExtremes()
}

func (l *layout) addLightpath(lp *spectrum.Lightpath) {
	f, first := l.footprints.of(l.v, lp), len(l.lanes)
	if lp.Conversions != (spectrum.Conversions{}) {
		for hop := range lp.Path.Hops() {
			l.add(fixedAt(lp.BlockAt(hop).Start, f.Width), l.addLanes(lp.Path.Link(hop), lp.Cores))
		}
		return
	}
	for rest, cores := uint64(lp.Cores), l.v.Cores(); rest != 0; rest &= rest - 1 {
		for link := range lp.Path.Links() {
			l.lanes = append(l.lanes, int32(l.v.Row(link)*cores+bits.TrailingZeros64(rest)))
		}
	}
	l.unsorted = append(l.unsorted, item{})
	it := &l.unsorted[len(l.unsorted)-1]
	it.id, it.start, it.width, it.signalSlots, it.lanes = lp.ID, lp.Block.Start, f.Width, f.SignalSlots, l.lanes[first:]
	if it.lowest, it.highest = f.Lowest, f.Highest; lp.Pinned {
		it.lowest, it.highest = it.start, it.start
	}
}

func fixedAt(start, width int) item {
	return item{start: start, width: width, lowest: start, highest: start}
}

func (l *layout) addLanes(link topology.LinkID, cores spectrum.CoreSet) int {
	for core := range cores.All() {
		l.lanes = append(l.lanes, l.laneOf(link, core))
	}
	return cores.Count()
}

// add enters an item on the lanes that were added last.
func (l *layout) add(it item, lanes int) {
	it.lanes = l.lanes[len(l.lanes)-lanes:]
	l.unsorted = append(l.unsorted, it)
}

// sort orders the items by counting, and then files them by lane.
func (l *layout) sort() {
	l.offsets = buffer.Zeroed(l.offsets, l.band+1)
	for i := range l.unsorted {
		l.offsets[l.unsorted[i].start+1]++
	}
	accumulate(l.offsets)
	l.items = buffer.Resized(l.items, len(l.unsorted))
	for i := range l.unsorted {
		at := &l.offsets[l.unsorted[i].start]
		l.items[*at] = l.unsorted[i]
		*at++
	}

	l.edge = buffer.Resized(l.edge, l.v.NumRows()*l.v.Cores())
	l.laneAt, l.byLane = buffer.Zeroed(l.laneAt, len(l.edge)+2), buffer.Resized(l.byLane, len(l.lanes))
	for _, lane := range l.lanes {
		l.laneAt[lane+2]++
	}
	accumulate(l.laneAt)
	for i := range l.items {
		for _, lane := range l.items[i].lanes {
			l.byLane[l.laneAt[lane+1]] = int32(i)
			l.laneAt[lane+1]++
		}
	}
}

func accumulate(counts []int32) {
	var sum int32
	for i, n := range counts {
		sum += n
		counts[i] = sum
	}
}

func (l *layout) findExtremes() {
	l.setEdges(0)
	for i := range l.items {
		it := &l.items[i]
		if it.lowest < it.start {
			it.lowest = max(it.lowest, l.grid.Ceil(l.highestEdge(it)))
		}
		l.moveEdges(it, it.lowest+it.width)
	}
	l.setEdges(l.band)
	for i := len(l.items) - 1; i >= 0; i-- {
		it := &l.items[i]
		if it.highest > it.start {
			it.highest = min(it.highest, l.grid.Floor(l.lowestEdge(it)-it.width))
		}
		l.moveEdges(it, it.highest)
	}
}

func (l *layout) setEdges(to int) {
	for lane := range l.edge {
		l.edge[lane] = to
	}
}

func (l *layout) moveEdges(it *item, to int) {
	for _, lane := range it.lanes {
		l.edge[lane] = to
	}
}

func (l *layout) highestEdge(it *item) (edge int) {
	for _, lane := range it.lanes {
		edge = max(edge, l.edge[lane])
	}
	return edge
}

func (l *layout) lowestEdge(it *item) int {
	edge := l.band
	for _, lane := range it.lanes {
		edge = min(edge, l.edge[lane])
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
