package gn

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/spectrum/gn/internal/design"
	"github.com/flexgrid-go/eon/topology"
)

// LiveGSNRdB returns the GSNR, in dB, that each lightpath of v has under the present load. That is
// usually better than the figure from [spectrum.View.Quality], which holds for a full network. For a
// lightpath that passes regenerators, it is the GSNR of the worst transparent segment.
//
// Each signal is taken to fill its slots as a channel of the design load fills its spacing, and at
// the same power density. The spans are as for [Line.Configure]. If the line has [Equipment], the
// signals pass the amplifiers as they were designed, and each band is judged alone. A signal whose
// line rate has a symbol rate then has that rate, and the power to which the ROADM levels it.
//
// The noise comes from the model alone: the network's Config.Noise is ignored, even where it holds
// measurements. Only the noise of its terminals is used, if it has any.
func (l Line) LiveGSNRdB(v *spectrum.View, spans [][]topology.Span) (map[spectrum.LightpathID]float64, error) {
	if v == nil || v.Topology() == nil {
		return nil, errors.New("gn: there is no network")
	}
	t, c := v.Topology(), v.Config()
	n, err := newNetwork(l, t, c, spans)
	if err != nil {
		return nil, err
	}
	noiseOf := n.presentNoise
	if l.Equipment != nil {
		d, err := newDesignedLine(l, t, spans)
		if err != nil {
			return nil, err
		}
		c = d.withTerminals(c)
		if letters, ok := d.matchBands(n); ok {
			noiseOf = func(id topology.LinkID, signals []liveSignal) ([]float64, error) {
				return d.presentNoise(n, letters, id, signals)
			}
		}
	}
	ends := newTerminals(l, c)
	hopNoise, err := n.liveNoise(v, ends.rates, noiseOf)
	if err != nil {
		return nil, err
	}
	gsnr := map[spectrum.LightpathID]float64{}
	for lp := range v.Lightpaths() {
		var segmentNoise, worstNoise float64
		start := t.Link(lp.Path.Link(0)).From
		for hop := range lp.Path.Hops() {
			segmentNoise += hopNoise[lightpathHop{lp.ID, hop}]
			next := t.Link(lp.Path.Link(hop)).To
			if t.Node(next).Regenerator || hop == lp.Path.Hops()-1 {
				worstNoise = max(worstNoise, segmentNoise+ends.noise(lp.Mode, start, next))
				segmentNoise = 0
				start = next
			}
		}
		gsnr[lp.ID] = -decibels(worstNoise)
	}
	return gsnr, nil
}

// linkCore is one core of one link. Signals interfere only with those on the same linkCore.
type linkCore struct {
	link topology.LinkID
	core int
}

func compareLinkCores(a, b linkCore) int {
	return cmp.Or(cmp.Compare(a.link, b.link), cmp.Compare(a.core, b.core))
}

// lightpathHop is one hop of one lightpath.
type lightpathHop struct {
	id  spectrum.LightpathID
	hop int
}

// liveSignal is a lightpath's signal on one hop.
type liveSignal struct {
	owner lightpathHop
	// band is the name of the network's band in which it lies.
	band             string
	lowGHz, widthGHz float64
	// gbd is the symbol rate of its line rate, or 0 if that is not known.
	gbd float64
}

// linkModel returns the ratio of noise to signal that a link adds to each of the signals on one core.
type linkModel func(topology.LinkID, []liveSignal) ([]float64, error)

// liveNoise returns the ratio of noise to signal that each hop adds to each lightpath. Where a
// lightpath has several cores or both directions, it is that of the worst.
func (n *network) liveNoise(v *spectrum.View, rates lineRates, noiseOf linkModel) (map[lightpathHop]float64, error) {
	signals := map[linkCore][]liveSignal{}
	for lp := range v.Lightpaths() {
		for hop := range lp.Path.Hops() {
			links := []topology.LinkID{lp.Path.Link(hop)}
			if v.Directions() == spectrum.Shared {
				links = append(links, v.Topology().Link(links[0]).Reverse)
			}
			signal := n.signalOf(v, lp, hop)
			signal.gbd = rates.of(lp.Mode).GBd
			for _, link := range links {
				for core := range lp.Cores.All() {
					at := linkCore{link, core}
					signals[at] = append(signals[at], signal)
				}
			}
		}
	}
	noise := map[lightpathHop]float64{}
	// Sorting makes an error name the same link on every call.
	for _, at := range slices.SortedFunc(maps.Keys(signals), compareLinkCores) {
		ratios, err := noiseOf(at.link, signals[at])
		if err != nil {
			return nil, err
		}
		for i, signal := range signals[at] {
			noise[signal.owner] = max(noise[signal.owner], ratios[i])
		}
	}
	return noise, nil
}

// signalOf returns a lightpath's signal on one hop. Conversion may give each hop its own frequency.
func (n *network) signalOf(v *spectrum.View, lp spectrum.Lightpath, hop int) liveSignal {
	start := lp.BlockAt(hop).Start
	band, bandSlots := v.BandAt(start)
	return liveSignal{
		owner:    lightpathHop{lp.ID, hop},
		band:     band.Name,
		lowGHz:   float64(band.StartMHz)/1e3 + float64(start-bandSlots.Start)*n.slotGHz,
		widthGHz: float64(lp.SignalSlots()) * n.slotGHz,
	}
}

// presentNoise is the [linkModel] of a line without equipment.
func (n *network) presentNoise(id topology.LinkID, signals []liveSignal) ([]float64, error) {
	channels := make([]Channel, len(signals))
	for i, s := range signals {
		channels[i] = n.line.channelIn(s.lowGHz, s.widthGHz)
	}
	return n.linkNoise(id, newLoad(channels))
}

// presentNoise is the [linkModel] of a designed line. letters is the result of matchBands. A signal in
// a band that the link does not amplify has as much noise as signal.
func (d *designedLine) presentNoise(n *network, letters []string, id topology.LinkID, signals []liveSignal) ([]float64, error) {
	noise := slices.Repeat([]float64{1}, len(signals))
	link := &d.links[id]
	for p := range link.Paths {
		var members []int // indexes of signals
		var channels []Channel
		widthGHz := 0.0
		for i, s := range signals {
			at := slices.IndexFunc(n.bands, func(b band) bool { return b.Name == s.band })
			if at >= 0 && letters[at] == link.Paths[p].Band {
				members = append(members, i)
				channels = append(channels, d.channelAfterROADM(link, s))
				widthGHz += s.widthGHz
			}
		}
		if len(members) == 0 {
			continue
		}
		const noShift = 0
		ratios, err := d.noiseOn(&link.Paths[p], newLoad(channels), noShift, widthGHz)
		if err != nil {
			return nil, linkError(d.topo, id, err)
		}
		for k, i := range members {
			noise[i] = ratios[k]
		}
	}
	return noise, nil
}

// channelAfterROADM returns a signal as it enters a link.
func (d *designedLine) channelAfterROADM(link *design.Link, s liveSignal) Channel {
	channel := d.line.channelIn(s.lowGHz, s.widthGHz)
	if s.gbd == 0 {
		channel.PowerDBm += design.OutputDBm(link.Target, d.line.GBd, d.line.SpacingGHz) - d.line.PowerDBm
	} else {
		channel.GBd = s.gbd
		channel.PowerDBm = design.OutputDBm(link.Target, s.gbd, s.widthGHz)
	}
	return channel
}
