package crosstalk

import (
	"math/bits"
	"slices"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum/internal/slots"
	"github.com/flexgrid-go/eon/topology"
)

// Signal is what crosstalk needs to know of a lightpath. Its guard band carries no light, and so is
// no part of it.
type Signal struct {
	// ID is the caller's name for the signal, and is not 0.
	ID    uint64
	Path  topology.Path
	Cores uint64
	// Start is its lowest slot, and Slots the number of its slots on each core.
	Start, Slots int
	// HopStarts is nil unless wavelength conversion has moved the signal on some hops. Then it has
	// the lowest slot on each hop, and takes the place of Start.
	HopStarts []int
	Threshold *Threshold
}

func (sig *Signal) startAt(hop int) int {
	if sig.HopStarts != nil {
		return sig.HopStarts[hop]
	}
	return sig.Start
}

// State is the signals that are lit, and the margin that each of their slots has left.
type State struct {
	*Coupling
	layout slots.Layout
	// links repeats what the inner loops need of the coupling and the layout, by link.
	links []linkFacts
	// mayConvert is set if signals can have HopStarts.
	mayConvert bool

	// marks has an element for each word of the layout.
	marks []wordMarks

	// These have an element for each bit of the layout.
	owner        []int32 // the index in signals of the signal that covers the slot, or 0
	litNeighbors []uint8 // the number of adjacent cores on which the slot is lit

	signals []record // element 0 is not used
	vacant  int32    // the first of the records that are not in use, or 0

	violation uint64     // see TakeViolation
	affected  []neighbor // the scratch list of Add and Remove
}

type linkFacts struct {
	firstWord int // the index in the layout of the first word of core 0
	mm        int64
}

// wordMarks describes 64 slots of one core of a link, with a bit for each. It lets a search rule on
// all of them at once.
type wordMarks struct {
	lit       uint64 // a signal covers the slot
	saturated uint64 // its margin is too small for one more lit neighbor on this link
	lowMargin uint64 // its margin is too small for one more along its whole segment
	steps     uint64 // its number of lit neighbors differs from that of the slot below
}

type record struct {
	Signal
	// firstSegment is kept because it is needed often, and most signals have no other.
	firstSegment Segment
	nextVacant   int32
}

// segmentOf returns the segment of a lit signal that begins at a hop.
func (s *State) segmentOf(sig *record, firstHop int) Segment {
	if firstHop == 0 {
		return sig.firstSegment
	}
	return s.SegmentFrom(sig.Path, firstHop, sig.Threshold)
}

// neighbor is one core of a lit signal.
type neighbor struct {
	signal int32
	core   int
}

// NewState returns the state of a network in which nothing is lit.
func NewState(c *Coupling, layout slots.Layout) *State {
	links := make([]linkFacts, len(c.linkMM))
	for l, mm := range c.linkMM {
		links[l] = linkFacts{firstWord: layout.WordIndex(topology.LinkID(l), 0), mm: mm}
	}
	size := layout.TotalWords() + 1 // countNeighbor reaches a little beyond the last slot
	return &State{
		Coupling:     c,
		layout:       layout,
		links:        links,
		marks:        make([]wordMarks, size),
		owner:        make([]int32, size<<6),
		litNeighbors: make([]uint8, size<<6),
		signals:      make([]record, 1),
	}
}

// AllowConversion must be called before any signal with HopStarts is added. It makes searches
// slower.
func (s *State) AllowConversion() { s.mayConvert = true }

// Clone returns a state that is equal to s, and changes independently of it.
func (s *State) Clone() *State {
	return &State{
		Coupling:     s.Coupling,
		layout:       s.layout,
		links:        s.links,
		mayConvert:   s.mayConvert,
		marks:        slices.Clone(s.marks),
		owner:        slices.Clone(s.owner),
		litNeighbors: slices.Clone(s.litNeighbors),
		signals:      slices.Clone(s.signals),
		vacant:       s.vacant,
	}
}

// Equal reports whether the same slots are lit in both states, with the same marks of margin.
func (s *State) Equal(other *State) bool {
	return slices.Equal(s.marks, other.marks) && slices.Equal(s.litNeighbors, other.litNeighbors)
}

// Add lights a signal, on slots that no other signal covers. It does so even if that puts a signal
// over its threshold, which [State.TakeViolation] then reports.
func (s *State) Add(signal *Signal) {
	index := s.newRecord()
	sig := &s.signals[index]
	sig.Signal = *signal
	sig.firstSegment = s.SegmentFrom(sig.Path, 0, sig.Threshold)
	s.affected = s.affected[:0]
	for hop := range sig.Path.Hops() {
		link, start := sig.Path.Link(hop), sig.startAt(hop)
		for core := range eachCore(sig.Cores) {
			s.cover(s.layout.BitIndex(link, core, start), sig.Slots, index)
			s.tellNeighbors(link, core, start, sig.Slots, lighting)
		}
	}
	for core := range eachCore(sig.Cores) {
		s.markMargins(sig, core, 0, sig.Slots, lighting)
	}
	s.markAffected(index, lighting)
}

