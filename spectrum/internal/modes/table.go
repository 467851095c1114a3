// Package modes says which transmission modes carry a demand along a path, best first, and how
// many slots each needs. [New] builds a [Table] from a [Spec].
//
// A table is of one of two kinds. If reach is the only limit, it has one row for each format or
// line rate. Otherwise it is physical: each has a row for every band and, with worst-case
// crosstalk, for every class of core, and each row has [Limits]. So bands, noise, impairments and
// crosstalk are nothing but more modes to whoever reads the table.
//
// The caller validates the spec, and checks a request's constraints on the route.
package modes

import (
	"math"

	"github.com/flexgrid-go/eon/spectrum/internal/crosstalk"
	"github.com/flexgrid-go/eon/topology"
)

// TooManySlots stands for any number of slots above what 64 cores of 65,536 slots hold.
const TooManySlots = 1<<16*64 + 1

// MaxBands is the most bands that a spec may have.
const MaxBands = 8

// None is returned in place of a row if there is no such mode.
const None = -1

// Demand is what a mode must carry: either a rate or a number of slots.
type Demand struct {
	Gbps  float64
	Slots int
	// Filter is nil if any mode will do.
	Filter *Filter
}

// Row is a format or line rate, or the nameless mode of demands for slots.
type Row struct {
	Name string
	// ReachKm is the longest transparent segment, or 0 for no limit.
	ReachKm float64
	// Index is what [Table.Limits] takes. It is 0 unless the table is physical.
	Index int
	// Limits is nil unless the table is physical.
	Limits *Limits

	maxGbps      float64 // the highest rate that it carries; 0 in a row for demands for slots
	slotsPerGbps float64 // formats only
	slots        int     // line rates only
	classEnd     int     // the first row of a higher rate, unless the table is physical

	transceiver string
	widerSlots  int // the next greater width in which this line rate is listed, or 0
}

// Limits is what confines a mode, apart from its reach.
type Limits struct {
	// FirstSlot and EndSlot are the half-open range of its band.
	FirstSlot, EndSlot int
	// Cores are those that it may use. Core c is bit c.
	Cores uint64
	// MinSNRdB is its SNR threshold, or 0 if it has none.
	MinSNRdB float64
	// Noise is what the links add to it, or nil if it has no SNR threshold. MaxNoise is the most
	// that the links of a transparent segment may add if there is no penalty, or +Inf.
	Noise    *Noise
	MaxNoise float64
	// Crosstalk is its crosstalk threshold.
	Crosstalk crosstalk.Threshold

	band int
	// A demand takes the lowest rate that carries it, so the row serves only rates above the next
	// lower one of its band, unless the demand has a filter.
	aboveGbps float64

	// linkNoise is Noise without any crosstalk. A mode with no SNR threshold may have it too.
	linkNoise *Noise
	// MaxNoise is thresholdNoise, which is the threshold and the margin as a ratio, less terminalNoise.
	thresholdNoise, terminalNoise float64
	// impairments is nil if nothing but the noise of the links matters to the mode.
	impairments *impairments
	receiver    Receiver
	gbd         float64
}

// Table is the modes of a network. Its answers never change, and it is safe for concurrent use.
type Table struct {
	rows    []Row
	maxGbps float64
	// rates finds the class of a rate. A class is the line rates of one rate, or all formats. The
	// highest rate is left out, so that every count is a class.
	rates ladder
	// hasAlternatives is set in a table that is not physical if some mode is narrower than a better
	// one of its class.
	hasAlternatives bool

	// These are for a table that is not physical. Its rows are in the order of their classes, and
	// the last is for demands for slots.
	classes     []rateClass
	maxGbpsBits uint64 // of maxGbps; 0 if the table is physical

	physical *physicalIndex // or nil
	// unlimited serves [Table.Measure] for the rows that have no Limits.
	unlimited *Limits

	// These turn a filter's spacing into signal slots.
	slotMHz int64
	guard   int
}

// rateClass is the consecutive rows of one rate.
type rateClass struct {
	first, rows int
	// furthestKm has, for each row, the longest reach of it and the better rows.
	furthestKm ladder
}

// Row returns a row, which must not be changed.
func (t *Table) Row(row int) *Row { return &t.rows[row] }

// Limits returns the limits of the row with that Index, or nil if there is none.
func (t *Table) Limits(index int) *Limits {
	if uint(index-1) < uint(len(t.rows)) {
		return t.rows[index-1].Limits
	}
	return nil
}

// HasImpairments reports whether more than one noise figure for each link and band decides which
// modes work: a class of signal has its own, a node adds noise, or a mode has a penalty or a limit.
func (t *Table) HasImpairments() bool { return t.physical != nil && t.physical.hasImpairments }

