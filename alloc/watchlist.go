package alloc

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/flexgrid-go/eon/alloc/internal/kernel"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// maxWatchBytes bounds the masks of a watchlist. Its sets of paths take as much again.
const maxWatchBytes = 1 << 30

// watchlist is a numbered set of paths whose room an allocator tries to spare. It keeps, as bits, the
// paths on which each slot is free, so a block finds in a few words those that it would take from.
// Only for these are the free slots worked out, and only if they have changed.
type watchlist struct {
	mirror
	rowWords int // of a set of rows
	size     int // words from one set of paths to the next
	used     int // of those, in which there has been a path

	rows  [][][4]int32 // of each path, as offsets in seen; one is repeated to fill the last four
	hops  []int
	byRow []uint64 // a set of paths for each row
	cores []watchedCore

	meeting []uint64
	tallies tallies

	set, stale, which []uint64 // scratch
}

type watchedCore struct {
	busyRows []uint64 // a set of rows for each slot
	changed  []uint64 // the slots whose busy rows are newer than freeAt
	freeAt   []uint64 // a set of paths for each slot
	free     []uint64 // a mask for each path, and a spare word
	dirty    []uint64 // the paths whose masks are out of date
}

// widthOf returns the width of the block of a signal with no constraints.
func widthOf(v *spectrum.View, signalSlots int) int {
	return v.Footprint(spectrum.Request{}, spectrum.Mode{Slots: signalSlots}).Width
}

// fitsInMemory reports whether a watchlist of that size is within the limit.
func fitsInMemory(v *spectrum.View, size float64) bool {
	return size*float64(v.Cores()*8*words.For(v.Slots())+v.NumRows()/8+32) <= maxWatchBytes
}

// newWatchlist begins as if the network were empty.
func newWatchlist(v *spectrum.View, paths int) *watchlist {
	// An odd number of lines, since sets a power of two apart evict each other from the cache.
	size, slots := ((words.For(paths)+kernel.Line-1)/kernel.Line|1)*kernel.Line, v.Slots()
	w := &watchlist{mirror: newMirror(v), rowWords: words.For(v.NumRows()), size: size, tallies: newTallies(size)}
	w.rows, w.hops = make([][][4]int32, paths), make([]int, paths)
	w.byRow = make([]uint64, v.NumRows()*size)
	w.meeting, w.set, w.stale, w.which = make([]uint64, size), make([]uint64, size), make([]uint64, size), make([]uint64, max(w.words, w.rowWords))
	for range v.Cores() {
		w.cores = append(w.cores, watchedCore{
			make([]uint64, slots*w.rowWords), make([]uint64, w.words), slices.Repeat([]uint64{^uint64(0)}, slots*size),
			make([]uint64, paths*w.words+1), make([]uint64, size),
		})
	}
	return w
}

// reserveRows is for paths that come and go: only one of over 16 hops may then allocate.
func (w *watchlist) reserveRows() {
	storage := make([][4]int32, 4*len(w.rows))
	for i := range w.rows {
		w.rows[i] = storage[4*i:][:0:4]
	}
}

func (w *watchlist) onRow(row int) []uint64 { return w.byRow[row*w.size:][:w.used] }

// toggle puts a path in place i, which is empty, or takes it out again.
func (w *watchlist) toggle(i int, p topology.Path) {
	w.used = max(w.used, i>>6+1)
	bit, rows := uint64(1)<<(i&63), w.rows[i][:0]
	for hop := range p.Hops() {
		row := w.v.Row(p.Link(hop))
		w.onRow(row)[i>>6] ^= bit
		at := int32(row * len(w.cores) * w.words)
		if hop%4 == 0 {
			rows = append(rows, [4]int32{at, at, at, at})
		}
		rows[hop/4][hop%4] = at
	}
	w.rows[i], w.hops[i] = rows, p.Hops()
	for core := range w.cores {
		c := &w.cores[core]
		for j := range w.words {
			var busy uint64
			for l := range p.Links() {
				busy |= ^w.seen[(w.v.Row(l)*len(w.cores)+core)*w.words+j]
			}
			for busy &= words.Low(min(w.v.Slots()-j<<6, 64)); busy != 0; busy &= busy - 1 {
				c.freeAt[(j<<6+bits.TrailingZeros64(busy))*w.size+i>>6] ^= bit
			}
		}
		c.dirty[i>>6] |= bit
	}
}

// sameRows yields the paths with the rows of p.
func (w *watchlist) sameRows(p topology.Path) iter.Seq[int] {
	return func(yield func(int) bool) {
		set := w.set[:w.used]
		copy(set, w.onRow(w.v.Row(p.Link(0))))
		for l := range p.Links() {
			for i, x := range w.onRow(w.v.Row(l)) {
				set[i] &= x
			}
		}
		for i := words.Next(set, 0); i >= 0 && (w.hops[i] != p.Hops() || yield(i)); {
			i = words.Next(set, i+1)
		}
	}
}

// noticeChanges brings the sets up to date.
func (w *watchlist) noticeChanges() {
	w.tallies.forget()
	for ch := range w.changes() {
		c, flipped := &w.cores[ch.core], ch.flipped
		busyRows, stride := c.busyRows[ch.word<<6*w.rowWords+ch.row>>6:], w.rowWords
		for c.changed[ch.word] |= flipped; flipped != 0; flipped &= flipped - 1 {
			busyRows[bits.TrailingZeros64(flipped)*stride] ^= 1 << (ch.row & 63)
		}
	}
	for core := range w.cores {
		c := &w.cores[core]
		for i, changed := range c.changed {
			for c.changed[i] = 0; changed != 0; changed &= changed - 1 {
				w.revise(c, i<<6+bits.TrailingZeros64(changed))
			}
		}
	}
}

// revise gives a slot to just the paths that have no row on which it is busy.
func (w *watchlist) revise(c *watchedCore, slot int) {
	busy := w.set[:w.used]
	kernel.Unite(busy, w.byRow, w.size, c.busyRows[slot*w.rowWords:][:w.rowWords])
	freeAt, dirty := c.freeAt[slot*w.size:][:len(busy)], c.dirty[:len(busy)]
	for j, x := range busy {
		freeAt[j], dirty[j] = ^x, dirty[j]|(freeAt[j]^^x)
	}
}

// meet notes the paths that share a row with p. It first catches up, if it is stale.
func (w *watchlist) meet(p topology.Path) {
	if w.isStale {
		w.noticeChanges()
	}
	kernel.Unite(w.meeting[:w.used], w.byRow, w.size, w.rowsOf(w.which[:w.rowWords], p))
}
