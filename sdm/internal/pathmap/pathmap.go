// Package pathmap finds where a super-channel fits on one path, and how many free runs it would cut.
// It works on 64 starts at a time.
//
// A block cuts a core if the slots just below and just above the block are both free along the path.
package pathmap

import (
	"math"
	"math/bits"

	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Map is the path-based allocation map X* of Zhang, Yeung and Jin: for each core, the slots that are
// free on every link of a path.
//
// Call [Map.Merge] for each path, and then [Map.FindStarts] for each width of block. The zero value
// is ready for Merge.
type Map struct {
	path  topology.Path
	slots int
	free  []spectrum.Mask // by core

	footprint  spectrum.Footprint // of the blocks that have the starts
	starts     []uint64           // by word, then core
	wordsFound int                // the starts are known in this many words, from the lowest up

	// The scanner finds the starts of a word only when they are asked for. It knows nothing of
	// bands, precise crosstalk or the grid's step. With those, the footprint finds all starts at once,
	// one core after another in the mask.
	scanner scanner
	mayScan bool
	mask    spectrum.Mask
}

// Merge makes m the map of the path p. It is the paper's Algorithm 2.
func (m *Map) Merge(v *spectrum.View, p topology.Path) {
	m.path = p
	m.slots = v.Slots()
	m.free = buffer.Resized(m.free, v.Cores())
	m.starts = buffer.Resized(m.starts, words.For(m.slots)*v.Cores())
	for core := range m.free {
		v.Free(&m.free[core], p, core)
	}
	_, lowestBand := v.BandAt(0)
	m.mayScan = lowestBand.End == m.slots && v.Crosstalk() != spectrum.Precise
	if m.mayScan {
		m.scanner.load(m.free, m.slots)
	}
}

// FindStarts makes the starts of m, on each core, the permitted starts of a block with the footprint f.
func (m *Map) FindStarts(f *spectrum.Footprint) {
	m.footprint = *f
	m.wordsFound = 0
	if m.mayScan && f.Step == 1 {
		return // startsIn finds them when they are needed.
	}
	for core := range m.free {
		m.mask.CopyFrom(&m.free[core])
		f.KeepStarts(&m.mask, core)
		f.KeepQuiet(&m.mask, m.path, core)
		for word, starts := range m.mask.Words() {
			m.starts[word*len(m.free)+core] = starts
		}
	}
	m.wordsFound = words.For(m.slots)
}

// startsIn returns, for each core, its starts among the 64 slots of a word.
func (m *Map) startsIn(word int) []uint64 {
	cores := len(m.free)
	for ; m.wordsFound <= word; m.wordsFound++ {
		m.scanner.findStarts(m.starts[m.wordsFound*cores:][:cores], &m.footprint, m.wordsFound)
	}
	return m.starts[word*cores:][:cores]
}

// RemoveStart takes a start, which must be a slot of the grid, out of those of every core.
func (m *Map) RemoveStart(start int) {
	starts := m.startsIn(start >> 6)
	for core := range starts {
		starts[core] &^= 1 << (start & 63)
	}
}

// CoresAt returns the cores that can hold the block at a start, and those of them that it would cut.
func (m *Map) CoresAt(start int) (fit, cut spectrum.CoreSet) {
	if start < 0 || start >= m.slots {
		return 0, 0
	}
	for core, starts := range m.startsIn(start >> 6) {
		fit |= spectrum.CoreSet(starts>>(start&63)&1) << (core & 63)
	}
	for core := range fit.All() {
		free := m.free[core].Words()
		isCut := words.Bit(free, start-1) & words.Bit(free, start+m.footprint.Width)
		cut |= spectrum.CoreSet(isCut) << core
	}
	return fit, cut
}

// BestStart returns the lowest start at which at least coreCount cores can hold the block, or false
// if there is none. With fewestCuts, it returns the lowest of those starts that cut the fewest cores.
func (m *Map) BestStart(coreCount int, fewestCuts bool) (start int, found bool) {
	fewest := math.MaxInt
	for word := range words.For(m.slots) {
		starts := m.startsIn(word)
		feasible := onEnoughCores(starts, coreCount)
		if feasible == 0 {
			continue
		}
		best, count := feasible, 0
		if fewestCuts {
			best, count = m.leastCutting(feasible, starts, word)
		}
		if count < fewest {
			start, found = word<<6+bits.TrailingZeros64(best), true
			fewest = count
		}
		if fewest == 0 {
			break // no higher start can do better
		}
	}
	return start, found
}

// onEnoughCores returns those of the 64 starts of a word that at least coreCount cores have.
func onEnoughCores(startsByCore []uint64, coreCount int) uint64 {
	// Most super-channels have one core or two, and need no counters.
	var onOne, onTwo uint64
	for _, starts := range startsByCore {
		onTwo |= onOne & starts
		onOne |= starts
	}
	if coreCount == 1 {
		return onOne
	}
	if coreCount == 2 || onTwo == 0 {
		return onTwo
	}
	var cores words.Counters // a count for each of the 64 starts
	for _, starts := range startsByCore {
		cores.Add(starts & onTwo)
	}
	return cores.AtLeast(coreCount)
}

// leastCutting returns those of the feasible starts of a word that cut the fewest cores, and how many
// cores they cut.
func (m *Map) leastCutting(feasible uint64, startsByCore []uint64, word int) (best uint64, count int) {
	var cuts words.Counters // a count for each of the 64 starts
	var cutAny uint64
	for core, starts := range startsByCore {
		if starts&feasible == 0 {
			continue
		}
		free := m.free[core].Words()
		freeBelow := words.At(free, word<<6-1)
		freeAbove := words.At(free, word<<6+m.footprint.Width)
		cutting := starts & freeBelow & freeAbove
		cuts.Add(cutting)
		cutAny |= cutting
	}
	if cutNone := feasible &^ cutAny; cutNone != 0 {
		return cutNone, 0
	}
	return cuts.Least(feasible)
}
