package topoio

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
)

// nodeColumnMeanings are what a column in a table of nodes may hold.
var nodeColumnMeanings = []*vocabulary.Meaning{
	vocabulary.NodeID, vocabulary.NodeName,
	vocabulary.Latitude, vocabulary.Longitude, vocabulary.X, vocabulary.Y,
	vocabulary.Regenerator, vocabulary.Junction, vocabulary.NodeType,
}

// findNodeHeader returns the index of the row that heads a table of nodes, or -1. That row may come
// after a million links, and matching is slow. So only the first rows of words are matched whatever
// they say, and any other row only if it has one of the usual headings.
func (d *draft) findNodeHeader(rows []textfile.Row) int {
	cellsLeft := 10_000
	for i, row := range rows {
		if !mayBeHeader(row) {
			continue
		}
		if cellsLeft > 0 && !slices.ContainsFunc(row.Cells, beginsWithDigit) {
			cellsLeft -= len(row.Cells)
		} else if !slices.ContainsFunc(row.Cells, isUsualNodeHeading) {
			continue
		}
		if d.isNodeHeader(row) {
			return i
		}
	}
	return -1
}

// isUsualNodeHeading reports whether a cell is "x", or begins as "latitude" or "regenerator" does.
func isUsualNodeHeading(cell string) bool {
	beginning := cell[:min(len(cell), 3)]
	return strings.EqualFold(beginning, "lat") || strings.EqualFold(beginning, "reg") || strings.EqualFold(cell, "x")
}

// isNodeHeader reports whether a row names the nodes, and says where they are or which of them have
// regenerators. A first column beside a latitude names the nodes, whatever its heading.
func (d *draft) isNodeHeader(row textfile.Row) bool {
	h := vocabulary.Match(row.Cells, d.choices, nodeColumnMeanings...)
	isNamed := h.Has(vocabulary.NodeID) || h.Has(vocabulary.NodeName) || h.Column(vocabulary.Latitude).Index > 0
	return isNamed && (hasDegrees(h) || hasXY(h) || h.Has(vocabulary.Regenerator)) && !d.isLinkHeader(row)
}

func hasDegrees(h *vocabulary.Header) bool {
	return h.Has(vocabulary.Latitude) && h.Has(vocabulary.Longitude)
}

func hasXY(h *vocabulary.Header) bool { return h.Has(vocabulary.X) && h.Has(vocabulary.Y) }

// readNodeTable reads a file or a sheet that holds only the nodes.
func (d *draft) readNodeTable(table *textfile.Table) error {
	rows, err := table.Rest()
	if err != nil {
		return err
	}
	if at := d.findNodeHeader(rows); at >= 0 {
		return d.joinNodes(table, rows[at:])
	}
	const needsHeader = "a table of nodes needs a header such as name,latitude,longitude"
	at := slices.IndexFunc(topOf(rows), mayBeHeader)
	if at < 0 {
		return errors.New(needsHeader)
	}
	c := table.ColumnsOf(rows[at], d.choices, nodeColumnMeanings...)
	missing := vocabulary.NodeName
	switch {
	case !c.Has(vocabulary.Latitude) && !hasXY(c.Header):
		missing = vocabulary.Latitude
	case !c.Has(vocabulary.Longitude) && !hasXY(c.Header):
		missing = vocabulary.Longitude
	}
	return fmt.Errorf("%s: %w", needsHeader, c.Lacks(missing))
}

// nodeColumns reads the rows of a table of nodes.
type nodeColumns struct {
	*textfile.Columns
	// id is the column of the IDs or, failing that, of the names. east and north are the meanings
	// of the coordinates, which the table may lack.
	id          int
	east, north *vocabulary.Meaning
	// joinsSites is set if a site that is not of type ROADM only joins its two links, as in GNPy.
	joinsSites bool
	// restrictions is set if the links are in GNPy's form. It reads the amplifiers that a ROADM allows.
	restrictions *sidedColumns
}

// nodeColumnsOf matches the header of a table of nodes, and drops the columns that are of no use.
func (d *draft) nodeColumnsOf(table *textfile.Table, header textfile.Row) nodeColumns {
	c := nodeColumns{Columns: table.ColumnsOf(header, d.choices, nodeColumnMeanings...)}
	c.id = c.Column(vocabulary.NodeID).Index
	if c.id < 0 {
		c.id = max(c.Column(vocabulary.NodeName).Index, 0)
		c.Excuse(c.id)
	}

	c.east, c.north = vocabulary.Longitude, vocabulary.Latitude
	if hasDegrees(c.Header) || !hasXY(c.Header) {
		c.Drop(vocabulary.X)
		c.Drop(vocabulary.Y)
	} else {
		c.east, c.north = vocabulary.X, vocabulary.Y
	}
	if !hasDegrees(c.Header) {
		c.Drop(vocabulary.Longitude)
		c.Drop(vocabulary.Latitude)
	}

	isGNPy := vocabulary.Fold(header.Cell(c.id)) == "city" && c.Has(vocabulary.NodeType)
	isTopologyBench := vocabulary.Fold(c.Heading(vocabulary.NodeName)) == "locationname"
	c.joinsSites = isGNPy || isChosen(c.Header, vocabulary.NodeType)
	if !c.joinsSites {
		c.Drop(vocabulary.NodeType)
	}
	for column, heading := range header.Cells {
		if isGNPy && gnpyNodeColumns.has(heading) || isTopologyBench && topologyBenchNodeColumns.has(heading) {
			c.Excuse(column)
		}
	}
	if d.book != nil {
		c.restrictions = findSides(table, c.Columns, restrictionHeadings)
	}
	return c
}

