package lineio_test

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/flexgrid-go/eon/internal/linesystem"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum/gn"
	"github.com/flexgrid-go/eon/spectrum/gn/lineio"
)

func read(t *testing.T, text string) lineio.File {
	t.Helper()
	f, err := lineio.Read(strings.NewReader(text))
	tn.OK(t, err)
	return f
}

func TestKeysLeftOutKeepTheirDefaults(t *testing.T) {
	want := gn.DefaultLine()
	tn.Equal(t, "an empty object", read(t, "{}"), lineio.File{Line: want})
	want.SpanKm, want.NodeLossDB, want.Fiber.LossDBPerKm = 80, 0, 0.22
	nzdf := want.Fiber
	nzdf.DispersionPsPerNmKm = 5
	want.FiberTypes = map[string]gn.Fiber{"NZDF": nzdf}
	const text = `{"fiber_types": {"NZDF": {"dispersion_ps_per_nm_km": 5}},
		"Span_km": "80", "node_loss_db": 0, "fiber": {"loss_db_per_km": 0.22}}`
	for name, encoded := range tn.Encodings(text) {
		tn.Equal(t, name, read(t, encoded), lineio.File{Line: want})
	}
	tn.Equal(t, "a round trip", read(t, string(tn.Must(json.Marshal(want)))).Line, want)
}

func TestGNPyEquipment(t *testing.T) {
	f := read(t, `{"Edfa": [{"type_variety": "any"}],
		"Fiber": [{"type_variety": "thin", "dispersion": 4e-6, "gamma": 0.0015, "dispersion_slope": 45},
			{"type_variety": "SSMF", "dispersion": 1.7e-5, "effective_area": 83e-12}],
		"Span": [{"max_length": 90000, "length_units": "m", "padding": 11, "EOL": 1, "con_in": 0.25, "con_out": 0.5}],
		"Roadm": [{"type_variety": "other", "add_drop_osnr": 30}, {"add_drop_osnr": 36}],
		"SI": [{"baud_rate": 64e9, "spacing": 75e9, "power_dbm": 2, "tx_osnr": 42, "sys_margins": 1.5}]}`)
	ssmf := f.Line.Fiber
	tn.Equal(t, "gamma", math.Round(ssmf.GammaPerWKm*100), 127)
	tn.Equal(t, "dispersion", ssmf.DispersionPsPerNmKm, 17)
	tn.Equal(t, "line", f.Line, gn.Line{
		Fiber: ssmf, FiberTypes: map[string]gn.Fiber{
			"SSMF": ssmf, "thin": {LossDBPerKm: 0.2, DispersionPsPerNmKm: 4, SlopePsPerNm2Km: 0.045, GammaPerWKm: 1.5, RamanPerWKmTHz: 0.028},
		},
		SpanKm: 90, CutAboveKm: 90, InputLossDB: 0.25, OutputLossDB: 0.5, AgingLossDB: 1, MinSpanLossDB: 11, NoiseFigureDB: 6.5, NodeLossDB: 20,
		GBd: 64, SpacingGHz: 75, PowerDBm: 2, TransmitterOSNRdB: 42, AddDropOSNRdB: 36, MarginDB: 1.5,
		Equipment: f.Line.Equipment,
	})
	tn.Equal(t, "warnings", f.Warnings, nil)
	if strings.Contains(string(tn.Must(json.Marshal(f.Line))), "any") {
		t.Error("the JSON of the line has its equipment")
	}
}

func TestGNPysDefaultsHold(t *testing.T) {
	l := read(t, `{"SI": [{"power_dbm": 1, "tx_osnr": 30}, {"power_dbm": 2}], "Span": [{}], "Roadm": [{}]}`).Line
	tn.Equal(t, "figures", []float64{l.PowerDBm, l.TransmitterOSNRdB, l.MinSpanLossDB, l.AddDropOSNRdB}, []float64{2, 45, 10, 100})
}

func TestTheYANGFormSaysTheSame(t *testing.T) {
	plain := read(t, `{"Edfa": [{"type_variety": "A", "type_def": "openroadm", "nf_coef": [1, 2]}],
		"Span": [{"delta_power_range_db": [-1, 2, 0.5]}]}`)
	yang := read(t, `{"gnpy-eqpt-config:equipment": {"Edfa": [{"type_variety": "A", "type_def": "gnpy-eqpt-config:openroadm",
			"nf_coef": [{"coef_order": 1, "nf_coef": "2"}, {"coef_order": 0, "nf_coef": "1"}]}],
		"Span": [{"delta_power_range_dict_db": {"min_value": "-1", "max_value": "2", "step": "0.5"}}]}}`)
	tn.Equal(t, "the file", yang, plain)
	tn.Equal(t, "coefficients", amplifiersOf(plain)[0].Polynomial, []float64{1, 2})
}

