package demandfile

import (
	"slices"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
)

// Services are GNPy's service requests, in one of their two forms. They have many constraints, and
// refer to each other, so they are left for the caller to read.
type Services struct {
	// JSON is the object that has the list of requests. It is nil for a sheet.
	JSON *tree.Value
	// Header is that of the sheet, in which only the source and the target have a meaning so far.
	Header *textfile.Columns
	// Table is the sheet, and Rows are all its rows below the header.
	Table *textfile.Table
	Rows  []textfile.Row
}

// findServices returns the object that has GNPy's list of requests, or nil. That is root itself,
// unless the YANG form or a request to GNPy's API wraps it.
func findServices(root *tree.Value) *tree.Value {
	for v := root; v != nil; v = v.Get("services", "service", "api", "request") {
		if v.Get("path-request") != nil {
			return v
		}
	}
	return nil
}

// headsServices reports whether a header has two headings that only GNPy's Service sheet has.
func headsServices(header textfile.Row) bool {
	has := func(folded string) bool {
		return slices.ContainsFunc(header.Cells, func(cell string) bool { return vocabulary.Fold(cell) == folded })
	}
	return has("trxtype") && has("systemspacing")
}

// readServiceSheet is given the header, and the rows that have been read past it.
func (r *reader) readServiceSheet(table *textfile.Table, top textfile.Row, rows []textfile.Row) (*File, error) {
	rest, err := table.Rest()
	if err != nil {
		return nil, err
	}
	return &File{Services: &Services{
		Header: table.ColumnsOf(top, r.Choices, vocabulary.Source, vocabulary.Target),
		Table:  table,
		Rows:   append(rows, rest...),
	}}, nil
}
