package feasible

import (
	"math"
	"slices"

	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// This file is the dominance of SFPS, which is not in the paper and does not change the answer. It
// keeps the search from listing every feasible partial path.
//
// A label is settled when it is extended. Labels are rivals if they end at the same node, in the
// same mode and section. Rivals leave Q by rising rank, so a settled label is better than every
// rival that comes later. If it has also used no more of any limit, then any way on from the later
// label is open to the settled one too, in each color that both have. The later label loses those
// colors, and is dropped when it has none left.

// dominance lists the settled labels of a run.
type dominance struct {
	settled []settledLabel
	// latest has, for each mode, section and node, the index in settled of the rival that was
	// settled last, or noLabel.
	latest []int
	// colorsSoFar has, for each of settled, its colors and those of all its earlier rivals.
	colorsSoFar []uint64
	// comparisons counts those between labels that have not yet been counted as a step.
	comparisons int
}

// settledLabel is an entry in a list of rivals, which runs from the latest to the earliest.
type settledLabel struct {
	id       int
	previous int // an index in dominance.settled, or noLabel
	// mostUsed has the most of each limit that this label or an earlier rival has used.
	mostUsed progress
}

func (f *Finder) forgetSettled() {
	d := &f.sfps.dominance
	d.settled = d.settled[:0]
	d.colorsSoFar = d.colorsSoFar[:0]
	d.latest = buffer.Resized(d.latest, len(f.query.Modes)*(len(f.query.Via)+1)*f.graph.NumNodes())
	for i := range d.latest {
		d.latest[i] = noLabel
	}
}

// latestRival returns the entry of dominance.latest for the rivals of l.
func (f *Finder) latestRival(l *label) *int {
	modeAndSection := l.mode*(len(f.query.Via)+1) + l.viaPassed
	return &f.sfps.dominance.latest[modeAndSection*len(f.graph.Out)+int(l.node)]
}

// settle puts a label at the head of the list of its rivals.
func (f *Finder) settle(l *label, id int, mask []uint64) {
	d := &f.sfps.dominance
	size := f.query.Words
	latest := f.latestRival(l)
	at := len(d.settled)
	d.settled = append(d.settled, settledLabel{})
	d.colorsSoFar = slices.Grow(d.colorsSoFar, size)[:(at+1)*size]
	entry := &d.settled[at]
	entry.id = id
	entry.previous = *latest
	entry.mostUsed = l.progress
	*latest = at

	colors := mask[:size]
	if entry.previous == noLabel {
		copy(d.colorsSoFar[at*size:], colors)
		return
	}
	unite(d.colorsSoFar[at*size:], d.colorsSoFar[entry.previous*size:], colors)
	most := &entry.mostUsed
	earlier := &d.settled[entry.previous].mostUsed
	most.segmentMM = max(most.segmentMM, earlier.segmentMM)
	if !f.onlyReach {
		most.gathered = worstOf(&most.gathered, &earlier.gathered)
		most.rank.Hops = max(most.rank.Hops, earlier.rank.Hops)
		most.rank.MM = max(most.rank.MM, earlier.rank.MM)
	}
}

// isDominated takes from the mask of l the colors in which a settled rival dominates l, and
// reports whether that leaves none.
func (f *Finder) isDominated(l *label, mask []uint64) bool {
	d := &f.sfps.dominance
	size := f.query.Words
	for at := *f.latestRival(l); at != noLabel; at = d.settled[at].previous {
		d.comparisons++
		rival := &d.settled[at]

		// Mostly this rival and all earlier ones dominate, and their colors go in one pass.
		if f.sfps.watch.count == 0 && f.usesNoMore(&rival.mostUsed, l) {
			return !subtract(mask[:size], d.colorsSoFar[at*size:])
		}

		if !f.usesNoMore(&f.labels[rival.id].progress, l) {
			continue
		}
		rivalMask := f.mask(rival.id)
		if isSubset(rivalMask[size:], mask[size:]) && !subtract(mask[:size], rivalMask) {
			return true
		}
	}
	return false
}

// usesNoMore reports whether a rival has used no more than l of every limit that the query sets.
func (f *Finder) usesNoMore(rival *progress, l *label) bool {
	if rival.segmentMM > l.segmentMM && f.query.Modes[l.mode].ReachKm != 0 {
		return false
	}
	return f.onlyReach || f.usesNoMoreOfOthers(rival, l)
}

// usesNoMoreOfOthers is the part of [Finder.usesNoMore] for constraints and impairments.
func (f *Finder) usesNoMoreOfOthers(rival *progress, l *label) bool {
	q := &f.query
	return (q.Modes[l.mode].Index == 0 || isNoWorse(&rival.gathered, &l.gathered)) &&
		(q.MaxHops == math.MaxInt || rival.rank.Hops <= l.rank.Hops) &&
		(q.MaxKm == 0 || rival.rank.MM <= l.rank.MM)
}

// isNoWorse reports whether a has no more than b of every impairment. Less noise alone is not enough,
// because the rest of the path decides which impairment will matter.
func isNoWorse(a, b *spectrum.Accumulated) bool {
	return a.Noise <= b.Noise && a.DispersionPsPerNm <= b.DispersionPsPerNm &&
		a.PMDSquared <= b.PMDSquared && a.PDLSquared <= b.PDLSquared
}

// worstOf returns the more of each impairment.
func worstOf(a, b *spectrum.Accumulated) spectrum.Accumulated {
	return spectrum.Accumulated{
		Noise:             max(a.Noise, b.Noise),
		DispersionPsPerNm: max(a.DispersionPsPerNm, b.DispersionPsPerNm),
		PMDSquared:        max(a.PMDSquared, b.PMDSquared),
		PDLSquared:        max(a.PDLSquared, b.PDLSquared),
	}
}

// uselessReturn returns the node that l came from, if the parent of l is sure to dominate a label
// that goes back there. That is not sure after a regenerator or with a Via, and then it returns noNode.
func (f *Finder) uselessReturn(l *label) topology.NodeID {
	if l.parent == noLabel || f.graph.Regenerator[l.node] || len(f.query.Via) > 0 {
		return noNode
	}
	return f.labels[l.parent].node
}

// comparisonsPerStep is how many comparisons of rivals count as one step, in a query with a Via.
// There a label may have thousands of rivals, and the step limit would else be no limit on time.
const comparisonsPerStep = 16

func (f *Finder) countStep() {
	f.Steps++
	if len(f.query.Via) > 0 {
		d := &f.sfps.dominance
		f.Steps += d.comparisons / comparisonsPerStep
		d.comparisons %= comparisonsPerStep
	}
}

// isSubset reports whether b has every bit of a.
func isSubset(a, b []uint64) bool {
	for i, word := range a {
		if word&^b[i] != 0 {
			return false
		}
	}
	return true
}
