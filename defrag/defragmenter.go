// Package defrag makes room for a request that does not fit, by moving live
// lightpaths.
package defrag

import (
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
