package search

import (
	"math/bits"

	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Room tells whether a request fits on a path. The zero value is ready.
type Room struct{ starts []spectrum.Mask }

// On reports whether r has a place on p now, on at most that many cores.
func (m *Room) On(v *spectrum.View, r spectrum.Request, p topology.Path, maxCores int) bool {
	m.starts = buffer.Resized(m.starts, v.Cores())
	for f, cores := range Shapes(v, r, p, maxCores) {
		for core := range m.starts {
			if f.Starts(&m.starts[core], p, core); cores == 1 && words.Any(m.starts[core].Words()) {
				return true
			}
		}
		if _, chosen := Lowest(&f, p, m.starts, cores); chosen != 0 {
			return true
		}
	}
	return false
}

// Lowest returns the lowest start that enough cores have, and there the lowest cores; or none.
func Lowest(f *spectrum.Footprint, p topology.Path, starts []spectrum.Mask, cores int) (start int, chosen spectrum.CoreSet) {
	for i := range starts[0].Words() {
		var counts words.Counters
		for core := range starts {
			counts.Add(starts[core].Words()[i])
		}
		for enough := counts.AtLeast(cores); enough != 0; enough &= enough - 1 {
			var fit spectrum.CoreSet
			start = i<<6 + bits.TrailingZeros64(enough)
			for core := range starts {
				fit |= spectrum.CoreSet(words.Bit(starts[core].Words(), start)) << core
			}
			if chosen = Choose(f, p, start, cores, fit, 0); chosen != 0 {
				return start, chosen
			}
		}
	}
	return 0, 0
}

// Choose returns that many of the cores on which a start is permitted, lowest first and of the
// first set before the second. It passes over those that crosstalk forbids beside the ones it
// has. If they do not suffice it begins again with the next, and in the end returns none.
func Choose(f *spectrum.Footprint, p topology.Path, start, count int, first, second spectrum.CoreSet) spectrum.CoreSet {
	for (first | second).Count() >= count {
		var chosen spectrum.CoreSet
		for _, rest := range [...]spectrum.CoreSet{first, second} {
			for ; rest != 0 && chosen.Count() < count; rest &= rest - 1 {
				if more := chosen | rest&-rest; chosen == 0 || f.IsQuiet(p, more, start) {
					chosen = more
				}
			}
		}
		if chosen.Count() == count {
			return chosen
		} else if first == 0 {
			first, second = second, 0
		}
		first &= first - 1
	}
	return 0
}
