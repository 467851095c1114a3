package spectrum

import (
	"math/bits"

	"github.com/flexgrid-go/eon/internal/words"
)

// Most lightpaths have no constraints, and a block on one core of a simple grid, mostly within one word.
// These two routines serve them with the same checks as the general ones, but few calls and no outer
// loops. Whatever they do not accept is left to those, unchanged.

func (l *ledger) enterPlain(lp *Lightpath) bool {
	r, p, start, end := &lp.Request, lp.Path, lp.Block.Start, lp.Block.End
	core := bits.TrailingZeros64(uint64(lp.Cores))
	if r.Rules.r != nil || lp.Part != 0 || lp.Conversions.c != nil || lp.Mode.Name != "" || l.journal.open != 0 || !l.plain ||
		p.Topology() != l.topo || p.Source() != r.Source || p.Target() != r.Target ||
		core >= l.config.Cores || lp.Cores&(lp.Cores-1) != 0 || start < 0 || end > l.config.Slots {
		return false
	}
	row, slots := l.modes.best(r, p)
	if row < 0 || end-start != slots+l.config.Guard {
		return false
	}
	var taken uint64
	if start>>6 == (end-1)>>6 {
		taken = l.flipWord(lp, core, end-start)
	} else {
		taken = l.flip(&lp.Assignment, hold)
	}
	if taken != 0 {
		l.flip(&lp.Assignment, unhold)
		return false
	}
	kept, m := l.lightpaths.add(), &l.modes.rows[row].Mode
	lp.ID = kept.ID
	lp.Mode = *m
	q := &kept.Request // field by field, as it was stored just now
	q.Source, q.Target, q.Gbps, q.Slots, q.Rules = r.Source, r.Target, r.Gbps, r.Slots, Rules{}
	kept.Mode = *m
	kept.Path, kept.Cores, kept.Block.Start, kept.Block.End = p, lp.Cores, start, end
	kept.Mode.Slots, lp.Mode.Slots, kept.Pinned, kept.Part, kept.Conversions.c = slots, slots, lp.Pinned, 0, nil
	l.usage.SignalSlots += p.Hops() * slots
	l.usage.HeldSlots += p.Hops() * (end - start)
	return true
}

func (l *ledger) releasePlain(id LightpathID) bool {
	ref := l.lightpaths.find(id)
	lp := &l.lightpaths.records[*ref].Lightpath
	if *ref == 0 || lp.Request.Rules.r != nil || lp.Part != 0 || l.journal.open != 0 {
		return false
	}
	l.lightpaths.unlink(ref)
	start, end := lp.Block.Start, lp.Block.End
	if !l.plain || lp.Conversions.c != nil || lp.Cores&(lp.Cores-1) != 0 || start>>6 != (end-1)>>6 {
		l.book(lp, unhold)
		return true
	}
	l.flipWord(lp, bits.TrailingZeros64(uint64(lp.Cores)), start-end)
	l.usage.SignalSlots -= lp.Path.Hops() * lp.Mode.Slots
	l.usage.HeldSlots -= lp.Path.Hops() * (end - start)
	return true
}

// flipWord is flip for a block within one word, and adds to the count of busy slots.
func (l *ledger) flipWord(lp *Lightpath, core, by int) (taken uint64) {
	start, wasFree := lp.Block.Start, ^uint64(0)
	mask := words.Low(lp.Block.End-start) << (uint(start) & 63)
	free, at := l.free.Words(), core*l.words+start>>6
	for link := range lp.Path.Links() {
		row := int(link) >> (l.rowShift & 1)
		l.busy[row] += by
		w := &free[row*l.rowWords+at]
		wasFree, *w = wasFree&*w, *w^mask
	}
	return mask &^ wasFree
}
