package alloc

import (
	"math"

	"github.com/flexgrid-go/eon/alloc/internal/kernel"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

const (
	maxRunTableBytes = 4 << 20           // a larger one gains nothing, as it leaves the cache
	margin           = kernel.LongestRun // spare slots around a table
)

// runTable prices MSCL's blocks where the widths are narrow. It keeps every path's free runs by slot, so
// unlike a [watchlist] it picks out no paths, and has no branch to mispredict.
type runTable struct {
	mirror
	lanes kernel.Lanes
	// mostSlots is the widest block that takes under 256 starts from a path, or 0 if the widths are too wide.
	mostSlots int

	byRow   []uint64 // the weights of the paths on each row
	cores   []tabledCore
	meeting []uint64
	which   []uint64 // scratch
}

type tabledCore struct {
	table   []uint64
	changed spectrum.Mask // the slots whose runs are out of date
}

// newRunTable returns nil where a watchlist does better.
func newRunTable(v *spectrum.View, paths []topology.Path, weights []int64) *runTable {
	size := (len(paths)/(8*kernel.Line) + 1) * kernel.Line
	if !kernel.LanesPay() || 8*float64(size)*float64(v.Cores()*kernel.SlotRows*(v.Slots()+2*margin)+v.NumRows()) > maxRunTableBytes {
		return nil
	}
	t := &runTable{
		mirror: newMirror(v), lanes: kernel.Lanes{Size: size},
		byRow: make([]uint64, v.NumRows()*size), meeting: make([]uint64, size), which: make([]uint64, words.For(v.NumRows())),
	}
	for i, p := range paths {
		if int64(p.Hops())*weights[i] > math.MaxUint8 {
			return nil
		}
		for l := range p.Links() {
			t.byRow[v.Row(l)*size+i/8] |= uint64(weights[i]) << (i % 8 * 8)
		}
	}
	for range v.Cores() {
		c := tabledCore{table: make([]uint64, (v.Slots()+2*margin)*kernel.SlotRows*size)}
		c.changed.Reset(v.Slots())
		t.cores = append(t.cores, c)
	}
	return t
}

// setRoom takes the starts in a free run of each length, over widths up to widest.
func (t *runTable) setRoom(room []int64, widest int) {
	if t.mostSlots = 0; widest > kernel.LongestRun {
		return
	}
	l, widths := &t.lanes, room[widest]-room[widest-1]
	for n := range l.Room {
		l.Room[n] = uint8(room[min(n, widest)] + widths*int64(max(n-widest, 0)))
	}
	for n := 1; n < len(l.Widths); n++ {
		l.Widths[n] = l.Room[n] - l.Room[n-1]
	}
	// In a long run, a block of b slots takes b-1 starts of each width more than one of a single slot.
	ofOneSlot := widths*int64(widest) - room[widest-1]
	t.mostSlots = 1 + int((math.MaxUint8-ofOneSlot)/max(widths, 1))
	if widest > l.Longest {
		l.Longest = widest
		for core := range t.cores {
			t.cores[core].changed.Add(spectrum.Block{End: t.v.Slots()})
		}
		t.measure()
	}
}

// noticeChanges brings the table up to date.
func (t *runTable) noticeChanges() {
	size := t.lanes.Size
	for ch := range t.changes() {
		c := &t.cores[ch.core]
		c.changed.Words()[ch.word] |= ch.flipped
		t.lanes.Count(c.table[(margin+ch.word<<6)*kernel.SlotRows*size:], t.byRow[ch.row*size:], ch.flipped, ch.free)
	}
	t.measure()
}

func (t *runTable) measure() {
	for core := range t.cores {
		c := &t.cores[core]
		for run := range c.changed.Runs() {
			t.lanes.Measure(c.table, margin+run.Start, margin+run.End)
		}
		clear(c.changed.Words())
	}
}

// meet is as [watchlist.meet].
func (t *runTable) meet(p topology.Path) {
	if t.isStale {
		t.noticeChanges()
	}
	kernel.Unite(t.meeting, t.byRow, t.lanes.Size, t.rowsOf(t.which, p))
}

// loss returns what a block takes from the paths met.
func (t *runTable) loss(core int, b spectrum.Block) int64 {
	return t.lanes.Loss(t.cores[core].table, t.meeting, margin+b.Start, margin+b.End)
}
