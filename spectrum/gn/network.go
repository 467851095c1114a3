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

// maxChannels bounds the design load, whose cost grows with its square.
const maxChannels = 10_000

// network is a line laid over a topology and a grid.
type network struct {
	line    Line
	empty   *spectrum.View
	slotGHz float64
	bands   []band  // in use
	runs    [][]run // by link
	doubts
}

type band struct {
	spectrum.NamedBand
	spectrum.Block
}

func (l Line) lay(t *topology.Topology, c spectrum.Config, spans [][]topology.Span) (*network, error) {
	if err := l.Validate(); err != nil {
		return nil, err
	}
	// Only the grid matters here, and modes may ask for the noise that is yet to be worked out.
	c.Formats, c.LineRates, c.Noise, c.MarginDB, c.TerminalSNRdB, c.Crosstalk = nil, nil, nil, 0, 0, spectrum.NoCrosstalk
	empty, err := spectrum.NewNetwork(t, c)
	if err != nil {
		return nil, err
	} else if len(spans) > t.NumLinks() {
		return nil, fmt.Errorf("gn: there are spans for %d links, and the topology has %d", len(spans), t.NumLinks())
	}
	n := &network{line: l, empty: empty.View, slotGHz: float64(cmp.Or(c.SlotMHz, 12_500)) / 1e3, runs: make([][]run, t.NumLinks())}
	n.unknownTypes = map[string]bool{}
	for b, block := range empty.Bands() {
		if err := within("the start of a band in THz", float64(b.StartMHz)/1e6, 100, 1000); err != nil {
			return nil, fmt.Errorf("gn: %w", err)
		}
		if len(c.BandOrder) == 0 || slices.ContainsFunc(c.BandOrder, func(name string) bool { return strings.EqualFold(name, b.Name) }) {
			n.bands = append(n.bands, band{b, block})
		}
	}
	for id := range topology.LinkID(t.NumLinks()) {
		var given []topology.Span
		if int(id) < len(spans) {
			given = spans[id]
		}
		if n.runs[id], err = l.resolve(t.Link(id).Km, given, len(n.bands) > 1, &n.doubts); err != nil {
			return nil, n.errorAt(id, err)
		}
	}
	return n, nil
}

func (n *network) errorAt(id topology.LinkID, err error) error {
	t := n.empty.Topology()
	return fmt.Errorf("gn: link %s-%s: %w", t.Node(t.Link(id).From).Name, t.Node(t.Link(id).To).Name, err)
}

// noise returns the noise-to-signal ratio that a link and its node add to each channel.
func (n *network) noise(id topology.LinkID, l *load) ([]float64, error) {
	sum, nli, err := l.noise(n.runs[id])
	if err != nil {
		return nil, n.errorAt(id, err)
	}
	if n.line.NodeLossDB > 0 {
		l.amplify(sum, linear(n.line.NoiseFigureDB+n.line.NodeLossDB), 0)
	}
	for i := range sum {
		sum[i] += nli[i]
	}
	n.noteLoad(l)
	return sum, nil
}

// bandSet has a bit for each of the bands in use.
type bandSet uint

func (n *network) bandsOf(id topology.LinkID) (set bandSet) {
	for i, b := range n.bands {
		for slot := b.Start; slot < b.End && set>>i == 0; slot++ {
			for core := range n.empty.Cores() {
				if n.empty.IsFree(id, core, slot) {
					set |= 1 << i
				}
			}
		}
	}
	return set
}

// fullLoad is the design load of some bands, and the band of each of its channels.
type fullLoad struct {
	*load
	bandOf []int
}

// fill stretches the spacing a little where a band is no multiple of it, so as to leave no part dark.
func (n *network) fill(set bandSet) (full fullLoad, err error) {
	var channels []Channel
	for i, b := range n.bands {
		ghz := float64(b.Slots) * n.slotGHz
		count := max(1, math.Round(ghz/n.line.SpacingGHz))
		if len(channels)+int(count) > maxChannels {
			return full, fmt.Errorf("gn: a channel every %g GHz makes more than %d", n.line.SpacingGHz, maxChannels)
		}
		for k := 0.0; k < count && set>>i&1 != 0; k++ {
			channels = append(channels, n.line.channel(float64(b.StartMHz)/1e3+k*ghz/count, ghz/count))
			full.bandOf = append(full.bandOf, i)
		}
	}
	full.load = newLoad(channels)
	return full, nil
}

// Configure returns c with the Noise of each link in each band in use: that of the band's worst
// channel when all the link's bands are full, so that later arrivals do not spoil a lightpath. It
// sets TerminalSNRdB and MarginDB too. Figures that c has already, such as measurements, win.
//
// The spans are by link ID, as topoio.File has them. They may be nil, or empty for some links.
func (l Line) Configure(t *topology.Topology, c spectrum.Config, spans [][]topology.Span) (configured spectrum.Config, warnings []string, err error) {
	n, err := l.lay(t, c, spans)
	if err != nil {
		return spectrum.Config{}, nil, err
	}
	measured := map[topology.LinkID][]string{}
	for _, m := range c.Noise {
		measured[m.Link] = append(measured[m.Link], m.Band)
	}
	var table []spectrum.LinkNoise
	loads := map[bandSet]fullLoad{}
	for id := range topology.LinkID(t.NumLinks()) {
		worst, err := n.worstByBand(id, loads)
		if err != nil {
			return spectrum.Config{}, nil, err
		}
		// A measurement serves the reverse link too, unless a figure of ours stands there.
		given, hopeless := slices.Concat(measured[id], measured[t.Link(id).Reverse]), false
		for i, b := range n.bands {
			if worst[i] > 0 && !slices.ContainsFunc(given, func(name string) bool { return name == "" || strings.EqualFold(name, b.Name) }) {
				table = append(table, spectrum.LinkNoise{Link: id, Band: b.Name, SNRdB: max(0, -decibels(worst[i]))})
				hopeless = hopeless || worst[i] > 1
			}
		}
		if hopeless {
			n.hopeless++
		}
	}
	c.Noise, c.MarginDB = append(table, c.Noise...), cmp.Or(c.MarginDB, l.MarginDB)
	if ratio := l.terminalNoise(); ratio > 0 {
		c.TerminalSNRdB = cmp.Or(c.TerminalSNRdB, -decibels(ratio))
	}
	return c, n.warnings(), nil
}

// worstByBand has 0 for a band that the link lacks.
func (n *network) worstByBand(id topology.LinkID, loads map[bandSet]fullLoad) (worst []float64, err error) {
	worst = make([]float64, len(n.bands))
	set := n.bandsOf(id)
	if set == 0 {
		return worst, nil
	}
	full, ok := loads[set]
	if !ok {
		if full, err = n.fill(set); err != nil {
			return nil, err
		}
		loads[set] = full
	}
	ratios, err := n.noise(id, full.load)
	for i, ratio := range ratios {
		worst[full.bandOf[i]] = max(worst[full.bandOf[i]], ratio)
	}
	return worst, err
}
