package textfile

import (
	"bufio"
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

const (
	// sampleBytes is how much of a table is looked at to tell its dialect.
	sampleBytes  = 1 << 20
	sampleRows   = 200
	maxLineBytes = 16 << 20
	// blanks as the separator stands for any run of white space.
	blanks = ' '
)

// Row is a line of a table. Its cells are trimmed, and empty ones at the end dropped.
type Row struct {
	Line  int
	Cells []string
}

// Cell returns a cell, or "" if the row has no such column.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Table streams the rows of a table that is separated by commas, semicolons, tabs,
// bars or blanks. It leaves out empty rows and lines that begin with '#'. A cell
// may be quoted, but not span lines.
type Table struct {
	lines     *bufio.Scanner
	line      int
	separator rune
	marks     decimalMarks
}

var separatorLine = regexp.MustCompile(`(?i)^"?sep=([,;|\t ])"?[,;\t]*$`)

// NewTable reads text that has been through [Decode].
func NewTable(text io.Reader) *Table {
	buffered := bufio.NewReaderSize(text, sampleBytes)
	sample, _ := buffered.Peek(sampleBytes) // an error comes again with the next read
	lines := strings.Split(string(sample), "\n")
	if len(sample) == sampleBytes && len(lines) > 1 {
		lines = lines[:len(lines)-1]
	}
	t := &Table{lines: bufio.NewScanner(buffered)}
	t.lines.Buffer(nil, maxLineBytes)
	if m := separatorLine.FindStringSubmatch(lines[0]); m != nil {
		t.separator = rune(m[1][0])
		t.lines.Scan()
		t.line++
	}
	lines = slices.DeleteFunc(lines, isComment)
	if t.separator == 0 {
		t.separator = likeliestSeparator(lines[:min(len(lines), sampleRows)])
	}
	for _, line := range lines {
		for _, cell := range split(line, t.separator) {
			t.marks.learn(cell)
		}
	}
	return t
}

// notComment is a header whose first column is "#", or a spreadsheet's error value.
var notComment = regexp.MustCompile(`^#[,;\t]\S|^"?#(N/A|DIV/0!|REF!|VALUE!|NAME\?|NUM!|NULL!)`)

func isComment(line string) bool {
	line = strings.TrimSpace(line)
	return line == "" || strings.HasPrefix(strings.TrimPrefix(line, `"`), "#") && !notComment.MatchString(line)
}

// likeliestSeparator returns the one that splits the most lines. At a tie the comma
// comes late, as it may be a decimal mark, and blanks last, as names have them.
func likeliestSeparator(lines []string) rune {
	best, most := ',', 0
	for _, separator := range []rune{'\t', ';', '|', ',', blanks} {
		score := 0
		for _, line := range lines {
			cells := split(line, separator)
			// Numbers with blanks between them are several cells, not a name.
			if len(cells) > 1 && (separator == blanks || !slices.ContainsFunc(cells, isSeveralNumbers)) {
				score++
			}
		}
		// Blanks must win clearly: a title splits on them too.
		if score > most && (separator != blanks || score >= 2*most || len(split(lines[len(lines)-1], best)) < 2) {
			best, most = separator, score
		}
	}
	return best
}

func isSeveralNumbers(cell string) bool {
	fields := strings.Fields(cell)
	return len(fields) > 1 && !IsNumber(cell) && !slices.ContainsFunc(fields, func(f string) bool { return !IsNumber(f) })
}

func split(line string, separator rune) (cells []string) {
	switch quoted := strings.Contains(line, `"`); {
	case separator == blanks && !quoted:
		cells = strings.Fields(line)
		if comment := slices.Index(cells, "#"); comment >= 0 {
			cells = cells[:comment]
		}
	case !quoted:
		cells = strings.Split(line, string(separator))
	default:
		if separator == blanks {
			line = strings.TrimSpace(strings.ReplaceAll(line, "\t", " "))
		}
		r := csv.NewReader(bufio.NewReaderSize(strings.NewReader(line), 16))
		r.Comma, r.LazyQuotes, r.TrimLeadingSpace = separator, true, separator != '\t'
		cells, _ = r.Read() // with lazy quotes, one line cannot fail
	}
	for i, cell := range cells {
		cells[i] = unguard(strings.TrimFunc(cell, isBlank))
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' }

// Next returns the next row, or [io.EOF].
func (t *Table) Next() (Row, error) { return t.next(false) }

func (t *Table) next(withComments bool) (Row, error) {
	for t.lines.Scan() {
		t.line++
		if line := t.lines.Text(); !isComment(line) || withComments {
			if withComments && isComment(line) {
				line = strings.TrimLeft(line, "# \t")
			}
			if cells := split(line, t.separator); len(cells) > 0 {
				return Row{t.line, cells}, nil
			}
		}
	}
	if errors.Is(t.lines.Err(), bufio.ErrTooLong) {
		return Row{}, Errorf(t.line+1, "the line exceeds the limit of %d MiB", maxLineBytes>>20)
	} else if err := t.lines.Err(); err != nil {
		return Row{}, err
	}
	return Row{}, io.EOF
}

// Rest returns the remaining rows.
func (t *Table) Rest() (rows []Row, err error) {
	for {
		row, err := t.Next()
		if errors.Is(err, io.EOF) {
			return rows, nil
		} else if err != nil {
			return nil, err
		}
		rows = append(rows, row)
	}
}

// formulaStarts make a spreadsheet take a cell for a formula, or us for a comment.
const formulaStarts = "=+-@#\t\r"

func needsGuard(text string) bool {
	text = strings.TrimLeft(text, "' ")
	return text != "" && strings.Contains(formulaStarts, text[:1])
}

// Guard returns text as a cell that stays text in a spreadsheet. [Table] undoes it.
func Guard(text string) string {
	if needsGuard(text) {
		return "'" + text
	}
	return text
}

func unguard(cell string) string {
	if strings.HasPrefix(cell, "'") && needsGuard(cell) {
		return cell[1:]
	}
	return cell
}
