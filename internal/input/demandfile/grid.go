package demandfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
)

// grid reads a table that has no header: a square, or a list of source, target and value.
type grid struct {
	*reader
	*list
	table *textfile.Table
	rows  []textfile.Row
}

// readGrid reads the rows below any titles. The suspect is a title that may be a header, or nil.
func (r *reader) readGrid(table *textfile.Table, rows []textfile.Row, suspect *textfile.Columns) (*File, error) {
	if len(rows) == 0 {
		return nil, errors.New("this is neither a square table nor a list with columns such as source,target," + r.Purpose.sizes()[0].String())
	}
	g := &grid{reader: r, list: r.newList(), table: table, rows: rows}
	g.dropTotals()
	g.dropRemarks()
	if err := g.read(suspect); err != nil {
		return nil, err
	}
	return g.finish(), nil
}

// isBlank reports whether a cell of a square says that there is no traffic.
func isBlank(cell string) bool { return cell == "" || cell == "-" || cell == "–" }

// dropTotals drops a last row and a last column that are labeled as totals.
func (g *grid) dropTotals() {
	isTotal := func(cell string) bool { return textfile.IsTotal(cell) && !g.isNode(cell) }
	if last := len(g.rows) - 1; last > 0 && isTotal(g.rows[last].Cell(0)) {
		g.warn(fmt.Sprintf("line %d: %s", g.rows[last].Line, TotalIsSkipped))
		g.rows = g.rows[:last]
	}
	top := g.rows[0]
	if last := len(top.Cells) - 1; last > 1 && isTotal(top.Cell(last)) {
		g.warn(fmt.Sprintf("the column %s is skipped, as it holds totals", vocabulary.Quote(top.Cell(last))))
		g.rows = slices.Clone(g.rows)
		for i, row := range g.rows {
			g.rows[i] = row.Slice(0, max(len(row.Cells)-1, 1))
		}
	}
}

// dropRemarks drops the columns that stand to the right of a square that is labeled with all the nodes.
func (g *grid) dropRemarks() {
	size, top := g.topo.NumNodes()+1, g.rows[0]
	if len(g.rows) != size || len(top.Cells) <= size {
		return
	}
	labels, others := top.Cells[1:size], top.Cells[size:]
	isUnknown := func(cell string) bool { return !g.isNode(cell) }
	if slices.ContainsFunc(labels, isUnknown) || slices.ContainsFunc(others, g.isNode) || slices.ContainsFunc(others, textfile.IsNumber) {
		return
	}
	// A row that is wider than the labels may have been shifted by a decimal comma, so it stays an error.
	if slices.ContainsFunc(g.rows, func(row textfile.Row) bool { return row.CheckWidth(top) != nil }) {
		return
	}
	g.warn("a column that is not headed by a node is not used: " + vocabulary.List(others))
	g.rows = slices.Clone(g.rows)
	for i, row := range g.rows {
		g.rows[i] = row.Slice(0, size)
	}
}

// read tells a square from a list by the table's shape, and finds the labels of a square.
func (g *grid) read(suspect *textfile.Columns) error {
	nodes, height, width := g.topo.NumNodes(), len(g.rows), 0
	for _, row := range g.rows {
		width = max(width, len(row.Cells))
	}
	top := g.rows[0]
	hasEmptyCorner := top.Cell(0) == "" && height == width
	topIsLabels := hasEmptyCorner || !slices.ContainsFunc(top.Cells[1:], textfile.IsNumber)
	isList := !slices.ContainsFunc(g.rows, func(row textfile.Row) bool { return !g.isListed(row) })

	switch {
	case isList && nodes == 3 && height == 3 && textfile.IsNumber(top.Cell(0)):
		return top.Errorf(-1, "these three rows could be a square or a list: add labels, or the header source,target,%v", g.Purpose.sizes()[0])
	case isList:
		return g.readList(suspect)
	case height == nodes && width <= nodes+1 && !topIsLabels:
		return g.readSquare(square{rows: g.rows, hasRowLabels: width > nodes})
	case height == nodes+1 && width == nodes && len(top.Cells) == nodes:
		return g.readSquare(square{labels: &top, rows: g.rows[1:]})
	case height == width && (height == nodes+1 || topIsLabels):
		corner := ""
		if len(top.Cells) == width {
			corner = top.Cell(0)
			top = top.Slice(1, width)
		}
		return g.readSquare(square{corner: corner, labels: &top, rows: g.rows[1:], hasRowLabels: true})
	case width == 3 && height > 3:
		return g.readList(suspect) // Its error, if any, says what is wrong with the list.
	}
	return fmt.Errorf("the table has %d rows and %d columns, but the topology has %d nodes", height, width, nodes)
}

// isListed reports whether a row is two nodes and a number.
func (g *grid) isListed(row textfile.Row) bool {
	mayBeOfSquare := row.Cell(0) == row.Cell(1) && len(g.rows) == g.topo.NumNodes()
	return len(row.Cells) == 3 && !mayBeOfSquare &&
		g.isNode(row.Cell(0)) && g.isNode(row.Cell(1)) && textfile.IsNumber(row.Cell(2))
}

func (g *grid) readList(suspect *textfile.Columns) error {
	assumption := fmt.Sprintf("the three columns are taken as source, target and %v", g.Purpose.sizes()[0])
	switch {
	case suspect == nil && g.Purpose == Weights:
		g.warn("the table has no header, so " + assumption)
	case suspect == nil:
		g.warn("the table has no header, so " + assumption + ", in Gb/s")
	case g.Purpose == Requests && len(suspect.Used()) > 0:
		// A known heading, such as slots, may contradict the assumption.
		return errors.New("some of its headings are known")
	default:
		g.warn(fmt.Sprintf("%v, so %s", lacksNode(suspect), assumption))
	}
	for _, row := range g.rows {
		source, errSource := nodeIn(g.nodes, row, 0)
		target, errTarget := nodeIn(g.nodes, row, 1)
		size, errSize := g.value(row, 2)
		if err := cmp.Or(row.CheckWidth(g.rows[0]), row.CheckCells(0, 1, 2), errSize, errSource, errTarget); err != nil {
			return err
		}
		if err := g.add(Demand{Source: source, Target: target, Size: size}, row.Line); err != nil {
			return err
		}
	}
	return nil
}

func (g *grid) value(row textfile.Row, column int) (float64, error) {
	return valueIn(g.table, row, vocabulary.Column{Index: column, Factor: 1}, g.Purpose.sizes()[0])
}
