package sim

import (
	"cmp"
	"slices"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
)

func TestDeparturesAgreeWithASortedList(t *testing.T) {
	rng := tn.Rand(1)
	for range 60 {
		// Whole times make ties, holding times of 0, and clumps.
		draw := tn.Pick(rng, rng.ExpFloat64, func() float64 { return float64(rng.IntN(2)) }, func() float64 { return float64(rng.IntN(50) / 49) })
		scale := tn.Pick(rng, 1.0, 30, 400)
		var q departures
		var slow []departure
		var got, want []spectrum.LightpathID
		now, id := 0.0, spectrum.LightpathID(0)
		for range 8 {
			began, batch := now, make([]Arrival, 1+rng.IntN(100))
			for i := range batch {
				now += draw()
				batch[i] = Arrival{Time: now, Holding: scale * draw()}
			}
			q.begin(began, batch)
			for i, a := range batch {
				for d, due := q.popBefore(i, a.Time); due; d, due = q.popBefore(i, a.Time) {
					if d.id != 0 {
						got = append(got, d.id)
					}
				}
				slices.SortStableFunc(slow, func(a, b departure) int { return cmp.Compare(a.time, b.time) })
				for ; len(slow) > 0 && slow[0].time <= a.Time; slow = slow[1:] {
					want = append(want, slow[0].id)
				}
				got, want = append(got, 0), append(want, 0) // marks the arrival
				if rng.IntN(5) > 0 {
					id++
					q.carry(i, id)
					slow = append(slow, departure{a.Time + a.Holding, id})
				}
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("got %v\nwant %v", got, want)
		}
	}
}
