package sdm

import (
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// pathMap is the merged map of a path (Algorithm 2), and the starts that it leaves
// for one width.
type pathMap struct {
	free, starts []spectrum.Mask // by core
	footprint    spectrum.Footprint
	path         topology.Path
}

func (m *pathMap) merge(v *spectrum.View, p topology.Path) {
	if m.path = p; len(m.free) != v.Cores() {
		m.free, m.starts = make([]spectrum.Mask, v.Cores()), make([]spectrum.Mask, v.Cores())
	}
	for core := range m.free {
		v.Free(&m.free[core], p, core)
	}
}

func (m *pathMap) findStarts(f spectrum.Footprint) {
	m.footprint = f
	for core := range m.free {
		m.starts[core].CopyFrom(&m.free[core])
		f.KeepStarts(&m.starts[core], core)
		f.KeepQuiet(&m.starts[core], m.path, core)
	}
}

// cutWord returns the starts of word i at which the block has a free slot on both
// sides.
func (m *pathMap) cutWord(core, i int) uint64 {
	free := m.free[core].Words()
	return m.starts[core].Words()[i] & words.At(free, i<<6-1) & words.At(free, i<<6+m.footprint.Width)
}

// at returns the cores that can hold the block at a start, and those that it cuts.
func (m *pathMap) at(start int) (fit, cut spectrum.CoreSet) {
	for core := range m.starts {
		if m.starts[core].Has(start) {
			fit |= spectrum.Core(core)
			cut |= spectrum.CoreSet(m.cutWord(core, start>>6)>>(start&63)&1) << core
		}
	}
	return fit, cut
}

// Cuts returns the cores on which a signal and its guard fit from start along all of
// p, and those of them that it would cut: where the slots on both sides of the
// block are free along p. The paper's cost of the start is cut.Count().
func Cuts(v *spectrum.View, p topology.Path, start, signalSlots int) (fit, cut spectrum.CoreSet) {
	var m pathMap
	m.merge(v, p)
	m.findStarts(v.Footprint(spectrum.Request{}, spectrum.Mode{Slots: signalSlots}))
	return m.at(start)
}
