package textfile_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	tn "github.com/flexgrid-go/eon/internal/testnet"
)

// saved returns a workbook of the repository's folder testdata/inputs.
func saved(name string) string {
	return string(tn.Must(os.ReadFile("../../../testdata/inputs/" + name + ".xlsx")))
}

// tableAndRows returns a text's table, or that of a workbook's first sheet, with all its rows.
func tableAndRows(file string) (*textfile.Table, []textfile.Row) {
	document := tn.Must(textfile.Load(strings.NewReader(file)))
	table := textfile.NewTable(strings.NewReader(document.Text))
	if len(document.Sheets) > 0 {
		table = document.Sheets[0].Table()
	}
	return table, tn.Must(table.Rest())
}

// oneCell returns a table whose last row has the text in column 1.
func oneCell(text string) (*textfile.Table, textfile.Row) {
	table, rows := tableAndRows("name\tvalue\na\t" + text + "\n")
	return table, rows[1]
}

func TestANumericCellIsNeverReadAsText(t *testing.T) {
	table, rows := tableAndRows(saved("number_beside_comma_text"))
	sum := 0.0
	for _, row := range rows[1:] {
		sum += tn.Must(table.Number(row, 2, "length"))
	}
	tn.Equal(t, "km", sum, 132.375)
}

func TestANumericCellDoesNotSettleTheDecimalMark(t *testing.T) {
	table, _ := tableAndRows(tn.Workbook("Links", "a,80.5"))
	_, err := table.Number(textfile.Row{Cells: []string{"1,250"}}, 0, "length")
	tn.Names(t, err, "ambiguous")
}

func TestACellThatIsNoNumberIsNamed(t *testing.T) {
	for _, c := range []struct {
		file        string
		row, column int
		want        string
	}{
		{saved("date_as_length"), 1, 2, `cell C2: length "2024-05-12" is a date or a time`},
		{saved("uncomputed_constraints"), 1, 3, `cell D2: length "=3*50" is a formula with no stored value: open the workbook`},
		{saved("na_first_cell"), 2, 0, `cell A3: length "#N/A" is a spreadsheet's error value`},
		{tn.Workbook("Links", "\n\na,b"), 0, 2, `sheet "Links", cell C3: length is missing`},
		{"a,b\nc,#DIV/0!\n", 1, 1, `line 2: length "#DIV/0!" is a spreadsheet's error value`},
	} {
		table, rows := tableAndRows(c.file)
		_, err := table.Number(rows[c.row], c.column, "length")
		tn.Names(t, err, c.want)
		_, _, err = table.NumberWithUnit(rows[c.row], c.column, "length")
		tn.Names(t, err, c.want)
	}
}

func TestOnlyTheColumnsInUseAreChecked(t *testing.T) {
	_, rows := tableAndRows(saved("uncomputed_constraints"))
	tn.OK(t, rows[1].CheckCells(-1, 0, 1, 2, 9))
	tn.Names(t, rows[1].CheckCells(0, 3), `cell D2: "=3*50" is a formula with no stored value`)

	_, rows = tableAndRows("from,to\n#N/A,#18\n")
	tn.OK(t, rows[1].CheckCells(1))
	tn.Names(t, rows[1].CheckCells(0), `line 2: "#N/A" is a spreadsheet's error value`)
}

func TestASlicedRowKeepsItsTypesAndAddresses(t *testing.T) {
	table, rows := tableAndRows(saved("date_as_length"))
	sliced := rows[1].Slice(1, 9).Slice(1, 2)
	_, err := table.Number(sliced, 0, "length")
	tn.Names(t, err, `cell C2: length "2024-05-12" is a date`)
	tn.Equal(t, "cells past the end", len(sliced.Slice(5, 9).Cells), 0)
	tn.Equal(t, "cells of a reversed range", len(rows[1].Slice(2, -1).Cells), 0)
}

func TestAReplacedCellIsReadAsText(t *testing.T) {
	table, rows := tableAndRows(tn.Workbook("Links", "1,2,3"))
	row := rows[0]
	row.Cells = append(row.Cells[1:], "4", "5")
	for column, want := range []float64{2, 3, 4, 5} {
		tn.Equal(t, "number", tn.Must(table.Number(row, column, "length")), want)
	}
}

func TestAnErrorNamesItsSheetOnce(t *testing.T) {
	sheet := tn.Must(textfile.Load(strings.NewReader(tn.Workbook("Links", "\na,b")))).Sheets[0]
	row := tn.Must(sheet.Table().Next())
	for want, err := range map[string]error{
		`sheet "Links", cell B2: EOF`:      row.Errorf(1, "%w", io.EOF),
		`sheet "Links", row 2: EOF`:        row.Errorf(-1, "%w", io.EOF),
		`sheet "Links", row 7: EOF`:        textfile.Errorf(7, "%w", io.EOF),
		`sheet "Links", row 7: nodes: EOF`: fmt.Errorf("nodes: %w", textfile.Errorf(7, "%w", io.EOF)),
		`sheet "Links": EOF`:               io.EOF,
	} {
		located := sheet.Locate(sheet.Locate(err))
		tn.Equal(t, "text", located.Error(), want)
		tn.Equal(t, want+" wraps its cause", errors.Is(located, io.EOF), true)
	}
	tn.OK(t, sheet.Locate(nil))
	tn.Equal(t, "name", sheet.Table().SheetName(), "Links")
	tn.Equal(t, "name of a text", textfile.NewTable(strings.NewReader("a")).SheetName(), "")
}

