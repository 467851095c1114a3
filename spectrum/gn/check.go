package gn

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
)

// figure is one input and the range that it must lie in. The ranges are wide: they are there to
// catch a figure in the wrong unit.
type figure struct {
	name             string
	value, low, high float64
}

// checkRanges returns an error for the first figure that is out of its range or is NaN.
func checkRanges(figures []figure) error {
	for _, f := range figures {
		inRange := f.value >= f.low && f.value <= f.high
		if !inRange {
			return fmt.Errorf("%s is %g, not between %g and %g", f.name, f.value, f.low, f.high)
		}
	}
	return nil
}

// minDispersion, in ps/(nm km), keeps the model from dividing by zero.
const minDispersion = 1e-3

func (f Fiber) check() error {
	if math.Abs(f.DispersionPsPerNmKm) < minDispersion {
		return fmt.Errorf("dispersion_ps_per_nm_km is %g, and the model fails at or near zero dispersion",
			f.DispersionPsPerNmKm)
	}
	return checkRanges([]figure{
		{"loss_db_per_km", f.LossDBPerKm, 0.001, 10},
		{"dispersion_ps_per_nm_km", f.DispersionPsPerNmKm, -1000, 1000},
		{"dispersion_slope_ps_per_nm2_km", f.SlopePsPerNm2Km, -10, 10},
		{"gamma_per_w_km", f.GammaPerWKm, 0.01, 100},
		{"raman_slope_per_w_km_thz", f.RamanPerWKmTHz, 0, 10},
	})
}

func (s Span) check() error {
	if err := s.Fiber.check(); err != nil {
		return err
	}
	return checkRanges([]figure{
		{"the length in km", s.Km, 0, math.MaxFloat64},
		{"the input loss in dB", s.InputLossDB, 0, 100},
		{"the output loss in dB", s.OutputLossDB, 0, 100},
		{"the noise figure in dB", s.NoiseFigureDB, 0, 50},
	})
}

func (l Line) check() error {
	if err := l.Fiber.check(); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(l.FiberTypes)) {
		if err := l.FiberTypes[name].check(); err != nil {
			return fmt.Errorf("fiber type %q: %w", name, err)
		}
	}
	err := checkRanges([]figure{
		{"span_km", l.SpanKm, 1, 1000},
		{"cut_above_km", l.CutAboveKm, 0, 1e5},
		{"input_loss_db", l.InputLossDB, 0, 30},
		{"output_loss_db", l.OutputLossDB, 0, 30},
		{"aging_loss_db", l.AgingLossDB, 0, 30},
		{"min_span_loss_db", l.MinSpanLossDB, 0, 50},
		{"noise_figure_db", l.NoiseFigureDB, 0, 50},
		{"node_loss_db", l.NodeLossDB, 0, 100},
		{"spacing_ghz", l.SpacingGHz, 1, 2000},
		{"gbd", l.GBd, 1, l.SpacingGHz},
		{"power_dbm", l.PowerDBm, -50, 30},
		{"transmitter_osnr_db", l.TransmitterOSNRdB, 0, 1000},
		{"add_drop_osnr_db", l.AddDropOSNRdB, 0, 1000},
		{"margin_db", l.MarginDB, 0, 100},
	})
	if err != nil {
		return err
	}
	if l.terminalNoise() >= 1 {
		return fmt.Errorf("transmitter_osnr_db, %g, and add_drop_osnr_db, %g, leave more noise than signal",
			l.TransmitterOSNRdB, l.AddDropOSNRdB)
	}
	return nil
}

// checkLineRate checks the figures of a line rate from which its noise is worked out.
func checkLineRate(rate spectrum.LineRate) error {
	return checkRanges([]figure{
		{"the symbol rate in GBd", rate.GBd, 0, 20_000},
		{"the transmitter's OSNR in dB", rate.Transmitter.OSNRdB, 0, 1000},
		{"the transmitter's lowest frequency in THz", cmp.Or(rate.Transmitter.LowTHz, 100), 100, 1000},
		{"the transmitter's highest frequency in THz", cmp.Or(rate.Transmitter.HighTHz, 100), 100, 1000},
	})
}

func checkSpans(spans []Span) error {
	if len(spans) == 0 {
		return errors.New("there are no spans")
	}
	for i, s := range spans {
		if err := s.check(); err != nil {
			return fmt.Errorf("span %d: %w", i, err)
		}
	}
	return nil
}

func checkChannels(channels []Channel) error {
	if len(channels) == 0 {
		return errors.New("there are no channels")
	}
	for i, c := range channels {
		err := checkRanges([]figure{
			{"the center in THz", c.CenterTHz, 100, 1000},
			{"the symbol rate in GBd", c.GBd, 0.001, 20_000},
			{"the power in dBm", c.PowerDBm, -100, 50},
		})
		if err != nil {
			return fmt.Errorf("channel %d: %w", i, err)
		}
	}
	sorted := slices.Clone(channels)
	slices.SortFunc(sorted, func(a, b Channel) int { return cmp.Compare(a.CenterTHz, b.CenterTHz) })
	// Channels may touch. The tolerance keeps rounding from turning that into an overlap.
	const toleranceGHz = 1e-6
	for i := 1; i < len(sorted); i++ {
		lower, upper := sorted[i-1], sorted[i]
		spacingGHz := (upper.CenterTHz - lower.CenterTHz) * 1000
		if spacingGHz < (lower.GBd+upper.GBd)/2-toleranceGHz {
			return fmt.Errorf("the channels at %g and %g THz overlap", lower.CenterTHz, upper.CenterTHz)
		}
	}
	return nil
}
