package search

import (
	"math"
	"slices"

	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Colors gives each link a set of colors in each mode. A color is a bit, and stands
// for a place in the spectrum.
type Colors interface {
	// FillColors overwrites dst. It is called at most once a search for each mode
	// and link.
	FillColors(dst []uint64, mode int, l topology.LinkID)
}

// Query asks for the best feasible path: one that has no loop, keeps the limits and,
// in some mode, stays within reach and has a color common to all its links.
type Query struct {
	Source, Target topology.NodeID
	Costs          []float64
	// Via is nodes to pass in order: distinct, and neither the source nor the target.
	Via []topology.NodeID
	// MaxHops and MaxKm are 0 for no limit.
	MaxHops int
	MaxKm   float64
	// Modes gives the reaches and, if there is a View, the noise that each bears.
	Modes []spectrum.Mode
	View  *spectrum.View
	// Colors fills Words words. If it is nil, only reach counts.
	Colors Colors
	Words  int
	// StepLimit bounds the partial paths that are extended.
	StepLimit int
}

// Finder answers queries on one graph. A search returns the links of a path, which
// hold until the next search, or spectrum.NoSpectrum if no path is feasible, or
// spectrum.SearchLimit. It allocates nothing once its buffers have grown.
type Finder struct {
	g *Graph
	Query
	// Steps is the number of partial paths that the last search extended.
	Steps int

	reachMM  []float64 // by mode
	maxMM    float64
	legs     []leg // one more than Via
	passing  []int // by node: its place in Via, counted from 1, or 0
	guided   bool  // whether the legs steer the search
	branch   branch
	compared int // labels, since that was last counted as a step

	colors   []uint64 // by mode and link
	filledIn []uint64 // the search in which each was filled
	searches uint64

	labels   []label
	masks    []uint64 // for each label, its colors and then its watched nodes
	stride   int
	settled  []int // by mode, leg and node, the latest peer or -1
	peers    []peer
	served   []uint64 // by peer, its colors and those of the peers before it
	watched  []int    // by node, its bit among the watched nodes or -1
	nWatched int
	queue    queue

	hopes, hopeStorage []uint64  // by mode and node; nil until a search has run for long
	stepsBeforeHopes   int       // about as much work as finding them
	spanLeftMM         []float64 // by node, once there are hopes
	nearest            queue
	waiting            []topology.NodeID

	links, other []topology.LinkID
	visited      []bool
}

// NewFinder returns a finder for g.
func NewFinder(g *Graph) *Finder {
	n := len(g.out)
	f := &Finder{g: g, watched: make([]int, n), passing: make([]int, n), visited: make([]bool, n), branch: branch{closed: make([]bool, n)}}
	f.queue.ties, f.stepsBeforeHopes = f, 256+n
	return f
}

func (f *Finder) begin(q *Query) {
	if f.Query, f.Steps, f.maxMM = *q, 0, wholeMM(q.MaxKm); q.MaxHops == 0 {
		f.MaxHops = math.MaxInt
	}
	clear(f.passing)
	for i, n := range q.Via {
		f.passing[n] = i + 1
	}
	if q.Colors == nil {
		f.Words = 1
	}
	f.reachMM = f.reachMM[:0]
	for _, m := range q.Modes {
		f.reachMM = append(f.reachMM, wholeMM(m.ReachKm))
	}
	f.searches++
	f.filledIn = buffer.Resized(f.filledIn, len(q.Modes)*len(f.g.arcs))
	f.colors = buffer.Resized(f.colors, len(f.filledIn)*f.Words)
}

func (f *Finder) colorsOf(mode int, l topology.LinkID) []uint64 {
	i := mode*len(f.g.arcs) + int(l)
	colors := f.colors[i*f.Words : (i+1)*f.Words]
	if f.filledIn[i] != f.searches {
		f.filledIn[i], colors[0] = f.searches, 1
		if f.Colors != nil {
			f.Colors.FillColors(colors, mode, l)
		}
	}
	return colors
}

// progress is what decides how a partial path may go on.
type progress struct {
	rank rank
	// Both since the last regenerator.
	spanMM, noise float64
	leg           int // how many of Via it has passed
}

// advance takes p over an arc, and reports whether the limits and the mode allow that.
func (f *Finder) advance(p *progress, a *arc, mode int) bool {
	p.rank, p.spanMM = p.rank.over(*a, f.Costs[a.link]), p.spanMM+a.mm
	ok := p.spanMM <= f.reachMM[mode] && p.rank.reachable() && p.rank.hops <= f.MaxHops && p.rank.mm <= f.maxMM
	if m := &f.Modes[mode]; m.Index != 0 && f.View != nil {
		added, most := f.View.Noise(*m, a.link)
		p.noise += added
		ok = ok && p.noise <= most
	}
	if f.g.regenerator[a.to] {
		p.spanMM, p.noise = 0, 0
	}
	switch place := f.passing[a.to]; {
	case place != 0:
		p.leg++
		return ok && place == p.leg
	case a.to == f.Target:
		return ok && p.leg == len(f.Via)
	}
	return ok
}

// leg is the part of a path up to one of Via, or up to the target.
type leg struct {
	tree *Tree // best paths to its end, feasible or not
	rest rank  // the least that the later legs add
}

// maxLegNodes bounds the memory of a search, in legs x nodes.
const maxLegNodes = 1 << 22

// findBounds grows the legs' trees, each clear of the nodes that other legs end at.
func (f *Finder) findBounds(q *Query) error {
	if (len(q.Via)+1)*len(f.g.out) > maxLegNodes {
		return spectrum.SearchLimit
	}
	for len(f.legs) <= len(q.Via) {
		f.legs = append(f.legs, leg{tree: NewTree(f.g)})
	}
	var stops []topology.NodeID
	if len(q.Via) > 0 {
		stops = slices.Concat([]topology.NodeID{q.Source}, q.Via, []topology.NodeID{q.Target})
	}
	end, rest := q.Target, rank{}
	for i := len(q.Via); i >= 0; i-- {
		var avoid []topology.NodeID
		if stops != nil {
			avoid = slices.Concat(stops[:i], stops[i+2:])
		}
		l := &f.legs[i]
		l.tree.grow(q.Costs, everyNode, end, avoid)
		if l.rest = rest; i > 0 {
			end = q.Via[i-1]
			rest = rest.plus(l.tree.dist[end])
		}
	}
	return nil
}

// toGo bounds from below the rest of a path that is at a node on a leg.
func (f *Finder) toGo(n topology.NodeID, leg int) rank {
	return f.legs[leg].tree.dist[n].plus(f.legs[leg].rest)
}

// intersect sets dst to the colors common to a and b, and reports whether there
// are any.
func intersect(dst, a, b []uint64) bool {
	var some uint64
	for i := range b {
		dst[i] = a[i] & b[i]
		some |= dst[i]
	}
	return some != 0
}
