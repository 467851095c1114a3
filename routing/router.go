// Package routing finds candidate paths for a request.
//
// [KShortest] and [Fixed] give the same candidates whatever the spectrum holds.
// [LeastLoaded] follows the load. [SFPS] returns the cheapest path that can carry
// the request now; [MSP] and [SPV] are its baselines. No router uses a link that
// is out of service.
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
	// return a [spectrum.Reason]; no paths and no error means spectrum.NoRoute.
	Routes(v *spectrum.View, r spectrum.Request) ([]topology.Path, error)
}
