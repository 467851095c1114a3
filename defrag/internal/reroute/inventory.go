package reroute

import (
	"slices"

	"github.com/flexgrid-go/eon/defrag/internal/scratch"
	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// inventory has the live lightpaths of a network, listed by the links that they are on. It is kept
// from one request to the next, and reads again only the lightpaths that have changed. The moves of
// a trial do not change it.
type inventory struct {
	byID scratch.ByID[lightpath]
	// movable has, by row and then by core, the blocks of the lightpaths that are not pinned, from
	// the bottom up.
	movable [][]heldBlock
	// firstList has, by link, the index in movable of its core 0.
	firstList []int
	// special has the lightpaths that are pinned or in a disjoint group, for which a trial prepares.
	special []*lightpath

	spare []*lightpath // storage for new lightpaths
}

// heldBlock is the slots that a lightpath holds on one core of one link.
type heldBlock struct {
	start, end int32
	holder     *lightpath
}

// update brings net and the inventory to the present state of v, which may be any network.
func (inv *inventory) update(net *scratch.Network, v *spectrum.View) {
	changed, ok := net.CatchUp(v)
	if !ok {
		inv.readAll(v)
		return
	}
	// All leave before any comes back, so that the blocks of a list never overlap.
	for _, change := range changed {
		if lp := inv.byID.Get(spectrum.LightpathID(change.ID)); lp != nil {
			inv.remove(lp)
		}
	}
	for _, change := range changed {
		live, isLive := v.Lightpath(spectrum.LightpathID(change.ID))
		if isLive && inv.byID.Get(live.ID) == nil {
			inv.add(&live)
		}
	}
}

func (inv *inventory) readAll(v *spectrum.View) {
	for _, lp := range inv.byID.All {
		inv.spare = append(inv.spare, lp)
	}
	inv.byID.Reset()
	inv.special = inv.special[:0]
	inv.movable = buffer.Resized(inv.movable, v.NumRows()*v.Cores())
	for i := range inv.movable {
		inv.movable[i] = inv.movable[i][:0]
	}
	inv.firstList = buffer.Resized(inv.firstList, v.Topology().NumLinks())
	for l := range inv.firstList {
		inv.firstList[l] = v.Row(topology.LinkID(l)) * v.Cores()
	}
	for live := range v.Lightpaths() {
		inv.add(&live)
	}
}

func (inv *inventory) add(live *spectrum.Lightpath) {
	if len(inv.spare) == 0 {
		inv.spare = append(inv.spare, new(lightpath))
	}
	last := len(inv.spare) - 1
	lp := inv.spare[last]
	inv.spare = inv.spare[:last]
	lp.set(live)
	inv.byID.Add(lp.ID, lp)

	if lp.Pinned || lp.isGrouped {
		inv.special = append(inv.special, lp)
	}
	if lp.Pinned {
		return
	}
	for hop := range lp.Path.Hops() {
		block := lp.blockAt(hop)
		for core := range lp.Cores.All() {
			list := inv.listOf(lp.Path.Link(hop), core)
			at := countEndingBy(*list, block.Start)
			*list = append(*list, heldBlock{})
			copy((*list)[at+1:], (*list)[at:])
			(*list)[at] = heldBlock{start: int32(block.Start), end: int32(block.End), holder: lp}
		}
	}
}

func (inv *inventory) remove(lp *lightpath) {
	inv.byID.Delete(lp.ID)
	inv.spare = append(inv.spare, lp)
	if lp.Pinned || lp.isGrouped {
		at := slices.Index(inv.special, lp)
		inv.special = slices.Delete(inv.special, at, at+1)
	}
	if lp.Pinned {
		return
	}
	for hop := range lp.Path.Hops() {
		for core := range lp.Cores.All() {
			list := inv.listOf(lp.Path.Link(hop), core)
			at := countEndingBy(*list, lp.blockAt(hop).Start)
			*list = append((*list)[:at], (*list)[at+1:]...)
		}
	}
}

func (inv *inventory) listOf(l topology.LinkID, core int) *[]heldBlock {
	return &inv.movable[inv.firstList[l]+core]
}

// countEndingBy returns how many blocks of a list lie wholly below a slot.
func countEndingBy(list []heldBlock, slot int) int {
	// Most lists are too short for bisection to pay, so this takes long strides and then single steps.
	const stride = 8
	count := 0
	for count+stride <= len(list) && int(list[count+stride-1].end) <= slot {
		count += stride
	}
	for count < len(list) && int(list[count].end) <= slot {
		count++
	}
	return count
}
