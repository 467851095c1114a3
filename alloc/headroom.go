package alloc

import (
	"errors"
	"math"
	"math/bits"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Headroom's constants, chosen on the NSFNET and COST239 benchmark scenarios only.
const (
	headroomMemory = 8192
	headroomPaths  = 8
	crowdingPrice  = 15
	headroomPrice  = 2.5
)

// Headroom returns eon's own allocator, which blocks least of those here. It needs no
// training, knows neither future requests nor holding times, and has the same
// constants on every network. It takes the last 8,192 lightpaths that were set up as
// a sample of those to come, and spares the room that they would need.
//
// It scores both ends of each free run, on each core of the first 8 paths with room.
// A block of b slots, guard included, costs
//
//	b x Σ (1 + 15u³)                   over the links of its path
//	+ 2.5 x R/T x Σ w (√(Sn) - √(Sn'))  over the remembered lightpaths
//
// The first line prices the slots used, dearly on links that are usually full. With S
// slots a core and R links (fibers, if directions are shared), a remembered lightpath
// of width w adds w to each link of its path, and T is the total over all links. A
// link's u is its share of T, times the slots held now in the whole network, over
// its capacity: how full it would be if the traffic were spread as usual.
//
// The second line is the headroom lost. A remembered lightpath has n starts for its
// width on its path and the block's core now, and would have n' once the block is
// taken; they differ only if it shares a link with the block. The square root makes
// a start dear where few are left, and cheap where there are many.
//
// It learns of lightpaths from the Controller, and its memory is part of a snapshot.
// A decision takes time in proportion to the remembered paths that its blocks take from,
// which is bounded whatever the size of the network.
func Headroom() Allocator {
	h := new(headroom)
	h.form = form{fit: h.place, maxPaths: headroomPaths}
	return h
}

type headroom struct {
	form form
	view *spectrum.View
	memory
}

// Validate prepares for v, or reports why it cannot. Another network than the last
// empties the memory.
func (h *headroom) Validate(v *spectrum.View) error {
	if h.view == v {
		return nil
	}
	if !fitsInMemory(v, headroomMemory) {
		return errors.New("alloc: headroom would need over 1 GiB on a grid of this size")
	}
	h.view, h.memory = v, newMemory(v, headroomMemory)
	return nil
}

// Provisioned remembers a lightpath.
func (h *headroom) Provisioned(v *spectrum.View, lp spectrum.Lightpath) {
	if h.Validate(v) == nil && lp.Path.Topology() == v.Topology() && lp.SignalSlots() >= 1 && lp.SignalSlots() <= v.Slots() {
		h.remember(lp.Path, lp.SignalSlots())
	}
}

// Released does nothing: a lightpath that has ended is still a sample of the traffic.
func (h *headroom) Released(*spectrum.View, spectrum.Lightpath) {}

func (h *headroom) Allocate(v *spectrum.View, r spectrum.Request, paths []topology.Path) (spectrum.Assignment, bool) {
	if h.Validate(v) != nil {
		return spectrum.Assignment{}, false
	}
	h.isStale = true
	return h.form.Allocate(v, r, paths)
}

func (h *headroom) place(c *Candidate) (start int, cost float64, ok bool) {
	starts := c.Starts().Words()
	if !words.Any(starts) {
		return 0, 0, false
	}
	slotsCost := float64(c.Width()) * h.price(c.Path)
	if slotsCost > c.bound {
		return 0, slotsCost, true
	}
	lossPrice := headroomPrice * float64(len(h.load)) / float64(max(h.totalLoad, 1)) / rootScale
	// A loss of this much cannot win, whatever the rounding.
	least := int64(min((c.bound-slotsCost)/lossPrice*(1+1e-9), 1<<62)) + 2
	h.meet(c.Path)
	for i := range starts {
		for rest := words.Ends(starts, i); rest != 0; rest &= rest - 1 {
			s := i<<6 + bits.TrailingZeros64(rest)
			if lost := h.loss(h, c.Core, 0, c.block(s), least); lost < least {
				start, least, ok = s, lost, true
			}
		}
	}
	if !ok {
		return 0, math.Inf(1), true
	}
	return start, slotsCost + float64(lossPrice*float64(least)), true
}

func (h *headroom) refreshed(core int, paths []uint64) {
	h.starts.Record(h.records[core], h.cores[core].free, paths)
}

// lossOn returns the weighted headroom that a block takes.
func (h *headroom) lossOn(paths []uint64, t *tally, enough int64) int64 {
	return h.starts.Loss(h.records[t.core], paths, t.block.Start, t.block.End, enough)
}

// price returns the cost of one slot along p.
func (h *headroom) price(p topology.Path) (sum float64) {
	v := h.view
	fullness := float64(v.Usage().HeldSlots) / float64(max(h.totalLoad, 1)) / float64(v.Cores()*v.Slots())
	for l := range p.Links() {
		u := float64(h.load[v.Row(l)]) * fullness
		sum += 1 + float64(crowdingPrice*u*u*u)
	}
	return sum
}
