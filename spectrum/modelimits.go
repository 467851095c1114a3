package spectrum

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/flexgrid-go/eon/topology"
)

// limits is what confines a mode beside its reach. In a physical table each format or line
// rate has a row for each band, so that bands and noise are nothing but more modes to every
// algorithm.
type limits struct {
	bandName                 string
	minSNRdB, maxCrosstalkDB float64

	band     int
	within   Block
	cores    CoreSet
	noise    *noiseTable // nil if it bears any
	maxNoise float64
	// mostLitMM is its limit on crosstalk, as the length that it may run beside one lit core.
	mostLitMM int64
	// The row serves rates above these: the next lower one of its band, and that of its name.
	above, aboveNamed float64
}

// physicalModes lists the rows that may serve a request, best first.
type physicalModes struct {
	byRate       []physicalClass // by the table's ladder of rates
	ofSlots, all []int
	// litNeighbors is the most that a core has if crosstalk is precise, and otherwise 0.
	litNeighbors int
	asNoise      bool
	mayYieldMore bool // than one useful mode for a path
}

// physicalClass is the rows of some rates. Its ladders skip those that are sure not to reach.
type physicalClass struct {
	rows []int
	// For each row, the longest reach and the most noise of it and the better ones.
	furthestKm, noisiest ladder
	noise                *noiseTable // if all rows have the same
}

func (t *modeTable) newClass(rows []int) physicalClass {
	c := physicalClass{rows: rows, noise: t.rows[rows[0]].noise}
	var km, noise []float64
	for i, row := range rows {
		m := &t.rows[row]
		if m.noise != c.noise {
			c.noise = nil
		}
		km, noise = append(km, cmp.Or(m.ReachKm, math.Inf(1))), append(noise, max(m.maxNoise, 0))
		km[i], noise[i] = max(km[i], km[max(i-1, 0)]), max(noise[i], noise[max(i-1, 0)])
	}
	c.furthestKm, c.noisiest = newLadder(km), newLadder(noise)
	return c
}

// firstPhysical is scan for the first row of a rate, which mostly needs no loop.
func (t *modeTable) firstPhysical(r *Request, p topology.Path) (row, slots int) {
	c, spanKm, noise := &t.physical.byRate[t.rates.below(r.Gbps)], p.SpanKm(), 0.0
	at := c.furthestKm.below(spanKm)
	if c.noise != nil {
		noise = c.noise.along(p)
		at = max(at, c.noisiest.below(noise))
	}
	if at == len(c.rows) {
		return -1, 0
	}
	row = c.rows[at]
	if m := &t.rows[row]; m.noise == c.noise && noise <= m.maxNoise && (m.ReachKm >= spanKm || m.ReachKm == 0) {
		return row, m.slotsFor(r.Gbps)
	}
	return t.scan(r, p, -1, false)
}

// limitsOf returns those of a mode, or nil.
func (t *modeTable) limitsOf(m *Mode) *limits {
	if uint(m.Index-1) < uint(len(t.rows)) {
		return t.rows[m.Index-1].limits
	}
	return nil
}

func (g *grid) checkLimits(rows []modeRow) (physical bool, err error) {
	for _, m := range rows {
		switch {
		case m.bandName != "" && g.bandNamed(m.bandName) < 0:
			return false, fmt.Errorf("%q is for band %q, which the network does not have", m.Name, m.bandName)
		case m.minSNRdB != 0 && !isPositive(m.minSNRdB):
			return false, fmt.Errorf("%q: the least SNR, %g dB, is not a positive, finite number (0 means no limit)", m.Name, m.minSNRdB)
		case m.maxCrosstalkDB != 0 && !isPositive(-m.maxCrosstalkDB):
			return false, fmt.Errorf("%q: the most crosstalk, %g dB, is not a negative, finite number (0 means no limit)", m.Name, m.maxCrosstalkDB)
		case m.minSNRdB != 0 && g.noise == nil:
			return false, fmt.Errorf("%q asks for an SNR of %g dB, but the network has no noise figures: give Config.Noise, or describe the line (package gn, or the runner's -line)", m.Name, m.minSNRdB)
		case g.config.Crosstalk != NoCrosstalk && g.config.CrosstalkAsNoise && m.minSNRdB == 0:
			return false, fmt.Errorf("crosstalk adds to the noise, but %q has no min_snr_db", m.Name)
		case g.config.Crosstalk != NoCrosstalk && !g.config.CrosstalkAsNoise && m.maxCrosstalkDB == 0:
			return false, fmt.Errorf("crosstalk is on, but %q has no limit: give it a max_crosstalk_db", m.Name)
		}
		physical = physical || m.minSNRdB != 0
	}
	for _, band := range g.bandsInUse() {
		if !slices.ContainsFunc(rows, func(m modeRow) bool { return m.bandName == "" || g.bandNamed(m.bandName) == band }) {
			return false, fmt.Errorf("band %q has no format or line rate: give it one, or leave it out of the order of bands", g.bands[band].Name)
		}
	}
	return physical || len(g.config.Bands) > 0 || g.crosstalk != NoCrosstalk, nil
}

