package modes

import (
	"cmp"
	"math"
	"slices"

	"github.com/flexgrid-go/eon/spectrum/internal/crosstalk"
	"github.com/flexgrid-go/eon/topology"
)

// Spec is all that a [Table] follows from.
type Spec struct {
	Topology *topology.Topology
	// Entries are all formats, or all line rates. Each band in use has at least one.
	Entries []Entry
	// Cores is the set of all cores. Core c is bit c.
	Cores uint64

	// Bands has at least one band. BandOrder has the indexes of those in use, in the order to try.
	Bands     []Band
	BandOrder []int
	// NamedBands makes the table physical even if it has one band, and no noise or crosstalk.
	NamedBands bool
	// FillBands tries every entry in a band before the next band. Otherwise each entry is tried in
	// every band before the next entry.
	FillBands bool

	// MarginDB is added to every SNR threshold. TerminalNoise is the noise-to-signal ratio that a
	// transparent segment has apart from its links.
	MarginDB, TerminalNoise float64
	// Links and Nodes have the impairments of every link and node, or are nil. Without Links, no
	// [Receiver] counts.
	Links []Element
	Nodes []Node

	// SlotMHz is the width of a slot, and Guard that of the guard band in slots.
	SlotMHz int64
	Guard   int

	// Coupling is nil if crosstalk is ignored. Otherwise crosstalk is counted for the worst case,
	// unless PreciseCrosstalk leaves the counting to the caller.
	Coupling         *crosstalk.Coupling
	PreciseCrosstalk bool
	CrosstalkAsNoise bool
}

// AllBands is the Band of an entry that may be used in every band.
const AllBands = -1

// Entry is a format, which has GbpsPerSlot, or a line rate, which has Gbps and Slots.
type Entry struct {
	Name        string
	GbpsPerSlot float64
	Gbps        float64
	Slots       int
	// For each of these limits, 0 means none.
	ReachKm, MinSNRdB, MaxCrosstalkDB float64
	// Band is an index of Spec.Bands, or AllBands.
	Band int

	Transceiver string
	// GBd is the symbol rate, or 0.
	GBd float64
	// TerminalNoise, unless it is nil, takes the place of that of the spec.
	TerminalNoise *float64
	Receiver      Receiver
}

// IsFor reports whether the entry may be used in a band.
func (e *Entry) IsFor(band int) bool { return e.Band == AllBands || e.Band == band }

// Signal is a class of signal, which may have noise figures of its own.
type Signal struct {
	GBd   float64
	Slots int
}

// Signal returns the class of the entry's signal.
func (e *Entry) Signal() Signal { return Signal{GBd: e.GBd, Slots: e.Slots} }

// Band is a range of slots, and the noise there.
type Band struct {
	FirstSlot, EndSlot int
	// LinkNoise has each link's noise-to-signal ratio, which is [Summable]. NoiseBySignal takes its
	// place for the classes of signal that it has. Either may be nil, but in a band that is in use,
	// each entry that has an SNR threshold must have its ratios.
	LinkNoise     []float64
	NoiseBySignal map[Signal][]float64
}

// New returns the table of a valid spec.
func New(s Spec) Table {
	t := Table{slotMHz: s.SlotMHz, guard: s.Guard}
	t.unlimited = &Limits{terminalNoise: s.TerminalNoise}
	if ratios := s.Bands[0].LinkNoise; ratios != nil {
		t.unlimited.linkNoise = newNoise(0, s.Topology, ratios)
	}

	// The lowest line rate comes first, and the most efficient format. Ties keep their order.
	s.Entries = slices.Clone(s.Entries)
	slices.SortStableFunc(s.Entries, func(a, b Entry) int {
		rowA, rowB := a.row(), b.row()
		return cmp.Or(cmp.Compare(rowA.maxGbps, rowB.maxGbps), cmp.Compare(rowA.slotsPerGbps, rowB.slotsPerGbps))
	})

	if s.isPhysical() {
		t.buildPhysical(&s)
	} else {
		t.buildByReach(s.Entries)
	}
	return t
}

// isPhysical reports whether the rows need Limits: because more than reach confines them, or because
// a lightpath's noise or transceiver can only be told from the Index of its row.
func (s *Spec) isPhysical() bool {
	needsLimits := func(e Entry) bool { return e.MinSNRdB != 0 || e.TerminalNoise != nil || e.Transceiver != "" }
	hasImpairments := s.Links != nil || s.Nodes != nil || s.hasNoiseBySignal()
	return slices.ContainsFunc(s.Entries, needsLimits) || hasImpairments || s.NamedBands || s.Coupling != nil
}

func (s *Spec) hasNoiseBySignal() bool {
	return slices.ContainsFunc(s.Bands, func(b Band) bool { return len(b.NoiseBySignal) > 0 })
}

