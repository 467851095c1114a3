package spectrum_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
)

// randomPlace returns an assignment that is often sound. It may be taken, or a slot too wide.
func randomPlace(rng *rand.Rand, v *spectrum.View, r spectrum.Request) spectrum.Assignment {
	path := tn.Pick(rng, tn.Paths(v.Topology(), r.Source, r.Target)...)
	width := 1
	for mode := range v.Modes(r, path) {
		width = mode.Slots + v.Guard() + tn.Pick(rng, 0, 0, 0, 0, 0, 1)
		break
	}
	start := rng.IntN(v.Slots())
	return spectrum.Assignment{Path: path, Cores: spectrum.Core(rng.IntN(v.Cores())), Block: block(start, start+width)}
}

// A set-up within a transaction does not take the fast path, so a transaction is its slow twin.
func TestTheFastPathAgreesWithTheGeneralCode(t *testing.T) {
	pairsCarried := 0
	for seed := range 150 {
		rng := tn.Rand(seed)
		fast := tn.Must(spectrum.NewNetwork(tn.RandomTopology(rng, 5, 4, 0), tn.RandomConfig(rng, 70, 2)))
		general := fast.Clone()
		for range 40 {
			r := tn.RandomRequest(rng, fast.View, 4).With(spectrum.Constraints{
				Protection: spectrum.Disjointness(rng.IntN(5)), // The last is unknown.
				MaxHops:    tn.Pick(rng, 0, 0, 0, 1),
				Label:      tn.Pick(rng, "", "", "a", "\xff"),
			})
			plan := spectrum.Plan{Request: r, Assignment: randomPlace(rng, fast.View, r)}
			if rng.IntN(4) > 0 {
				plan.Rest = []spectrum.Plan{{Request: r, Assignment: randomPlace(rng, fast.View, r)}}
			}

			got, gotErr := fast.Commit(plan)
			var want spectrum.Lightpath
			wantErr := general.Atomically(func() (err error) {
				want, err = general.Commit(plan)
				return err
			})
			tn.Equal(t, "error", fmt.Sprint(gotErr), fmt.Sprint(wantErr))
			if gotErr == nil {
				tn.Equal(t, "lightpath", got, want)
				pairsCarried += len(plan.Rest)
			}
			tn.Equal(t, "network", string(tn.Must(fast.MarshalJSON())), string(tn.Must(general.MarshalJSON())))
		}
		tn.OK(t, fast.Check())
	}
	if pairsCarried < 100 {
		t.Errorf("only %d pairs were carried, which tests too little", pairsCarried)
	}
}

// A shift that is being recorded does not take the fast path, so a recording is its slow twin.
func TestAQuickShiftAgreesWithTheGeneralCode(t *testing.T) {
	shifted, refused := 0, 0
	for seed := range 150 {
		rng := tn.Rand(seed)
		fast := tn.Must(spectrum.NewNetwork(tn.RandomTopology(rng, 5, 4, 0), tn.RandomConfig(rng, tn.Pick(rng, 20, 140), 2)))
		tn.Scatter(rng, fast, 12, 6)
		general := fast.Clone()
		for range min(40, 40*fast.NumLightpaths()) {
			lp := tn.Pick(rng, slices.Collect(fast.Lightpaths())...)
			isPinned := rng.IntN(10) == 0
			tn.OK(t, fast.SetPinned(lp.ID, isPinned))
			tn.OK(t, general.SetPinned(lp.ID, isPinned))
			plan := spectrum.Plan{Moves: []spectrum.Move{randomShift(rng, lp)}}
			if rng.IntN(8) == 0 {
				plan.Moves = append(plan.Moves, randomShift(rng, lp)) // This is mostly stale, and takes the first back.
			}

			_, gotErr := fast.Commit(plan)
			commit := func() error {
				_, err := general.Commit(plan)
				return err
			}
			wantErr := general.Record(commit, func([]spectrum.Change) error { return nil })
			tn.Equal(t, "error", fmt.Sprint(gotErr), fmt.Sprint(wantErr))
			tn.Equal(t, "network", fast.Fingerprint(), general.Fingerprint())
			if gotErr == nil {
				shifted++
			} else {
				refused++
			}
		}
		tn.OK(t, fast.Check())
	}
	if min(shifted, refused) < 1000 {
		t.Errorf("%d plans were carried out and %d refused, which tests too little", shifted, refused)
	}
}

// randomShift returns a shift that is often sound. It may pass a lightpath, leave the grid, change the
// width or name a hop.
func randomShift(rng *rand.Rand, lp spectrum.Lightpath) spectrum.Move {
	distance := rng.IntN(tn.Pick(rng, 4, 4, 20)) * tn.Pick(rng, -1, 1)
	rarely := func() int { return tn.Pick(rng, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1) }
	to := block(lp.Block.Start+distance, lp.Block.End+distance+rarely())
	return spectrum.Move{Kind: spectrum.Shift, ID: lp.ID, From: lp.Block, To: to, EndHop: rarely()}
}
