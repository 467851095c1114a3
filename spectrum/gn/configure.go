package gn

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// maxChannels limits the design load, because the model's time grows with the square of its channels.
const maxChannels = 10_000

func tooManyChannels(spacingGHz float64) error {
	return fmt.Errorf("a channel every %g GHz makes more than %d", spacingGHz, maxChannels)
}

// Configure works out the noise of every link of t, and returns c with it filled in. A network made
// from the result uses a format or line rate only on paths that meet its MinSNRdB.
//
// Each link gets one entry in Noise for each band that it uses. The entry is the SNR of the band's
// worst channel when all the link's bands are full of the design load, so a lightpath keeps its SNR
// however many others arrive later. Configure also sets TerminalSNRdB, from the OSNRs of the
// transmitter and of add and drop, and MarginDB. It keeps every figure that c already has, such as
// the measured SNR of a link.
//
// The spans of each link are in spans, indexed by link ID, as topoio.File has them. The slice may be
// nil, or empty for some links: such a link is divided into equal spans by [Line.SpanKm]. If a format
// or line rate limits dispersion, Configure fills in LinkImpairments too.
//
// If the line has [Equipment], each link is designed as GNPy designs it, and a mode is judged as GNPy
// judges it. So there is more in the result:
//
//   - Noise also has an entry for each symbol rate and width among the line rates, for a link that is
//     full of such signals.
//   - LineRates is a copy, in which each line rate has the TerminalSNRdB of its own transmitter.
//   - LinkImpairments and NodeImpairments are filled in, so that the line rates' penalties count.
//   - If the amplifiers are for several bands, and c has no Slots, StartMHz, Bands or Ranges, then
//     Bands and Ranges are those of the amplifiers. The band of the design load comes first.
//
// The warnings tell of unknown types, of what the files have that is not modeled, of spans or bands
// that are outside the model's range, and of links that are too noisy for any signal.
func (l Line) Configure(
	t *topology.Topology, c spectrum.Config, spans [][]topology.Span,
) (configured spectrum.Config, warnings []string, err error) {
	if l.Equipment != nil {
		return l.configureWithEquipment(t, c, spans)
	}
	n, err := newNetwork(l, t, c, spans)
	if err != nil {
		return spectrum.Config{}, nil, err
	}
	noise, err := n.fullLoadNoise(measurementsOf(c))
	if err != nil {
		return spectrum.Config{}, nil, err
	}
	warnings = append(n.tally.warnings(), l.lineRateWarnings(c)...)
	c.Noise = slices.Concat(noise, c.Noise)
	c.MarginDB = cmp.Or(c.MarginDB, l.MarginDB)
	if ratio := l.terminalNoise(); ratio > 0 {
		c.TerminalSNRdB = cmp.Or(c.TerminalSNRdB, -decibels(ratio))
	}
	if limitsDispersion(c) {
		c = withLinkImpairments(c, t, n.impairmentsOf)
	}
	return c, warnings, nil
}

func (l Line) configureWithEquipment(
	t *topology.Topology, c spectrum.Config, spans [][]topology.Span,
) (spectrum.Config, []string, error) {
	d, err := newDesignedLine(l, t, spans)
	if err != nil {
		return spectrum.Config{}, nil, err
	}
	c = d.withBands(c)
	n, err := newNetwork(l, t, c, spans)
	if err != nil {
		return spectrum.Config{}, nil, err
	}
	loads, err := d.newFullLoads(c.LineRates, n.slotGHz)
	if err != nil {
		return spectrum.Config{}, nil, err
	}
	var noise []spectrum.LinkNoise
	var warnings []string
	if letters, ok := d.matchBands(n); ok {
		noise, err = loads.noise(n, letters)
		d.noteBands(n, letters, c)
		d.noteWeakArrivals()
	} else {
		noise, err = n.fullLoadNoise(measurementsOf(c))
		warnings = n.tally.warnings()
	}
	if err != nil {
		return spectrum.Config{}, nil, err
	}
	c.Noise = slices.Concat(measurementsOf(c).without(t, noise), c.Noise)
	c.MarginDB = cmp.Or(c.MarginDB, l.MarginDB)
	c = withLinkImpairments(d.withTerminals(c), t, d.impairmentsOf)
	return c, append(d.notes.Warnings(), warnings...), nil
}

