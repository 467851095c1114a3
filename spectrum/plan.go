package spectrum

import (
	"cmp"
	"fmt"

	"github.com/flexgrid-go/eon/topology"
)

// Plan is moves of live lightpaths, in an order in which equipment can carry
// them out one at a time, and then a new lightpath. A plan with a zero Request
// and no path only moves.
type Plan struct {
	Moves      []Move
	Request    Request
	Assignment Assignment
}

// MoveKind is the means by which a lightpath moves.
type MoveKind int

const (
	// Shift slides a lightpath on its whole path, without interruption. Every slot
	// that it passes must be free. A converted lightpath cannot shift.
	Shift MoveKind = iota
	// Convert moves a stretch of hops to a free block by wavelength conversion.
	Convert
)

func (MoveKind) names() []string { return []string{"shift", "convert"} }

// String returns "shift" or "convert".
func (k MoveKind) String() string { return nameOf(k) }

// MarshalText writes the name.
func (k MoveKind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText reads a name.
func (k *MoveKind) UnmarshalText(text []byte) error { return parseName(k, "kind of move", text) }

// Move takes a lightpath to another block, on all its cores.
type Move struct {
	Kind MoveKind
	ID   LightpathID
	// From is the block that it has before the move, on FirstHop. A move from
	// anywhere else was planned for another state, and is refused.
	From, To Block
	// FirstHop and EndHop are the half-open range of the lightpath's own hops that
	// Convert moves. They are 0 for Shift.
	FirstHop, EndHop int
}

// String describes the move, as in "shift #3 [4,6) to [2,4)".
func (m Move) String() string {
	text := fmt.Sprintf("%v #%d %v to %v", m.Kind, m.ID, m.From, m.To)
	if m.Kind == Convert {
		text += fmt.Sprintf(" on hops [%d,%d)", m.FirstHop, m.EndHop)
	}
	return text
}

// DelaySlots returns the largest shift among the moves. Shifts can run in
// parallel, so this is the insertion delay of Coudert et al.
func (p Plan) DelaySlots() (delay int) {
	for _, m := range p.Moves {
		if m.Kind == Shift {
			delay = max(delay, m.To.Start-m.From.Start, m.From.Start-m.To.Start)
		}
	}
	return delay
}

func (p Plan) onlyMoves() bool { return p.Request == Request{} && p.Assignment.Path.Hops() == 0 }

// Commit checks a plan move by move and carries it out, wholly or not at all. It
// returns the new lightpath, which is zero if the plan only moves.
func (n *Network) Commit(p Plan) (Lightpath, error) {
	if !n.isMade() {
		return Lightpath{}, errNotMade
	}
	var buf [16]placement
	undo, err := n.ledger.moveAll(buf[:0], p.Moves)
	var lp Lightpath
	if err == nil && !p.onlyMoves() {
		lp, err = n.Apply(p.Request, p.Assignment)
	}
	if err != nil {
		n.ledger.rollBack(undo)
	}
	return lp, err
}

// CheckPlan returns the error that [Network.Commit] would, and leaves the network
// as it was.
func (n *Network) CheckPlan(p Plan) error {
	if !n.isMade() {
		return errNotMade
	}
	undo, err := n.ledger.moveAll(nil, p.Moves)
	if err == nil && !p.onlyMoves() {
		err = n.admit(&p.Request, &p.Assignment)
	}
	n.ledger.rollBack(undo)
	return err
}

func (l *ledger) moveAll(undo []placement, moves []Move) ([]placement, error) {
	for _, m := range moves {
		lp := l.lightpaths.get(m.ID)
		if lp == nil {
			return undo, refusef("%v: %w", m, ErrUnknownLightpath)
		}
		was := placement{m.ID, lp.Block, lp.conversion}
		if err := l.move(lp, m); err != nil {
			return undo, fmt.Errorf("%w (%v)", err, m)
		}
		undo = append(undo, was)
	}
	return undo, nil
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
	case !l.allows(&lp.Request, lp.SignalSlots(), lp.Cores, m.To):
		return refusef("lightpath %d cannot move there: %s", lp.ID, cmp.Or(l.misplacement(lp.Request, lp.Cores, m.To), "the move changes the width"))
	case m.Kind == Shift:
		return l.shift(lp, m)
	case m.Kind == Convert:
		return l.convert(lp, m)
	}
	return refusef("unknown kind of move")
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

// ConverterNeed says what it takes for a converted stretch of lp to begin or end
// at a node of its path, counted from 0 at the source. If needed is true it takes
// one converter from the numbered pool, which has spare left. It takes none if lp
// holds one there already, or if conversion is unlimited.
func (v *View) ConverterNeed(lp Lightpath, node int) (pool, spare int, needed bool) {
	switch {
	case lp.Path.Topology() != v.topo || node < 0 || node > lp.Path.Hops() || v.config.Conversion == NoConversion:
		return -1, 0, true
	case v.config.Conversion == UnlimitedConversion,
		lp.conversion != nil && node < len(lp.conversion.holds) && lp.conversion.holds[node]:
		return -1, 0, false
	}
	pool = v.pool(lp.Path, node)
	return pool, v.config.Converters - v.converters[pool], true
}

// pool numbers the converters that a node of p has for the link that is charged.
func (v *View) pool(p topology.Path, node int) int {
	hop, atHead := node, 0
	if node == p.Hops() || node > 0 && v.config.Conversion == PreSwitch {
		hop, atHead = node-1, 1
	}
	l := p.Link(hop)
	// The head of a link is the tail of its reverse.
	return 2*v.Row(l) + (atHead ^ int(l)&1)
}
