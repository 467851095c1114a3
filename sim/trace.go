package sim

import (
	"errors"
	"io"
	"iter"
	"sync/atomic"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
	"github.com/flexgrid-go/eon/sim/internal/arrivals"
	"github.com/flexgrid-go/eon/sim/internal/tracefile"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
	"github.com/flexgrid-go/eon/topology/topoio"
)

// Arrival is a request in a [Trace].
type Arrival struct {
	// Time is when the request arrives, and Holding is how long its service stays. They may be
	// in any unit, but both in the same.
	Time, Holding float64
	Request       spectrum.Request
}

// Forever is the holding time of a service that is never released. A demand list (static
// traffic) is a trace whose requests all arrive at time 0 and hold forever.
const Forever = arrivals.Forever

// Trace is a given sequence of requests, to be replayed in place of random traffic. It yields
// the arrivals in order of time. An error ends it.
//
// Requests that arrive at the same instant, as all those of a demand list do, are placed together if
// disjoint groups connect them. That happens when the first of them is reached. If they do not all
// fit, each is offered by itself in its turn, and still must be disjoint from the others.
type Trace = iter.Seq2[Arrival, error]

// TraceOptions say how to read a trace. The zero value leaves every choice to the reader, and drops
// its warnings.
type TraceOptions struct {
	// Sheet is the sheet to read, if the file is a workbook. If it is empty, the reader chooses one by
	// its name and its content.
	Sheet string
	// Columns gives meanings to headings that the reader does not know. It may be nil.
	Columns *topoio.Columns
	// Warn, if it is not nil, is told of each column, attribute, sheet and kind of row that is not
	// used, and of what is assumed. A warning does not contain the file's name.
	//
	// Warn gets each warning once, however often the trace is ranged over, and never two at the same
	// time. Warnings about the header and the sheet come before the first arrival. Those that count
	// rows come when the ranging ends. Warn must not range over the trace itself.
	Warn func(warning string)
}

func (o TraceOptions) internal() tracefile.Options {
	return tracefile.Options{Sheet: o.Sheet, Choices: (*vocabulary.Choices)(o.Columns), Warner: tracefile.NewWarner(o.Warn)}
}

// ReadTrace returns the trace in a table. The table has the columns arrival, holding (or departure),
// source, target and gbps (or slots), and may have columns of constraints. They are found by their
// headings: see docs/formats.md. A table with no times is a demand list: see [Forever]. So is every
// file that [topoio.ReadMatrix] reads, whose values are taken as Gb/s, and so are GNPy's services, as
// JSON or as the Service sheet of a workbook.
//
// The rows below a header are read as they are needed, so memory does not grow with their number,
// and the trace can be ranged over only once. For an [Experiment], use [TraceFile]. To learn what the
// reader left out or assumed, use [ReadTraceWith].
func ReadTrace(r io.Reader, t *topology.Topology) Trace {
	return ReadTraceWith(r, t, TraceOptions{})
}

// ReadTraceWith is like [ReadTrace], but takes options.
func ReadTraceWith(r io.Reader, t *topology.Topology, o TraceOptions) Trace {
	var used atomic.Bool
	return func(yield func(Arrival, error) bool) {
		if used.Swap(true) {
			yield(Arrival{}, errors.New("sim: the trace was read already: TraceFile gives one that can be read again"))
			return
		}
		exportTrace(tracefile.Read(r, t, o.internal()))(yield)
	}
}

// TraceFile returns the trace in a file, which is as for [ReadTrace]. The path may name a sheet, as in
// FILE.xlsx#SHEET. The file is opened anew each time that the trace is ranged over, so the trace can
// serve in an [Experiment].
func TraceFile(path string, t *topology.Topology) Trace {
	return TraceFileWith(path, t, TraceOptions{})
}

// TraceFileWith is like [TraceFile], but takes options. A sheet in the path overrides the one in the
// options.
//
// Use it to give an [Experiment] a file with headings of its own, or to learn what the reader left
// out. [ReadTraceWith] cannot serve there, as a run ranges over its trace several times.
func TraceFileWith(path string, t *topology.Topology, o TraceOptions) Trace {
	shared := o.internal() // All readings have one Warner, so that no warning is repeated.
	return traceInFile(path, t, &shared)
}

// traceInFile returns the trace in a file. It looks at the options each time that it opens the file.
func traceInFile(path string, t *topology.Topology, o *tracefile.Options) Trace {
	return func(yield func(Arrival, error) bool) {
		file, sheet, err := textfile.Open(path, o.Sheet)
		if err != nil {
			yield(Arrival{}, err)
			return
		}
		defer func() { _ = file.Close() }()
		options := *o
		options.Sheet = sheet
		exportTrace(tracefile.Read(file, t, options))(yield)
	}
}

// WriteTrace writes a trace as CSV that [ReadTrace] reads back exactly. The table has the columns
// of constraints if one of the first 65,536 requests has constraints. It is an error if only a
// later request has them.
func WriteTrace(w io.Writer, t *topology.Topology, trace Trace) error {
	if t == nil || trace == nil {
		return errors.New("sim: no topology or no trace")
	}
	return tracefile.Write(w, t, importTrace(trace))
}

// exportTrace and importTrace convert between Arrival and the internal packages' type for it.
func exportTrace(trace iter.Seq2[arrivals.Arrival, error]) Trace {
	return func(yield func(Arrival, error) bool) {
		trace(func(a arrivals.Arrival, err error) bool { return yield(Arrival(a), err) })
	}
}

func importTrace(trace Trace) iter.Seq2[arrivals.Arrival, error] {
	return func(yield func(arrivals.Arrival, error) bool) {
		trace(func(a Arrival, err error) bool { return yield(arrivals.Arrival(a), err) })
	}
}
