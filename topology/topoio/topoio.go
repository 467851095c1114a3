// Package topoio reads and writes topologies, and reads the route tables and traffic
// matrices that go with them. docs/formats.md describes each format.
//
// Files may be UTF-8, UTF-16 or Windows-1252, with any line ends. An error gives the
// line and the cause, after the file's name if the reader is an [os.File]. A file
// may have up to 64 MiB, nested 100 deep.
package topoio

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"strings"

	"github.com/flexgrid-go/eon/internal/textfile"
	"github.com/flexgrid-go/eon/internal/tree"
	"github.com/flexgrid-go/eon/topology"
)

// Options says what to do about a link with no length. With the zero value, it gets
// the great-circle distance between its nodes, or is an error if they have no
// coordinates.
type Options struct {
	// RouteFactor multiplies great-circle distances. The default is 1.
	RouteFactor float64
	// DefaultKm is the length of a link that has neither a length nor coordinates.
	DefaultKm float64
}

// File is what a topology file holds.
type File struct {
	Topology *topology.Topology
	// Warnings tell of all that was left out, mended or assumed.
	Warnings []string
	// Slots and Cores are the grid of each one-way link in a Flex Net Sim file, and
	// otherwise 0. If its links differ, they are the fewest that any has.
	Slots, Cores int
	// LinkSlots has the slots of each core of each link, by link ID, if links differ.
	// Give it to spectrum.Config.WithLinkSlots.
	LinkSlots [][]int
}

// Read reads a topology, and tells the format from the content: node-link JSON, GML,
// GraphML, SNDlib native or XML, GNPy JSON, Flex Net Sim JSON, or an edge list.
func Read(r io.Reader, o Options) (File, error) {
	for name, x := range map[string]float64{"route factor": o.RouteFactor, "default length": o.DefaultKm} {
		if x < 0 || math.IsNaN(x) || math.IsInf(x, 0) {
			return File{}, fmt.Errorf("topoio: the %s is %g, not a positive, finite number", name, x)
		}
	}
	f, err := read(r, o)
	return f, textfile.Locate("topoio", r, err)
}

// ReadFile is [Read] for the file at a path.
func ReadFile(path string, o Options) (File, error) {
	file, err := os.Open(path)
	if err != nil {
		return File{}, err
	}
	defer func() { _ = file.Close() }()
	return Read(file, o)
}

func read(r io.Reader, o Options) (File, error) {
	text, err := textfile.ReadAll(r)
	if err != nil {
		return File{}, err
	}
	d := newDraft()
	if err := d.parse(text); err != nil {
		return File{}, err
	}
	return d.finish(o)
}

var (
	gmlStart = regexp.MustCompile(`(?i)(^|\s)graph\s*\[`)
	dotStart = regexp.MustCompile(`(?im)^\s*(strict\s+)?(di)?graph\b[^\n]*\{`)
)

func isXML(text string) bool { return strings.HasPrefix(strings.TrimSpace(text), "<") }

func (d *draft) parse(text string) error {
	head := text[:min(len(text), 1<<16)]
	switch {
	case tree.IsJSON(text):
		root, err := tree.ParseJSON(text)
		if err != nil {
			return err
		}
		if elements := findGNPy(root); elements != nil {
			return d.readGNPy(elements)
		}
		return d.readNodeLink(root)
	case isXML(text):
		root, err := tree.ParseXML(text)
		if err != nil {
			return err
		}
		if root.Is("graphml") {
			return d.readGraphML(root)
		}
		return d.readSNDlibXML(root)
	case isSNDlibNative(text):
		return d.readSNDlibNative(text)
	case dotStart.MatchString(head):
		return errors.New("DOT is written but not read: use node-link JSON")
	case gmlStart.MatchString(head):
		root, err := tree.ParseGML(text)
		if err != nil {
			return err
		}
		return d.readGML(root.Get("graph"))
	}
	return d.readEdgeList(text)
}
