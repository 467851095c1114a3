package modes

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/flexgrid-go/eon/topology"
)

// physicalIndex lists the rows of a physical table that may serve each kind of demand, best first.
type physicalIndex struct {
	byRate   []physicalClass // in the order of Table.rates
	forRates []int
	forSlots []int

	// preciseNeighbors is the most neighbors that a core has if crosstalk is precise, or else 0.
	preciseNeighbors int
	crosstalkAsNoise bool

	hasImpairments bool   // see Table.HasImpairments
	nodes          []Node // those of the spec
}

// physicalClass is the rows that serve one class of rates.
type physicalClass struct {
	rows []int
	// For each row, these have the longest reach, by length or by noise, and the highest MaxNoise of it and the better
	// rows. They skip the rows that are sure not to work on a path.
	furthestKm, mostNoise ladder
	sharedNoise           *Noise // nil unless all the rows have the same, and the table has no impairments
	memo                  *memo  // nil unless the table has impairments
}

// indexPhysical fills in what follows from the rows of a physical table.
func (t *Table) indexPhysical(topo *topology.Topology) {
	index := t.physical
	var rates []float64
	for row, m := range t.rows {
		index.hasImpairments = index.hasImpairments || m.Limits.impairments != nil
		if m.maxGbps == 0 {
			index.forSlots = append(index.forSlots, row)
		} else {
			index.forRates = append(index.forRates, row)
			rates = append(rates, m.maxGbps)
		}
	}
	slices.Sort(rates)
	rates = slices.Compact(rates)
	t.setRates(rates)
	for _, gbps := range rates {
		var serving []int
		for _, row := range index.forRates {
			if m := &t.rows[row]; m.Limits.aboveGbps < gbps && gbps <= m.maxGbps {
				serving = append(serving, row)
			}
		}
		index.byRate = append(index.byRate, t.newPhysicalClass(serving))
	}
	for i := range index.byRate {
		t.addMemo(&index.byRate[i], topo)
	}
}

// addMemo gives a class a memo, if its rows are slow to judge.
func (t *Table) addMemo(class *physicalClass, topo *topology.Topology) {
	if !t.physical.hasImpairments || len(class.rows) > mostRowsInMemo {
		return
	}
	var rows []*Row
	for _, row := range class.rows {
		rows = append(rows, &t.rows[row])
	}
	class.memo = newMemo(topo, rows, len(t.physical.byRate))
}

func (t *Table) newPhysicalClass(rows []int) physicalClass {
	shared := t.rows[rows[0]].Limits.Noise
	var furthestKm, mostNoise []float64
	var km, noise float64
	for _, row := range rows {
		m := &t.rows[row]
		if m.Limits.Noise != shared || t.physical.hasImpairments {
			shared = nil
		}
		km = max(km, min(cmp.Or(m.ReachKm, math.Inf(1)), m.Limits.Noise.furthestKm(m.Limits.MaxNoise)))
		noise = max(noise, m.Limits.MaxNoise)
		furthestKm = append(furthestKm, km)
		mostNoise = append(mostNoise, noise)
	}
	return physicalClass{
		rows:        rows,
		furthestKm:  newLadder(furthestKm),
		mostNoise:   newLadder(mostNoise),
		sharedNoise: shared,
	}
}

// bestPhysical is Best for a rate in any mode. The first row that the ladders do not rule out is
// most often the answer, and then no scan is needed.
func (t *Table) bestPhysical(gbps float64, p topology.Path) (row, slots int) {
	class := &t.physical.byRate[t.rates.below(gbps)]
	ruledOut := class.furthestKm.below(p.SpanKm())
	noise := 0.0
	if class.sharedNoise != nil {
		noise = class.sharedNoise.Along(p)
		ruledOut = max(ruledOut, class.mostNoise.below(noise))
	} else if t.physical.hasImpairments && ruledOut < len(class.rows) {
		return t.bestWithImpairments(class, gbps, p)
	}
	if ruledOut == len(class.rows) {
		return None, 0
	}
	row = class.rows[ruledOut]
	m := &t.rows[row]
	if m.Limits.Noise == class.sharedNoise && noise <= m.Limits.MaxNoise && m.reaches(p.SpanKm()) {
		return row, m.slotsForRate(gbps)
	}
	return t.scan(Demand{Gbps: gbps}, p, None, everyRow)
}

