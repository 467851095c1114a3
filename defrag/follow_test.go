package defrag_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/flexgrid-go/eon/defrag"
	"github.com/flexgrid-go/eon/defrag/internal/defragtest"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// A defragmenter follows the changes of a network from one request to the next. Its plain twin is a
// new defragmenter, which reads everything.
func TestAUsedDefragmenterPlansAsANewOneDoes(t *testing.T) {
	makers := []func() defrag.Defragmenter{
		func() defrag.Defragmenter { return defrag.PushPullWM(defrag.PushPullOptions{}) },
		func() defrag.Defragmenter { return defrag.PushPullMinDelay(defrag.PushPullOptions{}) },
		func() defrag.Defragmenter { return defrag.Reroute(defrag.RerouteOptions{}) },
		func() defrag.Defragmenter { return defrag.ConvertFirstFit(defrag.ConvertOptions{}) },
	}
	defragtest.OnBothKindsOfState(t, func(t *testing.T, newState defragtest.StateMaker) {
		rng := tn.Rand(3)
		var used []defrag.Defragmenter
		for _, newDefragmenter := range makers {
			used = append(used, newDefragmenter())
		}
		// rescue compares the plans of all, and carries out one of them.
		rescue := func(n *spectrum.Network) {
			r := defragtest.HardRequest(rng, n.View)
			paths := tn.RandomCandidates(rng, n.View, r)
			var plans []spectrum.Plan
			for i, newDefragmenter := range makers {
				got, gotErr := used[i].MakeRoom(n.View, r, paths)
				want, wantErr := newDefragmenter().MakeRoom(n.View, r, paths)
				tn.Equal(t, fmt.Sprint("plan of defragmenter ", i), fmt.Sprint(got, gotErr), fmt.Sprint(want, wantErr))
				if gotErr == nil {
					plans = append(plans, got)
				}
			}
			if len(plans) > 0 {
				tn.Must(n.Commit(tn.Pick(rng, plans...)))
			}
		}
		errUndo := errors.New("undo")
		for range 40 {
			n := newState(rng, 24, 14, tn.Pick(rng, spectrum.NoConversion, spectrum.NoConversion, spectrum.PreSwitch))
			for range 30 {
				disturb(rng, n)
				rescue(n)
				switch rng.IntN(8) {
				case 0:
					rescue(n.Clone())
				case 1, 2:
					_ = n.Atomically(func() error {
						disturb(rng, n)
						rescue(n)
						rescue(n)
						return errUndo
					})
					tn.Scatter(rng, n, 1, 3) // This takes an ID that was given out and taken back.
				}
			}
			if err := n.Check(); err != nil {
				t.Fatal(err)
			}
		}
	})
}

// disturb makes a few random changes. Some are refused, which does no harm.
func disturb(rng *rand.Rand, n *spectrum.Network) {
	for range rng.IntN(4) {
		live := slices.Collect(n.Lightpaths())
		if len(live) == 0 {
			tn.Scatter(rng, n, 1, 3)
			continue
		}
		lp := tn.Pick(rng, live...)
		link := topology.LinkID(rng.IntN(n.Topology().NumLinks()))
		slot := rng.IntN(n.Slots())
		switch action := rng.IntN(40); {
		case action == 0:
			_, _ = n.Cut(link)
		case action < 3:
			_ = n.Reserve(spectrum.Reservation{Link: link, Block: spectrum.Block{Start: slot, End: slot + 1}})
		case action < 8:
			_ = n.SetPinned(lp.ID, !lp.Pinned)
		case action < 16:
			elsewhere := lp.Assignment
			elsewhere.Block = spectrum.Block{Start: slot, End: slot + lp.Block.Width()}
			_, _ = n.Commit(spectrum.Plan{Moves: []spectrum.Move{lp.MoveTo(elsewhere)}})
		case action < 28:
			_ = n.Release(lp.ID)
		default:
			tn.Scatter(rng, n, 1, 3)
		}
	}
}
