package defrag

import (
	"math/bits"

	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// route is what lies on some cores of the new lightpath's path.
type route struct {
	v          *spectrum.View
	cores      spectrum.CoreSet
	onRoute    []bool // by row
	lightpaths []spectrum.Lightpath
	// segments is by lightpath, and then by hop.
	segments []segment
	masks    []uint64 // storage of the segments' starts
	// near is the segments that overlap nearBlock.
	near       []int
	nearBlock  spectrum.Block
	free       spectrum.Mask
	footprints footprints
}

// segment is consecutive hops of a lightpath that lie on the route and have the
// same block. Unless it was converted before, that is a whole shared stretch.
type segment struct {
	hops
	start, width int
	// starts is where else it would fit now, once that is known.
	starts []uint64
	stuck  bool // there are none
}

// hops is the range [first, end) of the hops of one of the route's lightpaths.
type hops struct{ lightpath, first, end int }

func (rt *route) read(v *spectrum.View, p topology.Path, cores spectrum.CoreSet) {
	rt.v, rt.cores, rt.onRoute = v, cores, buffer.Zeroed(rt.onRoute, v.NumRows())
	for l := range p.Links() {
		rt.onRoute[v.Row(l)] = true
	}
	rt.lightpaths, rt.segments, rt.masks = rt.lightpaths[:0], rt.segments[:0], rt.masks[:0]
	rt.nearBlock = spectrum.Block{}
	for lp := range v.Lightpaths() {
		before := len(rt.segments)
		for hop := 0; hop < lp.Path.Hops() && lp.Cores&cores != 0; hop++ {
			if !rt.onRoute[v.Row(lp.Path.Link(hop))] {
				continue
			}
			start, last := lp.BlockAt(hop).Start, len(rt.segments)-1
			if last >= before && rt.segments[last].end == hop && rt.segments[last].start == start {
				rt.segments[last].end++
			} else {
				rt.segments = append(rt.segments, segment{hops: hops{len(rt.lightpaths), hop, hop + 1}, start: start, width: rt.footprints.of(v, &lp).Width})
			}
		}
		if len(rt.segments) > before {
			rt.lightpaths = append(rt.lightpaths, lp)
		}
	}
}

// isStuck works a segment's starts out when first asked, since most windows are never looked at.
func (rt *route) isStuck(s *segment) bool {
	if s.starts == nil {
		rt.masks = append(rt.masks, rt.startsOn(s.hops)...)
		s.starts = rt.masks[len(rt.masks)-words.For(rt.v.Slots()):]
		s.stuck = !words.Any(s.starts)
	}
	return s.stuck
}

// startsOn returns where a lightpath's block is free on some of its hops. The
// result holds until the next call.
func (rt *route) startsOn(h hops) []uint64 {
	lp := &rt.lightpaths[h.lightpath]
	rt.v.LinkFree(&rt.free, lp.Path.Link(h.first), lowest(lp.Cores))
	for hop, free := h.first, rt.free.Words(); hop < h.end; hop++ {
		for core := range lp.Cores.All() {
			for i := range free {
				free[i] &= rt.v.FreeWord(lp.Path.Link(hop), core, i)
			}
		}
	}
	f := rt.v.FootprintOf(*lp)
	f.KeepStarts(&rt.free, lowest(lp.Cores))
	return rt.free.Words()
}

// findWindows sets dst to the starts of the windows that hold nothing immovable.
func (rt *route) findWindows(dst *spectrum.Mask, f *spectrum.Footprint, oneEnd bool) {
	width := f.Width
	permitted(dst, rt.v, f, lowest(rt.cores))
	for r := range rt.v.Walls() {
		if rt.onRoute[rt.v.Row(r.Link)] && r.Cores&rt.cores != 0 {
			dst.Remove(spectrum.Block{Start: r.Block.Start - width + 1, End: r.Block.End})
		}
	}
	for _, s := range rt.segments {
		if lp := &rt.lightpaths[s.lightpath]; lp.Pinned || !lp.Converted() && (rt.lacksConverter(lp, s.first) || !oneEnd && rt.lacksConverter(lp, s.end)) {
			dst.Remove(spectrum.Block{Start: s.start - width + 1, End: s.start + s.width})
		}
	}
}

func (rt *route) lacksConverter(lp *spectrum.Lightpath, node int) bool {
	_, spare, needed := rt.v.ConverterNeed(*lp, node)
	return needed && spare < 1
}

// segmentsNear returns, in order, segments among which are all that overlap a
// window. It serves the next few dozen windows up from the same list.
func (rt *route) segmentsNear(window spectrum.Block) []int {
	if window.Start < rt.nearBlock.Start || window.End > rt.nearBlock.End {
		rt.near, rt.nearBlock = rt.near[:0], spectrum.Block{Start: window.Start, End: window.End + 32}
		for i, s := range rt.segments {
			if rt.nearBlock.Overlaps(spectrum.Block{Start: s.start, End: s.start + s.width}) {
				rt.near = append(rt.near, i)
			}
		}
	}
	return rt.near
}

// meet reports whether two ranges of hops have a core of a link in common.
func (rt *route) meet(a, b hops) bool {
	p, q := &rt.lightpaths[a.lightpath], &rt.lightpaths[b.lightpath]
	for i := a.first; i < a.end; i++ {
		for j := b.first; j < b.end; j++ {
			if rt.v.Row(p.Path.Link(i)) == rt.v.Row(q.Path.Link(j)) {
				return p.Cores&q.Cores != 0
			}
		}
	}
	return false
}

func lowest(cores spectrum.CoreSet) int { return bits.TrailingZeros64(uint64(cores)) }
