package formatio_test

import (
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/spectrum/formatio"
)

// readGNPyMode reads equipment with one mode, which has some more keys than it must.
func readGNPyMode(keys string) formatio.File {
	return tn.Must(read(`{"Transceiver": [{"type_variety": "T", "frequency": {"min": 191.4e12, "max": 196e12}, "mode": [
		{"format": "m", "baud_rate": 125e9, "OSNR": 24, "bit_rate": 400e9, "min_spacing": 150e9, ` + keys + `}]}]}`))
}

func TestAGNPyModeKeepsItsDataSheet(t *testing.T) {
	f := readGNPyMode(`"tx_osnr": 36, "roll_off": 0.1, "cost": 1, "equalization_offset_db": 0, "penalties": [
		{"chromatic_dispersion": 3000, "penalty_value": 1}, {"chromatic_dispersion": -1000, "penalty_value": 0},
		{"pdl": 2, "penalty_value": 1}, {"pdl": 1, "penalty_value": 0.5}]`)
	tn.Equal(t, "warnings", f.Warnings, nil)
	tn.Equal(t, "line rate", f.LineRates[0], spectrum.LineRate{
		Name: "T m", Gbps: 400, Slots: 12, MinSNRdB: 14, Transceiver: "T", GBd: 125,
		Transmitter: spectrum.Transmitter{OSNRdB: 36, LowTHz: 191.4, HighTHz: 196},
		Penalties: &spectrum.Penalties{
			Dispersion: []spectrum.Penalty{{DB: 0.25}, {At: 3000, DB: 1}},
			PDL:        []spectrum.Penalty{{At: 1, DB: 0.5}, {At: 2, DB: 1}},
		},
	})
}

func TestPenaltiesThatFallAreRaised(t *testing.T) {
	f := readGNPyMode(`"penalties": [{"pmd": 1, "penalty_value": -1}, {"pmd": 2, "penalty_value": 1},
		{"pmd": 2, "penalty_value": 2}, {"pmd": 3, "penalty_value": 0}]`)
	tn.Equal(t, "table", f.LineRates[0].Penalties.PMD, []spectrum.Penalty{{At: 1}, {At: 2, DB: 2}, {At: 3, DB: 2}})
	tn.Equal(t, "warnings", f.Warnings, []string{`the penalties for pmd fall or jump, and have been raised to a curve that only rises: "T m"`})
}

func TestWhatAGNPyModeHasBesidesIsNamed(t *testing.T) {
	for keys, cause := range map[string]string{
		`"equalization_offset_db": -2`:                  "offset of power",
		`"txosnr": 30`:                                  `"txosnr"`,
		`"penalties": [{"sop": 1, "penalty_value": 1}]`: `"sop"`,
	} {
		if warnings := readGNPyMode(keys).Warnings; len(warnings) != 1 || !strings.Contains(warnings[0], cause) {
			t.Errorf("%s: got the warnings %q, want one with %q", keys, warnings, cause)
		}
	}
}
