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
	"cmp"
	"fmt"
	"io"
	"math"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/topology"
)

// Options says how to read a topology file: which sheets to take, what its headings mean, and how
// to find the length of a link for which the file gives none. With the zero Options, such a link
// gets the great-circle distance between its nodes, and it is an error if the nodes have no
// coordinates.
type Options struct {
	// RouteFactor multiplies each great-circle distance, to allow for fiber that does not run
	// straight. The default is 1.
	RouteFactor float64
	// DefaultKm is the length, in km, of a link that has no length and whose nodes have no
	// coordinates. With the default, 0, such a link is an error, except in GNPy's workbook, where it
	// is 80 km long.
	DefaultKm float64
	// Nodes is an optional second file: a table of the nodes with their coordinates. Use it with a
	// topology file that lists only links.
	Nodes io.Reader
	// Sheet names the sheet of a workbook that has the links. By default, the sheet is chosen by its
	// name and its headings, and a warning names the sheets that were passed over.
	Sheet string
	// NodesSheet names the sheet that has the table of nodes. It is a sheet of Nodes or, if Nodes is
	// nil, of the topology's own workbook. By default, it is chosen as Sheet is.
	NodesSheet string
	// Columns says what the headings and the attributes of both files mean, where the reader does
	// not know or is wrong. It may be nil.
	Columns *Columns
}

// File is everything that a topology file holds. Topology is always set. The fields after Warnings
// are zero unless the file gives them.
type File struct {
	// Topology has the file's nodes and fibers.
	Topology *topology.Topology
	// Warnings describe everything that the reader left out, repaired or assumed.
	Warnings []string
	// Slots is the number of slots of a core, and Cores the number of cores of a link, if the file
	// gives the slots of its links. If the links differ, these are the fewest that any link has.
	Slots, Cores int
	// SlotsByDirection is set if the file gives slots to each direction of a fiber, as the files of
	// simulators do. Each direction then has a spectrum of its own. It is not set if the file lists
	// each fiber once, since such a file does not say whether the directions share their slots.
	SlotsByDirection bool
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
	// Configure method of a gn.Line. A link of GNPy's workbook has one span, with only its Chain set.
	Spans [][]topology.Span
	// Junctions lists the nodes that the file marks as places where fibers merely meet. It also
	// lists the nodes that had no coordinates, and that the reader placed among their neighbors.
	Junctions []topology.NodeID
}

// Read reads a topology file. It recognizes the format from the content: node-link JSON, GML,
// GraphML, DOT, SNDlib, an edge list, a matrix of distances, an Excel workbook, or the network file
// of another tool, such as GNPy or Flex Net Sim.
func Read(r io.Reader, o Options) (File, error) {
	if err := cmp.Or(checkOption("route factor", o.RouteFactor), checkOption("default length", o.DefaultKm)); err != nil {
		return File{}, err
	}
	f, err := read(r, o)
	return f, textfile.Locate("topoio", r, err)
}

func checkOption(name string, x float64) error {
	if x < 0 || math.IsNaN(x) || math.IsInf(x, 0) {
		return fmt.Errorf("topoio: the %s is %g, not a positive, finite number", name, x)
	}
	return nil
}

// ReadFile opens the file at a path and reads it as [Read] does. A path of the form FILE.xlsx#SHEET
// names the sheet of links, in place of [Options.Sheet].
func ReadFile(path string, o Options) (File, error) {
	file, sheet, err := textfile.Open(path, o.Sheet)
	if err != nil {
		return File{}, err
	}
	defer func() { _ = file.Close() }()
	o.Sheet = sheet
	return Read(file, o)
}

func read(r io.Reader, o Options) (File, error) {
	doc, err := textfile.Load(r)
	if err != nil {
		return File{}, err
	}
	d := newDraft()
	d.choices = o.Columns.choices()

	var links textfile.Choice // it stays zero for a text, which has no sheet to name in an error
	if doc.Sheets != nil {
		links, err = d.readWorkbook(doc, o)
	} else {
		err = d.readText(doc, o)
	}
	if err != nil {
		return File{}, err
	}
	if o.Nodes != nil {
		if err := d.readNodeFile(o.Nodes, o.NodesSheet); err != nil {
			return File{}, textfile.Locate("the table of nodes", o.Nodes, err)
		}
	}
	f, err := d.finish(o)
	return f, links.Locate(err)
}

// readText reads a file that is no workbook, and so has none of the sheets that the options may name.
func (d *draft) readText(doc textfile.Document, o Options) error {
	sheet := o.Sheet
	if o.Nodes == nil {
		sheet = cmp.Or(sheet, o.NodesSheet)
	}
	if err := doc.CheckSheet(sheet); err != nil {
		return err
	}
	return d.parse(doc.Text)
}
