package gn

import (
	"cmp"
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// noiseOfOSNR returns the ratio of noise to signal, in the signal's bandwidth, for an OSNR in 0.1 nm,
// which is 12.5 GHz. An OSNR of 0 stands for no noise.
func noiseOfOSNR(osnrDB, gbd float64) float64 {
	if osnrDB == 0 {
		return 0
	}
	return linear(-osnrDB) * gbd / 12.5
}

// terminalSNRdB returns a ratio of noise to signal as a config's TerminalSNRdB, where 0 means no noise.
// So a signal that is drowned in noise gets a figure just above 0.
func terminalSNRdB(ratio float64) float64 {
	if ratio == 0 {
		return 0
	}
	return max(-decibels(ratio), 0.001)
}

// addDropNoise returns the noise of adding and dropping a channel of the design load, if both were
// done at one node. A path gets half of it from each of its ends.
func (d *designedLine) addDropNoise(node int) float64 {
	return noiseOfOSNR(d.roadms[node].AddDropOSNRdB.Value, d.line.GBd)
}

// leastAddDropNoise returns the noise of adding and dropping that every path has at least.
func (d *designedLine) leastAddDropNoise() float64 {
	least := d.addDropNoise(0)
	for node := range d.roadms {
		least = min(least, d.addDropNoise(node))
	}
	return least
}

// withTerminals returns c with the noise of transmitters, of adding and of dropping, and with the
// impairments of its nodes. A TerminalSNRdB that c has already stands for all of that noise.
func (d *designedLine) withTerminals(c spectrum.Config) spectrum.Config {
	isMeasured := c.TerminalSNRdB != 0
	least := d.leastAddDropNoise()

	isGiven := map[topology.NodeID]bool{}
	for _, given := range c.NodeImpairments {
		isGiven[given.Node] = true
	}
	var nodes []spectrum.NodeImpairments
	for i, roadm := range d.roadms {
		node := spectrum.NodeImpairments{Node: topology.NodeID(i), PMDPs: roadm.PMDPs.Value, PDLdB: roadm.PDLdB.Value}
		if excess := (d.addDropNoise(i) - least) / 2; excess > 0 && !isMeasured {
			node.TerminalSNRdB = terminalSNRdB(excess)
			node.GBd = d.line.GBd
		}
		if !isGiven[node.Node] && node != (spectrum.NodeImpairments{Node: node.Node}) {
			nodes = append(nodes, node)
		}
	}
	c.NodeImpairments = slices.Concat(nodes, c.NodeImpairments)
	if isMeasured {
		return c
	}

	c.TerminalSNRdB = terminalSNRdB(noiseOfOSNR(d.line.TransmitterOSNRdB, d.line.GBd) + least)
	c.LineRates = slices.Clone(c.LineRates)
	for i, rate := range c.LineRates {
		if rate.TerminalSNRdB != 0 || rate.GBd == 0 && rate.Transmitter.OSNRdB == 0 {
			continue
		}
		gbd := cmp.Or(rate.GBd, d.line.GBd)
		transmitter := noiseOfOSNR(cmp.Or(rate.Transmitter.OSNRdB, d.line.TransmitterOSNRdB), gbd)
		c.LineRates[i].TerminalSNRdB = terminalSNRdB(transmitter + least*gbd/d.line.GBd)
	}
	return c
}

// lineRates finds the line rate of a lightpath's mode.
type lineRates map[string][]spectrum.LineRate // by name

// of returns the line rate that has a mode's name and, if several have, its width. It returns the
// zero line rate if there is none.
func (r lineRates) of(m spectrum.Mode) spectrum.LineRate {
	named := r[m.Name]
	if len(named) == 0 {
		return spectrum.LineRate{}
	}
	return named[max(0, slices.IndexFunc(named, func(rate spectrum.LineRate) bool { return rate.Slots == m.Slots }))]
}

// terminals has the noise that a config gives to the ends of each transparent segment.
type terminals struct {
	usual float64
	rates lineRates
	nodes map[topology.NodeID]spectrum.NodeImpairments
}

func newTerminals(l Line, c spectrum.Config) terminals {
	t := terminals{usual: l.terminalNoise(), rates: lineRates{}, nodes: map[topology.NodeID]spectrum.NodeImpairments{}}
	if c.TerminalSNRdB != 0 {
		t.usual = linear(-c.TerminalSNRdB)
	}
	for _, rate := range c.LineRates {
		t.rates[rate.Name] = append(t.rates[rate.Name], rate)
	}
	for _, node := range c.NodeImpairments {
		t.nodes[node.Node] = node
	}
	return t
}

// noise returns the ratio of noise to signal that the two ends of a segment add to a mode.
func (t terminals) noise(m spectrum.Mode, from, to topology.NodeID) float64 {
	rate := t.rates.of(m)
	ratio := t.usual
	if rate.TerminalSNRdB != 0 {
		ratio = linear(-rate.TerminalSNRdB)
	}
	for _, node := range []spectrum.NodeImpairments{t.nodes[from], t.nodes[to]} {
		if node.TerminalSNRdB == 0 {
			continue
		}
		excess := linear(-node.TerminalSNRdB)
		if rate.GBd != 0 && node.GBd != 0 {
			excess *= rate.GBd / node.GBd
		}
		ratio += excess
	}
	return ratio
}
