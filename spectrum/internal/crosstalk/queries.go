package crosstalk

import (
	"math/bits"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/topology"
)

// Allows reports whether a new signal may cover the slots [start, end) of some cores along a path:
// it stays within its own threshold, and so does every signal on an adjacent core.
func (s *State) Allows(p topology.Path, cores uint64, threshold *Threshold, start, end int) bool {
	if cores&(cores-1) == 0 {
		search := s.Search(p, bits.TrailingZeros64(cores), threshold)
		return search.NextStart(start, end) == start
	}
	for slot := start; slot < end; slot++ {
		if !s.neighborsTolerate(p, cores, slot) {
			return false
		}
	}
	return s.Tolerates(p, cores, threshold, start, end)
}

// Tolerates is the half of [State.Allows] that concerns the new signal's own threshold. Its own
// cores count as lit.
func (s *State) Tolerates(p topology.Path, cores uint64, threshold *Threshold, start, end int) bool {
	var seg Segment
	for seg.EndHop < p.Hops() {
		seg = s.SegmentFrom(p, seg.EndHop, threshold)
		if !seg.canExceed(s.MostNeighbors) {
			continue
		}
		for core := range eachCore(cores) {
			fromItself := int64(bits.OnesCount64(s.Neighbors[core]&cores)) * seg.MM
			if fromItself+s.mostAccumulated(p, &seg, core, start, end) > seg.ToleratedMM {
				return false
			}
		}
	}
	return true
}

// KeepAllowed narrows a set of starts to those at which [State.Allows] a signal of that many slots
// on one core.
func (s *State) KeepAllowed(starts []uint64, p topology.Path, core int, threshold *Threshold, width int) {
	search := s.Search(p, core, threshold)
	for i := range min(len(starts), s.layout.CoreWords()) {
		// The quick tests come first, because each start that they drop spares work for the slow ones.
		among := covered(starts, width, i)
		if among == 0 {
			continue
		}
		search.read(i)
		if search.closed&among != 0 {
			dropCovering(starts, width, i, search.closed&among)
			among = covered(starts, width, i)
		}
		if over := search.overOwnThreshold(among); over != 0 {
			dropCovering(starts, width, i, over)
			among = covered(starts, width, i)
		}
		dropCovering(starts, width, i, search.overNeighborsThresholds(among))
	}
}

// dropCovering drops the starts from which a signal of that width covers any of some slots of word i.
func dropCovering(starts []uint64, width, i int, slots uint64) {
	for slots != 0 {
		first := bits.TrailingZeros64(slots)
		length := bits.TrailingZeros64(^(slots >> first))
		words.Clear(starts, max(i<<6+first-width+1, 0), i<<6+first+length)
		slots &^= words.Low(length) << first
	}
}

// covered returns the slots of word i that a signal of that width covers from any of the starts.
func covered(starts []uint64, width, i int) uint64 {
	// Each pass doubles the number of slots that a start has spread to, or nearly so.
	slots := starts[i]
	for n := min(width, 64); n > 1; {
		shift := n >> 1
		slots |= slots << (uint(shift) & 63)
		n -= shift
	}
	// Of the starts in lower words, the highest reaches furthest.
	for below := i - 1; below >= 0 && below<<6+63+width > i<<6; below-- {
		if starts[below] == 0 {
			continue
		}
		highest := below<<6 + bits.Len64(starts[below]) - 1
		reach := max(highest+width-i<<6, 0)
		return slots | (1<<uint(reach) - 1)
	}
	return slots
}

// MarginMM returns the margin that a new signal on the slots [start, end) of one core would have,
// at its worst slot and on its worst segment. It is negative if the signal is over its threshold.
func (s *State) MarginMM(p topology.Path, core int, threshold *Threshold, start, end int) int64 {
	least := int64(Unlimited)
	var seg Segment
	for seg.EndHop < p.Hops() {
		seg = s.SegmentFrom(p, seg.EndHop, threshold)
		least = min(least, seg.ToleratedMM-s.mostAccumulated(p, &seg, core, start, end))
	}
	return least
}

// LitWord returns which of the slots 64i to 64i+63 a signal covers, on one core of a link.
func (s *State) LitWord(l topology.LinkID, core, i int) uint64 {
	return s.marks[s.layout.WordIndex(l, core)+i].lit
}

// ClosedWord returns which of the slots 64i to 64i+63 of one core of a link may not be lit, because
// a signal on an adjacent core tolerates no more crosstalk on that link.
func (s *State) ClosedWord(l topology.LinkID, core, i int) uint64 {
	var closed uint64
	for adjacent := range eachCore(s.Neighbors[core]) {
		closed |= s.marks[s.layout.WordIndex(l, adjacent)+i].saturated
	}
	return closed
}
