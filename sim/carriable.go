package sim

import (
	"errors"
	"maps"
	"slices"
	"sync"

	"github.com/flexgrid-go/eon/alloc"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// carriable knows which demands an empty network could carry between which nodes.
// It works a source out when first asked, and is safe for concurrent use.
type carriable struct {
	demands  []Demand
	bySource []func() []bool // by target and demand
}

func newCarriable(empty *spectrum.View, demands []Demand) *carriable {
	nodes := topology.NodeID(empty.Topology().NumNodes())
	c := &carriable{demands: demands}
	for source := range nodes {
		c.bySource = append(c.bySource, sync.OnceValue(func() (can []bool) {
			router := routing.SFPS(routing.ByLength, routing.SearchOptions{})
			for target := range nodes {
				for _, d := range demands {
					_, err := router.Routes(empty, spectrum.Request{Source: source, Target: target, Gbps: d.Gbps, Slots: d.Slots})
					can = append(can, err == nil || errors.Is(err, spectrum.SearchLimit))
				}
			}
			return can
		}))
	}
	return c
}

func (c *carriable) has(source, target topology.NodeID, demand int) bool {
	return c.bySource[source]()[int(target)*len(c.demands)+demand]
}

// maxRedraws is how many draws in a row may be uncarriable before a run gives up.
const maxRedraws = 1_000_000

var errNothingCarriable = errors.New("sim: traffic: the network can carry (almost) none of the demands")

// Classes returns the widths of block that the traffic asks for and how often, for
// [alloc.FixedSegmentation]. It looks at a fixed sample of 20,000 requests, each on
// its shortest feasible path in an empty network.
func (e Experiment) Classes() ([]alloc.Class, error) {
	e.Requests, e.Warmup, e.Seed = 20_000, NoWarmup, 0
	empty, err := e.prepareTraffic()
	if err != nil {
		return nil, err
	}
	router, counts := routing.SFPS(routing.ByLength, routing.SearchOptions{}), make(map[int]float64)
	err = e.inBatches(1, 0, func() int { return minBatch }, func(batch []Arrival) error {
		for _, a := range batch {
			paths, _ := router.Routes(empty.View, a.Request) // a blocked request asks for no slots
			for _, p := range paths {
				for mode := range empty.Modes(a.Request, p) {
					counts[empty.Footprint(a.Request, mode).Width]++
					break
				}
			}
		}
		return nil
	})
	var classes []alloc.Class
	for _, width := range slices.Sorted(maps.Keys(counts)) {
		classes = append(classes, alloc.Class{Width: width, Weight: counts[width]})
	}
	return classes, err
}
