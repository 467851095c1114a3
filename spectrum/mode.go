package spectrum

import (
	"fmt"
	"iter"
	"slices"
	"unicode/utf8"

	"github.com/flexgrid-go/eon/spectrum/internal/modes"
	"github.com/flexgrid-go/eon/topology"
)

// maxModes bounds the formats or line rates of a config.
const maxModes = 4096

// Format is a modulation format for a bandwidth-variable transponder. It carries any rate, in
// ceil(rate / GbpsPerSlot) slots. Of the formats that work on a path, the one with the highest
// GbpsPerSlot is the best.
type Format struct {
	Name        string  `json:"name"`
	GbpsPerSlot float64 `json:"gbps_per_slot"`
	// ReachKm is the transparent reach: the longest distance between regenerators. 0 means no limit.
	ReachKm float64 `json:"reach_km,omitzero"`
	// MinSNRdB is the SNR threshold, measured in the signal's bandwidth. 0 means no threshold.
	MinSNRdB float64 `json:"min_snr_db,omitzero"`
	// MaxCrosstalkDB is the crosstalk threshold, which is below 0. 0 means no threshold.
	MaxCrosstalkDB float64 `json:"max_crosstalk_db,omitzero"`
	// Band names the only band in which this entry may be used. The default is every band.
	Band string `json:"band,omitzero"`
	// MaxDispersionPsPerNm is the most chromatic dispersion that the receiver compensates. 0 means no
	// limit. It needs [Config].LinkImpairments.
	MaxDispersionPsPerNm float64 `json:"max_dispersion_ps_per_nm,omitzero"`
}

// DefaultFormats returns BPSK, QPSK, 8QAM and 16QAM for slots of 12.5 GHz, from Table I of Xu and Kim,
// "Dynamic Routing and Spectrum Allocation to Minimize Fragmentation in Elastic Optical Networks".
// Here BPSK has no limit of reach, because some of that paper's paths exceed its 4,000 km. Real
// equipment needs a table of its own.
func DefaultFormats() []Format {
	return []Format{
		{Name: "BPSK", GbpsPerSlot: 12.5},
		{Name: "QPSK", GbpsPerSlot: 25, ReachKm: 2000},
		{Name: "8QAM", GbpsPerSlot: 37.5, ReachKm: 1000},
		{Name: "16QAM", GbpsPerSlot: 50, ReachKm: 500},
	}
}

// LineRate is a transponder setting with a fixed rate and a fixed width. A request uses the lowest
// line rate that carries it. If several entries have that rate, list the best first.
type LineRate struct {
	Name string  `json:"name"`
	Gbps float64 `json:"gbps"`
	// Slots is the width of the signal, without the guard band.
	Slots int `json:"slots"`
	// ReachKm is the transparent reach: the longest distance between regenerators. 0 means no limit.
	ReachKm float64 `json:"reach_km,omitzero"`
	// MinSNRdB, MaxCrosstalkDB, Band and MaxDispersionPsPerNm are as in a [Format].
	MinSNRdB             float64 `json:"min_snr_db,omitzero"`
	MaxCrosstalkDB       float64 `json:"max_crosstalk_db,omitzero"`
	Band                 string  `json:"band,omitzero"`
	MaxDispersionPsPerNm float64 `json:"max_dispersion_ps_per_nm,omitzero"`

	// Transceiver is the type of transceiver that has this setting. A request may ask for a type.
	Transceiver string `json:"transceiver,omitzero"`
	// GBd is the symbol rate, in gigabaud. With Slots, it is the class of the signal, for which a link
	// may have a noise figure of its own: see [LinkNoise].
	GBd float64 `json:"gbd,omitzero"`
	// TerminalSNRdB, if it is not 0, takes the place of that of the [Config].
	TerminalSNRdB float64 `json:"terminal_snr_db,omitzero"`
	// Penalties, if set, raise the SNR threshold on paths with dispersion, PMD or PDL. They count
	// only if the config has LinkImpairments.
	Penalties *Penalties `json:"penalties,omitzero"`
	// Transmitter is for package gn, which works out noise figures from it. The network only stores it.
	Transmitter Transmitter `json:"transmitter,omitzero"`
}