func TestANumberMayNameItsUnit(t *testing.T) {
	for text, want := range map[string]string{
		"80": "80|", "1e3": "1000|", "80 km": "80|km", "80km": "80|km", "100G": "100|G", "−12 dB": "-12|dB",
		"1.2 Tb/s": "1.2|Tb/s", "7,25\u00a0KM": "7.25|KM", "1 200 km": "1200|km", "1e3m": "1000|m", "25%": "25|%",
	} {
		table, row := oneCell(text)
		x, unit, err := table.NumberWithUnit(row, 1, "length")
		tn.OK(t, err)
		tn.Equal(t, text, fmt.Sprintf("%g|%s", x, unit), want)
	}
	for text, cause := range map[string]string{
		"km": "not a finite number", "80-90 km": "not a finite number", "1,250 km": "ambiguous", "": "missing",
	} {
		table, row := oneCell(text)
		_, _, err := table.NumberWithUnit(row, 1, "length")
		tn.Names(t, err, cause)
	}
	table, rows := tableAndRows(saved("metres_in_format"))
	x, unit, err := table.NumberWithUnit(rows[1], 2, "length")
	tn.OK(t, err)
	tn.Equal(t, "in the format", fmt.Sprintf("%g|%s", x, unit), "80000|m")
}

func TestANameThatLooksLikeARateDoesNotSettleTheDecimalMark(t *testing.T) {
	table, rows := tableAndRows("name;km\n1.6T;1,250\n")
	tn.Equal(t, "km", tn.Must(table.Number(rows[1], 1, "length")), 1.25)
}

func TestClockTimesAreSeconds(t *testing.T) {
	const march1 = 1740787200
	for text, want := range map[string]float64{
		"08:30": 30600, "8:30:15.5": 30615.5, "8:30 PM": 73800, "12:05 a.m.": 300, "36:00:00": 129600, "-01:30:00": -5400,
		"2025-03-01": march1, "2025/3/1": march1, "2025-03-01 08:30": march1 + 30600, "2025-03-01 8:30 pm": march1 + 73800,
		"2025-03-01T08:30:00Z": march1 + 30600, "2025-03-01T08:30:00.25-03:30": march1 + 43200.25,
	} {
		table, row := oneCell(text)
		seconds, isClock, err := table.Clock(row, 1, "arrival")
		tn.OK(t, err)
		tn.Equal(t, text+" is a clock time", isClock, true)
		tn.Equal(t, text, seconds, want)
	}
	table, rows := tableAndRows(saved("clock_arrival"))
	for i, want := range []float64{8 * 3600, 9 * 3600} {
		seconds, _, err := table.Clock(rows[1+i], 0, "arrival")
		tn.OK(t, err)
		tn.Equal(t, "in a workbook", seconds, want)
	}
}

func TestOtherCellsAreNoClockTimes(t *testing.T) {
	for _, text := range []string{"", "830", "-1.5e-3", "1.234.567", "80 km", "a:b"} {
		table, row := oneCell(text)
		_, isClock, err := table.Clock(row, 1, "arrival")
		tn.OK(t, err)
		tn.Equal(t, text, isClock, false)
	}
}

func TestADoubtfulClockTimeIsRefused(t *testing.T) {
	for text, cause := range map[string]string{
		"01/02/2025": "write the year first", "1.2.25 08:30": "write the year first",
		"08:75": "not a valid", "13:00 PM": "not a valid", "2025-02-30": "not a valid", "2025-03-01 25:00": "not a valid",
	} {
		table, row := oneCell(text)
		_, _, err := table.Clock(row, 1, "arrival")
		tn.Names(t, err, cause)
	}
}

func TestASourceMergedOverTwoRowsIsInBoth(t *testing.T) {
	_, rows := tableAndRows(saved("merged_source"))
	tn.Equal(t, "second link", rows[2].Cells, []string{"A", "C", "200"})
}

func TestALongNameDoesNotHideASheet(t *testing.T) {
	table, rows := tableAndRows(saved("long_sheet_name"))
	tn.Equal(t, "name", table.SheetName(), "Backbone links of the 2026 plan, final")
	tn.Equal(t, "rows", len(rows), 31)
}

func TestADamagedWorkbookIsRefused(t *testing.T) {
	for _, name := range []string{"flipped_bit", "sheet_cut_short"} {
		_, err := textfile.Load(strings.NewReader(saved(name)))
		tn.Names(t, err, "the workbook is damaged")
	}
}

// BenchmarkPlainNumber compares the ways to ask about a cell on the commonest kind of cell.
func BenchmarkPlainNumber(b *testing.B) {
	table, row := oneCell("1234.5678")
	b.Run("Number", func(b *testing.B) {
		for b.Loop() {
			_, _ = table.Number(row, 1, "length")
		}
	})
	b.Run("NumberWithUnit", func(b *testing.B) {
		for b.Loop() {
			_, _, _ = table.NumberWithUnit(row, 1, "length")
		}
	})
	b.Run("Clock", func(b *testing.B) {
		for b.Loop() {
			_, _, _ = table.Clock(row, 1, "arrival")
		}
	})
}
