package watchlist

import (
	"iter"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
)

// Tracker finds the slots of a network that were taken or freed since it last looked.
//
// It compares the spectrum with a copy and relies on no notification, so it also sees lightpaths
// that move, reservations and outages.
type Tracker struct {
	view         *spectrum.View
	wordsPerCore int
	seen         []uint64 // the free slots at the last update
	spare        []uint64 // storage for the next copy
	differing    []uint32 // storage for the indexes at which two copies differ
}

// Change is a group of 64 slots on one core of one row, of which some were taken or freed.
type Change struct {
	// The group is the slots from 64 x Word on.
	Row, Core, Word int
	// Flipped has a bit for each slot that changed, and Free for each that is free now.
	Flipped, Free uint64
}

// NewTracker returns a tracker that has seen an empty network, so its first update reports
// every busy slot of v.
func NewTracker(v *spectrum.View) Tracker {
	t := Tracker{view: v, wordsPerCore: words.For(v.Slots())}
	t.seen = make([]uint64, v.NumRows()*v.Cores()*t.wordsPerCore)
	t.differing = make([]uint32, len(t.seen))
	for at := 0; at < len(t.seen); at += t.wordsPerCore {
		words.Set(t.seen[at:], 0, v.Slots())
	}
	return t
}

// Seen returns the free slots as they were at the last update, laid out as by
// [spectrum.View.AppendFreeWords]. The slice is for reading, and holds until the next update.
func (t *Tracker) Seen() []uint64 { return t.seen }

// Update looks at the network again, and yields what has changed since the last update.
// A change is reported only once, so the caller's loop must run to its end. It must not keep a Change.
func (t *Tracker) Update() iter.Seq[*Change] {
	return func(yield func(*Change) bool) {
		before := t.seen
		now := t.view.AppendFreeWords(t.spare[:0])
		t.seen, t.spare = now, before
		cores, perCore := uint32(t.view.Cores()), uint32(t.wordsPerCore)
		var change Change
		for _, at := range differences(t.differing, now, before) {
			rowAndCore := at / perCore
			change.Row = int(rowAndCore / cores)
			change.Core = int(rowAndCore % cores)
			change.Word = int(at % perCore)
			change.Flipped = now[at] ^ before[at]
			change.Free = now[at]
			if !yield(&change) {
				return
			}
		}
	}
}

// differences lists in dst the indexes at which a and b differ. It writes every index and
// keeps only some, so that there is no branch to mispredict. Inlined, its loop runs short of registers.
//
//go:noinline
func differences(dst []uint32, a, b []uint64) []uint32 {
	n := 0
	for at, x := range a[:len(b)] {
		dst[n] = uint32(at)
		n += words.OneIf(x != b[at])
	}
	return dst[:n]
}
