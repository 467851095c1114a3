package crosstalk

import (
	"math/bits"

	"github.com/flexgrid-go/eon/internal/words"
)

// This file keeps the marks saturated and lowMargin true as signals come and go.

// markAffected brings the marks of the signals in s.affected up to date, after a change of the signal
// with the given index.
func (s *State) markAffected(changed int32, c change) {
	sig := &s.signals[changed]
	for _, n := range s.affected {
		if n.signal == changed {
			continue
		}
		other := &s.signals[n.signal]
		if sig.HopStarts != nil || other.HopStarts != nil {
			// The two may overlap differently on each hop.
			s.markMargins(other, n.core, 0, other.Slots, c)
			continue
		}
		offset := sig.Start - other.Start
		s.markMargins(other, n.core, max(offset, 0), min(offset+sig.Slots, other.Slots), c)
	}
}

// markMargins brings the marks up to date for the slots [from, to) of one core of a signal, counted
// from the signal's start. c is what has happened to the signal or to its neighbor.
func (s *State) markMargins(sig *record, core, from, to int, c change) {
	var seg Segment
	for seg.EndHop < sig.Path.Hops() {
		seg = s.segmentOf(sig, seg.EndHop)
		if !seg.canExceed(s.NumNeighbors(core)) {
			continue
		}
		if sig.HopStarts != nil {
			for offset := from; offset < to; offset++ {
				s.markSlot(&sig.Signal, &seg, core, offset)
			}
			continue
		}
		for slot := sig.Start + from; slot < sig.Start+to; {
			i, slots, next := words.Head(slot, sig.Start+to)
			if c == turningOff {
				slots = s.unmarkWord(&sig.Signal, &seg, core, i, slots)
			}
			s.markWord(&sig.Signal, &seg, core, i, slots)
			slot = next
		}
	}
}

// markSlot sets or clears the marks of one slot of a signal on a segment. It is the plain twin of
// unmarkWord and markWord, and serves the converted signals.
func (s *State) markSlot(sig *Signal, seg *Segment, core, offset int) {
	margin := seg.ToleratedMM - s.accumulated(sig, seg, core, offset)
	if margin < 0 {
		s.violation = sig.ID
	}
	for hop := seg.FirstHop; hop < seg.EndHop; hop++ {
		link := sig.Path.Link(hop)
		bit := s.layout.BitIndex(link, core, sig.startAt(hop)+offset)
		marks, slot := &s.marks[bit>>6], uint64(1)<<(bit&63)
		marks.saturated &^= slot
		marks.lowMargin &^= slot
		if margin < s.linkMM[link] {
			marks.saturated |= slot
		}
		if margin < seg.MM {
			marks.lowMargin |= slot
		}
	}
}

// unmarkWord clears the marks of some slots of word i, on a segment of an unconverted signal. It
// returns those that had a mark. When margins have grown, only those can need one again.
func (s *State) unmarkWord(sig *Signal, seg *Segment, core, i int, slots uint64) (hadMark uint64) {
	for hop := seg.FirstHop; hop < seg.EndHop; hop++ {
		marks := &s.marks[s.layout.WordIndex(sig.Path.Link(hop), core)+i]
		hadMark |= marks.lowMargin & slots
		marks.saturated &^= slots
		marks.lowMargin &^= slots
	}
	return hadMark
}

// markWord sets the marks that some slots of word i need, on a segment of an unconverted signal. It
// clears none, which is enough when margins have shrunk.
func (s *State) markWord(sig *Signal, seg *Segment, core, i int, slots uint64) {
	column := s.column(core, i)
	steps := s.stepsOn(sig.Path, seg, core, i)
	for slots != 0 {
		like := lowestLike(slots, steps)
		slots &^= like
		margin := seg.ToleratedMM - s.accumulatedAt(sig.Path, seg, core, i<<6+bits.TrailingZeros64(like))
		if margin >= seg.MM {
			continue
		}
		if margin < 0 {
			s.violation = sig.ID
		}
		for hop := seg.FirstHop; hop < seg.EndHop; hop++ {
			link := s.links[sig.Path.Link(hop)]
			marks := &s.marks[link.firstWord+column]
			marks.lowMargin |= like
			marks.saturated |= like & -uint64(words.OneIf(margin < link.mm))
		}
	}
}
