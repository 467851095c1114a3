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

// takeByPosition is for a list of links with no header that is understood. It takes the columns as
// the source, the target and, if there is a third, the length.
func (d *draft) takeByPosition(table *textfile.Table, rows []textfile.Row) (edgeList, error) {
	first := findFirstLink(rows)
	if first < 0 || len(rows[first].Cells) > 3 {
		return edgeList{}, d.explainNoHeader(table, rows, first)
	}
	list := edgeList{preamble: rows[:first], links: rows[first:]}
	headings := []string{"source", "target", "km"}[:len(rows[first].Cells)]
	for i, row := range list.preamble {
		if _, isCounts := countsIn(row); isCounts {
			continue
		}
		if err := d.checkSkippedRow(table, row, list.links); err != nil {
			return edgeList{}, err
		}
		if i == first-1 && len(row.Cells) == 3 && len(headings) == 3 {
			unit, err := d.unitOfThirdHeading(table, row)
			if err != nil {
				return edgeList{}, err
			}
			headings[2] = "length (" + unit + ")"
		}
		d.warnf("line %d is skipped as a title or an unknown header: the columns are taken as source, target and length "+
			"(it has %s; to say what a column holds, give -column MEANING=HEADING)", row.Line, vocabulary.List(row.Cells))
	}
	list.columns = table.ColumnsOf(textfile.Row{Line: rows[first].Line, Cells: headings}, nil, linkMeanings...)
	return list, refuseCoordinates(list.links)
}

// findFirstLink returns the index of the first row that ends in a length or, if there is none, of
// the first pair of nodes. It returns -1 if there is neither.
func findFirstLink(rows []textfile.Row) int {
	first := slices.IndexFunc(topOf(rows), func(row textfile.Row) bool {
		return len(row.Cells) > 2 && mayBeLength(row.Cells[len(row.Cells)-1]) && !isTitle(row, rows)
	})
	if first >= 0 {
		return first
	}
	first = slices.IndexFunc(topOf(rows), func(row textfile.Row) bool { return len(row.Cells) == 2 && !isTitle(row, rows) })
	if first >= 0 && len(rows[len(rows)-1].Cells) == 2 && countsNodesAndLinks(rows[first], rows[first+1:]) {
		return first + 1
	}
	return first
}

// explainNoHeader returns the error for a table whose columns cannot be taken by their position. The
// index of the first link may be -1. If a row of words may be meant as the header, the error lists them.
func (d *draft) explainNoHeader(table *textfile.Table, rows []textfile.Row, first int) error {
	above := topOf(rows)
	if first >= 0 {
		above = rows[:first]
	}
	var header textfile.Row
	for _, row := range slices.Concat([]textfile.Row{table.Remark}, above) {
		if len(row.Cells) > len(header.Cells) && !slices.ContainsFunc(row.Cells, mayBeLength) {
			header = row
		}
	}
	const unknown = "this is not a topology in a known format: an edge list has a source, a target and km in each row"
	switch {
	case first < 0 && len(header.Cells) > 2:
		return fmt.Errorf("%s: %w", unknown, d.lacksEnd(table, header))
	case first < 0:
		return errors.New(unknown)
	case len(header.Cells) >= len(rows[first].Cells):
		return d.lacksEnd(table, header)
	}
	return rows[first].Errorf(-1, "%d columns are ambiguous without a header: add one that names source, target and km", len(rows[first].Cells))
}

// lacksEnd returns the error for a header that does not say where both nodes of a link are.
func (d *draft) lacksEnd(table *textfile.Table, header textfile.Row) error {
	c := table.ColumnsOf(header, d.choices, linkMeanings...)
	switch {
	case !c.Has(vocabulary.Source):
		return c.Lacks(vocabulary.Source)
	case !c.Has(vocabulary.Target):
		return c.Lacks(vocabulary.Target)
	}
	return c.Lacks(vocabulary.LinkLength) // without one, A and B may be the nodes of a link
}

