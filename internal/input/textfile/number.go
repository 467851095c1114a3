package textfile

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/flexgrid-go/eon/internal/input/vocabulary"
	"github.com/flexgrid-go/eon/internal/input/workbook"
)

// The ways to write a number, once blanks and apostrophes between thousands are gone.
var (
	withPoint = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+|[1-9]\d{0,2}(,\d{3})+(\.\d*)?)([eE][-+]?\d+)?$`)
	withComma = regexp.MustCompile(`^[-+]?(\d+,?\d*|,\d+|[1-9]\d{0,2}(\.\d{3})+(,\d*)?)([eE][-+]?\d+)?$`)
	spaced    = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([ '’\x{a0}\x{202f}]\d{3})+([.,]\d*)?$`)
	ungroup   = strings.NewReplacer(" ", "", "'", "", "’", "", "\u00a0", "", "\u202f", "")
)

// readings returns a cell as it reads with a decimal point and with a decimal comma,
// or "" where it does not.
func readings(cell string) (point, comma string) {
	if cell = strings.Replace(cell, "−", "-", 1); spaced.MatchString(cell) {
		cell = ungroup.Replace(cell)
	}
	if withPoint.MatchString(cell) {
		point = strings.ReplaceAll(cell, ",", "")
	}
	if withComma.MatchString(cell) {
		comma = strings.Replace(strings.ReplaceAll(cell, ".", ""), ",", ".", 1)
	}
	return point, comma
}

// IsNumber reports whether a cell is a number in some spelling.
func IsNumber(cell string) bool {
	if cell == "" || cell[0] > '9' && !strings.HasPrefix(cell, "−") { // the common case, quickly
		return false
	}
	point, comma := readings(cell)
	return point != "" || comma != ""
}

// decimalMarks is those that a file uses beyond doubt, as in 12.5 but not 1.250.
type decimalMarks struct{ point, comma bool }

func (m *decimalMarks) learn(cell string) {
	if !m.comma && strings.Contains(cell, ",") || !m.point && strings.Contains(cell, ".") {
		point, comma := readings(cell)
		m.point = m.point || point != "" && comma == ""
		m.comma = m.comma || comma != "" && point == ""
	}
}

// tableMarks keeps the marks of plain numbers apart from those of numbers with a unit. A name such
// as 1.6T looks like the second kind, and must not change how the plain numbers are read.
type tableMarks struct{ plain, withUnit decimalMarks }

func (m *tableMarks) learn(cell string) {
	if !strings.ContainsAny(cell, ".,") {
		return
	}
	if number, unit := cutUnit(cell); unit != "" {
		m.withUnit.learn(number)
	} else {
		m.plain.learn(cell)
	}
}

// all returns the marks of both kinds of number.
func (m *tableMarks) all() decimalMarks {
	return decimalMarks{point: m.plain.point || m.withUnit.point, comma: m.plain.comma || m.withUnit.comma}
}

// Number returns the finite number in one column of a row. Errors call the value by the name in
// what. A numeric cell of a workbook is taken as it is stored, so 25% is 0.25. A date, a time, a
// truth value, an error value and a formula with no stored value are errors.
//
// A text like 1,250 is ambiguous, and is read as the file's other texts are written. If they do
// not settle it, the decimal mark is the comma in a table separated by semicolons and the point in
// any other. The other mark is then an error, and not a guess.
func (t *Table) Number(row Row, column int, what string) (float64, error) {
	cell := row.typed(column)
	switch cell.Kind {
	case workbook.Number:
		return strconv.ParseFloat(cell.Text, 64) // Package workbook wrote this text, so it cannot fail.
	case workbook.Time:
		return 0, row.Errorf(column, "%s %s is a date or a time, not a number: format the cell as a number, and check its value", what, Quote(cell.Text))
	case workbook.Boolean:
		return 0, row.Errorf(column, "%s %s is a truth value, not a number", what, cell.Text)
	}
	if fault := faultOf(cell); fault != "" {
		return 0, row.Errorf(column, "%s %s %s", what, Quote(cell.Text), fault)
	}
	x, err := t.parseNumber(cell.Text, t.marks.plain)
	if err != nil {
		return 0, row.Errorf(column, "%s %w", what, err)
	}
	return x, nil
}

