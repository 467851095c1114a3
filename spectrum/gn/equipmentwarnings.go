package gn

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/spectrum/gn/internal/design"
	"github.com/flexgrid-go/eon/topology"
)

// This file warns of what a designed network does, and figures that add up along a path cannot show.

// noteWeakArrivals warns of each ROADM that a signal reaches with less power than it should leave
// with. A ROADM cannot amplify, so the next link is then noisier, but only for signals from that side.
func (d *designedLine) noteWeakArrivals() {
	const (
		problem     = "a signal reaches a ROADM below its target power, which is not modeled, so the SNR beyond it may be too good"
		toleranceDB = 0.05
	)
	outputDBm := func(id topology.LinkID) float64 {
		return design.OutputDBm(d.links[id].Target, d.line.GBd, d.line.SpacingGHz)
	}
	for node := range topology.NodeID(d.topo.NumNodes()) {
		exits := slices.Collect(d.topo.LinksFrom(node))
		if len(exits) == 0 {
			continue
		}
		slices.SortStableFunc(exits, func(a, b topology.Link) int { return cmp.Compare(outputDBm(b.ID), outputDBm(a.ID)) })
		isWeak := d.equipment.TransmitterDBm.Or(d.line.PowerDBm) < outputDBm(exits[0].ID)-toleranceDB
		for i, exit := range exits {
			// A signal does not leave by the fiber that it came in on.
			strongest := 0
			if i == 0 {
				strongest = 1
			}
			if strongest < len(exits) {
				arrivalDBm := outputDBm(exit.Reverse) + d.leastGainDB(exit.Reverse)
				isWeak = isWeak || arrivalDBm < outputDBm(exits[strongest].ID)-toleranceDB
			}
		}
		if isWeak {
			d.notes.Add(problem, d.topo.Node(node).Name)
		}
	}
}

// leastGainDB returns the designed gain of a link from ROADM to ROADM, in its weakest band.
func (d *designedLine) leastGainDB(id topology.LinkID) float64 {
	var gains []float64
	for _, p := range d.links[id].Paths {
		gainDB := 0.0
		for _, s := range p.Stages {
			gainDB += s.GainDB - s.LossDB
		}
		gains = append(gains, gainDB)
	}
	return slices.Min(gains)
}

// noteBands warns where a network's bands hold more than the loads for which its figures were made.
func (d *designedLine) noteBands(n *network, letters []string, c spectrum.Config) {
	hasRanges := len(c.Ranges) > 0
	for id := range topology.LinkID(len(d.links)) {
		var lit bandSet
		for i, b := range n.bands {
			p := d.pathIn(id, letters[i])
			if p == nil || !n.hasSlotIn(id, b.Block) {
				continue
			}
			lit |= 1 << slices.Index(letters, letters[i])
			slots := n.rangeOf(b)
			if slots.HighGHz-slots.LowGHz > p.Passband.HighGHz-p.Passband.LowGHz && !hasRanges {
				d.notes.Add("the network has more slots than a link's amplifiers cover, which is not modeled", linkName(d.topo, id))
			}
		}
		if bits.OnesCount(uint(lit)) > 1 {
			d.notes.Add("each band is judged as if the others were empty, as in GNPy, so with several lit "+
				"the SNR may be too good", linkName(d.topo, id))
		}
	}
	for _, rate := range c.LineRates {
		tuning := tuningOf(rate)
		for _, b := range n.bands {
			mayBeUsed := b.Name != "" && (rate.Band == "" || containsFold([]string{rate.Band}, b.Name))
			if _, reaches := tuning.Overlap(n.rangeOf(b)); mayBeUsed && tuning.LowGHz != 0 && !reaches {
				d.notes.Add(fmt.Sprintf("a transceiver does not tune to band %s, but is used there too", b.Name),
					cmp.Or(rate.Transceiver, rate.Name))
			}
		}
	}
}
