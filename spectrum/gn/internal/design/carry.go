package design

import "github.com/flexgrid-go/eon/internal/linesystem"

// Passage is what happens to a load on a path. All its channels gain and lose alike, so each figure
// is relative to the power with which a channel leaves the ROADM.
type Passage struct {
	// AmplifierNoise is the sum, over the amplifiers, of the noise figure divided by the gain of the
	// path up to that amplifier. Times h f B / P, it is a channel's ratio of their noise to its signal.
	AmplifierNoise float64
	// Fibers has each fiber, with the gain of the path up to where its glass begins.
	Fibers []LitFiber
	// GainDB is the gain of the whole path.
	GainDB float64
}

// LitFiber is a fiber, and how much stronger the load is at its start than at the ROADM.
type LitFiber struct {
	*linesystem.Fiber
	GainDB float64
}

// Carry sends a load along a path. The load leaves the ROADM with a total power, and its channels
// take up a total width, counted by their spacing.
func (d *Designer) Carry(p *Path, totalDBm, widthGHz float64) Passage {
	var passage Passage
	shareOf50GHzDB := decibels(50 / widthGHz)
	for _, s := range p.Stages {
		passage.GainDB -= s.LossDB
		if s.Fiber != nil {
			passage.Fibers = append(passage.Fibers, LitFiber{s.Fiber, passage.GainDB})
		}
		if s.Amplifier != nil {
			inputDBm := totalDBm + passage.GainDB
			gainDB := min(s.GainDB, s.Amplifier.MaxPowerDBm-inputDBm) // a saturated amplifier gains less
			noiseFigureDB := d.NoiseFigureDB(s.Amplifier, gainDB, inputDBm+shareOf50GHzDB)
			passage.AmplifierNoise += linear(noiseFigureDB - passage.GainDB)
			passage.GainDB += gainDB
		}
	}
	return passage
}
