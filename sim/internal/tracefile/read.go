// Package tracefile reads and writes traces and demand lists: tables with a row for each request.
// docs/formats.md describes their columns. Begin with [Read] and [Write].
package tracefile

import (
	"cmp"
	"errors"
	"io"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/sim/internal/arrivals"
	"github.com/flexgrid-go/eon/topology"
)

// The headings that each column is known by.
const (
	arrivalNames = "arrival arrivaltime arrive time t"
	holdingNames = "holding holdingtime hold duration"
	gbpsNames    = "gbps rate bitrate datarate bandwidth capacity demand"
	sourceNames  = "source src from origin"
	targetNames  = "target destination dst dest to"
)

// Read yields the arrivals in a table, one row at a time. An error names the file and the line,
// and ends the sequence.
func Read(r io.Reader, t *topology.Topology) iter.Seq2[arrivals.Arrival, error] {
	return func(yield func(arrivals.Arrival, error) bool) {
		if err := readTrace(r, t, yield); err != nil {
			yield(arrivals.Arrival{}, textfile.Locate("sim", r, err))
		}
	}
}

// traceTable is a table whose header has been read, with the place of each column.
type traceTable struct {
	*textfile.Table
	header                        textfile.Row
	nodes                         textfile.Nodes
	arrival, holding, gbps, maxKm textfile.Measure
	source, target, slots         int
	constraints                   []int // where each of constraintColumns is, or nil if none is there
}

func readTrace(r io.Reader, topo *topology.Topology, yield func(arrivals.Arrival, error) bool) error {
	if r == nil || topo == nil {
		return errors.New("a trace needs a reader and a topology")
	}
	t := traceTable{nodes: textfile.NewNodes(topo)}
	if err := textfile.StreamTables(r, t.readHeader); err != nil {
		return err
	}
	for last := math.Inf(-1); ; {
		row, err := t.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		a, err := t.parse(row)
		if err != nil {
			return err
		}
		if err := a.CheckTimes(last); err != nil {
			return textfile.Errorf(row.Line, "%w", err)
		}
		last = a.Time
		if !yield(a, nil) {
			return nil
		}
	}
}

func (t *traceTable) readHeader(table *textfile.Table) (err error) {
	t.Table = table
	if t.header, err = t.Header("arrival,holding,source,target,gbps", textfile.OldNeed{Names: sourceNames}, textfile.OldNeed{Names: targetNames},
		textfile.OldNeed{Names: gbpsNames + " slots", Quantity: textfile.Rate}); err != nil {
		return err
	}
	h := t.header
	t.source, t.target, t.slots = h.Column(sourceNames), h.Column(targetNames), h.Column("slots")
	if t.gbps, err = h.MeasureOrUnit(gbpsNames, textfile.Rate); err == nil && t.gbps.Unit == "" && textfile.Fold(h.Cell(t.gbps.Column)) == "demand" {
		if t.gbps.Column = -1; t.slots < 0 { // it may as well number the rows
			err = textfile.Errorf(h.Line, "the header lacks gbps (it has %s)", h.Headings())
		}
	}
	return cmp.Or(err, t.findTimes(), t.findConstraints(), h.CheckHeader(t.arrival.Column, t.holding.Column, t.source, t.target, t.gbps.Column, t.slots))
}

// findTimes finds the columns of the two times. Holding times are converted to the unit of the
// arrival times.
func (t *traceTable) findTimes() error {
	h := t.header
	var errArrival, errHolding error
	t.arrival, errArrival = h.Measure(arrivalNames, textfile.Time)
	t.holding, errHolding = h.Measure(holdingNames, textfile.Time)
	if t.arrival.Unit == "" || t.holding.Unit == "" || t.arrival.Unit == t.holding.Unit {
		t.holding.Factor = 1
	} else if t.holding.Factor /= t.arrival.Factor; errArrival != nil || errHolding != nil {
		return textfile.Errorf(h.Line, "arrival and holding are in different units")
	}
	speaksOfTime := slices.ContainsFunc(h.Cells, func(heading string) bool {
		return slices.ContainsFunc(textfile.Words(heading), func(word string) bool {
			return slices.Contains(strings.Fields("arrival holding time duration lifetime departure timestamp"), word)
		})
	})
	if (t.arrival.Column < 0 || t.holding.Column < 0) && (speaksOfTime || t.arrival.Column != t.holding.Column) {
		return textfile.Errorf(h.Line, "the header lacks arrival or holding (it has %s): a trace has both, and a demand list no times", h.Headings())
	}
	return nil
}

func (t *traceTable) parse(row textfile.Row) (a arrivals.Arrival, err error) {
	var errs [6]error
	if a.Holding = arrivals.Forever; t.arrival.Column >= 0 {
		a.Time, errs[0] = t.Number(row, t.arrival.Column, "arrival")
		a.Holding, errs[1] = t.Number(row, t.holding.Column, "holding")
		a.Holding = t.holding.Scale(a.Holding)
	}
	if t.constraints != nil {
		a.Request, errs[5] = t.constrain(row)
	}
	a.Request.Source, errs[2] = t.nodes.Find(row.Cell(t.source), row.Line)
	a.Request.Target, errs[3] = t.nodes.Find(row.Cell(t.target), row.Line)
	if slots := row.Cell(t.slots); row.Cell(t.gbps.Column) != "" || slots == "" {
		a.Request.Gbps, errs[4] = t.Number(row, t.gbps.Column, "gbps")
		a.Request.Gbps = t.gbps.Scale(a.Request.Gbps)
	} else if n, whole := textfile.Whole(slots); whole {
		a.Request.Slots = n
	}
	switch err := cmp.Or(row.CheckWidth(t.header), cmp.Or(errs[:]...)); {
	case err != nil:
		return a, err
	case a.Request.Source == a.Request.Target:
		return a, textfile.Errorf(row.Line, "source and target are both %s", textfile.Quote(row.Cell(t.source)))
	case a.Request.Gbps <= 0 && a.Request.Slots <= 0:
		return a, textfile.Errorf(row.Line, "the request has neither a positive rate nor a positive whole number of slots")
	}
	return a, nil
}