// fullLoadNoise returns the SNR at full load of each link in each of its bands, except for those that
// are among the measured ones.
func (n *network) fullLoadNoise(measured measurements) ([]spectrum.LinkNoise, error) {
	t := n.empty.Topology()
	var computed []spectrum.LinkNoise
	loads := map[bandSet]designLoad{}
	for id := range topology.LinkID(t.NumLinks()) {
		worst, err := n.worstNoiseByBand(id, loads)
		if err != nil {
			return nil, err
		}
		unusable := false
		for i, b := range n.bands {
			if worst[i] > 0 && !measured.coverEverySignal(t.Link(id), b.Name) {
				snr := max(0, -decibels(worst[i]))
				computed = append(computed, spectrum.LinkNoise{Link: id, Band: b.Name, SNRdB: snr})
				unusable = unusable || worst[i] > 1
			}
		}
		if unusable {
			n.tally.unusableLinks++
		}
	}
	return computed, nil
}

// worstNoiseByBand returns, for each band in use, the ratio of noise to signal of its worst channel on
// a full link. That is 0 for a band that the link lacks. Links with the same bands share an entry of
// loads, and with it the interference that the load has cached.
func (n *network) worstNoiseByBand(id topology.LinkID, loads map[bandSet]designLoad) ([]float64, error) {
	worst := make([]float64, len(n.bands))
	bands := n.bandsOf(id)
	if bands == 0 {
		return worst, nil
	}
	full, ok := loads[bands]
	if !ok {
		var err error
		full, err = n.newDesignLoad(bands)
		if err != nil {
			return nil, err
		}
		loads[bands] = full
	}
	ratios, err := n.linkNoise(id, full.load)
	if err != nil {
		return nil, err
	}
	for channel, ratio := range ratios {
		b := full.bandOf[channel]
		worst[b] = max(worst[b], ratio)
	}
	return worst, nil
}

// bandSet is a set of the bands in use. Bit i stands for network.bands[i].
type bandSet uint

func (s bandSet) has(band int) bool { return s>>band&1 != 0 }

// bandsOf returns the bands in which a link has any slot.
func (n *network) bandsOf(id topology.LinkID) bandSet {
	var set bandSet
	for i, b := range n.bands {
		if n.hasSlotIn(id, b.Block) {
			set |= 1 << i
		}
	}
	return set
}

// hasSlotIn reports whether a link has any slot of a block, on any core.
func (n *network) hasSlotIn(id topology.LinkID, b spectrum.Block) bool {
	for slot := b.Start; slot < b.End; slot++ {
		for core := range n.empty.Cores() {
			if n.empty.IsFree(id, core, slot) {
				return true
			}
		}
	}
	return false
}

// designLoad is the channels that fill a set of bands.
type designLoad struct {
	*load
	// bandOf has each channel's index in network.bands.
	bandOf []int
}

// newDesignLoad fills some bands with channels. If a band is not a whole number of spacings wide, the
// spacing is adjusted a little, so that no part of the band is left empty.
func (n *network) newDesignLoad(bands bandSet) (designLoad, error) {
	var channels []Channel
	var bandOf []int
	for i, b := range n.bands {
		bandGHz := float64(b.Slots) * n.slotGHz
		count := max(1, math.Round(bandGHz/n.line.SpacingGHz))
		if len(channels)+int(count) > maxChannels {
			return designLoad{}, fmt.Errorf("gn: %w", tooManyChannels(n.line.SpacingGHz))
		}
		if !bands.has(i) {
			continue
		}
		for k := range int(count) {
			lowGHz := float64(b.StartMHz)/1e3 + float64(k)*bandGHz/count
			channels = append(channels, n.line.channelIn(lowGHz, bandGHz/count))
			bandOf = append(bandOf, i)
		}
	}
	return designLoad{load: newLoad(channels), bandOf: bandOf}, nil
}
