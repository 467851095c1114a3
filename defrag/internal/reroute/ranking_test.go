package reroute

import (
	"cmp"
	"slices"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
)

func TestDealingWindowsOutAgreesWithAStableSort(t *testing.T) {
	rng := tn.Rand(1)
	var sorter windowSorter
	for range 500 {
		got := make([]window, rng.IntN(30))
		for i := range got {
			got[i] = window{cost: float64(rng.IntN(3)), movesNeeded: rng.IntN(requestWindowMoves + 1), repeats: i}
		}
		want := slices.Clone(got)
		slices.SortStableFunc(want, func(a, b window) int {
			return cmp.Or(cmp.Compare(a.movesNeeded, b.movesNeeded), cmp.Compare(a.cost, b.cost))
		})
		sorter.sort(got)
		if !slices.EqualFunc(got, want, func(a, b window) bool { return a.repeats == b.repeats }) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}
