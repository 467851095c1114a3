package gn

import (
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// measurements are the noise figures that a config has before it is configured, by link.
type measurements map[topology.LinkID][]spectrum.LinkNoise

func measurementsOf(c spectrum.Config) measurements {
	m := measurements{}
	for _, figure := range c.Noise {
		m[figure.Link] = append(m[figure.Link], figure)
	}
	return m
}

// find returns the measurement on a link that counts for a band and a class of signal.
func (m measurements) find(id topology.LinkID, band string, class signalClass) (spectrum.LinkNoise, bool) {
	for _, figure := range slices.Backward(m[id]) {
		isForBand := figure.Band == "" || strings.EqualFold(figure.Band, band)
		isForClass := figure.GBd == 0 || class == signalClass{figure.GBd, figure.Slots}
		if isForBand && isForClass {
			return figure, true
		}
	}
	return spectrum.LinkNoise{}, false
}

// coverEverySignal reports whether a fiber was measured in a band, for every class of signal. A
// measurement also serves the reverse link, but only if that has no figure of its own. So neither
// direction may then get a computed figure.
func (m measurements) coverEverySignal(l topology.Link, band string) bool {
	_, there := m.find(l.ID, band, signalClass{})
	_, back := m.find(l.Reverse, band, signalClass{})
	return there || back
}

// without returns the computed figures that the measurements leave room for.
func (m measurements) without(t *topology.Topology, computed []spectrum.LinkNoise) []spectrum.LinkNoise {
	var kept []spectrum.LinkNoise
	for _, figure := range computed {
		link, class := t.Link(figure.Link), signalClass{figure.GBd, figure.Slots}
		if _, isMeasured := m.find(link.ID, figure.Band, class); isMeasured || m.coverEverySignal(link, figure.Band) {
			continue
		}
		// The link keeps its figure for every signal, which would hide the reverse link's measurement.
		if back, isMeasured := m.find(link.Reverse, figure.Band, class); isMeasured {
			figure.SNRdB = back.SNRdB
		}
		kept = append(kept, figure)
	}
	return kept
}
