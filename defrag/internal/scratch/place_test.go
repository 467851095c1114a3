package scratch_test

import (
	"slices"
	"testing"

	"github.com/flexgrid-go/eon/defrag/internal/scratch"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
)

func TestAWholePlaceAgreesWithItsLinksOneByOne(t *testing.T) {
	rng := tn.Rand(3)
	for range 200 {
		n := tn.Must(spectrum.NewNetwork(tn.Line(2), spectrum.Config{Slots: 1 + rng.IntN(330), Cores: 2}))
		p := tn.Through(n.Topology(), 0, 1, 2)
		var got, want scratch.Grid
		got.ReadFree(n.View)
		want.ReadFree(n.View)
		for range 20 {
			start := rng.IntN(n.Slots())
			block := spectrum.Block{Start: start, End: start + 1 + rng.IntN(n.Slots()-start)}
			place := spectrum.Assignment{Path: p, Cores: spectrum.CoreSet(1 + rng.IntN(3)), Block: block}

			hasPlace := true
			for l := range p.Links() {
				for core := range place.Cores.All() {
					hasPlace = hasPlace && words.Count(want.Words(l, core), block.Start, block.End) == block.Width()
				}
			}
			tn.Equal(t, "the place is in the set", got.HasPlace(&place), hasPlace)

			changePlace, changeLink := got.AddPlace, want.Add
			if rng.IntN(2) == 0 {
				changePlace, changeLink = got.RemovePlace, want.Remove
			}
			changePlace(&place)
			for l := range p.Links() {
				changeLink(l, place.Cores, block)
				for core := range n.Cores() {
					tn.Equal(t, "the slots are the same", slices.Equal(got.Words(l, core), want.Words(l, core)), true)
				}
			}
		}
	}
}
