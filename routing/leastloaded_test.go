package routing_test

import (
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/topology"
)

func TestLeastLoadedAgreesWithCountingSlots(t *testing.T) {
	rng, router := tn.Rand(4), routing.LeastLoaded()
	for range 1000 {
		n := tn.RandomState(rng, 12, 1+rng.IntN(3))
		r := tn.RandomRequest(rng, n.View, 1)
		want := tn.Paths(n.Topology(), r.Source, r.Target)
		tn.SortPaths(want, func(l topology.LinkID) (busy float64) {
			for i := range n.Slots() * n.Cores() {
				if !n.IsFree(l, i%n.Cores(), i/n.Cores()) {
					busy++
				}
			}
			return busy
		})
		tn.Equal(t, "path", linkIDs(tn.Must(router.Routes(n.View, r))), linkIDs(want[:1]))
	}
}
