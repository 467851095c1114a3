// Package alloc chooses the path, core and slots of a request among its candidate
// paths.
//
// Most allocators are a [Fit], which places a signal on one core of one path, and
// a form: [FirstPath] takes the first path with room, and [BestPath] compares all
// of them. The literature's KSP-FF is FirstPath(FirstFit), and its FF-KSP is
// BestPath(FirstFit). Writing a Fit is the quickest way to a new allocator.
//
// A Fit is given only the starts that are permitted, so it obeys constraints, bands and
// crosstalk without knowing of them. [MSCL] and [Headroom] look beyond one path, and
// price a placement by the room that it takes from others.
//
// # Cores and ties
//
// Every allocator here puts a lightpath on one core; package sdm spreads it over
// several. All cores of a path are tried, from core 0 up, before the next path,
// and the cheapest placement wins. Ties go to the earlier path, then the lower
// start, then the lower core. So first fit takes the lowest start on any core.
//
// Constructors do not fail. A bad argument is reported when the allocator is given
// to a Controller. An allocator is for one network and one goroutine at a time.
package alloc

import (
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Allocator chooses an assignment.
type Allocator interface {
	// Allocate proposes an assignment for r on one of the paths, or reports that
	// it finds none. The proposal may never be committed, so Allocate should not
	// remember it. It must not change the slice.
	Allocate(v *spectrum.View, r spectrum.Request, paths []topology.Path) (spectrum.Assignment, bool)
}
