package gnpyfile_test

import (
	"testing"

	"github.com/flexgrid-go/eon/internal/input/gnpyfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/linesystem"
	tn "github.com/flexgrid-go/eon/internal/testnet"
)

func readROADM(text string) (*linesystem.ROADM, []string) {
	var notes linesystem.Notes
	o := gnpyfile.NewObject(tn.Must(tree.ParseJSON(text)), "A", &notes)
	r := o.ROADM()
	o.NoteUnknownKeys()
	return r, notes.Warnings()
}

func TestBothFormsOfAROADMSayTheSame(t *testing.T) {
	want := &linesystem.ROADM{
		Name:          "A",
		Target:        linesystem.Target{Unit: linesystem.MilliwattsPerGBd, Value: 3e-4},
		DegreeTargets: map[string]linesystem.Target{"east": {Unit: linesystem.DBm}},
		DegreeBands:   map[string][]linesystem.Band{"east": {{LowGHz: 191_300, HighGHz: 195_100}}},
		PMDPs:         linesystem.Given(3),
		Boosters:      []string{},
	}
	const common = `"target_psd_out_mWperGHz": 3e-4, "pmd": 3e-12, "pdl": null, "restrictions": {"booster_variety_list": []},`
	const bands = `[{"f_min": 191.3e12, "f_max": 195.1e12}]`
	for form, text := range map[string]string{
		"plain": `{` + common + `"per_degree_pch_out_db": {"east": 0}, "per_degree_design_bands": {"east": ` + bands + `}}`,
		"YANG": `{` + common + `"per_degree_power_targets": [{"degree_uid": "east", "per_degree_pch_out_db": "0"}],
			"per_degree_design_bands_targets": [{"degree_uid": "east", "design_bands": ` + bands + `}]}`,
	} {
		got, warnings := readROADM(text)
		tn.Equal(t, form, got, want)
		tn.Equal(t, form+" warnings", warnings, nil)
	}
}

func TestWhatIsIgnoredIsNamed(t *testing.T) {
	for text, want := range map[string]string{
		`{"pmd": 3}`:                       `pmd is not a number from 0 to 1e-08, and is ignored: "A"`,
		`{"pdl": "low"}`:                   `pdl is not a number from 0 to 100, and is ignored: "A"`,
		`{"restrictions": {"shade": 1}}`:   `the key "shade" is not known, and is ignored: "A"`,
		`{"design_bands": {"f_max":2e14}}`: `f_min and f_max give no range of frequencies, and are ignored: "A"`,
	} {
		_, warnings := readROADM(text)
		tn.Equal(t, text, warnings, []string{want})
	}
}

func TestTheDefaultEntryIsTheLastWithNoName(t *testing.T) {
	for text, want := range map[string]string{
		`[{"n": 1}, {"n": 2}, {"n": 3, "type_variety": "L"}]`:            "2",
		`[{"n": 1, "type_variety": "C"}, {"n": 2, "type_variety": "L"}]`: "1",
		`{"n": 1}`: "1",
		`[]`:       "",
	} {
		equipment := gnpyfile.FindEquipment(tn.Must(tree.ParseJSON(`{"gnpy-eqpt-config:equipment": {"SI": ` + text + `}}`)))
		tn.Equal(t, text, gnpyfile.DefaultEntry(equipment.Get("SI")).Get("n").String(), want)
	}
}
