package main

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/spectrum"
)

// This file warns where a plan differs from what GNPy would make of the same job, and only the
// finished plan shows it.

// warnOfSpareSlots names the demands whose carriers do not fill the channel that they asked for. GNPy
// reserves the whole channel, so a planner may count on the rest of it.
func (o *options) warnOfSpareSlots(p sim.DemandPlan) {
	var names []string
	for i, outcome := range p.Outcomes() {
		if hasSpareSlots(p.View, outcome) {
			label := outcome.Request.Constraints().Label
			names = append(names, strconv.Quote(cmp.Or(label, strconv.Itoa(i+1))))
		}
	}
	if len(names) == 0 {
		return
	}
	const maxNames = 3
	list := strings.Join(names[:min(len(names), maxNames)], ", ")
	if len(names) > maxNames {
		list += fmt.Sprintf(" and %d more", len(names)-maxNames)
	}
	o.warn("the carriers do not fill the channel that N and M name, and other demands may take the rest of it, in request(s): " + list)
}

func hasSpareSlots(v *spectrum.View, outcome sim.Outcome) bool {
	channel := outcome.Request.Constraints().Channel
	if outcome.Reason != 0 || channel == (spectrum.Channel{}) {
		return false
	}
	block, err := v.ChannelBlock(channel)
	if err != nil {
		return false
	}
	for slot := block.Start; slot < block.End; slot++ {
		holdsSlot := func(lp spectrum.Lightpath) bool { return lp.Block.Start <= slot && slot < lp.Block.End }
		if !slices.ContainsFunc(outcome.Service.Lit, holdsSlot) {
			return true
		}
	}
	return false
}

// warnOfNarrowGrid says so if a demand for one of GNPy's transceivers found no room on a grid that the
// user never chose. The default scenario has fewer slots than GNPy plans on.
func (o *options) warnOfNarrowGrid(p sim.DemandPlan, c spectrum.Config) {
	const usualSlots = (usualHighMHz - usualLowMHz) / usualSlotMHz
	isChosen := o.given["scenario"] || o.given["slots"] || len(c.Bands) > 0 || len(c.Ranges) > 0
	if isChosen || c.Slots >= usualSlots {
		return
	}
	lacksRoom := func(outcome sim.Outcome) bool {
		isForSpectrum := outcome.Reason == spectrum.NoSpectrum || outcome.Reason == spectrum.TooWide
		asked := outcome.Request.Constraints()
		// More slots are of no use to a demand that names its channel.
		return isForSpectrum && asked.Transceiver != "" && asked.Channel == (spectrum.Channel{})
	}
	for _, outcome := range p.Outcomes() {
		if lacksRoom(outcome) {
			o.warn(fmt.Sprintf("a demand found no room in %d slots: for GNPy's whole C band, give -slots %d", c.Slots, usualSlots))
			return
		}
	}
}