// Remove turns off the signal that covers a slot on some cores of a link. There must be one.
func (s *State) Remove(l topology.LinkID, cores uint64, slot int) {
	index := s.signalAt(l, cores, slot)
	sig := &s.signals[index]
	s.affected = s.affected[:0]
	for hop := range sig.Path.Hops() {
		link, start := sig.Path.Link(hop), sig.startAt(hop)
		for core := range eachCore(sig.Cores) {
			s.uncover(s.layout.BitIndex(link, core, start), sig.Slots)
			s.tellNeighbors(link, core, start, sig.Slots, turningOff)
		}
	}
	s.markAffected(index, turningOff)
	sig.nextVacant = s.vacant
	s.vacant = index
}

// change is what happens to a signal. Its value is what that adds to a count of lit neighbors.
type change int

const (
	lighting   change = 1
	turningOff change = -1
)

// cover gives some slots, from the bit first of the layout on, to the signal with the given index.
func (s *State) cover(first, width int, index int32) {
	owners := s.owner[first : first+width]
	for i := range owners {
		owners[i] = index
	}
	for bit := first; bit < first+width; {
		i, mask, next := words.Head(bit, first+width)
		s.marks[i].lit |= mask
		bit = next
	}
}

// uncover undoes cover, and clears the marks of margin too.
func (s *State) uncover(first, width int) {
	clear(s.owner[first : first+width])
	for bit := first; bit < first+width; {
		i, mask, next := words.Head(bit, first+width)
		marks := &s.marks[i]
		marks.lit &^= mask
		marks.saturated &^= mask
		marks.lowMargin &^= mask
		bit = next
	}
}

// TakeViolation returns the ID of a signal that has been over its threshold since the last call,
// or 0 if none has.
func (s *State) TakeViolation() uint64 {
	id := s.violation
	s.violation = 0
	return id
}

// WorstMM returns what the worst slot of a lit signal accumulates on one of its segments. The
// signal is named as for [State.Remove].
func (s *State) WorstMM(l topology.LinkID, cores uint64, slot int, seg Segment) int64 {
	sig := &s.signals[s.signalAt(l, cores, slot)].Signal
	var worst int64
	for core := range eachCore(sig.Cores) {
		for offset := range sig.Slots {
			worst = max(worst, s.accumulated(sig, &seg, core, offset))
		}
	}
	return worst
}

// column returns how far word i of a core lies from the first word of its link.
func (s *State) column(core, i int) int { return core*s.layout.CoreWords() + i }

func (s *State) signalAt(l topology.LinkID, cores uint64, slot int) int32 {
	return s.owner[s.layout.BitIndex(l, bits.TrailingZeros64(cores), slot)]
}

func (s *State) newRecord() int32 {
	if s.vacant == 0 {
		s.signals = append(s.signals, record{})
		return int32(len(s.signals) - 1)
	}
	index := s.vacant
	s.vacant = s.signals[index].nextVacant
	return index
}

// tellNeighbors counts a change of some slots on each core that is adjacent to the given one. It
// lists in s.affected the signals there whose marks may have to change.
func (s *State) tellNeighbors(l topology.LinkID, core, start, width int, c change) {
	onFirstCore, coreBits := s.layout.BitIndex(l, 0, start), s.layout.CoreWords()<<6
	for adjacent := range eachCore(s.Neighbors[core]) {
		first := onFirstCore + adjacent*coreBits
		s.countNeighbor(first, width, c)
		for bit := first; bit < first+width; {
			i, mask, next := words.Head(bit, first+width)
			concerned := s.marks[i].lit
			if c == turningOff {
				concerned = s.marks[i].lowMargin // a margin that was ample only grows
			}
			if concerned&mask != 0 {
				s.listAffected(i, concerned&mask, adjacent, (first-start)>>6)
			}
			bit = next
		}
	}
}

// listAffected adds to s.affected the signals that cover some lit slots of word i of the layout. The
// word belongs to the given core, whose words begin at firstWord.
func (s *State) listAffected(i int, slots uint64, core, firstWord int) {
	for slots != 0 {
		n := neighbor{signal: s.owner[i<<6+bits.TrailingZeros64(slots)], core: core}
		if !slices.Contains(s.affected, n) {
			s.affected = append(s.affected, n)
		}
		slots &= slots - 1
		if sig := &s.signals[n.signal]; sig.HopStarts == nil {
			slots &^= sig.slotsToEnd(i - firstWord)
		}
	}
}

// slotsToEnd returns the slots of word i that lie below the end of an unconverted signal. The signal
// must cover a slot of that word.
func (sig *Signal) slotsToEnd(i int) uint64 { return words.Low(min(sig.Start+sig.Slots-i<<6, 64)) }
