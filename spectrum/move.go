package spectrum

import (
	"cmp"
	"fmt"

	"github.com/flexgrid-go/eon/topology"
)

// MoveKind is the means by which a lightpath moves.
type MoveKind int

const (
	// Shift retunes a lightpath hitlessly, by sliding it along the spectrum on its whole path
	// (push-pull). Every slot that it passes must be free, or be its own. A converted lightpath
	// cannot shift. A Move of this kind needs only ID, From and To.
	Shift MoveKind = iota
	// Convert moves a segment of a lightpath's hops to a free block, by wavelength conversion.
	Convert
	// Reroute gives a lightpath another path, mode, cores or block. It is make-before-break: the new
	// slots must be free while the old ones are still held. It ends any wavelength conversion.
	// [Lightpath.MoveTo] makes such a move.
	Reroute
	// Resize gives a lightpath another request in place. The lightpath keeps its path and cores, and
	// its block grows or shrinks, at one end or at both.
	Resize
	// SetUp lights a lightpath of an existing service: a further carrier, a backup path or a failed
	// lightpath. A failed lightpath may come back with a different share of the rate. The move's ID is
	// [View.NextID] or that of the failed lightpath, and its From is zero.
	SetUp
	// TearDown takes a live or failed lightpath out of a service that keeps others. Its To is zero.
	TearDown
)

func (MoveKind) names() []string {
	return []string{"shift", "convert", "reroute", "resize", "setup", "teardown"}
}

// String returns "shift", "convert", "reroute", "resize", "setup" or "teardown".
func (k MoveKind) String() string { return nameOf(k) }

