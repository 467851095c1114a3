package formatio_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/spectrum/formatio"
	"github.com/flexgrid-go/eon/topology/topoio"
)

const plainTable = "name,gbps,slots,reach_km\nslow,100,4,9000\nfast,400,8,600\n"

// withColumn puts a column of ones into a table, before the column at an index.
func withColumn(table string, index int, heading string) string {
	var text strings.Builder
	cell := heading
	for line := range strings.Lines(table) {
		cells := strings.Split(strings.TrimSpace(line), ",")
		text.WriteString(strings.Join(slices.Insert(cells, index, cell), ",") + "\n")
		cell = "1"
	}
	return text.String()
}

func TestAnUnknownColumnKeyOrSheetIsNamedAndChangesNothing(t *testing.T) {
	rng := tn.Rand(1)
	for range 20 {
		unknown := "Q" + strconv.FormatInt(rng.Int64N(1<<30), 36)
		for clean, changed := range map[string]string{
			plainTable:                       withColumn(plainTable, rng.IntN(5), unknown),
			tn.Workbook("Table", plainTable): tn.Workbook(unknown, "a,b\n1,2", "Table", plainTable),
			bitRates:                         strings.ReplaceAll(bitRates, `"reach"`, `"`+unknown+`": 1, "reach"`),
		} {
			want, got := tn.Must(read(clean)), tn.Must(read(changed))
			if len(want.Warnings) != 0 || len(got.Warnings) != 1 || !strings.Contains(got.Warnings[0], unknown) {
				t.Fatalf("the clean file warns %q, and the other %q", want.Warnings, got.Warnings)
			}
			tn.Equal(t, "line rates", got.LineRates, want.LineRates)
		}
	}
}

func TestWhatIsNotUsedIsNamed(t *testing.T) {
	for heading, want := range map[string]string{
		"Required OSNR (dB)": `the OSNR in "Required OSNR (dB)" is not used`,
		"baud_rate":          `the column "baud_rate" is not used`,
		"spacing_ghz":        `the column "spacing_ghz" is not used`,
		"bits_per_symbol":    `the column "bits_per_symbol" is not used`,
	} {
		warnings := tn.Must(read(withColumn(plainTable, 4, heading))).Warnings
		if len(warnings) != 1 || !strings.HasPrefix(warnings[0], want) {
			t.Errorf("%s: got %q, want %s", heading, warnings, want)
		}
	}
}

func TestTheUserNamesTheSheetAndTheColumns(t *testing.T) {
	path := tn.TempFile(t, "modes.xlsx", tn.Workbook("Formats", plainTable, "Neu", "name,gbps,Breite,Weite (m)\nx,200,75,8e5\n"))
	var columns topoio.Columns
	tn.OK(t, columns.Set("spacing=Breite"))
	tn.OK(t, columns.Set("reach=Weite (m)"))
	tn.Equal(t, "file", tn.Must(formatio.ReadFile(path+"#neu", formatio.Options{Columns: &columns})), formatio.File{
		LineRates: []spectrum.LineRate{{Name: "x", Gbps: 200, Slots: 6, ReachKm: 800}}, IncludesGuard: true,
	})
	_, err := formatio.ReadFile(path+"#Alt", formatio.Options{})
	tn.Names(t, err, `sheet "Alt" is missing or empty (the workbook has "Formats", "Neu")`)
	_, err = formatio.Read(strings.NewReader(bitRates), formatio.Options{Sheet: "Alt"})
	tn.Names(t, err, "not a workbook")
}