// physicalTable takes the formats or line rates, best first.
func (g *grid) physicalTable(entries []modeRow) modeTable {
	type ranked struct {
		modeRow
		entry, band int
	}
	var all []ranked
	entries = append(entries, modeRow{limits: &limits{}}) // for requests of slots
	for place, band := range g.bandsInUse() {
		var class, below float64
		named := map[string][2]float64{} // the same two, of each name
		for _, m := range entries {
			if m.bandName != "" && g.bandNamed(m.bandName) != band {
				continue
			}
			if m.gbps != class {
				below, class = class, m.gbps
			}
			if m.gbps != named[m.Name][1] {
				named[m.Name] = [2]float64{named[m.Name][1], m.gbps}
			}
			lim := *m.limits
			lim.band, lim.within, lim.cores, lim.above, lim.aboveNamed = band, g.bands[band].Block, g.allCores(), below, named[m.Name][0]
			if lim.maxNoise = math.Inf(1); m.minSNRdB != 0 {
				lim.noise, lim.maxNoise = &g.noise[band], ratioOf(m.minSNRdB+g.config.MarginDB)-g.terminalNoise()
			}
			m.limits = &lim
			all = append(all, ranked{m, slices.IndexFunc(entries, func(first modeRow) bool {
				return first.gbps == m.gbps && first.slotsPerGbps == m.slotsPerGbps && (first.Name == m.Name || m.slotsPerGbps != 0)
			}), place})
		}
	}
	slices.SortStableFunc(all, func(a, b ranked) int {
		if g.config.FillBands {
			return a.band - b.band
		}
		return cmp.Or(a.entry-b.entry, a.band-b.band)
	})
	t := modeTable{physical: &physicalModes{mayYieldMore: len(g.bands) > 1 || g.crosstalk != NoCrosstalk || len(g.config.LineRates) > 0}}
	if g.crosstalk == Precise {
		t.physical.litNeighbors, t.physical.asNoise = g.mostNeighbors, g.config.CrosstalkAsNoise
	}
	tables := map[[2]int]*noiseTable{}
	for _, m := range all {
		for _, row := range g.byCores(m.modeRow, tables) {
			row.Index = len(t.rows) + 1
			t.rows = append(t.rows, row)
		}
	}
	t.indexPhysical()
	return t
}

func (t *modeTable) indexPhysical() {
	var rates []float64
	p := t.physical
	for row, m := range t.rows {
		if m.gbps == 0 {
			p.ofSlots = append(p.ofSlots, row)
		} else {
			p.all, rates = append(p.all, row), append(rates, m.gbps)
		}
	}
	slices.Sort(rates)
	rates = slices.Compact(rates)
	t.maxGbps, t.rates = rates[len(rates)-1], newLadder(rates[:len(rates)-1])
	for _, gbps := range rates {
		p.byRate = append(p.byRate, t.newClass(slices.Clone(slices.DeleteFunc(slices.Clone(p.all), func(row int) bool {
			return gbps <= t.rows[row].above || gbps > t.rows[row].gbps
		}))))
	}
}

// scan returns the first row after the given one that carries r along p, or -1. If asked, it
// passes over those that could fit nowhere that an earlier one could not.
func (t *modeTable) scan(r *Request, p topology.Path, after int, onlyUseful bool) (row, slots int) {
	name, rows := r.Rules.constraints().Mode, t.physical.ofSlots
	if name != "" && r.Slots == 0 {
		rows = t.physical.all
	} else if r.Slots == 0 {
		c := &t.physical.byRate[t.rates.below(r.Gbps)]
		rows = c.rows[c.furthestKm.below(p.SpanKm()):]
	}
	var (
		buffer [8]int32
		tried  = buffer[:0]
		noise  pathNoise
	)
	spanKm := p.SpanKm()
next:
	for _, row := range rows {
		m := &t.rows[row]
		if m.ReachKm != 0 && m.ReachKm < spanKm || row <= after && !onlyUseful || name != "" && (m.Name != name || r.Gbps > m.gbps || r.Gbps <= m.aboveNamed) {
			continue
		}
		for _, earlier := range tried {
			if t.physical.covers(&t.rows[earlier], m, r, spanKm) {
				continue next
			}
		}
		switch {
		case m.noise != nil && noise.of(m.noise, p) > m.maxNoise:
		case row > after:
			return row, m.slotsOf(r)
		default:
			tried = append(tried, int32(row))
		}
	}
	return -1, 0
}

func (m *modeRow) slotsOf(r *Request) int {
	if r.Slots != 0 {
		return min(r.Slots, tooManySlots)
	}
	return m.slotsFor(r.Gbps)
}

// covers reports whether m fits wherever o does, given that both reach.
func (t *physicalModes) covers(m, o *modeRow, r *Request, spanKm float64) bool {
	if m.band != o.band || o.cores&^m.cores != 0 || m.slotsOf(r) > o.slotsOf(r) {
		return false
	}
	bearsAsMuch := m.mostLitMM >= o.mostLitMM || float64(m.mostLitMM) > float64(t.litNeighbors)*spanKm*1e6
	return t.litNeighbors == 0 || bearsAsMuch && (!t.asNoise || m.maxNoise >= o.maxNoise)
}