func TestWhatIsIgnoredIsNamed(t *testing.T) {
	const amplifier = `"Edfa": [{"type_variety": "A"}]`
	for text, cause := range map[string]string{
		`{"SI": [{}]}`: "no type of amplifier",
		`{"Edfa": [{"type_variety": "A", "pmax": 1}]}`:                           `"pmax" is not known, and is ignored: "A"`,
		`{"Amplifier": [1, 2], ` + amplifier + `}`:                               `"Amplifier" is not known`,
		`{"Span": [{"eol_db": 1}], ` + amplifier + `}`:                           `"eol_db" is not known, and is ignored: "Span"`,
		`{"Roadm": [{}, {}], ` + amplifier + `}`:                                 "only the last counts",
		`{"SI": [{}, {"type_variety": "L", "power_dbm": 3}], ` + amplifier + `}`: `power_dbm serves every band`,
	} {
		if warnings := read(t, text).Warnings; len(warnings) != 1 || !strings.Contains(warnings[0], cause) {
			t.Errorf("%s: got the warnings %q, want one with %q", text, warnings, cause)
		}
	}
}

func TestAnAmplifierThatIsItsOwnPartIsIncomplete(t *testing.T) {
	f := read(t, `{"Edfa": [{"type_variety": "A", "type_def": "dual_stage", "preamp_variety": "A", "booster_variety": "B"},
		{"type_variety": "B", "type_def": "multi_band", "amplifiers": ["B"]}]}`)
	for _, amplifier := range amplifiersOf(f) {
		tn.Equal(t, "parts", len(amplifier.Parts), 0)
		tn.Equal(t, "the reason", strings.Contains(amplifier.Missing, "no plain amplifier"), true)
	}
}

func TestASecondFileIsReadOnlyFromTheEquipmentsFolder(t *testing.T) {
	outer := filepath.Dir(tn.TempFile(t, "outer.json", `{"nf_fit_coeff": [5]}`))
	folder := filepath.Join(outer, "equipment")
	tn.OK(t, os.Mkdir(folder, 0o700))
	tn.OK(t, os.WriteFile(filepath.Join(folder, "inner.json"), []byte(`{"nf_fit_coeff": [6]}`), 0o600))
	for name, want := range map[string][]float64{"inner.json": {6}, "../outer.json": nil, "absent.json": nil} {
		path := filepath.Join(folder, "equipment.json")
		text := `{"Edfa": [{"type_def": "advanced_model", "gain_flatmax": 20, "advanced_config_from_json": "` + name + `"}]}`
		tn.OK(t, os.WriteFile(path, []byte(text), 0o600))
		file := tn.Must(os.Open(path))
		tn.Equal(t, name, amplifiersOf(tn.Must(lineio.Read(file)))[0].Polynomial, want)
		tn.OK(t, file.Close())
	}
}

func TestErrorsNameTheCause(t *testing.T) {
	for text, cause := range map[string]string{
		``:                                        "empty",
		`span_km,80`:                              "expected a JSON object",
		`{"span_km": 80`:                          "cut off",
		`{"span": 80}`:                            "span_km",
		`{"fiber": {"loss": 1}}`:                  "loss_db_per_km",
		`{"fiber": "SSMF"}`:                       "must be an object",
		`{"fiber_types": [{}]}`:                   "needs a name",
		`{"gbd": 30, "GBd": 31}`:                  "twice",
		`{"power_dbm": NaN}`:                      "power_dbm must be a number",
		`{"span_km": -80}`:                        "span_km is -80",
		`{"SI": [{"spacing": "wide"}]}`:           "wide",
		`{"SI": [{"sys_margins": NaN}]}`:          "sys_margins",
		`{"SI": [{"spacing": 50}]}`:               "spacing",
		`{"Span": [{"length_units": "furlong"}]}`: "furlong",
		`{"Fiber": [{"type_variety": "DSF", "dispersion": 0}]}`:    "zero dispersion",
		`{"Fiber": [{"type_variety": "A", "effective_area": -1}]}`: "effective_area",
	} {
		_, err := lineio.Read(strings.NewReader(text))
		tn.Names(t, err, cause)
	}
}

func amplifiersOf(f lineio.File) []*linesystem.AmplifierType {
	return (*linesystem.SealedEquipment)(f.Line.Equipment).Content().Amplifiers
}
