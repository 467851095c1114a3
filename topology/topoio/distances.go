package topoio

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
)

// distances is a square table of lengths, with a row and a column for each node.
type distances struct {
	names []string
	rows  []textfile.Row
	// labels is how many cells stand before the lengths in each row: 1 for a node's name, or 0.
	labels int
	// top is the row of names above the square, if there is one.
	top textfile.Row
	// titles are the corner and the lines above the square. One of them may give the unit.
	titles []string
}

// cell returns the length from one node to another, as it is written.
func (m distances) cell(from, to int) string { return m.rows[from].Cell(m.labels + to) }

func isNoLink(cell string) bool {
	if x, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64); err == nil {
		return x == 0 || x == -1 || math.IsInf(x, 1)
	}
	return cell == "" || cell == "-" || cell == "–" || cell == "∞"
}

// asDistances reports whether the rows are a square with nothing on its diagonal, below any titles
// and counts.
func (d *draft) asDistances(rows []textfile.Row) (distances, bool) {
	rows = d.withoutTotalsOfSquare(rows)
	for skipped := range min(len(rows)-1, textfile.MaxPreamble) {
		if m, ok := asSquare(rows[skipped:]); ok {
			for _, title := range rows[:skipped] {
				m.titles = append(m.titles, strings.Join(title.Cells, " "))
			}
			return m, true
		}
		cells := rows[skipped].Cells
		if skipped > 0 && len(cells) > 1 && textfile.IsNumber(cells[len(cells)-1]) {
			break // this is a row of values, and no title
		}
	}
	return distances{}, false
}

// withoutTotalsOfSquare drops a last row and a last column that are labeled as totals.
func (d *draft) withoutTotalsOfSquare(rows []textfile.Row) []textfile.Row {
	if last := len(rows) - 1; last > 0 && textfile.IsTotal(rows[last].Cell(0)) {
		rows = rows[:last]
	}
	top := slices.IndexFunc(topOf(rows), func(row textfile.Row) bool {
		return len(row.Cells) > 2 && textfile.IsTotal(row.Cells[len(row.Cells)-1]) && !d.isLinkHeader(row)
	})
	if top < 0 {
		return rows
	}
	rows = slices.Clone(rows)
	for i := top; i < len(rows); i++ {
		if width := len(rows[i].Cells); width > 1 {
			rows[i] = rows[i].Slice(0, width-1)
		}
	}
	return rows
}

// asSquare tries each way to label a square. There are at least two rows.
func asSquare(rows []textfile.Row) (distances, bool) {
	if m, ok := labeledOnTop(rows[0], rows[1:]); ok {
		return m, true
	}
	if m, ok := labeledAtSide(rows); ok {
		return m, true
	}
	return unlabeled(rows)
}

// labeledOnTop recognizes a square below a row of names. Its rows may begin with their names too.
func labeledOnTop(top textfile.Row, rows []textfile.Row) (distances, bool) {
	corner := len(top.Cells) - len(rows)
	hasCorner := corner == 1 && !textfile.IsNumber(top.Cell(0))
	if corner != 0 && !hasCorner {
		return distances{}, false
	}
	m := distances{names: top.Cells[corner:], top: top, titles: slices.Clone(top.Cells[:corner])}
	m.rows = inOrderOf(m.names, rows)
	m.labels = 1
	if m.isSquare() {
		return m, true
	}
	m.rows = rows
	m.labels = 0
	return m, !hasCorner && !slices.ContainsFunc(top.Cells, textfile.IsNumber) && m.isSquare()
}

// labeledAtSide recognizes a square whose only names are those at the beginning of its rows.
func labeledAtSide(rows []textfile.Row) (distances, bool) {
	m := distances{rows: rows, labels: 1}
	if len(rows) < 3 || len(rows[0].Cells) < len(rows) || textfile.IsNumber(rows[0].Cell(0)) || !m.isSquare() {
		return distances{}, false
	}
	for _, row := range rows {
		m.names = append(m.names, row.Cell(0))
	}
	return m, true
}

// unlabeled recognizes a square of only numbers, and numbers its nodes from 1.
func unlabeled(rows []textfile.Row) (distances, bool) {
	m := distances{rows: rows}
	isFull := func(row textfile.Row) bool { return len(row.Cells) >= max(len(rows)-1, 2) }
	if !m.isSquare() || !slices.ContainsFunc(rows, isFull) {
		return distances{}, false
	}
	// Three rows of three numbers may just as well be links, and so must be symmetric.
	if len(rows) <= 3 && !m.isSymmetric() {
		return distances{}, false
	}
	for i := range rows {
		m.names = append(m.names, strconv.Itoa(i+1))
	}
	return m, true
}

