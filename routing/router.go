// Package routing finds candidate paths for a request.
//
// [KShortest] and [Fixed] give the same candidates whatever the spectrum holds.
// [LeastLoaded] follows the load. [SFPS] returns the cheapest path that can carry
// the request now; [MSP] and [SPV] are its baselines. No router uses a link that
// is out of service.
//
// For a request with [spectrum.Constraints], a router searches among the paths that keep
// them and that would carry it if no lightpath were in the way. So on a network with no
// lightpaths, a request that can be served is. Only Fixed merely filters, as its table is
// all that it may use. Passing nodes in order is NP-hard: at its step limit, such a search
// settles for a path that may not be the cheapest, or ends with [spectrum.SearchLimit].
//
// Paths tie by cost, then hops, then km, then link IDs from the source on.
//
// Constructors do not fail. A bad argument is reported when the router is given to
// a Controller, and by every call of Routes. Routers are for one goroutine at a
// time, except those of KShortest and Fixed.
package routing

import (
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Router finds candidate paths.
type Router interface {
	// Routes returns paths from r.Source to r.Target, best first. The caller must
	// not change the slice, which holds until the next call. To block a request,
	// return a [spectrum.Reason]; no paths and no error means spectrum.NoRoute. The
	// Controller drops a path that [spectrum.View.Permits] does not.
	Routes(v *spectrum.View, r spectrum.Request) ([]topology.Path, error)
}

// Policy is a Router whose rules bind the defragmenter too. Every router of this package
// is one, but for [LeastLoaded]. With a router that is not, the exact defragmenters may
// use any path.
type Policy interface {
	// Forbids reports whether no path may use a link that is in service.
	Forbids(v *spectrum.View, l topology.LinkID) bool
	// OnlyListed reports whether the paths that Routes returns are the only ones allowed.
	OnlyListed() bool
}

// Spreader is a Router that looks for room, and so needs to know whether the allocator may
// spread a lightpath over cores.
type Spreader interface {
	// SpreadOver is called by eon.New and when the topology changes, with the most cores that one lightpath may span.
	SpreadOver(maxCores int)
}
