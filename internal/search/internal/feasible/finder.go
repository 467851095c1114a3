// Package feasible finds the cheapest path that can carry a signal: one that is in reach and has
// the same slots free on all its links.
//
// It has the three searches of Wang et al., "A study on the Dynamic Routing and Spectrum
// Allocation in Elastic Optical Networks with Mixed Line Rates", each in a file of its own:
// SFPS ([Finder.Best]), and its baselines [Finder.MSP] and [Finder.SPV]. [Finder.Ranked] builds
// on SFPS to list the k cheapest feasible paths. Begin with [Query], which says what is feasible.
// The files whose names begin with "quick" repeat SFPS and SPV for the commonest query, only for speed.
//
// The searches do not read the spectrum themselves. The caller gives each link a set of
// [Colors], and a path needs one color that all its links have. A color usually stands for a
// core and a start slot at which the signal's whole block is free. So contiguity is settled when
// the colors are made, and spectrum continuity is an intersection of bit sets.
package feasible

import (
	"math"

	"github.com/flexgrid-go/eon/internal/search/internal/shortest"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Query asks for the best feasible path, in the order of package shortest. A path is feasible if
// it has no loop, passes Via, and keeps to MaxHops and MaxKm; and if, in at least one of the
// Modes, each of its transparent segments is within the mode's limits and all its links have a
// color in common. A transparent segment ends at a regenerator or at an end of the path.
type Query struct {
	// Source and Target are the ends of the path.
	Source, Target topology.NodeID
	// Costs has the cost of each link. A link of infinite cost is not used.
	Costs []float64
	// Via has the nodes to pass, in order. They are distinct, and none is Source or Target.
	Via []topology.NodeID
	// MaxHops and MaxKm limit the whole path. 0 means no limit.
	MaxHops int
	MaxKm   float64
	// Modes are the modes to try. Each limits the length of a transparent segment to its reach.
	Modes []spectrum.Mode
	// View adds up the noise and the other impairments of a transparent segment, and says whether a
	// mode tolerates them. If View is nil, they do not count.
	View *spectrum.View
	// Colors gives the colors of the links. If it is nil, the spectrum does not count.
	Colors Colors
	// Words is the length of a set of colors, in words of 64 bits.
	Words int
	// StepLimit is the most partial paths that the search may extend.
	StepLimit int
	// Live is the network on which the request was made, and may be nil. Once it is interrupted,
	// the search ends as it does at the step limit. View cannot serve for that, because it may be
	// the empty network, which is never interrupted.
	Live *spectrum.View
	// IsPromising, if it is not nil, lets [Finder.EachRanked] skip paths. It gets the first links of
	// a path that has been listed, and returns false if no path that begins so is of any use. It
	// must not use the same finder.
	IsPromising func(firstLinks []topology.LinkID) bool
}

// Finder answers queries on one graph, one at a time.
//
// Each search returns the links of a path, which are valid until the next search. Its error is
// [spectrum.NoSpectrum] if no path is feasible, whatever the cause, or [spectrum.SearchLimit].
// A search for one path with no Via allocates nothing once the finder's buffers have grown.
type Finder struct {
	// Steps is the number of partial paths that the last search extended.
	Steps int

	graph *shortest.Graph

	// The present query, as Prepare leaves it.
	query    Query
	reachMM  []float64 // by mode
	maxMM    float64
	viaPlace []int // by node: its place in Via, counted from 1, or 0
	// onlyReach is true if reach is the query's one limit on a path. Most queries are so, and
	// their searches then neither add up nor compare anything else.
	onlyReach bool

	// takesNoShortcuts lets a test compare the quick searches with those that follow the paper.
	takesNoShortcuts bool

	// untilPoll counts down the calls of isInterrupted that do not ask the network.
	untilPoll int

	colors linkColors

	partialPaths
	sfps sfpsState
	msp  mspState
	spv  spvState

	answer []topology.LinkID
}

// NewFinder returns a finder for g.
func NewFinder(g *shortest.Graph) *Finder {
	f := &Finder{graph: g, viaPlace: make([]int, g.NumNodes()), sfps: newSFPSState(g.NumNodes())}
	f.queue.SetTieBreak(f.hasLowerLinks)
	f.sfps.quick.queue.SetTieBreak(f.sfps.quick.hasLowerLinks)
	return f
}

// Graph returns the graph that the finder was made for.
func (f *Finder) Graph() *shortest.Graph { return f.graph }

// Prepare makes q the present query. Every search begins with it, so only a caller of
// [Finder.IsOpen] needs it.
func (f *Finder) Prepare(q *Query) {
	f.Steps = 0
	f.untilPoll = 0
	f.query = *q
	if q.MaxHops == 0 {
		f.query.MaxHops = math.MaxInt
	}
	if q.Colors == nil {
		f.query.Words = 1 // for the one color that every link then has
	}
	f.maxMM = shortest.LimitMM(q.MaxKm)
	f.onlyReach = len(q.Via) == 0 && q.MaxHops == 0 && q.MaxKm == 0
	f.reachMM = f.reachMM[:0]
	for _, m := range q.Modes {
		f.reachMM = append(f.reachMM, shortest.LimitMM(m.ReachKm))
		if m.Index != 0 {
			f.onlyReach = false
		}
	}
	clear(f.viaPlace)
	for i, node := range q.Via {
		f.viaPlace[node] = i + 1
	}
	f.forgetColors()
}

// isSimple reports whether the present query is of the commonest kind, for which SFPS and SPV have a
// quick form: it has one mode, and no limit on a path but that mode's reach.
func (f *Finder) isSimple() bool {
	return f.onlyReach && len(f.query.Modes) == 1 && !f.takesNoShortcuts
}

// callsPerPoll is how many calls of isInterrupted share one question to the network. With precise
// crosstalk on many cores, that much work can take a few milliseconds.
const callsPerPoll = 16

// isInterrupted reports whether the caller has stopped waiting. It is quick enough for an inner
// loop, because it only asks now and then. Once it is true, it stays true for the present query.
func (f *Finder) isInterrupted() bool {
	f.untilPoll--
	return f.untilPoll < 0 && f.poll()
}

func (f *Finder) poll() (isInterrupted bool) {
	if f.query.Live.Interrupted() {
		return true
	}
	f.untilPoll = callsPerPoll
	return false
}

// IsOpen reports whether, in the present query, a link has a finite cost and a color in some mode.
func (f *Finder) IsOpen(l topology.LinkID) bool {
	for mode := range f.query.Modes {
		if words.Any(f.colorsOf(mode, l)) {
			return !math.IsInf(f.query.Costs[l], 1)
		}
	}
	return false
}

// progress is how much of the query's limits a partial path has used.
type progress struct {
	rank shortest.Rank
	// segmentMM and gathered are the length and the impairments since the source or the last
	// regenerator. If [Finder.onlyReach] is true, gathered is not kept up and may hold anything.
	segmentMM float64
	viaPassed int // how many nodes of Via lie behind
	gathered  spectrum.Accumulated
}

// advance sets longer to the progress of a path after one more arc. It reports whether the longer
// path is still feasible in the mode, leaving aside colors and loops. If not, longer is of no use.
func (f *Finder) advance(longer, path *progress, arc *shortest.Arc, mode int) bool {
	segmentMM := path.segmentMM + arc.MM
	if segmentMM > f.reachMM[mode] {
		return false
	}
	rank := path.rank.Over(arc, f.query.Costs[arc.Link])
	if !rank.Reachable() {
		return false
	}
	if f.graph.Regenerator[arc.To] {
		segmentMM = 0
	}
	longer.rank = rank
	longer.segmentMM = segmentMM
	longer.viaPassed = path.viaPassed
	return f.onlyReach || f.advanceOtherLimits(longer, path, arc, mode)
}

// advanceOtherLimits is the part of [Finder.advance] for constraints and impairments.
func (f *Finder) advanceOtherLimits(longer, path *progress, arc *shortest.Arc, mode int) bool {
	q := &f.query
	if longer.rank.Hops > q.MaxHops || longer.rank.MM > f.maxMM {
		return false
	}
	longer.gathered = path.gathered
	if m := &q.Modes[mode]; m.Index != 0 && q.View != nil { // only a mode with an Index has such limits
		if !q.View.Accumulate(&longer.gathered, *m, arc.Link, q.Source, q.Target) {
			return false
		}
	}
	if place := f.viaPlace[arc.To]; place != 0 {
		longer.viaPassed++
		return place == longer.viaPassed
	}
	return arc.To != q.Target || longer.viaPassed == len(q.Via)
}
