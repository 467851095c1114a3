package spectrum

import (
	"fmt"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/spectrum/internal/modes"
	"github.com/flexgrid-go/eon/topology"
)

// This file checks the constraints that choose among the modes: a name, a type of transceiver and a
// spacing. Each function named fault says what makes no sense, or returns "".

// spacingSlots returns the width of a block under a spacing. It returns false if no block can have
// that width.
func (g *grid) spacingSlots(spacingMHz int64) (slots int, ok bool) {
	slotMHz := g.config.band().SlotMHz
	stepMHz := int64(g.widthStep) * slotMHz
	if spacingMHz <= 0 || spacingMHz%stepMHz != 0 || spacingMHz/slotMHz > int64(g.widestBand) {
		return 0, false
	}
	return int(spacingMHz / slotMHz), true
}

func (v *View) spacingFault(c *ruleSet) string {
	if c.SpacingMHz == 0 {
		return ""
	}
	slots, ok := v.spacingSlots(c.SpacingMHz)
	if !ok {
		stepMHz := int64(v.widthStep) * v.config.band().SlotMHz
		return fmt.Sprintf("a spacing of %d MHz is off the grid: choose a multiple of %d MHz, up to %d MHz",
			c.SpacingMHz, stepMHz, int64(v.widestBand/v.widthStep)*stepMHz)
	}
	if c.Channel == (Channel{}) {
		return ""
	}
	if b, err := v.ChannelBlock(c.Channel); err == nil && b.Width() < slots {
		return fmt.Sprintf("channel %v is %d slots wide, but its spacing of %d MHz is %d slots", c.Channel, b.Width(), c.SpacingMHz, slots)
	}
	return ""
}

func (v *View) modeFault(r *Request, c *ruleSet) string {
	if row, _ := v.modes.Best(r.demand(), topology.Path{}); row != modes.None {
		return ""
	}
	switch {
	case r.Slots != 0 && c.Mode != "":
		return fmt.Sprintf("a request for slots has no mode, so it cannot have mode %q", c.Mode)
	case r.Slots != 0 && c.Transceiver != "":
		return fmt.Sprintf("a request for slots has no mode, so it cannot have transceiver %q", c.Transceiver)
	case r.Slots != 0:
		return fmt.Sprintf("%d signal and %d guard slots do not fit in a spacing of %d MHz", r.Slots, v.config.Guard, c.SpacingMHz)
	}
	if cause := v.transceiverFault(c.Transceiver); cause != "" {
		return cause
	}

	cause := "no mode"
	if c.Mode != "" {
		cause += fmt.Sprintf(" named %q", c.Mode)
	}
	if c.Transceiver != "" {
		cause += fmt.Sprintf(" of transceiver %q", c.Transceiver)
	}
	cause += fmt.Sprintf(" carries %g Gb/s", r.Gbps)
	if c.SpacingMHz != 0 {
		cause += fmt.Sprintf(" in a spacing of %d MHz, with %d guard slots", c.SpacingMHz, v.config.Guard)
	}
	if c.Transceiver != "" {
		cause += " (it has " + v.describeLineRates(c.Transceiver) + ")"
	}
	return cause
}

func (g *grid) transceiverFault(name string) string {
	types := g.config.transceivers()
	switch {
	case name == "" || slices.Contains(types, name):
		return ""
	case len(types) == 0:
		return fmt.Sprintf("unknown transceiver %q: no line rate of the network names its transceiver "+
			"(read them from GNPy's equipment file, with package formatio or the runner's -formats)", name)
	}
	return fmt.Sprintf("unknown transceiver %q (choose from %s)", name, strings.Join(types, ", "))
}

// transceivers returns the types that the line rates name, in alphabetical order.
func (c *Config) transceivers() []string {
	var types []string
	for _, l := range c.LineRates {
		if l.Transceiver != "" {
			types = append(types, l.Transceiver)
		}
	}
	slices.Sort(types)
	return slices.Compact(types)
}

// describeLineRates lists the line rates of a type of transceiver, each with the least spacing that
// it fits in.
func (g *grid) describeLineRates(transceiver string) string {
	var list []string
	for _, l := range g.config.LineRates {
		if l.Transceiver == transceiver {
			spacingMHz := int64(g.blockWidth(l.Slots)) * g.config.band().SlotMHz
			list = append(list, fmt.Sprintf("%q for %g Gb/s in %d MHz", l.Name, l.Gbps, spacingMHz))
		}
	}
	return strings.Join(list, ", ")
}

// WithLineRatesFor returns c with further line rates, which are as wide as the spacing that r asks for.
// Channels that lie further apart disturb each other less, but package gn works out the noise only for
// the widths of the line rates. So call WithLineRatesFor for each request of a demand list before that.
//
// A line rate is copied if it has a symbol rate, is narrower than the spacing, and has any transceiver
// and mode that r names. The config is unchanged if r has no spacing, or if the copies are there already.
func (c Config) WithLineRatesFor(r Request) Config {
	asked := r.Rules.constraints()
	slots := int(min(asked.SpacingMHz/c.band().SlotMHz, MaxSlots)) - c.Guard
	for _, rate := range c.LineRates {
		isAsked := (asked.Transceiver == "" || asked.Transceiver == rate.Transceiver) && (asked.Mode == "" || asked.Mode == rate.Name)
		if !isAsked || rate.GBd == 0 || rate.Slots >= slots {
			continue
		}
		rate.Slots = slots
		isCopy := func(other LineRate) bool {
			return other.Name == rate.Name && other.Gbps == rate.Gbps && other.Band == rate.Band && other.Slots == slots
		}
		if !slices.ContainsFunc(c.LineRates, isCopy) {
			c.LineRates = append(slices.Clip(c.LineRates), rate) // Clipping leaves the caller's list alone.
		}
	}
	return c
}
