package design

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/internal/linesystem"
)

// duty is what an amplifier has to deliver.
type duty struct{ gainDB, totalDBm float64 }

// amplifierForBand returns the part of an amplifier that serves the walk's band. If the element has a
// multiband type and does not list that part, the part has to be chosen from the type's members.
func (w *walk) amplifierForBand(e *linesystem.Element) linesystem.Element {
	for _, part := range e.Bands {
		if t := w.types[part.Type]; t != nil && t.Band.Name() == w.band.Name() {
			return part
		}
	}
	part := *e
	for _, unplaced := range e.Bands {
		if w.typeOf(&unplaced) == nil && unplaced.Settings != (linesystem.Settings{}) {
			w.NoteUnmodeled([]string{"the setting of a band's amplifier with no known type"}, e.Name)
		}
	}
	if t := w.types[e.Type]; t != nil && t.Model == linesystem.Multiband {
		part.Type = ""
		part.Choices = []string{t.Name}
	}
	return part
}

// typeOf returns the type that an amplifier names, or nil if one has to be chosen.
func (w *walk) typeOf(e *linesystem.Element) *linesystem.AmplifierType {
	t := w.types[e.Type]
	if t == nil && e.Type != "" && len(w.types) > 0 {
		w.notes.Add(fmt.Sprintf("the equipment lacks the amplifier type %.100q, so another is chosen, and the SNR may be too good", e.Type), e.Name)
	}
	return t
}

// choose returns the quietest type that can do a duty, for the amplifier at an index.
func (w *walk) choose(index int, e *linesystem.Element, need duty) *linesystem.AmplifierType {
	candidates := w.candidates(index, e)

	// An amplifier may work a little below its least gain, with padding. A Raman amplifier may not.
	const belowLeastGainDB = 3
	fitting := keep(candidates, func(t *linesystem.AmplifierType) bool {
		return need.gainDB > t.MinGainDB || !t.IsRaman && need.gainDB > t.MinGainDB-belowLeastGainDB
	})
	if len(fitting) == 0 {
		fitting = keep(candidates, func(t *linesystem.AmplifierType) bool { return !t.IsRaman })
	}
	if len(fitting) == 0 {
		return w.standIn(e)
	}

	// If none has gain and power to spare, those remain that fall short by the least.
	const nearlyAsGoodDB = 0.3
	mostRoomDB := w.roomDB(fitting[0], need)
	for _, t := range fitting {
		mostRoomDB = max(mostRoomDB, w.roomDB(t, need))
	}
	leastRoomDB := 0.0
	if mostRoomDB <= 0 {
		leastRoomDB = mostRoomDB - nearlyAsGoodDB
	}
	able := keep(fitting, func(t *linesystem.AmplifierType) bool {
		roomDB := w.roomDB(t, need)
		return roomDB > leastRoomDB || roomDB == mostRoomDB
	})

	// GNPy compares the noise figures at a total input of 0 dBm in 88 channels.
	inputDBm := -decibels(88)
	return slices.MinFunc(able, func(a, b *linesystem.AmplifierType) int {
		return cmp.Compare(w.NoiseFigureDB(a, need.gainDB, inputDBm), w.NoiseFigureDB(b, need.gainDB, inputDBm))
	})
}

// roomDB returns how much more gain and power a type has than a duty needs.
func (d *Designer) roomDB(t *linesystem.AmplifierType, need duty) float64 {
	return min(t.MaxGainDB+d.equipment.ExtendedGainDB-need.gainDB, t.MaxPowerDBm-need.totalDBm)
}

// candidates returns the types that are permitted for the amplifier at an index, and cover the band.
func (w *walk) candidates(index int, e *linesystem.Element) []*linesystem.AmplifierType {
	permitted := e.Choices
	if len(permitted) == 0 && index == 0 {
		permitted = w.from.Boosters
	}
	if len(permitted) == 0 && index == len(w.elements)-1 {
		permitted = w.to.Preamps
	}
	mayPump := index > 0 && w.elements[index-1].Kind == linesystem.FiberKind &&
		w.elements[index-1].Fiber.LossDBPerKm < w.equipment.RamanBelowDBPerKm

	var all []*linesystem.AmplifierType
	for _, t := range w.equipment.Amplifiers {
		isPermitted := slices.Contains(permitted, t.Name) || len(permitted) == 0 && t.ForDesign
		isOfTheSort := (t.Model == linesystem.Multiband) == w.isMultiband
		if !isPermitted || !isOfTheSort && len(e.Choices) == 0 {
			continue
		}
		for _, member := range membersOf(t) {
			if member.Band.Covers(w.band) && (!member.IsRaman || mayPump && member.ForDesign) {
				all = append(all, member)
			}
		}
	}
	return all
}

// standIn returns a type with the line's own noise figure and no limits. The reader has warned
// already if the equipment has no types at all.
func (w *walk) standIn(e *linesystem.Element) *linesystem.AmplifierType {
	if len(w.types) > 0 {
		w.notes.Add(fmt.Sprintf("no permitted type of amplifier suits the %s band, so a noise figure of %g dB stands in, and the SNR may be too good",
			w.band.Name(), w.rules.NoiseFigureDB), e.Name)
	}
	return &linesystem.AmplifierType{
		Model:             linesystem.FixedGain,
		BestNoiseFigureDB: w.rules.NoiseFigureDB,
		Band:              everyFrequency(),
		MinGainDB:         -linesystem.NoLimit,
		MaxGainDB:         linesystem.NoLimit,
		MaxPowerDBm:       linesystem.NoLimit,
	}
}

// noteAmplifier warns of what is not modeled of an amplifier that a link uses, or of its type.
func (w *walk) noteAmplifier(e *linesystem.Element, t *linesystem.AmplifierType) {
	w.NoteUnmodeled(e.Unmodeled, e.Name)
	if e.Settings.TiltDB != 0 {
		w.NoteUnmodeled([]string{"an amplifier's tilt"}, e.Name)
	}
	for _, part := range append([]*linesystem.AmplifierType{t}, t.Parts...) {
		w.NoteUnmodeled(part.Unmodeled, e.Name)
		if part.Model == linesystem.Unknown {
			w.notes.Add(fmt.Sprintf("a noise figure of %g dB stands in for the amplifier type %.100q, because %s, so the SNR may be too good",
				w.rules.NoiseFigureDB, part.Name, part.Missing), e.Name)
		}
	}
}

// keep returns the types that pass a test.
func keep(types []*linesystem.AmplifierType, passes func(*linesystem.AmplifierType) bool) []*linesystem.AmplifierType {
	return slices.DeleteFunc(slices.Clone(types), func(t *linesystem.AmplifierType) bool { return !passes(t) })
}
