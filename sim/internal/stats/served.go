package stats

import (
	"encoding/json"
	"slices"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/sim/internal/generator"
	"github.com/flexgrid-go/eon/spectrum"
)

// Served is the sums over requests, of all or of a group.
type Served struct {
	Requests int64 `json:"requests"`
	Blocked  int64 `json:"blocked"`
	// BlockedBy is indexed by spectrum.Reason, less 1.
	BlockedBy        reasonCounts `json:"blocked_by"`
	OfferedBandwidth float64      `json:"offered_bandwidth"`
	BlockedBandwidth float64      `json:"blocked_bandwidth"`
	Hops             int64        `json:"hops"`
	Km               float64      `json:"km"`

	// The offered load is Holding over Time.
	Holding float64 `json:"holding"`

	Rescued    int64 `json:"rescued"`
	Moved      int64 `json:"moved"`
	DelaySlots int64 `json:"delay_slots"`

	// OfferedSlots is 0 in a Tally from a release that had none of these three.
	OfferedSlots float64 `json:"offered_slots,omitzero"`
	BlockedSlots float64 `json:"blocked_slots,omitzero"`
	EndToEndArea float64 `json:"end_to_end_area,omitzero"`
	// The slots that are never released, and the same times their arrival. They join
	// EndToEndArea once the end is known.
	keptSlots, keptSince float64
}

// FirstReasons is how many the first version of result files and the first CSV columns have.
const FirstReasons = int(spectrum.SearchLimit)

type reasonCounts [spectrum.TooMuchCrosstalk]int64

func (c reasonCounts) MarshalJSON() ([]byte, error) {
	n := len(c)
	for n > FirstReasons && c[n-1] == 0 {
		n--
	}
	return json.Marshal(c[:n])
}

// AddRequest counts a request, which was carried if the reason is 0.
func (t *Served) AddRequest(a *generator.Arrival, g *eon.Grant, reason spectrum.Reason) {
	bandwidth := a.Request.Gbps + float64(a.Request.Slots) // one of them is 0
	t.Requests++
	if slots := float64(g.Mode.Slots); a.Holding != generator.Forever { // no slots, if it was blocked
		t.Holding += a.Holding
		t.EndToEndArea += float64(slots * a.Holding)
	} else {
		t.keptSlots += slots
		t.keptSince += float64(slots * a.Time)
	}
	t.OfferedBandwidth += bandwidth
	if reason != 0 {
		t.Blocked++
		t.BlockedBy[reason-1]++
		t.BlockedBandwidth += bandwidth
		return
	}
	t.Hops += int64(g.Path.Hops())
	t.Km += g.Path.Km()
	if g.Rescued {
		t.addRescue(g)
	}
}

func (t *Served) addRescue(g *eon.Grant) {
	t.Rescued++
	t.DelaySlots += int64(g.DelaySlots())
	ids := make([]spectrum.LightpathID, 0, 256) // on the stack, for all but the longest plans
	for i := range g.Moves {
		ids = append(ids, g.Moves[i].ID)
	}
	slices.Sort(ids)
	t.Moved += int64(len(slices.Compact(ids)))
}

// AddSlots weighs a request in slots.
func (t *Served) AddSlots(slots float64, reason spectrum.Reason) {
	if t.OfferedSlots += slots; reason != 0 {
		t.BlockedSlots += slots
	}
}

func (t *Served) weighBySize() {
	t.OfferedSlots, t.BlockedSlots = t.OfferedBandwidth, t.BlockedBandwidth
}

func (t *Served) add(o *Served) {
	t.Requests += o.Requests
	t.Blocked += o.Blocked
	for i, n := range o.BlockedBy {
		t.BlockedBy[i] += n
	}
	t.OfferedBandwidth += o.OfferedBandwidth
	t.BlockedBandwidth += o.BlockedBandwidth
	t.Hops += o.Hops
	t.Km += o.Km
	t.Holding += o.Holding
	t.Rescued += o.Rescued
	t.Moved += o.Moved
	t.DelaySlots += o.DelaySlots
	t.OfferedSlots += o.OfferedSlots
	t.BlockedSlots += o.BlockedSlots
	t.EndToEndArea += o.EndToEndArea
	t.keptSlots += o.keptSlots
	t.keptSince += o.keptSince
}
