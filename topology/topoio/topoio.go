// Package topoio reads and writes topology files, and reads the route tables and traffic matrices
// that go with a topology.
//
// Begin with [ReadFile] or [Read], which recognize the format by themselves. Show the user
// [File.Warnings]: they list everything that the reader left out, repaired or assumed. [ReadMatrix]
// reads a traffic matrix and [ReadRoutes] a route table. [WriteJSON] and [WriteDOT] write a
// topology. docs/formats.md describes each format.
//
// A text file may be in UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ends. A table may also
// be an Excel workbook. A file may be up to 64 MiB long, with values nested up to 100 deep.
//
// An error gives the line and the cause. It begins with the file's name if the reader is an
// [os.File].
package topoio

import (
	"fmt"
	"io"
	"math"
	"os"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/topology"
)

// Options says how to find the length of a link for which the file gives none. With the zero
// Options, such a link gets the great-circle distance between its nodes, and it is an error if the
// nodes have no coordinates.
type Options struct {
	// RouteFactor multiplies each great-circle distance, to allow for fiber that does not run
	// straight. The default is 1.
	RouteFactor float64
	// DefaultKm is the length, in km, of a link that has no length and whose nodes have no
	// coordinates. With the default, 0, such a link is an error.
	DefaultKm float64
	// Nodes is an optional second file: a table of the nodes with their coordinates. Use it with a
	// topology file that lists only links.
	Nodes io.Reader
}

// File is everything that a topology file holds. Topology is always set. The fields after Warnings
// are zero unless the file gives them.
type File struct {
	// Topology has the file's nodes and fibers.
	Topology *topology.Topology
	// Warnings describe everything that the reader left out, repaired or assumed.
	Warnings []string
	// Slots is the number of slots of a core, and Cores the number of cores of a link, in the files
	// of simulators that give them, such as Flex Net Sim. If the links differ, these are the fewest
	// that any link has.
	Slots, Cores int
	// LinkSlots is set only if the links differ. LinkSlots[link][core] is the number of slots of
	// that core. Give it to spectrum.Config.WithLinkSlots.
	LinkSlots [][]int
	// Bands names the bands of a Flex Net Sim file that has any. With several bands, Slots is the
	// sum over the bands and LinkSlots is nil.
	Bands []string
	// BandSlots[band][link][core] is the number of slots that a core has in one of Bands. A link
	// that lacks a band has no cores in it. Give Bands and BandSlots to spectrum.Config.WithBands.
	BandSlots [][][]int
	// SNRdB has the measured SNR, in dB, of each link for which the file gives one. Use it to fill
	// in spectrum.Config.Noise.
	SNRdB map[topology.LinkID]float64
	// Spans[link] lists the amplified spans of a link, if the file describes any. Give it to the
	// Configure method of a gn.Line.
	Spans [][]topology.Span
	// Junctions lists the nodes that the file marks as places where fibers merely meet. It also
	// lists the nodes that had no coordinates, and that the reader placed among their neighbors.
	Junctions []topology.NodeID
}

// Read reads a topology file. It recognizes the format from the content: node-link JSON, GML,
// GraphML, DOT, SNDlib, an edge list, a matrix of distances, an Excel workbook, or the network file
// of another tool, such as GNPy or Flex Net Sim.
func Read(r io.Reader, o Options) (File, error) {
	for name, x := range map[string]float64{"route factor": o.RouteFactor, "default length": o.DefaultKm} {
		if x < 0 || math.IsNaN(x) || math.IsInf(x, 0) {
			return File{}, fmt.Errorf("topoio: the %s is %g, not a positive, finite number", name, x)
		}
	}
	f, err := read(r, o)
	return f, textfile.Locate("topoio", r, err)
}

// ReadFile opens the file at a path and reads it as [Read] does.
func ReadFile(path string, o Options) (File, error) {
	file, err := os.Open(path)
	if err != nil {
		return File{}, err
	}
	defer func() { _ = file.Close() }()
	return Read(file, o)
}

func read(r io.Reader, o Options) (File, error) {
	doc, err := textfile.Load(r)
	d := newDraft()
	if err == nil && doc.Sheets != nil {
		err = d.readWorkbook(doc.Sheets)
	} else if err == nil {
		err = d.parse(doc.Text)
	}
	if err == nil && o.Nodes != nil {
		err = textfile.Locate("the table of nodes", o.Nodes, textfile.StreamTables(o.Nodes, d.readNodeTable))
	}
	if err != nil {
		return File{}, err
	}
	return d.finish(o)
}
