package arrivals

import (
	"fmt"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
)

func arrivalInGroups(time float64, names ...string) Arrival {
	var c spectrum.Constraints
	for _, name := range names {
		c.DisjointGroups = append(c.DisjointGroups, spectrum.DisjointGroup{Name: name})
	}
	return Arrival{Time: time, Holding: 1, Request: spectrum.Request{}.With(c)}
}

func TestDisjointSetsAreConnectedAndOfOneInstant(t *testing.T) {
	batch := []Arrival{
		arrivalInGroups(0, "a"), arrivalInGroups(0), arrivalInGroups(0, "b"), arrivalInGroups(0, "alone"),
		arrivalInGroups(0, "b", "a"), arrivalInGroups(1, "a"), arrivalInGroups(1, "a", "a"),
	}
	tn.Equal(t, "sets", fmt.Sprint(DisjointSets(batch)), "[[0 2 4] [5 6]]")
}

func TestBatchGrowsOnlyToFinishAnInstantWithGroups(t *testing.T) {
	trace := []Arrival{
		arrivalInGroups(0), arrivalInGroups(0), arrivalInGroups(0), arrivalInGroups(0, "a"), arrivalInGroups(0),
		arrivalInGroups(1, "a"), arrivalInGroups(1, "a"), arrivalInGroups(1, "a"),
		arrivalInGroups(2), arrivalInGroups(2), arrivalInGroups(2),
	}
	replay := Replay{Requests: 100, Trace: func(yield func(Arrival, error) bool) {
		for _, a := range trace {
			if !yield(a, nil) {
				return
			}
		}
	}}
	var sizes []int
	for batch, err := range replay.Batches(func() int { return 2 }) {
		tn.OK(t, err)
		sizes = append(sizes, len(batch))
	}
	tn.Equal(t, "sizes", fmt.Sprint(sizes), "[2 3 3 2 1]")
}
