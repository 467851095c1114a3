package alloc

import (
	"math/bits"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// maxWatchBytes bounds the masks of a watchlist.
const maxWatchBytes = 1 << 30

// watchlist is a numbered set of paths whose room an allocator tries to spare. It keeps both the
// free slots of each path and, as bits, the paths on which each slot is free. So a change
// costs only the paths that it affects, and a block finds in a few words the paths that it would.
type watchlist struct {
	v     *spectrum.View
	words int // of a mask of slots
	size  int // words of a set of paths
	used  int // of those, in which there has been a path
	paths []topology.Path
	byRow []uint64 // a set for each row
	cores []watchedCore

	meeting, set []uint64

	busyRows []int
	tallies  []tally // of this decision, and spare ones beyond
}

type watchedCore struct {
	seen   []uint64 // the free slots of each row when last looked at
	free   []uint64 // a mask for each path
	freeAt []uint64 // a set for each slot
	dirty  []uint64 // the set whose free slots have changed; the allocator clears it
}

// widthOf returns the width of the block of a signal with no constraints.
func widthOf(v *spectrum.View, signalSlots int) int {
	return v.Footprint(spectrum.Request{}, spectrum.Mode{Slots: signalSlots}).Width
}

// fitsInMemory reports whether a watchlist of that size is within the limit.
func fitsInMemory(v *spectrum.View, size float64) bool {
	return size*float64(v.Cores()*8*words.For(v.Slots())+v.NumRows()/8+32) <= maxWatchBytes
}

func newWatchlist(v *spectrum.View, paths int) *watchlist {
	w := &watchlist{v: v, words: words.For(v.Slots()), size: words.For(paths), paths: make([]topology.Path, paths), busyRows: make([]int, v.NumRows())}
	w.byRow, w.meeting, w.set = make([]uint64, v.NumRows()*w.size), make([]uint64, w.size), make([]uint64, w.size)
	w.tallies = newTallies(w.size)
	for range v.Cores() {
		w.cores = append(w.cores, watchedCore{
			make([]uint64, v.NumRows()*w.words), make([]uint64, paths*w.words), make([]uint64, v.Slots()*w.size), make([]uint64, w.size),
		})
	}
	return w
}

func (w *watchlist) onRow(row int) []uint64 { return w.byRow[row*w.size:][:w.used] }

func (w *watchlist) freeOf(core int, path int32) []uint64 {
	return w.cores[core].free[int(path)*w.words:][:w.words]
}

// put replaces path i. The zero path leaves the place empty.
func (w *watchlist) put(i int, p topology.Path) {
	w.used = max(w.used, i>>6+1)
	for l := range w.paths[i].Links() {
		words.Clear(w.onRow(w.v.Row(l)), i, i+1)
	}
	w.paths[i] = p
	for l := range p.Links() {
		words.Set(w.onRow(w.v.Row(l)), i, i+1)
	}
	for core := range w.cores {
		c, free := &w.cores[core], w.freeOf(core, int32(i))
		for j, was := range free {
			free[j] = -uint64(words.OneIf(p.Hops() > 0))
			for l := range p.Links() {
				free[j] &= c.seen[w.v.Row(l)*w.words+j]
			}
			for flipped := was ^ free[j]; flipped != 0; flipped &= flipped - 1 {
				c.freeAt[(j<<6+bits.TrailingZeros64(flipped))*w.size+i>>6] ^= 1 << (i & 63)
			}
		}
		words.Set(c.dirty, i, i+1)
	}
}

// find returns a path with the same rows, or -1.
func (w *watchlist) find(like topology.Path) int {
	set := w.set[:w.used]
	copy(set, w.onRow(w.v.Row(like.Link(0))))
	for l := range like.Links() {
		for i, x := range w.onRow(w.v.Row(l)) {
			set[i] &= x
		}
	}
	for i := words.Next(set, 0); i >= 0; i = words.Next(set, i+1) {
		if w.paths[i].Hops() == like.Hops() {
			return i
		}
	}
	return -1
}

// noticeChanges brings the paths up to date. It compares the spectrum itself, so no move,
// reserve or outage can escape it.
func (w *watchlist) noticeChanges() {
	w.tallies = w.tallies[:0]
	for core := range w.cores {
		c := &w.cores[core]
		for i := range w.words {
			var freed uint64
			for row, l := range w.v.Rows() {
				now, seen := w.v.FreeWord(l, core, i), &c.seen[row*w.words+i]
				if now != *seen {
					freed |= now &^ *seen
					w.shut(c, row, i, *seen&^now)
					*seen = now
				}
			}
			for ; freed != 0; freed &= freed - 1 {
				w.reopen(c, i<<6+bits.TrailingZeros64(freed))
			}
		}
	}
}

// shut takes some slots of word i from the paths on a row.
func (w *watchlist) shut(c *watchedCore, row, i int, slots uint64) {
	if slots == 0 {
		return
	}
	free, stride := c.free[i:], w.words
	for j, on := range w.onRow(row) {
		var lost uint64
		for rest := slots; rest != 0; rest &= rest - 1 {
			at := &c.freeAt[(i<<6+bits.TrailingZeros64(rest))*w.size+j]
			lost, *at = lost|*at&on, *at&^on
		}
		for c.dirty[j] |= lost; lost != 0; lost &= lost - 1 {
			free[(j<<6+bits.TrailingZeros64(lost))*stride] &^= slots
		}
	}
}

// reopen gives a slot to the paths that have no row on which it is busy.
func (w *watchlist) reopen(c *watchedCore, slot int) {
	busy, bit := w.set[:w.used], uint64(1)<<(slot&63)
	rows, n := w.busyRows, 0
	for row, seen, stride, size := 0, c.seen[slot>>6:], w.words, w.size; row < len(rows); row++ {
		rows[n] = row * size
		n += words.OneIf(seen[row*stride]&bit == 0)
	}
	for j := range busy {
		x, column := uint64(0), w.byRow[j:]
		for _, at := range rows[:n] {
			x |= column[at]
		}
		busy[j] = x
	}
	free, freeAt := c.free[slot>>6:], c.freeAt[slot*w.size:]
	for j, x := range busy {
		gained := ^(x | freeAt[j]) & words.Low(min(len(w.paths)-j<<6, 64))
		freeAt[j], c.dirty[j] = freeAt[j]|gained, c.dirty[j]|gained
		for ; gained != 0; gained &= gained - 1 {
			free[(j<<6+bits.TrailingZeros64(gained))*w.words] |= bit
		}
	}
}

func union(dst, src []uint64) {
	dst = dst[:len(src)]
	for i, x := range src {
		dst[i] |= x
	}
}

// meet notes the paths that share a row with p.
func (w *watchlist) meet(p topology.Path) {
	clear(w.meeting[:w.used])
	for l := range p.Links() {
		union(w.meeting, w.onRow(w.v.Row(l)))
	}
}
