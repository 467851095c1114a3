package crosstalk

import (
	"encoding/binary"
	"math/bits"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/topology"
)

// This file keeps each slot's count of lit neighbors, and adds the counts up along a segment.
//
// Signals are many slots wide, so the counts change at only a few slots, which are called steps.
// The slots from one step to the next are like slots: they accumulate the same crosstalk, and it is
// worked out once for all of them.

// countNeighbor counts a neighbor's change at some slots, from the bit first of the layout on.
func (s *State) countNeighbor(first, width int, c change) {
	// Eight counts change in one addition. None carries into the next, as each stays from 0 to 63.
	const oneInEachByte = 0x0101010101010101
	at, end := first, first+width
	for ; end-at > 8; at += 8 {
		addToEight(s.litNeighbors[at:at+8], oneInEachByte*uint64(c))
	}
	addToEight(s.litNeighbors[at:at+8], (oneInEachByte&words.Low(8*(end-at)))*uint64(c))
	// The slots in between have all changed alike, so only the ends can become or cease to be steps.
	s.markStep(first)
	s.markStep(end)
}

func addToEight(counts []uint8, addends uint64) {
	binary.LittleEndian.PutUint64(counts, binary.LittleEndian.Uint64(counts)+addends)
}

// markStep records whether the slot with that bit of the layout is a step. The lowest slot of a word
// is not marked, because like slots are only sought within a word.
func (s *State) markStep(bit int) {
	if shift := uint(bit) & 63; shift != 0 {
		isStep := uint64(words.OneIf(s.litNeighbors[bit] != s.litNeighbors[bit-1]))
		marks := &s.marks[bit>>6]
		marks.steps = marks.steps&^(1<<shift) | isStep<<shift
	}
}

// stepsOn returns the slots of word i of a core that are steps on some hop of a segment.
func (s *State) stepsOn(p topology.Path, seg *Segment, core, i int) uint64 {
	var steps uint64
	links, column := s.links, s.marks[s.column(core, i):]
	for hop := seg.FirstHop; hop < seg.EndHop; hop++ {
		steps |= column[links[p.Link(hop)].firstWord].steps
	}
	return steps
}

// lowestLike returns the lowest of some slots, with those of the others that no step parts from it.
func lowestLike(slots, steps uint64) uint64 {
	stepsAbove := steps &^ (slots ^ (slots - 1))
	return slots & (stepsAbove&-stepsAbove - 1)
}

// exceeding returns which of some slots of word i of a core accumulate more than limitMM on a
// segment of a path.
func (s *State) exceeding(p topology.Path, seg *Segment, core, i int, among uint64, limitMM int64) uint64 {
	var over uint64
	steps := s.stepsOn(p, seg, core, i)
	for among != 0 {
		like := lowestLike(among, steps)
		isOver := s.accumulatedAt(p, seg, core, i<<6+bits.TrailingZeros64(like)) > limitMM
		over |= like & -uint64(words.OneIf(isOver)) // with no branch, which would be mispredicted
		among &^= like
	}
	return over
}

// accumulatedAt returns the crosstalk that a slot would accumulate on a segment of a path.
func (s *State) accumulatedAt(p topology.Path, seg *Segment, core, slot int) int64 {
	var mm int64
	links, counts := s.links, s.litNeighbors[s.column(core, 0)<<6+slot:]
	for hop := seg.FirstHop; hop < seg.EndHop; hop++ {
		link := links[p.Link(hop)]
		mm += int64(counts[link.firstWord<<6]) * link.mm
	}
	return mm
}

// accumulated returns the crosstalk on a segment of one slot of a signal, counted from its start.
// Unlike accumulatedAt, it follows a converted signal from slot to slot.
func (s *State) accumulated(sig *Signal, seg *Segment, core, offset int) int64 {
	var mm int64
	for hop := seg.FirstHop; hop < seg.EndHop; hop++ {
		l := sig.Path.Link(hop)
		mm += int64(s.litNeighbors[s.layout.BitIndex(l, core, sig.startAt(hop)+offset)]) * s.linkMM[l]
	}
	return mm
}

// mostAccumulated returns the most crosstalk that any of the slots [start, end) of a core would
// accumulate on a segment of a path.
func (s *State) mostAccumulated(p topology.Path, seg *Segment, core, start, end int) int64 {
	var most int64
	for start < end {
		i, slots, next := words.Head(start, end)
		// The lowest slot and the steps stand for all the others.
		for rest := slots&-slots | slots&s.stepsOn(p, seg, core, i); rest != 0; rest &= rest - 1 {
			most = max(most, s.accumulatedAt(p, seg, core, i<<6+bits.TrailingZeros64(rest)))
		}
		start = next
	}
	return most
}
