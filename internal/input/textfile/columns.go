package textfile

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/flexgrid-go/eon/internal/input/vocabulary"
)

// Columns reads the rows of a table by what its headings mean.
type Columns struct {
	*vocabulary.Header
	// Top is the header row.
	Top Row

	table *Table
	// strayRow is the first row with a value in a column that has no heading.
	strayRow int
}

// ColumnsOf takes a row of the table as its header. The choices may be nil.
func (t *Table) ColumnsOf(top Row, choices *vocabulary.Choices, wanted ...*vocabulary.Meaning) *Columns {
	return &Columns{Header: vocabulary.Match(top.Cells, choices, wanted...), Top: top, table: t}
}

// Need lists meanings of which a header must have at least one.
type Need []*vocabulary.Meaning

// Layout describes the header of one kind of table.
type Layout struct {
	// Wanted are all the meanings that the reader has a use for. If a heading fits two of them
	// equally well, the earlier one gets it.
	Wanted []*vocabulary.Meaning
	Needs  []Need
	// Example is a valid header, for messages.
	Example string
}

// Fit returns a judge for [Document.Choose], to which a sheet fits if it has such a header.
func (l Layout) Fit(choices *vocabulary.Choices) func(*Table) Fit {
	return func(sheet *Table) Fit {
		if _, err := sheet.FindColumns(l, choices); err != nil {
			return NoFit
		}
		return FitsByHeadings
	}
}

// FindColumns skips any titles, and takes the first row that meets every need as the header. If no
// row does, the error is about the one that came closest. It does not call [Columns.Err].
func (t *Table) FindColumns(l Layout, choices *vocabulary.Choices) (*Columns, error) {
	problem, fewestUnmet := errors.New("there is no header"), len(l.Needs)
	for range MaxPreamble {
		row, err := t.next(true) // NumPy writes a header as a comment
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		c := t.ColumnsOf(row, choices, l.Wanted...)
		unmet := slices.DeleteFunc(slices.Clone(l.Needs), func(n Need) bool { return slices.ContainsFunc(n, c.Has) })
		if len(unmet) == 0 {
			return c, nil
		}
		if len(unmet) < fewestUnmet {
			problem, fewestUnmet = c.Lacks(unmet[0]...), len(unmet)
		} else if fewestUnmet == len(l.Needs) && len(row.Cells) > 1 && !slices.ContainsFunc(row.Cells, IsNumber) {
			problem = c.Lacks(unmet[0]...) // a row of words, none of them known
		}
	}
	return nil, fmt.Errorf("%w: expected columns such as %s", problem, l.Example)
}

// FirstRow returns the first row of a table that has not been read from yet, and the comments above
// it, of which any may be a header. It is for a reader that must know a comment from a row. If the
// table has only comments, they come with [io.EOF].
func (t *Table) FirstRow() (first Row, comments []Row, err error) {
	for {
		row, isComment, err := t.nextRowOrComment()
		switch {
		case err != nil:
			return Row{}, comments, err
		case len(row.Cells) == 0:
		case !isComment:
			t.begun = true
			t.commented.noteRow(row, false)
			return row, comments, nil
		case len(comments) < MaxPreamble:
			comments = append(comments, row)
		}
	}
}

// Err is [vocabulary.Header.Err], and says where the header is.
func (c *Columns) Err() error {
	if err := c.Header.Err(); err != nil {
		return c.Top.Errorf(-1, "%w", err)
	}
	return nil
}

// Lacks is [vocabulary.Header.Lacks], and says where the header is.
func (c *Columns) Lacks(meanings ...*vocabulary.Meaning) error {
	return c.Top.Errorf(-1, "%w", c.Header.Lacks(meanings...))
}

// Check is to be called on each row before its cells are read. It refuses a row that is wider than
// the header, or that has no usable value in a column that has a meaning.
func (c *Columns) Check(row Row) error {
	if c.strayRow == 0 && c.hasStrayValue(row) {
		c.strayRow = row.Line
	}
	if err := row.CheckWidth(c.Top); err != nil {
		return err
	}
	return row.CheckCells(c.Used()...)
}

// WithoutRemarks cuts off the cells of a sheet's row that lie to the right of the header, where some
// formats allow remarks. [Columns.Warnings] tells of them. A row of a text is returned as it is,
// because there an extra cell may be half of a number.
func (c *Columns) WithoutRemarks(row Row) Row {
	if row.origin == nil || len(row.Cells) <= len(c.Top.Cells) {
		return row
	}
	if c.strayRow == 0 {
		c.strayRow = row.Line
	}
	return row.Slice(0, len(c.Top.Cells))
}

// hasStrayValue reports whether a row has a value in a column that has no heading. It passes over the
// first column, where pandas numbers the rows.
func (c *Columns) hasStrayValue(row Row) bool {
	for column := 1; column < min(len(row.Cells), len(c.Top.Cells)); column++ {
		if c.Top.Cells[column] == "" && row.Cells[column] != "" {
			return true
		}
	}
	return false
}

// Text returns a row's cell that has a meaning, or "" if there is no such column.
func (c *Columns) Text(row Row, m *vocabulary.Meaning) string { return row.Cell(c.Column(m).Index) }

// Errorf formats an error about a row's cell that has a meaning.
func (c *Columns) Errorf(row Row, m *vocabulary.Meaning, format string, args ...any) error {
	return row.Errorf(c.Column(m).Index, format, args...)
}

// Number returns the number in a row's cell that has a meaning, in the unit that its quantity is
// read in. The cell's own unit, as in "80 km", overrides that of the heading.
func (c *Columns) Number(row Row, m *vocabulary.Meaning) (float64, error) {
	column := c.Column(m)
	if m.Quantity() == vocabulary.Plain {
		return c.table.Number(row, column.Index, m.String())
	}
	x, unit, err := c.table.NumberWithUnit(row, column.Index, m.String())
	if err != nil || unit == "" {
		return vocabulary.Scale(x, column.Factor), err
	}
	factor, known := m.Quantity().Factor(vocabulary.Fold(unit))
	if !known {
		return 0, c.Errorf(row, m, "%v %s has the unknown unit %s: use %s", m, Quote(c.Text(row, m)), Quote(unit), m.Quantity().Units())
	}
	return vocabulary.Scale(x, factor), nil
}

// Warnings names what the table has and the reader did not use. Call it after the last row.
func (c *Columns) Warnings() (warnings []string) {
	if text := c.UnusedWarning("column"); text != "" {
		warnings = append(warnings, text)
	}
	if c.strayRow > 0 {
		warnings = append(warnings, fmt.Sprintf("a column with no heading is not used, though line %d has a value in it", c.strayRow))
	}
	return append(warnings, c.table.Warnings()...)
}
