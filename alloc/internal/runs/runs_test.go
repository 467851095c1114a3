package runs_test

import (
	"maps"
	"slices"
	"testing"

	"github.com/flexgrid-go/eon/alloc/internal/runs"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
)

func TestRunsAgreeWithASlotBySlotTwin(t *testing.T) {
	rng := tn.Rand(1)
	for range 300 {
		var mask, starts spectrum.Mask
		mask.Reset(tn.WordEdgeSlots(rng))
		starts.Reset(mask.Len())
		for range rng.IntN(8) {
			start := rng.IntN(mask.Len())
			mask.Add(spectrum.Block{Start: start, End: start + 1 + rng.IntN(1<<rng.IntN(7))})
		}
		top := rng.IntN(mask.Len()+4) - 2 // it may lie outside the band

		var ends []int
		firstsByLength := map[int][]int{}
		lowestStarts := map[spectrum.Block]int{}
		for run := range mask.Runs() {
			firstsByLength[run.Width()] = append(firstsByLength[run.Width()], run.Start)
			for slot := run.Start; slot < run.End; slot++ {
				isEnd := slot == run.Start || slot == run.End-1
				if isEnd {
					ends = append(ends, slot)
				}
				sides := runs.SidesOf(mask.Words(), slot/64, top)
				isFirst, isLast := slot == run.Start, slot == run.End-1 || slot >= top
				tn.Equal(t, "IsFirst", sides.IsFirst(slot), isFirst)
				tn.Equal(t, "IsLast", sides.IsLast(slot), isLast)
				tn.Equal(t, "an end", sides.Ends(false)>>(slot%64)&1 == 1, isFirst || isLast)
				tn.Equal(t, "a single", sides.Ends(true)>>(slot%64)&1 == 1, isFirst && isLast)
				tn.Equal(t, "ends outside the mask", sides.Ends(false)&^mask.Words()[slot/64], 0)
				if rng.IntN(5) == 0 {
					starts.Add(spectrum.Block{Start: slot, End: slot + 1})
					lowestStarts[run], _ = starts.Next(run.Start)
				}
				if runs.Around(mask.Words(), slot) != run {
					t.Fatalf("wrong about slot %d of %v", slot, &mask)
				}
			}
		}
		tn.Equal(t, "Ends", slices.Collect(runs.Ends(mask.Words())), ends)
		for n := 1; n <= runs.MaxLength; n++ {
			tn.Equal(t, "AppendOfLength", runs.AppendOfLength(nil, mask.Words(), n), firstsByLength[n])
		}
		tn.Equal(t, "WithStart", maps.Collect(runs.WithStart(mask.Words(), starts.Words())), lowestStarts)
	}
}
