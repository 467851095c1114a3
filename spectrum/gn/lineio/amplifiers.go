package lineio

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/internal/input/gnpyfile"
	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/linesystem"
)

// Limits that keep the design of a network fast.
const (
	maxAmplifierTypes = 1000
	maxCoefficients   = 16
)

// readAmplifiers reads every type of amplifier. A type that is described incompletely is kept, with
// the reason, so that it gets a warning only if some link uses it.
func (r *gnpyReader) readAmplifiers(section *tree.Value) []*linesystem.AmplifierType {
	var all []*linesystem.AmplifierType
	byName := map[string]*linesystem.AmplifierType{}
	partNames := map[string][]string{}
	for _, entry := range gnpyfile.Entries(section) {
		o := r.object(entry, "Edfa")
		t, parts := r.readAmplifier(o)
		o.NoteUnknownKeys()
		switch earlier := byName[t.Name]; {
		case earlier != nil: // as in GNPy, the later one counts
			*earlier = t
		case len(all) == maxAmplifierTypes:
			o.Note(fmt.Sprintf("only the first %d types of amplifier are read, and not these", maxAmplifierTypes))
		default:
			byName[t.Name] = &t
			all = append(all, &t)
		}
		partNames[t.Name] = parts
	}
	// A dual-stage amplifier may be a member of a multiband one, so it has to be complete first.
	for _, model := range []linesystem.NoiseModel{linesystem.DualStage, linesystem.Multiband} {
		for _, t := range all {
			if t.Model == model {
				joinParts(t, partNames[t.Name], byName)
			}
		}
	}
	return all
}

// readAmplifier returns a type, and the names of its parts if it has any.
func (r *gnpyReader) readAmplifier(o *gnpyfile.Object) (t linesystem.AmplifierType, parts []string) {
	o.Skip("nf0", "nf_min", "nf_max", "nf_coef", "preamp_variety", "booster_variety", "amplifiers")
	t = linesystem.AmplifierType{
		Name:           o.Get("type_variety").String(),
		MinGainDB:      o.Number("gain_min", gnpyfile.Level).Value,
		MaxGainDB:      o.Number("gain_flatmax", gnpyfile.Level).Or(linesystem.NoLimit),
		MaxPowerDBm:    o.Number("p_max", gnpyfile.Level).Or(linesystem.NoLimit),
		ForDesign:      o.Get("allowed_for_design").True(),
		IsRaman:        o.Get("raman").True(),
		SetsAttenuator: o.Get("out_voa_auto").True(),
		PMDPs:          o.Number("pmd", gnpyfile.PMD).Value,
		PDLdB:          o.Number("pdl", gnpyfile.Loss).Value,
	}
	configName := o.Get("advanced_config_from_json", "default_config_from_json").String()
	config, isFound := r.configs.find(configName)
	usualBand := linesystem.Band{LowGHz: 191_275, HighGHz: 196_125} // GNPy's default
	t.Band = o.Band(cmp.Or(config.band, usualBand))
	if config.hasRipple {
		t.Unmodeled = append(t.Unmodeled, "an amplifier's ripple of gain and noise figure")
	}

	need := func(key string) float64 {
		figure := o.Number(key, gnpyfile.Level)
		if !figure.Given {
			t.Missing = cmp.Or(t.Missing, "it has no "+key)
		}
		return figure.Value
	}
	switch definition := cmp.Or(withoutPrefix(o.Get("type_def").String()), "variable_gain"); definition {
	case "fixed_gain":
		t.Model = linesystem.FixedGain
		t.BestNoiseFigureDB = need("nf0")
	case "variable_gain":
		t.Model = linesystem.VariableGain
		t.BestNoiseFigureDB = need("nf_min")
		t.WorstNoiseFigureDB = need("nf_max")
		t.MinGainDB = need("gain_min")
		t.MaxGainDB = cmp.Or(need("gain_flatmax"), t.MaxGainDB)
	case "advanced_model":
		t.Model = linesystem.Fitted
		t.MaxGainDB = cmp.Or(need("gain_flatmax"), t.MaxGainDB)
		t.Polynomial = config.noiseFigure
		if len(t.Polynomial) == 0 {
			t.Missing = fmt.Sprintf("no file %s with its nf_fit_coeff lies beside the equipment", textfile.Quote(configName))
		}
	case "openroadm":
		t.Model = linesystem.OpenROADM
		t.Polynomial = polynomial(o.Get("nf_coef"))
		if len(t.Polynomial) == 0 {
			t.Missing = "it has no nf_coef"
		}
	case "openroadm_preamp":
		t.Model = linesystem.OpenROADMPreamp
	case "openroadm_booster":
		t.Model = linesystem.OpenROADMBooster
	case "dual_stage":
		t.Model = linesystem.DualStage
		parts = []string{o.Get("preamp_variety").String(), o.Get("booster_variety").String()}
	case "multi_band":
		t.Model = linesystem.Multiband
		parts = o.Names("amplifiers")
	default:
		t.Missing = fmt.Sprintf("its type_def %s is not known", textfile.Quote(definition))
	}
	if t.Missing != "" {
		t.Model = linesystem.Unknown
	} else if configName != "" && !isFound {
		t.Unmodeled = append(t.Unmodeled, fmt.Sprintf("the file %s, which does not lie beside the equipment,", textfile.Quote(configName)))
	}
	return t, parts
}

// joinParts gives a dual-stage or multiband type its parts, and a dual-stage type their limits.
func joinParts(t *linesystem.AmplifierType, names []string, byName map[string]*linesystem.AmplifierType) {
	for _, name := range names {
		part := byName[name]
		isUsable := part != nil && part.Model != linesystem.Multiband && part.Model != t.Model
		if isUsable && len(t.Parts) < linesystem.MaxBands {
			t.Parts = append(t.Parts, part)
		} else {
			t.Missing = fmt.Sprintf("the equipment has no plain amplifier %s for it", textfile.Quote(name))
		}
	}
	switch {
	case t.Model == linesystem.Multiband && len(t.Parts) > 0:
	case t.Model == linesystem.DualStage && len(t.Parts) == 2:
		t.MaxGainDB = t.Parts[0].MaxGainDB + t.Parts[1].MaxGainDB
		t.MaxPowerDBm = t.Parts[1].MaxPowerDBm
	default:
		t.Model = linesystem.Unknown
		t.Missing = cmp.Or(t.Missing, "it lists no amplifiers")
		t.Parts = nil
	}
}

// polynomial reads a list of coefficients, or YANG's list of them with their places. It returns nil
// if the list makes no sense.
func polynomial(list *tree.Value) []float64 {
	if len(list.Items()) > maxCoefficients {
		return nil
	}
	placeOf := func(v *tree.Value) float64 {
		place, _, _ := v.Get("coef_order").Number()
		return place
	}
	items := slices.Clone(list.Items())
	slices.SortStableFunc(items, func(a, b *tree.Value) int { return cmp.Compare(placeOf(a), placeOf(b)) })
	var coefficients []float64
	for _, item := range items {
		x, given, _ := cmp.Or(item.Get("nf_coef"), item).Number()
		if !given {
			return nil
		}
		coefficients = append(coefficients, x)
	}
	return coefficients
}
