package topoio

import (
	"slices"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
)

// edgeList is a table with a link in each row.
type edgeList struct {
	// columns are made up if the table has no header that is understood.
	columns   *textfile.Columns
	hasHeader bool
	// preamble is the titles and counts above the header, and links the rows below it.
	preamble, links []textfile.Row

	// isGNPy is set for GNPy's sheet of links. That sheet repeats its headings for the way back, and
	// back reads those columns.
	isGNPy bool
	back   *textfile.Columns
	// fiberColumns is set if that sheet also has GNPy's title "east", and so describes the line.
	fiberColumns *sidedColumns
}

// findLinkHeader looks for a header among the first rows, and then in a comment above them.
func (d *draft) findLinkHeader(table *textfile.Table, rows []textfile.Row) (list edgeList, found bool) {
	for i, row := range topOf(rows) {
		columns := table.ColumnsOf(row, d.choices, linkMeanings...)
		if headsLinks(columns.Header, row, rows[i+1:]) && !isBareLink(row, rows) {
			return edgeList{columns: columns, hasHeader: true, preamble: rows[:i], links: rows[i+1:]}, true
		}
		if mayBeLength(row.Cell(2)) {
			break // the links have begun
		}
	}
	if len(rows) > 0 && len(table.Remark.Cells) == len(rows[0].Cells) {
		columns := table.ColumnsOf(table.Remark, d.choices, linkMeanings...)
		if headsLinks(columns.Header, table.Remark, rows) {
			return edgeList{columns: columns, hasHeader: true, links: rows}, true
		}
	}
	return edgeList{}, false
}

// isBareLink reports whether a row that could be a header is a link with no length, such as
// "Site 1,Site 2". Another row gives it away by naming one of its nodes. But a first row of single
// words stays a header, since a network may have a node that is named "source".
func isBareLink(row textfile.Row, all []textfile.Row) bool {
	if len(row.Cells) != 2 {
		return false
	}
	if row.Line == all[0].Line && len(vocabulary.Words(row.Cell(0))) == 1 {
		return false
	}
	return slices.ContainsFunc(all, func(other textfile.Row) bool {
		sharesNode := slices.Contains(other.Cells, row.Cell(0)) || slices.Contains(other.Cells, row.Cell(1))
		return len(other.Cells) == 2 && sharesNode && !slices.Equal(other.Cells, row.Cells)
	})
}

// isLinkHeader reports whether a row, taken by itself, is the header of a list of links.
func (d *draft) isLinkHeader(row textfile.Row) bool {
	if !mayBeHeader(row) || slices.ContainsFunc(row.Cells, textfile.IsNumber) {
		return false
	}
	return headsLinks(vocabulary.Match(row.Cells, d.choices, linkMeanings...), row, nil)
}

// headsLinks reports whether a row is the header of the rows below it. It does not take a link
// between nodes that are named A and B, or "Node 1" and "Node 2", for a header.
func headsLinks(h *vocabulary.Header, row textfile.Row, below []textfile.Row) bool {
	if !h.Has(vocabulary.Source) || !h.Has(vocabulary.Target) {
		return false
	}
	// "80 km" ends in a unit as a heading does, so the column that is taken for the length is checked too.
	hasLength := mayBeLength(h.Heading(vocabulary.LinkLength)) && !isChosen(h, vocabulary.LinkLength)
	if hasLength || slices.ContainsFunc(row.Cells, mayBeLength) && slices.ContainsFunc(h.Unused(), mayBeLength) {
		return false
	}
	isWord := len(h.Heading(vocabulary.Source)) > 1
	isAboveNumbers := len(below) > 0 && textfile.IsNumber(below[0].Cell(0))
	return isWord || isAboveNumbers || h.Has(vocabulary.LinkLength) || isChosen(h, vocabulary.Source)
}

// guessableMeanings are those of a link for which a vague heading is taken, with a warning.
var guessableMeanings = []*vocabulary.Meaning{vocabulary.LinkLength, vocabulary.Risk}

// settleHeader checks the header of a list of links, and notes what is assumed or missing in it.
func (d *draft) settleHeader(table *textfile.Table, list *edgeList) error {
	c := list.columns
	list.isGNPy = vocabulary.Fold(c.Heading(vocabulary.Target)) == "nodez" && c.Has(vocabulary.LinkLength)
	if list.isGNPy {
		list.back = d.findWayBack(table, c)
	}
	if list.isGNPy && slices.ContainsFunc(list.preamble, hasEastTitle) {
		d.book = newGNPyBook()
		list.fiberColumns = findSides(table, c, fiberHeadings)
	}
	if !c.Has(vocabulary.LinkSlots) {
		c.Drop(vocabulary.LinkCores) // cores alone make no grid, and may count the fibers of a cable
	}
	if err := c.Err(); err != nil {
		return err
	}
	for _, m := range guessableMeanings {
		if guess := c.Guess(m); guess != "" {
			d.warnf("line %d: %s", c.Top.Line, guess)
		}
	}
	if !c.Has(vocabulary.LinkLength) {
		d.whyNoLength = c.Header.Lacks(vocabulary.LinkLength).Error()
	}
	return nil
}

// findWayBack returns the columns that repeat the heading of the length or of the risk groups. It
// also excuses the repeats of unused headings, so that the warning names each only once.
func (d *draft) findWayBack(table *textfile.Table, c *textfile.Columns) *textfile.Columns {
	repeats := textfile.Row{Line: c.Top.Line, Cells: make([]string, len(c.Top.Cells))}
	var inUse nameSet
	for _, column := range c.Used() {
		inUse.add(c.Top.Cells[column])
	}
	var seen nameSet
	for column, heading := range c.Top.Cells {
		switch {
		case seen.add(heading):
			continue
		case heading == c.Heading(vocabulary.LinkLength), heading == c.Heading(vocabulary.Risk):
			repeats.Cells[column] = heading
			c.Excuse(column)
		case !inUse.has[heading]:
			c.Excuse(column)
		}
	}
	return table.ColumnsOf(repeats, d.choices, vocabulary.LinkLength, vocabulary.Risk)
}
