package spectrum

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/flexgrid-go/eon/topology"
)

// Format is a modulation format. It carries a rate in ceil(rate / GbpsPerSlot)
// slots. Of the formats that reach, the one with the highest GbpsPerSlot is best.
type Format struct {
	Name        string  `json:"name"`
	GbpsPerSlot float64 `json:"gbps_per_slot"`
	// ReachKm is the longest distance between regenerators; 0 means no limit.
	ReachKm float64 `json:"reach_km,omitzero"`
}

// DefaultFormats returns Table I of Xu and Kim, "Dynamic Routing and Spectrum
// Allocation to Minimize Fragmentation in Elastic Optical Networks", for slots of
// 12.5 GHz. BPSK serves any length here, as some of that paper's paths exceed its
// 4,000 km. Real equipment needs its own table.
func DefaultFormats() []Format {
	return []Format{{"BPSK", 12.5, 0}, {"QPSK", 25, 2000}, {"8QAM", 37.5, 1000}, {"16QAM", 50, 500}}
}

// LineRate is a transponder setting of fixed rate and width. A request uses the
// lowest rate that carries it. Several entries may have that rate, best first.
type LineRate struct {
	Name  string  `json:"name"`
	Gbps  float64 `json:"gbps"`
	Slots int     `json:"slots"`
	// ReachKm is the longest distance between regenerators; 0 means no limit.
	ReachKm float64 `json:"reach_km,omitzero"`
}

// Mode is one way to carry a request: a format or line rate applied to its rate.
// A request for slots has a single mode, with no name and no limit on reach.
type Mode struct {
	Name string
	// Slots is the number of signal slots, without the guard.
	Slots int
	// ReachKm is the longest distance between regenerators; 0 means no limit.
	ReachKm float64
}

const (
	maxModes = 4096
	// tooManySlots stands for any demand that exceeds every possible link.
	tooManySlots = MaxSlots*MaxCores + 1
)

// modeTable holds the formats or line rates, best first, and then one entry for
// requests of slots.
type modeTable struct {
	rows    []modeRow
	maxGbps float64
	// narrowsLater is set if some mode is narrower than a better one.
	narrowsLater bool
}

type modeRow struct {
	limitKm      float64 // +Inf for no limit
	slotsPerGbps float64 // formats only
	gbps         float64 // the highest rate carried
	last         bool    // no later row has this rate
	Mode
}

func newModeTable(c Config) (modeTable, error) {
	if n := len(c.Formats) + len(c.LineRates); n > maxModes {
		return modeTable{}, fmt.Errorf("%d formats or line rates exceed the limit of %d", n, maxModes)
	}
	var t modeTable
	for _, f := range c.Formats {
		if !isPositive(f.GbpsPerSlot) || !isPositive(1/f.GbpsPerSlot) {
			return t, fmt.Errorf("format %q: %g Gb/s a slot is not a positive, finite number", f.Name, f.GbpsPerSlot)
		}
		// The factor absorbs rounding, so that 99.9 Gb/s at 33.3 a slot is 3 slots.
		t.rows = append(t.rows, modeRow{
			slotsPerGbps: (1 - 1e-12) / f.GbpsPerSlot, gbps: math.MaxFloat64, Mode: Mode{Name: f.Name, ReachKm: f.ReachKm},
		})
	}
	for _, l := range c.LineRates {
		if !isPositive(l.Gbps) || l.Slots < 1 || l.Slots >= tooManySlots {
			return t, fmt.Errorf("line rate %q: %g Gb/s in %d slots is impossible", l.Name, l.Gbps, l.Slots)
		}
		t.rows = append(t.rows, modeRow{gbps: l.Gbps, Mode: Mode{l.Name, l.Slots, l.ReachKm}})
	}
	slices.SortStableFunc(t.rows, func(a, b modeRow) int {
		return cmp.Or(cmp.Compare(a.gbps, b.gbps), cmp.Compare(a.slotsPerGbps, b.slotsPerGbps))
	})
	for i := range t.rows {
		row := &t.rows[i]
		if row.ReachKm != 0 && !isPositive(row.ReachKm) {
			return t, fmt.Errorf("%q: reach %g km is not a positive, finite number (0 means no limit)", row.Name, row.ReachKm)
		}
		row.limitKm = cmp.Or(row.ReachKm, math.Inf(1))
		row.last = i+1 == len(t.rows) || t.rows[i+1].gbps != row.gbps
		t.narrowsLater = t.narrowsLater || !row.last && t.rows[i+1].Slots < row.Slots
		t.maxGbps = row.gbps
	}
	t.rows = append(t.rows, modeRow{limitKm: math.Inf(1), last: true})
	return t, nil
}

func (t *modeTable) carries(r Request) bool {
	if r.Slots != 0 {
		return r.Slots > 0 && r.Gbps == 0
	}
	return r.Gbps > 0 && r.Gbps <= t.maxGbps
}

// best returns the first row for r that reaches spanKm and the signal slots that
// it needs, or -1.
func (t *modeTable) best(r Request, spanKm float64) (row, slots int) {
	if !t.carries(r) {
		return -1, 0
	}
	if r.Slots != 0 {
		return len(t.rows) - 1, min(r.Slots, tooManySlots)
	}
	for t.rows[row].gbps < r.Gbps {
		row++
	}
	return t.from(row, r.Gbps, spanKm)
}

// after is like best, for the rows after the given one.
func (t *modeTable) after(row int, gbps, spanKm float64) (next, slots int) {
	if t.rows[row].last {
		return -1, 0
	}
	return t.from(row+1, gbps, spanKm)
}

func (t *modeTable) from(row int, gbps, spanKm float64) (found, slots int) {
	for ; t.rows[row].limitKm < spanKm; row++ {
		if t.rows[row].last {
			return -1, 0
		}
	}
	m := &t.rows[row]
	exact := gbps * m.slotsPerGbps
	if exact >= tooManySlots {
		return row, tooManySlots
	}
	return row, max(m.Slots, int(exact)+1)
}

// narrower returns the next row that needs fewer slots than the given one.
func (t *modeTable) narrower(row, slots int, gbps, spanKm float64) (next, fewer int) {
	for t.narrowsLater {
		if row, fewer = t.after(row, gbps, spanKm); row < 0 || fewer < slots {
			return row, fewer
		}
	}
	return -1, 0
}

func (t *modeTable) mode(row, slots int) Mode {
	m := &t.rows[row]
	return Mode{m.Name, slots, m.ReachKm}
}

// Modes yields the modes worth trying for r on p: the best one that reaches, then
// each later one that reaches and is narrower than those before it. With formats
// that is a single mode. It yields nothing if p is out of reach.
func (v *View) Modes(r Request, p topology.Path) iter.Seq[Mode] {
	return func(yield func(Mode) bool) {
		for row, slots := v.modes.best(r, p.SpanKm()); row >= 0 && yield(v.modes.mode(row, slots)); {
			row, slots = v.modes.narrower(row, slots, r.Gbps, p.SpanKm())
		}
	}
}

// AllModes yields every mode that carries r at some distance, best first.
func (v *View) AllModes(r Request) iter.Seq[Mode] {
	return func(yield func(Mode) bool) {
		for row, slots := v.modes.best(r, 0); row >= 0 && yield(v.modes.mode(row, slots)); {
			row, slots = v.modes.after(row, r.Gbps, 0)
		}
	}
}
