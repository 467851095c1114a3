package spectrum

import (
	"github.com/flexgrid-go/eon/spectrum/internal/crosstalk"
	"github.com/flexgrid-go/eon/spectrum/internal/slots"
	"github.com/flexgrid-go/eon/topology"
)

// View is the read-only side of a [Network], and follows the network as it changes. It never hands
// out its own storage. A link, core, slot or path that the network does not have reads as not free.
//
// The package comment sorts the methods into those for writing an algorithm, those for inspecting a
// network, and the low-level rest. An algorithm needs few: begin with [View.Modes] and
// [View.Footprint].
type View struct {
	grid
	free  slots.Table
	usage Usage

	lightpaths   registry // the live ones
	failed       map[LightpathID]*Lightpath
	rosters      map[LightpathID]*roster // under the ID of each member, and that of the service
	keptApart    lightpathIndex[LightpathID]
	groupMembers lightpathIndex[string]
	reservations []Reservation
	fiberIsDown  []bool
	outages      int // the fibers that are down

	convertersInUse []int            // by pool
	bandUsage       [maxBands]Usage  // not kept if the grid is basic
	signals         *crosstalk.State // nil unless crosstalk is precise

	changeHandle // leads to lightpaths.changes

	interruption *interruption // nil unless the caller has given a context
}

// isMade reports whether v belongs to a network, as a nil or zero View does not.
func (v *View) isMade() bool { return v != nil && v.topo != nil }

// Topology returns the network's topology.
func (v *View) Topology() *topology.Topology { return v.topo }

// Config returns a copy of the network's configuration, with the defaults filled in.
func (v *View) Config() Config { return v.config.withDefaults() }

// Slots returns the number of slots of a core, over all bands.
func (v *View) Slots() int { return v.config.Slots }

// Cores returns the number of cores of a link.
func (v *View) Cores() int { return v.config.Cores }

// Guard returns the width of the guard band, in slots.
func (v *View) Guard() int { return v.config.Guard }

// Directions returns whether a link and its reverse hold the same slots.
func (v *View) Directions() Directions { return v.config.Directions }

// Empty returns the network as [NewNetwork] made it, with no lightpath, reservation or outage. Ask
// the empty network whether a request could ever fit.
func (v *View) Empty() *View {
	if !v.isMade() {
		return &View{}
	}
	return v.emptyNetwork()
}

// IsFree reports whether a slot is free on one core of a link.
func (v *View) IsFree(l topology.LinkID, core, slot int) bool {
	return v.free.Word(l, core, slot>>6)>>(uint(slot)&63)&1 != 0
}

// LinkFree sets dst to the slots that are free on one core of a link.
func (v *View) LinkFree(dst *Mask, l topology.LinkID, core int) {
	w := dst.resize(v.config.Slots)
	if !v.topo.HasLink(l) || !v.hasCore(core) {
		clear(w)
		return
	}
	copy(w, v.free.Core(l, core))
}

// Free sets dst to the slots that are free on one core of every link of p, which are those that
// spectrum continuity leaves. To find where a lightpath may start, use [Footprint.Starts].
func (v *View) Free(dst *Mask, p topology.Path, core int) {
	w := dst.resize(v.config.Slots)
	if p.Topology() != v.topo || !v.hasCore(core) {
		clear(w)
		return
	}
	v.free.Intersect(w, p, core)
}

// FreeWord returns which of the slots 64i to 64i+63 are free on one core of a link. Slot 64i is the
// lowest bit, as in [Mask.Words].
func (v *View) FreeWord(l topology.LinkID, core, i int) uint64 { return v.free.Word(l, core, i) }

// AppendFreeWords appends every [View.FreeWord] of the network to dst, and returns the longer slice.
// The order is by row, then core, then word. Comparing two such copies shows every slot that has
// changed between them.
func (v *View) AppendFreeWords(dst []uint64) []uint64 { return append(dst, v.free.Words()...) }

// BusySlots returns the load of a link: the number of its slots, over all cores, that are held,
// reserved or outside its ranges. On a link that is out of service, all slots are busy. It takes
// constant time.
func (v *View) BusySlots(l topology.LinkID) int {
	if !v.topo.HasLink(l) {
		return v.config.Cores * v.config.Slots
	}
	return v.free.Busy(l)
}

// Usage counts slots over all links and cores. With [Shared] directions, a fiber counts once.
type Usage struct {
	// CapacitySlots are the slots that the links have, within their ranges.
	CapacitySlots int
	// HeldSlots are the slots that lightpaths hold. SignalSlots are those less the guard bands and
	// any padding.
	HeldSlots, SignalSlots int
}

// add counts that many copies of a block, or takes them off if the number is negative.
func (u *Usage) add(copies, signalSlots, heldSlots int) {
	u.SignalSlots += copies * signalSlots
	u.HeldSlots += copies * heldSlots
}

// Usage returns how much of the spectrum is in use now. It takes constant time.
func (v *View) Usage() Usage { return v.usage }
