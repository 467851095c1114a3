package alloc

import (
	"reflect"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// firstPathFirstFit is FirstPath(FirstFit), the baseline of nearly every study. In the simplest case it
// asks the footprint itself and fills in no [Candidate]. A test holds it to the general firstPath.
type firstPathFirstFit struct{ firstPath }

// isFirstFit reports whether fit is [FirstFit] itself. Go has no == for functions.
func isFirstFit(fit Fit) bool {
	return reflect.ValueOf(fit).Pointer() == reflect.ValueOf(FirstFit).Pointer()
}

// Allocate returns the lowest start on the first path that has room.
func (p *firstPathFirstFit) Allocate(v *spectrum.View, r spectrum.Request, paths []topology.Path) (spectrum.Assignment, bool) {
	if p.candidate.View != v || !p.isSimple || !r.Rules.IsZero() {
		return p.firstPath.Allocate(v, r, paths)
	}
	for i, path := range paths {
		slots, isOnlyMode := v.OnlyModeSlots(&r, path)
		if !isOnlyMode || slots == 0 || slots >= len(p.footprints) {
			return p.firstPath.Allocate(v, r, paths[i:])
		}
		footprint := &p.footprints[slots]
		if start, ok := footprint.First(path, 0); ok {
			return spectrum.Assignment{Path: path, Cores: spectrum.Core(0), Block: footprint.Block(start)}, true
		}
	}
	return spectrum.Assignment{}, false
}
