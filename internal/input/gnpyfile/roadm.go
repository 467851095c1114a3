package gnpyfile

import "github.com/flexgrid-go/eon/internal/linesystem"

// targetKeys are GNPy's keys for one way to give the power at a ROADM's output.
type targetKeys struct {
	whole, byDegree string
	meaning         linesystem.TargetUnit
	unit            Unit
}

func allTargetKeys() []targetKeys {
	density := Unit{1, 1e-12, 1e3}
	return []targetKeys{
		{"target_pch_out_db", "per_degree_pch_out_db", linesystem.DBm, Level},
		{"target_psd_out_mWperGHz", "per_degree_psd_out_mWperGHz", linesystem.MilliwattsPerGBd, density},
		{"target_out_mWperSlotWidth", "per_degree_psd_out_mWperSlotWidth", linesystem.MilliwattsPerGHz, density},
	}
}

// ROADM reads the settings of a ROADM. The params of an element and an entry of the equipment have
// the same keys.
func (o *Object) ROADM() *linesystem.ROADM {
	restrictions := o.Part("restrictions")
	r := &linesystem.ROADM{
		Name:          o.Name,
		AddDropOSNRdB: o.Number("add_drop_osnr", Unit{1, 0, 1000}),
		PMDPs:         o.Number("pmd", PMD),
		PDLdB:         o.Number("pdl", Loss),
		Boosters:      restrictions.Names("booster_variety_list"),
		Preamps:       restrictions.Names("preamp_variety_list"),
		Bands:         bandsOf(o.Parts("design_bands")),
		DegreeTargets: o.degreeTargets(),
		DegreeBands:   o.degreeBands(),
	}
	for _, keys := range allTargetKeys() {
		target := o.Number(keys.whole, keys.unit)
		if target.Given && r.Target.Unit != 0 {
			o.Note(keys.whole + " is a second power target, and is ignored")
		} else if target.Given {
			r.Target = linesystem.Target{Unit: keys.meaning, Value: target.Value}
		}
	}
	for _, key := range []string{"roadm-path-impairments", "per_degree_impairments"} {
		if o.Has(key) {
			r.Unmodeled = append(r.Unmodeled, key)
		}
	}
	return r
}

// degreeTargets reads an object for each unit with a key for each degree, or YANG's list of degrees.
func (o *Object) degreeTargets() map[string]linesystem.Target {
	targets := map[string]linesystem.Target{}
	listed := o.Parts("per_degree_power_targets")
	for _, keys := range allTargetKeys() {
		add := func(degree string, target linesystem.Optional) {
			if _, taken := targets[degree]; target.Given && !taken {
				targets[degree] = linesystem.Target{Unit: keys.meaning, Value: target.Value}
			}
		}
		for _, v := range o.Get(keys.byDegree).Items() {
			add(v.Key, o.Convert(v, keys.byDegree, keys.unit))
		}
		for _, entry := range listed {
			add(entry.Get("degree_uid").String(), entry.Number(keys.byDegree, keys.unit))
		}
	}
	return targets
}

// degreeBands reads an object with a key for each degree, or YANG's list of degrees.
func (o *Object) degreeBands() map[string][]linesystem.Band {
	bands := map[string][]linesystem.Band{}
	for _, degree := range o.Get("per_degree_design_bands").Items() {
		var entries []*Object
		for _, v := range Entries(degree) {
			entries = append(entries, o.partOf(v))
		}
		bands[degree.Key] = bandsOf(entries)
	}
	for _, entry := range o.Parts("per_degree_design_bands_targets") {
		bands[entry.Get("degree_uid").String()] = bandsOf(entry.Parts("design_bands"))
	}
	return bands
}

func bandsOf(entries []*Object) []linesystem.Band {
	var bands []linesystem.Band
	for _, entry := range entries {
		band := entry.Band(linesystem.Band{})
		if band == (linesystem.Band{}) {
			continue
		}
		if len(bands) == linesystem.MaxBands {
			entry.Note("there are too many design_bands, and the last are ignored")
			break
		}
		bands = append(bands, band)
	}
	return bands
}
