package search

import (
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
)

// AppendModes appends the modes of r that are worth a search: those that fit on an
// empty core, less any that another matches in both width and reach.
func AppendModes(modes []spectrum.Mode, v *spectrum.View, r spectrum.Request) []spectrum.Mode {
	for m := range v.AllModes(r) {
		if m.Slots <= v.MaxSignalSlots() && !slices.ContainsFunc(modes, func(o spectrum.Mode) bool { return covers(o, m) }) {
			modes = append(slices.DeleteFunc(modes, func(o spectrum.Mode) bool { return covers(m, o) }), m)
		}
	}
	return modes
}

func covers(a, b spectrum.Mode) bool {
	return a.Slots <= b.Slots && (a.ReachKm == 0 || b.ReachKm != 0 && a.ReachKm >= b.ReachKm)
}
