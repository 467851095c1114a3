package scratch_test

import (
	"maps"
	"testing"

	"github.com/flexgrid-go/eon/defrag/internal/scratch"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
)

func TestByIDAgreesWithAMap(t *testing.T) {
	rng := tn.Rand(1)
	var got scratch.ByID[int]
	for range 20 {
		got.Reset()
		want := map[spectrum.LightpathID]*int{}
		spread := tn.Pick[uint64](rng, 1, 64, 1<<40) // The wider ones give many IDs the same low bits.
		for range 2000 {
			id := spectrum.LightpathID(1 + spread*rng.Uint64N(300))
			tn.Equal(t, "the value is the one that was added", got.Get(id) == want[id], true)
			if want[id] == nil {
				want[id] = new(int)
				got.Add(id, want[id])
			} else {
				delete(want, id)
				got.Delete(id)
			}
		}
		tn.Equal(t, "all the values are those that were added", maps.Equal(maps.Collect(got.All), want), true)
	}
}