// NumberWithUnit is like [Table.Number], for a cell that may name its own unit. The unit follows
// the number, as in "80 km", or a workbook shows it through the cell's number format. It is
// returned as it is written, and is "" if the cell names none.
func (t *Table) NumberWithUnit(row Row, column int, what string) (x float64, unit string, err error) {
	if row.origin != nil {
		if cell := row.typed(column); cell.Kind != workbook.Text {
			x, err = t.Number(row, column, what)
			unit, divisor := cell.Unit()
			return x / divisor, unit, err
		}
	}
	number, unit := cutUnit(row.Cell(column))
	if unit == "" {
		x, err = t.Number(row, column, what)
		return x, "", err
	}
	x, err = t.parseNumber(number, t.marks.all())
	if err != nil {
		return 0, "", row.Errorf(column, "%s %w", what, err)
	}
	return x, unit, nil
}

// leadingNumber matches what may be a number at the start of a cell, and the blanks after it.
var leadingNumber = regexp.MustCompile(`^[-+−]?[\d.,][\d.,'’ \x{a0}\x{202f}]*([eE][-+]?\d+)?\s*`)

// cutUnit splits a cell such as "80 km" into its number and its unit. A unit begins with a letter or
// a percent sign, and does not end in a digit. Any other cell is returned whole, with no unit.
func cutUnit(cell string) (number, unit string) {
	if cell == "" || '0' <= cell[len(cell)-1] && cell[len(cell)-1] <= '9' { // the common case, quickly
		return cell, ""
	}
	number = leadingNumber.FindString(cell)
	unit = cell[len(number):]
	number = strings.TrimSpace(number)
	first, _ := utf8.DecodeRuneInString(unit)
	if !unicode.IsLetter(first) && first != '%' || !IsNumber(number) {
		return cell, ""
	}
	return number, unit
}

// parseNumber reads a text by the decimal marks that are known. Its errors are worded to follow the
// name of the value.
func (t *Table) parseNumber(text string, marks decimalMarks) (float64, error) {
	usesPoint := !marks.comma && (marks.point || t.separator != ';')
	if usesPoint && !mayBeGoLiteral(text) { // the common case, quickly
		if x, err := strconv.ParseFloat(text, 64); err == nil && math.Abs(x) <= math.MaxFloat64 {
			return x, nil
		}
	}
	if marks.comma && !marks.point && strings.Trim(text, "0123456789,") == "" { // and the second most common
		if x, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64); err == nil {
			return x, nil
		}
	}
	point, comma := readings(text)
	if point != "" && comma != "" && point != comma {
		switch {
		case marks.point && !marks.comma:
			comma = ""
		case marks.comma && !marks.point, !marks.comma && t.separator == ';' && strings.Contains(text, ","):
			point = ""
		default:
			return 0, fmt.Errorf("%q is ambiguous: write it as %s or as %s, with no mark between thousands",
				text, unmistakable(point), unmistakable(comma))
		}
	}
	x, err := strconv.ParseFloat(max(point, comma), 64)
	switch {
	case text == "":
		return 0, errors.New("is missing")
	case err != nil:
		return 0, fmt.Errorf("%s is not a finite number", Quote(text))
	}
	return x, nil
}

// mayBeGoLiteral reports whether a text may be a number that only Go would read, such as 0x1p4 or 1_000.
func mayBeGoLiteral(text string) bool {
	for i := range len(text) {
		if c := text[i]; c == '_' || c == 'x' || c == 'X' {
			return true
		}
	}
	return false
}

func unmistakable(number string) string {
	if strings.Contains(number, ".") {
		return number + "0"
	}
	return number
}

// Quote quotes text for a message, cut short if it is long.
func Quote(text string) string { return vocabulary.Quote(text) }
