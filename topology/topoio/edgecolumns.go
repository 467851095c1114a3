package topoio

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/textfile"
)

// edgeColumns says where an edge list has its values. The length is -1 if absent.
type edgeColumns struct {
	source, target, length int
	kmPer                  float64
	header                 textfile.Row // or the first row, for its width
}

// findEdgeColumns splits the rows into those above the links, and the links.
func (d *draft) findEdgeColumns(rows []textfile.Row) (c edgeColumns, preamble, links []textfile.Row, err error) {
	for i, row := range rows[:min(len(rows), textfile.MaxPreamble)] {
		if c.source, c.target = row.Column(textfile.SourceNames), row.Column(textfile.TargetNames); isHeader(row, c, rows[i+1:]) {
			c.header = row
			if c.length, c.kmPer, err = d.pickLength(row.Cells, row.Line); c.length < 0 && len(row.Cells) > 2 && err == nil {
				err = d.guessLength(&c)
			}
			return c, rows[:i], rows[i+1:], cmp.Or(err, row.CheckHeader(c.source, c.target, c.length))
		}
		if len(row.Cells) > 2 && textfile.IsNumber(withoutKm(row.Cells[2])) {
			break
		}
	}
	return d.findByPosition(rows)
}

// isHeader does not take a link between nodes named A and B for a header.
func isHeader(row textfile.Row, c edgeColumns, rest []textfile.Row) bool {
	if c.source < 0 || c.target < 0 || slices.ContainsFunc(row.Cells, func(cell string) bool { return textfile.IsNumber(withoutKm(cell)) }) {
		return false
	}
	if len(row.Cells[c.source]) > 1 || len(rest) > 0 && textfile.IsNumber(rest[0].Cell(0)) {
		return true
	}
	return slices.ContainsFunc(row.Cells, func(cell string) bool { rank, _ := lengthRank(cell); return rank >= 0 })
}

// guessLength looks for a heading that merely has km in it.
func (d *draft) guessLength(c *edgeColumns) error {
	for i, heading := range c.header.Cells {
		if i == c.source || i == c.target || !strings.HasSuffix(textfile.Fold(heading), "km") {
			continue
		}
		if c.length >= 0 {
			return textfile.Errorf(c.header.Line, "both %q and %q could be the length: head the right one km", c.header.Cells[c.length], heading)
		}
		c.length = i
	}
	if c.length < 0 {
		d.warnf("line %d: no column is headed as a length, such as km", c.header.Line)
	}
	return nil
}

// findByPosition takes the columns for source, target and, if there are three, km.
func (d *draft) findByPosition(rows []textfile.Row) (c edgeColumns, preamble, links []textfile.Row, err error) {
	c = edgeColumns{source: 0, target: 1, length: 2, kmPer: 1}
	top := rows[:min(len(rows), textfile.MaxPreamble)]
	first := slices.IndexFunc(top, func(r textfile.Row) bool {
		return len(r.Cells) > 2 && textfile.IsNumber(withoutKm(r.Cells[len(r.Cells)-1])) && !isTitle(r, rows)
	})
	if first < 0 {
		c.length, first = -1, slices.IndexFunc(top, func(r textfile.Row) bool { return len(r.Cells) == 2 && !isTitle(r, rows) })
		if first >= 0 && len(rows[len(rows)-1].Cells) == 2 && isCounts(rows[first], rows[first+1:]) {
			first++
		}
	}
	if first < 0 {
		return c, nil, nil, errors.New("this is not a topology in a known format: an edge list has a source, a target and km in each row")
	}
	if c.header = rows[first]; len(c.header.Cells) > 3 {
		return c, nil, nil, textfile.Errorf(c.header.Line, "%d columns are ambiguous without a header: add one that names source, target and km", len(c.header.Cells))
	}
	for _, row := range rows[:first] {
		if _, counts := wholes(row); counts {
			continue
		}
		if len(row.Cells) > 1 && namesNode(row, rows[first:]) || textfile.IsNumber(row.Cell(0)) && textfile.IsNumber(row.Cell(1)) {
			return c, nil, nil, textfile.Errorf(row.Line, "length %s is missing or not a number", textfile.Quote(row.Cell(2)))
		}
		if len(row.Cells) == len(c.header.Cells) && (row.Column("source") > 0 || row.Column("target destination") > 1) {
			return c, nil, nil, textfile.Errorf(row.Line, "the header lacks a source or a target")
		}
		if _, unit := textfile.Unit(row.Cell(2)); unit != "" {
			var known bool
			if c.kmPer, known = textfile.KmPer(unit); !known {
				return c, nil, nil, textfile.Errorf(row.Line, "%s is not a length in km, m or mi", textfile.Quote(row.Cell(2)))
			}
		}
		d.warnf("line %d is skipped as a title or an unknown header: the columns are taken as source, target and length", row.Line)
	}
	return c, rows[:first], rows[first:], nil
}

// isTitle reports whether a row is words above a list of numbered nodes.
func isTitle(row textfile.Row, all []textfile.Row) bool {
	last := all[len(all)-1]
	return !textfile.IsNumber(row.Cell(0)) && textfile.IsNumber(last.Cell(0)) && textfile.IsNumber(last.Cell(1)) && !namesNode(row, all)
}

// namesNode reports whether a row's first or second cell is a node in another row.
func namesNode(row textfile.Row, links []textfile.Row) bool {
	return slices.ContainsFunc(links, func(l textfile.Row) bool {
		ends := l.Cells[:min(len(l.Cells), 2)]
		return l.Line != row.Line && (slices.Contains(ends, row.Cell(0)) || slices.Contains(ends, row.Cell(1)) && !textfile.IsNumber(row.Cell(1)))
	})
}

// wholes reads a row of one or two whole numbers.
func wholes(row textfile.Row) (numbers []int, ok bool) {
	for _, cell := range row.Cells {
		for field := range strings.FieldsSeq(cell) {
			n, whole := textfile.Whole(field)
			if numbers = append(numbers, n); !whole || len(numbers) > 2 {
				return nil, false
			}
		}
	}
	return numbers, true
}

// isCounts reports whether a row, which could be a link, counts the nodes and links
// of the rows below it.
func isCounts(row textfile.Row, links []textfile.Row) bool {
	nodes := make(map[string]bool)
	for _, l := range links {
		nodes[l.Cell(0)], nodes[l.Cell(1)] = true, true
	}
	counts, ok := wholes(row)
	return ok && len(links) > 0 && len(counts) == 2 && counts[0] == len(nodes) && (countsLinks(counts[1], len(links)) || !nodes[row.Cell(1)] && counts[1] > len(links))
}

// countsLinks allows for a count of fibers over a list of directions, and the reverse.
func countsLinks(count, rows int) bool { return count == rows || count == 2*rows || 2*count == rows }
