// Package stats holds the sums of a simulation, and works intervals out from them.
package stats

import (
	"encoding/json"
	"time"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/sim/internal/generator"
	"github.com/flexgrid-go/eon/spectrum"
)

// Tally is the sums over a stretch of a run. Every metric is a ratio of two.
type Tally struct {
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
	Time    float64 `json:"time"`
	// Slots integrated over time.
	CapacityArea float64 `json:"capacity_area"`
	HeldArea     float64 `json:"held_area"`
	SignalArea   float64 `json:"signal_area"`
	// BandArea is each band's utilization, integrated over time.
	BandArea [8]float64 `json:"band_area,omitzero"`

	FragmentSamples int64   `json:"fragment_samples"`
	External        float64 `json:"external"`
	Entropy         float64 `json:"entropy"`
	Runs            float64 `json:"runs"`
	Ratio           float64 `json:"ratio"`

	Timings int64 `json:"timings"`
	TimedNs int64 `json:"timed_ns"`

	Rescued    int64 `json:"rescued"`
	Moved      int64 `json:"moved"`
	DelaySlots int64 `json:"delay_slots"`

	// Services that were ever dark; the times that one went dark, and was lit again at once.
	Interrupted   int64   `json:"interrupted,omitzero"`
	Interruptions int64   `json:"interruptions,omitzero"`
	Restored      int64   `json:"restored,omitzero"`
	ServiceTime   float64 `json:"service_time,omitzero"`
	DarkTime      float64 `json:"dark_time,omitzero"`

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
func (t *Tally) AddRequest(a *generator.Arrival, g *eon.Grant, reason spectrum.Reason) {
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

func (t *Tally) addRescue(g *eon.Grant) {
	t.Rescued++
	t.DelaySlots += int64(g.DelaySlots())
next:
	for i, m := range g.Moves {
		for _, earlier := range g.Moves[:i] {
			if earlier.ID == m.ID {
				continue next
			}
		}
		t.Moved++
	}
}

// AddTime integrates the slots in use.
func (t *Tally) AddTime(dt float64, u spectrum.Usage) {
	t.Time += dt
	t.HeldArea += float64(dt * float64(u.HeldSlots))
	t.SignalArea += float64(dt * float64(u.SignalSlots))
}

// AddFragmentation takes a sample.
func (t *Tally) AddFragmentation(f spectrum.Fragmentation) {
	t.Add(Tally{FragmentSamples: 1, External: f.External, Entropy: f.Entropy, Runs: f.Runs, Ratio: f.Ratio})
}

// AddTiming reads the clock twice, to take off what a reading costs.
func (t *Tally) AddTiming(began time.Time) {
	first := time.Since(began)
	second := time.Since(began)
	t.Timings++
	t.TimedNs += int64(max(first-(second-first), 0))
}

// Add joins another stretch to t.
func (t *Tally) Add(o Tally) {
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
	t.Time += o.Time
	t.CapacityArea += o.CapacityArea
	t.HeldArea += o.HeldArea
	t.SignalArea += o.SignalArea
	for i, area := range o.BandArea {
		t.BandArea[i] += area
	}
	t.FragmentSamples += o.FragmentSamples
	t.External += o.External
	t.Entropy += o.Entropy
	t.Runs += o.Runs
	t.Ratio += o.Ratio
	t.Timings += o.Timings
	t.TimedNs += o.TimedNs
	t.Rescued += o.Rescued
	t.Moved += o.Moved
	t.DelaySlots += o.DelaySlots
	t.Interrupted += o.Interrupted
	t.Interruptions += o.Interruptions
	t.Restored += o.Restored
	t.ServiceTime += o.ServiceTime
	t.DarkTime += o.DarkTime
	t.OfferedSlots += o.OfferedSlots
	t.BlockedSlots += o.BlockedSlots
	t.EndToEndArea += o.EndToEndArea
	t.keptSlots += o.keptSlots
	t.keptSince += o.keptSince
}

// Close fills in what is known only at the end of a replication.
func Close(tallies []Tally, end float64, capacitySlots int) {
	for i := range tallies {
		t := &tallies[i]
		t.CapacityArea = t.Time * float64(capacitySlots)
		tallies[len(tallies)-1].EndToEndArea += float64(t.keptSlots*end) - t.keptSince
	}
}
