package sim

import (
	"cmp"
	"errors"
	"io"
	"iter"
	"math"
	"os"
	"sync/atomic"

	"github.com/flexgrid-go/eon/internal/textfile"
	"github.com/flexgrid-go/eon/topology"
)

// Trace yields arrivals in order of time. An error ends it.
type Trace = iter.Seq2[Arrival, error]

const (
	arrivalNames = "arrival arrivaltime arrive time t"
	holdingNames = "holding holdingtime hold duration"
	gbpsNames    = "gbps rate bitrate datarate bandwidth rategbps bandwidthgbps"
	sourceNames  = "source src from origin"
	targetNames  = "target destination dst dest to"
)

// ReadTrace streams a table with the columns arrival, holding, source, target and
// gbps (or slots), and any constraints, which it finds by their headings. With neither
// arrival nor holding it is a demand list: see [Forever]. Memory does not grow with its
// length. It can be ranged over once; an [Experiment] needs [TraceFile].
func ReadTrace(r io.Reader, t *topology.Topology) Trace {
	var used atomic.Bool
	return func(yield func(Arrival, error) bool) {
		if used.Swap(true) {
			yield(Arrival{}, errors.New("sim: the trace was read already: TraceFile gives one that can be read again"))
		} else if err := readTrace(r, t, yield); err != nil {
			yield(Arrival{}, textfile.Locate("sim", r, err))
		}
	}
}

// TraceFile is [ReadTrace] for a file, which it opens anew each time it is ranged over.
func TraceFile(path string, t *topology.Topology) Trace {
	return func(yield func(Arrival, error) bool) {
		file, err := os.Open(path)
		if err != nil {
			yield(Arrival{}, err)
			return
		}
		defer func() { _ = file.Close() }()
		ReadTrace(file, t)(yield)
	}
}

type traceTable struct {
	*textfile.Table
	header                                        textfile.Row
	nodes                                         textfile.Nodes
	arrival, holding, source, target, gbps, slots int
	constraints                                   []int // where each of constraintColumns is, or nil if none is there
}

func readTrace(r io.Reader, topo *topology.Topology, yield func(Arrival, error) bool) error {
	if r == nil || topo == nil {
		return errors.New("a trace needs a reader and a topology")
	}
	t := traceTable{Table: textfile.NewTable(textfile.Decode(r)), nodes: textfile.NewNodes(topo)}
	if err := t.readHeader(); err != nil {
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
		if err := a.checkTimes(last); err != nil {
			return textfile.Errorf(row.Line, "%w", err)
		}
		if last = a.Time; !yield(a, nil) {
			return nil
		}
	}
}

func (t *traceTable) readHeader() (err error) {
	if t.header, err = t.Header("arrival,holding,source,target,gbps", sourceNames, targetNames, gbpsNames+" slots"); err != nil {
		return err
	}
	h := t.header
	t.arrival, t.holding, t.source, t.target = h.Column(arrivalNames), h.Column(holdingNames), h.Column(sourceNames), h.Column(targetNames)
	t.gbps, t.slots = h.Column(gbpsNames), h.Column("slots")
	if (t.arrival < 0) != (t.holding < 0) {
		return textfile.Errorf(h.Line, "the header has one of arrival and holding but lacks the other: a trace has both, and a demand list neither")
	}
	if err := t.findConstraints(); err != nil {
		return err
	}
	if _, unit := textfile.Unit(h.Cell(t.gbps)); unit != "" && unit != "gbps" && unit != "gbs" && unit != "gbits" {
		return textfile.Errorf(h.Line, "%s is not in Gb/s", textfile.Quote(h.Cell(t.gbps)))
	}
	_, arrivalUnit := textfile.Unit(h.Cell(t.arrival))
	if _, unit := textfile.Unit(h.Cell(t.holding)); unit != "" && arrivalUnit != "" && unit != arrivalUnit {
		return textfile.Errorf(h.Line, "arrival and holding are in different units")
	}
	return h.CheckHeader(t.arrival, t.holding, t.source, t.target, t.gbps, t.slots)
}

func (t *traceTable) parse(row textfile.Row) (a Arrival, err error) {
	var errs [6]error
	if a.Holding = Forever; t.arrival >= 0 {
		a.Time, errs[0] = t.Number(row, t.arrival, "arrival")
		a.Holding, errs[1] = t.Number(row, t.holding, "holding")
	}
	if t.constraints != nil {
		a.Request, errs[5] = t.constrain(row)
	}
	a.Request.Source, errs[2] = t.nodes.Find(row.Cell(t.source), row.Line)
	a.Request.Target, errs[3] = t.nodes.Find(row.Cell(t.target), row.Line)
	if slots := row.Cell(t.slots); row.Cell(t.gbps) != "" || slots == "" {
		a.Request.Gbps, errs[4] = t.Number(row, t.gbps, "gbps")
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
