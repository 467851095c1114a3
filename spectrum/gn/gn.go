// Package gn works out the generalized signal-to-noise ratio (GSNR) of a line system: the noise of
// its amplifiers, and nonlinear interference by the closed-form Gaussian-noise model.
//
// [GSNR] and [BestPowerShiftDB] take any channels on any spans. A [Line] describes a whole network's
// equipment, and gives the noise figures of a [spectrum.Config]. All ratios are in the signal's
// bandwidth; add 10 log10(GBd / 12.5) for 0.1 nm. docs/physics.md has the model and its limits.
package gn

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// Fiber is a kind of fiber, at 1550 nm.
type Fiber struct {
	LossDBPerKm float64 `json:"loss_db_per_km"`
	// DispersionPsPerNmKm may be negative, but not zero. With no slope, beta2 is the same at all frequencies.
	DispersionPsPerNmKm float64 `json:"dispersion_ps_per_nm_km"`
	SlopePsPerNm2Km     float64 `json:"dispersion_slope_ps_per_nm2_km"`
	GammaPerWKm         float64 `json:"gamma_per_w_km"`
	// RamanPerWKmTHz is the slope of the Raman gain. Above 0, it selects the closed form of
	// Semrau, Killey and Bayvel in place of Poggiolini's.
	RamanPerWKmTHz float64 `json:"raman_slope_per_w_km_thz"`
}

// Span is a fiber, and the amplifier after it that restores each channel's launch power.
type Span struct {
	Fiber
	Km float64
	// InputLossDB and OutputLossDB are lumped at the fiber's ends.
	InputLossDB, OutputLossDB float64
	NoiseFigureDB             float64
}

// Channel is a signal whose spectrum is a rectangle as wide as its symbol rate.
type Channel struct {
	CenterTHz, GBd float64
	// PowerDBm is launched into each span, in both polarizations together.
	PowerDBm float64
}

// SNR is a channel's ratio of signal to amplifier noise, to nonlinear interference, and to both.
type SNR struct{ AmplifierDB, NonlinearDB, GSNRdB float64 }

// GSNR returns the SNR of each channel after all the spans. The warnings tell where the closed
// form is out of its range.
func GSNR(channels []Channel, spans []Span) (snr []SNR, warnings []string, err error) {
	if err := cmp.Or(checkChannels(channels), checkSpans(spans)); err != nil {
		return nil, nil, fmt.Errorf("gn: %w", err)
	}
	var doubts doubts
	runs := make([]run, len(spans))
	for i, s := range spans {
		runs[i] = run{s, 1}
	}
	load := newLoad(channels)
	ase, nli, err := load.noise(runs)
	if err != nil {
		return nil, nil, fmt.Errorf("gn: %w", err)
	}
	snr = make([]SNR, len(channels))
	for i := range snr {
		snr[i] = SNR{-decibels(ase[i]), -decibels(nli[i]), -decibels(ase[i] + nli[i])}
	}
	doubts.noteSpans(runs)
	doubts.noteLoad(load)
	return snr, doubts.warnings(), nil
}

// BestPowerShiftDB returns what to add to the power of every channel, within 30 dB either way, for
// the worst channel to have the highest GSNR.
func BestPowerShiftDB(channels []Channel, spans []Span) (float64, error) {
	_, _, err := GSNR(channels, spans)
	shifted := slices.Clone(channels)
	worst := func(shift float64) float64 {
		for i, c := range channels {
			shifted[i].PowerDBm = c.PowerDBm + shift
		}
		snr, _, err := GSNR(shifted, spans)
		if err != nil { // only the power can be at fault
			return math.Inf(-1)
		}
		return slices.MinFunc(snr, func(a, b SNR) int { return cmp.Compare(a.GSNRdB, b.GSNRdB) }).GSNRdB
	}
	// Raman scattering spoils the rule that amplifier noise is twice the interference, so search.
	low, high := -30.0, 30.0
	for err == nil && high-low > 1e-4 {
		if mid := (low + high) / 2; worst(mid) < worst(mid+1e-5) {
			low = mid
		} else {
			high = mid
		}
	}
	return (low + high) / 2, err
}

func decibels(ratio float64) float64 { return 10 / math.Ln10 * math.Log(ratio) }

func linear(db float64) float64 { return math.Exp(db * (math.Ln10 / 10)) }

// within refuses NaN too. The ranges are wide, and catch figures in the wrong unit.
func within(what string, x, low, high float64) error {
	if x >= low && x <= high {
		return nil
	}
	return fmt.Errorf("%s is %g, not between %g and %g", what, x, low, high)
}

func (f Fiber) check() error {
	if math.Abs(f.DispersionPsPerNmKm) < 1e-3 {
		return fmt.Errorf("dispersion_ps_per_nm_km is %g, and the model fails at or near zero dispersion", f.DispersionPsPerNmKm)
	}
	return cmp.Or(
		within("loss_db_per_km", f.LossDBPerKm, 0.001, 10),
		within("dispersion_ps_per_nm_km", f.DispersionPsPerNmKm, -1000, 1000),
		within("dispersion_slope_ps_per_nm2_km", f.SlopePsPerNm2Km, -10, 10),
		within("gamma_per_w_km", f.GammaPerWKm, 0.01, 100),
		within("raman_slope_per_w_km_thz", f.RamanPerWKmTHz, 0, 10))
}

func (s Span) check() error {
	return cmp.Or(s.Fiber.check(), within("the length in km", s.Km, 0, math.MaxFloat64),
		within("the input loss in dB", s.InputLossDB, 0, 100), within("the output loss in dB", s.OutputLossDB, 0, 100),
		within("the noise figure in dB", s.NoiseFigureDB, 0, 50))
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
		err := cmp.Or(within("the center in THz", c.CenterTHz, 100, 1000),
			within("the symbol rate in GBd", c.GBd, 0.001, 20_000), within("the power in dBm", c.PowerDBm, -100, 50))
		if err != nil {
			return fmt.Errorf("channel %d: %w", i, err)
		}
	}
	sorted := slices.Clone(channels)
	slices.SortFunc(sorted, func(a, b Channel) int { return cmp.Compare(a.CenterTHz, b.CenterTHz) })
	for i, b := range sorted[1:] {
		if a := sorted[i]; (b.CenterTHz-a.CenterTHz)*1000 < (a.GBd+b.GBd)/2-1e-6 {
			return fmt.Errorf("the channels at %g and %g THz overlap", a.CenterTHz, b.CenterTHz)
		}
	}
	return nil
}