// row returns the entry as a row with no limits.
func (e *Entry) row() Row {
	m := Row{Name: e.Name, ReachKm: e.ReachKm, maxGbps: e.Gbps, slots: e.Slots, transceiver: e.Transceiver}
	if e.GbpsPerSlot != 0 {
		m.maxGbps = math.MaxFloat64
		// The factor absorbs rounding, so that 99.9 Gb/s at 33.3 a slot is 3 slots.
		m.slotsPerGbps = (1 - 1e-12) / e.GbpsPerSlot
	}
	return m
}

// setRates takes the rate of each class, in rising order.
func (t *Table) setRates(rates []float64) {
	t.maxGbps = rates[len(rates)-1]
	t.rates = newLadder(rates[:len(rates)-1])
}

// buildByReach builds a table that is not physical, from sorted entries.
func (t *Table) buildByReach(entries []Entry) {
	for _, e := range entries {
		m := e.row()
		m.widerSlots = widerSlots(entries, &e, 0)
		t.rows = append(t.rows, m)
	}
	var rates []float64
	for first := 0; first < len(t.rows); {
		gbps := t.rows[first].maxGbps
		end := first + 1
		for end < len(t.rows) && t.rows[end].maxGbps == gbps {
			end++
		}
		t.addClass(first, end)
		rates = append(rates, gbps)
		first = end
	}
	t.setRates(rates)
	t.maxGbpsBits = math.Float64bits(t.maxGbps)
	t.rows = append(t.rows, Row{}) // for demands for slots
}

// addClass makes a class of the rows [first, end).
func (t *Table) addClass(first, end int) {
	var furthestKm []float64
	km := 0.0
	for row := first; row < end; row++ {
		m := &t.rows[row]
		m.classEnd = end
		km = max(km, cmp.Or(m.ReachKm, math.Inf(1)))
		furthestKm = append(furthestKm, km)
		if row > first && m.slots < t.rows[row-1].slots {
			t.hasAlternatives = true
		}
	}
	t.classes = append(t.classes, rateClass{first: first, rows: end - first, furthestKm: newLadder(furthestKm)})
}

// rankedRow is a row with what decides its place in a physical table.
type rankedRow struct {
	Row
	entryRank, bandRank int
}

// buildPhysical builds a physical table, from a spec whose entries are sorted.
func (t *Table) buildPhysical(s *Spec) {
	hasLineRates := s.Entries[0].GbpsPerSlot == 0
	t.hasAlternatives = len(s.Bands) > 1 || s.Coupling != nil || hasLineRates
	t.physical = &physicalIndex{hasImpairments: s.hasNoiseBySignal(), nodes: s.Nodes}
	if s.Coupling != nil && s.PreciseCrosstalk {
		t.physical.preciseNeighbors = s.Coupling.MostNeighbors
		t.physical.crosstalkAsNoise = s.CrosstalkAsNoise
	}

	s.Entries = append(s.Entries, Entry{Band: AllBands}) // for demands for slots
	shared := sharedFigures{impairments: newImpairments(s), noise: map[bandAndSignal]*Noise{}}
	var ranked []rankedRow
	for bandRank := range s.BandOrder {
		ranked = append(ranked, rowsInBand(s, bandRank, &shared)...)
	}
	if !s.FillBands {
		slices.SortStableFunc(ranked, func(a, b rankedRow) int {
			return cmp.Or(a.entryRank-b.entryRank, a.bandRank-b.bandRank)
		})
	}

	worstCaseNoise := map[noiseAndClass]*Noise{}
	for _, m := range ranked {
		if s.Coupling == nil || s.PreciseCrosstalk || m.maxGbps == 0 {
			t.rows = append(t.rows, m.Row)
		} else {
			t.rows = append(t.rows, rowsByCoreClass(s, m.Row, worstCaseNoise)...)
		}
	}
	for row := range t.rows {
		t.rows[row].Index = row + 1
	}
	t.indexPhysical(s.Topology)
}

// rowsInBand returns a row for each entry that may be used in the band with that place in the order.
func rowsInBand(s *Spec, bandRank int, shared *sharedFigures) []rankedRow {
	band := s.BandOrder[bandRank]
	var rows []rankedRow
	var rates rateSteps
	for _, e := range s.Entries {
		if !e.IsFor(band) {
			continue
		}
		m := e.row()
		rates = rates.advancedTo(m.maxGbps)
		m.widerSlots = widerSlots(s.Entries, &e, band)
		m.Limits = limitsOf(s, &e, band, shared)
		m.Limits.aboveGbps = rates.previous
		rows = append(rows, rankedRow{Row: m, entryRank: slices.IndexFunc(s.Entries, e.ranksWith), bandRank: bandRank})
	}
	return rows
}

// rateSteps is the last two distinct rates of a sequence.
type rateSteps struct{ previous, current float64 }

func (r rateSteps) advancedTo(gbps float64) rateSteps {
	if gbps == r.current {
		return r
	}
	return rateSteps{previous: r.current, current: gbps}
}