// Transmitter holds the figures of a transmitter's data sheet that decide its noise. A figure of 0 is
// not known.
type Transmitter struct {
	// OSNRdB is the OSNR of the signal as it is sent, in 0.1 nm.
	OSNRdB float64 `json:"osnr_db,omitzero"`
	// LowTHz and HighTHz are the ends of its tuning range. At full load, channels like its own fill
	// that range. The range does not limit where a lightpath lies.
	LowTHz  float64 `json:"low_thz,omitzero"`
	HighTHz float64 `json:"high_thz,omitzero"`
}

// Mode is one way to carry a request: a [Format] or [LineRate], with the number of slots that it
// needs for the request's rate. Get modes from [View.Modes].
//
// In a multi-band network, a format gives one mode for each band. With [WorstCase] crosstalk, it gives
// one for each group of cores that have equally many adjacent cores. A request for slots has one mode
// in each band, with no name and no limit of reach.
type Mode struct {
	Name string
	// Slots is the width of the signal, without the guard band.
	Slots int
	// ReachKm is the transparent reach: the longest distance between regenerators. 0 means no limit.
	ReachKm float64
	// Index lets the network that made the mode look up its other limits: its band, its cores, and its
	// thresholds and penalties. It is 0 if the network has no such limits. Pass it on unchanged.
	Index int `json:",omitzero"`
}

// Modes yields the modes that are worth trying for r on the path p, best first. It yields nothing if
// no mode has good enough quality of transmission on p, or if p breaks r's constraints.
//
// After the best mode, it yields only those that may fit where the earlier ones do not, because they
// are narrower, lie in another band, or tolerate more crosstalk. So with formats in one band and no
// crosstalk, it yields at most one mode.
func (v *View) Modes(r Request, p topology.Path) iter.Seq[Mode] {
	return func(yield func(Mode) bool) {
		if r.forbids(p) {
			return
		}
		row, slots := v.modes.Best(r.demand(), p)
		for row != modes.None && yield(v.modeOf(row, slots)) {
			row, slots = v.modes.NextUseful(row, slots, r.demand(), p)
		}
	}
}

// AllModes yields every mode that could carry r on a path that is short enough, best first. A router
// that searches for a path in each mode begins with these.
func (v *View) AllModes(r Request) iter.Seq[Mode] {
	return func(yield func(Mode) bool) {
		var anyPath topology.Path
		row, slots := v.modes.Best(r.demand(), anyPath)
		for row != modes.None && yield(v.modeOf(row, slots)) {
			row, slots = v.modes.Next(row, r.demand(), anyPath)
		}
	}
}

// workingModes yields every mode that carries r along p, best first.
func (v *View) workingModes(r *Request, p topology.Path) iter.Seq[Mode] {
	return func(yield func(Mode) bool) {
		if r.forbids(p) {
			return
		}
		row, slots := v.modes.Best(r.demand(), p)
		for row != modes.None && yield(v.modeOf(row, slots)) {
			row, slots = v.modes.Next(row, r.demand(), p)
		}
	}
}

// OnlyModeSlots is a shortcut past [View.Modes] for an inner loop. It avoids copying the request and
// the mode. If ok is true, there is at most one mode to try, and no band or crosstalk confines it.
// Then slots is the width of its signal, or 0 if no mode works on p. If ok is false, ask Modes.
func (v *View) OnlyModeSlots(r *Request, p topology.Path) (slots int, ok bool) {
	if r == nil {
		return 0, false
	}
	if r.forbids(p) {
		return 0, true
	}
	row, slots := v.modes.Best(r.demand(), p)
	return slots, row == modes.None || !v.modes.HasAlternatives()
}

// demand returns what the table of modes needs to know of r.
func (r *Request) demand() modes.Demand {
	d := modes.Demand{Gbps: r.Gbps, Slots: r.Slots}
	if c := r.Rules.set; c != nil {
		d.Filter = c.modeFilter
	}
	return d
}

