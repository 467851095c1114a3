package crosstalk

import (
	"math/bits"

	"github.com/flexgrid-go/eon/topology"
)

// This file asks the neighbors of a new signal about one slot at a time. It serves super-channels and
// networks that convert wavelengths, and is the plain twin of Search.overNeighborsThresholds.

// neighborsTolerate reports whether the signals on adjacent cores stay within their thresholds if
// a slot is lit on some cores along a path.
func (s *State) neighborsTolerate(p topology.Path, cores uint64, slot int) bool {
	var adjacent uint64
	for core := range eachCore(cores) {
		adjacent |= s.Neighbors[core]
	}
	for core := range eachCore(adjacent) {
		var checked int32
		for l := range p.Links() {
			owner := s.owner[s.layout.BitIndex(l, core, slot)]
			if owner == 0 || owner == checked {
				continue
			}
			newlyLit := bits.OnesCount64(s.Neighbors[core] & cores)
			if !s.toleratesMore(&s.signals[owner].Signal, core, slot, p, newlyLit) {
				return false
			}
			checked = owner
		}
	}
	return true
}

// toleratesMore reports whether one core of a signal tolerates that many more lit neighbors at a
// slot, on the links that it shares with a path. To be safe, a converted signal is taken to meet
// them on every shared link, even where it lies at other slots.
func (s *State) toleratesMore(sig *Signal, core, slot int, p topology.Path, neighbors int) bool {
	var seg Segment
	for seg.EndHop < sig.Path.Hops() {
		seg = s.SegmentFrom(sig.Path, seg.EndHop, sig.Threshold)
		var added int64
		worst := int64(-1) // stays so if the signal does not cover the slot on a shared link
		lastOffset := -1
		for hop := seg.FirstHop; hop < seg.EndHop; hop++ {
			l := sig.Path.Link(hop)
			if !s.sharesRow(p, l) {
				continue
			}
			added += int64(neighbors) * s.linkMM[l]
			offset := slot - sig.startAt(hop)
			if offset != lastOffset && 0 <= offset && offset < sig.Slots {
				worst = max(worst, s.accumulated(sig, &seg, core, offset))
				lastOffset = offset
			}
		}
		if worst >= 0 && worst+added > seg.ToleratedMM {
			return false
		}
	}
	return true
}

// sharesRow reports whether some link of a path holds the same slots as the given link.
func (s *State) sharesRow(p topology.Path, link topology.LinkID) bool {
	for l := range p.Links() {
		if s.layout.Row(l) == s.layout.Row(link) {
			return true
		}
	}
	return false
}
