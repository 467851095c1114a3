package alloc

import (
	"math"
	"math/bits"

	"github.com/flexgrid-go/eon/alloc/internal/kernel"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
)

// tally is what a block takes from some watched paths. A request's candidates offer many of the same
// blocks and meet mostly the same paths, so the next needs only the difference.
type tally struct {
	decision    uint64
	core, width int
	block       spectrum.Block
	lost        int64
	// free is the paths on which a slot of the block is free, and counted those in lost.
	free, counted []uint64
}

// tallies is a cache of the present decision's blocks.
type tallies struct {
	decision uint64
	byHash   [128]tally
}

func newTallies(size int) (t tallies) {
	sets := make([]uint64, 2*len(t.byHash)*size)
	for i := range t.byHash {
		t.byHash[i].free, t.byHash[i].counted = sets[2*i*size:][:size], sets[(2*i+1)*size:][:size]
	}
	return t
}

func (t *tallies) forget() { t.decision++ }

// loser is an allocator that watches paths.
type loser interface {
	// refreshed tells it of paths whose free slots have just been worked out again.
	refreshed(core int, paths []uint64)
	// lossOn says what a block takes from a set of paths, which have a slot of it free.
	// It may stop once it has enough, and leaves in the set the paths that it did not count.
	lossOn(paths []uint64, t *tally, enough int64) int64
}

// loss returns what a block of a width takes from the paths met, or stops once it has enough.
func (w *watchlist) loss(by loser, core, width int, b spectrum.Block, enough int64) int64 {
	t := &w.tallies.byHash[uint(b.Start*30+b.End+core*53)%uint(len(w.tallies.byHash))]
	if t.decision != w.tallies.decision || t.block != b || t.core != core || t.width != width {
		w.begin(t, core, width, b)
	} else if w.dropUnmet(by, t); t.lost >= enough {
		return t.lost
	}
	c, n := &w.cores[core], w.used
	set, stale, dirty, counted, anyStale := w.set[:n], w.stale[:n], c.dirty[:n], t.counted[:n], uint64(0)
	for j, met := range w.meeting[:n] {
		x := t.free[j] & met &^ counted[j]
		old := x & dirty[j]
		set[j], counted[j], stale[j], dirty[j], anyStale = x, counted[j]|x, old, dirty[j]^old, anyStale|old
	}
	if anyStale != 0 {
		kernel.Intersect(c.free, w.seen[core*w.words:], w.words, w.rows, stale)
		by.refreshed(core, stale)
	}
	t.lost += by.lossOn(set, t, enough-t.lost)
	for j, left := range set {
		counted[j] &^= left
	}
	return t.lost
}

func (w *watchlist) begin(t *tally, core, width int, b spectrum.Block) {
	t.decision, t.core, t.width, t.block, t.lost = w.tallies.decision, core, width, b, 0
	slots := w.which[:words.For(b.Width())]
	for i := range slots {
		slots[i] = words.Low(min(b.Width()-i<<6, 64))
	}
	kernel.Unite(t.free[:w.used], w.cores[core].freeAt[b.Start*w.size:b.End*w.size], w.size, slots)
	clear(t.counted[:w.used])
}

// dropUnmet takes out of a tally the paths that are not met, or empties it if they are the most.
func (w *watchlist) dropUnmet(by loser, t *tally) {
	meeting := w.meeting[:w.used]
	counted, gone, surplus := t.counted[:len(meeting)], w.set[:len(meeting)], 0
	for j, met := range meeting {
		gone[j], counted[j] = counted[j]&^met, counted[j]&met
		surplus += bits.OnesCount64(counted[j]) - bits.OnesCount64(gone[j])
	}
	if surplus > 0 {
		t.lost -= by.lossOn(gone, t, math.MaxInt64)
		return
	}
	t.lost = 0
	clear(counted)
}
