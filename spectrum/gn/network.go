package gn

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// usualSlotMHz is the width of a slot in a config that gives none.
const usualSlotMHz = 12_500

// network is a line system applied to a topology and a grid, with the spans of every link worked out.
type network struct {
	line Line
	// empty is the network with no lightpaths. It tells which slots each link has.
	empty   *spectrum.View
	slotGHz float64
	bands   []band        // only those in use
	spans   [][]spanGroup // by link ID
	tally   warningTally
}

// band is one band, and the slots that it takes up.
type band struct {
	spectrum.NamedBand
	spectrum.Block
}

// newNetwork checks its arguments, which are those of [Line.Configure], and works out the spans.
func newNetwork(l Line, t *topology.Topology, c spectrum.Config, spans [][]topology.Span) (*network, error) {
	if err := l.Validate(); err != nil {
		return nil, err
	}
	empty, err := spectrum.NewNetwork(t, gridOnly(c))
	if err != nil {
		return nil, err
	}
	if len(spans) > t.NumLinks() {
		return nil, fmt.Errorf("gn: there are spans for %d links, and the topology has %d", len(spans), t.NumLinks())
	}
	n := &network{
		line:    l,
		empty:   empty.View,
		slotGHz: float64(cmp.Or(c.SlotMHz, usualSlotMHz)) / 1e3,
		spans:   make([][]spanGroup, t.NumLinks()),
	}
	for b, block := range empty.Bands() {
		startTHz := float64(b.StartMHz) / 1e6
		if err := checkRanges([]figure{{"the start of a band in THz", startTHz, 100, 1000}}); err != nil {
			return nil, fmt.Errorf("gn: %w", err)
		}
		if len(c.BandOrder) == 0 || containsFold(c.BandOrder, b.Name) {
			n.bands = append(n.bands, band{b, block})
		}
	}
	for id := range topology.LinkID(t.NumLinks()) {
		n.spans[id], err = n.resolveSpans(t.Link(id).Km, givenSpans(spans, id))
		if err != nil {
			return nil, linkError(t, id, err)
		}
	}
	return n, nil
}

// givenSpans returns the spans that are given for a link. A blank span that only holds a chain is none.
func givenSpans(all [][]topology.Span, id topology.LinkID) []topology.Span {
	if int(id) >= len(all) {
		return nil
	}
	spans := all[id]
	if len(spans) == 1 && spans[0].Chain != nil && spans[0] == (topology.Span{Chain: spans[0].Chain}) {
		return nil
	}
	return spans
}

// gridOnly returns c without its modes, noise and crosstalk. A mode with an SNR threshold would make
// the config invalid, since the noise that it needs is yet to be worked out.
func gridOnly(c spectrum.Config) spectrum.Config {
	c.Formats = nil
	c.LineRates = nil
	c.Noise = nil
	c.LinkImpairments = nil
	c.NodeImpairments = nil
	c.MarginDB = 0
	c.TerminalSNRdB = 0
	c.Crosstalk = spectrum.NoCrosstalk
	return c
}

// containsFold reports whether a name is in a list, in any letter case.
func containsFold(names []string, name string) bool {
	return slices.ContainsFunc(names, func(other string) bool { return strings.EqualFold(other, name) })
}

// resolveSpans turns the spans that are given for a link into spans that the model can use. It takes
// what they leave out from the line, divides those that are too long, and adds aging and padding.
func (n *network) resolveSpans(linkKm float64, given []topology.Span) ([]spanGroup, error) {
	line := &n.line
	cutAboveKm := cmp.Or(line.CutAboveKm, math.Inf(1))
	if len(given) == 0 {
		// The whole link is one span, which is always divided.
		given = []topology.Span{{}}
		cutAboveKm = 0
	}
	defaultKm := shareOfRestKm(linkKm, given)
	var groups []spanGroup
	for i, s := range given {
		g := spanGroup{count: 1, Span: Span{
			Fiber:         n.fiberOf(s),
			Km:            cmp.Or(s.Km, defaultKm),
			InputLossDB:   cmp.Or(s.InputLossDB, line.InputLossDB),
			OutputLossDB:  cmp.Or(s.OutputLossDB, line.OutputLossDB),
			NoiseFigureDB: line.NoiseFigureDB,
		}}
		if err := g.check(); err != nil {
			return nil, fmt.Errorf("span %d: %w", i, err)
		}
		if g.Km > cutAboveKm {
			g.count = math.Ceil(g.Km / line.SpanKm)
			g.Km /= g.count
		}
		g.OutputLossDB += line.AgingLossDB
		paddedInputDB := line.MinSpanLossDB - g.Km*g.LossDBPerKm - g.OutputLossDB
		g.InputLossDB = max(g.InputLossDB, paddedInputDB)
		groups = append(groups, g)
	}
	n.tally.noteSpans(groups)
	return groups, nil
}

// shareOfRestKm returns the length of each span that has none: an equal share of what the other
// spans leave of the link.
func shareOfRestKm(linkKm float64, spans []topology.Span) float64 {
	restKm := linkKm
	withoutLength := 0
	for _, s := range spans {
		restKm -= s.Km
		if s.Km == 0 {
			withoutLength++
		}
	}
	if withoutLength == 0 {
		return 0
	}
	return max(restKm, 0) / float64(withoutLength)
}

// fiberOf returns the fiber of a span: that of its type, with the span's own loss if it has one.
func (n *network) fiberOf(s topology.Span) Fiber {
	f, known := n.line.fiberNamed(s.FiberType)
	if !known {
		n.tally.noteUnknownFiberType(s.FiberType)
	}
	f.LossDBPerKm = cmp.Or(s.LossDBPerKm, f.LossDBPerKm)
	if len(n.bands) <= 1 {
		f.SlopePsPerNm2Km = 0
		f.RamanPerWKmTHz = 0
	}
	return f
}

// linkNoise returns the ratio of noise to signal that a link and its node add to each channel.
func (n *network) linkNoise(id topology.LinkID, l *load) ([]float64, error) {
	total, nonlinear, err := l.noise(n.spans[id])
	if err != nil {
		return nil, linkError(n.empty.Topology(), id, err)
	}
	if n.line.NodeLossDB > 0 {
		const noTilt = 0
		l.addAmplifierNoise(total, linear(n.line.NoiseFigureDB+n.line.NodeLossDB), noTilt)
	}
	for i := range total {
		total[i] += nonlinear[i]
	}
	n.tally.noteLoad(l)
	return total, nil
}

// linkError names the link that an error is about.
func linkError(t *topology.Topology, id topology.LinkID, err error) error {
	return fmt.Errorf("gn: link %s: %w", linkName(t, id), err)
}

func linkName(t *topology.Topology, id topology.LinkID) string {
	link := t.Link(id)
	return t.Node(link.From).Name + "-" + t.Node(link.To).Name
}
