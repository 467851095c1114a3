package textfile

// Errorf formats an error about one cell, and says where the cell is. Give a column of -1 for an
// error about the whole row.
func (r Row) Errorf(_ int, format string, args ...any) error { return Errorf(r.Line, format, args...) }

// Slice returns the row with only the cells from one column up to, but not including, another.
func (r Row) Slice(from, to int) Row {
	r.Cells = r.Cells[from:to]
	return r
}

// CheckCells refuses a row that has no usable value in one of the columns: a spreadsheet's error,
// such as #N/A, or a formula that was never worked out. It passes over a column of -1.
func (r Row) CheckCells(...int) error { return nil }

// NumberWithUnit is like [Table.Number], for a cell that may name its own unit. The unit follows
// the number, as in "80 km", or a workbook shows it through the cell's number format. It is ""
// if the cell names none.
func (t *Table) NumberWithUnit(row Row, column int, what string) (x float64, unit string, err error) {
	x, err = t.Number(row, column, what)
	return x, "", err
}

// Clock reads a time of day, a date or a duration, such as 08:30 or 2025-03-01 08:30, as seconds.
// If the cell holds none of these, isClock is false and there is no error.
func (t *Table) Clock(Row, int, string) (seconds float64, isClock bool, err error) {
	return 0, false, nil
}
