package gn

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/flexgrid-go/eon/internal/linesystem"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/spectrum/gn/internal/design"
	"github.com/flexgrid-go/eon/topology"
)

// This file matches the bands of a designed line with those of a config.

// amplifiedBands returns the range that the design load takes up in each band that some link
// amplifies. The band of the default load comes first, so that a request tries it first.
func (d *designedLine) amplifiedBands() []amplifiedBand {
	var bands []amplifiedBand
	for _, link := range d.links {
		if link.IsPassive {
			continue
		}
		for i := range link.Paths {
			name, lit := link.Paths[i].Band, litRange(&link.Paths[i])
			at := slices.IndexFunc(bands, func(b amplifiedBand) bool { return b.name == name })
			if at < 0 {
				bands = append(bands, amplifiedBand{name, lit})
				continue
			}
			bands[at].LowGHz = min(bands[at].LowGHz, lit.LowGHz)
			bands[at].HighGHz = max(bands[at].HighGHz, lit.HighGHz)
		}
	}
	rank := func(b amplifiedBand) float64 {
		if b.name == d.equipment.Loads[0].Name() {
			return 0
		}
		return b.LowGHz
	}
	slices.SortFunc(bands, func(a, b amplifiedBand) int { return cmp.Compare(rank(a), rank(b)) })
	return bands
}

// amplifiedBand is a band of a designed line, with its letter.
type amplifiedBand struct {
	name string
	linesystem.Band
}

// litRange returns the part of the design load's range that a path's amplifiers pass.
func litRange(p *design.Path) linesystem.Band {
	if lit, ok := p.Load.Overlap(p.Passband); ok {
		return lit
	}
	return p.Passband
}

// withBands gives a config the bands of a line that has several, and gives each link the slots that
// its amplifiers cover. It leaves a config alone that says anything of its own about its slots.
func (d *designedLine) withBands(c spectrum.Config) spectrum.Config {
	bands := d.amplifiedBands()
	if len(bands) < 2 || len(c.Bands) > 0 || c.Slots != 0 || c.StartMHz != 0 || len(c.Ranges) > 0 {
		return c
	}
	slotMHz := cmp.Or(c.SlotMHz, usualSlotMHz)
	if slotMHz < 0 {
		return c // for the network to refuse
	}
	// slotsIn returns the whole slots within a range, counted from the anchor of the ITU-T grid.
	const anchorMHz = 193_100_000
	slotsIn := func(b linesystem.Band) (first, end int) {
		first = int(math.Ceil((math.Round(b.LowGHz*1e3) - anchorMHz) / float64(slotMHz)))
		end = int(math.Floor((math.Round(b.HighGHz*1e3) - anchorMHz) / float64(slotMHz)))
		return first, end
	}
	slotsSoFar := 0
	for _, b := range bands {
		first, end := slotsIn(b.Band)
		if end <= first {
			continue
		}
		startMHz := anchorMHz + int64(first)*slotMHz
		c.Bands = append(c.Bands, spectrum.NamedBand{Name: b.name, StartMHz: startMHz, Slots: end - first})
		for id := range topology.LinkID(len(d.links)) {
			p := d.pathIn(id, b.name)
			if p == nil {
				continue
			}
			ownFirst, ownEnd := slotsIn(litRange(p))
			block := spectrum.Block{Start: slotsSoFar + max(ownFirst, first) - first, End: slotsSoFar + min(ownEnd, end) - first}
			if block.Start < block.End {
				c.Ranges = append(c.Ranges, spectrum.LinkRange{Link: id, Block: block})
			}
		}
		slotsSoFar += end - first
	}
	return c
}

// matchBands returns the letter of the line's band that serves each band of a network. It returns
// false, with a warning, if the network has a named band that no link amplifies. GNPy has no answer
// for such a network.
func (d *designedLine) matchBands(n *network) ([]string, bool) {
	amplified := d.amplifiedBands()
	var letters []string
	for _, b := range n.bands {
		letter := n.rangeOf(b).Name()
		isAmplified := slices.ContainsFunc(amplified, func(a amplifiedBand) bool { return a.name == letter })
		switch {
		case isAmplified:
		case b.Name == "" && len(amplified) > 0: // a plain row of slots stands for the line's main band
			letter = amplified[0].name
		case b.Name == "":
			letter = d.equipment.Loads[0].Name()
		default:
			d.notes.Add(fmt.Sprintf("no link has amplifiers for a band of the network, so all noise is that of a line "+
				"without equipment, with a noise figure of %g dB, and may be too good", d.line.NoiseFigureDB), b.Name)
			return nil, false
		}
		letters = append(letters, letter)
	}
	return letters, true
}

// rangeOf returns the frequencies of a band of the network.
func (n *network) rangeOf(b band) linesystem.Band {
	lowGHz := float64(b.StartMHz) / 1e3
	return linesystem.Band{LowGHz: lowGHz, HighGHz: lowGHz + float64(b.Width())*n.slotGHz}
}
