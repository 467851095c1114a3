package sdm_test

import (
	"slices"
	"testing"

	"github.com/flexgrid-go/eon/alloc"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/sdm"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

func TestCorePriorityFillsCoresThatDoNotTouchFirst(t *testing.T) {
	n := tn.Must(spectrum.NewNetwork(tn.Line(1), spectrum.Config{Slots: 2, Cores: 7}))
	fit, r := alloc.FirstPath(sdm.CorePriorityFit()), spectrum.Request{Target: 1, Slots: 1}
	for _, core := range []int{1, 3, 5, 2, 4, 6, 0} {
		for start := range 2 {
			a, _ := fit.Allocate(n.View, r, []topology.Path{tn.Through(n.Topology(), 0, 1)})
			tn.Equal(t, "core and start", append(slices.Collect(a.Cores.All()), a.Block.Start), []int{core, start})
			tn.Must(n.Apply(r, a))
		}
	}
}

// Core 0 lies beside core 1, and core 2 beside core 3. The signal spans two words.
func TestLeastCrosstalkWeighsLitSlotsByKm(t *testing.T) {
	for litOnShort, want := range map[int]int{9: 2, 11: 0} {
		n := tn.Must(spectrum.NewNetwork(tn.Graph([3]int{0, 1, 100}, [3]int{1, 2, 10}),
			spectrum.Config{Slots: 70, Cores: 4, CoreLayout: [][]int{{1}, {0}, {3}, {2}}}))
		tn.OK(t, n.Reserve(spectrum.Reservation{Link: 0, Cores: spectrum.Core(1), Block: spectrum.Block{Start: 69, End: 70}}))
		tn.OK(t, n.Reserve(spectrum.Reservation{Link: 2, Cores: spectrum.Core(3), Block: spectrum.Block{Start: 58, End: 58 + litOnShort}}))
		a, _ := alloc.FirstPath(sdm.LeastCrosstalkFit).Allocate(n.View, spectrum.Request{Target: 2, Slots: 70}, []topology.Path{tn.Through(n.Topology(), 0, 1, 2)})
		tn.Equal(t, "core", a.Cores, spectrum.Core(want))
	}
}
