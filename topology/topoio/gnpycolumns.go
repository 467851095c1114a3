package topoio

import (
	"math"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/gnpyfile"
	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
	"github.com/flexgrid-go/eon/internal/linesystem"
)

// This file reads the cells of GNPy's sheets. Their headings are fixed by GNPy, so they are not part
// of the vocabulary.

// side is one of the two directions that a row describes. East is from Node A to Node Z.
type side int

const (
	east side = iota
	west
)

// hasEastTitle reports whether a row has the title that GNPy requires above the columns of a link.
func hasEastTitle(row textfile.Row) bool {
	return slices.ContainsFunc(row.Cells, func(cell string) bool { return slices.Contains(vocabulary.Words(cell), "east") })
}

// sidedColumns are the columns of a sheet that may have each heading once for each side.
type sidedColumns struct {
	table  *textfile.Table
	bySide [2]map[string]int
}

// findSides finds the columns whose headings begin as the given ones do, and accounts for them. The
// west side begins where a heading is repeated. A column that has a meaning already, or that the user
// said to ignore, is left alone.
func findSides(table *textfile.Table, c *textfile.Columns, headings []string) *sidedColumns {
	s := &sidedColumns{table: table, bySide: [2]map[string]int{{}, {}}}
	unused := c.Unused()
	current := east
	for column, text := range c.Top.Cells {
		folded := vocabulary.Fold(text)
		i := slices.IndexFunc(headings, func(heading string) bool { return strings.HasPrefix(folded, vocabulary.Fold(heading)) })
		if i < 0 || !slices.Contains(unused, text) {
			continue
		}
		if _, isRepeated := s.bySide[east][headings[i]]; isRepeated {
			current = west
		}
		if _, isTaken := s.bySide[current][headings[i]]; !isTaken {
			s.bySide[current][headings[i]] = column
			c.Excuse(column)
		}
	}
	return s
}

// sideCells are the cells of one side of a row.
type sideCells struct {
	draft   *draft
	table   *textfile.Table
	row     textfile.Row
	columns map[string]int
}

func (d *draft) cellsOf(s *sidedColumns, row textfile.Row, which side) sideCells {
	return sideCells{draft: d, table: s.table, row: row, columns: s.bySide[which]}
}

// text returns the cell under a heading, or "" if there is no such column.
func (c sideCells) text(heading string) string {
	column, exists := c.columns[heading]
	if !exists {
		return ""
	}
	return c.row.Cell(column)
}

// names returns the names in a cell, which are joined by bars. The list is never nil.
func (c sideCells) names(heading string) []string {
	names := []string{}
	for name := range strings.SplitSeq(c.text(heading), "|") {
		name = strings.TrimSpace(name)
		if name != "" {
			names = append(names, name)
		}
	}
	return names
}

// number returns the figure under a heading. As in GNPy's JSON, one that makes no sense gets a warning
// and counts as absent, because the file is still of use for its nodes and lengths.
func (c sideCells) number(heading string, within gnpyfile.Unit) linesystem.Optional {
	if c.text(heading) == "" {
		return linesystem.Optional{}
	}
	x, err := c.table.Number(c.row, c.columns[heading], heading)
	if err != nil || math.IsNaN(x) || x < within.Low || x > within.High {
		c.draft.warnf("%v", c.row.Errorf(c.columns[heading], "%s %s is not a number from %g to %g, and is ignored",
			heading, textfile.Quote(c.text(heading)), within.Low, within.High))
		return linesystem.Optional{}
	}
	return linesystem.Given(x)
}
