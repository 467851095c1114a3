package topoio

import (
	"errors"
	"io"
	"slices"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
)

// readWorkbook reads the sheet of links and, unless the nodes come in a file of their own, any sheet
// of nodes. It returns the sheet of links, which is where a later error about a link lies.
func (d *draft) readWorkbook(book textfile.Document, o Options) (textfile.Choice, error) {
	links, err := book.Choose(vocabulary.Links, o.Sheet, d.fitOfLinks)
	if err != nil {
		return links, err
	}
	isNamed := o.Sheet != "" || vocabulary.Links.Names(links.Sheet.Name)
	if !isNamed && d.holdsKeysAndValues(links.Sheet.Table()) {
		return links, links.Locate(errors.New("this looks like notes, and not like links: if they are links, head them source and target"))
	}
	if err := d.readTables(links.Table); err != nil {
		return links, links.Locate(err)
	}

	var accounted []textfile.Sheet
	if o.Nodes == nil {
		accounted, err = d.readNodeSheet(book, links.Sheet, o.NodesSheet)
	}
	if d.book != nil {
		accounted = append(accounted, d.readEquipmentSheets(book)...)
		accounted = append(accounted, book.SheetsNamed("Service")...) // It is for the reader of demands.
	}
	d.warnings = append(d.warnings, links.Warnings(accounted...)...)
	return links, err
}

// readNodeSheet reads the sheet that the user named, or else the best sheet of nodes, if there is
// one. It returns the sheets that it has accounted for, by reading them or by warning of them.
func (d *draft) readNodeSheet(book textfile.Document, links textfile.Sheet, name string) ([]textfile.Sheet, error) {
	if name != "" {
		sheet, err := d.readNodes(book, name)
		return []textfile.Sheet{sheet}, err
	}
	fitting := slices.DeleteFunc(slices.Clone(book.Sheets), func(s textfile.Sheet) bool {
		return s == links || s.Hidden || d.fitOfNodes(s.Table()) == textfile.NoFit
	})
	if len(fitting) == 0 {
		return nil, nil
	}
	_, err := d.readNodes(textfile.Document{Sheets: fitting}, "")
	return fitting, err
}

// readNodeFile reads [Options.Nodes], which may be a workbook too.
func (d *draft) readNodeFile(r io.Reader, sheet string) error {
	doc, err := textfile.Load(r)
	if err != nil {
		return err
	}
	_, err = d.readNodes(doc, sheet)
	return err
}

// readNodes reads the table of nodes in a text or a workbook, and returns the sheet that it took.
func (d *draft) readNodes(doc textfile.Document, sheet string) (textfile.Sheet, error) {
	nodes, err := doc.Choose(vocabulary.Nodes, sheet, d.fitOfNodes)
	if err != nil {
		return textfile.Sheet{}, err
	}
	d.warnings = append(d.warnings, nodes.Warnings()...)
	return nodes.Sheet, nodes.Locate(d.readNodeTable(nodes.Table))
}

// firstRows returns the rows among which a header may stand. Any error comes again when the sheet
// is read.
func firstRows(table *textfile.Table) (rows []textfile.Row) {
	for range textfile.MaxPreamble {
		row, err := table.Next()
		if err != nil {
			break
		}
		rows = append(rows, row)
	}
	return rows
}

func (d *draft) fitOfNodes(table *textfile.Table) textfile.Fit {
	if d.findNodeHeader(firstRows(table)) < 0 {
		return textfile.NoFit
	}
	return textfile.FitsByHeadings
}

// fitOfLinks judges a sheet. A header with no length says little, since demands have a source and a
// target too.
func (d *draft) fitOfLinks(table *textfile.Table) textfile.Fit {
	rows := firstRows(table)
	if list, hasHeader := d.findLinkHeader(table, rows); hasHeader {
		if list.columns.Has(vocabulary.LinkLength) {
			return textfile.FitsByHeadings
		}
		return textfile.FitsByShape
	}
	if d.findNodeHeader(rows) >= 0 {
		return textfile.NoFit
	}
	rest, _ := table.Rest() // an error comes again when the sheet is read
	rows = append(rows, rest...)
	if _, isSquare := d.asDistances(rows); isSquare || isShapedLikeLinks(withoutTotalOfLinks(rows)) {
		return textfile.FitsByShape
	}
	return textfile.NoFit
}

// isShapedLikeLinks reports whether rows with no header are pairs of nodes, which all have a length
// or else can make a network.
func isShapedLikeLinks(rows []textfile.Row) bool {
	first := findFirstLink(rows)
	if first < 0 {
		return false
	}
	links := rows[first:]
	if len(links[0].Cells) == 2 {
		return mayBeConnected(links)
	}
	return !slices.ContainsFunc(links, func(row textfile.Row) bool { return len(row.Cells) != 3 || !mayBeLength(row.Cell(2)) })
}

// mayBeConnected tells pairs of nodes from pairs of a key and a value, such as "Author, Jo". Nodes
// come again in other pairs: a connected network has at most one more node than it has links.
func mayBeConnected(pairs []textfile.Row) bool {
	var names nameSet
	for _, row := range pairs {
		names.add(row.Cell(0))
		names.add(row.Cell(1))
	}
	return len(pairs) > 1 && len(names.names) <= len(pairs)+1
}

// holdsKeysAndValues reports whether a sheet would be read as pairs of nodes, but is more likely a
// README. Such a sheet may be the best that a workbook has.
func (d *draft) holdsKeysAndValues(table *textfile.Table) bool {
	rows := firstRows(table)
	if _, hasHeader := d.findLinkHeader(table, rows); hasHeader || d.findNodeHeader(rows) >= 0 {
		return false
	}
	rest, _ := table.Rest() // an error comes again when the sheet is read
	rows = append(rows, rest...)
	if _, isSquare := d.asDistances(rows); isSquare {
		return false
	}
	first := findFirstLink(rows)
	return first >= 0 && len(rows[first].Cells) == 2 && !mayBeConnected(rows[first:])
}
