package feasible

import (
	"errors"
	"slices"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/topology"
)

func TestTestingColorsLateChangesNeitherPathsNorSteps(t *testing.T) {
	rng := tn.Rand(5)
	for range 2000 {
		late, q := randomQuery(rng)
		addLimits(rng, q, late.Graph().NumNodes())
		q.Modes = q.Modes[1:]
		for l := range q.Costs {
			q.Costs[l] /= 10 // so that sums round
		}
		early := NewFinder(late.Graph())
		early.sfps.alwaysTestsEarly = true
		early.sfps.lookahead.afterSteps = tn.Pick(rng, 2, 1000)
		late.sfps.lookahead.afterSteps = early.sfps.lookahead.afterSteps

		got, err := late.Ranked(q, 3)
		want, wantErr := early.Ranked(q, 3)
		if !slices.EqualFunc(got, want, topology.Path.Equal) || !errors.Is(err, wantErr) {
			t.Fatalf("the paths are %v (%v), want %v (%v)", got, err, want, wantErr)
		}
		tn.Equal(t, "steps", late.Steps, early.Steps)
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
