package spectrum

import (
	"cmp"
	"fmt"
	"slices"
)

func (l *ledger) moveAll(moves []Move) error {
	for _, m := range moves {
		lp := l.lightpaths.get(m.ID)
		if lp == nil {
			return refusef("%v: %w", m, ErrUnknownLightpath)
		}
		l.note(altered, m.ID)
		if err := cmp.Or(l.move(lp, m), l.checkOverrun()); err != nil {
			return fmt.Errorf("%w (%v)", err, m)
		}
	}
	return nil
}

func (l *ledger) move(lp *Lightpath, m Move) error {
	if err := l.checkInGrid(lp.Cores, m.To); err != nil {
		return err
	}
	switch {
	case lp.Pinned && (m.Kind != Resize || m.To.Start != m.From.Start):
		return refusef("lightpath %d is pinned", lp.ID)
	case lp.BlockAt(m.FirstHop) != m.From:
		return refusef("the plan is stale: lightpath %d is at %v", lp.ID, lp.BlockAt(m.FirstHop))
	case (m.Kind == Reroute || m.Kind == Resize) != (m.Detour != nil):
		return refusef("a reroute or resize has a detour, and no other move has")
	case m.Detour != nil:
		return l.reroute(lp, m)
	case !l.allows(&lp.Request, &lp.Mode, lp.Cores, m.To):
		return refusef("lightpath %d cannot move there: %s", lp.ID, cmp.Or(l.misplacement(lp.Request, lp.Cores, m.To), "the move changes the width or the band"))
	case m.Kind == Shift:
		return l.shift(lp, m)
	case m.Kind == Convert:
		return l.convert(lp, m)
	}
	return refusef("unknown kind of move")
}

func (l *ledger) reroute(lp *Lightpath, m Move) error {
	d, moved := m.Detour, *lp
	moved.Assignment, moved.Conversions = Assignment{d.ToPath, d.ToCores, m.To}, Conversions{}
	if d.Request != (Request{}) {
		moved.Request = d.Request
	}
	switch r := &moved.Request; {
	case m.FirstHop != 0 || m.EndHop != 0:
		return refusef("only a whole lightpath can be rerouted or resized")
	case !lp.Path.Equal(d.FromPath) || lp.Cores != d.FromCores:
		return refusef("the plan is stale: lightpath %d is on %v, cores %v", lp.ID, lp.Path, lp.Cores)
	case r.Rules.constraints().Apart.From == lp.ID:
		return refusef("lightpath %d cannot be apart from itself", lp.ID)
	case r.Source != lp.Request.Source || r.Target != lp.Request.Target || moved.legs() != lp.legs() ||
		r.Rules.r == nil && lp.Request.Rules.r != nil && (lp.Part > 0 || l.member(lp.ID+1) != nil && l.member(lp.ID+1).Part > 0):
		return refusef("lightpath %d keeps its ends, its carriers, and whether it is protected", lp.ID)
	}
	if m.Kind == Reroute {
		if err := l.admit(&moved); err != nil {
			return err
		}
	} else if err := cmp.Or(l.whileDark(lp, func() error { return l.settleMode(&moved) }), l.checkResize(lp, &moved)); err != nil {
		return err
	} else if moved.Block == lp.Block && moved.Mode == lp.Mode {
		moved.Conversions = lp.Conversions
	}
	l.book(lp, unhold)
	*lp = moved
	l.book(lp, hold)
	return nil
}

// whileDark makes a check with a lightpath's own signal off, so that it is not its own neighbor.
func (l *ledger) whileDark(lp *Lightpath, check func() error) error {
	if l.lights != nil {
		l.light(lp, unhold)
		defer l.light(lp, hold)
	}
	return check()
}

func (v *View) checkResize(lp, to *Lightpath) error {
	was, b := lp.Block, to.Block
	switch grows, shrinks := b.Start <= was.Start && was.End <= b.End, was.Start <= b.Start && b.End <= was.End; {
	case !to.Path.Equal(lp.Path) || to.Cores != lp.Cores || !grows && !shrinks:
		return refusef("lightpath %d is not resized in place", lp.ID)
	case lp.Converted() && (b != was || to.Mode != lp.Mode || slices.ContainsFunc(lp.Conversions.c.blocks, func(hop Block) bool {
		return !v.allows(&to.Request, &lp.Mode, lp.Cores, hop)
	})):
		return refusef("converted lightpath %d cannot be resized", lp.ID)
	}
	hops := lp.Path.Hops()
	return cmp.Or(v.checkFree(lp.Path, 0, hops, lp.Cores, Block{b.Start, was.Start}), v.checkFree(lp.Path, 0, hops, lp.Cores, Block{was.End, b.End}))
}

func (l *ledger) shift(lp *Lightpath, m Move) error {
	if lp.Converted() || m.FirstHop != 0 || m.EndHop != 0 {
		return refusef("only a whole lightpath that is not converted can shift")
	}
	passed := Block{m.From.End, m.To.End}
	if m.To.Start < m.From.Start {
		passed = Block{m.To.Start, m.From.Start}
	}
	if !l.pathIsFree(lp.Path, lp.Cores, passed) {
		return l.checkFree(lp.Path, 0, lp.Path.Hops(), lp.Cores, passed)
	}
	if l.lights != nil {
		swept := Block{min(m.From.Start, m.To.Start), max(m.From.Start, m.To.Start) + lp.SignalSlots()}
		if err := l.whileDark(lp, func() error { return l.checkQuiet(lp, swept) }); err != nil {
			return err
		}
	}
	l.place(lp, m.To, nil)
	return nil
}

func (l *ledger) convert(lp *Lightpath, m Move) error {
	hops := lp.Path.Hops()
	switch {
	case l.config.Conversion == NoConversion:
		return refusef("the network has no converters")
	case m.FirstHop < 0 || m.FirstHop >= m.EndHop || m.EndHop > hops:
		return refusef("the hops are not a stretch of path %v", lp.Path)
	}
	first := m.FirstHop
	if l.config.Conversion.isPreSwitch() {
		first = max(first-1, 0)
	}
	if err := l.checkFree(lp.Path, first, m.EndHop, lp.Cores, m.To); err != nil {
		return err
	}
	c := &conversion{blocks: make([]Block, hops), holds: make([]bool, hops+1)}
	for hop := range c.blocks {
		c.blocks[hop] = lp.BlockAt(hop)
		if m.FirstHop <= hop && hop < m.EndHop {
			c.blocks[hop] = m.To
		}
	}
	if lp.Conversions.c != nil {
		copy(c.holds, lp.Conversions.c.holds)
	}
	charged := []int{m.FirstHop, m.EndHop}
	if l.config.Conversion.isOneEnd() {
		charged = charged[:1]
	}
	for _, node := range charged {
		if _, spare, needed := l.ConverterNeed(*lp, node); needed && spare == 0 {
			return refusef("no converter is left at node %q", l.topo.Node(lp.Path.Nodes()[node]).Name)
		}
		c.holds[node] = true
	}
	l.place(lp, lp.Block, c)
	return nil
}