func (v *View) modeOf(row, slots int) (m Mode) {
	m.set(v.modes.Row(row), slots)
	return m
}

func (m *Mode) set(row *modes.Row, slots int) {
	m.Name = row.Name
	m.Slots = slots
	m.ReachKm = row.ReachKm
	m.Index = row.Index
}

// buildModes checks the config's formats or line rates, and builds the tables of modes.
func (g *grid) buildModes() error {
	c := &g.config
	spec := modes.Spec{
		Topology:         g.topo,
		Cores:            uint64(g.allCores),
		BandOrder:        g.bandsInUse(),
		NamedBands:       len(c.Bands) > 0,
		FillBands:        c.FillBands,
		MarginDB:         c.MarginDB,
		TerminalNoise:    terminalNoise(c.TerminalSNRdB),
		Nodes:            g.nodeImpairments(),
		SlotMHz:          c.band().SlotMHz,
		Guard:            c.Guard,
		Coupling:         g.coupling,
		PreciseCrosstalk: g.crosstalk == Precise,
		CrosstalkAsNoise: c.CrosstalkAsNoise,
	}
	var err error
	spec.Entries, err = c.modeEntries()
	if err != nil {
		return err
	}
	spec.Links, err = g.linkImpairments()
	if err != nil {
		return err
	}
	for i := range g.bands {
		band, err := g.bandWithNoise(i, spec.Entries)
		if err != nil {
			return err
		}
		spec.Bands = append(spec.Bands, band)
	}
	for _, band := range spec.BandOrder {
		isForBand := func(e modes.Entry) bool { return e.IsFor(band) }
		if !slices.ContainsFunc(spec.Entries, isForBand) {
			return fmt.Errorf("band %q has no format or line rate: give it one, or leave it out of the order of bands", g.bands[band].Name)
		}
	}

	g.modes = modes.New(spec)
	if g.coupling != nil {
		spec.Coupling = nil
		without := modes.New(spec)
		g.modesWithoutCrosstalk = &without
	}
	return nil
}

// modeEntries checks the formats or line rates, and returns them in the form that a table takes.
func (c *Config) modeEntries() ([]modes.Entry, error) {
	if n := len(c.Formats) + len(c.LineRates); n > maxModes {
		return nil, fmt.Errorf("%d formats or line rates exceed the limit of %d", n, maxModes)
	}
	var entries []modes.Entry
	var bandNames []string
	for _, f := range c.Formats {
		if !isPositive(f.GbpsPerSlot) || !isPositive(1/f.GbpsPerSlot) {
			return nil, fmt.Errorf("format %q: %g Gb/s a slot is not a positive, finite number", f.Name, f.GbpsPerSlot)
		}
		entries = append(entries, modes.Entry{
			Name: f.Name, GbpsPerSlot: f.GbpsPerSlot,
			ReachKm: f.ReachKm, MinSNRdB: f.MinSNRdB, MaxCrosstalkDB: f.MaxCrosstalkDB,
			Receiver: modes.Receiver{MaxDispersionPsPerNm: f.MaxDispersionPsPerNm},
		})
		bandNames = append(bandNames, f.Band)
	}
	for _, l := range c.LineRates {
		e, err := l.entry()
		if err != nil {
			return nil, err
		}
		entries = append(entries, e)
		bandNames = append(bandNames, l.Band)
	}
	for i, bandName := range bandNames {
		e := &entries[i]
		if err := c.validateLimits(e, bandName); err != nil {
			return nil, err
		}
		e.Band = modes.AllBands
		if bandName != "" {
			e.Band = c.bandNamed(bandName)
		}
	}
	return entries, nil
}

