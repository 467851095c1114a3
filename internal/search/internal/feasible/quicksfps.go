package feasible

import (
	"math"
	"slices"

	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/search/internal/shortest"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// This file is SFPS again, for a simple query (see Finder.isSimple) that is decided in few steps. It
// extends the same paths in the same order as sortedSearch, and a test holds it to that.
//
// Most paths never leave Q. So a waiting path is only a link and the path that it extends, and its
// colors and rivals are not looked at until it leaves Q.

// quickSFPS is the memory of [Finder.quickSortedSearch].
type quickSFPS struct {
	queue    shortest.SortedQueue // its ids are indexes of offers
	offers   []offer
	extended []extendedPath
	colors   []uint64 // Query.Words for each of extended
	// latest has, for each node, the index in extended of the path that was last extended from there.
	latest []int32

	tiedA, tiedB []topology.LinkID // scratch for hasLowerLinks
}

// offer is a path that has been put in Q: an extended path, and one more link.
type offer struct {
	parent int32 // an index in quickSFPS.extended, or noLabel for the path of no links
	link   int32
}

// extendedPath is a path that has left Q and was feasible, and so has made offers of its own.
type extendedPath struct {
	offer
	rank      shortest.Rank
	segmentMM float64
	node      topology.NodeID
	rival     int32 // the path that was extended from the same node before this one, or noLabel
}

// maxQuickWords bounds the colors of the quick search, which is not interrupted while it copies them.
const maxQuickWords = 1 << 20

func (f *Finder) suitsQuickSFPS() bool {
	isSmall := int64(f.sfps.lookahead.afterSteps)*int64(f.query.Words) <= maxQuickWords
	return isSmall && f.isSimple() && f.sfps.watch.count == 0 && f.sfps.branch.hasAllPaths()
}

// quickSortedSearch is [Finder.sortedSearch]. It leaves undecided a search that would reach the step
// limit or need the lookahead, and then counts none of its steps.
func (f *Finder) quickSortedSearch() (isDecided bool, err error) {
	s := &f.sfps.quick
	size := f.query.Words
	maxSteps := min(f.query.StepLimit, f.sfps.lookahead.afterSteps) - f.Steps
	if maxSteps <= 0 {
		return false, nil
	}
	if f.isInterrupted() {
		return true, spectrum.SearchLimit
	}
	s.reset(f.graph.NumNodes())
	s.colors = buffer.Resized(s.colors, 2*size)
	words.Set(s.colors, 0, 64*size)
	s.add(offer{parent: noLabel}, f.query.Source, shortest.Rank{}, 0)
	f.makeOffers(noNode)

	hasReach := f.query.Modes[0].ReachKm != 0
	for !s.queue.Empty() {
		if f.isInterrupted() {
			return true, spectrum.SearchLimit
		}
		o := s.offers[s.queue.Pop()]
		arc := &f.graph.Arcs[o.link]
		colors := s.colors[len(s.colors)-size:]
		if !intersect(colors, s.colors[int(o.parent)*size:], f.colorsOf(0, arc.Link)) {
			continue
		}
		if arc.To == f.query.Target {
			f.answer = s.linksOf(f.answer, o)
			f.Steps += len(s.extended)
			return true, nil
		}

		parent := &s.extended[o.parent]
		segmentMM := parent.segmentMM + arc.MM
		cameFrom := parent.node
		if f.graph.Regenerator[arc.To] {
			segmentMM = 0
			cameFrom = noNode // It may be worth going back, with the reach renewed.
		}
		dominatingMM := segmentMM
		if !hasReach {
			dominatingMM = math.Inf(1) // With no limit of reach, a longer rival is no worse.
		}
		if s.isDominated(arc.To, dominatingMM, colors) {
			continue
		}
		if len(s.extended) == maxSteps {
			return false, nil
		}

		// The colors stay where they are, and those of the next path go after them.
		s.colors = slices.Grow(s.colors, size)[:len(s.colors)+size]
		s.add(o, arc.To, parent.rank.Over(arc, f.query.Costs[arc.Link]), segmentMM)
		f.makeOffers(cameFrom)
	}
	f.Steps += len(s.extended)
	return true, spectrum.NoSpectrum
}

func (s *quickSFPS) reset(nodes int) {
	s.queue.Reset()
	s.offers = s.offers[:0]
	s.extended = s.extended[:0]
	s.latest = buffer.Resized(s.latest, nodes)
	for node := range s.latest {
		s.latest[node] = noLabel
	}
}

// add appends a path to those extended. It fills the path where it lies, which saves copying it.
func (s *quickSFPS) add(o offer, node topology.NodeID, rank shortest.Rank, segmentMM float64) {
	id := len(s.extended)
	s.extended = slices.Grow(s.extended, 1)[:id+1]
	path := &s.extended[id]
	path.offer = o
	path.node = node
	path.rank = rank
	path.segmentMM = segmentMM
	path.rival = s.latest[node]
	s.latest[node] = int32(id)
}

// makeOffers puts in Q each path that is in reach and has one link more than the path added last.
// None goes back to the source, or to the node cameFrom, which may be noNode.
func (f *Finder) makeOffers(cameFrom topology.NodeID) {
	s := &f.sfps.quick
	id := int32(len(s.extended) - 1)
	path := &s.extended[id]
	arcs := f.graph.Out[path.node]
	for i := range arcs {
		arc := &arcs[i]
		if arc.To == cameFrom || arc.To == f.query.Source || path.segmentMM+arc.MM > f.reachMM[0] {
			continue
		}
		estimate := path.rank.Over(arc, f.query.Costs[arc.Link]).Plus(f.sfps.sections[0].toEnd[arc.To])
		if estimate.Reachable() {
			s.offers = append(s.offers, offer{parent: id, link: int32(arc.Link)})
			s.queue.Push(estimate, len(s.offers)-1)
		}
	}
}

// isDominated takes from the colors of a path those of its rivals whose transparent segment is no
// longer than segmentMM. It reports whether that leaves none.
func (s *quickSFPS) isDominated(node topology.NodeID, segmentMM float64, colors []uint64) bool {
	for rival := s.latest[node]; rival != noLabel; rival = s.extended[rival].rival {
		if s.extended[rival].segmentMM <= segmentMM && !subtract(colors, s.colors[int(rival)*len(colors):]) {
			return true
		}
	}
	return false
}

// linksOf returns the links of a path from the source on, in the storage of dst.
func (s *quickSFPS) linksOf(dst []topology.LinkID, o offer) []topology.LinkID {
	dst = dst[:0]
	for ; o.parent != noLabel; o = s.extended[o.parent].offer {
		dst = append(dst, topology.LinkID(o.link))
	}
	slices.Reverse(dst)
	return dst
}

// hasLowerLinks is the tie-break between two offers of equal rank.
func (s *quickSFPS) hasLowerLinks(a, b int) bool {
	s.tiedA = s.linksOf(s.tiedA, s.offers[a])
	s.tiedB = s.linksOf(s.tiedB, s.offers[b])
	return slices.Compare(s.tiedA, s.tiedB) < 0
}