// checkSkippedRow refuses a row above the first link that is no title. It may be a link with a bad
// length, or a header that puts the columns in another order.
func (d *draft) checkSkippedRow(table *textfile.Table, row textfile.Row, links []textfile.Row) error {
	isNumberedLink := textfile.IsNumber(row.Cell(0)) && textfile.IsNumber(row.Cell(1))
	if isNumberedLink || len(row.Cells) > 1 && namesNode(row, links) {
		return row.Errorf(2, "length %s is missing or not a number", textfile.Quote(row.Cell(2)))
	}
	if len(row.Cells) != len(links[0].Cells) {
		return nil
	}
	h := vocabulary.Match(row.Cells, d.choices, linkMeanings...)
	for place, end := range []*vocabulary.Meaning{vocabulary.Source, vocabulary.Target} {
		isMisplaced := h.Has(end) && h.Column(end).Index != place && h.Column(end).Evidence != vocabulary.Vague
		// Between blanks, a short word such as "from" or "to" is more likely a part of a title.
		isTitleWord := table.SeparatedByBlanks() && len(h.Heading(end)) <= len("from") && !isChosen(h, end)
		if isMisplaced && !isTitleWord {
			return d.lacksEnd(table, row)
		}
	}
	return nil
}

// otherMeasures are headings that show three words between blanks to be a header, and not a title.
const otherMeasures keyList = "cost price capacity slots delay latency loss demand traffic gbps id hops spans x y"

// unitOfThirdHeading returns the unit of length in the row above the links. It refuses a header
// whose third column is not said to be a length.
func (d *draft) unitOfThirdHeading(table *textfile.Table, row textfile.Row) (string, error) {
	c := table.ColumnsOf(row, d.choices, vocabulary.LinkLength)
	if length := c.Column(vocabulary.LinkLength); length.Index == 2 {
		return cmp.Or(length.Unit, "km"), c.Err()
	}
	thirdName, _, _ := strings.Cut(row.Cells[2], "(")
	if table.SeparatedByBlanks() && !otherMeasures.has(thirdName) {
		return "km", nil
	}
	if c.Has(vocabulary.LinkLength) {
		return "", d.lacksEnd(table, row)
	}
	return "", c.Lacks(vocabulary.LinkLength)
}

// refuseCoordinates recognizes a table of nodes with no header by its fractions, which stand where
// the targets would be.
func refuseCoordinates(links []textfile.Row) error {
	for _, row := range links {
		if !isFraction(row.Cell(1)) {
			return nil
		}
	}
	if isFraction(links[0].Cell(0)) {
		return nil // the nodes are named 1.1, 1.2 and so on
	}
	return links[0].Errorf(-1, "this looks like a table of nodes, with no links: if it is not, head it source, target and km")
}

func isFraction(cell string) bool {
	_, isWhole := textfile.Whole(cell)
	return !isWhole && textfile.IsNumber(cell)
}

// isTitle reports whether a row is words above a list of numbered nodes.
func isTitle(row textfile.Row, all []textfile.Row) bool {
	last := all[len(all)-1]
	areNumbered := textfile.IsNumber(last.Cell(0)) && textfile.IsNumber(last.Cell(1))
	return areNumbered && !textfile.IsNumber(row.Cell(0)) && !namesNode(row, all)
}

// namesNode reports whether a row's first or second cell is a node in another row. A number in the
// second cell does not count, since a title may end in one.
func namesNode(row textfile.Row, links []textfile.Row) bool {
	secondMayBeNode := !textfile.IsNumber(row.Cell(1))
	return slices.ContainsFunc(links, func(link textfile.Row) bool {
		ends := link.Cells[:min(len(link.Cells), 2)]
		isNamed := slices.Contains(ends, row.Cell(0)) || secondMayBeNode && slices.Contains(ends, row.Cell(1))
		return isNamed && link.Line != row.Line
	})
}
