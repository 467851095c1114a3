package sim

import (
	"math"

	"github.com/flexgrid-go/eon/spectrum"
)

// slotScale weighs requests for [SlotBlocking] where there are line rates.
type slotScale struct {
	view    *spectrum.View
	topGbps float64
}

// newSlotScale returns nil if there are no line rates.
func newSlotScale(v *spectrum.View, rates []spectrum.LineRate) *slotScale {
	if len(rates) == 0 {
		return nil
	}
	s := &slotScale{view: v}
	for _, rate := range rates {
		s.topGbps = max(s.topGbps, rate.Gbps)
	}
	return s
}

// weigh ignores the path, so that every strategy is judged by the same weights. A rate
// above the highest counts as several carriers.
func (s *slotScale) weigh(r *spectrum.Request) float64 {
	for mode := range s.view.AllModes(spectrum.Request{Gbps: min(r.Gbps, s.topGbps), Slots: r.Slots}) {
		return float64(mode.Slots) * max(math.Ceil(r.Gbps/s.topGbps), 1)
	}
	return float64(max(r.Slots, 1))
}
