package demandfile

import (
	"cmp"
	"slices"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
	"github.com/flexgrid-go/eon/topology"
)

// square is a table with a row for each source and a column for each target.
type square struct {
	// labels name the targets, and are nil if the columns have none. The corner stands before them.
	labels *textfile.Row
	corner string
	rows   []textfile.Row
	// hasRowLabels is set if each row begins with the name of its source.
	hasRowLabels bool
}

func (g *grid) readSquare(s square) error {
	sources, targets, err := s.nodes(g.nodes)
	if err != nil {
		return err
	}
	unit := vocabulary.Match([]string{s.corner}, nil, vocabulary.Gbps).Column(vocabulary.Gbps).Unit
	factor := g.gbpsPer(unit)
	g.demands = slices.Grow(g.demands, s.mostDemands())
	for i, row := range s.rows {
		if s.hasRowLabels {
			row = row.Slice(1, len(row.Cells))
		}
		if err := g.readSquareRow(row, sources[i], targets, factor); err != nil {
			return err
		}
	}
	return nil
}

// mostDemands counts the cells that may hold a demand. A square may have millions, and a list that
// grew to that length would leave several times its size to the garbage collector.
func (s square) mostDemands() (count int) {
	for _, row := range s.rows {
		for _, cell := range row.Cells {
			if !isBlank(cell) && cell != "0" {
				count++
			}
		}
	}
	return count
}

// nodes returns the source of each row and the target of each column. Labels on one side serve for
// both. With no labels, the order is that of the topology.
func (s square) nodes(nodes textfile.Nodes) (sources, targets []topology.NodeID, err error) {
	isSource := make(map[topology.NodeID]bool)
	isTarget := make(map[topology.NodeID]bool)
	for i, row := range s.rows {
		source, target := topology.NodeID(i), topology.NodeID(i)
		var errSource, errTarget error
		if s.hasRowLabels {
			source, errSource = nodeIn(nodes, row, 0)
			target = source
		}
		if s.labels != nil {
			target, errTarget = nodeIn(nodes, *s.labels, i)
		}
		if !s.hasRowLabels {
			source = target
		}
		if err := cmp.Or(errTarget, errSource); err != nil {
			return nil, nil, err
		}
		if isSource[source] || isTarget[target] {
			return nil, nil, row.Errorf(-1, "the label of this row, or of its column, is repeated")
		}
		isSource[source] = true
		isTarget[target] = true
		sources = append(sources, source)
		targets = append(targets, target)
	}
	return sources, targets, nil
}

func (g *grid) readSquareRow(row textfile.Row, source topology.NodeID, targets []topology.NodeID, factor float64) error {
	// A row may be wholly empty, or lack a last cell that lies on the diagonal.
	given := len(row.Cells)
	lacksOnlyDiagonal := given == len(targets)-1 && targets[given] == source
	if given != 0 && given != len(targets) && !lacksOnlyDiagonal {
		return row.Errorf(-1, "the row has %d values, not %d: write 0 where there is no traffic", given, len(targets))
	}
	what := g.Purpose.sizes()[0]
	for column, cell := range row.Cells {
		// People mark the diagonal with all kinds of sign.
		if targets[column] == source && !textfile.IsNumber(cell) {
			continue
		}
		if err := row.CheckCells(column); err != nil {
			return err
		}
		if isBlank(cell) {
			continue
		}
		size, err := valueIn(g.table, row, vocabulary.Column{Index: column, Factor: factor}, what)
		if err != nil && targets[column] != source {
			return err
		}
		if size == 0 {
			continue // This pair has no demand, so none is skipped.
		}
		d := Demand{Source: source, Target: targets[column], Size: vocabulary.Scale(size, factor)}
		if err := g.add(d, row.Line); err != nil {
			return err
		}
	}
	return nil
}
