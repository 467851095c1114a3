package textfile

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// MaxPreamble is how many rows of titles may stand above a header.
const MaxPreamble = 50

// The usual names of the columns of a node pair.
const (
	SourceNames = "source src from origin origem origen sourcenode sourceid fromnode node1 nodea end1 start a u s"
	TargetNames = "target destination dst dest to destino targetnode destinationnode targetid destinationid tonode node2 nodeb nodez end2 end b z v d t"
)

// Fold reduces a name to its letters and digits, in lower case and without accents.
func Fold(name string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(name))
}

// Unit returns a heading without a unit in brackets, and that unit, both folded.
func Unit(heading string) (name, unit string) {
	if i := strings.IndexAny(heading, "(["); i > 0 {
		return Fold(heading[:i]), Fold(heading[i:])
	}
	return Fold(heading), ""
}

// Column returns the column of a header that has the earliest of the names, which
// are folded and separated by spaces, or -1. A unit in brackets is ignored.
func (r Row) Column(names string) int {
	if len(r.Cells) > 1000 { // no header is so wide
		return -1
	}
	headings := make([]string, len(r.Cells))
	for i, cell := range r.Cells {
		headings[i], _ = Unit(cell)
	}
	for name := range strings.FieldsSeq(names) {
		if i := slices.Index(headings, name); i >= 0 {
			return i
		}
	}
	return -1
}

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

// Header skips to the first row that has a column for each list of names. An error
// shows the example of a header, and calls a missing column by its first name.
func (t *Table) Header(example string, columns ...string) (Row, error) {
	problem, fewest := "there is no header", len(columns)
	for range MaxPreamble {
		row, err := t.next(true) // NumPy writes a header as a comment
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return Row{}, err
		}
		var missing []string
		for _, names := range columns {
			if row.Column(names) < 0 {
				missing = append(missing, strings.Fields(names)[0])
			}
		}
		if len(missing) == 0 {
			return row, nil
		} else if len(missing) < fewest {
			problem, fewest = fmt.Sprintf("line %d: the header lacks %s", row.Line, strings.Join(missing, ", ")), len(missing)
		}
	}
	return Row{}, fmt.Errorf("%s: expected columns such as %s", problem, example)
}

// KmPer returns the km in a unit of length, given folded. No unit means km.
func KmPer(unit string) (float64, bool) {
	switch strings.TrimSuffix(strings.TrimPrefix(unit, "in"), "s") {
	case "", "km", "kilometer", "kilometre":
		return 1, true
	case "m", "meter", "metre":
		return 1e-3, true
	case "mi", "mile":
		return 1.609344, true
	}
	return 0, false
}
