package spectrum

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/topology"
)

// ledger has all the code that changes a network. Nothing leads from a View back to
// its ledger, so whoever has only the View can change nothing.
type ledger struct {
	View
	claimed atomic.Bool
}

// setUp enters an admitted assignment.
func (l *ledger) setUp(r *Request, a *Assignment, row, slots int) *Lightpath {
	lp := l.lightpaths.add()
	lp.Request, lp.Assignment, lp.Mode = *r, *a, l.modes.mode(row, slots)
	lp.Pinned, lp.conversion = false, nil
	l.book(lp, hold)
	return lp
}

// The signs for book.
const (
	hold   = 1
	unhold = -1
)

// book enters a lightpath's slots and converters, or takes them out again. The
// caller has checked that its slots are all free, or all its own.
func (l *ledger) book(lp *Lightpath, sign int) {
	p, b, cores := lp.Path, lp.Block, lp.Cores
	slotHops, signalSlots := sign*p.Hops(), lp.Mode.Slots
	if cores&(cores-1) != 0 {
		slotHops, signalSlots = slotHops*cores.Count(), perCore(signalSlots, cores)
	}
	l.usage.SignalSlots += slotHops * signalSlots
	if lp.conversion != nil {
		l.bookConverted(lp, sign)
		return
	}
	l.usage.HeldSlots += slotHops * b.Width()
	free, busy, rowWords, shift := l.free.Words(), l.busy, l.rowWords, l.rowShift&1
	for rest := uint64(cores); rest != 0; rest &= rest - 1 {
		for lo := b.Start; lo < b.End; {
			i, mask, next := words.Head(lo, b.End)
			i += bits.TrailingZeros64(rest) * l.words
			for link := range p.Links() {
				row := int(link) >> shift
				free[row*rowWords+i] ^= mask
				busy[row] += sign * (next - lo)
			}
			lo = next
		}
	}
}

func (l *ledger) bookConverted(lp *Lightpath, sign int) {
	for hop, b := range lp.conversion.blocks {
		l.bookLink(lp.Path.Link(hop), lp.Cores, b, sign)
		l.usage.HeldSlots += sign * b.Width() * lp.Cores.Count()
	}
	for node, held := range lp.conversion.holds {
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

// placement is where a lightpath was before a move.
type placement struct {
	id         LightpathID
	block      Block
	conversion *conversion
}

func (l *ledger) place(lp *Lightpath, b Block, c *conversion) {
	l.book(lp, unhold)
	lp.Block, lp.conversion = b, c
	l.book(lp, hold)
}

func (l *ledger) rollBack(undo []placement) {
	for _, was := range slices.Backward(undo) {
		l.place(l.lightpaths.get(was.id), was.block, was.conversion)
	}
}
