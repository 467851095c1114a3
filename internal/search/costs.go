package search

import (
	"fmt"
	"math"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Cost gives the cost of a link. It is routing.Cost, which this package cannot import.
type Cost = func(v *spectrum.View, l topology.LinkID) float64

// FillCosts sets costs[l] to the cost of each link l that r may use, and to +Inf for the others.
// If r is nil, every link gets its cost, even one that is out of service. The error names the
// first link whose cost is negative or NaN, or is [spectrum.SearchLimit] if v is interrupted by then.
//
// The costs may all come out multiplied by one factor, so they are only for comparing paths.
func FillCosts(costs []float64, v *spectrum.View, r *spectrum.Request, cost Cost) error {
	mayUseAll := r == nil || !r.Constrained() && v.Outages() == 0
	if !mayUseAll {
		cost = onlyWhereAllowed(cost, r)
	}
	for l := range costs {
		c := cost(v, topology.LinkID(l))
		if isValid := c >= 0; !isValid { // NaN fails every comparison
			return badCost(v, topology.LinkID(l), c)
		}
		costs[l] = c
	}
	makeExact(costs)
	return nil
}

// onlyWhereAllowed returns a cost that is +Inf on the links that r may not use.
func onlyWhereAllowed(cost Cost, r *spectrum.Request) Cost {
	return func(v *spectrum.View, l topology.LinkID) float64 {
		if !v.MayUse(*r, l) {
			return math.Inf(1)
		}
		return cost(v, l)
	}
}

func badCost(v *spectrum.View, l topology.LinkID, cost float64) error {
	if v.Interrupted() {
		return spectrum.SearchLimit // A cost has no other way to give up than to return NaN.
	}
	t := v.Topology()
	link := t.Link(l)
	return fmt.Errorf("link %d (%s-%s) has cost %g, which is negative or not a number",
		l, t.Node(link.From).Name, t.Node(link.To).Name, cost)
}

// makeExact turns the costs into whole millionths if none has more than six decimals. Whole numbers
// add without rounding, so paths of equal cost then tie whatever the order of addition.
func makeExact(costs []float64) {
	const (
		largest   = 1e13  // in millionths; above it, the cost of a long path could round after all
		tolerance = 1e-15 // relative; a decimal fraction is not exact in binary
	)
	for _, cost := range costs {
		if math.IsInf(cost, 1) {
			continue
		}
		millionths := float64(cost * 1e6) // float64 forbids a fused multiply-add
		if millionths > largest || math.Abs(millionths-math.RoundToEven(millionths)) > millionths*tolerance {
			return
		}
	}
	for l, cost := range costs {
		costs[l] = math.RoundToEven(cost * 1e6)
	}
}

// Forbids reports whether a cost forbids a link, by being +Inf. A cost that is infinite on a full
// link but finite on the empty network does not forbid the link, since a defragmenter may free it.
func Forbids(v *spectrum.View, cost Cost, l topology.LinkID) bool {
	if !math.IsInf(cost(v, l), 1) {
		return false
	}
	isFull := v.BusySlots(l) >= v.Cores()*v.Slots()
	return !isFull || math.IsInf(cost(v.Empty(), l), 1)
}
