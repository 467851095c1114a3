package demandfile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
	"github.com/flexgrid-go/eon/topology"
)

// Rows is a table of demands whose header has been found. Drop the meanings that you turn out to
// have no use for, call Err, and then call [Rows.Next] for each row.
type Rows struct {
	*textfile.Columns
	Table *textfile.Table
	Nodes textfile.Nodes
	// Totals counts the rows of totals that were skipped so far.
	Totals Tally

	sizes          []*vocabulary.Meaning
	source, target int
	// unread are the rows that were taken from the table in the search for its header.
	unread []textfile.Row
	// mayHoldSize are the unused columns of a table that has no column of sizes.
	mayHoldSize []int
}

// Row is a row of a table of demands, with its two nodes.
type Row struct {
	textfile.Row
	Source, Target topology.NodeID
}

func (r *reader) newRows(table *textfile.Table, header *textfile.Columns, unread []textfile.Row) *Rows {
	dropDoubtfulRate(header.Header)
	rows := &Rows{
		Columns: header,
		Table:   table,
		Nodes:   r.nodes,
		sizes:   r.Purpose.sizes(),
		source:  header.Column(vocabulary.Source).Index,
		target:  header.Column(vocabulary.Target).Index,
		unread:  unread,
	}
	if !rows.HasSize() {
		rows.mayHoldSize = sizeCandidates(header.Header, header.Top.Cells)
	}
	return rows
}

// HasSize reports whether some column gives the demands their size. If none does, they are bare pairs.
func (t *Rows) HasSize() bool { return slices.ContainsFunc(t.sizes, t.Has) }

// Next returns the next row, or [io.EOF]. It skips rows of totals, and has checked the cells that
// have a meaning.
func (t *Rows) Next() (Row, error) {
	for {
		row, err := t.take()
		if err != nil {
			return Row{}, err
		}
		source, errSource := nodeIn(t.Nodes, row, t.source)
		target, errTarget := nodeIn(t.Nodes, row, t.target)
		if errSource != nil && errTarget != nil && beginsWithTotal(row) {
			t.Totals.Add(row.Line)
			continue
		}
		return Row{row, source, target}, cmp.Or(t.Check(row), errSource, errTarget, t.checkBarePair(row))
	}
}

func (t *Rows) take() (textfile.Row, error) {
	if len(t.unread) == 0 {
		return t.Table.Next()
	}
	row := t.unread[0]
	t.unread = t.unread[1:]
	return row, nil
}

// checkBarePair refuses to take a row as a bare pair if its size may stand in an unused column.
func (t *Rows) checkBarePair(row textfile.Row) error {
	for _, column := range t.mayHoldSize {
		if column >= len(row.Cells) {
			break // A short row must not cost as much as a wide header.
		}
		if mayBeSize(t.Top.Cell(column), row.Cell(column)) {
			return t.Top.Errorf(column, "%w", lacksSize(t.Header, t.sizes, t.Top.Cell(column)))
		}
	}
	return nil
}

// nodeIn returns the node that a cell names.
func nodeIn(nodes textfile.Nodes, row textfile.Row, column int) (topology.NodeID, error) {
	id, err := nodes.Named(row.Cell(column))
	if err != nil && row.Cell(column) == "" {
		return id, row.Errorf(column, "a node is missing from the row %s", vocabulary.Quote(strings.Join(row.Cells, ",")))
	}
	if err != nil {
		return id, row.Errorf(column, "%w", err)
	}
	return id, nil
}

func beginsWithTotal(row textfile.Row) bool {
	first := slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" })
	return textfile.IsTotal(row.Cell(first))
}

// Weight returns a row's weight in a traffic matrix. A bare pair has the weight 1.
func (t *Rows) Weight(row Row) (float64, error) {
	column := t.Column(vocabulary.Weight)
	if column.Index < 0 {
		return 1, nil
	}
	return valueIn(t.Table, row.Row, column, vocabulary.Weight)
}
