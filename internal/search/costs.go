package search

import (
	"fmt"
	"math"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Cost is the price of a link.
type Cost = func(v *spectrum.View, l topology.LinkID) float64

// FillCosts prices the links of v that r may use, and gives the others +Inf. With a nil
// r it prices them all, in service or not.
func FillCosts(costs []float64, v *spectrum.View, r *spectrum.Request, cost Cost) error {
	all := r == nil || !r.Constrained() && v.Outages() == 0
	for l := range topology.LinkID(len(costs)) {
		costs[l] = math.Inf(1)
		if all || v.MayUse(*r, l) {
			costs[l] = cost(v, l)
		}
		if c := costs[l]; c < 0 || math.IsNaN(c) {
			t := v.Topology()
			return fmt.Errorf("link %d (%s-%s) has cost %g, which is negative or not a number",
				l, t.Node(t.Link(l).From).Name, t.Node(t.Link(l).To).Name, c)
		}
	}
	makeExact(costs)
	return nil
}

// makeExact scales costs that all have at most six decimals to whole numbers, so
// that paths of equal cost tie whatever the order of addition.
func makeExact(costs []float64) {
	for _, c := range costs {
		if x := c * 1e6; !math.IsInf(c, 1) && (x > 1e13 || math.Abs(x-math.RoundToEven(x)) > x*1e-15) {
			return
		}
	}
	for i, c := range costs {
		costs[i] = math.RoundToEven(c * 1e6)
	}
}

// Forbids reports whether a cost keeps paths off a link. One that is infinite only while
// the link is full does not, since moving lightpaths may mend that.
func Forbids(v *spectrum.View, cost Cost, l topology.LinkID) bool {
	return math.IsInf(cost(v, l), 1) && (v.BusySlots(l) < v.Cores()*v.Slots() || math.IsInf(cost(v.Empty(), l), 1))
}
