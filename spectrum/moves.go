package spectrum

import (
	"cmp"
	"fmt"
)

func (l *ledger) moveAll(moves []Move) error {
	for _, m := range moves {
		lp := l.lightpaths.get(m.ID)
		if lp == nil {
			return refusef("%v: %w", m, ErrUnknownLightpath)
		}
		l.note(altered, m.ID)
		if err := l.move(lp, m); err != nil {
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
	case lp.Pinned:
		return refusef("lightpath %d is pinned", lp.ID)
	case lp.BlockAt(m.FirstHop) != m.From:
		return refusef("the plan is stale: lightpath %d is at %v", lp.ID, lp.BlockAt(m.FirstHop))
	case (m.Kind == Reroute) != (m.Detour != nil):
		return refusef("a reroute has a detour, and no other move has")
	case m.Kind == Reroute:
		return l.reroute(lp, m)
	case !l.allows(&lp.Request, lp.SignalSlots(), lp.Cores, m.To):
		return refusef("lightpath %d cannot move there: %s", lp.ID, cmp.Or(l.misplacement(lp.Request, lp.Cores, m.To), "the move changes the width"))
	case m.Kind == Shift:
		return l.shift(lp, m)
	case m.Kind == Convert:
		return l.convert(lp, m)
	}
	return refusef("unknown kind of move")
}

func (l *ledger) reroute(lp *Lightpath, m Move) error {
	a := Assignment{m.Detour.ToPath, m.Detour.ToCores, m.To}
	switch {
	case m.FirstHop != 0 || m.EndHop != 0:
		return refusef("only a whole lightpath can be rerouted")
	case !lp.Path.Equal(m.Detour.FromPath) || lp.Cores != m.Detour.FromCores:
		return refusef("the plan is stale: lightpath %d is on %v, cores %v", lp.ID, lp.Path, lp.Cores)
	}
	if err := l.bind(&a.Path); err != nil {
		return err
	}
	row, slots, err := l.checkShape(&lp.Request, &a, "")
	if err == nil {
		err = l.checkFree(a.Path, 0, a.Path.Hops(), a.Cores, a.Block)
	}
	if err != nil {
		return err
	}
	l.book(lp, unhold)
	lp.Assignment, lp.Mode, lp.conversion = a, l.modes.mode(row, slots), nil
	l.book(lp, hold)
	return nil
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
	if l.config.Conversion == PreSwitch {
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
	if lp.conversion != nil {
		copy(c.holds, lp.conversion.holds)
	}
	for _, node := range [...]int{m.FirstHop, m.EndHop} {
		if _, spare, needed := l.ConverterNeed(*lp, node); needed && spare == 0 {
			return refusef("no converter is left at node %q", l.topo.Node(lp.Path.Nodes()[node]).Name)
		}
		c.holds[node] = true
	}
	l.place(lp, lp.Block, c)
	return nil
}
