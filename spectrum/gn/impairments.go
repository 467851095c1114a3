package gn

import (
	"math"
	"slices"

	"github.com/flexgrid-go/eon/internal/linesystem"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// withLinkImpairments returns c with impairments for each link that has none in either direction.
func withLinkImpairments(
	c spectrum.Config, t *topology.Topology, of func(topology.LinkID) spectrum.LinkImpairments,
) spectrum.Config {
	isGiven := map[topology.LinkID]bool{}
	for _, given := range c.LinkImpairments {
		isGiven[given.Link] = true
	}
	var computed []spectrum.LinkImpairments
	for id := range topology.LinkID(t.NumLinks()) {
		if !isGiven[id] && !isGiven[t.Link(id).Reverse] {
			computed = append(computed, of(id))
		}
	}
	c.LinkImpairments = slices.Concat(computed, c.LinkImpairments)
	return c
}

// impairmentsOf returns what a link's fibers and amplifiers do to a signal.
func (d *designedLine) impairmentsOf(id topology.LinkID) spectrum.LinkImpairments {
	link := &d.links[id]
	return spectrum.LinkImpairments{Link: id, DispersionPsPerNm: link.DispersionPsPerNm, PMDPs: link.PMDPs, PDLdB: link.PDLdB}
}

// impairmentsOf returns a link's dispersion, which is all that a line without equipment knows of.
func (n *network) impairmentsOf(id topology.LinkID) spectrum.LinkImpairments {
	dispersion := 0.0
	for _, g := range n.spans[id] {
		dispersion += g.count * g.Km * g.DispersionPsPerNmKm
	}
	return spectrum.LinkImpairments{Link: id, DispersionPsPerNm: math.Abs(dispersion)}
}

// limitsDispersion reports whether any format or line rate needs to know the links' dispersion.
func limitsDispersion(c spectrum.Config) bool {
	return slices.ContainsFunc(c.Formats, func(f spectrum.Format) bool { return f.MaxDispersionPsPerNm != 0 }) ||
		slices.ContainsFunc(c.LineRates, func(l spectrum.LineRate) bool { return l.MaxDispersionPsPerNm != 0 })
}

// lineRateWarnings tells what line rates have that a line without equipment does not model. The config
// is the one that the user gave.
func (l Line) lineRateWarnings(c spectrum.Config) []string {
	var notes linesystem.Notes
	for _, rate := range c.LineRates {
		switch {
		case rate.Penalties == nil || len(c.LinkImpairments) > 0:
		case !limitsDispersion(c):
			notes.Add("penalties for dispersion, PMD and PDL are not modeled without GNPy's equipment as the line, "+
				"so a margin may be too good", rate.Name)
		case len(rate.Penalties.PMD)+len(rate.Penalties.PDL) > 0:
			notes.Add("penalties for PMD and PDL are not modeled without GNPy's equipment as the line, "+
				"so a margin may be too good", rate.Name)
		}
		osnr := rate.Transmitter.OSNRdB
		if osnr != 0 && osnr != l.TransmitterOSNRdB && rate.TerminalSNRdB == 0 {
			problem := "a transmitter's own OSNR is not modeled without GNPy's equipment as the line"
			if osnr < l.TransmitterOSNRdB || l.TransmitterOSNRdB == 0 {
				problem += ", so the SNR may be too good"
			}
			notes.Add(problem, rate.Name)
		}
	}
	return notes.Warnings()
}
