package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
)

// plannersFiles is the folder of small files as planners save them, each with one trap.
const plannersFiles = "../../testdata/inputs"

// outcome is all that a run gives, as texts to search.
type outcome struct{ printed, warnings, decisions, err string }

func runInFolder(t *testing.T, args ...string) outcome {
	t.Helper()
	decisions := filepath.Join(t.TempDir(), "decisions.csv")
	var stdout, stderr strings.Builder
	err := run(t.Context(), append([]string{"-strategy", "ksp-ff", "-decisions", decisions}, args...), &stdout, &stderr)
	written, _ := os.ReadFile(decisions) // a run that only describes writes none
	o := outcome{printed: stdout.String(), warnings: stderr.String(), decisions: string(written)}
	if err != nil {
		o.err = err.Error()
	}
	return o
}

// check wants each text of want within the same text of got. Where want has no warning or no error,
// got must have none.
func (got outcome) check(t *testing.T, args string, want outcome) {
	t.Helper()
	hasAll := strings.Contains(got.printed, want.printed) && strings.Contains(got.warnings, want.warnings) &&
		strings.Contains(got.decisions, want.decisions) && strings.Contains(got.err, want.err)
	if !hasAll || want.warnings == "" && got.warnings != "" || want.err == "" && got.err != "" {
		t.Errorf("%s\n got %+v\nwant %+v", args, got, want)
	}
}

func checkRuns(t *testing.T, prefix string, cases map[string]outcome) {
	t.Helper()
	t.Chdir(plannersFiles)
	for args, want := range cases {
		runInFolder(t, strings.Fields(prefix+" "+args)...).check(t, args, want)
	}
}

func TestPlannersTopologies(t *testing.T) {
	checkRuns(t, "-describe -topology", map[string]outcome{
		"number_beside_comma_text.xlsx":     {printed: "km=132.375"},
		"two_years.xlsx":                    {printed: "km=1\n", warnings: `from sheet "2024", and not from "2025" ("2025" would fit too)`},
		"two_years.xlsx#2025":               {printed: "links=3 km=1734.56"},
		"two_years.xlsx#2026":               {err: `sheet "2026" is missing or empty (the workbook has "2024", "2025")`},
		"na_first_cell.xlsx":                {err: `cell A3: "#N/A"`},
		"date_as_length.xlsx":               {err: `cell C2: length "2024-05-12" is a date`},
		"metres_in_format.xlsx":             {printed: "km=125\n"},
		"rwa_instance.json -default-km 100": {printed: "nodes=3 links=2", warnings: "default of 100 km"},
		"readme_first.xlsx":                 {printed: "links=3 km=1734.56", warnings: `from sheet "Fibres"`},
		"merged_source.xlsx":                {printed: "links=3 km=600"},
		"total_row.xlsx":                    {printed: "links=3 km=1734.56"},
		"tab_header_blank_rows.txt":         {printed: "links=2 km=300"},
		"node_code_ab.csv":                  {printed: "links=1 km=10"},
		"weight_and_fiber_km.csv":           {printed: "km=200", warnings: `"weight" is not used`},
		"origin_destination.json":           {printed: "nodes=3 links=2 km=200"},
		"flipped_bit.xlsx":                  {err: "the workbook is damaged"},
		"sheet_cut_short.xlsx":              {err: "the workbook is damaged"},
		"long_sheet_name.xlsx":              {printed: "links=30", warnings: `not from "old"`},
	})
}

