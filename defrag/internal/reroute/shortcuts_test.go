package reroute

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/flexgrid-go/eon/defrag/internal/candidates"
	"github.com/flexgrid-go/eon/defrag/internal/defragtest"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
)

func TestShortcutsChangeNoPlan(t *testing.T) {
	defragtest.OnBothKindsOfState(t, func(t *testing.T, newState defragtest.StateMaker) {
		longPlans, limitsReached := 0, 0
		for seed := range 300 {
			rng := tn.Rand(seed)
			n := newState(rng, tn.Pick(rng, 20, 40, 66), 30, spectrum.UnlimitedConversion)
			options := Options{MaxMoves: 2 + rng.IntN(5), StepLimit: tn.Pick(rng, 30, 2000, 2000)}
			// The planners serve many requests, because a least width is kept from one to the next.
			quick, plain := New(options), New(options)
			plain.trial.takesNoShortcuts = true

			for request := range 40 {
				disturb(rng, n)
				bounds := candidates.Bounds{MaxCores: 1 + rng.IntN(n.Cores())}
				quick.Follow(bounds)
				plain.Follow(bounds)
				r := defragtest.HardRequest(rng, n.View)
				got, want := answerOf(quick, n.View, r), answerOf(plain, n.View, r)
				if !reflect.DeepEqual(got, want) {
					t.Fatalf("seed %d, request %d:\nwith shortcuts %+v\nwithout them   %+v", seed, request, got, want)
				}

				if errors.Is(got.Err, spectrum.SearchLimit) {
					limitsReached++
				}
				if got.Err != nil {
					continue
				}
				if len(got.Plan.Moves) >= 3 {
					longPlans++
				}
				tn.Must(n.Commit(got.Plan))
			}
		}
		if longPlans < 20 || limitsReached < 20 {
			t.Errorf("%d plans had three moves or more, and %d searches reached the limit: the states test too little", longPlans, limitsReached)
		}
	})
}

// answer is all that a search must keep the same. The steps count too, because they decide which
// requests reach the step limit.
type answer struct {
	Plan      spectrum.Plan
	Err       error
	StepsLeft int
}

func answerOf(p *Planner, v *spectrum.View, r spectrum.Request) answer {
	plan, err := p.MakeRoom(v, r, nil)
	return answer{Plan: plan, Err: err, StepsLeft: p.trial.stepsLeft}
}

// disturb releases a few lightpaths, so that the network stays nearly full. It also converts a few,
// because the occupants of a window are not remembered if one of them is converted.
func disturb(rng *rand.Rand, n *spectrum.Network) {
	for _, lp := range slices.Collect(n.Lightpaths()) {
		switch rng.IntN(50) {
		case 0:
			_ = n.Release(lp.ID) // It is live, so this cannot fail.
		case 1, 2, 3, 4, 5:
			hop := rng.IntN(lp.Path.Hops())
			from := lp.BlockAt(hop)
			start := rng.IntN(n.Slots())
			to := spectrum.Block{Start: start, End: start + from.Width()}
			move := spectrum.Move{Kind: spectrum.Convert, ID: lp.ID, From: from, To: to, FirstHop: hop, EndHop: hop + 1}
			_, _ = n.Commit(spectrum.Plan{Moves: []spectrum.Move{move}}) // The slots may be taken.
		}
	}
}
