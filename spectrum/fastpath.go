package spectrum

import "github.com/flexgrid-go/eon/spectrum/internal/modes"

// This file is a fast path for the commonest services: one lightpath with no constraints, or a working
// and a backup lightpath with none but their protection. They must lie on one core of a basic grid. It
// sets them up and releases them while no transaction is open, and shifts the first kind within one.
//
// It makes the same checks as the general code, in fewer calls. That makes a whole simulation about 15%
// faster, and one with push-pull 5 to 10%. It never refuses anything. What it does not accept, it leaves
// unchanged for the general code to accept or to explain.

// suitsFastPath reports whether [ledger.enterInBestMode] makes every check that lp needs.
func (l *ledger) suitsFastPath(lp *Lightpath) bool {
	return l.isBasic && !l.mayRollBack() && lp.isAlone() && lp.Conversions.hops == nil && lp.Mode.Name == ""
}

// setUpPairQuickly carries out a plan for a protected service of two lightpaths, and reports whether
// it has. If so, it stores the working lightpath in working.
func (l *ledger) setUpPairQuickly(p *Plan, working *Lightpath) bool {
	if !l.isBasic || l.mayRollBack() || !p.isOnlyPair() || l.checkFingerprint(p) != nil {
		return false
	}
	backup := Lightpath{Request: p.Request, Assignment: p.Rest[0].Assignment, Part: 1}
	c := p.Request.Rules.set
	if c == nil || c.limitsPlacement || c.Protection == Unprotected || serviceFault(c) != "" {
		return false
	}
	working.Request = p.Request
	working.Assignment = p.Assignment
	if !l.enterInBestMode(working) {
		*working = Lightpath{}
		return false
	}
	if backup.Path.Topology() == l.topo && c.Protection.Holds(backup.Path, working.Path) && l.enterInBestMode(&backup) {
		return true
	}
	l.vacate(l.lightpaths.remove(working.ID))
	l.lightpaths.lastID--
	*working = Lightpath{}
	return false
}

// isOnlyPair reports whether a plan moves nothing, and sets up two lightpaths for the same request.
func (p *Plan) isOnlyPair() bool {
	if len(p.Moves) > 0 || len(p.Rest) != 1 {
		return false
	}
	second := &p.Rest[0]
	return len(second.Moves) == 0 && len(second.Rest) == 0 && second.Fingerprint == "" && second.Request == p.Request
}

// enterInBestMode sets lp up if it is on one core, its block is free, and the block is just what the
// best mode on its path needs. It does not look at lp's constraints.
func (l *ledger) enterInBestMode(lp *Lightpath) bool {
	if lp.Cores.hasSeveral() || !l.joinsEnds(&lp.Request, lp.Path) || !l.inGrid(lp.Cores, lp.Block) {
		return false
	}
	row, signalSlots := l.modes.Best(modes.Demand{Gbps: lp.Request.Gbps, Slots: lp.Request.Slots}, lp.Path)
	if row == modes.None || lp.Block.Width() != signalSlots+l.config.Guard {
		return false
	}
	if !l.free.Take(lp.Path, uint64(lp.Cores), lp.Block.Start, lp.Block.End) {
		return false
	}
	// Copying a struct just after its fields were written stalls the processor. So the mode is
	// written after the lightpath is copied, to both.
	stored := l.lightpaths.add(lp)
	mode := l.modes.Row(row)
	stored.Mode.set(mode, signalSlots)
	lp.Mode.set(mode, signalSlots)
	l.usage.add(lp.Path.Hops(), signalSlots, lp.Block.Width())
	return true
}

// releaseQuickly is releaseService for a service of one live lightpath. It reports whether it has
// released the lightpath.
func (l *ledger) releaseQuickly(id LightpathID) bool {
	ref := l.lightpaths.find(id)
	if *ref == 0 || l.mayRollBack() || !l.lightpaths.records[*ref].isAlone() || l.rosterOf(id) != nil {
		return false
	}
	lp := l.lightpaths.unlink(ref)
	if !l.isBasic || !lp.isOneBlock() {
		l.vacate(lp)
		return true
	}
	l.usage.add(-lp.Path.Hops(), lp.Mode.Slots, lp.Block.Width())
	l.free.Free(lp.Path, uint64(lp.Cores), lp.Block.Start, lp.Block.End)
	return true
}

// shiftQuickly carries out a [Shift] within a transaction, and reports whether it has.
func (l *ledger) shiftQuickly(m *Move) bool {
	if !l.isBasic || l.isRecording() || m.Detour != nil || m.FirstHop != 0 || m.EndHop != 0 {
		return false
	}
	lp := l.lightpaths.get(m.ID)
	if lp == nil || !lp.isAlone() || !lp.isOneBlock() || lp.Pinned || l.rosterOf(lp.ID) != nil {
		return false
	}
	width := lp.Mode.Slots + l.config.Guard // A block whose guard band is waived is narrower.
	if lp.Block != m.From || m.To == m.From || !l.inGrid(lp.Cores, m.To) || m.From.Width() != width || m.To.Width() != width {
		return false
	}
	if !l.free.Slide(lp.Path, uint64(lp.Cores), m.From.Start, m.To.Start, width) {
		return false
	}
	l.logShift(lp)
	l.lightpaths.noteShift(lp.ID, m.To.Start)
	lp.Block = m.To
	return true
}

// isOneBlock reports whether lp has the same block on every hop, on a single core.
func (lp *Lightpath) isOneBlock() bool { return lp.Conversions.hops == nil && !lp.Cores.hasSeveral() }
