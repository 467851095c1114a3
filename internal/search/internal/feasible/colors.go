package feasible

import (
	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/topology"
)

// Colors gives each link a set of colors in each mode. A color is one bit.
type Colors interface {
	// FillColors overwrites dst with the colors of link l in Query.Modes[mode]. A search calls
	// it at most once for each mode and link.
	FillColors(dst []uint64, mode int, l topology.LinkID)
}

// twoWayColors is an optional interface of [Colors].
type twoWayColors interface {
	// SameBothWays reports whether every link has the colors of its reverse. If so, a search asks
	// for only one of the two.
	SameBothWays() bool
}

// linkColors keeps the colors of the links, which are asked for only when a search gets there.
type linkColors struct {
	entries      []colorsEntry // by mode and link
	words        []uint64      // the storage of the entries
	queries      uint64        // how many queries have been prepared
	sameBothWays bool
}

// colorsEntry has the colors of one link in one mode.
type colorsEntry struct {
	filledAt uint64   // the value of linkColors.queries when the colors were filled
	colors   []uint64 // a part of linkColors.words
}

// forgetColors drops the colors of the last query, and makes room for those of the present one.
func (f *Finder) forgetColors() {
	c := &f.colors
	c.queries++
	c.entries = buffer.Resized(c.entries, len(f.query.Modes)*len(f.graph.Arcs))
	c.words = buffer.Resized(c.words, len(c.entries)*f.query.Words)
	twoWay, ok := f.query.Colors.(twoWayColors)
	c.sameBothWays = ok && twoWay.SameBothWays()
}

// colorsOf returns the colors of a link in a mode.
func (f *Finder) colorsOf(mode int, l topology.LinkID) []uint64 {
	entry := &f.colors.entries[mode*len(f.graph.Arcs)+int(l)]
	if entry.filledAt != f.colors.queries {
		f.fillColors(mode, l)
	}
	return entry.colors
}

// narrow sets the first Words of dst to those of the given colors that a link has too, and reports
// whether there are any. It is the innermost step of every search, so it spares the call of colorsOf.
func (f *Finder) narrow(dst, colors []uint64, mode int, l topology.LinkID) bool {
	entry := &f.colors.entries[mode*len(f.graph.Arcs)+int(l)]
	if entry.filledAt != f.colors.queries {
		f.fillColors(mode, l)
	}
	return intersect(dst, colors, entry.colors)
}

// fillColors asks the query for the colors of a link in a mode, and keeps them.
func (f *Finder) fillColors(mode int, l topology.LinkID) {
	c := &f.colors
	first := mode * len(f.graph.Arcs)
	colors := c.words[(first+int(l))*f.query.Words:][:f.query.Words]
	entry := colorsEntry{filledAt: c.queries, colors: colors}
	c.entries[first+int(l)] = entry
	if c.sameBothWays {
		c.entries[first+int(f.graph.Arcs[l].Reverse)] = entry
	}

	if f.query.Colors == nil {
		colors[0] = 1
	} else {
		f.query.Colors.FillColors(colors, mode, l)
	}
}

// intersect sets the first len(b) words of dst to the colors that a and b have in common, and
// reports whether there are any.
func intersect(dst, a, b []uint64) bool {
	// With all three of one length, the loop needs no bounds checks.
	dst = dst[:len(b)]
	a = a[:len(b)]
	var common uint64
	for i, word := range b {
		word &= a[i]
		dst[i] = word
		common |= word
	}
	return common != 0
}

// subtract takes the lost colors out of colors, and reports whether any are left.
func subtract(colors, lost []uint64) bool {
	var left uint64
	for i, word := range lost[:len(colors)] {
		word = colors[i] &^ word
		colors[i] = word
		left |= word
	}
	return left != 0
}

// unite sets the first len(b) words of dst to the colors that a or b has.
func unite(dst, a, b []uint64) {
	dst = dst[:len(b)]
	a = a[:len(b)]
	for i, word := range b {
		dst[i] = word | a[i]
	}
}