// NodeAddsNoise reports whether a node of the topology adds noise to a signal that ends there.
func (t *Table) NodeAddsNoise(n topology.NodeID) bool {
	return t.HasImpairments() && t.physical.nodes != nil && t.physical.nodes[n].TerminalNoise != 0
}

// Carries reports whether exactly one of a rate and a number of slots is given, and is positive,
// and whether some mode carries that rate.
func (t *Table) Carries(gbps float64, slots int) bool {
	if slots != 0 {
		return slots > 0 && gbps == 0
	}
	return gbps > 0 && gbps <= t.maxGbps
}

// HasAlternatives reports whether [Table.NextUseful] can ever return a row, or a band or crosstalk
// confines the modes.
func (t *Table) HasAlternatives() bool { return t.hasAlternatives }

// Best returns the best row that carries a demand along a path, and the signal slots that it
// needs; or None and 0. The zero path is within every limit of reach and noise.
func (t *Table) Best(d Demand, p topology.Path) (row, slots int) {
	// Most demands are for a rate, in any mode. One comparison of bits shows that the rate is
	// positive and is carried, and that the table is not physical.
	if d.Slots != 0 || d.Filter != nil || math.Float64bits(d.Gbps)-1 >= t.maxGbpsBits {
		return t.bestOtherwise(d, p)
	}
	class := &t.classes[0]
	if len(t.classes) > 1 {
		class = &t.classes[t.rates.below(d.Gbps)]
	}
	tooShort := class.furthestKm.below(p.SpanKm())
	if tooShort == class.rows {
		return None, 0
	}
	row = class.first + tooShort
	return row, t.rows[row].slotsForRate(d.Gbps)
}

// bestOtherwise is Best for the demands and tables that its usual case leaves out.
func (t *Table) bestOtherwise(d Demand, p topology.Path) (row, slots int) {
	switch {
	case !t.Carries(d.Gbps, d.Slots):
		return None, 0
	case t.physical != nil && d.Slots == 0 && d.Filter == nil:
		return t.bestPhysical(d.Gbps, p)
	case t.physical != nil:
		return t.scan(d, p, None, everyRow)
	case d.Slots != 0:
		row = len(t.rows) - 1
		if d.Filter != nil && !t.admits(d, &t.rows[row]) {
			return None, 0
		}
		return row, min(d.Slots, TooManySlots)
	}
	// The lowest line rate that the filter admits may be of a higher class than the demand needs.
	for row := range t.rows {
		if m := &t.rows[row]; t.admits(d, m) {
			return t.firstWithinReach(row, m.classEnd, d, p)
		}
	}
	return None, 0
}

// Next is like [Table.Best], for the rows after one that Best or Next returned.
func (t *Table) Next(after int, d Demand, p topology.Path) (row, slots int) {
	if t.physical != nil {
		return t.scan(d, p, after, everyRow)
	}
	return t.firstWithinReach(after+1, t.rows[after].classEnd, d, p)
}

// NextUseful is like [Table.Next], but passes over each row that could fit only where an earlier
// one does. It takes the row and the slots that Best or NextUseful returned last.
func (t *Table) NextUseful(after, afterSlots int, d Demand, p topology.Path) (row, slots int) {
	if t.physical != nil {
		return t.scan(d, p, after, usefulRows)
	}
	if !t.hasAlternatives {
		return None, 0
	}
	row, slots = t.Next(after, d, p)
	for row != None && slots >= afterSlots {
		row, slots = t.Next(row, d, p)
	}
	return row, slots
}

// firstWithinReach returns the first of the rows [from, end) that reaches and is admitted.
func (t *Table) firstWithinReach(from, end int, d Demand, p topology.Path) (row, slots int) {
	for row = from; row < end; row++ {
		m := &t.rows[row]
		if m.reaches(p.SpanKm()) && (d.Filter == nil || t.admits(d, m)) {
			return row, m.slotsForRate(d.Gbps)
		}
	}
	return None, 0
}

func (m *Row) reaches(km float64) bool { return m.ReachKm >= km || m.ReachKm == 0 }

func (m *Row) slotsForRate(gbps float64) int {
	if m.slotsPerGbps == 0 {
		return m.slots
	}
	if exact := gbps * m.slotsPerGbps; exact < TooManySlots {
		return int(exact) + 1 // the ceiling, as slotsPerGbps is a trifle too small
	}
	return TooManySlots
}

func (m *Row) slotsFor(d Demand) int {
	if d.Slots != 0 {
		return min(d.Slots, TooManySlots)
	}
	return m.slotsForRate(d.Gbps)
}
