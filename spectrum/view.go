package spectrum

import (
	"math/bits"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/topology"
)

// View is the read-only side of a [Network], and follows it as it changes. It
// never hands out its own storage. A link, core, slot or path that the network
// does not have reads as not free.
type View struct {
	topo   *topology.Topology
	config Config
	modes  modeTable

	// A row is the spectrum of one link, or of one fiber if directions are shared.
	rowShift uint     // link >> rowShift is the row
	words    int      // words a core
	rowWords int      // words a row
	free     []uint64 // row x core x word; slots beyond the band are clear
	busy     []int    // slots of each row that are not free
	usage    Usage

	lightpaths   ledger
	reservations []Reservation
	down         []bool // by fiber
	outages      int
	converters   []int // in use, by pool
}

// Topology returns the network's topology.
func (v *View) Topology() *topology.Topology { return v.topo }

// Config returns a copy of the configuration, with its defaults filled in.
func (v *View) Config() Config { return v.config.withDefaults() }

// Slots returns the number of slots of a core.
func (v *View) Slots() int { return v.config.Slots }

// Cores returns the number of cores of a link.
func (v *View) Cores() int { return v.config.Cores }

// Guard returns the number of guard slots in a block.
func (v *View) Guard() int { return v.config.Guard }

// Directions says whether a link and its reverse hold the same slots.
func (v *View) Directions() Directions { return v.config.Directions }

// BlockFor returns the block of a signal that begins at start: its slots and the
// guard, less any guard that is waived at the top of the band.
func (v *View) BlockFor(start, signalSlots int) Block {
	end := start + signalSlots + v.config.Guard
	if v.config.WaiveTopGuard {
		end = max(min(end, v.config.Slots), start+signalSlots)
	}
	return Block{start, end}
}

// MaxSignalSlots returns the widest signal that an empty core can hold.
func (v *View) MaxSignalSlots() int {
	if v.config.WaiveTopGuard {
		return v.config.Slots
	}
	return v.config.Slots - v.config.Guard
}

func (v *View) row(l topology.LinkID) int { return int(l) >> (v.rowShift & 1) }

func (v *View) hasCore(core int) bool { return uint(core) < uint(v.config.Cores) }

// lane returns the words of one core of a link.
func (v *View) lane(l topology.LinkID, core int) []uint64 {
	at := v.row(l)*v.rowWords + core*v.words
	return v.free[at : at+v.words]
}

// IsFree reports whether a slot of a link is free.
func (v *View) IsFree(l topology.LinkID, core, slot int) bool {
	return v.FreeWord(l, core, slot>>6)>>(uint(slot)&63)&1 != 0
}

// FreeWord returns the free slots 64i to 64i+63 of a link, as in [Mask.Words].
func (v *View) FreeWord(l topology.LinkID, core, i int) uint64 {
	if uint(v.row(l)) >= uint(len(v.busy)) || !v.hasCore(core) || uint(i) >= uint(v.words) {
		return 0
	}
	return v.free[v.row(l)*v.rowWords+core*v.words+i]
}

// LinkFree sets dst to the free slots of a link.
func (v *View) LinkFree(dst *Mask, l topology.LinkID, core int) {
	w := dst.resize(v.config.Slots)
	if !v.topo.HasLink(l) || !v.hasCore(core) {
		clear(w)
		return
	}
	copy(w, v.lane(l, core))
}

// Free sets dst to the slots that are free on every link of p.
func (v *View) Free(dst *Mask, p topology.Path, core int) {
	w := dst.resize(v.config.Slots)
	if p.Topology() != v.topo || !v.hasCore(core) {
		clear(w)
		return
	}
	free, rowWords, shift := v.free[core*v.words:], v.rowWords, v.rowShift&1
	first := free[int(p.Link(0))>>shift*rowWords:][:len(w)]
	for l := range p.Links() {
		next := free[int(l)>>shift*rowWords:][:len(w)]
		for i := range w {
			w[i] = first[i] & next[i]
		}
		first = w
	}
}

// KeepStarts narrows a mask of free slots to those at which the whole
// [View.BlockFor] of a signal is free.
func (v *View) KeepStarts(free *Mask, signalSlots int) {
	w, slots := free.Words(), free.Len()
	if signalSlots < 1 || signalSlots > slots {
		clear(w)
		return
	}
	topRun := slots
	if v.config.WaiveTopGuard {
		topRun = words.RunBelow(w, slots)
	}
	words.Erode(w, signalSlots+v.config.Guard)
	words.Set(w, topRun, slots-signalSlots+1)
}

// FirstStart returns the lowest slot at which a signal fits on p. It is
// [View.Free], [View.KeepStarts] and [Mask.Next] in one, and reads no further
// than it must.
func (v *View) FirstStart(p topology.Path, core, signalSlots int) (start int, ok bool) {
	slots := v.config.Slots
	if p.Topology() != v.topo || !v.hasCore(core) || signalSlots < 1 || signalSlots > slots {
		return -1, false
	}
	width := signalSlots + v.config.Guard
	free, rowWords, shift := v.free[core*v.words:], v.rowWords, v.rowShift&1
	narrow := -uint64(words.OneIf(width < 64))
	run := 0 // free slots just below word i
	for i := range v.words {
		x := ^uint64(0)
		for l := range p.Links() {
			x &= free[int(l)>>shift*rowWords+i]
		}
		// One test, not two, halves the branches to mispredict.
		carried := words.OneIf(run+bits.TrailingZeros64(^x) >= width)
		if starts := words.InWord(x&narrow, width) | uint64(carried); starts != 0 {
			return i<<6 + bits.TrailingZeros64(starts) - carried*run, true
		}
		inBand := min(slots-i<<6, 64)
		top := bits.LeadingZeros64(^(x << (uint(-inBand) & 63)))
		if top < inBand {
			run = 0
		}
		run += top
	}
	if v.config.WaiveTopGuard && run >= signalSlots {
		return slots - run, true
	}
	return -1, false
}

// BusySlots returns how many slots of a link are not free, over all its cores. It
// is kept up to date, not counted.
func (v *View) BusySlots(l topology.LinkID) int {
	if !v.topo.HasLink(l) {
		return v.config.Cores * v.config.Slots
	}
	return v.busy[v.row(l)]
}

// Usage counts slots over all links and cores. With [Shared] directions a fiber
// counts once.
type Usage struct {
	CapacitySlots int
	// HeldSlots are held by lightpaths, and SignalSlots are those less the guards.
	HeldSlots, SignalSlots int
}

// Usage returns the present counts, in constant time.
func (v *View) Usage() Usage { return v.usage }
