package spectrum

import (
	"math"

	"github.com/flexgrid-go/eon/spectrum/internal/modes"
	"github.com/flexgrid-go/eon/topology"
)

// Quality is a lightpath's quality of transmission (QoT). The SNR, the margin and the penalty are
// those of the transparent segment with the least margin.
type Quality struct {
	// SNRdB is the SNR in the signal's bandwidth, before penalties. It is +Inf if the network has no
	// noise figures for the lightpath's mode. MarginDB is how far SNRdB, less the penalty, lies above
	// the mode's threshold, so it is at least [Config].MarginDB. It is +Inf if the mode has no SNR
	// threshold.
	SNRdB, MarginDB float64
	// CrosstalkDB is the inter-core crosstalk of the segment that has most: the present value if
	// crosstalk is [Precise], and otherwise the worst case. It is -Inf if there is no crosstalk.
	CrosstalkDB float64
	// PenaltyDB is the sum of the mode's [Penalties]. It has been taken off MarginDB, but not off SNRdB.
	PenaltyDB float64
}

// Quality returns the present SNR, margin, crosstalk and penalty of a live lightpath. Of lp, it reads
// only the ID. If the lightpath is unknown or has failed, all four figures are NaN.
func (v *View) Quality(lp Lightpath) Quality {
	if !v.isMade() || v.lightpaths.get(lp.ID) == nil {
		return Quality{SNRdB: math.NaN(), MarginDB: math.NaN(), CrosstalkDB: math.NaN(), PenaltyDB: math.NaN()}
	}
	live := v.lightpaths.get(lp.ID)
	q := Quality{SNRdB: math.Inf(1), MarginDB: math.Inf(1), CrosstalkDB: math.Inf(-1)}
	for firstHop := 0; firstHop < live.Path.Hops(); {
		endHop := endOfSegment(live.Path, firstHop)
		noise, penaltyDB := v.modes.Measure(live.Mode.Index, live.Path, firstHop, endHop)
		if v.crosstalk != NoCrosstalk {
			ratio := v.crosstalkOn(live, v.coupling.SegmentFrom(live.Path, firstHop, nil))
			q.CrosstalkDB = max(q.CrosstalkDB, decibels(ratio))
			if v.config.CrosstalkAsNoise && noise != 0 {
				noise += ratio
			}
		}
		// With no noise figures every segment has an infinite SNR, and the penalty alone tells the worst.
		snrDB := -decibels(noise)
		left, leastLeft := snrDB-penaltyDB, q.SNRdB-q.PenaltyDB
		if left < leastLeft || left == leastLeft && penaltyDB > q.PenaltyDB {
			q.SNRdB = snrDB
			q.PenaltyDB = penaltyDB
		}
		firstHop = endHop
	}
	if limits := v.modes.Limits(live.Mode.Index); limits != nil && limits.MinSNRdB != 0 {
		q.MarginDB = q.SNRdB - q.PenaltyDB - limits.MinSNRdB
	}
	return q
}

// endOfSegment returns the hop after the last of the transparent segment that begins at a hop of p.
func endOfSegment(p topology.Path, firstHop int) int {
	t := p.Topology()
	for hop := firstHop; hop < p.Hops(); hop++ {
		if t.Node(t.Link(p.Link(hop)).To).Regenerator {
			return hop + 1
		}
	}
	return p.Hops()
}

// decibels converts a power ratio. The conversion keeps the product from fusing with a later sum.
func decibels(ratio float64) float64 { return float64(10 * math.Log10(ratio)) }

// Accumulated is what a signal has gathered since its source or its last regenerator. A router adds
// it up with [View.Accumulate], from the zero value. A search may compare two partial paths that reach
// the same node in the same mode. If each figure of the first is at most that of the second, these
// figures let the first go on wherever they let the second.
type Accumulated struct {
	// Noise is a noise-to-signal ratio.
	Noise             float64
	DispersionPsPerNm float64
	// PMDSquared is in ps², and PDLSquared in dB².
	PMDSquared, PDLSquared float64
}

// Accumulate lets a router follow a signal link by link, on a path from source to target. It adds to
// sum what a signal in the mode m gathers on the link l and at its nodes, and reports whether m still
// tolerates the transparent segment. If not, m works on no path that begins with the links so far. At
// a regenerator, Accumulate sets sum back to zero. It may leave out figures that do not matter to m.
//
// The sums are exact. So a path works in m, as [View.Modes] judges it, if and only if Accumulate
// accepts every link and each transparent segment is within m.ReachKm.
func (v *View) Accumulate(sum *Accumulated, m Mode, l topology.LinkID, source, target topology.NodeID) bool {
	if sum == nil || !v.isMade() || !v.topo.HasLink(l) {
		return false
	}
	limits := v.modes.Limits(m.Index)
	return limits == nil || limits.Cross((*modes.Sums)(sum), l, source, target)
}

// HasImpairments reports whether a mode has penalties or a limit of dispersion, a node adds noise, or
// a class of signal has noise figures of its own. If so, a router must use [View.Accumulate] in place
// of [View.Noise], and a mode that tolerates more noise than another may still fail where the other
// works.
func (v *View) HasImpairments() bool { return v.isMade() && v.modes.HasImpairments() }

// NodeAddsNoise reports whether a node adds noise of its own to the signals that begin or end there:
// see [NodeImpairments]. A mode may work on a path through such a node, and yet fail on the part of the
// path that ends there. So a search must not judge a path by asking [View.Modes] about such a part.
func (v *View) NodeAddsNoise(n topology.NodeID) bool {
	return v.isMade() && v.topo.HasNode(n) && v.modes.NodeAddsNoise(n)
}