// joinNodes replaces the nodes that the links named by those of a table, whose first row is its header.
func (d *draft) joinNodes(table *textfile.Table, rows []textfile.Row) error {
	c := d.nodeColumnsOf(table, rows[0])
	if err := c.Err(); err != nil {
		return err
	}
	rows = d.withoutTotalOfNodes(c, rows[1:])
	d.nodes = nil
	for _, row := range rows {
		if err := d.addNodeRow(c, row); err != nil {
			return err
		}
	}
	// The IDs are checked here, while an error can still say that it is in the table of nodes.
	if _, err := d.indexNodes(); err != nil {
		return err
	}
	for _, warning := range c.Warnings() {
		if !slices.Contains(d.warnings, warning) { // the links may be in the same table, and have warned of its comments
			d.warnings = append(d.warnings, "in the table of nodes, "+warning)
		}
	}
	d.renameEnds()
	if c.joinsSites {
		d.joinLinksAt(func(node int) string { return strings.ToUpper(c.Text(rows[node], vocabulary.NodeType)) })
	}
	return nil
}

// withoutTotalOfNodes drops a last row that is labeled as a total, unless a link may name that node.
func (d *draft) withoutTotalOfNodes(c nodeColumns, rows []textfile.Row) []textfile.Row {
	if len(rows) == 0 {
		return rows
	}
	last := rows[len(rows)-1]
	label := last.Cell(c.id)
	name := cmp.Or(c.Text(last, vocabulary.NodeName), label)
	namesTotal := func(l draftLink) bool { return textfile.IsTotal(l.from) || textfile.IsTotal(l.to) }
	if !textfile.IsTotal(label) || name != label || slices.ContainsFunc(d.links, namesTotal) {
		return rows
	}
	d.warnf("in the table of nodes, line %d: a row of totals is skipped", last.Line)
	return rows[:len(rows)-1]
}

func (d *draft) addNodeRow(c nodeColumns, row textfile.Row) error {
	if d.book != nil {
		row = c.WithoutRemarks(row)
		d.readSite(c, row)
	}
	if err := cmp.Or(c.Check(row), row.CheckCells(c.id)); err != nil {
		return err
	}
	x, hasX, errX := optionalNumber(c.Columns, row, c.east)
	y, hasY, errY := optionalNumber(c.Columns, row, c.north)
	if err := cmp.Or(errY, errX); err != nil {
		return err
	}
	n := draftNode{id: row.Cell(c.id), line: row.Line}
	if name := c.Text(row, vocabulary.NodeName); !strings.EqualFold(name, "nan") {
		n.label = oneLine(name)
	}
	n.Longitude, n.Latitude = x, y
	n.Located = hasX && hasY
	n.xy = n.Located && c.east == vocabulary.X
	n.Regenerator = d.isMarked(c, row, vocabulary.Regenerator)
	n.junction = d.isMarked(c, row, vocabulary.Junction)
	return d.appendNode(n)
}

// isMarked reads a cell of yes or no.
func (d *draft) isMarked(c nodeColumns, row textfile.Row, m *vocabulary.Meaning) bool {
	cell := c.Text(row, m)
	if !isYes(cell) && !isNo(cell) {
		d.warnf("line %d: %v %s is neither yes nor no, and is taken for no", row.Line, m, textfile.Quote(cell))
	}
	return isYes(cell)
}

// renameEnds makes each link name its nodes by their IDs. It may have named them by their labels,
// or in another letter case. An ID comes before a label that is spelled the same.
func (d *draft) renameEnds() {
	ids := make(map[string]string)
	for _, n := range d.nodes {
		if key := textfile.Loosely(n.label); ids[key] == "" {
			ids[key] = n.id
		}
		ids[textfile.Loosely(n.id)] = n.id
	}
	renamed := make(map[string]string) // most names come many times
	for i := range d.links {
		for _, end := range [...]*string{&d.links[i].from, &d.links[i].to} {
			if renamed[*end] == "" {
				renamed[*end] = cmp.Or(ids[textfile.Loosely(*end)], *end)
			}
			*end = renamed[*end]
		}
	}
}
