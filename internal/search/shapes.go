package search

import (
	"iter"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Shapes yields the footprints of r on p, each with its number of cores: for each mode, on
// one core and then on each number up to maxCores that makes the signal narrower.
func Shapes(v *spectrum.View, r spectrum.Request, p topology.Path, maxCores int) iter.Seq2[spectrum.Footprint, int] {
	return func(yield func(spectrum.Footprint, int) bool) {
		for m := range v.Modes(r, p) {
			for cores, whole := 1, m.Slots; cores == 1 || cores <= maxCores && m.Slots > 1; cores++ {
				slots := (whole + cores - 1) / cores
				if slots == m.Slots && cores > 1 {
					continue
				}
				m.Slots = slots
				if f := v.Footprint(r, m); f.Lowest <= f.Highest && f.Cores.Count() >= cores && !yield(f, cores) {
					return
				}
			}
		}
	}
}
