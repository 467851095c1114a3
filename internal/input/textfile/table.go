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

	"github.com/flexgrid-go/eon/internal/input/workbook"
)

const (
	// sampleBytes is how much of a table is looked at to tell its dialect.
	sampleBytes = 1 << 20
	sampleRows  = 200
	// Limits on a row, and on a table that is read whole.
	maxRowCells = 1 << 17
	maxRows     = 2_100_000
	maxCells    = 8 << 20
	// blanks as the separator stands for any run of white space.
	blanks = ' '
)

// Row is a line of a table. Its cells are trimmed, and empty ones at the end dropped.
//
// The cells of a workbook also have types and addresses. Use [Row.Slice] to drop some of them,
// because slicing Cells would part the texts from their types.
type Row struct {
	Line  int
	Cells []string

	// origin is nil in a text file.
	origin *origin
}

// Cell returns a cell, or "" if the row has no such column.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Table streams the rows of a table that is separated by commas, semicolons, tabs,
// bars or blanks, or of a sheet. It leaves out empty rows and comments, which are lines that
// begin with '#'. A cell may be quoted; if it then spans lines, they are joined by a blank.
type Table struct {
	// Remark is the last comment above the first row, which may be a header.
	Remark Row

	// A text is read from records. sampledWidth is the number of cells in a typical row of it.
	records      records
	separator    rune
	sampledWidth int
	// A workbook is read from sheet, which is nil for a text.
	sheet  *sheetContent
	unread []workbook.Row

	begun     bool
	marks     tableMarks
	commented commentedRows
}

var separatorLine = regexp.MustCompile(`(?i)^"?sep=([,;|\t ])"?[,;\t]*$`)

// NewTable reads text that has been through [Decode].
func NewTable(text io.Reader) *Table {
	t := &Table{records: records{in: bufio.NewReaderSize(text, sampleBytes)}}
	peeked, _ := t.records.in.Peek(sampleBytes) // an error comes again with the next read
	sample := string(peeked)
	if end := strings.LastIndexByte(sample, '\n'); len(sample) == sampleBytes && end > 0 {
		sample = sample[:end]
	}
	first, rest, _ := strings.Cut(sample, "\n")
	if m := separatorLine.FindStringSubmatch(first); m != nil {
		t.separator, sample = rune(m[1][0]), rest
		_ = t.records.appendLine() // it was just peeked at
	}
	if t.separator == 0 {
		t.separator = likeliestSeparator(sample)
	}
	for _, line := range sampleLines(sample, t.separator, sampleBytes) {
		cells := split(line, t.separator)
		t.sampledWidth = len(cells) // The last line is the least likely to be a title.
		for _, cell := range cells {
			t.marks.learn(cell)
		}
	}
	return t
}

// sampleLines returns the first records of a text that are no comments.
func sampleLines(text string, separator rune, most int) (lines []string) {
	for r := (records{in: bufio.NewReader(strings.NewReader(text))}); len(lines) < most; {
		line, _, err := r.next(separator)
		if err != nil {
			break
		} else if !isComment(line) {
			lines = append(lines, line)
		}
	}
	return lines
}

// SeparatedByBlanks reports whether the cells are separated by white space. In such a table, each
// word of a title is a cell too.
func (t *Table) SeparatedByBlanks() bool { return t.separator == blanks }

// likeliestSeparator returns the one that splits the most lines. At a tie the comma
// comes late, as it may be a decimal mark, and blanks last, as names have them.
func likeliestSeparator(sample string) rune {
	best, most := ',', 0
	for _, separator := range []rune{'\t', ';', '|', ',', blanks} {
		score, lines := 0, sampleLines(sample, separator, sampleRows)
		for _, line := range lines {
			cells := split(line, separator)
			// Numbers with blanks between them are several cells, not a name.
			if len(cells) > 1 && (separator == blanks || !slices.ContainsFunc(cells, isSeveralNumbers)) {
				score++
			}
		}
		// A record that spans lines counts as one, and as several with a wrong separator.
		score += score * spannedLines(sample, separator) / max(len(lines), 1)
		// Blanks must win clearly: a title splits on them too.
		if score > most && (separator != blanks || score >= 2*most || len(split(lines[len(lines)-1], best)) < 2) {
			best, most = separator, score
		}
	}
	return best
}

