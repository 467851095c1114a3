package demandfile

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
)

// readTable recognizes the form of a table.
func (r *reader) readTable(table *textfile.Table) (*File, error) {
	header, rows, err := r.findHeader(table)
	if err != nil {
		return nil, err
	}
	if header != nil && r.Purpose == Requests && headsServices(header.Top) {
		return r.readServiceSheet(table, header.Top, rows)
	}
	if header != nil {
		return &File{Rows: r.newRows(table, header, rows)}, nil
	}
	rest, err := table.Rest()
	if err != nil {
		return nil, err
	}
	file, err := r.readUnheaded(table, append(rows, rest...))
	if err != nil {
		return nil, err
	}
	file.Warnings = append(file.Warnings, table.Warnings()...)
	return file, nil
}

// fit judges the content of a sheet.
func (r *reader) fit(table *textfile.Table) textfile.Fit {
	file, err := r.readTable(table)
	if err != nil {
		return textfile.NoFit
	}
	if file.Services != nil {
		return textfile.FitsByHeadings
	}
	if file.Rows == nil || !file.Rows.HasSize() {
		return textfile.FitsByShape
	}
	// A table of links also has two nodes and perhaps a capacity, but its lengths give it away.
	isLength := func(heading string) bool { return vocabulary.Means(heading, vocabulary.LinkLength) }
	if slices.ContainsFunc(file.Rows.Unused(), isLength) {
		return textfile.FitsByShape
	}
	return textfile.FitsByHeadings
}

// columnsOf takes a row as a header.
func (r *reader) columnsOf(table *textfile.Table, row textfile.Row) *textfile.Columns {
	return table.ColumnsOf(row, r.Choices, append(r.Purpose.meanings(), r.Further...)...)
}

// findHeader returns the header, or nil if the table has none, and the rows that it has read past it.
//
// A title such as "Demands from A to B" can pass for a header. So of the rows above the data, the one
// with the most known headings is taken.
func (r *reader) findHeader(table *textfile.Table) (header *textfile.Columns, rows []textfile.Row, err error) {
	row, comments, err := table.FirstRow()
	for count := 0; err == nil; count++ {
		columns := r.columnsOf(table, row)
		if r.Purpose == Requests && r.isHeader(columns) && headsServices(row) {
			return columns, nil, nil // Few of its headings are in the vocabulary, so it would lose the comparison.
		}
		if r.isHeader(columns) && (header == nil || isBetterHeader(columns, header)) {
			header = columns
			rows = nil
		} else {
			rows = append(rows, row)
			if header != nil && !r.isTitle(row) {
				break
			}
		}
		if count == textfile.MaxPreamble {
			break
		}
		row, err = table.Next()
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, nil, err
	}
	if header == nil {
		header = r.commentedHeader(table, comments, rows)
	}
	return header, rows, nil
}

// isBetterHeader reports whether a has more known headings than b, or as many and fewer unknown ones.
func isBetterHeader(a, b *textfile.Columns) bool {
	if len(a.Used()) != len(b.Used()) {
		return len(a.Used()) > len(b.Used())
	}
	return len(a.Unused()) < len(b.Unused())
}

// isHeader reports whether a row has headings for both nodes. It takes care, because nodes may have
// names such as A and B, which are headings too.
func (r *reader) isHeader(c *textfile.Columns) bool {
	if !c.Has(vocabulary.Source) || !c.Has(vocabulary.Target) {
		return false
	}
	if !r.isNode(c.Heading(vocabulary.Target)) {
		return true
	}
	// The first cell proves nothing, as the corner of a square may say "Gb/s".
	isPlainlyHeading := func(column int) bool { return column > 0 && !r.isNode(c.Top.Cell(column)) }
	return slices.ContainsFunc(c.Used(), isPlainlyHeading) && !slices.ContainsFunc(c.Top.Cells, textfile.IsNumber)
}

// commentedHeader returns the header among the comments above the rows, where NumPy writes it, or nil.
// A comment may just as well describe the file in a sentence, so it must fit the rows closely.
func (r *reader) commentedHeader(table *textfile.Table, comments, rows []textfile.Row) *textfile.Columns {
	if benchmarkOf(rows) != nil {
		return nil
	}
	for _, comment := range comments {
		c := r.columnsOf(table, comment)
		if !r.isHeader(c) {
			continue
		}
		isExact := len(c.Unused()) == 0 && (len(rows) == 0 || len(rows[0].Cells) == len(comment.Cells))
		namesSize := c.Has(vocabulary.Slots) || c.Has(vocabulary.Gbps) && c.Column(vocabulary.Gbps).Evidence != vocabulary.Vague
		if isExact || namesSize {
			return c
		}
	}
	return nil
}

// isTitle reports whether a row is mostly words that name no node.
func (r *reader) isTitle(row textfile.Row) bool {
	if len(row.Cells) < 2 {
		return true
	}
	words := 0
	for _, cell := range row.Cells {
		if !isBlank(cell) && !textfile.IsNumber(cell) && !r.isNode(cell) {
			words++
		}
	}
	return row.Cells[0] != "" && 2*words >= len(row.Cells)
}

// readUnheaded reads a table in which no header was found.
func (r *reader) readUnheaded(table *textfile.Table, rows []textfile.Row) (*File, error) {
	if len(rows) == 0 {
		return nil, errors.New("the file is empty")
	}
	titles := 0
	for titles < min(len(rows), textfile.MaxPreamble) && r.isTitle(rows[titles]) {
		titles++
	}
	suspect := r.suspectedHeader(table, rows, titles)
	file, err := r.readGrid(table, rows[titles:], suspect)
	if err == nil {
		return file, nil
	}
	// A benchmark comes second, because a square of two nodes can look like one.
	if form := benchmarkOf(rows); form != nil {
		return form(r, rows)
	}
	if suspect != nil {
		return nil, fmt.Errorf("%w. Nor can the table be read without a header: %w", lacksNode(suspect), err)
	}
	return nil, err
}

// suspectedHeader returns the title that may be a header with unknown headings, or nil. That is the
// last one before the data that has several cells.
func (r *reader) suspectedHeader(table *textfile.Table, rows []textfile.Row, titles int) *textfile.Columns {
	for _, row := range slices.Backward(rows[:titles]) {
		isWideEnough := len(row.Cells) > 1 && (titles == len(rows) || len(row.Cells) >= len(rows[titles].Cells))
		if isWideEnough && !slices.ContainsFunc(row.Cells, textfile.IsNumber) {
			return r.columnsOf(table, row)
		}
	}
	return nil
}

// lacksNode returns the error for a header that has no column for one of the two nodes.
func lacksNode(c *textfile.Columns) error {
	if c.Has(vocabulary.Source) {
		return c.Lacks(vocabulary.Target)
	}
	return c.Lacks(vocabulary.Source)
}
