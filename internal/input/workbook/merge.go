package workbook

import (
	"cmp"
	"maps"
	"slices"
)

// fillMerged copies the value of each merged range, which is stored only in its top left cell, to
// the other cells of the range. People also merge cells for layout, so there are three exceptions.
//
//   - A row or a column that has no value of its own stays empty. Otherwise a demand that is drawn
//     two rows high would count twice. This also keeps a range as large as the sheet cheap.
//   - A range that spans columns and is alone in its row is a title or a note, and is not filled.
//   - Down to the header, only numbers are copied sideways. Text there is a title, or the heading of
//     a group of columns, and its copies would look like a header.
func fillMerged(rows []Row, merged []cellRange, used *usage) error {
	if len(merged) == 0 {
		return nil
	}
	columns := columnsInUse(rows)
	header := firstPlainRow(rows, merged)
	copies := make([][]Cell, len(rows))
	for _, m := range merged {
		top, hasTop := findRow(rows, m.first.row)
		if !hasTop {
			continue
		}
		value, hasValue := rows[top].Cell(m.first.column)
		isTitle := m.spansColumns() && len(rows[top].Cells) == 1
		if !hasValue || isTitle {
			continue
		}
		if top < header && value.Kind != Number {
			m.last.column = m.first.column
		}
		end, _ := findRow(rows, m.last.row+1)
		left, _ := slices.BinarySearch(columns, int32(m.first.column))
		right, _ := slices.BinarySearch(columns, int32(m.last.column+1))
		for i := top; i < end; i++ {
			used.filledCells += right - left
			if used.filledCells > maxFilledCells {
				return exceeds("%d merged cells", maxFilledCells)
			}
			for _, column := range columns[left:right] {
				value.Column = column
				copies[i] = append(copies[i], value)
			}
		}
	}
	for i := range rows {
		rows[i].Cells = overlay(rows[i].Cells, copies[i])
		copies[i] = nil // The row has them now, so their memory can be freed.
	}
	return nil
}

func (r cellRange) spansColumns() bool { return r.last.column > r.first.column }

// findRow returns the index of the row with a number, or else of the next row after that number.
func findRow(rows []Row, number int) (index int, found bool) {
	return slices.BinarySearchFunc(rows, number, func(r Row, number int) int { return cmp.Compare(r.Number, number) })
}

// columnsInUse returns, in order, the columns that have a value in some row.
func columnsInUse(rows []Row) []int32 {
	inUse := make(map[int32]bool)
	for _, row := range rows {
		for _, cell := range row.Cells {
			inUse[cell.Column] = true
		}
	}
	return slices.Sorted(maps.Keys(inUse))
}

// firstPlainRow returns the index of the first row that has several values, none of them merged
// sideways. That row is most likely the header. If there is none, it returns len(rows).
func firstPlainRow(rows []Row, merged []cellRange) int {
	mergedSideways := make(map[int]bool)
	for _, m := range merged {
		if m.spansColumns() {
			mergedSideways[m.first.row] = true
		}
	}
	for i, row := range rows {
		if len(row.Cells) > 1 && !mergedSideways[row.Number] {
			return i
		}
	}
	return len(rows)
}

// overlay joins the cells of a row with the copies for it. A copy wins over a cell in its column,
// because LibreOffice keeps the old values of merged cells, which nobody can see.
func overlay(cells, copies []Cell) []Cell {
	if len(copies) == 0 {
		return cells
	}
	all := slices.Concat(copies, cells)
	slices.SortStableFunc(all, func(a, b Cell) int { return cmp.Compare(a.Column, b.Column) })
	return slices.CompactFunc(all, func(a, b Cell) bool { return a.Column == b.Column })
}
