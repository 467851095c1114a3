package search

import (
	"slices"

	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Exhaustive walks the whole tree of feasible paths, and returns the best.
func (f *Finder) Exhaustive(q *Query) ([]topology.LinkID, error) {
	f.begin(q)
	f.stride = f.Words
	f.masks = buffer.Resized(f.masks, (len(f.g.out)+1)*f.stride) // one for each depth
	words.Set(f.masks, 0, 64*f.Words)
	best := unreachable()
	for mode := range q.Modes {
		clear(f.visited)
		f.other = f.other[:0]
		if !f.descend(q.Source, mode, progress{}, &best) {
			return nil, spectrum.SearchLimit
		}
	}
	if !best.reachable() {
		return nil, spectrum.NoSpectrum
	}
	return f.links, nil
}

// descend goes on from the path in f.other. It returns false at the step limit.
func (f *Finder) descend(n topology.NodeID, mode int, p progress, best *rank) bool {
	r := p.rank
	if n == f.Target {
		if r.less(*best) || r == *best && slices.Compare(f.other, f.links) < 0 {
			*best, f.links = r, append(f.links[:0], f.other...)
		}
		return true
	}
	if f.Steps == f.StepLimit {
		return false
	}
	f.Steps++
	f.visited[n] = true
	for _, a := range f.g.out[n] {
		next := p
		if f.visited[a.to] || !f.advance(&next, &a, mode) || !intersect(f.mask(r.hops+1), f.mask(r.hops), f.colorsOf(mode, a.link)) {
			continue
		}
		f.other = append(f.other[:r.hops], a.link)
		if !f.descend(a.to, mode, next, best) {
			return false
		}
	}
	f.visited[n] = false
	return true
}