func TestPlannersDemands(t *testing.T) {
	checkRuns(t, "-topology net.csv -trace", map[string]outcome{
		"max_reach.csv":                            {decisions: "1,A,C,no_route"},
		"avoid_nodes.csv":                          {decisions: "carried,A|C,"},
		"protected_quantity.csv":                   {printed: "4 of 4 demands", decisions: "4,A,C,carried,A|B|C,16QAM,,0,9,12,-267,3,,,,\n4,A,C,carried,A|C,"},
		"start_end.csv -slots 8 -k 1":              {decisions: "2,A,B,carried", warnings: `"start" is taken as the arrival`},
		"uncomputed_constraints.xlsx":              {err: `cell D2: "=3*50" is a formula with no stored value`},
		"hash_first_cell.csv":                      {printed: "2 of 2 demands", warnings: `"order" is not used`},
		"clock_arrival.xlsx -slots 3 -k 1":         {decisions: "2,A,B,carried", warnings: "clock times"},
		"demand_square.csv":                        {printed: "2 of 2 demands, and 300 of 300 Gb/s", warnings: "taken as Gb/s"},
		"traffic_heading.csv":                      {printed: "100 of 100 Gb/s", warnings: `"traffic" is taken as the gbps`},
		"num_slots.csv":                            {printed: "3 of 3 slots"},
		"rwa_pairs.csv":                            {printed: "1 of 1 slot", warnings: "each is taken as one slot"},
		"zero_demand.csv":                          {printed: "1 of 1 demand", warnings: "line 2: a demand of 0 is skipped"},
		"departure.csv":                            {decisions: "1,A,B,carried"},
		"rsa_instance.txt -topology nsfnet":        {printed: "2 of 2 demands, and 7 of 7 slots", warnings: "-slots 20"},
		"two_demands.csv -topology link_slots.csv": {decisions: "2,A,B,no_spectrum", warnings: "8 slots"},

		"sndlib_demands.txt -topology sndlib_demands.txt":               {printed: "100 of 100 Gb/s", warnings: "taken as Gb/s"},
		"rwa_instance.json -topology rwa_instance.json -default-km 100": {printed: "1 of 1 demand", warnings: "one slot"},
		"links_then_demands.xlsx -topology links_then_demands.xlsx":     {printed: "2 of 2 demands, and 500 of 500", warnings: `from sheet "Demands"`},

		"s_to_t.csv -topology srg.csv -protection risk":    {decisions: "S|A|T,16QAM,,0,0,3,-285,3,,,,\n1,S,T,carried,S|C|T"},
		"s_to_t.csv -topology cable.xlsx -protection risk": {decisions: "S|B|T", warnings: "the topology has no risk groups"},
		"s_to_t.csv -topology cable.xlsx":                  {printed: "1 of 1", warnings: `the column "Cable id" is not used`},
	})
}

func TestPlannersMatricesAndFormats(t *testing.T) {
	checkRuns(t, "-load 5 -requests 200 -reps 1 -by pair", map[string]outcome{
		"-topology distances_then_traffic.xlsx -matrix distances_then_traffic.xlsx": {printed: "\nB|C   124 ", warnings: `from sheet "Traffic"`},
		"-topology net.csv -matrix placeholder_names.n2p":                           {printed: "\nA|B   200 ", warnings: "matched in order"},
		"-line default -formats osnr_no_baud.csv":                                   {warnings: `the OSNR in "Required OSNR (dB)" is not used`},
		"-formats slice_width.csv -print-scenario":                                  {printed: `"slots": 3,`},
	})
}

func TestTheUserHasTheLastWordOnColumns(t *testing.T) {
	demands := tn.TempFile(t, "demands.csv", "source,target,gbps,Keep out\nA,C,100,B\n")
	t.Chdir(plannersFiles)
	plan := []string{"-topology", "net.csv", "-trace", demands}
	for choice, want := range map[string]outcome{
		"avoid=Keep out":  {decisions: "carried,A|C,"},
		"ignore=Keep out": {decisions: "carried,A|B|C,"},
		"avoid=Keep in":   {decisions: "carried,A|B|C,", warnings: `-column "avoid=Keep in" has no effect`},
		"shun=Keep out":   {err: `no column can mean "shun"`},
	} {
		runInFolder(t, append(plan, "-column", choice)...).check(t, choice, want)
	}
	runInFolder(t, "-topology", "cable.xlsx", "-trace", "s_to_t.csv", "-protection", "risk", "-column", "risk=Cable id").
		check(t, "cables as risk groups", outcome{decisions: "S|C|T"})

	// A printed scenario keeps the choices, and the sheets.
	printed := runInFolder(t, append(plan, "-column", "avoid=Keep out", "-print-scenario")...).printed
	tn.Equal(t, "it has version 3", strings.Contains(printed, `"version": 3`), true)
	scenario := tn.TempFile(t, "scenario.json", printed)
	got := runInFolder(t, "-scenario", scenario)
	tn.Equal(t, "the scenario avoids B", strings.Contains(got.decisions, "carried,A|C,"), true)
	printed = runInFolder(t, "-topology", "two_years.xlsx#2025", "-print-scenario").printed
	runInFolder(t, "-scenario", tn.TempFile(t, "sheet.json", printed), "-describe").check(t, "a scenario's sheet", outcome{printed: "links=3 km=1734.56"})
}

func TestAWorkbookIsNotOverwrittenThoughASheetIsNamed(t *testing.T) {
	book := tn.TempFile(t, "plan.xlsx", tn.Workbook("Links", "from,to,km\na,b,10"))
	_, err := compare(t, "-topology "+book+"#Links -decisions "+book)
	tn.Names(t, err, "would overwrite the file of -topology")
}
