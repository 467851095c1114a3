package alloc

import (
	"testing"

	"github.com/flexgrid-go/eon/alloc/internal/kernel"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Wide lightpaths come and go, so that table and watchlist each have to catch up on what they missed.
func TestMSCLDecidesTheSameWithoutItsTable(t *testing.T) {
	if !kernel.LanesPay() {
		t.Skip("there is no table on this machine")
	}
	rng, byTable, byList := tn.Rand(1), 0, 0
	for range 40 {
		c := tn.RandomConfig(rng, tn.Pick(rng, 10, 40, 64, 130), 1+rng.IntN(2))
		n := tn.Must(spectrum.NewNetwork(tn.RandomTopology(rng, tn.Pick(rng, 4, 8, 12), 3, 0.2), c))
		o := MSCLOptions{Widths: tn.Pick(rng, nil, nil, []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}, []int{200})}
		with, without := MSCL(o).(*mscl), MSCL(o).(*mscl)
		tn.OK(t, without.Validate(n.View))
		without.table = nil
		var live []spectrum.Lightpath
		for range 250 {
			r := tn.RandomRequest(rng, n.View, tn.Pick(rng, 3, 3, 6, 6, 12, 20))
			paths := tn.Paths(n.Topology(), r.Source, r.Target)
			got, ok := with.Allocate(n.View, r, paths)
			if want, _ := without.Allocate(n.View, r, paths); !got.Path.Equal(want.Path) || got.Cores != want.Cores || got.Block != want.Block ||
				with.form.candidate.bound != without.form.candidate.bound {
				t.Fatalf("got %v at %g, want %v at %g", got, with.form.candidate.bound, want, without.form.candidate.bound)
			}
			if ok {
				live = append(live, tn.Must(n.Apply(r, got)))
				with.Provisioned(n.View, live[len(live)-1])
				without.Provisioned(n.View, live[len(live)-1])
			}
			if len(live) > 8 {
				tn.OK(t, n.Release(live[0].ID))
				with.Released(n.View, live[0])
				without.Released(n.View, live[0])
				live = live[1:]
			}
			if !with.table.isStale {
				byTable++
			}
			if !with.list.isStale {
				byList++
			}
		}
	}
	if byTable < 500 || byList < 500 {
		t.Errorf("the table served only %d decisions, and the watchlist %d", byTable, byList)
	}
}

func TestRunTableRefusesAPathWhoseLaneCouldOverflow(t *testing.T) {
	n := tn.Must(spectrum.NewNetwork(tn.Line(128), spectrum.Config{Slots: 8}))
	for weight, want := range map[int64]bool{1: kernel.LanesPay(), 2: false} {
		table := newRunTable(n.View, []topology.Path{tn.Paths(n.Topology(), 0, 128)[0]}, []int64{weight})
		tn.Equal(t, "a table", table != nil, want)
	}
}
