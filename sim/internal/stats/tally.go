// Package stats holds the sums of a simulation, and works intervals out from them.
package stats

import (
	"time"

	"github.com/flexgrid-go/eon/spectrum"
)

// Tally is the sums over a stretch of a run. Every metric is a ratio of two.
type Tally struct {
	Served
	// Groups splits Served, if that was asked for.
	Groups Groups `json:"groups,omitempty"`

	Time float64 `json:"time"`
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

	// Services that were ever dark; the times that one went dark, and was lit again at once.
	Interrupted   int64   `json:"interrupted,omitzero"`
	Interruptions int64   `json:"interruptions,omitzero"`
	Restored      int64   `json:"restored,omitzero"`
	ServiceTime   float64 `json:"service_time,omitzero"`
	DarkTime      float64 `json:"dark_time,omitzero"`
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
	t.add(&o.Served)
	for _, g := range o.Groups {
		t.Groups.add(g)
	}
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
	t.Interrupted += o.Interrupted
	t.Interruptions += o.Interruptions
	t.Restored += o.Restored
	t.ServiceTime += o.ServiceTime
	t.DarkTime += o.DarkTime
}

// Close fills in what is known only at the end of a replication. Unless the requests were
// weighed in slots, their sizes stand for those.
func Close(tallies []Tally, end float64, capacitySlots int, weighed bool) {
	for i := range tallies {
		t := &tallies[i]
		t.CapacityArea = t.Time * float64(capacitySlots)
		tallies[len(tallies)-1].EndToEndArea += float64(t.keptSlots*end) - t.keptSince
		if !weighed {
			t.weighBySize()
			for _, g := range t.Groups {
				g.weighBySize()
			}
		}
	}
}
