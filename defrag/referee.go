package defrag

import (
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
)

// referee tries plans on a copy of the network where crosstalk is precise, since what a move
// does to its neighbors is more than the searches follow. Elsewhere it accepts them all.
type referee struct {
	view  *spectrum.View
	clone *spectrum.Network // made when first needed
}

func (r *referee) watch(v *spectrum.View) { r.view, r.clone = v, nil }

func (r *referee) accepts(p spectrum.Plan) bool {
	if r.view.Crosstalk() != spectrum.Precise {
		return true
	}
	if r.clone == nil {
		r.clone = r.view.Clone()
	}
	p.Request = r.view.Narrowed(spectrum.Lightpath{Request: p.Request})
	if c := p.Request.Constraints(); c.Protection != spectrum.Unprotected {
		c.Protection = spectrum.Unprotected // it is one leg alone
		p.Request = p.Request.With(c)
	}
	return r.clone.CheckPlan(p) == nil
}

// safeMoves leaves out those that crosstalk forbids, and those that depend on them.
func safeMoves(v *spectrum.View, moves []spectrum.Move) []spectrum.Move {
	if v.Crosstalk() != spectrum.Precise {
		return moves
	}
	clone := v.Clone()
	return slices.DeleteFunc(moves, func(m spectrum.Move) bool {
		_, err := clone.Commit(spectrum.Plan{Moves: []spectrum.Move{m}})
		return err != nil
	})
}
