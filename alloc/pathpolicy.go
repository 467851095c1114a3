package alloc

import (
	"errors"
	"math"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// FirstPath returns an allocator that tries the paths in the router's order, and takes the first
// path on which fit finds a start. The fit's costs decide only between that path's cores.
// FirstPath(FirstFit) is the literature's KSP-FF.
func FirstPath(fit Fit) Allocator {
	if fit == nil {
		return nilFit{}
	}
	if isFirstFit(fit) {
		return &firstPathFirstFit{firstPath{placer: newPlacer(fit)}}
	}
	return &firstPath{placer: newPlacer(fit)}
}

// BestPath returns an allocator that asks fit about every path, and takes the start that costs
// least. Of equal costs, the earlier path wins. BestPath(FirstFit) is the literature's FF-KSP.
func BestPath(fit Fit) Allocator {
	if fit == nil {
		return nilFit{}
	}
	return newBestPath(fit, math.MaxInt)
}

type firstPath struct{ placer }

// OnlyReadsPaths spares a controller the copy of the paths that it otherwise gives an allocator.
func (*firstPath) OnlyReadsPaths() {}

// Allocate returns the fit's choice on the first path that has room.
func (p *firstPath) Allocate(v *spectrum.View, r spectrum.Request, paths []topology.Path) (spectrum.Assignment, bool) {
	c := &p.candidate
	if c.View != v {
		p.setNetwork(v)
	}
	c.Request = r
	for _, c.Path = range paths {
		if placed, ok := p.placeOnPath(); ok {
			return c.assignment(placed), true
		}
	}
	return spectrum.Assignment{}, false
}

type bestPath struct {
	placer
	maxPaths int // how many paths with room are compared
}

func newBestPath(fit Fit, maxPaths int) *bestPath {
	return &bestPath{placer: newPlacer(fit), maxPaths: maxPaths}
}

// Allocate returns the cheapest of the fit's choices on the first maxPaths paths that have room.
func (p *bestPath) Allocate(v *spectrum.View, r spectrum.Request, paths []topology.Path) (best spectrum.Assignment, found bool) {
	c := &p.candidate
	if c.View != v {
		p.setNetwork(v)
	}
	c.Request = r
	c.costToBeat = math.Inf(1)
	compared := 0
	for _, c.Path = range paths {
		if isInterrupted(v, paths) {
			return spectrum.Assignment{}, false
		}
		placed, ok := p.placeOnPath()
		if !ok {
			continue
		}
		if !found || placed.cost < c.costToBeat {
			best = c.assignment(placed)
			c.costToBeat = placed.cost
			found = true
		}
		compared++
		if compared == p.maxPaths {
			break
		}
	}
	return best, found
}

// fewPaths is how many paths an allocator gets through so soon that it need not be interrupted.
const fewPaths = 8

// isInterrupted reports whether to leave the rest of a long list of paths untried.
func isInterrupted(v *spectrum.View, paths []topology.Path) bool {
	return len(paths) > fewPaths && v.Interrupted()
}

// nilFit is the allocator of a nil Fit. It lets a constructor return no error: the Controller
// reports one instead.
type nilFit struct{}

// Validate refuses every network.
func (nilFit) Validate(*spectrum.View) error {
	return errors.New("alloc: the fit is nil, or was made from a nil random generator")
}

// Allocate finds nothing.
func (nilFit) Allocate(*spectrum.View, spectrum.Request, []topology.Path) (spectrum.Assignment, bool) {
	return spectrum.Assignment{}, false
}
