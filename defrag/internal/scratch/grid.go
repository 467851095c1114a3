package scratch

import (
	"math/bits"

	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Grid is a set of slots on every core of every link. Two links that hold the same slots, and so
// have the same [spectrum.View.Row], are one link here. The zero value is ready for ReadFree.
type Grid struct {
	view         *spectrum.View
	wordsPerCore int
	// words is ordered by row, then by core.
	words []uint64
	// rowStarts has, by link, where its row begins in words.
	rowStarts []int
	common    []uint64 // storage for one row
}

// ReadFree makes the grid hold the slots that are free in v.
func (g *Grid) ReadFree(v *spectrum.View) {
	g.words = v.AppendFreeWords(g.words[:0])
	if g.view == v {
		return
	}
	g.view = v
	g.wordsPerCore = words.For(v.Slots())
	wordsPerRow := v.Cores() * g.wordsPerCore
	g.common = buffer.Resized(g.common, wordsPerRow)
	g.rowStarts = buffer.Resized(g.rowStarts, v.Topology().NumLinks())
	for l := range g.rowStarts {
		g.rowStarts[l] = v.Row(topology.LinkID(l)) * wordsPerRow
	}
}

// Words returns the grid's own storage for one core of a link, laid out as in [spectrum.Mask.Words].
func (g *Grid) Words(l topology.LinkID, core int) []uint64 {
	first := g.rowStarts[l] + core*g.wordsPerCore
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

// fill gives the slots of a place the bits of a word.
func (g *Grid) fill(a *spectrum.Assignment, value uint64) {
	start, end := a.Block.Start, a.Block.End
	first, last := start>>6, (end-1)>>6
	if last > first+1 || a.Cores&(a.Cores-1) != 0 {
		g.fillLinkByLink(a, value != 0)
		return
	}
	// The usual block lies in one or two words of one core, whose masks are the same on every link.
	firstMask := ^uint64(0) << (start & 63)
	lastMask := words.Low(end - last<<6)
	if first == last {
		firstMask &= lastMask
		lastMask = firstMask
	}
	column := g.words[bits.TrailingZeros64(uint64(a.Cores))*g.wordsPerCore:]
	for l := range a.Path.Links() {
		row := g.rowStarts[l]
		column[row+first] ^= (column[row+first] ^ value) & firstMask
		column[row+last] ^= (column[row+last] ^ value) & lastMask
	}
}

func (g *Grid) fillLinkByLink(a *spectrum.Assignment, add bool) {
	for l := range a.Path.Links() {
		if add {
			g.Add(l, a.Cores, a.Block)
		} else {
			g.Remove(l, a.Cores, a.Block)
		}
	}
}

// HasPlace reports whether the set has a block on some cores of every link of a path.
func (g *Grid) HasPlace(a *spectrum.Assignment) bool {
	var missing uint64
	for core := range a.Cores.All() {
		for slot := a.Block.Start; slot < a.Block.End; {
			index, mask, next := words.Head(slot, a.Block.End)
			column := g.words[core*g.wordsPerCore+index:]
			for l := range a.Path.Links() {
				missing |= mask &^ column[g.rowStarts[l]]
			}
			slot = next
		}
	}
	return missing == 0
}

// KeepCommon narrows the slots of one core to those that the set has on every link of p.
func (g *Grid) KeepCommon(slots []uint64, p topology.Path, core int) {
	column, rowStarts := g.words[core*g.wordsPerCore:], g.rowStarts
	for l := range p.Links() {
		and(slots, column[rowStarts[l]:])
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
// none, because it reads the cores as one long spectrum.
func (g *Grid) MayHaveRun(p topology.Path, width int) bool {
	common := g.common
	first := g.rowStarts[p.Link(0)]
	copy(common, g.words[first:])
	for hop := 1; hop < p.Hops(); hop++ {
		first = g.rowStarts[p.Link(hop)]
		and(common, g.words[first:])
	}
	return hasRun(common, width)
}

// hasRun reports whether a set has that many contiguous slots.
func hasRun(set []uint64, width int) bool {
	runBelow := 0 // the length of the run that ends at the top of the previous word
	for _, word := range set {
		if word == 0 {
			runBelow = 0
			continue
		}
		lowestRun := bits.TrailingZeros64(^word)
		if runBelow+lowestRun >= width {
			return true
		}
		// On a busy path, most words have too few slots to be worth a closer look.
		if bits.OnesCount64(word) >= width && words.InWord(word, width) != 0 {
			return true
		}
		if lowestRun == 64 {
			runBelow += 64
		} else {
			runBelow = bits.LeadingZeros64(^word)
		}
	}
	return false
}

// and keeps in dst only the bits that src has too.
func and(dst, src []uint64) {
	for i, word := range src[:len(dst)] {
		dst[i] &= word
	}
}
