package gn

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/internal/linesystem"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/spectrum/gn/internal/design"
	"github.com/flexgrid-go/eon/topology"
)

// This file works out the noise of a designed line at full load, for each class of signal.

// noNoiseDB is the SNR of a link that adds no noise, since a config takes only finite figures.
const noNoiseDB = 200

// signalClass is the line rates with one symbol rate and one width. The zero class is the design load.
type signalClass struct {
	gbd   float64
	slots int
}

// uniformLoad is a full load of identical channels.
type uniformLoad struct {
	gbd, spacingGHz float64
	// tuning is the range that the channels fill, as far as they fit in the passband.
	tuning, passband linesystem.Band
}

// load returns the channels, at 0 dBm each. As in GNPy, the first is centered one spacing
// above the start of the range.
func (c uniformLoad) load() (*load, error) {
	count := design.ChannelsIn(c.tuning.HighGHz-c.tuning.LowGHz, c.spacingGHz)
	if count > maxChannels {
		return nil, tooManyChannels(c.spacingGHz)
	}
	var channels []Channel
	for k := range int(count) {
		centerGHz := c.tuning.LowGHz + float64(k+1)*c.spacingGHz
		halfGHz := c.spacingGHz/2 - 1e-6 // a channel may touch the edge, in spite of rounding
		if c.passband.Covers(linesystem.Band{LowGHz: centerGHz - halfGHz, HighGHz: centerGHz + halfGHz}) {
			channels = append(channels, Channel{CenterTHz: centerGHz / 1e3, GBd: c.gbd})
		}
	}
	if len(channels) == 0 { // the signal is wider than the range, and is judged alone
		channels = []Channel{{CenterTHz: (c.tuning.LowGHz + c.tuning.HighGHz) / 2e3, GBd: c.gbd}}
	}
	return newLoad(channels), nil
}

// fullLoads works out the noise of full loads. It keeps each load, with the interference that the
// load has cached, for all the links that have the same passband.
type fullLoads struct {
	*designedLine
	slotGHz float64
	// classes begins with the design load. tunings has the ranges of each class's transceivers.
	classes []signalClass
	tunings map[signalClass][]linesystem.Band
	loads   map[uniformLoad]*load
}

func (d *designedLine) newFullLoads(rates []spectrum.LineRate, slotGHz float64) (*fullLoads, error) {
	f := &fullLoads{
		designedLine: d, slotGHz: slotGHz, loads: map[uniformLoad]*load{},
		classes: []signalClass{{}},
		tunings: map[signalClass][]linesystem.Band{{}: {{}}},
	}
	for _, rate := range rates {
		if err := checkLineRate(rate); err != nil {
			return nil, fmt.Errorf("gn: line rate %q: %w", rate.Name, err)
		}
		if rate.GBd == 0 || rate.Slots < 1 {
			continue
		}
		class := signalClass{rate.GBd, rate.Slots}
		if f.tunings[class] == nil {
			f.classes = append(f.classes, class)
		}
		if tuning := tuningOf(rate); !slices.Contains(f.tunings[class], tuning) {
			f.tunings[class] = append(f.tunings[class], tuning)
		}
	}
	return f, nil
}

// tuningOf returns the range of a line rate's transceiver, or the zero range if that is not known.
func tuningOf(rate spectrum.LineRate) linesystem.Band {
	if rate.Transmitter.LowTHz == 0 || rate.Transmitter.HighTHz <= rate.Transmitter.LowTHz {
		return linesystem.Band{}
	}
	return linesystem.Band{LowGHz: rate.Transmitter.LowTHz * 1e3, HighGHz: rate.Transmitter.HighTHz * 1e3}
}

// noise returns the SNR of each link in each of its bands, first for the design load and then for each
// class. letters has the line's band for each band of the network. Each band is judged as if the
// others were empty, as GNPy judges a request.
func (f *fullLoads) noise(n *network, letters []string) ([]spectrum.LinkNoise, error) {
	var all []spectrum.LinkNoise
	for id := range topology.LinkID(len(f.links)) {
		bands := n.bandsOf(id)
		isUnusable := false
		for i, b := range n.bands {
			if !bands.has(i) {
				continue
			}
			path := f.pathIn(id, letters[i])
			if path == nil {
				f.notes.Add(fmt.Sprintf("a link has no amplifiers for the %s band, and is given an SNR of 0 dB in it", letters[i]),
					linkName(f.topo, id))
				all = append(all, spectrum.LinkNoise{Link: id, Band: b.Name})
				continue
			}
			for _, class := range f.classes {
				ratio, err := f.worstNoise(id, path, class)
				if err != nil {
					return nil, linkError(f.topo, id, err)
				}
				snr := min(max(0, -decibels(ratio)), noNoiseDB)
				all = append(all, spectrum.LinkNoise{Link: id, Band: b.Name, SNRdB: snr, GBd: class.gbd, Slots: class.slots})
				isUnusable = isUnusable || ratio > 1 && class == signalClass{}
			}
		}
		if isUnusable {
			f.notes.Add("a link adds more noise than there is signal, and is given an SNR of 0 dB", linkName(f.topo, id))
		}
	}
	return all, nil
}

// worstNoise returns the ratio of noise to signal of the worst channel, when signals of one class fill
// their transceiver's range. If a class has transceivers of several ranges, the worst counts.
func (f *fullLoads) worstNoise(id topology.LinkID, p *design.Path, class signalClass) (worst float64, err error) {
	c := uniformLoad{
		gbd:        cmp.Or(class.gbd, f.line.GBd),
		spacingGHz: cmp.Or(float64(class.slots)*f.slotGHz, f.line.SpacingGHz),
		passband:   p.Passband,
	}
	outputDBm := design.OutputDBm(f.links[id].Target, c.gbd, c.spacingGHz)
	for _, tuning := range f.tunings[class] {
		c.tuning = tuning
		if _, reaches := tuning.Overlap(litRange(p)); !reaches {
			c.tuning = p.Load
		}
		l := f.loads[c]
		if l == nil {
			if l, err = c.load(); err != nil {
				return 0, err
			}
			f.loads[c] = l
		}
		ratios, err := f.noiseOn(p, l, outputDBm, float64(len(l.Hz))*c.spacingGHz)
		if err != nil {
			return 0, err
		}
		worst = max(worst, slices.Max(ratios))
	}
	return worst, nil
}
