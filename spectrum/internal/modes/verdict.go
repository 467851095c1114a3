package modes

import (
	"math"

	"github.com/flexgrid-go/eon/topology"
)

// This file decides whether a mode tolerates the noise and the impairments of a path. A search asks
// link by link, and the table asks about a whole path. Both go through [Limits.Cross], so they agree.

// Cross adds to s what the mode's signal gathers on a link of a path from source to target. It reports
// whether the mode tolerates the transparent segment so far. At a regenerator, it sets s to zero.
func (m *Limits) Cross(s *Sums, l topology.LinkID, source, target topology.NodeID) bool {
	var isTolerated, segmentEnds bool
	switch {
	case m.impairments != nil:
		segmentEnds = m.gather(s, m.Noise, l, source, target)
		isTolerated = m.tolerates(s)
	case m.Noise != nil:
		s.Noise += m.Noise.ratios[l]
		segmentEnds = m.Noise.regenerated[l]
		isTolerated = s.Noise <= m.MaxNoise
	default:
		return true
	}
	if segmentEnds {
		*s = Sums{}
	}
	return isTolerated
}

// gather is the adding of Cross, for a mode that has impairments. The noise may be nil.
func (m *Limits) gather(s *Sums, noise *Noise, l topology.LinkID, source, target topology.NodeID) (segmentEnds bool) {
	if noise != nil {
		s.Noise += noise.ratios[l]
	}
	return m.impairments.cross(s, l, source, target, m.gbd)
}

// toleratesPath reports whether the mode tolerates every transparent segment of a path.
func (m *Limits) toleratesPath(p topology.Path, noise *pathNoise) bool {
	if m.impairments != nil {
		return m.toleratesImpairments(p)
	}
	return m.Noise == nil || noise.along(m.Noise, p) <= m.MaxNoise
}

// toleratesImpairments is toleratesPath for a mode that has impairments. Sums only grow along a
// segment, so it is enough to judge each segment at its end.
func (m *Limits) toleratesImpairments(p topology.Path) bool {
	if p.Topology() != m.impairments.topology {
		return p.Hops() == 0 // the zero path stands for any path
	}
	source, target := p.Source(), p.Target()
	var s Sums
	for l := range p.Links() {
		if segmentEnds := m.gather(&s, m.Noise, l, source, target); !segmentEnds {
			continue
		}
		if !m.tolerates(&s) {
			return false
		}
		s = Sums{}
	}
	return true
}

func (m *Limits) tolerates(s *Sums) bool { return s.Noise <= m.maxNoiseAfter(m.receiver.penaltyDB(s)) }

// maxNoiseAfter is MaxNoise for a threshold that a penalty has raised. It is negative if the penalty
// is infinite.
func (m *Limits) maxNoiseAfter(penaltyDB float64) float64 {
	switch {
	case math.IsInf(penaltyDB, 1):
		return -1
	case penaltyDB == 0 || m.Noise == nil:
		return m.MaxNoise
	}
	const nepersPerDB = math.Ln10 / 10
	// The conversion keeps the product from fusing with the difference.
	return float64(m.thresholdNoise*math.Exp(-nepersPerDB*penaltyDB)) - m.terminalNoise
}

// sumsOn returns what the signal gathers on the hops [firstHop, endHop) of a path, which are one
// transparent segment. The noise of the links is taken from the given table, which may be nil.
func (m *Limits) sumsOn(noise *Noise, p topology.Path, firstHop, endHop int) (s Sums) {
	for hop := firstHop; hop < endHop; hop++ {
		switch l := p.Link(hop); {
		case m.impairments != nil:
			m.gather(&s, noise, l, p.Source(), p.Target())
		case noise != nil:
			s.Noise += noise.ratios[l]
		}
	}
	return s
}

// maxLinkNoise returns the most that the links of a transparent segment may add in noise and crosstalk
// together, given the segment's penalties and the noise of its end nodes.
func (m *Limits) maxLinkNoise(p topology.Path, firstHop, endHop int) float64 {
	s := m.sumsOn(nil, p, firstHop, endHop)
	return m.maxNoiseAfter(m.receiver.penaltyDB(&s)) - s.Noise
}

// Measure returns the noise-to-signal ratio and the penalty of the mode with that Index, on the hops
// [firstHop, endHop) of a path, which are one transparent segment. The noise includes that of the
// terminals, but no crosstalk. It is 0 if the spec has no noise figures for the mode.
func (t *Table) Measure(index int, p topology.Path, firstHop, endHop int) (noise, penaltyDB float64) {
	m := t.Limits(index)
	if m == nil {
		m = t.unlimited
	}
	s := m.sumsOn(m.linkNoise, p, firstHop, endHop)
	if m.linkNoise != nil {
		noise = s.Noise + m.terminalNoise
	}
	return noise, m.receiver.penaltyDB(&s)
}
