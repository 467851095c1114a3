package gn

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/topology"
)

// Line describes the fibers, amplifiers and design load of a network. Begin with [DefaultLine],
// or read one with package lineio.
type Line struct {
	// Fiber serves spans that name no type, and "SSMF" unless FiberTypes has it. Slopes of
	// dispersion and of Raman gain count only in a network that uses several bands.
	Fiber      Fiber            `json:"fiber"`
	FiberTypes map[string]Fiber `json:"fiber_types,omitempty"`

	// A link with no spans of its own is cut into equal ones of at most SpanKm. So is a given
	// span that is longer than CutAboveKm, if that is not 0.
	SpanKm     float64 `json:"span_km"`
	CutAboveKm float64 `json:"cut_above_km"`
	// InputLossDB and OutputLossDB serve the ends of spans that have no figure of their own.
	InputLossDB  float64 `json:"input_loss_db"`
	OutputLossDB float64 `json:"output_loss_db"`
	// AgingLossDB is added at the output of every span. A span that still loses less than
	// MinSpanLossDB gets an attenuator at its input.
	AgingLossDB   float64 `json:"aging_loss_db"`
	MinSpanLossDB float64 `json:"min_span_loss_db"`
	NoiseFigureDB float64 `json:"noise_figure_db"`
	// NodeLossDB is made up by one more amplifier on each link. 0 means that there is none.
	NodeLossDB float64 `json:"node_loss_db"`

	// The design load is a channel of GBd and PowerDBm in every SpacingGHz of each band.
	GBd        float64 `json:"gbd"`
	SpacingGHz float64 `json:"spacing_ghz"`
	PowerDBm   float64 `json:"power_dbm"`

	// TransmitterOSNRdB and AddDropOSNRdB are in 0.1 nm, as data sheets give them. 0 means no noise.
	TransmitterOSNRdB float64 `json:"transmitter_osnr_db"`
	AddDropOSNRdB     float64 `json:"add_drop_osnr_db"`
	// MarginDB is for a config that has none.
	MarginDB float64 `json:"margin_db"`
}

// DefaultLine returns standard fiber in spans of at most 100 km, with 32 GBd at 0 dBm every
// 50 GHz and no margin. Its noise figure is fitted to networks that GNPy designs.
func DefaultLine() Line {
	return Line{
		Fiber:  Fiber{LossDBPerKm: 0.2, DispersionPsPerNmKm: 16.7, SlopePsPerNm2Km: 0.067, GammaPerWKm: 1.27, RamanPerWKmTHz: 0.028},
		SpanKm: 100, CutAboveKm: 150, NoiseFigureDB: 6.5, NodeLossDB: 20,
		GBd: 32, SpacingGHz: 50, TransmitterOSNRdB: 40, AddDropOSNRdB: 38,
	}
}

// Validate returns an error that names a figure that is impossible, by its JSON key.
func (l Line) Validate() error {
	err := l.Fiber.check()
	for _, name := range slices.Sorted(maps.Keys(l.FiberTypes)) {
		if bad := l.FiberTypes[name].check(); bad != nil && err == nil {
			err = fmt.Errorf("fiber type %q: %w", name, bad)
		}
	}
	err = cmp.Or(err, within("span_km", l.SpanKm, 1, 1000), within("cut_above_km", l.CutAboveKm, 0, 1e5),
		within("input_loss_db", l.InputLossDB, 0, 30), within("output_loss_db", l.OutputLossDB, 0, 30),
		within("aging_loss_db", l.AgingLossDB, 0, 30), within("min_span_loss_db", l.MinSpanLossDB, 0, 50),
		within("noise_figure_db", l.NoiseFigureDB, 0, 50), within("node_loss_db", l.NodeLossDB, 0, 100),
		within("spacing_ghz", l.SpacingGHz, 1, 2000), within("gbd", l.GBd, 1, l.SpacingGHz),
		within("power_dbm", l.PowerDBm, -50, 30), within("transmitter_osnr_db", l.TransmitterOSNRdB, 0, 1000),
		within("add_drop_osnr_db", l.AddDropOSNRdB, 0, 1000), within("margin_db", l.MarginDB, 0, 100))
	if err == nil && l.terminalNoise() >= 1 {
		err = fmt.Errorf("transmitter_osnr_db, %g, and add_drop_osnr_db, %g, leave more noise than signal", l.TransmitterOSNRdB, l.AddDropOSNRdB)
	}
	if err != nil {
		return fmt.Errorf("gn: %w", err)
	}
	return nil
}

func (l Line) terminalNoise() (ratio float64) {
	for _, osnr := range []float64{l.TransmitterOSNRdB, l.AddDropOSNRdB} {
		if osnr != 0 {
			ratio += linear(-osnr) * l.GBd / 12.5
		}
	}
	return ratio
}

// channel fills a width as the design load does, and so has its power density.
func (l Line) channel(lowGHz, widthGHz float64) Channel {
	share := widthGHz / l.SpacingGHz
	return Channel{(lowGHz + widthGHz/2) / 1e3, l.GBd * share, l.PowerDBm + decibels(share)}
}

func (l Line) fiberOf(name string) (f Fiber, known bool) {
	if f, ok := l.FiberTypes[name]; ok {
		return f, true
	}
	for _, other := range slices.Sorted(maps.Keys(l.FiberTypes)) {
		if strings.EqualFold(name, other) {
			return l.FiberTypes[other], true
		}
	}
	return l.Fiber, name == "" || strings.EqualFold(name, "SSMF")
}

// resolve fills in what a link's spans leave to the line. Those with no length share the rest of the link.
func (l Line) resolve(km float64, given []topology.Span, severalBands bool, d *doubts) (runs []run, err error) {
	cutAbove := cmp.Or(l.CutAboveKm, math.Inf(1))
	if len(given) == 0 {
		given, cutAbove = []topology.Span{{}}, 0
	}
	unmeasured := 0.0
	for _, g := range given {
		if km -= g.Km; g.Km == 0 {
			unmeasured++
		}
	}
	for i, g := range given {
		f, known := l.fiberOf(g.FiberType)
		if !known {
			d.unknownTypes[g.FiberType] = true
		}
		if f.LossDBPerKm = cmp.Or(g.LossDBPerKm, f.LossDBPerKm); !severalBands {
			f.SlopePsPerNm2Km, f.RamanPerWKmTHz = 0, 0
		}
		r := run{Span{f, cmp.Or(g.Km, max(km, 0)/unmeasured), cmp.Or(g.InputLossDB, l.InputLossDB), cmp.Or(g.OutputLossDB, l.OutputLossDB), l.NoiseFigureDB}, 1}
		if err := r.check(); err != nil {
			return nil, fmt.Errorf("span %d: %w", i, err)
		}
		if r.Km > cutAbove {
			r.count = math.Ceil(r.Km / l.SpanKm)
			r.Km /= r.count
		}
		r.OutputLossDB += l.AgingLossDB
		r.InputLossDB = max(r.InputLossDB, l.MinSpanLossDB-r.Km*f.LossDBPerKm-r.OutputLossDB)
		runs = append(runs, r)
	}
	d.noteSpans(runs)
	return runs, nil
}
