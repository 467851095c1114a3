package textfile

import (
	"regexp"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/workbook"
)

// origin ties a [Row] to the row of a workbook that it was made from.
type origin struct {
	sheet *sheetContent
	row   *workbook.Row
	// firstColumn is the sheet's column of the first cell. It is 0 unless the row has been sliced.
	firstColumn int
}

// typed returns a cell with its type. Every cell of a text file is of the kind Text. So is a cell
// that a reader has replaced or moved in Cells, since the stored type is then another value's.
func (r Row) typed(column int) workbook.Cell {
	text := r.Cell(column)
	if r.origin != nil {
		if stored, ok := r.origin.row.Cell(r.origin.firstColumn + column); ok && stored.Text == text {
			return stored
		}
	}
	return workbook.Cell{Kind: workbook.Text, Text: text}
}

// Slice returns the row with only the cells from one column up to, but not including, another. The
// cells keep their types and their addresses. Columns that the row does not have are left out.
func (r Row) Slice(from, to int) Row {
	from = max(from, 0)
	end := min(max(to, from), len(r.Cells))
	r.Cells = r.Cells[min(from, end):end]
	if r.origin != nil && from > 0 {
		moved := *r.origin
		moved.firstColumn += from
		r.origin = &moved
	}
	return r
}

// errorValues are what a spreadsheet writes to a CSV file for a formula that failed: first in
// English, and then the commonest in German, French and Spanish.
const errorValues = `#(N/A|DIV/0!|REF!|VALUE!|NAME\?|NUM!|NULL!|SPILL!|CALC!|ERROR!|` +
	`NV|WERT!|BEZUG!|ZAHL!|VALEUR!|NOM\?|NOMBRE!|N/D|¡VALOR!|¡REF!|¡DIV/0!)`

var errorValue = regexp.MustCompile(`^` + errorValues + `$`)

func isErrorValue(text string) bool {
	return strings.HasPrefix(text, "#") && errorValue.MatchString(text)
}

// CheckCells refuses a row that has no usable value in one of the columns: a spreadsheet's error,
// such as #N/A, or a formula that was never worked out. It passes over a column of -1.
func (r Row) CheckCells(columns ...int) error {
	for _, column := range columns {
		if r.origin == nil && !strings.HasPrefix(r.Cell(column), "#") { // the common case, quickly
			continue
		}
		cell := r.typed(column)
		if fault := faultOf(cell); fault != "" {
			return r.Errorf(column, "%s %s", Quote(cell.Text), fault)
		}
	}
	return nil
}

// faultOf says why a cell has no usable value, in words that follow its text. It returns "" for a
// sound cell.
func faultOf(cell workbook.Cell) string {
	switch {
	case cell.Kind == workbook.Uncomputed:
		return "is a formula with no stored value: open the workbook in a spreadsheet program, and save it"
	case cell.Kind == workbook.Error, isErrorValue(cell.Text):
		return "is a spreadsheet's error value: correct the cell or its formula"
	}
	return ""
}
