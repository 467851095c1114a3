package feasible

import (
	"slices"

	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/search/internal/shortest"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// spvState is the memory of [Finder.SPV]. It describes the path that is being walked.
type spvState struct {
	links    []topology.LinkID // only as many as the path has hops are in use
	progress []progress        // by number of hops
	onPath   []bool            // by node
	colors   []uint64          // by number of hops: the colors common to the path's links that far

	best shortest.Rank // that of Finder.answer, or unreachable while there is none
}

// SPV is spectrum-constraint path vector searching, a baseline of Wang et al., who describe it in
// prose, with no numbered steps. It walks the whole tree of feasible paths from the source, here
// once in each mode, and returns the best of those that end at the target.
//
// The answer is that of [Finder.Best], unless rounding makes sums of costs tie differently. The
// time is exponential in the number of nodes.
func (f *Finder) SPV(q *Query) ([]topology.LinkID, error) {
	f.Prepare(q)
	s := &f.spv
	s.onPath = buffer.Zeroed(s.onPath, f.graph.NumNodes())
	s.links = buffer.Resized(s.links, f.graph.NumNodes())
	s.progress = buffer.Resized(s.progress, f.graph.NumNodes()+1)
	s.progress[0] = progress{}
	s.colors = buffer.Resized(s.colors, (f.graph.NumNodes()+1)*f.query.Words)
	words.Set(s.colors, 0, 64*f.query.Words) // a path of no hops has every color
	s.best = shortest.Unreachable()

	for mode := range q.Modes {
		if finished := f.walkTree(q.Source, mode, &s.progress[0]); !finished {
			return nil, spectrum.SearchLimit
		}
	}
	if !s.best.Reachable() {
		return nil, spectrum.NoSpectrum
	}
	return f.answer, nil
}

// walkTree visits, depth first, every feasible path that begins with spv.links, which ends at
// node. It returns false if the step limit or an interruption stopped it. The constraints C1 to C4
// are those of Section III.B of Wang et al.
func (f *Finder) walkTree(node topology.NodeID, mode int, path *progress) (finished bool) {
	s := &f.spv
	hops := path.rank.Hops
	if node == f.query.Target {
		// A leaf: keep the path if it is the best so far.
		links := s.links[:hops]
		if path.rank.Less(s.best) || path.rank == s.best && slices.Compare(links, f.answer) < 0 {
			s.best = path.rank
			f.answer = append(f.answer[:0], links...)
		}
		return true
	}
	if f.Steps >= f.query.StepLimit || f.isInterrupted() {
		return false
	}
	f.Steps++

	longer := &s.progress[hops+1]
	colors := s.colors[hops*f.query.Words:]
	longerColors := colors[f.query.Words:]
	s.onPath[node] = true
	arcs := f.graph.Out[node]
	for i := range arcs {
		arc := &arcs[i]
		if s.onPath[arc.To] {
			continue
		}
		// C1: the longer path must be in reach.
		if !f.advance(longer, path, arc, mode) {
			continue
		}
		// C2 to C4: the same block must be free on all its links.
		if !intersect(longerColors, colors, f.colorsOf(mode, arc.Link)) {
			continue
		}
		s.links[hops] = arc.Link
		if !f.walkTree(arc.To, mode, longer) {
			return false
		}
	}
	s.onPath[node] = false
	return true
}