// bestWithImpairments is bestPhysical where the noise alone does not decide.
func (t *Table) bestWithImpairments(class *physicalClass, gbps float64, p topology.Path) (row, slots int) {
	if class.memo == nil {
		return t.scan(Demand{Gbps: gbps}, p, None, everyRow)
	}
	working := class.memo.working(p)
	if working == 0 {
		return None, 0
	}
	row = class.rows[bits.TrailingZeros64(working)]
	return row, t.rows[row].slotsForRate(gbps)
}

// selection says which of the rows that work on a path a scan returns.
type selection bool

const (
	everyRow   selection = false
	usefulRows selection = true // leaves out a row that could fit only where an earlier one does
)

// scan returns the first row of a physical table, after the given one, that carries a demand along
// a path.
func (t *Table) scan(d Demand, p topology.Path, after int, which selection) (row, slots int) {
	spanKm := p.SpanKm()
	var candidates []int
	switch {
	case d.Filter != nil:
		var admitted [16]int
		candidates = t.appendAdmitted(admitted[:0], d)
	case d.Slots != 0:
		candidates = t.physical.forSlots
	default:
		class := &t.physical.byRate[t.rates.below(d.Gbps)]
		if class.memo != nil {
			return t.scanWorking(class, d, p, after, which)
		}
		candidates = class.rows[class.furthestKm.below(spanKm):]
	}

	var noise pathNoise
	var buffer [8]int32
	earlier := buffer[:0] // the useful rows up to the given one
nextRow:
	for _, row := range candidates {
		m := &t.rows[row]
		if !m.reaches(spanKm) || row <= after && which == everyRow {
			continue
		}
		for _, better := range earlier {
			if t.physical.dominates(&t.rows[better], m, d, spanKm) {
				continue nextRow
			}
		}
		if !m.Limits.toleratesPath(p, &noise) {
			continue
		}
		if row > after {
			return row, m.slotsFor(d)
		}
		earlier = append(earlier, int32(row))
	}
	return None, 0
}

// scanWorking is scan for a class that has a memo, which knows the rows that work.
func (t *Table) scanWorking(class *physicalClass, d Demand, p topology.Path, after int, which selection) (row, slots int) {
	var earlier uint64 // the useful rows up to the given one, as a set like that of the memo
nextRow:
	for working := class.memo.working(p); working != 0; working &= working - 1 {
		i := bits.TrailingZeros64(working)
		row = class.rows[i]
		for rest := earlier; rest != 0; rest &= rest - 1 {
			better := class.rows[bits.TrailingZeros64(rest)]
			if t.physical.dominates(&t.rows[better], &t.rows[row], d, p.SpanKm()) {
				continue nextRow
			}
		}
		if row > after {
			return row, t.rows[row].slotsFor(d)
		}
		if which == usefulRows {
			earlier |= 1 << i
		}
	}
	return None, 0
}

// appendAdmitted appends the rows that serve a demand with a filter. In each band, those are the
// admitted rows of the lowest rate that carries the demand.
func (t *Table) appendAdmitted(dst []int, d Demand) []int {
	rows := t.physical.forRates
	if d.Slots != 0 {
		rows = t.physical.forSlots
	}
	var lowestGbps [MaxBands]float64
	for _, row := range rows {
		m := &t.rows[row]
		lowest := &lowestGbps[m.Limits.band]
		// The rows of a band come by rising rate, so the first that is admitted has the lowest.
		if (*lowest == 0 || *lowest == m.maxGbps) && t.admits(d, m) {
			*lowest = m.maxGbps
			dst = append(dst, row)
		}
	}
	return dst
}

// dominates reports whether row a fits wherever row b does, given that both work on the path.
func (index *physicalIndex) dominates(a, b *Row, d Demand, spanKm float64) bool {
	la, lb := a.Limits, b.Limits
	if la.band != lb.band || lb.Cores&^la.Cores != 0 || a.slotsFor(d) > b.slotsFor(d) {
		return false
	}
	if index.preciseNeighbors == 0 {
		return true
	}
	worstCaseMM := float64(index.preciseNeighbors) * spanKm * 1e6
	toleratesAsMuch := la.Crosstalk.MaxMM >= lb.Crosstalk.MaxMM || float64(la.Crosstalk.MaxMM) > worstCaseMM
	if !toleratesAsMuch || !index.crosstalkAsNoise {
		return toleratesAsMuch
	}
	// Crosstalk may take up what the noise leaves. The limits compare only if the rows have the same
	// noise, and no penalty lowers that of a.
	return la.MaxNoise >= lb.MaxNoise && la.Noise == lb.Noise && la.impairments == nil
}
