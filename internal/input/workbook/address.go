package workbook

import (
	"strconv"
	"strings"
)

// address is the place of a cell. Rows count from 1, and columns from 0.
type address struct{ row, column int }

// CellName returns the name that a spreadsheet gives a cell, such as C5 for column 2 of row 5.
func CellName(row, column int) string {
	letters := ""
	for n := column; n >= 0; n = n/26 - 1 {
		letters = string(rune('A'+n%26)) + letters
	}
	return letters + strconv.Itoa(row)
}

// parseAddress reads a name such as C5 or $C$5, and reports whether it is one.
func parseAddress(name string) (address, bool) {
	name = strings.ToUpper(strings.ReplaceAll(name, "$", ""))
	column := 0
	for name != "" && 'A' <= name[0] && name[0] <= 'Z' && column <= maxColumns {
		column = column*26 + int(name[0]-'A') + 1
		name = name[1:]
	}
	row, err := strconv.Atoi(name)
	isValid := err == nil && 1 <= row && row <= maxRowNumber && 1 <= column && column <= maxColumns
	return address{row: row, column: column - 1}, isValid
}

// cellRange is a rectangle of cells, from its top left to its bottom right.
type cellRange struct{ first, last address }

// parseRange reads a name such as A1:C5, or that of one cell, and reports whether it is one.
func parseRange(name string) (cellRange, bool) {
	from, to, hasTwoCorners := strings.Cut(name, ":")
	if !hasTwoCorners {
		to = from
	}
	a, isValidA := parseAddress(from)
	b, isValidB := parseAddress(to)
	return cellRange{
		first: address{row: min(a.row, b.row), column: min(a.column, b.column)},
		last:  address{row: max(a.row, b.row), column: max(a.column, b.column)},
	}, isValidA && isValidB
}
