package crosstalk

import (
	"math/bits"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/topology"
)

// Search finds the slots that a new signal may cover on one core of a path. It is valid until the
// state changes.
//
// It has three tests, from the quickest to the slowest: whether a single link closes a slot, whether
// the new signal would exceed its own threshold, and whether a neighbor that it meets on several links
// would exceed its threshold by their sum. Each rules on one word, which is 64 slots.
type Search struct {
	state        *State
	path         topology.Path
	core         int
	threshold    *Threshold
	firstSegment Segment

	// word is the word that was read last, or -1. The other fields describe its slots.
	word      int
	closed    uint64 // a neighbor tolerates no more on some link
	besideLit uint64 // a neighbor is lit on some link
	doubtful  uint64 // neighbors have a low margin on several links, and may not tolerate their sum
}

// Search begins a search for a new signal with the given threshold.
func (s *State) Search(p topology.Path, core int, threshold *Threshold) Search {
	return Search{state: s, path: p, core: core, threshold: threshold, word: -1}
}

// NextStart returns start if the signal may cover the slots [start, end). Otherwise it returns a
// higher slot, such that every start in between would cover a forbidden slot too.
func (q *Search) NextStart(start, end int) int {
	// The highest slots come first, since a forbidden one there rules out the most starts.
	for end > start {
		wordStart := (end - 1) &^ 63
		i, among, _ := words.Head(max(start, wordStart), end)
		q.read(i)
		forbidden := q.closed
		if forbidden&among == 0 {
			forbidden = q.overOwnThreshold(among)
		}
		if forbidden == 0 {
			forbidden = q.overNeighborsThresholds(among)
		}
		if forbidden != 0 {
			above := bits.Len64(forbidden & among)
			return wordStart + above + bits.TrailingZeros64(^(q.closed >> above))
		}
		end = wordStart
	}
	return start
}

// read gathers the marks of word i from the adjacent cores along the path.
func (q *Search) read(i int) {
	if i == q.word {
		return
	}
	s := q.state
	var closed, besideLit, besideLow, doubtful uint64
	for l := range q.path.Links() {
		saturated, lit, lowMargin := s.adjacentMarks(s.links[l].firstWord+i, s.Neighbors[q.core])
		closed |= saturated
		besideLit |= lit
		doubtful |= besideLow & lowMargin
		besideLow |= lowMargin
	}
	if s.mayConvert {
		doubtful = besideLow // a converted signal may meet the path again at other slots
	}
	q.word = i
	q.closed = closed
	q.besideLit = besideLit
	q.doubtful = doubtful
}

// adjacentMarks unites the marks of one word over some cores of a link. onFirstCore is the index of
// that word on core 0.
func (s *State) adjacentMarks(onFirstCore int, cores uint64) (saturated, lit, lowMargin uint64) {
	for ; cores != 0; cores &= cores - 1 {
		marks := &s.marks[onFirstCore+bits.TrailingZeros64(cores)*s.layout.CoreWords()]
		saturated |= marks.saturated
		lit |= marks.lit
		lowMargin |= marks.lowMargin
	}
	return saturated, lit, lowMargin
}

// overOwnThreshold returns at which of some slots of the word the new signal would exceed its threshold.
func (q *Search) overOwnThreshold(among uint64) uint64 {
	s := q.state
	among &= q.besideLit
	if among == 0 {
		return 0
	}
	if q.firstSegment.EndHop == 0 {
		q.firstSegment = s.SegmentFrom(q.path, 0, q.threshold)
	}
	var over uint64
	for seg := q.firstSegment; ; seg = s.SegmentFrom(q.path, seg.EndHop, q.threshold) {
		if seg.canExceed(s.NumNeighbors(q.core)) {
			over |= s.exceeding(q.path, &seg, q.core, q.word, among, seg.ToleratedMM)
		}
		if seg.EndHop == q.path.Hops() {
			return over
		}
	}
}

// overNeighborsThresholds returns at which of some slots of the word, none of them closed, the new
// signal would put a neighbor over its threshold.
func (q *Search) overNeighborsThresholds(among uint64) uint64 {
	s := q.state
	among &= q.doubtful
	if among == 0 {
		return 0
	}
	var over uint64
	if s.mayConvert {
		for rest := among; rest != 0; rest &= rest - 1 {
			if !s.neighborsTolerate(q.path, 1<<q.core, q.word<<6+bits.TrailingZeros64(rest)) {
				over |= rest & -rest
			}
		}
		return over
	}
	for adjacent := range eachCore(s.Neighbors[q.core]) {
		over |= q.overThresholdsOnCore(adjacent, among&^over)
	}
	return over
}

// overThresholdsOnCore is overNeighborsThresholds for one adjacent core, with no converted signal.
func (q *Search) overThresholdsOnCore(core int, among uint64) uint64 {
	s := q.state
	column := s.column(core, q.word)
	var over, lowBefore uint64
	var asked int32 // the signal that was asked last, which is often met again on the next link
	for l := range q.path.Links() {
		at := s.links[l].firstWord + column
		lowMargin := s.marks[at].lowMargin & among
		// A signal that is met on one link alone has been judged by its mark saturated.
		for rest := lowMargin & lowBefore &^ over; rest != 0; {
			index := s.owner[at<<6+bits.TrailingZeros64(rest)]
			sig := &s.signals[index]
			toEnd := sig.slotsToEnd(q.word)
			if index != asked {
				belowStart := uint64(1)<<max(sig.Start-q.word<<6, 0) - 1
				over |= q.overThresholdOf(sig, core, among&toEnd&^belowStart)
				asked = index
			}
			rest &^= toEnd
		}
		lowBefore |= lowMargin
	}
	return over
}

// overThresholdOf returns at which of some of its slots in the word one core of an unconverted signal
// would exceed its threshold.
func (q *Search) overThresholdOf(sig *record, core int, among uint64) uint64 {
	s := q.state
	var over uint64
	var seg Segment
	for seg.EndHop < sig.Path.Hops() {
		seg = s.segmentOf(sig, seg.EndHop)
		var sharedMM int64
		for hop := seg.FirstHop; hop < seg.EndHop; hop++ {
			if l := sig.Path.Link(hop); s.sharesRow(q.path, l) {
				sharedMM += s.linkMM[l]
			}
		}
		if sharedMM > 0 {
			over |= s.exceeding(sig.Path, &seg, core, q.word, among, seg.ToleratedMM-sharedMM)
		}
	}
	return over
}
