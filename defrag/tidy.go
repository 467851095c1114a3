package defrag

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
)

// Tidy returns a plan of at most that many reroutes that bring lightpaths back to shorter
// paths and denser formats, as after a repair. A lightpath moves if one of the router's
// paths has a free place that takes fewer slots over all its hops, or as many over fewer
// km. The greatest savings come first. Like that of [Compact], the plan only moves.
func Tidy(v *spectrum.View, router routing.Router, maxMoves int) (spectrum.Plan, error) {
	switch {
	case v == nil || v.Topology() == nil || router == nil:
		return spectrum.Plan{}, errors.New("defrag: tidying needs a network and a router")
	case maxMoves < 0:
		return spectrum.Plan{}, fmt.Errorf("defrag: the most moves is %d, which is negative", maxMoves)
	}
	b := board{router: router}
	b.read(v, 0)
	for row, l := range v.Rows() {
		b.prices[row] += float64(v.Topology().Link(l).Km * kmPrice)
	}
	b.tidy(maxMoves)
	if b.err != nil {
		return spectrum.Plan{}, b.err
	}
	return spectrum.Plan{Moves: safeMoves(v, b.appendMoves(nil))}, nil
}

// kmPrice only breaks ties: a million slot-km are worth less than a slot.
const kmPrice = 1e-7

// tidy adds moves until there are that many, or none saves anything.
func (b *board) tidy(moves int) {
	type saving struct {
		piece  *piece
		amount float64
	}
	limit := func(p *piece) float64 { return b.cost(&p.Assignment) * (1 - 1e-12) }
	for before := -1; before < len(b.moves) && len(b.moves) < moves; {
		before = len(b.moves)
		var savings []saving
		for i := range b.pieces {
			if p := &b.pieces[i]; !p.moved {
				if _, cost := b.freePlace(p, limit(p)); !math.IsInf(cost, 1) {
					savings = append(savings, saving{p, b.cost(&p.Assignment) - cost})
				}
			}
		}
		slices.SortStableFunc(savings, func(x, y saving) int { return cmp.Compare(y.amount, x.amount) })
		for i := 0; i < len(savings) && len(b.moves) < moves; i++ {
			if to, cost := b.freePlace(savings[i].piece, limit(savings[i].piece)); !math.IsInf(cost, 1) {
				b.promise(&to, words.Clear)
				b.move(savings[i].piece, to)
			}
		}
	}
}
