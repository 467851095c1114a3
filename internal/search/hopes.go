package search

import (
	"math"

	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/topology"
)

// findHopes gives each node the colors that lead from it to the target at all, in each mode. On a
// full network most do not, and a search would follow each of them everywhere.
func (f *Finder) findHopes() {
	f.hopeStorage = buffer.Zeroed(f.hopeStorage, len(f.Modes)*len(f.g.out)*f.Words)
	f.hopes = f.hopeStorage
	f.findSpansLeft()
	for mode := range f.Modes {
		words.Set(f.hopeAt(mode, f.Target), 0, 64*f.Words)
		clear(f.visited) // here: waiting
		f.waiting = append(f.waiting[:0], f.Target)
		for next := 0; next < len(f.waiting); next++ {
			n := f.waiting[next]
			f.visited[n] = false
			for _, a := range f.g.out[n] {
				if !math.IsInf(f.Costs[a.reverse], 1) && spread(f.hopeAt(mode, a.to), f.hopeAt(mode, n), f.colorsOf(mode, a.reverse)) && !f.visited[a.to] {
					f.visited[a.to], f.waiting = true, append(f.waiting, a.to)
				}
			}
		}
	}
}

// findSpansLeft gives each node the least length from it to the target or a regenerator. A cost that
// likes long ways would else try all of them in every mode, to the end of its reach.
func (f *Finder) findSpansLeft() {
	f.spanLeftMM = buffer.Resized(f.spanLeftMM, len(f.g.out))
	f.nearest.reset()
	for n := range f.spanLeftMM {
		if f.spanLeftMM[n] = math.Inf(1); f.g.regenerator[n] || n == int(f.Target) {
			f.spanLeftMM[n] = 0
			f.nearest.push(rank{}, n)
		}
	}
	for !f.nearest.empty() {
		n := f.nearest.pop()
		for _, a := range f.g.out[n] {
			if mm := f.spanLeftMM[n] + f.g.arcs[a.reverse].mm; mm < f.spanLeftMM[a.to] && !math.IsInf(f.Costs[a.reverse], 1) {
				f.spanLeftMM[a.to] = mm
				f.nearest.push(rank{cost: mm}, int(a.to))
			}
		}
	}
}

// hopeful takes from a label the colors that lead nowhere, and reports whether it may still arrive.
func (f *Finder) hopeful(l *label, mask []uint64) bool {
	return f.hopes == nil || l.spanMM+f.spanLeftMM[l.node] <= f.reachMM[l.mode] && intersect(mask, mask, f.hopeAt(l.mode, l.node))
}

func (f *Finder) hopeAt(mode int, n topology.NodeID) []uint64 {
	return f.hopes[(mode*len(f.g.out)+int(n))*f.Words:][:f.Words]
}

// spread adds to dst the colors common to a and b, and reports whether any is new.
func spread(dst, a, b []uint64) bool {
	var added uint64
	for i := range dst {
		added |= a[i] & b[i] &^ dst[i]
		dst[i] |= a[i] & b[i]
	}
	return added != 0
}
