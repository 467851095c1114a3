package spectrum

import (
	"errors"
	"fmt"
	"math/bits"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/topology"
)

// Network is the ledger of a network's spectrum. Its methods change the state,
// and those of its [View] read it. A method that returns an error has changed
// nothing.
type Network struct{ *View }

// NewNetwork returns an empty network.
func NewNetwork(t *topology.Topology, c Config) (*Network, error) {
	if t == nil || t.NumNodes() == 0 {
		return nil, errors.New("spectrum: no topology")
	}
	c = c.withDefaults()
	if err := c.validate(t.NumLinks()); err != nil {
		return nil, fmt.Errorf("spectrum: %w", err)
	}
	modes, err := newModeTable(c)
	if err != nil {
		return nil, fmt.Errorf("spectrum: %w", err)
	}
	v := &View{topo: t, config: c, modes: modes, words: words.For(c.Slots), lightpaths: newLedger()}
	if c.Directions == Shared {
		v.rowShift = 1
	}
	rows := t.NumLinks() >> v.rowShift
	v.rowWords = c.Cores * v.words
	v.free = make([]uint64, rows*v.rowWords)
	for at := 0; at < len(v.free); at += v.words {
		words.Set(v.free[at:], 0, c.Slots)
	}
	v.busy = make([]int, rows)
	v.usage.CapacitySlots = rows * c.Cores * c.Slots
	v.down = make([]bool, t.NumLinks()/2)
	v.converters = make([]int, 2*rows)
	return &Network{v}, nil
}

// Apply checks an assignment and sets up its lightpath.
func (n *Network) Apply(r Request, a Assignment) (lp Lightpath, err error) {
	row, slots, err := n.checkShape(r, a, "")
	if err != nil {
		return lp, err
	}
	if !n.pathIsFree(a.Path, a.Cores, a.Block) {
		return lp, n.checkFree(a.Path, 0, a.Path.Hops(), a.Cores, a.Block)
	}
	lp.ID, lp.Request, lp.Assignment, lp.Mode = n.lightpaths.lastID+1, r, a, n.modes.mode(row, slots)
	n.setUp(r, a, row, slots)
	return lp, nil
}

// setUp enters an admitted assignment.
func (v *View) setUp(r Request, a Assignment, row, slots int) *Lightpath {
	lp := v.lightpaths.add()
	lp.Request, lp.Assignment, lp.Mode = r, a, v.modes.mode(row, slots)
	lp.Pinned, lp.conversion = false, nil
	v.book(lp, hold)
	return lp
}

// Release frees all that a lightpath holds.
func (n *Network) Release(id LightpathID) error {
	lp := n.lightpaths.remove(id)
	if lp == nil {
		return unknownLightpath(id)
	}
	n.book(lp, unhold)
	return nil
}

// admit checks an assignment and returns its row in the mode table, and that
// mode's slots. If modeName is not empty, only such a mode will do.
func (v *View) admit(r Request, a Assignment, modeName string) (row, slots int, err error) {
	if row, slots, err = v.checkShape(r, a, modeName); err == nil && !v.pathIsFree(a.Path, a.Cores, a.Block) {
		err = v.checkFree(a.Path, 0, a.Path.Hops(), a.Cores, a.Block)
	}
	return row, slots, err
}

// checkShape checks all that does not depend on the state.
func (v *View) checkShape(r Request, a Assignment, modeName string) (row, slots int, err error) {
	p := a.Path
	if p.Topology() != v.topo || p.Source() != r.Source || p.Target() != r.Target || !v.inGrid(a.Cores, a.Block) {
		return 0, 0, v.explainShape(r, a, modeName)
	}
	for row, slots = v.modes.best(r, p.SpanKm()); row >= 0; row, slots = v.modes.after(row, r.Gbps, p.SpanKm()) {
		if v.BlockFor(a.Block.Start, perCore(slots, a.Cores)) == a.Block && (modeName == "" || modeName == v.modes.rows[row].Name) {
			return row, slots, nil
		}
	}
	return 0, 0, v.explainShape(r, a, modeName)
}

func (v *View) inGrid(cores CoreSet, b Block) bool {
	return cores != 0 && bits.Len64(uint64(cores)) <= v.config.Cores && 0 <= b.Start && b.Start < b.End && b.End <= v.config.Slots
}

func (v *View) pathIsFree(p topology.Path, cores CoreSet, b Block) bool {
	var taken uint64
	free, rowWords, shift := v.free, v.rowWords, v.rowShift&1
	for rest := uint64(cores); rest != 0; rest &= rest - 1 {
		for lo := b.Start; lo < b.End; {
			i, mask, next := words.Head(lo, b.End)
			i += bits.TrailingZeros64(rest) * v.words
			for l := range p.Links() {
				taken |= mask &^ free[int(l)>>shift*rowWords+i]
			}
			lo = next
		}
	}
	return taken == 0
}

// The signs for book.
const (
	hold   = 1
	unhold = -1
)

// book enters a lightpath's slots and converters, or takes them out again. The
// caller has checked that its slots are all free, or all its own.
func (v *View) book(lp *Lightpath, sign int) {
	p, b, cores := lp.Path, lp.Block, lp.Cores
	slotHops, signalSlots := sign*p.Hops(), lp.Mode.Slots
	if cores&(cores-1) != 0 {
		slotHops, signalSlots = slotHops*cores.Count(), perCore(signalSlots, cores)
	}
	v.usage.SignalSlots += slotHops * signalSlots
	if lp.conversion != nil {
		v.bookConverted(lp, sign)
		return
	}
	v.usage.HeldSlots += slotHops * b.Width()
	free, busy, rowWords, shift := v.free, v.busy, v.rowWords, v.rowShift&1
	for rest := uint64(cores); rest != 0; rest &= rest - 1 {
		for lo := b.Start; lo < b.End; {
			i, mask, next := words.Head(lo, b.End)
			i += bits.TrailingZeros64(rest) * v.words
			for l := range p.Links() {
				row := int(l) >> shift
				free[row*rowWords+i] ^= mask
				busy[row] += sign * (next - lo)
			}
			lo = next
		}
	}
}

func (v *View) bookConverted(lp *Lightpath, sign int) {
	for hop, b := range lp.conversion.blocks {
		v.bookLink(lp.Path.Link(hop), lp.Cores, b, sign)
		v.usage.HeldSlots += sign * b.Width() * lp.Cores.Count()
	}
	for node, held := range lp.conversion.holds {
		if held {
			v.converters[v.pool(lp.Path, node)] += sign
		}
	}
}

func (v *View) bookLink(l topology.LinkID, cores CoreSet, b Block, sign int) {
	for core := range cores.All() {
		if sign == hold {
			words.Clear(v.lane(l, core), b.Start, b.End)
		} else {
			words.Set(v.lane(l, core), b.Start, b.End)
		}
		v.busy[v.row(l)] += sign * b.Width()
	}
}
