package defrag

import "github.com/flexgrid-go/eon/spectrum"

// footprints keeps those of plain lightpaths by their slots, since every rescue reads all lightpaths.
type footprints struct {
	view  *spectrum.View
	plain [64]spectrum.Footprint
	other spectrum.Footprint
}

// of returns a footprint that holds until the next call.
func (c *footprints) of(v *spectrum.View, lp *spectrum.Lightpath) *spectrum.Footprint {
	if !lp.Request.Rules.IsZero() || lp.Mode.Index != 0 || lp.Cores&(lp.Cores-1) != 0 {
		c.other = v.FootprintOf(*lp)
		return &c.other
	}
	if c.view != v {
		*c = footprints{view: v}
	}
	f := &c.plain[lp.Mode.Slots&63]
	if f.SignalSlots != lp.Mode.Slots {
		*f = v.FootprintOf(*lp)
	}
	return f
}
