package modes

import "math"

// Filter admits only some of the modes. A field that is zero admits all.
type Filter struct {
	Name        string
	Transceiver string
	// SpacingMHz admits the modes that fit in that width, with the guard band. Of a line rate that is
	// listed in several widths it admits only the widest that fits, because that one has the noise of
	// channels so far apart.
	SpacingMHz int64
}

// admits reports whether a demand's filter, which must not be nil, admits a row, and the row's rate
// is high enough.
func (t *Table) admits(d Demand, m *Row) bool {
	f := d.Filter
	if d.Gbps > m.maxGbps || f.Name != "" && f.Name != m.Name || f.Transceiver != "" && f.Transceiver != m.transceiver {
		return false
	}
	if f.SpacingMHz == 0 {
		return true
	}
	room := f.SpacingMHz/t.slotMHz - int64(t.guard)
	widerOneFits := m.widerSlots != 0 && int64(m.widerSlots) <= room
	return int64(m.slotsFor(d)) <= room && !widerOneFits
}

// MaxGbps returns the highest rate that one of the modes carries that a filter, which may be nil,
// admits. A format counts as carrying any rate, even under a spacing.
func (t *Table) MaxGbps(f *Filter) float64 {
	if f == nil {
		return t.maxGbps
	}
	highest := 0.0
	for i := range t.rows {
		if t.admits(Demand{Gbps: math.SmallestNonzeroFloat64, Filter: f}, &t.rows[i]) {
			highest = max(highest, t.rows[i].maxGbps)
		}
	}
	return highest
}

// widerSlots returns the next greater width in which an entry's line rate is listed for a band, or 0.
func widerSlots(entries []Entry, e *Entry, band int) int {
	next := 0
	for i := range entries {
		other := &entries[i]
		isSameRate := other.Gbps == e.Gbps && other.Name == e.Name && other.Transceiver == e.Transceiver
		if isSameRate && other.IsFor(band) && other.Slots > e.Slots && (next == 0 || other.Slots < next) {
			next = other.Slots
		}
	}
	return next
}
