package design

import (
	"math"
	"testing"

	"github.com/flexgrid-go/eon/internal/linesystem"
	tn "github.com/flexgrid-go/eon/internal/testnet"
)

// The tests of package gn compare whole lines with GNPy. These check single rules by hand.

func cBand() linesystem.Band { return linesystem.Band{LowGHz: 191_000, HighGHz: 196_000} }

func variableGain(name string, minGainDB, maxGainDB, bestDB float64) *linesystem.AmplifierType {
	return &linesystem.AmplifierType{
		Name: name, Model: linesystem.VariableGain, Band: cBand(), ForDesign: true, MaxPowerDBm: 25,
		MinGainDB: minGainDB, MaxGainDB: maxGainDB, BestNoiseFigureDB: bestDB, WorstNoiseFigureDB: bestDB + 4,
	}
}

// designer has a load of 100 channels, of which the design counts 96.
func designer() *Designer {
	rules := Rules{GBd: 32, SpacingGHz: 50, MaxKm: 150, MinSpanLossDB: 10, NoiseFigureDB: 6.5, NodeLossDB: 20}
	return New(rules, &linesystem.Equipment{
		Amplifiers: []*linesystem.AmplifierType{variableGain("low", 8, 16, 6.5), variableGain("high", 15, 26, 6)},
		Loads:      []linesystem.Band{cBand()},
		Power:      linesystem.PowerRule{ReferenceLossDB: 20, Slope: 0.3, LowDB: -2, HighDB: 3, StepDB: 0.5},
	}, &linesystem.Notes{})
}

func fiber(km float64) linesystem.Element {
	return linesystem.Element{Kind: linesystem.FiberKind, Fiber: linesystem.Fiber{Km: km, LossDBPerKm: 0.25}}
}

func pathOf(d *Designer, elements ...linesystem.Element) *Path {
	return &tn.Must(d.Link(&linesystem.Chain{Elements: elements})).Paths[0]
}

type setting struct {
	Type   string
	GainDB float64
}

func settingsOf(p *Path) (all []setting) {
	for _, s := range p.Stages {
		if s.Amplifier != nil {
			all = append(all, setting{s.Amplifier.Name, rounded(s.GainDB)})
		}
	}
	return all
}

func rounded(db float64) float64 { return math.Round(db*100) / 100 }

func TestLongFibersAreCutNear90Km(t *testing.T) {
	for km, want := range map[float64]float64{150: 2, 200: 2, 230: 3, 400: 4, 420: 5} {
		tn.Equal(t, "pieces", designer().piecesOf(km), want)
	}
	d := designer()
	d.rules.MaxKm = 20
	tn.Equal(t, "a fiber below the least length of a piece", d.piecesOf(30), 1)
}

func TestLaunchPowerFollowsTheNextSpansLoss(t *testing.T) {
	// The spans lose 25 dB and, with padding, 10 dB. So they get +1.5 dBm and -2 dBm.
	tn.Equal(t, "amplifiers", settingsOf(pathOf(designer(), fiber(100), fiber(8))),
		[]setting{{"high", 21.5}, {"high", 21.5}, {"low", 12}})
}

func TestAFusedElementBesideAROADMMeansNoAmplifier(t *testing.T) {
	fused := linesystem.Element{Kind: linesystem.FusedKind}
	tn.Equal(t, "no booster, and no padding", settingsOf(pathOf(designer(), fused, fiber(8))), []setting{{"high", 23}})
	tn.Equal(t, "none at all", settingsOf(pathOf(designer(), fused, fiber(8), fused)), nil)
}

func TestGainIsLoweredToWhatTheBestTypeDelivers(t *testing.T) {
	tn.Equal(t, "amplifiers", settingsOf(pathOf(designer(), fiber(140))), []setting{{"high", 23}, {"high", 26}})
}

func TestTheNoiseFigureRunsFromTheWorstToTheBest(t *testing.T) {
	d, low := designer(), variableGain("low", 8, 16, 6.5)
	for gainDB, want := range map[float64]float64{16: 6.5, 8: 10.5, 5: 13.5} {
		tn.Equal(t, "noise figure", rounded(d.NoiseFigureDB(low, gainDB, 0)), want)
	}
}

func TestASaturatedAmplifierGainsLess(t *testing.T) {
	d := designer()
	p := pathOf(d, fiber(80))
	tn.Equal(t, "at the design load", rounded(d.Carry(p, 0, 4800).GainDB), 20)
	tn.Equal(t, "with 8 dB more, of which 5 fit", rounded(d.Carry(p, 8, 4800).GainDB), 17)
}
