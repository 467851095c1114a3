package feasible

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/topology"
)

// simpleQuery returns a query that suits the quick searches, a finder that uses them, and one that
// does not.
func simpleQuery(rng *rand.Rand) (quick, plain *Finder, q *Query) {
	quick, q = randomQuery(rng)
	q.Modes = q.Modes[1:]
	q.Modes[0].ReachKm *= tn.Pick(rng, 0., 1, 1, 1)
	q.StepLimit = tn.Pick(rng, 1, 3, 6, 1000, 1000, 1000)
	divisor := tn.Pick(rng, 1., 10) // Whole costs tie, and the sums of tenths round.
	for l := range q.Costs {
		q.Costs[l] /= divisor
	}
	plain = NewFinder(quick.Graph())
	plain.takesNoShortcuts = true
	plain.sfps.lookahead.afterSteps = tn.Pick(rng, 2, 1000, 1000)
	quick.sfps.lookahead.afterSteps = plain.sfps.lookahead.afterSteps
	return quick, plain, q
}

func TestTheQuickSearchesTakeThePathsAndStepsOfThePaper(t *testing.T) {
	rng := tn.Rand(5)
	for range 3000 {
		quick, plain, q := simpleQuery(rng)
		for name, search := range map[string]func(*Finder, *Query) ([]topology.LinkID, error){
			"SFPS": (*Finder).Best,
			"SPV":  (*Finder).SPV,
		} {
			got, err := search(quick, q)
			want, wantErr := search(plain, q)
			if !slices.Equal(got, want) || !errors.Is(err, wantErr) {
				t.Fatalf("%s: the path is %v (%v), want %v (%v)", name, got, err, want, wantErr)
			}
			tn.Equal(t, name+": steps", quick.Steps, plain.Steps)
		}
		got, err := quick.Ranked(q, 3)
		want, wantErr := plain.Ranked(q, 3)
		if !slices.EqualFunc(got, want, topology.Path.Equal) || !errors.Is(err, wantErr) {
			t.Fatalf("the paths are %v (%v), want %v (%v)", got, err, want, wantErr)
		}
	}
}

// fiberColors are drawnColors that promise to be the same in both directions.
type fiberColors struct{ drawnColors }

func (fiberColors) SameBothWays() bool { return true }

func TestSharingColorsBetweenDirectionsChangesNoPath(t *testing.T) {
	rng := tn.Rand(6)
	for range 1000 {
		finder, q := randomQuery(rng)
		colors := q.Colors.(drawnColors)
		for l, arc := range finder.Graph().Arcs {
			colors[arc.Reverse] = colors[l]
		}
		want, _ := finder.Ranked(q, 5)
		q.Colors = fiberColors{colors}
		if got, _ := finder.Ranked(q, 5); !slices.EqualFunc(got, want, topology.Path.Equal) {
			t.Fatalf("the paths are %v, want %v", got, want)
		}
	}
}
