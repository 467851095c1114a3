package design

import (
	"math"

	"github.com/flexgrid-go/eon/internal/linesystem"
)

// walk follows one band of the design load from one ROADM to the next.
type walk struct {
	*Designer
	elements []linesystem.Element
	band     linesystem.Band
	from, to *linesystem.ROADM
	// isMultiband says that the amplifiers of the link are for several bands.
	isMultiband bool
}

// path sets each amplifier in turn, for a load that leaves the ROADM with a power.
func (w *walk) path(powerDBm float64) Path {
	p := Path{Band: w.band.Name(), Load: w.loadIn(w.band), Passband: everyFrequency()}
	lossDB := 0.0 // since the last stage
	addStage := func(s Stage) {
		s.LossDB = lossDB
		p.Stages = append(p.Stages, s)
	}
	for i := range w.elements {
		switch e := &w.elements[i]; e.Kind {
		case linesystem.FiberKind:
			lossDB += inputLossOf(&e.Fiber)
			fiber := e.Fiber // a copy, so that the path does not keep all the elements alive
			addStage(Stage{Fiber: &fiber})
			powerDBm -= lossDB
			lossDB = lossAfterInput(&e.Fiber)
		case linesystem.FusedKind:
			lossDB += e.LossDB.Or(linesystem.FusedLossDB)
		default:
			inputDBm := powerDBm - lossDB
			amplifier, attenuatorDB := w.setAmplifier(i, inputDBm)
			addStage(amplifier)
			powerDBm = inputDBm + amplifier.GainDB
			lossDB = attenuatorDB
			if shared, ok := p.Passband.Overlap(amplifier.Amplifier.Band); ok {
				p.Passband = shared
			}
		}
	}
	addStage(Stage{})
	return p
}

// setAmplifier returns the type and gain of the amplifier at an index, and the loss of its attenuator.
// The amplifier's own settings win over the rules.
func (w *walk) setAmplifier(index int, inputDBm float64) (amplifier Stage, attenuatorDB float64) {
	e := w.amplifierForBand(&w.elements[index])
	set := e.Settings
	attenuatorDB = set.OutputAttenuatorDB.Value
	outputDBm := w.rules.PowerDBm + set.DeltaPowerDB.Or(w.launchOffsetDB(w.elements[index+1:])+attenuatorDB)
	if w.equipment.Power.KeepsGains && set.GainDB.Given {
		outputDBm = inputDBm + set.GainDB.Value
	}
	need := duty{gainDB: outputDBm - inputDBm, totalDBm: outputDBm + w.channelsDB()}

	// The gain is lowered if the type cannot deliver. A type that the file gives may exceed its gain.
	t := w.typeOf(&e)
	var roomDB float64
	if t != nil {
		roomDB = t.MaxPowerDBm - need.totalDBm
	} else {
		t = w.choose(index, &e, need)
		roomDB = w.roomDB(t, need)
	}
	amplifier = Stage{Amplifier: t, GainDB: need.gainDB + min(roomDB, 0)}

	if t.SetsAttenuator && !set.OutputAttenuatorDB.Given && !w.equipment.Power.KeepsGains {
		const stepDB, marginDB = 0.5, 1
		spareDB := min(t.MaxPowerDBm-need.totalDBm, t.MaxGainDB-amplifier.GainDB)
		attenuatorDB = max(roundTo(spareDB, stepDB)-marginDB, 0)
		amplifier.GainDB += attenuatorDB
	}
	w.noteAmplifier(&e, t)
	return amplifier, attenuatorDB
}

// launchOffsetDB returns how far above the line's launch power an amplifier sends into the elements
// that follow it. A span that loses more gets more power, and a ROADM gets the launch power itself.
func (w *walk) launchOffsetDB(following []linesystem.Element) float64 {
	if len(following) == 0 {
		return 0
	}
	rule := w.equipment.Power
	offsetDB := roundTo((lossOf(spanAt(following))-rule.ReferenceLossDB)*rule.Slope, rule.StepDB)
	return min(max(offsetDB, rule.LowDB), rule.HighDB)
}

// roundTo rounds as GNPy does: to a step of whole tenths, or else to hundredths, with ties to even.
func roundTo(db, stepDB float64) float64 {
	stepDB = math.RoundToEven(stepDB*10) / 10
	if stepDB <= 0 {
		stepDB = 0.01
	}
	return math.RoundToEven(db/stepDB) * stepDB
}

// channelsDB returns how far the total power lies above that of one channel. The design counts the
// channels of the default load, but no more than fit in the C band's 4.8 THz.
func (d *Designer) channelsDB() float64 {
	const widestGHz = 4800
	load := d.equipment.Loads[0]
	return decibels(max(1, ChannelsIn(min(load.HighGHz-load.LowGHz, widestGHz), d.rules.SpacingGHz)))
}

// ChannelsIn returns the number of whole spacings in a width. It allows for rounding errors.
func ChannelsIn(widthGHz, spacingGHz float64) float64 { return math.Floor(widthGHz/spacingGHz + 1e-9) }

func everyFrequency() linesystem.Band { return linesystem.Band{HighGHz: math.Inf(1)} }