// MarshalText writes the name that String returns.
func (k MoveKind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText reads a name that String returns.
func (k *MoveKind) UnmarshalText(text []byte) error { return parseName(k, "kind of move", text) }

// Move is one step that equipment carries out. Most kinds take a live lightpath to another block, on
// all its cores, and the lightpath keeps its ID. [SetUp] and [TearDown] change which lightpaths a
// service has.
//
// Moves are carried out as part of a [Plan].
type Move struct {
	Kind MoveKind
	ID   LightpathID
	// From is the lightpath's block before the move, and To is its block afterwards. For a
	// [Convert], From is the block on FirstHop. If the lightpath is not at From, the move was planned
	// for another state, and is refused.
	From, To Block
	// FirstHop and EndHop are the half-open range of hops that a [Convert] moves, counted along the
	// lightpath's own path. For other kinds of move they are 0.
	FirstHop, EndHop int
	// Detour has the further details of a [Reroute], [Resize] or [SetUp]. For other kinds of move
	// it is nil.
	Detour *Detour `json:",omitzero"`
}

// Detour has a lightpath's path and cores before and after a [Reroute], [Resize] or [SetUp]. The
// network derives the new mode, as it does for an [Assignment].
type Detour struct {
	FromPath, ToPath   topology.Path
	FromCores, ToCores CoreSet
	// FromMode and ToMode are the lightpath's modes before and after, which may differ even if its
	// request does not. A Controller and Tidy set them in the moves that they return. The network
	// does not read them, so an algorithm leaves them zero.
	FromMode Mode `json:",omitzero"`
	ToMode   Mode `json:",omitzero"`
	// Request replaces the lightpath's request, unless it is zero.
	Request Request `json:",omitzero"`
	// Service is the ID of the service that a SetUp is for, and Backup tells whether the lightpath
	// is on its backup path. Other kinds of move have neither.
	Service LightpathID `json:",omitzero"`
	Backup  bool        `json:",omitzero"`
}

// MoveTo returns the [Reroute] that takes lp from where it is to the assignment a. Commit the move
// in a [Plan].
func (lp Lightpath) MoveTo(a Assignment) Move {
	return Move{
		Kind:   Reroute,
		ID:     lp.ID,
		From:   lp.BlockAt(0),
		To:     a.Block,
		Detour: &Detour{FromPath: lp.Path, ToPath: a.Path, FromCores: lp.Cores, ToCores: a.Cores},
	}
}

// String describes the move, as in "shift #3 [4,6) to [2,4)".
func (m Move) String() string {
	text := fmt.Sprintf("%v #%d %v to %v", m.Kind, m.ID, m.From, m.To)
	switch m.Kind {
	case SetUp:
		text = fmt.Sprintf("%v #%d at %v", m.Kind, m.ID, m.To)
	case TearDown:
		text = fmt.Sprintf("%v #%d at %v", m.Kind, m.ID, m.From)
	case Convert:
		text += fmt.Sprintf(" on hops [%d,%d)", m.FirstHop, m.EndHop)
	}
	if d := m.Detour; d != nil {
		text += fmt.Sprintf(" on %v", d.ToPath)
		if d.ToCores != cmp.Or(d.FromCores, Core(0)) {
			text += fmt.Sprintf(" cores %v", d.ToCores)
		}
	}
	return text
}

// moveAll carries out moves in order, and stops at the first that is refused. It must be called in
// a transaction, whose rollback undoes the moves up to then.
func (l *ledger) moveAll(moves []Move) error {
	for i := range moves {
		m := &moves[i]
		if m.Kind == Shift && l.shiftQuickly(m) {
			continue
		}
		var moveErr error
		if l.isRecording() {
			moveErr = l.moveAndNote(m)
		} else {
			moveErr = l.move(m)
		}
		crosstalkErr := l.checkCrosstalkViolation() // even after an error, as it clears the violation
		if err := cmp.Or(moveErr, crosstalkErr); err != nil {
			return fmt.Errorf("%w (%v)", err, *m)
		}
	}
	return nil
}

// move checks one move and carries it out.
func (l *ledger) move(m *Move) error {
	switch m.Kind {
	case SetUp:
		return l.setUpInService(m)
	case TearDown:
		return l.tearDown(m)
	}
	lp := l.lightpaths.get(m.ID)
	if lp == nil {
		return refusef("%w", ErrUnknownLightpath)
	}
	if m.Kind == Shift && lp.isAlone() && l.rosterOf(lp.ID) == nil {
		l.logShift(lp)
	} else {
		l.logLightpath(wasAltered, m.ID)
	}
	return l.moveLive(lp, m)
}

// moveLive carries out the kinds of move that take a live lightpath elsewhere. lp is the registry's
// own record.
func (l *ledger) moveLive(lp *Lightpath, m *Move) error {
	if err := l.checkInGrid(lp.Cores, m.To); err != nil {
		return err
	}
	staysInPlace := m.Kind == Resize && m.To.Start == m.From.Start
	needsDetour := m.Kind == Reroute || m.Kind == Resize
	switch {
	case lp.Pinned && !staysInPlace:
		return refusef("lightpath %d is pinned", lp.ID)
	case lp.BlockAt(m.FirstHop) != m.From:
		return refusef("the plan is stale: lightpath %d is at %v", lp.ID, lp.BlockAt(m.FirstHop))
	case needsDetour != (m.Detour != nil):
		return refusef("a reroute or resize has a detour, and no other move has")
	}

	switch m.Kind {
	case Shift:
		return l.shift(lp, m)
	case Convert:
		return l.convert(lp, m)
	case Reroute:
		return l.reroute(lp, m)
	case Resize:
		return l.resize(lp, m)
	default:
		return refusef("unknown kind of move")
	}
}

// checkSameMode checks that lp's request and present mode permit another block.
func (v *View) checkSameMode(lp *Lightpath, to Block) error {
	if v.allowsBlock(&lp.Request, &lp.Mode, lp.Cores, to) {
		return nil
	}
	cause := cmp.Or(v.explainPlacement(lp.Request, lp.Cores, to), "the move changes the width or the band")
	return refusef("lightpath %d cannot move there: %s", lp.ID, cause)
}

func (l *ledger) shift(lp *Lightpath, m *Move) error {
	if err := l.checkSameMode(lp, m.To); err != nil {
		return err
	}
	if lp.Converted() || m.FirstHop != 0 || m.EndHop != 0 {
		return refusef("only a whole lightpath that is not converted can shift")
	}

	// These are the slots that the block passes or ends on, less those that it holds already.
	passed := Block{m.From.End, m.To.End}
	if m.To.Start < m.From.Start {
		passed = Block{m.To.Start, m.From.Start}
	}
	if err := l.checkFree(lp.Path, lp.Cores, passed); err != nil {
		return err
	}

	// The signal stays on while it slides, so crosstalk counts at every slot on the way.
	if l.signals != nil {
		swept := Block{min(m.From.Start, m.To.Start), max(m.From.Start, m.To.Start) + lp.SignalSlots()}
		if err := l.withoutOwnSignal(lp, func() error { return l.checkCrosstalk(lp, swept) }); err != nil {
			return err
		}
	}

	l.slide(lp, m.To)
	return nil
}

// slide gives a lightpath that is not converted another block. The slots of that block, and those on
// the way, are free or its own.
func (l *ledger) slide(lp *Lightpath, to Block) {
	l.lightpaths.noteShift(lp.ID, to.Start)
	l.vacate(lp)
	lp.Block = to
	l.occupy(lp)
}

func (l *ledger) convert(lp *Lightpath, m *Move) error {
	if err := l.checkSameMode(lp, m.To); err != nil {
		return err
	}
	if l.config.Conversion == NoConversion {
		return refusef("the network has no converters")
	}
	if m.FirstHop < 0 || m.FirstHop >= m.EndHop || m.EndHop > lp.Path.Hops() {
		return refusef("the hops are not a stretch of path %v", lp.Path)
	}

	// A converter before the switch needs the new block on the link by which the signal enters.
	firstChecked := m.FirstHop
	if l.config.Conversion.isPreSwitch() {
		firstChecked = max(m.FirstHop-1, 0)
	}
	if err := l.checkFreeOnHops(lp.Path, firstChecked, m.EndHop, lp.Cores, m.To); err != nil {
		return err
	}

	converted := copyOfHops(lp)
	for hop := m.FirstHop; hop < m.EndHop; hop++ {
		converted.blocks[hop] = m.To
	}
	convertingNodes := []int{m.FirstHop, m.EndHop}
	if l.config.Conversion.isOneEnd() {
		convertingNodes = convertingNodes[:1]
	}
	for _, node := range convertingNodes {
		if _, spare, needed := l.ConverterNeed(*lp, node); needed && spare == 0 {
			return refusef("no converter is left at node %q", l.topo.Node(lp.Path.Nodes()[node]).Name)
		}
		converted.hasConverter[node] = true
	}

	l.vacate(lp)
	lp.Conversions.hops = converted
	l.occupy(lp)
	return nil
}

func (l *ledger) reroute(lp *Lightpath, m *Move) error {
	moved := afterDetour(lp, m)
	if err := l.checkDetour(lp, &moved, m); err != nil {
		return err
	}
	// lp still holds its old slots, which makes this make-before-break.
	if err := l.admit(&moved); err != nil {
		return err
	}
	l.replaceInService(lp, &moved)
	return nil
}

func (l *ledger) resize(lp *Lightpath, m *Move) error {
	resized := afterDetour(lp, m)
	if err := l.checkDetour(lp, &resized, m); err != nil {
		return err
	}
	if lp.Converted() && m.To == m.From {
		resized.Block = lp.Block // From is the block on the first hop, which conversion may have moved.
	}
	if err := l.chooseResizedMode(lp, &resized); err != nil {
		return err
	}

	from, to := lp.Block, resized.Block
	growsOrShrinks := to.contains(from) || from.contains(to)
	if !resized.Path.Equal(lp.Path) || resized.Cores != lp.Cores || !growsOrShrinks {
		return refusef("lightpath %d is not resized in place", lp.ID)
	}
	if lp.Converted() {
		// It can only take a request that leaves it exactly where it is, on every hop.
		if to != from || resized.Mode != lp.Mode || !l.allowsEveryHop(&resized.Request, lp) {
			return refusef("converted lightpath %d cannot be resized", lp.ID)
		}
		resized.Conversions = lp.Conversions
	}
	for _, gained := range [...]Block{{to.Start, from.Start}, {from.End, to.End}} {
		if err := l.checkFree(lp.Path, lp.Cores, gained); err != nil {
			return err
		}
	}
	l.replaceInService(lp, &resized)
	return nil
}

// chooseResizedMode makes the checks of deriveMode for a lightpath that is resized. If the block and
// the rate stay, and the new request permits it, the lightpath keeps its mode even where a better
// one would do: a new label or constraint must not retune a transceiver.
func (l *ledger) chooseResizedMode(lp, resized *Lightpath) error {
	sameRate := resized.Request.Gbps == lp.Request.Gbps && resized.Request.Slots == lp.Request.Slots
	if sameRate && resized.Block == lp.Block && resized.Cores == lp.Cores && resized.Path.Equal(lp.Path) {
		resized.Path = lp.Path // A path that was read from text does not know its topology yet.
		if l.checkRequest(&resized.Request) == nil && l.findStoredMode(resized) {
			return l.checkDisjoint(resized, l.serviceOf(lp.ID))
		}
	}
	return l.withoutOwnSignal(lp, func() error { return l.deriveMode(resized) })
}

// replaceInService is replace for a lightpath that may have got another request, and with it another
// part in its service.
func (l *ledger) replaceInService(lp, with *Lightpath) {
	if with.numPaths() == lp.numPaths() && with.Request.Rules.IsZero() == lp.Request.Rules.IsZero() {
		l.replace(lp, with)
		return
	}
	service := l.serviceOf(lp.ID)
	members := l.membersOf(service)
	l.replace(lp, with)
	l.regroup(service, members)
}

// allowsEveryHop reports whether r permits the block that lp has on each of its hops.
func (v *View) allowsEveryHop(r *Request, lp *Lightpath) bool {
	for hop := range lp.Path.Hops() {
		if !v.allowsBlock(r, &lp.Mode, lp.Cores, lp.BlockAt(hop)) {
			return false
		}
	}
	return true
}

// afterDetour returns lp as a move with a detour would leave it, except that the mode is still the
// old one.
func afterDetour(lp *Lightpath, m *Move) Lightpath {
	moved := *lp
	moved.Assignment = Assignment{Path: m.Detour.ToPath, Cores: m.Detour.ToCores, Block: m.To}
	moved.Conversions = Conversions{}
	if m.Detour.Request != (Request{}) {
		moved.Request = m.Detour.Request
	}
	if moved.numPaths() != lp.numPaths() {
		moved.Part = 0 // With protection just added or dropped, its path is the working one.
	}
	return moved
}

// checkDetour makes the checks that all moves with a detour share. moved is from afterDetour.
func (v *View) checkDetour(lp, moved *Lightpath, m *Move) error {
	switch {
	case m.FirstHop != 0 || m.EndHop != 0:
		return refusef("only a whole lightpath can be rerouted or resized")
	case !lp.Path.Equal(m.Detour.FromPath) || lp.Cores != m.Detour.FromCores:
		return refusef("the plan is stale: lightpath %d is on %v, cores %v", lp.ID, lp.Path, lp.Cores)
	case m.Detour.Service != 0 || m.Detour.Backup:
		return refusef("only a set-up names a service or its backup path")
	}
	return v.checkNewRequest(lp, moved, v.serviceOf(lp.ID))
}
