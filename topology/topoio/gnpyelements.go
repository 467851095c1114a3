package topoio

import (
	"cmp"

	"github.com/flexgrid-go/eon/internal/input/gnpyfile"
	"github.com/flexgrid-go/eon/internal/linesystem"
)

// This file reads the settings of GNPy's elements, for the chain of each link.

// object returns the element for reading, with the keys accounted for that every element has.
func (e *element) object(notes *linesystem.Notes) *gnpyfile.Object {
	o := gnpyfile.NewObject(e.Value, e.uid, notes)
	o.Skip("uid", "name", "type", "type_variety", "metadata")
	return o
}

// typeOf returns the type that an element names. It is empty for the default type.
func typeOf(o *gnpyfile.Object) string {
	name := o.Get("type_variety").String()
	if gnpyfile.IsDefault(name) {
		return ""
	}
	return name
}

func (e *element) readROADM(notes *linesystem.Notes) *linesystem.ROADM {
	o := e.object(notes)
	roadm := o.Part("params").ROADM()
	roadm.Type = typeOf(o)
	o.NoteUnknownKeys()
	return roadm
}

// readSettings returns a fiber, a fused element or an amplifier as a part of a chain. It returns
// false for any other kind. The element's losses must have been checked, as [spanMaker.add] does.
func (e *element) readSettings(km float64, notes *linesystem.Notes) (linesystem.Element, bool) {
	o := e.object(notes)
	part := linesystem.Element{Name: e.uid, Type: typeOf(o)}
	switch {
	case e.isFiber():
		part.Kind = linesystem.FiberKind
		e.readFiber(o, km, &part)
	case e.kind == "fused":
		part.Kind = linesystem.FusedKind
		part.LossDB = o.Part("params").Number("loss", gnpyfile.Loss)
	case e.kind == "edfa":
		part = readAmplifier(o)
	case e.kind == "multiband_amplifier":
		part.Kind = linesystem.MultibandKind
		readMultiband(o, &part)
	default:
		return part, false
	}
	o.NoteUnknownKeys()
	return part, true
}

func (e *element) readFiber(o *gnpyfile.Object, km float64, part *linesystem.Element) {
	params := o.Part("params")
	params.Skip("length", "length_units")
	lossPerKm, _ := e.lossPerKm()
	part.Fiber = linesystem.Fiber{
		Km:                  km,
		LossDBPerKm:         lossPerKm,
		InputConnectorDB:    params.Number("con_in", gnpyfile.Loss),
		OutputConnectorDB:   params.Number("con_out", gnpyfile.Loss),
		AttenuatorDB:        params.Number("att_in", gnpyfile.Loss).Value,
		DispersionPsPerNmKm: params.Number("dispersion", gnpyfile.Unit{Factor: 1e6, Low: -1000, High: 1000}),
		SlopePsPerNm2Km:     params.Number("dispersion_slope", gnpyfile.Unit{Factor: 1e-3, Low: -10, High: 10}),
		EffectiveAreaUm2:    params.Number("effective_area", gnpyfile.Unit{Factor: 1e12, Low: 2, High: 1000}),
		GammaPerWKm:         params.Number("gamma", gnpyfile.Unit{Factor: 1e3, Low: 0.01, High: 100}),
		PMDPsPerSqrtKm:      params.Number("pmd_coef", gnpyfile.PMDCoefficient),
	}
	for _, lumped := range params.Parts("lumped_losses") {
		lumped.Skip("position") // the closed form of the interference does not depend on it
		part.Fiber.LumpedDB += lumped.Number("loss", gnpyfile.Loss).Value
	}

	coefficient := params.Get("loss_coef", "loss_coef_per_frequency")
	if len(cmp.Or(coefficient.Get("value"), coefficient).Items()) > 1 {
		part.Unmodeled = append(part.Unmodeled, "a loss that varies with frequency")
	}
	for _, key := range []string{"dispersion_per_frequency", "ref_wavelength", "ref_frequency", "raman_coefficient"} {
		if params.Has(key) {
			part.Unmodeled = append(part.Unmodeled, key)
		}
	}
	if e.kind == "ramanfiber" {
		o.Skip("operational")
		o.Note("the pumps of a RamanFiber are not modeled, so it counts as a plain fiber")
	}
}

func readAmplifier(o *gnpyfile.Object) linesystem.Element {
	operational := o.Part("operational")
	amplifier := linesystem.Element{
		Kind:    linesystem.AmplifierKind,
		Name:    o.Name,
		Type:    typeOf(o),
		Choices: o.Names("variety_list"),
		Settings: linesystem.Settings{
			GainDB:             operational.Number("gain_target", gnpyfile.Level),
			DeltaPowerDB:       operational.Number("delta_p", gnpyfile.Level),
			OutputAttenuatorDB: operational.Number("out_voa", gnpyfile.Loss),
			TiltDB:             operational.Number("tilt_target", gnpyfile.Level).Value,
		},
	}
	if operational.Number("in_voa", gnpyfile.Loss).Value != 0 {
		amplifier.Unmodeled = append(amplifier.Unmodeled, "in_voa")
	}
	if o.Has("params") {
		amplifier.Unmodeled = append(amplifier.Unmodeled, "an amplifier's own params")
	}
	return amplifier
}

func readMultiband(o *gnpyfile.Object, part *linesystem.Element) {
	part.Choices = o.Names("variety_list")
	for _, band := range o.Parts("amplifiers") {
		if len(part.Bands) == linesystem.MaxBands {
			o.Note("there are too many amplifiers in one element, and the last are ignored")
			break
		}
		part.Bands = append(part.Bands, readAmplifier(band))
	}
}