// entry checks what only a line rate has, and returns it in the form that a table takes.
func (l *LineRate) entry() (modes.Entry, error) {
	e := modes.Entry{
		Name: l.Name, Gbps: l.Gbps, Slots: l.Slots, Transceiver: l.Transceiver, GBd: l.GBd,
		ReachKm: l.ReachKm, MinSNRdB: l.MinSNRdB, MaxCrosstalkDB: l.MaxCrosstalkDB,
	}
	tx := l.Transmitter
	switch {
	case !isPositive(l.Gbps) || l.Slots < 1 || l.Slots >= modes.TooManySlots:
		return e, fmt.Errorf("line rate %q: %g Gb/s in %d slots is impossible", l.Name, l.Gbps, l.Slots)
	case !utf8.ValidString(l.Transceiver):
		return e, fmt.Errorf("line rate %q: the name %q of its transceiver is not UTF-8", l.Name, l.Transceiver)
	case !isZeroOrPositive(l.GBd):
		return e, fmt.Errorf("line rate %q: its symbol rate, %g GBd, is negative or not finite", l.Name, l.GBd)
	case !isZeroOrPositive(l.TerminalSNRdB):
		return e, fmt.Errorf("line rate %q: its terminals' SNR, %g dB, is negative or not finite", l.Name, l.TerminalSNRdB)
	case !isZeroOrPositive(tx.OSNRdB) || !isZeroOrPositive(tx.LowTHz) || !isZeroOrPositive(tx.HighTHz):
		return e, fmt.Errorf("line rate %q: a figure of its transmitter, %+v, is negative or not finite", l.Name, tx)
	case tx.HighTHz != 0 && tx.HighTHz < tx.LowTHz:
		return e, fmt.Errorf("line rate %q: its tuning range, from %g to %g THz, is empty", l.Name, tx.LowTHz, tx.HighTHz)
	}
	if l.TerminalSNRdB != 0 {
		noise := terminalNoise(l.TerminalSNRdB)
		e.TerminalNoise = &noise
	}
	var err error
	e.Receiver, err = l.receiver()
	return e, err
}

// validateLimits checks what formats and line rates have in common.
func (c *Config) validateLimits(e *modes.Entry, bandName string) error {
	maxDispersion := e.Receiver.MaxDispersionPsPerNm
	switch {
	case !utf8.ValidString(e.Name):
		return fmt.Errorf("the name %q of a format or line rate is not UTF-8", e.Name)
	case e.ReachKm != 0 && !isPositive(e.ReachKm):
		return fmt.Errorf("%q: reach %g km is not a positive, finite number (0 means no limit)", e.Name, e.ReachKm)
	case bandName != "" && c.bandNamed(bandName) < 0:
		return fmt.Errorf("%q is for band %q, which the network does not have", e.Name, bandName)
	case e.MinSNRdB != 0 && !isPositive(e.MinSNRdB):
		return fmt.Errorf("%q: the SNR threshold, %g dB, is not a positive, finite number (0 means no limit)", e.Name, e.MinSNRdB)
	case e.MaxCrosstalkDB != 0 && !isPositive(-e.MaxCrosstalkDB):
		return fmt.Errorf("%q: the crosstalk threshold, %g dB, is not a negative, finite number (0 means no limit)", e.Name, e.MaxCrosstalkDB)
	case e.MinSNRdB != 0 && len(c.Noise) == 0:
		return fmt.Errorf("%q asks for an SNR of %g dB, but the network has no noise figures: "+
			"give Config.Noise, or describe the line (package gn, or the runner's -line)", e.Name, e.MinSNRdB)
	case !isZeroOrPositive(maxDispersion):
		return fmt.Errorf("%q: the most dispersion, %g ps/nm, is not a positive, finite number (0 means no limit)", e.Name, maxDispersion)
	case maxDispersion != 0 && len(c.LinkImpairments) == 0:
		return fmt.Errorf("%q tolerates a dispersion of %g ps/nm, but the network has no figures for dispersion: "+
			"give Config.LinkImpairments, or describe the line (package gn, or the runner's -line)", e.Name, maxDispersion)
	case c.Crosstalk != NoCrosstalk && c.CrosstalkAsNoise && e.MinSNRdB == 0:
		return fmt.Errorf("crosstalk adds to the noise, but %q has no min_snr_db", e.Name)
	case c.Crosstalk != NoCrosstalk && !c.CrosstalkAsNoise && e.MaxCrosstalkDB == 0:
		return fmt.Errorf("crosstalk is on, but %q has no limit: give it a max_crosstalk_db", e.Name)
	}
	return nil
}
