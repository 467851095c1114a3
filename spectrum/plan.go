package spectrum

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/flexgrid-go/eon/topology"
)

// Plan is moves of live lightpaths, in an order in which equipment can carry
// them out one at a time, and then a new lightpath. A plan with a zero Request
// and no path only moves. A plan survives JSON, so it can be approved elsewhere.
type Plan struct {
	Moves      []Move
	Request    Request
	Assignment Assignment
	// Rest has a plan for each further lightpath of the same [Service].
	Rest []Plan `json:",omitempty"`
}

// MoveKind is the means by which a lightpath moves.
type MoveKind int

const (
	// Shift slides a lightpath on its whole path, without interruption. Every slot
	// that it passes must be free. A converted lightpath cannot shift.
	Shift MoveKind = iota
	// Convert moves a stretch of hops to a free block by wavelength conversion.
	Convert
	// Reroute gives a lightpath another path, mode, cores or block, make-before-break:
	// the new place must be free while the old is still held. It ends any conversion.
	// Make one with [Lightpath.MoveTo].
	Reroute
	// Resize gives a lightpath another request in place: on the same path and cores, its
	// block grows or shrinks at one end or both.
	Resize
)

func (MoveKind) names() []string { return []string{"shift", "convert", "reroute", "resize"} }

// String returns "shift", "convert", "reroute" or "resize".
func (k MoveKind) String() string { return nameOf(k) }

// MarshalText writes the name.
func (k MoveKind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText reads a name.
func (k *MoveKind) UnmarshalText(text []byte) error { return parseName(k, "kind of move", text) }

// Move takes a lightpath to another block, on all its cores. It keeps its ID.
type Move struct {
	Kind MoveKind
	ID   LightpathID
	// From is the block that it has before the move, on FirstHop. A move from
	// anywhere else was planned for another state, and is refused.
	From, To Block
	// FirstHop and EndHop are the half-open range of the lightpath's own hops that
	// Convert moves. They are otherwise 0.
	FirstHop, EndHop int
	// Detour is the rest of a Reroute or Resize, and otherwise nil.
	Detour *Detour `json:",omitzero"`
}

// Detour is the paths and cores before and after a [Reroute]. The network derives the
// mode, as for an [Assignment].
type Detour struct {
	FromPath, ToPath   topology.Path
	FromCores, ToCores CoreSet
	// Request, unless it is zero, takes the place of the lightpath's own.
	Request Request `json:",omitzero"`
}

// MoveTo returns the [Reroute] that takes lp from its place to a. Commit it in a [Plan].
func (lp Lightpath) MoveTo(a Assignment) Move {
	return Move{Kind: Reroute, ID: lp.ID, From: lp.BlockAt(0), To: a.Block, Detour: &Detour{FromPath: lp.Path, ToPath: a.Path, FromCores: lp.Cores, ToCores: a.Cores}}
}

// String describes the move, as in "shift #3 [4,6) to [2,4)".
func (m Move) String() string {
	text := fmt.Sprintf("%v #%d %v to %v", m.Kind, m.ID, m.From, m.To)
	if m.Kind == Convert {
		text += fmt.Sprintf(" on hops [%d,%d)", m.FirstHop, m.EndHop)
	}
	if d := m.Detour; d != nil {
		if text += fmt.Sprintf(" on %v", d.ToPath); d.ToCores != d.FromCores {
			text += fmt.Sprintf(" cores %v", d.ToCores)
		}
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

func (p Plan) onlyMoves() bool {
	return p.Request == Request{} && p.Assignment.Path.Hops() == 0 && len(p.Rest) == 0
}

// Commit checks a plan move by move and carries it out, wholly or not at all. It
// returns the new lightpath, the first of its service, which is zero if the plan only moves.
func (n *Network) Commit(p Plan) (first Lightpath, err error) {
	if err = n.Atomically(func() error { return n.carryOut(&p, &first) }); err != nil {
		return Lightpath{}, err
	}
	return first, nil
}

// CheckPlan returns the error that [Network.Commit] would, and leaves the network
// as it was.
func (n *Network) CheckPlan(p Plan) error {
	err := n.Atomically(func() error {
		if err := n.carryOut(&p, new(Lightpath)); err != nil {
			return err
		}
		return cmp.Or(n.ledger.checkServices(), errOnlyChecking)
	})
	if errors.Is(err, errOnlyChecking) {
		return nil
	}
	return err
}

var errOnlyChecking = errors.New("the plan is only checked")

func (n *Network) carryOut(p *Plan, first *Lightpath) error {
	for part := range len(p.Rest) + 1 {
		step, lp := p, first
		if part > 0 {
			step, lp = &p.Rest[part-1], &Lightpath{}
		}
		if err := n.ledger.moveAll(step.Moves); err != nil || p.onlyMoves() {
			return err
		} else if part > 0 && len(step.Rest) > 0 {
			return refusef("only the first plan of a service has a rest")
		}
		lp.Request, lp.Assignment, lp.Part = step.Request, step.Assignment, int32(part)
		if err := n.Enter(lp); err != nil {
			return err
		}
	}
	return nil
}
