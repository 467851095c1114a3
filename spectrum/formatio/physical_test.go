package formatio_test

import (
	"fmt"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/spectrum/formatio"
)

func TestLimitsInTables(t *testing.T) {
	noisy := []spectrum.Format{{Name: "QPSK", GbpsPerSlot: 25, MinSNRdB: 6.5, MaxCrosstalkDB: -18.5, Band: "L"}, {Name: "BPSK", GbpsPerSlot: 12.5}}
	converted := []spectrum.Format{{Name: "QPSK", GbpsPerSlot: 25, MinSNRdB: 6.5}}
	for text, want := range map[string][]spectrum.Format{
		"name,se,min_snr_db,max_crosstalk_db,band\nQPSK,2,6.5,-18.5,L\nBPSK,1,none,,\n":                  noisy,
		"name,se,reach,Required SNR (dB),XT (dB),Band\nQPSK,2,,6.5 dB,-18.5,L-band\nBPSK,1,any,,0,all\n": noisy,
		"name,se,min_osnr_db,baud_rate_gbd\nQPSK,2,16.5,125\n":                                           converted,
		"name,se,OSNR (dB/0.1nm),Symbol rate (MBd)\nQPSK,2,16.5,125000\n":                                converted,
		"name,se,OSNR,baud_rate\nQPSK,2,16.5,125e9\n":                                                    converted,
		"name,se,reach,min_osnr_db\nQPSK,2,900,16.5\n":                                                   {{Name: "QPSK", GbpsPerSlot: 25, ReachKm: 900}},
	} {
		for variant, saved := range tn.Spreadsheets(text) {
			got, err := read(saved)
			tn.OK(t, err)
			tn.Equal(t, variant, got.Formats, want)
		}
	}
	tn.Equal(t, "line rate", tn.Must(read("name,gbps,slots,snr_db,xt_db,band\nx,100,4,7,-20,C")).LineRates,
		[]spectrum.LineRate{{Name: "x", Gbps: 100, Slots: 4, MinSNRdB: 7, MaxCrosstalkDB: -20, Band: "C"}})
}

func TestMostDispersionInTables(t *testing.T) {
	want := []spectrum.Format{{Name: "16QAM", GbpsPerSlot: 50, MaxDispersionPsPerNm: 2400}, {Name: "BPSK", GbpsPerSlot: 12.5}}
	for heading, value := range map[string]string{"max_dispersion_ps_per_nm": "2400", "CD tolerance (ns/nm)": "2.4", "Max. chromatic dispersion": "2400 ps/nm"} {
		got := tn.Must(read("name,se," + heading + "\n16QAM,4," + value + "\nBPSK,1,none\n"))
		tn.Equal(t, heading, got, formatio.File{Formats: want})
	}
	for value, cause := range map[string]string{"-5": "is negative", "": "dispersion is 0 or missing"} {
		_, err := read("name,se,max_cd\nx,1," + value)
		tn.Names(t, err, cause)
	}
}

func TestBandsOfFlexNetSim(t *testing.T) {
	want := formatio.File{IncludesGuard: true, Bands: []string{"L", "C"}, Warnings: []string{"entries with a reach or slots of 0 are left out"}, LineRates: []spectrum.LineRate{
		{Name: "Z", Gbps: 10, Slots: 1, ReachKm: 50, Band: "L"}, {Name: "A", Gbps: 10, Slots: 2, ReachKm: 90, Band: "C"},
	}}
	for _, text := range []string{
		`{"10":[{"Z":[{"L":{"slots":1,"reach":50}},{"C":{"slots":1,"reach":0}}]},{"A":[{"L":{"slots":0,"reach":9}},{"C":{"slots":2,"reach":90}}]}]}`,
		`{"10":{"Z":{"L":{"slots":1,"reach":50},"C":{"slots":0,"reach":0}},"A":{"C":{"slots":2,"reach":90}}}}`,
		`{"10":[{"Z-L":{"slots":1,"reach":50},"Z-C":{"slots":1,"reach":0},"A-C":{"slots":2,"reach":90}}]}`,
	} {
		tn.Equal(t, text, tn.Must(read(text)), want)
	}
	for text, name := range map[string]string{`{"10":[{"A-C":{"slots":2,"reach":90}}]}`: "A-C", `{"10":[{"A":[{"C":{"slots":2,"reach":90}}]}]}`: "A"} {
		tn.Equal(t, text, tn.Must(read(text)).LineRates, []spectrum.LineRate{{Name: name, Gbps: 10, Slots: 2, ReachKm: 90}})
	}
}

