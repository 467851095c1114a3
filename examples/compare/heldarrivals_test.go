package main

import (
	"errors"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/sim"
)

func TestHeldArrivalsAreReplayedUntilTheyAreHandedOver(t *testing.T) {
	var held heldArrivals
	var want []float64
	for i := range 2*arrivalsPerBlock + 1 {
		held.add(sim.Arrival{Time: float64(i)})
		want = append(want, float64(i))
	}
	timesOf := func(trace sim.Trace) (times []float64, err error) {
		for a, err := range trace {
			if err != nil {
				return times, err
			}
			times = append(times, a.Time)
		}
		return times, nil
	}

	for _, trace := range []sim.Trace{held.replay, held.replay, held.handOver} {
		tn.Equal(t, "times", tn.Must(timesOf(trace)), want)
	}
	for _, trace := range []sim.Trace{held.replay, held.handOver} {
		_, err := timesOf(trace)
		tn.Equal(t, "a later reading is refused", errors.Is(err, errHandedOver), true)
	}
}