// ranksWith reports whether two entries are one mode, which may be listed once for each band:
// formats of equal efficiency, or line rates of equal rate and name.
func (e *Entry) ranksWith(other Entry) bool {
	a, b := e.row(), other.row()
	return a.maxGbps == b.maxGbps && a.slotsPerGbps == b.slotsPerGbps && (a.slotsPerGbps != 0 || a.Name == b.Name)
}

// sharedFigures holds what the rows of a physical table have in common.
type sharedFigures struct {
	impairments *impairments // or nil
	noise       map[bandAndSignal]*Noise
}

type bandAndSignal struct {
	band   int
	signal Signal
}

// noiseOf returns the noise of a class of signal in a band, or nil if the spec has none. The classes
// that have no figures of their own get the very same table, so that a path's sum serves them all.
func (shared *sharedFigures) noiseOf(s *Spec, band int, signal Signal) *Noise {
	ratios, hasOwn := s.Bands[band].NoiseBySignal[signal]
	if !hasOwn {
		ratios = s.Bands[band].LinkNoise
		signal = Signal{}
	}
	if ratios == nil {
		return nil
	}
	key := bandAndSignal{band, signal}
	if shared.noise[key] == nil {
		shared.noise[key] = newNoise(len(shared.noise), s.Topology, ratios)
	}
	return shared.noise[key]
}

func limitsOf(s *Spec, e *Entry, band int, shared *sharedFigures) *Limits {
	limits := &Limits{
		FirstSlot:     s.Bands[band].FirstSlot,
		EndSlot:       s.Bands[band].EndSlot,
		Cores:         s.Cores,
		MinSNRdB:      e.MinSNRdB,
		MaxNoise:      math.Inf(1),
		Crosstalk:     crosstalk.Threshold{MaxMM: crosstalk.Unlimited},
		band:          band,
		linkNoise:     shared.noiseOf(s, band, e.Signal()),
		terminalNoise: *cmp.Or(e.TerminalNoise, &s.TerminalNoise),
		gbd:           e.GBd,
	}
	if s.Links != nil {
		limits.receiver = e.Receiver
	}
	if all := shared.impairments; all != nil && (all.hasNodeNoise || !limits.receiver.isIdeal()) {
		limits.impairments = all
	}
	if e.MinSNRdB != 0 {
		limits.Noise = limits.linkNoise
		limits.thresholdNoise = NoiseRatio(e.MinSNRdB + s.MarginDB)
		limits.MaxNoise = limits.thresholdNoise - limits.terminalNoise
	}
	if e.MinSNRdB != 0 && s.CrosstalkAsNoise {
		limits.Crosstalk.LinkNoise = limits.Noise.ratios
		limits.Crosstalk.MaxNoise = limits.MaxNoise
		if limits.impairments != nil {
			limits.Crosstalk.MaxNoiseOn = limits.maxLinkNoise
		}
	}
	if s.Coupling != nil && e.MaxCrosstalkDB != 0 {
		limits.Crosstalk.MaxMM = s.Coupling.MM(NoiseRatio(-e.MaxCrosstalkDB))
	}
	return limits
}

// noiseAndClass names a table of noise and a class of core, which is the cores with that many neighbors.
type noiseAndClass struct {
	noise     *Noise
	neighbors int
}

// rowsByCoreClass turns worst-case crosstalk into limits of reach and noise. It returns a row for
// each class of core, from the most neighbors to the fewest. A row may use the cores of its own
// class, and all that have fewer neighbors. Rows share their noise through the given map.
func rowsByCoreClass(s *Spec, m Row, noise map[noiseAndClass]*Noise) []Row {
	var rows []Row
	for neighbors := s.Coupling.MostNeighbors; neighbors >= 0; neighbors-- {
		cores := coresWithAtMost(s.Coupling, neighbors)
		if cores == coresWithAtMost(s.Coupling, neighbors-1) {
			continue // no core has exactly that many
		}
		limits := *m.Limits
		limits.Cores = cores
		row := m
		row.Limits = &limits

		if neighbors > 0 && limits.Crosstalk.MaxMM < crosstalk.Unlimited {
			// Half a millimeter stands for no reach at all, since 0 would mean no limit.
			km := max(float64(limits.Crosstalk.MaxMM/int64(neighbors)), 0.5) / 1e6
			if m.reaches(km) {
				row.ReachKm = km
			}
		}
		if s.CrosstalkAsNoise && limits.Noise != nil {
			key := noiseAndClass{limits.Noise, neighbors}
			if noise[key] == nil {
				noise[key] = limits.Noise.withCrosstalk(len(noise), s.Coupling, neighbors)
			}
			limits.Noise = noise[key]
		}
		rows = append(rows, row)
	}
	return rows
}

func coresWithAtMost(c *crosstalk.Coupling, neighbors int) uint64 {
	var cores uint64
	for core := range c.Neighbors {
		if c.NumNeighbors(core) <= neighbors {
			cores |= 1 << core
		}
	}
	return cores
}
