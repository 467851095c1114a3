package eon

import (
	"cmp"
	"errors"
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
)

// Commit carries out a plan, wholly or not at all. The plan may come from [Controller.Plan],
// from [defrag.Compact] or [defrag.Tidy], or from your own code.
//
// If the network has changed so that the plan no longer fits, the error matches
// [spectrum.ErrRefused]. So it does if the topology or the config is no longer the one that the plan
// was made for. For a plan that only moves lightpaths, the grant's Lightpath is zero.
func (c *Controller) Commit(p spectrum.Plan) (g Grant, err error) {
	err = c.locked(func() error { return c.commit(&p, &g) })
	return unlessFailed(g, err)
}

// commit carries out a plan as the next revision, and fills in the lightpath and the moves of g.
func (c *core) commit(p *spectrum.Plan, g *Grant) error {
	return c.apply(func() error { return c.carryOut(p, g) })
}

// carryOut commits a plan to the network, and fills in the lightpath and the moves of g.
func (c *core) carryOut(p *spectrum.Plan, g *Grant) error {
	g.Moves = movesOf(p)
	commit := func() (err error) {
		g.Lightpath, err = c.net.Commit(*p)
		return err
	}
	if !hasDetour(g.Moves) {
		return commit()
	}
	// Only the network knows which mode a lightpath gets on its detour.
	return c.net.Record(commit, func(changes []spectrum.Change) error {
		describe(g.Moves, changes)
		return nil
	})
}

var errOnlyPlanning = errors.New("the plan is only tried")

// finishPlan checks an algorithm's draft, and returns a complete plan that shares no storage with it.
func (c *core) finishPlan(draft spectrum.Plan) (spectrum.Plan, error) {
	if err := c.net.CheckPlan(draft); err != nil {
		return spectrum.Plan{}, err
	}
	plan := draft
	plan.Moves = slices.Clone(draft.Moves)
	plan.Rest = slices.Clone(draft.Rest)
	plan.Fingerprint = c.net.Fingerprint()
	if hasDetour(draft.Moves) {
		// Trying the plan shows the modes of its moves, which in a draft all come first.
		var tried Grant
		_ = c.net.Atomically(func() error { return cmp.Or(c.carryOut(&draft, &tried), errOnlyPlanning) })
		plan.Moves = tried.Moves
	}
	return plan, nil
}

// movesOf returns a copy of all the moves of a plan, in order.
func movesOf(p *spectrum.Plan) []spectrum.Move {
	moves := slices.Clone(p.Moves)
	for i := range p.Rest {
		moves = append(moves, p.Rest[i].Moves...)
	}
	return moves
}

func hasDetour(moves []spectrum.Move) bool {
	return slices.ContainsFunc(moves, func(move spectrum.Move) bool { return move.Detour != nil })
}

// describe gives each move a detour of its own, with the modes before and after. It also gives it the
// network's paths, since those of a plan that was read from JSON are only text.
func describe(moves []spectrum.Move, changes []spectrum.Change) {
	for i := range moves {
		move := &moves[i]
		at := slices.IndexFunc(changes, func(c spectrum.Change) bool { return isResultOf(&c, move) })
		before, after := &changes[at].Before, &changes[at].After
		changes = changes[at+1:]
		if move.Detour == nil {
			continue
		}
		detour := *move.Detour
		detour.ToPath = after.Path
		detour.ToMode = after.Mode
		if move.Kind != spectrum.SetUp {
			detour.FromPath = before.Path
			detour.FromMode = before.Mode
		}
		move.Detour = &detour
	}
}

// isResultOf reports whether a change may be the one that a move made. Every move makes one, and may
// also renumber the parts of other lightpaths, or take the loose nodes from those that have failed.
func isResultOf(c *spectrum.Change, move *spectrum.Move) bool {
	onlyRenumbers := c.Kind == spectrum.LightpathAmended && c.Before.Part != c.After.Part && c.Before.Request == c.After.Request
	staysFailed := c.Before.Failed && c.After.Failed
	return !onlyRenumbers && !staysFailed && (c.Before.ID == move.ID || c.After.ID == move.ID)
}
