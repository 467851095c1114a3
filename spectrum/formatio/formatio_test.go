package formatio_test

import (
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/spectrum/formatio"
)

func read(text string) (formatio.File, error) {
	return formatio.Read(strings.NewReader(text), formatio.Options{})
}

const bitRates = `{"100": [{"Z": {"slots": 8, "reach": 900}, "A": {"slots": 4, "reach": 500}}], "12.5": [{"M": {"slots": 1, "reach": 70}}]}`

func tables() map[string]formatio.File {
	formats := formatio.File{Formats: []spectrum.Format{{Name: "BPSK", GbpsPerSlot: 12.5}, {Name: "8QAM", GbpsPerSlot: 37.5, ReachKm: 1000.5}}}
	rates := formatio.File{LineRates: []spectrum.LineRate{{Name: "slow", Gbps: 100, Slots: 4, ReachKm: 9000}, {Name: "fast", Gbps: 1100, Slots: 8, ReachKm: 9000}}}
	spaced := formatio.File{LineRates: rates.LineRates, IncludesGuard: true}
	return map[string]formatio.File{
		"name,rate_gbps,spacing_ghz,reach_km\nslow,100,50,9000\nfast,1100,90.5,9000\n":                              spaced,
		"line_rate,format,bits_per_symbol,Spacing (MHz),reach_km\n100,slow,2,50000,9000\n1100,fast,4,100000,9000\n": spaced,
		"name,rate (Tb/s),slots,reach_km\nslow,0.1,4,9000\nfast,1.1,8,9000\n":                                       rates,
		"name,rate_mbps,width_ghz,reach_m\nslow,1e5,50,9e6\nfast,11e5,100,9e6\n":                                    rates,
		"type_no,data_rate,mod_format,reach,numberofslots\n1,100,slow,9000,4\n2,1100,fast,9000,8\n":                 rates,
		"name,rate (Gb/s per slot),reach\nBPSK,12.5,none\n8QAM,37.5,1000.5\n":                                       formats,
		"name,gbps_per_slot,reach_km\nBPSK,12.5,unlimited\n8QAM,37.5,1000.5\n":                                      formats,
		"name,maximum_length,spectral_efficiency,osnr\nBPSK,inf,1,12.6\n8QAM,1000.5,3,18\n":                         formats,
		"Modulation Format,Data Rate (Gbps),SE,Reach (m)\nBPSK,12.5,1,any\n8QAM,37.5,3,1000500\n":                   formats,
		"Modulation,data rate,slice width,transmission reach\nslow,100,4,9000\nfast,1100,8,9000\n":                  rates,
		"name,gbps,slots,reach\n40G,40,3,3200\n":                                                                    {LineRates: []spectrum.LineRate{{Name: "40G", Gbps: 40, Slots: 3, ReachKm: 3200}}},
	}
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	for text, want := range tables() {
		for variant, saved := range tn.Spreadsheets(text) {
			got, err := read(saved)
			tn.OK(t, err)
			got.Warnings = nil // TestWhatIsNotUsedIsNamed has those
			tn.Equal(t, variant, got, want)
		}
	}
}

func TestFlexNetSimKeepsItsKeyOrder(t *testing.T) {
	tn.Equal(t, "file", tn.Must(read(bitRates)), formatio.File{IncludesGuard: true, LineRates: []spectrum.LineRate{
		{Name: "Z", Gbps: 100, Slots: 8, ReachKm: 900}, {Name: "A", Gbps: 100, Slots: 4, ReachKm: 500}, {Name: "M", Gbps: 12.5, Slots: 1, ReachKm: 70},
	}})
}

func TestErrors(t *testing.T) {
	for text, cause := range map[string]string{
		"BPSK,12.5,4000":                         "no header",
		"name,gbps_per_slot\nBPSK,12.5":          "lacks reach",
		"name,rate,spacing,reach\nx,400,75,50":   `lacks slots or spacing or gbps_per_slot (it has "name", "rate", "spacing", "reach"`,
		"name,rate (GBd),slots,reach\nx,64,6,50": "unknown unit",
		"name,se,reach\n":                        "no formats",
		"name,se,reach\nBPSK,1":                  "line 2: reach",
		"# name,se,reach\nBPSK,1,9\nTotal,1,9":   "line 3: a row of totals",
		"name,se,reach\nBPSK,1,0":                "must be positive",
		"name,se,rate,reach\nBPSK,1,100,50":      "is not efficiency",
		"name,gbps,slots,reach\nx,40,2.5,50":     "whole number",
		`{"fast": []}`:                           `bit rate "fast"`,
		`{"10": [{"A": {"slots": 1}}]}`:          "reach",
	} {
		_, err := read(text)
		tn.Names(t, err, cause)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(bitRates)
	f.Add(equipment)
	f.Add("name,se,osnr,baud_rate,xt_db,band\nx,1,12,32,-20,C")
	for text := range tables() {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if got, err := read(text); err == nil && (len(got.Formats) > 0) == (len(got.LineRates) > 0) {
			t.Fatal(got)
		}
	})
}
