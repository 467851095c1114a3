package generator

import (
	"errors"
	"sync"

	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Carriable knows which demands an empty network could carry between which nodes.
// It works a source out when first asked, and is safe for concurrent use.
type Carriable struct {
	demands  []Demand
	bySource []func() []bool // by target and demand
}

// NewCarriable keeps the network, which must stay empty.
func NewCarriable(empty *spectrum.View, demands []Demand) *Carriable {
	nodes := topology.NodeID(empty.Topology().NumNodes())
	c := &Carriable{demands: demands}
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

func (c *Carriable) has(source, target topology.NodeID, demand int) bool {
	return c.bySource[source]()[int(target)*len(c.demands)+demand]
}

// maxRedraws is how many draws in a row may be uncarriable before a run gives up.
const maxRedraws = 1_000_000

var errNothingCarriable = errors.New("sim: traffic: the network can carry (almost) none of the demands")
