// Package sdm spreads a lightpath over several cores of a multi-core fiber, after
// Zhang, Yeung and Jin, "LBFA: A Load-Balanced and Fragmentation-Aware Resource
// Allocation Algorithm in Space-Division Multiplexing Elastic Optical Networks".
//
// Such a super-channel has the same block, guard included, on each of its cores,
// and the same cores on each link. The cores need not be adjacent. The paper's algorithms are these routers and allocators:
//
//	aW    routing.KShortest(1, routing.ByLength)  FirstFit
//	LB    routing.LeastLoaded()                   FirstFit
//	LBFA  routing.LeastLoaded()                   FragmentationAware
//
// The allocators work with any router. They take the first path with room, and on
// it the first of the [Patterns] that fits. Under precise crosstalk they choose the cores
// greedily, and may miss a set that would do.
//
// [CorePriorityFit], [LeastCrosstalkFit] and [ElbowRoom] keep a lightpath on one core, and choose
// it for the sake of crosstalk. The allocators are for one goroutine at a time.
package sdm

import (
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
)

// Pattern is the shape of a super-channel: the paper's (I, M).
type Pattern struct{ SignalSlots, Cores int }

// Patterns returns the shapes that carry a number of signal slots on at most
// maxCores cores, in the aW order: by rising waste, which is guards and padding
// (Eq. 3), and then by fewer cores. A shape that adds a core without becoming
// narrower is left out.
func Patterns(signalSlots, guard, maxCores int) []Pattern {
	return appendPatterns(nil, signalSlots, guard, min(maxCores, spectrum.MaxCores))
}

func appendPatterns(patterns []Pattern, signalSlots, guard, maxCores int) []Pattern {
	for cores, last := 1, 0; cores <= min(maxCores, signalSlots); cores++ {
		if slots := (signalSlots-1)/cores + 1; slots != last {
			patterns, last = append(patterns, Pattern{slots, cores}), slots
		}
	}
	slices.SortStableFunc(patterns, func(a, b Pattern) int {
		return (a.SignalSlots+guard)*a.Cores - (b.SignalSlots+guard)*b.Cores
	})
	return patterns
}
