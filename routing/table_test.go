package routing

import (
	"slices"
	"sync"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

func TestAFullTableDropsPathsAndFindsThemAgain(t *testing.T) {
	v := tn.Must(spectrum.NewNetwork(tn.Must(topology.Named("nsfnet")), spectrum.Config{})).View
	const k, room = 5, 40
	roomy, tight := KShortest(k, ByLength), KShortest(k, ByLength).(*tableRouter)
	table := tn.Must(tight.tableFor(v))
	table.maxBytes = room * bytesPerPath
	var readers sync.WaitGroup
	for range 3 {
		readers.Add(1)
		go func() {
			defer readers.Done()
			for i := range topology.NodeID(1000) {
				req := spectrum.Request{Source: i % 14, Target: (i%14 + 1 + i%13) % 14, Slots: 1}
				if !slices.EqualFunc(tn.Must(tight.Routes(v, req)), tn.Must(roomy.Routes(v, req)), topology.Path.Equal) {
					t.Errorf("the paths of %v differ", req)
				}
			}
		}()
	}
	readers.Wait()
	var kept int
	for source := range table.rows {
		if targets := table.rows[source].Load(); targets != nil {
			for target := range *targets {
				if (*targets)[target].Load() != nil {
					kept += k
				}
			}
		}
	}
	if kept <= k || kept > room {
		t.Errorf("%d paths are kept, with room for %d", kept, room)
	}
}
