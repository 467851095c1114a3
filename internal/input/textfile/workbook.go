package textfile

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/workbook"
)

// Sheet is a table of a workbook. Its lines are the sheet's rows. Sheets can be compared with ==.
type Sheet struct {
	Name string
	// Hidden marks a sheet that has no tab. Active marks the sheet that was on top when the
	// workbook was saved.
	Hidden, Active bool

	content *sheetContent
}

// sheetContent is what all the tables of one sheet share. It does not change once it is read.
type sheetContent struct {
	name  string
	rows  []workbook.Row
	marks tableMarks
}

// Table reads the sheet from its top.
func (s Sheet) Table() *Table {
	content := s.content
	if content == nil {
		content = &sheetContent{name: s.Name}
	}
	return &Table{sheet: content, unread: content.rows, marks: content.marks}
}

// SheetName returns the name of the table's sheet, or "" if the table is a text.
func (t *Table) SheetName() string {
	if t.sheet == nil {
		return ""
	}
	return t.sheet.name
}

func isZip(in *bufio.Reader) bool {
	head, _ := in.Peek(4) // an error comes again with the next read
	return string(head) == "PK\x03\x04"
}

// readWorkbook returns the sheets that are not empty, the hidden ones too.
func readWorkbook(r io.Reader) ([]Sheet, error) {
	file, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	if err != nil {
		return nil, err
	}
	if len(file) > MaxBytes {
		return nil, fmt.Errorf("the file exceeds the limit of %d MiB", MaxBytes>>20)
	}
	stored, err := workbook.Read(file)
	if err != nil {
		return nil, err
	}
	sheets := make([]Sheet, len(stored))
	for i, s := range stored {
		content := &sheetContent{name: s.Name, rows: s.Rows, marks: marksOfTexts(s.Rows)}
		sheets[i] = Sheet{Name: s.Name, Hidden: s.Hidden, Active: s.Active, content: content}
	}
	return sheets, nil
}

// marksOfTexts learns the decimal marks from the first text cells of a sheet. A numeric cell says
// nothing about them, as it is stored with a point in every country.
func marksOfTexts(rows []workbook.Row) tableMarks {
	var marks tableMarks
	sampled := 0
	for _, row := range rows {
		for _, cell := range row.Cells {
			if cell.Kind == workbook.Text && sampled < sampleBytes {
				marks.learn(cell.Text)
				sampled += len(cell.Text)
			}
		}
	}
	return marks
}

// nextOfSheet returns the next row of a sheet, and whether it is a comment.
func (t *Table) nextOfSheet() (row Row, comment bool, err error) {
	if len(t.unread) == 0 {
		return Row{}, false, io.EOF
	}
	stored := &t.unread[0]
	t.unread = t.unread[1:]
	row = Row{Line: stored.Number, Cells: make([]string, stored.Width()), origin: &origin{sheet: t.sheet, row: stored}}
	for _, cell := range stored.Cells {
		row.Cells[cell.Column] = unguard(cell.Text)
	}
	first := stored.Cells[0]
	if first.Column > 0 || first.Kind != workbook.Text || !isCommentCell(first.Text, len(stored.Cells) == 1) {
		return row, false, nil
	}
	row.Cells[0] = strings.TrimLeft(first.Text, commentMarks)
	if len(row.Cells) == 1 && row.Cells[0] == "" {
		row.Cells = nil
	}
	return row, true, nil
}
