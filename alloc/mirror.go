package alloc

import (
	"iter"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// mirror finds what has changed in a network. It compares the spectrum itself, so no move,
// reserve or outage can escape it.
type mirror struct {
	v         *spectrum.View
	words     int      // of a mask of slots
	seen      []uint64 // the network's free words when last looked at
	now       []uint64
	differing []uint32
	isStale   bool // the network may have changed since
}

// change is a word of slots, of which some were taken or freed.
type change struct {
	row, core, word int
	flipped, free   uint64
}

// newMirror begins as if the network were empty.
func newMirror(v *spectrum.View) mirror {
	m := mirror{v: v, words: words.For(v.Slots())}
	m.seen = make([]uint64, v.NumRows()*v.Cores()*m.words)
	m.differing = make([]uint32, len(m.seen))
	for at := 0; at < len(m.seen); at += m.words {
		words.Set(m.seen[at:], 0, v.Slots())
	}
	return m
}

// changes yields those since the last call, whose loop must have run to its end.
func (m *mirror) changes() iter.Seq[change] {
	return func(yield func(change) bool) {
		now, seen := m.v.AppendFreeWords(m.now[:0]), m.seen
		m.seen, m.now, m.isStale = now, seen, false
		for _, at := range differences(m.differing, now, seen) {
			lane, cores := at/uint32(m.words), uint32(m.v.Cores())
			if !yield(change{int(lane / cores), int(lane % cores), int(at % uint32(m.words)), now[at] ^ seen[at], now[at]}) {
				return
			}
		}
	}
}

// differences lists where a and b differ, with no branch to mispredict.
func differences(dst []uint32, a, b []uint64) []uint32 {
	n := 0
	for at, x := range a[:len(b)] {
		dst[n] = uint32(at)
		n += words.OneIf(x != b[at])
	}
	return dst[:n]
}

// rowsOf sets dst to the rows of p.
func (m *mirror) rowsOf(dst []uint64, p topology.Path) []uint64 {
	if len(dst) == 1 { // in a register, which spares a call of clear and a chain of stores
		var rows uint64
		for l := range p.Links() {
			rows |= 1 << (m.v.Row(l) & 63)
		}
		dst[0] = rows
		return dst
	}
	clear(dst)
	for l := range p.Links() {
		row := m.v.Row(l)
		dst[row>>6] |= 1 << (row & 63)
	}
	return dst
}
