package alloc

import (
	"math/bits"
	"slices"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// maxWatchBytes bounds the memory of a watchlist.
const maxWatchBytes = 1 << 30

// watchlist is a numbered set of paths whose room an allocator tries to spare. It
// finds those that meet a candidate, and keeps their starts until one of their links
// changes. Sets of watches are bits in words.
type watchlist struct {
	v       *spectrum.View
	words   int // of a mask
	watches []watch
	byRow   [][]uint64
	cores   []watchedCore

	set     []uint64
	met     []int32
	scratch spectrum.Mask
}

type watch struct {
	path topology.Path
	// signalSlots is the signal whose starts are kept. With 0, the free slots are.
	signalSlots int
}

type watchedCore struct {
	seen   []uint64 // the free slots of each row when last looked at
	stale  []uint64
	starts []uint64 // by watch
	counts []int32  // of starts, by watch
}

// widthOf returns the width of the block of a signal with no constraints.
func widthOf(v *spectrum.View, signalSlots int) int {
	return v.Footprint(spectrum.Request{}, spectrum.Mode{Slots: signalSlots}).Width
}

// fitsInMemory reports whether a watchlist of that size is within the limit.
func fitsInMemory(v *spectrum.View, size float64) bool {
	return size*float64(v.Cores()*8*words.For(v.Slots())+v.NumRows()/8+32) <= maxWatchBytes
}

func newWatchlist(v *spectrum.View, size int) *watchlist {
	w := &watchlist{
		v: v, words: words.For(v.Slots()), watches: make([]watch, size), byRow: make([][]uint64, v.NumRows()),
		cores: make([]watchedCore, v.Cores()), set: make([]uint64, words.For(size)), met: make([]int32, 0, size),
	}
	for row := range w.byRow {
		w.byRow[row] = make([]uint64, len(w.set))
	}
	for core := range w.cores {
		w.cores[core] = watchedCore{
			make([]uint64, len(w.byRow)*w.words), make([]uint64, len(w.set)), make([]uint64, size*w.words), make([]int32, size),
		}
	}
	return w
}

// put replaces watch i. The zero watch leaves the place empty.
func (w *watchlist) put(i int, next watch) {
	for l := range w.watches[i].path.Links() {
		words.Clear(w.byRow[w.v.Row(l)], i, i+1)
	}
	w.watches[i] = next
	for l := range next.path.Links() {
		words.Set(w.byRow[w.v.Row(l)], i, i+1)
	}
	for core := range w.cores {
		words.Set(w.cores[core].stale, i, i+1)
	}
}

// find returns a watch with the same rows and signal, or -1.
func (w *watchlist) find(like watch) int {
	copy(w.set, w.byRow[w.v.Row(like.path.Link(0))])
	for l := range like.path.Links() {
		for i, x := range w.byRow[w.v.Row(l)] {
			w.set[i] &= x
		}
	}
	for i := words.Next(w.set, 0); i >= 0; i = words.Next(w.set, i+1) {
		if other := w.watches[i]; other.signalSlots == like.signalSlots && other.path.Hops() == like.path.Hops() {
			return i
		}
	}
	return -1
}

// noticeChanges marks the watches whose links have changed. It compares the spectrum
// itself, so no move, reserve or outage can escape it.
func (w *watchlist) noticeChanges() {
	for core := range w.cores {
		c := &w.cores[core]
		for row, l := range w.v.Rows() {
			var changed uint64
			for i, seen := 0, c.seen[row*w.words:]; i < w.words; i++ {
				now := w.v.FreeWord(l, core, i)
				changed, seen[i] = changed|(seen[i]^now), now
			}
			if changed != 0 {
				union(c.stale, w.byRow[row])
			}
		}
	}
}

func union(dst, src []uint64) {
	for i, x := range src {
		dst[i] |= x
	}
}

// meeting returns the watches that share a link with p and have any start on the
// core. The result holds until the next call.
func (w *watchlist) meeting(p topology.Path, core int) []int32 {
	clear(w.set)
	for l := range p.Links() {
		union(w.set, w.byRow[w.v.Row(l)])
	}
	c, met, n := &w.cores[core], w.met[:cap(w.met)], 0
	for i, set := range w.set {
		for stale := set & c.stale[i]; stale != 0; stale &= stale - 1 {
			w.refresh(core, i<<6+bits.TrailingZeros64(stale))
		}
		c.stale[i] &^= set
		for ; set != 0; set &= set - 1 {
			met[n] = int32(i<<6 + bits.TrailingZeros64(set))
			n += words.OneIf(c.counts[met[n]] > 0)
		}
	}
	return slices.Clip(met[:n])
}

func (w *watchlist) refresh(core, i int) {
	w.v.Free(&w.scratch, w.watches[i].path, core)
	if slots := w.watches[i].signalSlots; slots > 0 {
		w.v.KeepStarts(&w.scratch, slots)
	}
	count, starts := 0, w.startsOf(core, int32(i))
	for j, x := range w.scratch.Words() {
		starts[j] = x
		count += bits.OnesCount64(x)
	}
	w.cores[core].counts[i] = int32(count)
}

func (w *watchlist) startsOf(core int, i int32) []uint64 {
	return w.cores[core].starts[int(i)*w.words:][:w.words]
}