// inOrderOf returns the row that each name labels, or nil if one has none.
func inOrderOf(names []string, rows []textfile.Row) (ordered []textfile.Row) {
	byLabel := make(map[string]textfile.Row)
	for _, row := range rows {
		byLabel[textfile.Loosely(row.Cell(0))] = row
	}
	for _, name := range names {
		row, ok := byLabel[textfile.Loosely(name)]
		if !ok {
			return nil
		}
		ordered = append(ordered, row)
	}
	return ordered
}

// isSquare reports whether the rows fit a square, begin with numbers and have an empty diagonal.
func (m distances) isSquare() bool {
	for i, row := range m.rows {
		width := len(row.Cells) - m.labels
		// With no label, a row must reach the diagonal to show that it belongs to a square.
		isTooShort := m.labels == 0 && width < i
		beginsWithLength := isNoLink(m.cell(i, 0)) || mayBeLength(m.cell(i, 0))
		if width > len(m.rows) || isTooShort || !beginsWithLength || !isNoLink(m.cell(i, i)) {
			return false
		}
	}
	return len(m.rows) > 1
}

func (m distances) isSymmetric() bool {
	for i := range m.rows {
		for j := range m.rows {
			if m.cell(i, j) != m.cell(j, i) {
				return false
			}
		}
	}
	return true
}

// checkCells refuses a spreadsheet's error among the names or the lengths. It also refuses a formula
// with no value, which would pass for the lack of a link.
func (m distances) checkCells() error {
	columns := make([]int, len(m.rows)+1)
	for i := range columns {
		columns[i] = i
	}
	if err := m.top.CheckCells(columns[:len(m.top.Cells)]...); err != nil {
		return err
	}
	for _, row := range m.rows {
		if err := row.CheckCells(columns[:m.labels+len(m.rows)]...); err != nil {
			return err
		}
	}
	return nil
}

// readDistances adds a link for each length. One triangle of the square stands for both directions,
// and a square of only 0 and 1 says which nodes are adjacent, but not how far apart they are.
func (d *draft) readDistances(table *textfile.Table, m distances) error {
	title := vocabulary.Match(m.titles, d.choices, vocabulary.LinkLength)
	if err := title.Err(); err != nil {
		return m.rows[0].Errorf(-1, "above the matrix, %w", err)
	}
	if err := m.checkCells(); err != nil {
		return err
	}
	kmPer := title.Column(vocabulary.LinkLength).Factor
	hasUpper, hasLower, hasOnlyOnes := false, false, true
	for i, row := range m.rows {
		d.nodes = append(d.nodes, draftNode{id: m.names[i], line: row.Line})
		for j := range len(row.Cells) - m.labels {
			if isNoLink(m.cell(i, j)) {
				continue
			}
			x, factor, err := distanceIn(table, row, m.labels+j, kmPer)
			if err != nil {
				return err
			}
			if err := d.appendLink(draftLink{from: m.names[i], to: m.names[j], km: x * factor, hasKm: true, line: row.Line}); err != nil {
				return err
			}
			hasUpper = hasUpper || j > i
			hasLower = hasLower || j < i
			hasOnlyOnes = hasOnlyOnes && x == 1
		}
	}

	d.warnings = append(d.warnings, table.Warnings()...)

	n := len(m.rows)
	linksOfFullMesh := n * (n - 1) / 2
	if hasUpper && hasLower {
		d.listing = eachDirection
		linksOfFullMesh *= 2
	}
	if n > 4 && len(d.links) >= linksOfFullMesh {
		d.warnf("the matrix joins every two nodes by a fiber: write 0 where there is none")
	}
	if hasOnlyOnes {
		d.whyNoLength = "the matrix has only 0 and 1"
		for i := range d.links {
			d.links[i].km = 0
			d.links[i].hasKm = false
		}
	}
	return nil
}

// distanceIn returns the number in a cell, and the km in one of its units. That is kmPer, unless the
// cell names a unit of its own.
func distanceIn(table *textfile.Table, row textfile.Row, column int, kmPer float64) (x, factor float64, err error) {
	x, unit, err := table.NumberWithUnit(row, column, "length")
	if err != nil || unit == "" {
		return x, kmPer, err
	}
	factor, known := vocabulary.Length.Factor(vocabulary.Fold(unit))
	if !known {
		return 0, 0, row.Errorf(column, "unknown unit of length %s: use %s", textfile.Quote(unit), vocabulary.Length.Units())
	}
	return x, factor, nil
}
