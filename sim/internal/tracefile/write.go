package tracefile

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
	"github.com/flexgrid-go/eon/sim/internal/arrivals"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// lookahead is how many arrivals are held back, to see whether the table needs the columns of
// constraints.
const lookahead = 1 << 16

// Write writes arrivals as CSV that [Read] reads back exactly. It is an error if the first
// request with constraints comes too late for the header to have their columns.
func Write(w io.Writer, t *topology.Topology, trace iter.Seq2[arrivals.Arrival, error]) error {
	out := traceWriter{csv: csv.NewWriter(w), topo: t}
	for a, err := range trace {
		if err != nil {
			return err
		}
		out.held = append(out.held, a)
		if out.hasHeader || len(out.held) == lookahead {
			if err := out.writeHeld(); err != nil {
				return err
			}
		}
	}
	if err := out.writeHeld(); err != nil {
		return err
	}
	out.csv.Flush()
	return out.csv.Error()
}

type traceWriter struct {
	csv         *csv.Writer
	topo        *topology.Topology
	held        []arrivals.Arrival // not yet written
	hasHeader   bool
	constrained bool // the header has the basic columns of constraints
	planning    bool // it has those of planningMeanings too
}

func (w *traceWriter) writeHeader() {
	w.hasHeader = true
	w.constrained = slices.ContainsFunc(w.held, func(a arrivals.Arrival) bool { return !a.Request.Rules.IsZero() })
	w.planning = slices.ContainsFunc(w.held, func(a arrivals.Arrival) bool { return needsPlanningColumns(a.Request.Constraints()) })
	header := []string{"arrival", "holding", "source", "target", "gbps", "slots"}
	var meanings []*vocabulary.Meaning
	switch {
	case w.planning:
		meanings = constraintMeanings()
	case w.constrained:
		meanings = basicMeanings()
	}
	for _, m := range meanings {
		header = append(header, m.String())
	}
	_ = w.csv.Write(header) // the writer keeps its error until it is flushed
}

func (w *traceWriter) writeHeld() error {
	if !w.hasHeader {
		w.writeHeader()
	}
	for _, a := range w.held {
		if err := w.write(a); err != nil {
			return err
		}
	}
	w.held = w.held[:0]
	return nil
}

func (w *traceWriter) write(a arrivals.Arrival) error {
	r := a.Request
	c := r.Constraints()
	for _, n := range slices.Concat([]topology.NodeID{r.Source, r.Target}, c.AvoidNodes, c.Via, c.LooseVia) {
		if !w.topo.HasNode(n) {
			return errors.New("sim: the trace names a node that the topology lacks")
		}
	}
	if c.Apart != (spectrum.Apart{}) {
		return errors.New("sim: a trace cannot name a lightpath to be apart from")
	}
	gbps, slots := formatFloat(r.Gbps), ""
	if r.Slots != 0 {
		gbps, slots = "", strconv.Itoa(r.Slots)
	}
	row := []string{
		formatFloat(a.Time), formatFloat(a.Holding), NodeCell(w.topo, r.Source), NodeCell(w.topo, r.Target), gbps, slots,
	}
	if w.constrained {
		row = append(row, constraintCells(w.topo, c)...)
	} else if !r.Rules.IsZero() {
		return fmt.Errorf("sim: a request has constraints, but none of the first %d had, so the trace has no columns for them", lookahead)
	}
	if w.planning {
		cells, err := planningCells(w.topo, c)
		if err != nil {
			return err
		}
		row = append(row, cells...)
	} else if needsPlanningColumns(c) {
		return fmt.Errorf("sim: a request has a transceiver, a spacing, loose nodes or disjoint groups, "+
			"but none of the first %d had, so the trace has no columns for them", lookahead)
	}
	return w.csv.Write(row)
}

// constraintCells returns a cell for each of basicMeanings.
func constraintCells(t *topology.Topology, c spectrum.Constraints) []string {
	var channelN, channelM, protection string
	if c.Channel != (spectrum.Channel{}) {
		channelN = strconv.Itoa(c.Channel.N)
		channelM = strconv.Itoa(c.Channel.M)
	}
	if c.Protection != spectrum.Unprotected {
		protection = c.Protection.String()
	}
	return []string{
		NodeCell(t, c.AvoidNodes...),
		NodeCell(t, c.Via...),
		limitCell(c.MaxHops),
		limitCell(c.MaxKm),
		limitCell(c.FirstSlot),
		limitCell(c.EndSlot),
		NumberCell(c.AvoidLinks),
		channelN,
		channelM,
		NumberCell(slices.Collect(c.Cores.All())),
		textfile.Guard(c.Mode),
		protection,
		limitCell(c.MaxCarriers),
		textfile.Guard(c.Label),
	}
}

// limitCell returns an empty cell for 0, which is no limit.
func limitCell[T int | float64](limit T) string {
	if limit == 0 {
		return ""
	}
	return strconv.FormatFloat(float64(limit), 'f', -1, 64)
}

// formatFloat returns the shortest text that reads back as x.
func formatFloat(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// NodeCell returns a cell with the names of the nodes, joined by "|".
func NodeCell(t *topology.Topology, nodes ...topology.NodeID) string {
	return textfile.Guard(joined(nodes, func(n topology.NodeID) string { return t.Node(n).Name }))
}

// NumberCell returns a cell with the numbers, joined by "|".
func NumberCell[T ~int](numbers []T) string {
	return joined(numbers, func(n T) string { return strconv.Itoa(int(n)) })
}

func joined[T any](items []T, text func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return strings.Join(texts, "|")
}