// spannedLines counts the line ends within quotes, in the sample's first records.
func spannedLines(sample string, separator rune) (spanned int) {
	r := records{in: bufio.NewReader(strings.NewReader(sample))}
	for range sampleRows {
		if _, first, err := r.next(separator); err == nil {
			spanned += r.line - first
		}
	}
	return spanned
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
		cells = strings.Split(strings.TrimRight(line, string(separator)), string(separator))
	default:
		if cells = splitSimplyQuoted(line, separator); cells != nil {
			break
		}
		if separator == blanks {
			line = strings.TrimSpace(strings.ReplaceAll(line, "\t", " "))
		}
		r := csv.NewReader(bufio.NewReaderSize(strings.NewReader(line), 16))
		r.Comma, r.LazyQuotes, r.TrimLeadingSpace = separator, true, separator != '\t'
		cells, _ = r.Read() // with lazy quotes, one line cannot fail
	}
	for i, cell := range cells {
		cells[i] = unguard(trimBlanks(cell))
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// splitSimplyQuoted spares a csv.Reader where quotes only wrap whole cells that hold no
// separator. Otherwise it returns nil.
func splitSimplyQuoted(line string, separator rune) []string {
	cells := strings.Split(line, string(separator))
	for i, cell := range cells {
		if len(cell) > 1 && cell[0] == '"' && cell[len(cell)-1] == '"' {
			cells[i] = cell[1 : len(cell)-1]
		}
		if separator == blanks || strings.Contains(cells[i], `"`) {
			return nil
		}
	}
	return cells
}

func trimBlanks(cell string) string {
	isVisible := func(b byte) bool { return ' ' < b && b <= '~' }
	if cell == "" || isVisible(cell[0]) && isVisible(cell[len(cell)-1]) { // the common case, quickly
		return cell
	}
	return strings.TrimFunc(cell, isBlank)
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' }

// Next returns the next row, or [io.EOF].
func (t *Table) Next() (Row, error) { return t.next(false) }

// next returns the next row. If withComments is set, a comment counts as a row.
func (t *Table) next(withComments bool) (Row, error) {
	for {
		row, comment, err := t.nextRowOrComment()
		switch {
		case err != nil:
			return Row{}, err
		case len(row.Cells) == 0:
		case !comment || withComments:
			t.begun = true
			t.commented.noteRow(row, comment)
			return row, nil
		case t.begun:
			t.noteComment(row)
		case row.Line <= MaxPreamble:
			t.Remark = row
		}
	}
}

// nextRowOrComment returns the next line, and whether it is a comment. The row may have no cells.
func (t *Table) nextRowOrComment() (row Row, comment bool, err error) {
	if t.sheet != nil {
		return t.nextOfSheet()
	}
	text, line, err := t.records.next(t.separator)
	if err != nil || text == "" {
		return Row{}, false, err
	}
	comment = isComment(text)
	tooWide := t.isTooWide(text)
	switch {
	case comment && tooWide:
		return Row{}, true, nil // It can be neither a header nor a row.
	case comment:
		return Row{Line: line, Cells: t.splitComment(strings.TrimLeft(text, commentMarks))}, true, nil
	case tooWide:
		return Row{}, false, Errorf(line, "the row exceeds the limit of %d cells", maxRowCells)
	}
	return Row{Line: line, Cells: split(text, t.separator)}, false, nil
}

func (t *Table) isTooWide(text string) bool {
	if len(text) < maxRowCells {
		return false
	}
	cells := 0
	for _, r := range text {
		if r == t.separator || t.separator == blanks && unicode.IsSpace(r) {
			cells++
		}
	}
	return cells >= maxRowCells
}

// Rest returns the remaining rows.
func (t *Table) Rest() ([]Row, error) {
	// The rows are gathered in batches and joined once. One slice that grew to millions of rows
	// would leave several times its size to the garbage collector.
	const batchRows = 4096
	var batches [][]Row
	var batch []Row
	for rows, cells := 0, 0; ; rows++ {
		row, err := t.Next()
		cells += cap(row.Cells)
		switch {
		case errors.Is(err, io.EOF):
			return slices.Concat(append(batches, batch)...), nil
		case err != nil:
			return nil, err
		case rows == maxRows || cells > maxCells:
			return nil, row.Errorf(-1, "the table exceeds the limit of %d rows or %d cells", maxRows, maxCells)
		}
		if len(batch) == batchRows {
			batches = append(batches, batch)
			batch = make([]Row, 0, batchRows)
		}
		batch = append(batch, row)
	}
}

// formulaStarts make a spreadsheet take a cell for a formula, or us for a comment.
const formulaStarts = "=+-@#\t\r"

func needsGuard(text string) bool {
	text = strings.TrimLeft(text, "' ")
	return text != "" && strings.Contains(formulaStarts, text[:1])
}

// Guard puts an apostrophe before text that a spreadsheet would take for a formula, so that the
// cell stays text. A [Table] takes the apostrophe off again.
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
