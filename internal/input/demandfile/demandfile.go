// Package demandfile reads the demands between pairs of nodes, for traffic matrices and demand lists
// alike. It recognizes these forms of file:
//
//   - a table with a header, and a row for each demand;
//   - a square table, or a list of source, target and value that has no header;
//   - the benchmarks of RSAinstances and of min-RWA;
//   - a network of SNDlib or Net2Plan, or in node-link JSON, which need not have links;
//   - GNPy's services, as JSON or as a sheet, which this package only recognizes: see [Services].
//
// Begin with [Open]. A table with a header may be of any length and have many kinds of column, so
// the caller reads it row by row, through [Rows]. Every other form is read whole into a list of
// [Demand].
package demandfile

import (
	"errors"
	"fmt"
	"io"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
	"github.com/flexgrid-go/eon/topology"
)

// Purpose is what the demands are read for.
type Purpose int

const (
	// Weights are the relative shares of a traffic matrix. Their unit does not matter.
	Weights Purpose = iota
	// Requests are to be carried, so each has a size in Gb/s or in slots.
	Requests
)

// sizes returns the meanings that give a demand its size. The first is that of a plain value.
func (p Purpose) sizes() []*vocabulary.Meaning {
	if p == Weights {
		return []*vocabulary.Meaning{vocabulary.Weight}
	}
	return []*vocabulary.Meaning{vocabulary.Gbps, vocabulary.Slots}
}

// meanings returns the meanings that every form of file may have.
func (p Purpose) meanings() []*vocabulary.Meaning {
	return append([]*vocabulary.Meaning{vocabulary.Source, vocabulary.Target}, p.sizes()...)
}

// Options say how to read a file.
type Options struct {
	Purpose Purpose
	// Sheet is the sheet of a workbook that the user named, or "".
	Sheet string
	// Choices may be nil.
	Choices *vocabulary.Choices
	// Further are the columns that the caller reads from [Rows], beside the two nodes and the size.
	Further []*vocabulary.Meaning
}

// Demand is traffic from one node to another.
type Demand struct {
	Source, Target topology.NodeID
	// Size is positive. It is a whole number of slots if InSlots is set. Otherwise it is a weight or
	// a rate in Gb/s, according to the [Purpose].
	Size    float64
	InSlots bool
	// MaxHops is 0 if there is no limit.
	MaxHops int
}

// File is a file of demands whose form has been recognized.
type File struct {
	// Rows is nil unless the file is a table with a header.
	Rows *Rows
	// Services is nil unless the file has GNPy's services and is read for [Requests].
	Services *Services
	// Demands are those of any other form, in the order of the file. A pair may come several times.
	Demands []Demand
	// Warnings name what was assumed or left out. Those about Rows come from [Rows.Warnings].
	Warnings []string

	choice textfile.Choice
}

// Locate says which sheet an error is on. It is for errors that arise while Rows or Services is read.
func (f *File) Locate(err error) error { return f.choice.Locate(err) }

// reader has what the readers of all forms need.
type reader struct {
	Options
	topo  *topology.Topology
	nodes textfile.Nodes
}

func (r *reader) isNode(cell string) bool {
	_, err := r.nodes.Named(cell)
	return err == nil
}

// Open recognizes the form of a file, and reads it up to its header, or whole if it has no header.
func Open(in io.Reader, t *topology.Topology, o Options) (*File, error) {
	if in == nil || t == nil {
		return nil, errors.New("the reader or the topology is nil")
	}
	r := &reader{Options: o, topo: t, nodes: textfile.NewNodes(t)}
	limited := &limitedReader{in: in}
	document, err := textfile.Stream(limited, isNetwork)
	if err != nil {
		return nil, err
	}
	// This also refuses the name of a sheet for a file that is no workbook.
	choice, err := document.Choose(vocabulary.Demands, o.Sheet, r.fit)
	if err != nil {
		return nil, err
	}

	var file *File
	if document.Text != "" {
		file, err = r.readNetwork(document.Text)
	} else {
		file, err = r.readTable(choice.Table)
	}
	if err != nil {
		return nil, choice.Locate(err)
	}
	limited.isLifted = file.Rows != nil && o.Purpose == Requests
	file.choice = choice
	var networkSheets []textfile.Sheet
	if file.Services != nil {
		networkSheets = document.SheetsNamed("Nodes", "Links", "Eqpt", "Roadms") // They are for the reader of topologies.
	}
	file.Warnings = append(choice.Warnings(networkSheets...), file.Warnings...)
	return file, nil
}

// limitedReader holds a file to the limit for those that are read whole. The limit is lifted once
// the file turns out to be a trace, whose rows are not kept.
type limitedReader struct {
	in       io.Reader
	bytes    int64
	isLifted bool
}

func (l *limitedReader) Read(p []byte) (int, error) {
	if l.bytes > textfile.MaxBytes && !l.isLifted {
		return 0, fmt.Errorf("the file exceeds the limit of %d MiB", textfile.MaxBytes>>20)
	}
	n, err := l.in.Read(p)
	l.bytes += int64(n)
	return n, err
}
