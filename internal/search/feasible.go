package search

import (
	"cmp"
	"math"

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

// Query asks for the best feasible path: one that has no loop and, in some mode,
// stays within reach and has a color common to all its links.
type Query struct {
	Source, Target topology.NodeID
	Costs          []float64
	// Modes gives the reaches.
	Modes []spectrum.Mode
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

	reachMM []float64 // by mode
	bound   *Tree     // best paths to the target, feasible or not
	guided  bool      // whether bound steers the search

	colors   []uint64 // by mode and link
	filledIn []uint64 // the search in which each was filled
	searches uint64

	labels   []label
	masks    []uint64 // for each label, its colors and then its watched nodes
	stride   int
	settled  []int // by mode and node, the latest settled label or -1
	watched  []int // by node, its bit among the watched nodes or -1
	nWatched int
	queue    queue

	links, other []topology.LinkID
	visited      []bool
}

// NewFinder returns a finder for g.
func NewFinder(g *Graph) *Finder {
	n := len(g.out)
	f := &Finder{g: g, bound: NewTree(g), watched: make([]int, n), visited: make([]bool, n)}
	f.queue.ties = f
	return f
}

func (f *Finder) begin(q *Query) {
	f.Query, f.Steps = *q, 0
	if q.Colors == nil {
		f.Words = 1
	}
	f.reachMM = f.reachMM[:0]
	for _, m := range q.Modes {
		// The most whole millimeters that topology.Path would call within reach.
		km := cmp.Or(m.ReachKm, math.Inf(1))
		mm := math.Round(km * 1e6)
		if mm/1e6 > km {
			mm--
		}
		f.reachMM = append(f.reachMM, mm)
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

// spanAfter returns the distance since the last regenerator beyond an arc, and
// whether the mode reaches its end.
func (f *Finder) spanAfter(spanMM float64, a arc, mode int) (float64, bool) {
	spanMM += a.mm
	ok := spanMM <= f.reachMM[mode] && f.Costs[a.link] <= math.MaxFloat64
	if f.g.regenerator[a.to] {
		spanMM = 0
	}
	return spanMM, ok
}

// Connected reports whether links of finite cost lead from source to target.
func (f *Finder) Connected(q *Query) bool {
	f.bound.grow(q.Costs, q.Source, q.Target, nil)
	return f.bound.dist[q.Source].reachable()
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
