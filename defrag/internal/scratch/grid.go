package scratch

import (
	"math/bits"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Grid is a set of slots on every core of every link. Two links that hold the same slots, and so
// have the same [spectrum.View.Row], are one link here. The zero value is ready for ReadFree.
type Grid struct {
	view         *spectrum.View
	wordsPerCore int
	wordsPerRow  int
	// words is ordered by row, then by core.
	words []uint64
}

// ReadFree makes the grid hold the slots that are free in v.
func (g *Grid) ReadFree(v *spectrum.View) {
	g.view = v
	g.wordsPerCore = words.For(v.Slots())
	g.wordsPerRow = v.Cores() * g.wordsPerCore
	g.words = v.AppendFreeWords(g.words[:0])
}

// Words returns the grid's own storage for one core of a link, laid out as in [spectrum.Mask.Words].
func (g *Grid) Words(l topology.LinkID, core int) []uint64 {
	first := g.view.Row(l)*g.wordsPerRow + core*g.wordsPerCore
	return g.words[first:][:g.wordsPerCore]
}

// Add puts a block into the set, on some cores of one link.
func (g *Grid) Add(l topology.LinkID, cores spectrum.CoreSet, b spectrum.Block) {
	for core := range cores.All() {
		words.Set(g.Words(l, core), b.Start, b.End)
	}
}

// Remove takes a block out of the set, on some cores of one link.
func (g *Grid) Remove(l topology.LinkID, cores spectrum.CoreSet, b spectrum.Block) {
	for core := range cores.All() {
		words.Clear(g.Words(l, core), b.Start, b.End)
	}
}

// AddPlace puts a block into the set, on some cores of every link of a path.
func (g *Grid) AddPlace(a *spectrum.Assignment) { g.fill(a, ^uint64(0)) }

// RemovePlace takes a block out of the set, on some cores of every link of a path.
func (g *Grid) RemovePlace(a *spectrum.Assignment) { g.fill(a, 0) }

// fill gives the slots of a place the bits of a word. It finds each mask once for all the links.
func (g *Grid) fill(a *spectrum.Assignment, value uint64) {
	for core := range a.Cores.All() {
		for slot := a.Block.Start; slot < a.Block.End; {
			index, mask, next := words.Head(slot, a.Block.End)
			column := g.words[core*g.wordsPerCore+index:]
			for l := range a.Path.Links() {
				word := &column[g.view.Row(l)*g.wordsPerRow]
				*word = *word&^mask | value&mask
			}
			slot = next
		}
	}
}

// KeepCommon narrows the slots of one core to those that the set has on every link of p.
func (g *Grid) KeepCommon(slots []uint64, p topology.Path, core int) {
	for l := range p.Links() {
		for i, word := range g.Words(l, core)[:len(slots)] {
			slots[i] &= word
		}
	}
}

// AddLightpath puts the slots of a lightpath into the set, converted segments included.
func (g *Grid) AddLightpath(lp *spectrum.Lightpath) {
	if !lp.Converted() {
		g.AddPlace(&lp.Assignment)
		return
	}
	for hop := range lp.Path.Hops() {
		g.Add(lp.Path.Link(hop), lp.Cores, lp.BlockAt(hop))
	}
}

// RemoveLightpath takes the slots of a lightpath out of the set, converted segments included.
func (g *Grid) RemoveLightpath(lp *spectrum.Lightpath) {
	if !lp.Converted() {
		g.RemovePlace(&lp.Assignment)
		return
	}
	for hop := range lp.Path.Hops() {
		g.Remove(lp.Path.Link(hop), lp.Cores, lp.BlockAt(hop))
	}
}

// MayHaveRun is a quick test of whether some core has that many contiguous slots in the set on
// every link of p. If it returns false there is no such run. It may return true though there is
// none: it reads the cores as one long spectrum, and it takes any run of 64 slots to be enough.
func (g *Grid) MayHaveRun(p topology.Path, width int) bool {
	runBelow := 0 // the length of the run that ends at the top of the previous word
	for i := 0; i < g.wordsPerRow; i += 2 {
		// Two words at a time halve the walks along the path.
		next := min(i+1, g.wordsPerRow-1)
		low, high := ^uint64(0), ^uint64(0)
		for l := range p.Links() {
			first := g.view.Row(l) * g.wordsPerRow
			low &= g.words[first+i]
			high &= g.words[first+next]
		}
		if next == i {
			high = 0 // The row has an odd number of words.
		}
		if low|high == 0 {
			runBelow = 0
			continue
		}
		startsInLow, startsInHigh := words.InWords(low, high, min(width, 64))
		if startsInLow|startsInHigh != 0 {
			return true
		}
		runIntoLow := runBelow + bits.TrailingZeros64(^low)
		runIntoHigh := bits.LeadingZeros64(^low) + bits.TrailingZeros64(^high)
		if max(runIntoLow, runIntoHigh) >= width {
			return true
		}
		runBelow = bits.LeadingZeros64(^high)
	}
	return false
}
