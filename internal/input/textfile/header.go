package textfile

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// MaxPreamble is how many rows of titles may stand above a header.
const MaxPreamble = 50

// The usual names of the columns of a node pair.
const (
	SourceNames = "source src from origin origem origen sourcenode sourceid fromnode node1 nodea sitea aend end1 start a u s"
	TargetNames = "target destination dst dest to destino targetnode destinationnode targetid destinationid tonode node2 nodeb nodez siteb sitez zend end2 end b z v d t"
)

// CheckHeader refuses a header that repeats the heading of one of the columns.
func (r Row) CheckHeader(columns ...int) error {
	for _, c := range columns {
		if c >= 0 && slices.ContainsFunc(r.Cells[c+1:], func(other string) bool { return Fold(other) == Fold(r.Cells[c]) }) {
			return Errorf(r.Line, "two columns are headed %s", Quote(r.Cells[c]))
		}
	}
	return nil
}

// CheckWidth refuses a row with more cells than its header: a decimal comma between
// commas would otherwise shift its values unseen.
func (r Row) CheckWidth(header Row) error {
	if len(r.Cells) > len(header.Cells) {
		return Errorf(r.Line, "%d values under %d headings (is there a comma in a name or a number?)", len(r.Cells), len(header.Cells))
	}
	return nil
}

// OldNeed describes a column that a header must have, for [Table.Header]. Names and Quantity are as
// for [Row.Measure]. An error message calls the column by the first of its names.
type OldNeed struct {
	Names    string
	Quantity Quantity
}

// Header skips any titles, and returns the first row that has every needed column. A column is
// recognized by its name or, if it has a quantity, by its unit. If no row will do, the error shows
// the headings that were found and the example, which should be a valid header.
func (t *Table) Header(example string, needs ...OldNeed) (Row, error) {
	problem, fewest := "there is no header", len(needs)
	for range MaxPreamble {
		row, err := t.next(true) // NumPy writes a header as a comment
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return Row{}, err
		}
		var missing []string
		for _, need := range needs {
			if m, _ := row.Measure(need.Names, need.Quantity); m.Column < 0 && row.ByUnit(need.Quantity) == nil {
				missing = append(missing, strings.Fields(need.Names)[0])
			}
		}
		if len(missing) == 0 {
			return row, nil
		} else if len(missing) < fewest {
			problem, fewest = fmt.Sprintf("line %d: the header lacks %s (it has %s)", row.Line, strings.Join(missing, ", "), row.Headings()), len(missing)
		}
	}
	return Row{}, fmt.Errorf("%s: expected columns such as %s", problem, example)
}

// MeasureOrUnit is like [Row.Measure], but if no name matches it takes the column whose heading has
// a unit of the quantity. It leaves out the columns that are already taken, and returns an error if
// several remain.
func (r Row) MeasureOrUnit(names string, q Quantity, taken ...int) (Measure, error) {
	m, err := r.Measure(names, q)
	if m.Column >= 0 {
		return m, err
	}
	switch found := slices.DeleteFunc(r.ByUnit(q), func(m Measure) bool { return slices.Contains(taken, m.Column) }); len(found) {
	case 0:
		return m, nil
	case 1:
		return found[0], nil
	default:
		name := strings.Fields(names)[0]
		return m, Errorf(r.Line, "both %s and %s could be meant: head the right one %s", Quote(r.Cells[found[0].Column]), Quote(r.Cells[found[1].Column]), name)
	}
}

// IsTotal reports whether a cell labels a row or column of totals.
func IsTotal(cell string) bool {
	return len(cell) < 20 && slices.Contains([]string{"total", "totals", "sum", "grandtotal", "all"}, Fold(cell))
}

// EachTable calls read with the one table of a text file, or with the sheets of a workbook in turn
// until read returns nil. If read fails on every sheet, EachTable returns the error of the first.
func (d Document) EachTable(read func(*Table) error) (first error) {
	if d.Sheets == nil {
		return read(d.textTable())
	}
	for _, s := range d.Sheets {
		err := read(s.Table())
		if err == nil {
			return nil
		} else if first == nil {
			first = s.Locate(err)
		}
	}
	return first
}

// StreamTables calls read with the table in r, as [Document.EachTable] does.
func StreamTables(r io.Reader, read func(*Table) error) error {
	d, err := Stream(r, func(string) bool { return false })
	if err != nil {
		return err
	}
	return d.EachTable(read)
}
