package spectrum

import (
	"math/bits"
	"sync/atomic"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/topology"
)

// ledger has all the code that changes a network. Nothing leads from a View back to
// its ledger, so whoever has only the View can change nothing.
type ledger struct {
	View
	claimed atomic.Bool
	journal journal
	// uncoupled is the storage of WithoutCrosstalk.
	uncoupled *View
}

// setUp enters a lightpath whose shape is sound, in a row of the mode table, if its slots
// are free.
func (l *ledger) setUp(lp *Lightpath, row, slots int) error {
	if l.flip(&lp.Assignment, hold) != 0 {
		l.flip(&lp.Assignment, unhold)
		return l.checkFree(lp.Path, 0, lp.Path.Hops(), lp.Cores, lp.Block)
	}
	m := &l.modes.rows[row].Mode

	kept := l.lightpaths.add()
	// One at a time, or they would be copied twice.
	kept.Request = lp.Request
	kept.Mode = *m
	kept.Assignment, kept.Mode.Slots, kept.Pinned, kept.Part, kept.Conversions.c = lp.Assignment, slots, lp.Pinned, lp.Part, nil
	if l.count(kept, hold); l.lights != nil && l.lights.overrun != 0 {
		l.book(l.lightpaths.remove(kept.ID), unhold)
		l.lightpaths.lastID--
		return l.checkOverrun()
	}
	lp.Mode = *m
	lp.ID, lp.Mode.Slots = kept.ID, slots
	l.note(entered, lp.ID)
	return nil
}

// release takes out one lightpath, lit or dark.
func (l *ledger) release(id LightpathID) {
	l.note(removed, id)
	if lp := l.lightpaths.remove(id); lp != nil {
		l.book(lp, unhold)
	} else {
		l.setDark(id, nil)
	}
}

func (l *ledger) releaseService(id LightpathID) (found bool) {
	for lp := range l.members(id) {
		l.release(lp.ID)
		found = true
	}
	return found
}

// The signs for book.
const (
	hold   = 1
	unhold = -1
)

// book enters a lightpath's slots and converters, or takes them out again. The
// caller has checked that its slots are all free, or all its own.
func (l *ledger) book(lp *Lightpath, sign int) {
	if l.count(lp, sign); lp.Conversions.c != nil {
		l.bookConverted(lp, sign)
	} else {
		l.flip(&lp.Assignment, sign)
	}
}

func (l *ledger) count(lp *Lightpath, sign int) {
	slotHops, signalSlots := sign*lp.Path.Hops(), lp.Mode.Slots
	if cores := lp.Cores; cores&(cores-1) != 0 {
		slotHops, signalSlots = slotHops*cores.Count(), perCore(signalSlots, cores)
	}
	l.usage.SignalSlots += slotHops * signalSlots
	if c := lp.Request.Rules.r; c != nil && c.Apart.From != 0 {
		l.keptApart += sign
	}
	if lp.Conversions.c == nil {
		l.usage.HeldSlots += slotHops * lp.Block.Width()
	}
	if !l.plain {
		u := &l.bandUsage[l.bandAt(lp.Block.Start)]
		u.SignalSlots, u.HeldSlots = u.SignalSlots+slotHops*signalSlots, u.HeldSlots+slotHops*lp.Block.Width()
		if l.lights != nil {
			l.light(lp, sign)
		}
	}
}

// flip inverts the slots of an assignment, and returns bits that were not free. So one
// pass both checks and books, and a second undoes it.
func (l *ledger) flip(a *Assignment, sign int) (taken uint64) {
	free, busy, rowWords, shift := l.free.Words(), l.busy, l.rowWords, l.rowShift&1
	for rest := uint64(a.Cores); rest != 0; rest &= rest - 1 {
		for lo := a.Block.Start; lo < a.Block.End; {
			i, mask, next := words.Head(lo, a.Block.End)
			i += bits.TrailingZeros64(rest) * l.words
			by := sign * (next - lo)
			for link := range a.Path.Links() {
				row := int(link) >> shift
				w := &free[row*rowWords+i]
				taken, *w = taken|mask&^*w, *w^mask
				busy[row] += by
			}
			lo = next
		}
	}
	return taken
}

func (l *ledger) bookConverted(lp *Lightpath, sign int) {
	for hop, b := range lp.Conversions.c.blocks {
		l.bookLink(lp.Path.Link(hop), lp.Cores, b, sign)
		l.usage.HeldSlots += sign * b.Width() * lp.Cores.Count()
	}
	for node, held := range lp.Conversions.c.holds {
		if held {
			l.converters[l.pool(lp.Path, node)] += sign
		}
	}
}

func (l *ledger) bookLink(link topology.LinkID, cores CoreSet, b Block, sign int) {
	for core := range cores.All() {
		if sign == hold {
			words.Clear(l.lane(link, core), b.Start, b.End)
		} else {
			at := uint(l.laneAt(link, core)) << 6
			l.free.SetRange(at+uint(b.Start), at+uint(b.End))
		}
		l.busy[l.Row(link)] += sign * b.Width()
	}
}

// setService changes the state of a fiber that carries no lightpath.
func (l *ledger) setService(link topology.LinkID, up bool) {
	l.down[link/2] = !up
	sign := hold
	if up {
		sign = unhold
	}
	l.outages += sign
	for _, side := range [...]topology.LinkID{link, l.topo.Link(link).Reverse} {
		l.bookLink(side, l.allCores(), Block{0, l.config.Slots}, sign)
		if !up {
			l.busy[l.Row(side)] = l.config.Cores * l.config.Slots
			continue
		}
		l.busy[l.Row(side)] = 0
		for w := range l.Walls() {
			if l.Row(w.Link) == l.Row(side) {
				l.bookLink(side, w.Cores, w.Block, hold)
			}
		}
	}
}

func (l *ledger) place(lp *Lightpath, b Block, c *conversion) {
	l.book(lp, unhold)
	lp.Block, lp.Conversions.c = b, c
	l.book(lp, hold)
}
