package modes

import (
	"math"

	"github.com/flexgrid-go/eon/topology"
)

// Sums is what a signal has gathered on a transparent segment. Polarization-mode dispersion (PMD)
// and polarization-dependent loss (PDL) are random, so it is their squares that add up.
type Sums struct {
	Noise             float64
	DispersionPsPerNm float64
	PMDSquared        float64
	PDLSquared        float64
}

// Element is what a link or a node does to a signal that passes it, apart from adding noise.
type Element struct{ DispersionPsPerNm, PMDPs, PDLdB float64 }

// Node is an [Element] that also adds noise to a signal that begins or ends there.
type Node struct {
	Element
	// TerminalNoise is that noise-to-signal ratio, for a signal of the symbol rate GBd. If either
	// symbol rate is 0, it is the same for every signal.
	TerminalNoise, GBd float64
}

// sums returns the element's figures in the form in which they add up.
func (e Element) sums() Sums {
	// Sums of multiples of 2^-32 are exact up to two million, which is more than the dispersion of a
	// fiber around the Earth. Rounding down keeps a path that is exactly at a limit within it.
	roundDown := func(x float64) float64 { return math.Ldexp(math.Floor(math.Ldexp(x, 32)), -32) }
	return Sums{
		DispersionPsPerNm: roundDown(e.DispersionPsPerNm),
		PMDSquared:        roundDown(e.PMDPs * e.PMDPs),
		PDLSquared:        roundDown(e.PDLdB * e.PDLdB),
	}
}

func (s *Sums) add(more *Sums) {
	s.Noise += more.Noise
	s.DispersionPsPerNm += more.DispersionPsPerNm
	s.PMDSquared += more.PMDSquared
	s.PDLSquared += more.PDLSquared
}

// noiseFor returns the node's terminal noise for a signal of that symbol rate.
func (n *Node) noiseFor(gbd float64) float64 {
	if n.GBd == 0 || gbd == 0 {
		return n.TerminalNoise
	}
	// The same noise density meets a wider signal. No signal survives a ratio above 1.
	return Summable(min(n.TerminalNoise*gbd/n.GBd, 1))
}

// impairments is what the links and nodes of a network do to a signal, in any mode.
type impairments struct {
	topology *topology.Topology
	hops     []hop  // by link
	nodes    []Node // by node
	// hasNodeNoise is set if some node has terminal noise.
	hasNodeNoise bool
}

// hop is a link with its two nodes.
type hop struct {
	from, to topology.NodeID
	// isAfterRegenerator and isBeforeRegenerator say that a transparent segment begins, or ends, with
	// this link on every path.
	isAfterRegenerator, isBeforeRegenerator bool
	// atStart is what the first node adds, if a segment begins there. onTheWay is what the link and
	// its last node add.
	atStart, onTheWay Sums
}

// newImpairments returns nil if the spec has no figures for links or nodes.
func newImpairments(s *Spec) *impairments {
	if s.Links == nil && s.Nodes == nil {
		return nil
	}
	t := s.Topology
	all := &impairments{topology: t, hops: make([]hop, t.NumLinks()), nodes: make([]Node, t.NumNodes())}
	copy(all.nodes, s.Nodes)
	for _, n := range all.nodes {
		all.hasNodeNoise = all.hasNodeNoise || n.TerminalNoise != 0
	}
	for id := range all.hops {
		link := t.Link(topology.LinkID(id))
		h := &all.hops[id]
		h.from = link.From
		h.to = link.To
		h.isAfterRegenerator = t.Node(link.From).Regenerator
		h.isBeforeRegenerator = t.Node(link.To).Regenerator
		if s.Links != nil {
			h.atStart = all.nodes[link.From].sums()
			h.onTheWay = s.Links[id].sums()
			lastNode := all.nodes[link.To].sums()
			h.onTheWay.add(&lastNode)
		}
	}
	return all
}

// cross adds to s what a signal of that symbol rate gathers on a link of a path from source to
// target, apart from the link's own noise. It reports whether a transparent segment ends there.
func (all *impairments) cross(s *Sums, l topology.LinkID, source, target topology.NodeID, gbd float64) (segmentEnds bool) {
	h := &all.hops[l]
	if h.isAfterRegenerator || h.from == source {
		s.add(&h.atStart)
		s.Noise += all.nodes[h.from].noiseFor(gbd)
	}
	s.add(&h.onTheWay)
	segmentEnds = h.isBeforeRegenerator || h.to == target
	if segmentEnds {
		s.Noise += all.nodes[h.to].noiseFor(gbd)
	}
	return segmentEnds
}
