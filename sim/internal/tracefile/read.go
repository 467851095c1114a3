// Package tracefile reads and writes traces and demand lists. docs/formats.md describes their forms
// and their columns. Begin with [Read] and [Write].
//
// Package demandfile recognizes the form of a file, and reads those forms that have only nodes and
// sizes. This package reads the rest of a table's columns: its times and its constraints. Package
// gnpyjob reads GNPy's services.
package tracefile

import (
	"cmp"
	"io"
	"iter"
	"slices"

	"github.com/flexgrid-go/eon/internal/input/demandfile"
	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
	"github.com/flexgrid-go/eon/sim/internal/arrivals"
	"github.com/flexgrid-go/eon/sim/internal/gnpyjob"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Options say how to read a trace. Each may be left out.
type Options struct {
	Sheet   string
	Choices *vocabulary.Choices
	Warner  *Warner
	// Network decides some of the warnings about GNPy's services.
	Network gnpyjob.Network
}

// Read yields the arrivals in a file. It reads a table with a header one row at a time. An error names
// the file and the line, and ends the sequence.
func Read(r io.Reader, t *topology.Topology, o Options) iter.Seq2[arrivals.Arrival, error] {
	return func(yield func(arrivals.Arrival, error) bool) {
		if err := readFile(r, t, o, yield); err != nil {
			yield(arrivals.Arrival{}, textfile.Locate("sim", r, err))
		}
	}
}

func readFile(r io.Reader, t *topology.Topology, o Options, yield func(arrivals.Arrival, error) bool) error {
	var beginning beginningOfFile
	if r != nil { // Open refuses a nil reader
		r = io.TeeReader(r, &beginning)
	}
	file, err := demandfile.Open(r, t, demandfile.Options{
		Purpose: demandfile.Requests,
		Sheet:   o.Sheet,
		Choices: o.Choices,
		Further: slices.Concat([]*vocabulary.Meaning{vocabulary.Count}, timeMeanings(), constraintMeanings()),
	})
	if err != nil {
		return cmp.Or(beginning.checkNoCommentBeforeJSON(), err)
	}
	o.Warner.warn(file.Warnings...)
	if file.Rows != nil {
		return file.Locate(readTable(file.Rows, o.Warner, yield))
	}
	if file.Services != nil {
		return file.Locate(readServices(file.Services, t, o, yield))
	}
	for _, d := range file.Demands {
		if !yield(arrivals.Arrival{Holding: arrivals.Forever, Request: requestOf(d)}, nil) {
			break
		}
	}
	return nil
}

func readServices(services *demandfile.Services, t *topology.Topology, o Options, yield func(arrivals.Arrival, error) bool) error {
	requests, warnings, err := gnpyjob.Read(services, t, o.Network)
	if err != nil {
		return err
	}
	o.Warner.warnExactly(warnings...)
	for _, request := range requests {
		if !yield(arrivals.Arrival{Holding: arrivals.Forever, Request: request}, nil) {
			break
		}
	}
	return nil
}

func requestOf(d demandfile.Demand) spectrum.Request {
	r := spectrum.Request{Source: d.Source, Target: d.Target}
	if d.InSlots {
		r.Slots = int(d.Size)
	} else {
		r.Gbps = d.Size
	}
	return r.With(spectrum.Constraints{MaxHops: d.MaxHops})
}
