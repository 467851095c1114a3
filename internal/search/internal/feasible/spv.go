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
	prefixes []prefix // by number of hops
	onPath   []bool   // by node
	colors   []uint64 // the storage of the prefixes' colors
	mode     int

	best  shortest.Rank     // that of Finder.answer, or unreachable while there is none
	links []topology.LinkID // scratch for keepIfBest
}

// prefix is the first few links of the path that is being walked.
type prefix struct {
	progress
	last   topology.LinkID
	colors []uint64 // those that all its links have
	longer *prefix  // the prefix of one more hop
}

// reset makes room for a prefix of each length, and sets that of no hops, which has every color.
func (s *spvState) reset(nodes, colorWords int) {
	s.onPath = buffer.Zeroed(s.onPath, nodes)
	s.prefixes = buffer.Resized(s.prefixes, nodes+1)
	s.colors = buffer.Resized(s.colors, len(s.prefixes)*colorWords)
	var longer *prefix
	for hops := nodes; hops >= 0; hops-- {
		p := &s.prefixes[hops]
		p.colors = s.colors[hops*colorWords:][:colorWords]
		p.longer = longer
		longer = p
	}
	words.Set(s.prefixes[0].colors, 0, 64*colorWords)
	s.best = shortest.Unreachable()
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
	s.reset(f.graph.NumNodes(), f.query.Words)

	walk := (*Finder).walkTree
	if f.isSimple() {
		walk = (*Finder).quickWalkTree
	}
	for s.mode = range q.Modes {
		if finished := walk(f, q.Source, &s.prefixes[0]); !finished {
			return nil, spectrum.SearchLimit
		}
	}
	if !s.best.Reachable() {
		return nil, spectrum.NoSpectrum
	}
	return f.answer, nil
}

// walkTree visits, depth first, every feasible path that begins with the given one, which ends at
// node. It returns false if the step limit or an interruption stopped it. The constraints C1 to C4
// are those of Section III.B of Wang et al.
func (f *Finder) walkTree(node topology.NodeID, path *prefix) (finished bool) {
	if node == f.query.Target {
		f.keepIfBest(path)
		return true
	}
	if f.Steps >= f.query.StepLimit || f.isInterrupted() {
		return false
	}
	f.Steps++

	f.spv.onPath[node] = true
	arcs := f.graph.Out[node]
	for i := range arcs {
		arc := &arcs[i]
		if f.spv.onPath[arc.To] {
			continue
		}
		// C1: the longer path must be in reach.
		if !f.advance(&path.longer.progress, &path.progress, arc, f.spv.mode) {
			continue
		}
		// C2 to C4: the same block must be free on all its links.
		if !f.narrow(path.longer.colors, path.colors, f.spv.mode, arc.Link) {
			continue
		}
		path.longer.last = arc.Link
		if !f.walkTree(arc.To, path.longer) {
			return false
		}
	}
	f.spv.onPath[node] = false
	return true
}

// keepIfBest makes a path that ends at the target the answer, if it is the best so far.
func (f *Finder) keepIfBest(path *prefix) {
	s := &f.spv
	if s.best.Less(path.rank) {
		return
	}
	s.links = s.links[:0]
	for hops := 1; hops <= path.rank.Hops; hops++ {
		s.links = append(s.links, s.prefixes[hops].last)
	}
	if path.rank != s.best || slices.Compare(s.links, f.answer) < 0 {
		s.best = path.rank
		f.answer = append(f.answer[:0], s.links...)
	}
}