const equipment = `{"SI":[{"type_variety":"other","sys_margins":9},{"sys_margins":1.5}],"Transceiver":[{"type_variety":"T","mode":[
{"format":"m","baud_rate":125e9,"OSNR":24,"bit_rate":400e9,"min_spacing":140e9,"penalties":[{"pmd":10,"penalty_value":1}]},
{"format":"m","baud_rate":50e9,"OSNR":"25","bit_rate":400e9,"min_spacing":62.5e9},
{"baud_rate":12.5e9,"OSNR":13,"bit_rate":50e9,"min_spacing":25e9}]}]}`

func TestGNPyEquipment(t *testing.T) {
	for _, text := range []string{equipment, `{"gnpy-eqpt-config:equipment":` + equipment + `}`} {
		f := tn.Must(read(text))
		var got []string
		for _, r := range f.LineRates {
			got = append(got, fmt.Sprintf("%s: %g %d %.2f", r.Name, r.Gbps, r.Slots, r.MinSNRdB))
		}
		tn.Equal(t, "rates", got, []string{"T 50G: 50 2 13.00", "T m (2): 400 5 18.98", "T m: 400 12 14.00"})
		tn.Equal(t, "the rest", fmt.Sprint(f.IncludesGuard, f.MarginDB, f.Warnings), "true 1.5 []")
	}
	tn.Equal(t, "slots of 50 GHz", tn.Must(formatio.Read(strings.NewReader(equipment), formatio.Options{SlotGHz: 50})).LineRates[1].Slots, 2)
}

func TestBadLimits(t *testing.T) {
	with := func(from, to string) string { return strings.Replace(equipment, from, to, 1) }
	for text, cause := range map[string]string{
		"name,se,snr_db\nx,1,-2":                                             "line 2: the SNR threshold, -2 dB, is negative",
		"name,se,snr_db\nx,1":                                                "line 2: the SNR threshold is 0 or missing",
		"name,se,snr_db,reach\nx,1":                                          "line 2: reach",
		"name,se,snr_db\nx,1,high":                                           `line 2: min_snr "high"`,
		"name,se,snr (linear)\nx,1,5":                                        "unknown unit",
		"name,se,reach,xt_db\nx,1,9,14":                                      "line 2: the crosstalk threshold, 14 dB, is above 0",
		"name,se,min_osnr_db\nx,1,12":                                        "lacks baud_rate",
		"name,se,osnr,baud_rate\nx,1,12":                                     "line 2: baud_rate",
		"name,se,osnr,baud_rate\nx,1,3,64":                                   "line 2: at its baud rate",
		`{"10":[{"A":{"slots":1,"reach":0}}]}`:                               "reach is 0",
		`{"10":[{"A-C":{"slots":1,"reach":9},"A-L":{"slots":1}}]}`:           "reach is 0 or missing",
		`{"10":[{"A-C":{"slots":1,"reach":0},"A-L":{"slots":0,"reach":9}}]}`: "has no modulation",
		`{"Edfa":[]}`:          "no Transceiver",
		with(`"OSNR":24,`, ""): "line 2: OSNR is 0 or missing",
		with(`"25"`, "2"):      "line 3: at its baud rate",
		with("62.5e9", "62.5"): "line 3: min_spacing is only 62.5: give it in Hz",
		with("1.5", "-1"):      "line 1: sys_margins",
	} {
		_, err := read(text)
		tn.Names(t, err, cause)
	}
}
