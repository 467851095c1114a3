package stats

import (
	"encoding/json"
	"slices"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/sim/internal/arrivals"
	"github.com/flexgrid-go/eon/spectrum"
)

// Served is the sums over some requests: all those of a [Tally], or those of a [Group].
type Served struct {
	Requests int64 `json:"requests"`
	Blocked  int64 `json:"blocked"`
	// BlockedBy is indexed by spectrum.Reason, less 1.
	BlockedBy reasonCounts `json:"blocked_by"`
	// A request's bandwidth is its Gb/s, or its slots if it asks for slots.
	OfferedBandwidth float64 `json:"offered_bandwidth"`
	BlockedBandwidth float64 `json:"blocked_bandwidth"`
	// Hops and Km are those of the first lightpath of each carried request.
	Hops int64   `json:"hops"`
	Km   float64 `json:"km"`

	// Holding is the sum of the finite holding times. The offered load is Holding over Time.
	Holding float64 `json:"holding"`

	// Rescued counts the requests that the defragmenter placed. Moved and DelaySlots add up
	// the lightpaths moved and the largest shift for each of those.
	Rescued    int64 `json:"rescued"`
	Moved      int64 `json:"moved"`
	DelaySlots int64 `json:"delay_slots"`

	// OfferedSlots and BlockedSlots weigh each request in slots, and EndToEndArea is signal
	// slots times holding time. An older result file lacks all three: see LacksSlotSums.
	OfferedSlots float64 `json:"offered_slots,omitzero"`
	BlockedSlots float64 `json:"blocked_slots,omitzero"`
	EndToEndArea float64 `json:"end_to_end_area,omitzero"`
	// keptSlots is the slots that are never released, and keptSince the same slots times their
	// arrival times. Close adds them to EndToEndArea, once the end of the run is known.
	keptSlots, keptSince float64
}

const (
	// NumReasons is the number of reasons for blocking.
	NumReasons = int(spectrum.TooMuchCrosstalk)
	// FirstReasons is how many of them version 1 of result files has. CSV has the columns of
	// those together, and the columns of the others further on.
	FirstReasons = int(spectrum.SearchLimit)
)

type reasonCounts [NumReasons]int64

// MarshalJSON leaves out the later reasons while they are 0, so that version 1 can hold the list.
func (c reasonCounts) MarshalJSON() ([]byte, error) {
	n := len(c)
	for n > FirstReasons && c[n-1] == 0 {
		n--
	}
	return json.Marshal(c[:n])
}

// AddRequest counts a request, which was carried if the reason is 0. If the request was
// blocked, the grant is zero.
func (t *Served) AddRequest(a *arrivals.Arrival, g *eon.Grant, reason spectrum.Reason) {
	t.Requests++
	slots := float64(g.Mode.Slots)
	if a.Holding != arrivals.Forever {
		t.Holding += a.Holding
		t.EndToEndArea += float64(slots * a.Holding)
	} else {
		t.keptSlots += slots
		t.keptSince += float64(slots * a.Time)
	}
	bandwidth := a.Request.Gbps + float64(a.Request.Slots) // one of them is 0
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

// addRescue counts a lightpath once, however often the plan moves it.
func (t *Served) addRescue(g *eon.Grant) {
	t.Rescued++
	t.DelaySlots += int64(g.DelaySlots())
	t.Moved += int64(countLightpaths(g.Moves))
}

// countLightpaths returns how many different lightpaths the moves are for. Few move twice, so it
// looks for an earlier move of a lightpath only if it has met an ID with the same low bits.
func countLightpaths(moves []spectrum.Move) (count int) {
	const idsMarked = 4096
	var met [idsMarked / 64]uint64
	for i := range moves {
		id := moves[i].ID
		word, bit := &met[id%idsMarked/64], uint64(1)<<(id%64)
		if *word&bit == 0 || !slices.ContainsFunc(moves[:i], func(m spectrum.Move) bool { return m.ID == id }) {
			count++
		}
		*word |= bit
	}
	return count
}

// AddSlots counts the weight in slots of a request, which was carried if the reason is 0.
func (t *Served) AddSlots(slots float64, reason spectrum.Reason) {
	t.OfferedSlots += slots
	if reason != 0 {
		t.BlockedSlots += slots
	}
}

// LacksSlotSums reports whether t was read from a result file that has no OfferedSlots,
// BlockedSlots or EndToEndArea.
func (t *Served) LacksSlotSums() bool { return t.OfferedSlots == 0 && t.Requests > 0 }

func (t *Served) weighBySize() {
	t.OfferedSlots = t.OfferedBandwidth
	t.BlockedSlots = t.BlockedBandwidth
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
