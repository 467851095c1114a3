package gn

import (
	"errors"
	"fmt"
	"math"

	"github.com/flexgrid-go/eon/spectrum/gn/internal/nli"
)

// This file works in SI units and linear ratios. Noise is always a ratio of noise to signal,
// because such ratios add up from span to span.

// spanGroup is a number of identical spans in a row.
type spanGroup struct {
	Span
	count float64
}

// load is the channels that share a fiber.
type load struct {
	nli.Channels
	totalWatts float64
	centerHz   float64 // the mean frequency, weighted by power
	widthHz    float64 // from the lowest channel's lower edge to the highest one's upper edge
	// cache has the results of interference, which is the costly part of the model. They do not
	// depend on a span's length, so most spans of a network share one.
	cache map[interferenceKey][]float64
}

// interferenceKey is all that the result of [load.interference] depends on, beside the channels.
type interferenceKey struct {
	Fiber
	// inputLossDB matters only with Raman scattering, and is otherwise 0.
	inputLossDB float64
}

func newLoad(channels []Channel) *load {
	l := &load{cache: map[interferenceKey][]float64{}}
	l.Hz = make([]float64, len(channels))
	l.Baud = make([]float64, len(channels))
	l.Watts = make([]float64, len(channels))
	lowestHz, highestHz := math.Inf(1), 0.0
	weightedHz := 0.0
	for i, c := range channels {
		// Rounding to whole kHz makes the gaps of an even comb exactly equal, which nli looks for.
		l.Hz[i] = math.Round(c.CenterTHz*1e9) * 1e3
		l.Baud[i] = c.GBd * 1e9
		l.Watts[i] = linear(c.PowerDBm) / 1e3
		l.totalWatts += l.Watts[i]
		weightedHz += l.Watts[i] * l.Hz[i]
		lowestHz = min(lowestHz, l.Hz[i]-l.Baud[i]/2)
		highestHz = max(highestHz, l.Hz[i]+l.Baud[i]/2)
	}
	l.centerHz = weightedHz / l.totalWatts
	l.widthHz = highestHz - lowestHz
	return l
}

// noise returns the amplifier noise and the nonlinear interference that the spans add to each
// channel. The spans add incoherently.
func (l *load) noise(groups []spanGroup) (amplifier, nonlinear []float64, err error) {
	amplifier = make([]float64, len(l.Hz))
	nonlinear = make([]float64, len(l.Hz))
	for _, g := range groups {
		effectiveM := g.effectiveM(g.Km)
		// The ratio of interference to signal goes with the square of the power in the fiber.
		admitted := linear(-g.InputLossDB)
		scale := g.count * admitted * admitted
		key := interferenceKey{Fiber: g.Fiber}
		tilt := 0.0
		if g.RamanPerWKmTHz > 0 {
			key.inputLossDB = g.InputLossDB
			tilt = l.ramanGain(g.Fiber, g.InputLossDB) * effectiveM
		} else {
			scale *= effectiveM * effectiveM
		}
		interference, err := l.interference(key)
		if err != nil {
			return nil, nil, err
		}
		for i, ratio := range interference {
			nonlinear[i] += scale * ratio
		}
		// The amplifier's gain is the loss of the span.
		figureTimesGain := linear(g.NoiseFigureDB + g.InputLossDB + g.Km*g.LossDBPerKm + g.OutputLossDB)
		l.addAmplifierNoise(amplifier, g.count*figureTimesGain, tilt)
	}
	for i := range amplifier {
		if math.IsNaN(amplifier[i]) || math.IsNaN(nonlinear[i]) || nonlinear[i] < 0 {
			return nil, nil, errors.New("the power is too high for the model of Raman scattering")
		}
	}
	return amplifier, nonlinear, nil
}

// addAmplifierNoise adds F G h f B / P to the noise of each channel, where F G is the amplifier's
// noise figure times its gain.
//
// Raman scattering has multiplied each channel's power by exp(-tilt × its offset from the center in
// Hz), and kept the total power the same. The gain undoes that, so it differs between channels.
func (l *load) addAmplifierNoise(noise []float64, figureTimesGain, tilt float64) {
	if tilt != 0 {
		tiltedWatts := 0.0
		for i, hz := range l.Hz {
			tiltedWatts += l.Watts[i] * math.Exp(-tilt*(hz-l.centerHz))
		}
		figureTimesGain *= tiltedWatts / l.totalWatts
	}
	for i, hz := range l.Hz {
		added := figureTimesGain * planck * hz * l.Baud[i] / l.Watts[i]
		if tilt != 0 {
			added *= math.Exp(tilt * (hz - l.centerHz))
		}
		noise[i] += added
	}
}

// ramanGain returns the Raman gain that the whole load causes, per meter and per hertz of offset.
func (l *load) ramanGain(f Fiber, inputLossDB float64) float64 {
	return l.totalWatts * linear(-inputLossDB) * f.RamanPerWKmTHz * 1e-15
}

// interference returns the nonlinear interference of each channel in one span. It leaves out the
// factors that [load.noise] applies: the input loss and, without Raman scattering, the square of the
// effective length. The caller must not change the result.
func (l *load) interference(key interferenceKey) ([]float64, error) {
	if ratios, ok := l.cache[key]; ok {
		return ratios, nil
	}
	beta2 := make([]float64, len(l.Hz))
	for i, hz := range l.Hz {
		beta2[i] = key.beta2(hz)
		if beta2[i]*beta2[0] <= 0 {
			return nil, fmt.Errorf("the slope gives zero dispersion between %.6g and %.6g THz, where the model fails",
				l.Hz[0]/1e12, hz/1e12)
		}
	}
	var ratios []float64
	if key.RamanPerWKmTHz > 0 {
		fiber := nli.RamanFiber{
			CenterHz:    l.centerHz,
			Attenuation: key.attenuation(),
			RamanGain:   l.ramanGain(key.Fiber, key.inputLossDB),
		}
		fiber.Beta2, fiber.Beta3 = key.betasAround(l.centerHz)
		ratios = nli.Semrau(l.Channels, fiber)
	} else {
		ratios = nli.Poggiolini(l.Channels, key.attenuation(), beta2)
	}
	for i, hz := range l.Hz {
		gamma := key.gamma(hz)
		ratios[i] *= gamma * gamma
	}
	l.cache[key] = ratios
	return ratios, nil
}
