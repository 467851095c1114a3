package topoio

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"github.com/flexgrid-go/eon/internal/input/demandfile"
	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
	"github.com/flexgrid-go/eon/topology"
)

// MatrixOptions say how to read a traffic matrix. The zero value leaves every choice to the reader.
type MatrixOptions struct {
	// Sheet is the sheet to read, if the file is a workbook. If it is empty, the reader chooses one by
	// its name and its content.
	Sheet string
	// Columns gives meanings to headings that the reader does not know. It may be nil.
	Columns *Columns
}

// ReadMatrix reads a traffic matrix for the nodes of t. The file may be:
//
//   - a square table with a row for each source, with or without the names of the nodes;
//   - a table with the columns source, target and weight;
//   - an SNDlib, Net2Plan or node-link file that lists demands;
//   - a benchmark of RSAinstances or of min-RWA.
//
// ReadMatrix returns the pairs whose weight is positive, sorted by source and then by target. A
// pair that is listed twice gets the sum of its weights. The diagonal, and any row or column of
// totals, is ignored. To learn what else was left out, use [ReadMatrixWith].
func ReadMatrix(r io.Reader, t *topology.Topology) ([]topology.Pair, error) {
	pairs, _, err := ReadMatrixWith(r, t, MatrixOptions{})
	return pairs, err
}

// ReadMatrixWith is like [ReadMatrix], but takes options. It also returns warnings, which name each
// column, attribute and sheet that was not used, and say what was assumed.
func ReadMatrixWith(r io.Reader, t *topology.Topology, o MatrixOptions) (pairs []topology.Pair, warnings []string, err error) {
	if t == nil {
		return nil, nil, errNoTopology
	}
	var m matrix
	if err := m.read(r, t, o); err != nil {
		return nil, nil, textfile.Locate("topoio", r, err)
	}
	return mergePairs(m.pairs), m.warnings, nil
}

// maxMatrixRows is the limit on a list of weights, all of which are held in memory.
const maxMatrixRows = 2_100_000

// matrix is a traffic matrix as its file lists it.
type matrix struct {
	pairs    []topology.Pair
	warnings []string
}

func (m *matrix) read(r io.Reader, t *topology.Topology, o MatrixOptions) error {
	file, err := demandfile.Open(r, t, demandfile.Options{Purpose: demandfile.Weights, Sheet: o.Sheet, Choices: o.Columns.choices()})
	if err != nil {
		return err
	}
	m.warnings = file.Warnings
	m.pairs = make([]topology.Pair, 0, len(file.Demands))
	for _, d := range file.Demands {
		m.pairs = append(m.pairs, topology.Pair{Source: d.Source, Target: d.Target, Weight: d.Size})
	}
	if file.Rows != nil {
		err = m.readRows(file.Rows)
	}
	if err == nil && len(m.pairs) == 0 {
		err = errors.New("no pair of different nodes has a positive weight")
	}
	return file.Locate(err)
}

func (m *matrix) readRows(rows *demandfile.Rows) error {
	if err := rows.Err(); err != nil {
		return err
	}
	var loops demandfile.Tally
	for {
		row, err := rows.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		weight, err := rows.Weight(row)
		switch {
		case err != nil:
			return err
		case weight == 0:
		case row.Source == row.Target:
			loops.Add(row.Line)
		case len(m.pairs) == maxMatrixRows:
			return row.Errorf(-1, "the table exceeds the limit of %d rows", maxMatrixRows)
		default:
			m.pairs = append(m.pairs, topology.Pair{Source: row.Source, Target: row.Target, Weight: weight})
		}
	}
	m.warn(rows.Guess(vocabulary.Weight))
	m.warn(rows.Warnings()...)
	m.warn(rows.Totals.Warning(demandfile.TotalIsSkipped), loops.Warning(demandfile.LoopIsSkipped))
	return nil
}

// warn adds the warnings that are not "".
func (m *matrix) warn(warnings ...string) {
	for _, text := range warnings {
		if text != "" {
			m.warnings = append(m.warnings, text)
		}
	}
}

// mergePairs sorts the pairs, and sums the weights of each one that is repeated.
func mergePairs(pairs []topology.Pair) []topology.Pair {
	compare := func(a, b topology.Pair) int {
		return cmp.Or(cmp.Compare(a.Source, b.Source), cmp.Compare(a.Target, b.Target))
	}
	slices.SortStableFunc(pairs, compare)
	merged := pairs[:0]
	for _, p := range pairs {
		if last := len(merged) - 1; last >= 0 && compare(merged[last], p) == 0 {
			merged[last].Weight += p.Weight
		} else {
			merged = append(merged, p)
		}
	}
	return merged
}
