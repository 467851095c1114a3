package topoio

import (
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
)

// readTables reads a text or a sheet of links, which may have a table of nodes above or below them.
func (d *draft) readTables(table *textfile.Table) error {
	rows, err := table.Rest()
	if err != nil {
		return err
	}
	at := d.findNodeHeader(rows)
	if at < 0 {
		return d.readLinks(table, rows)
	}
	links, nodes := rows[:at], rows[at:]
	if end := slices.IndexFunc(nodes, d.isLinkHeader); end >= 0 {
		links, nodes = nodes[end:], nodes[:end]
	} else if !slices.ContainsFunc(links, d.isLinkHeader) {
		return rows[at].Errorf(-1, "this is a table of nodes (%s), with no links: give it beside a table of links "+
			"(Options.Nodes, or the runner's -nodes)", vocabulary.List(rows[at].Cells))
	}
	if err := d.readLinks(table, withoutLastTitles(links)); err != nil {
		return err
	}
	return d.joinNodes(table, withoutLastTitles(nodes))
}

// readLinks reads a matrix of distances or a list of links.
func (d *draft) readLinks(table *textfile.Table, rows []textfile.Row) error {
	if square, ok := d.asDistances(rows); ok {
		return d.readDistances(table, square)
	}
	return d.readEdgeList(table, withoutTotalOfLinks(rows))
}

// withoutLastTitles drops the title of the next table from the end of this one.
func withoutLastTitles(rows []textfile.Row) []textfile.Row {
	for len(rows) > 1 && len(rows[len(rows)-1].Cells) == 1 {
		rows = rows[:len(rows)-1]
	}
	return rows
}

// withoutTotalOfLinks drops a last row such as "Total,,1250". A link from a node named Sum is kept,
// since it fills as many cells as the row above it, or names a node that another link has too.
func withoutTotalOfLinks(rows []textfile.Row) []textfile.Row {
	if len(rows) < 2 {
		return rows
	}
	others, last := rows[:len(rows)-1], rows[len(rows)-1]
	// A label that is merged over several cells is repeated in them.
	filled := slices.DeleteFunc(slices.Clone(last.Cells), func(cell string) bool { return cell == "" })
	if len(filled) == 0 {
		return rows
	}
	label := filled[0]
	figures := slices.DeleteFunc(filled, func(cell string) bool { return cell == label })
	firstWord, _, _ := strings.Cut(label, " ")

	isTotal := textfile.IsTotal(firstWord) &&
		1+len(figures) < len(others[len(others)-1].Cells) &&
		!slices.ContainsFunc(figures, func(cell string) bool { return !mayBeLength(cell) }) &&
		!slices.ContainsFunc(others, func(row textfile.Row) bool { return slices.Contains(row.Cells, label) })
	if isTotal {
		return others
	}
	return rows
}

// mayBeHeader rules out most rows quickly, since most rows of values end in a number.
func mayBeHeader(row textfile.Row) bool {
	return len(row.Cells) > 1 && !beginsWithDigit(row.Cells[len(row.Cells)-1])
}

func beginsWithDigit(cell string) bool { return cell != "" && '0' <= cell[0] && cell[0] <= '9' }

// topOf returns the rows among which a header may stand.
func topOf(rows []textfile.Row) []textfile.Row { return rows[:min(len(rows), textfile.MaxPreamble)] }
