// Package scratch has the one copy of the network that every built-in defragmenter plans on.
//
// A [spectrum.View] hands out a fresh copy of a lightpath each time it is asked, and a search asks
// thousands of times. So a defragmenter calls [Network.Read] once for each request, and then points
// into the copy. The copy keeps its storage from one request to the next.
//
// A defragmenter that keeps the lightpaths in a form of its own calls [Network.CatchUp] instead, and
// reads only those that have changed.
package scratch

import (
	"slices"

	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/changelog"
	"github.com/flexgrid-go/eon/spectrum"
)

// Network is a copy of a network's state. The zero value is ready for Read.
type Network struct {
	// View is the network that was copied.
	View *spectrum.View
	// Lightpaths are the live lightpaths, by rising ID.
	Lightpaths []spectrum.Lightpath
	// Obstacles are the slots that no lightpath may hold or slide through: those that a link
	// lacks, and those that are reserved.
	Obstacles []spectrum.Reservation

	// These are for CatchUp.
	changes        changelog.Reader
	spareObstacles []spectrum.Reservation

	free       Grid
	freeIsRead bool

	// plainFootprints has the footprints of one-core lightpaths that have no constraints and
	// whose mode has no limits. The index is the number of signal slots, modulo the length.
	plainFootprints [64]spectrum.Footprint
	otherFootprint  spectrum.Footprint

	// clone is for the crosstalk check. It is nil until that check needs it.
	clone *spectrum.Network
}

// Read replaces the copy with the present state of v. That state must not change while the copy
// is in use.
func (n *Network) Read(v *spectrum.View) {
	n.CatchUp(v)
	// The loop assigns straight to the slice, which spares each lightpath a second copy.
	lightpaths := buffer.Resized(n.Lightpaths, v.NumLightpaths())
	i := 0
	for lightpaths[i] = range v.Lightpaths() {
		i++
	}
	n.Lightpaths = lightpaths
}

// CatchUp is [Network.Read], but leaves Lightpaths empty. Instead it returns the
// lightpaths that have been set up, altered or removed since the last call, some perhaps twice.
//
// It returns false if the caller should read all lightpaths of v afresh: because v is another
// network, because the obstacles have changed, or because so much has changed that this is quicker.
func (n *Network) CatchUp(v *spectrum.View) (changed []changelog.Change, ok bool) {
	changed, ok = n.changes.Changed(v)
	if n.View != v {
		n.View = v
		clear(n.plainFootprints[:])
		ok = false
	}
	n.freeIsRead = false
	n.clone = nil
	n.Lightpaths = n.Lightpaths[:0]

	before := n.Obstacles
	n.Obstacles = n.spareObstacles[:0]
	for obstacle := range v.Walls() {
		n.Obstacles = append(n.Obstacles, obstacle)
	}
	n.spareObstacles = before
	return changed, ok && len(changed) <= v.NumLightpaths()+fewChanges && slices.Equal(before, n.Obstacles)
}

// fewChanges is how many changes are worth following however few lightpaths there are.
const fewChanges = 16

// FreeSlots returns the slots that are free. The caller may change the grid to try moves out, and
// the changes last until the next Read. The grid is copied on first use, because push-pull never
// looks at it.
func (n *Network) FreeSlots() *Grid {
	if !n.freeIsRead {
		n.free.ReadFree(n.View)
		n.freeIsRead = true
	}
	return &n.free
}

// Footprint returns what [spectrum.View.FootprintOf] does: the width of a lightpath's block, and
// the starts that it may move to. The result is valid until the next call, and must not be changed.
func (n *Network) Footprint(lp *spectrum.Lightpath) *spectrum.Footprint {
	onOneCore := lp.Cores&(lp.Cores-1) == 0
	if !onOneCore || !lp.Request.Rules.IsZero() || lp.Mode.Index != 0 {
		n.otherFootprint = n.View.FootprintOf(*lp)
		return &n.otherFootprint
	}
	f := &n.plainFootprints[uint(lp.Mode.Slots)%uint(len(n.plainFootprints))]
	if f.SignalSlots != lp.Mode.Slots {
		*f = n.View.FootprintOf(*lp)
	}
	return f
}

// PermittedStarts sets dst to the starts that a footprint would have on a core if every slot were free.
func (n *Network) PermittedStarts(dst *spectrum.Mask, f *spectrum.Footprint, core int) {
	dst.Reset(n.View.Slots())
	dst.Add(spectrum.Block{End: n.View.Slots()})
	f.KeepStarts(dst, core)
}

// StartsOverlapping returns the range of starts at which a block of the given width overlaps b.
// The range may begin below slot 0.
func StartsOverlapping(b spectrum.Block, width int) spectrum.Block {
	return spectrum.Block{Start: b.Start - width + 1, End: b.End}
}
