// Package defrag makes room for a request that does not fit, by moving live
// lightpaths. It has three families, and [Chain] tries several in turn.
//
// Rerouting sets a lightpath up elsewhere before it releases the old place, which takes
// only a spare transceiver: [Reroute] and, at quiet times, [Tidy].
//
// Push-pull slides lightpaths through the spectrum without interrupting them:
// [PushPullWM], [PushPullShortest], [PushPullMinDelay] and, on request, [Compact].
// It follows Coudert, Jaumard and Moataz, "Dynamic Routing and Spectrum Assignment
// with Non-Disruptive Defragmentation". A lightpath slides on its whole path and on
// all its cores, and never passes another; pushing one pushes those behind it, on
// any link. The delay is the largest shift. Reserved ranges, the ends of a link's range,
// pinned lightpaths and converted ones are walls.
//
// Conversion moves the lightpaths that are in the way, on the hops where they are
// in the way, to any free block: [ConvertFirstFit] and [ConvertMinCost]. It follows
// Yin et al., "Dynamic on-demand defragmentation in flexible bandwidth elastic
// optical networks", and needs a network with a [spectrum.Conversion].
//
// Every move keeps to the grid's steps and to the constraints of the lightpath that
// moves. In a Controller, they all obey a router that is a [routing.Policy]: they keep
// off links of infinite cost, and within a route table.
//
// If the allocator spreads lightpaths over cores, push-pull and conversion try one core first,
// and then super-channels. For those they are not exact: they keep to the router's paths, and
// of more than 35 sets of cores try only the emptiest. Nor is any of them exact under precise
// crosstalk: it tries its best few plans on a copy of the network, and does not move a lightpath
// merely to quiet a neighbor.
//
// Those that use the router's paths
// take the shortest path in reach if the router gives none. Constructors do not
// fail; a bad argument is reported when the defragmenter is given to a Controller.
// A defragmenter is for one goroutine at a time.
package defrag

import (
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Defragmenter makes room for a request.
type Defragmenter interface {
	// MakeRoom returns a plan for r: moves, and then r's assignment. The paths are
	// the router's candidates, and may be none if the router looks only for paths
	// with room. To block the request, return a [spectrum.Reason], usually
	// spectrum.NoSpectrum. The plan's Moves hold until the next call.
	MakeRoom(v *spectrum.View, r spectrum.Request, paths []topology.Path) (spectrum.Plan, error)
}

// Follower is a Defragmenter that looks for places of its own, and so needs to know the
// rest of its strategy.
type Follower interface {
	// Follow is called by eon.New, and again when the topology changes.
	Follow(b Bounds)
}

// Bounds is what the router and the allocator allow a defragmenter.
type Bounds struct {
	Router routing.Router
	// Policy is that of the router or of one that it wraps, or nil.
	Policy routing.Policy
	// MaxCores is the most cores that one lightpath may span. 0 means 1.
	MaxCores int
}
