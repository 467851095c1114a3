package sim

import (
	"cmp"
	"fmt"

	"github.com/flexgrid-go/eon/spectrum"
)

// The 50 GHz fixed grid of ITU-T G.694.1 has its centers at the multiples of its spacing.
const fixedGridMHz = 50_000

// gridWarnings tells of a config whose steps make channels of 50 GHz that miss the fixed grid.
func (e *Experiment) gridWarnings() (warnings []string) {
	c := e.Config
	slotMHz := cmp.Or(c.SlotMHz, 12_500)
	if int64(c.StartStep)*slotMHz != fixedGridMHz || c.WidthStep != c.StartStep {
		return nil
	}
	net, err := spectrum.NewNetwork(e.Topology, c)
	if err != nil { // the run reports it
		return nil
	}
	for _, slots := range net.Bands() {
		firstStart := (slots.Start + c.StartStep - 1) / c.StartStep * c.StartStep
		channel, err := net.Channel(spectrum.Block{Start: firstStart, End: firstStart + c.WidthStep})
		if err == nil && channel.CenterMHz()%fixedGridMHz != 0 {
			warnings = append(warnings, fmt.Sprintf("the channels are 50 GHz wide, but the first, %v, is off the fixed grid of ITU-T G.694.1: "+
				"start the slots 25 GHz below one of its centers, as with -start-thz 191.325", channel))
		}
	}
	return warnings
}
