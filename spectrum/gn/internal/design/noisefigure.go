package design

import (
	"math"

	"github.com/flexgrid-go/eon/internal/linesystem"
)

// osnrAtZeroDBm is the OSNR, in dB in 0.1 nm, that an amplifier with a noise figure of 0 dB leaves to
// an input of 0 dBm. OpenROADM gives an OSNR for each input power, and this makes a noise figure of it.
const osnrAtZeroDBm = 58

// NoiseFigureDB returns the noise figure of a type at a gain. inputDBm is the input power in 50 GHz,
// on which only the models of OpenROADM depend.
func (d *Designer) NoiseFigureDB(t *linesystem.AmplifierType, gainDB, inputDBm float64) float64 {
	if t.Model == linesystem.DualStage {
		// The first stage works at its greatest gain, and the noise of the two adds by Friis's formula.
		first, second := t.Parts[0], t.Parts[1]
		firstDB := d.NoiseFigureDB(first, first.MaxGainDB, inputDBm)
		secondDB := d.NoiseFigureDB(second, gainDB-first.MaxGainDB, inputDBm)
		return decibels(linear(firstDB) + linear(secondDB-first.MaxGainDB))
	}
	// Below its least gain, an amplifier has an attenuator at its input.
	padDB := max(t.MinGainDB-gainDB, 0)
	return padDB + d.stageNoiseFigureDB(t, gainDB+padDB, inputDBm)
}

func (d *Designer) stageNoiseFigureDB(t *linesystem.AmplifierType, gainDB, inputDBm float64) float64 {
	switch t.Model {
	case linesystem.FixedGain:
		return t.BestNoiseFigureDB
	case linesystem.VariableGain:
		return variableGainNoiseFigureDB(t, gainDB)
	case linesystem.Fitted:
		return polynomial(t.Polynomial, min(gainDB-t.MaxGainDB, 0))
	case linesystem.OpenROADM:
		return inputDBm + osnrAtZeroDBm - polynomial(t.Polynomial, inputDBm)
	case linesystem.OpenROADMPreamp:
		return inputDBm + osnrAtZeroDBm - min((4*inputDBm+275)/7, 33)
	case linesystem.OpenROADMBooster:
		return math.Inf(-1) // its noise is part of the preamplifier's figure
	default:
		return d.rules.NoiseFigureDB
	}
}

// variableGainNoiseFigureDB models two coils with an attenuator between them. Each dB less gain takes
// 2 dB from what the second coil receives, so its noise counts that much more. The curve passes
// through the type's best and worst noise figures.
func variableGainNoiseFigureDB(t *linesystem.AmplifierType, gainDB float64) float64 {
	rangeDB := t.MaxGainDB - t.MinGainDB
	if rangeDB <= 0 {
		return t.BestNoiseFigureDB
	}
	lostDB := t.MaxGainDB - gainDB
	if lostDB > 0 {
		lostDB *= 2
	}
	best, worst := linear(t.BestNoiseFigureDB), linear(t.WorstNoiseFigureDB)
	figure := best + (worst-best)*(linear(lostDB)-1)/(linear(2*rangeDB)-1)
	// Beyond the greatest gain, the curve of an odd pair of figures could fall below no noise at all.
	return decibels(max(figure, min(1, best, worst)))
}

// polynomial evaluates coefficients that begin with the highest power.
func polynomial(coefficients []float64, x float64) (y float64) {
	for _, c := range coefficients {
		y = y*x + c
	}
	return y
}
