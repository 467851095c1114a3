package routing

import (
	"errors"
	"fmt"

	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Cost is the price of a link. It must not be negative or NaN; +Inf keeps paths
// off the link, those of defragmenters too. Costs with up to six decimals add exactly, so equal paths tie.
type Cost func(v *spectrum.View, l topology.LinkID) float64

// ByLength costs a link its km.
func ByLength(v *spectrum.View, l topology.LinkID) float64 { return v.Topology().Link(l).Km }

// ByHops costs every link 1. It is the minimum hop routing (MHR) of Wang et al.
func ByHops(*spectrum.View, topology.LinkID) float64 { return 1 }

// ByScarcity costs a link 1 over its free slots, on all cores. It is the load
// balance routing (LBR) of Wang et al., Eq. 3.
func ByScarcity(v *spectrum.View, l topology.LinkID) float64 {
	return 1 / float64(v.Cores()*v.Slots()-v.BusySlots(l))
}

var errNilCost = errors.New("routing: the cost is nil")

// evaluate prices the links of v that are in service.
func (cost Cost) evaluate(v *spectrum.View, costs []float64) error {
	if cost == nil {
		return errNilCost
	}
	return inPackage(search.FillCosts(costs, v, new(spectrum.Request), cost))
}

func inPackage(err error) error {
	if err != nil {
		return fmt.Errorf("routing: %w", err)
	}
	return nil
}
