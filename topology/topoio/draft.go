package topoio

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
	"github.com/flexgrid-go/eon/internal/linesystem"
	"github.com/flexgrid-go/eon/topology"
)

// draft is a network as its file gives it. Each format fills one in, and finish
// does what is common to all.
type draft struct {
	nodes  []draftNode
	links  []draftLink
	bands  []draftBand
	spans  map[int32][]topology.Span   // by link
	chains map[int32]*linesystem.Chain // by link
	passed map[int32]string            // the names along each link, joined by bars
	// passedBack has the names along the way back, for a link that stands for both directions.
	passedBack map[int32]string
	listing    listing
	// multigraph is set if the file says that it has parallel links.
	multigraph bool

	// book is set if the links come from a sheet in GNPy's form, which describes the line too.
	book *gnpyBook

	// whyNoLength, if set, says why links may lack a length, for the error.
	whyNoLength string
	// notDegrees is set if coordinates were dropped.
	notDegrees bool

	// choices are the meanings that the user has given to headings. They may be nil.
	choices     *vocabulary.Choices
	linkMatcher linkMatcher
	nodeMatcher nodeMatcher

	// usualSlots and usualCores are those of a link that gives none of its own. They may be nil.
	usualSlots, usualCores *tree.Value
	grids                  map[gridSize][]int // for links to share

	warnings []string
	repeats  map[string]int // by format of warning
}

// listing is what a file says of how it lists a fiber.
type listing uint8

const (
	eitherWay listing = iota // it does not say, or may be wrong
	eachDirection
	once
)

type draftNode struct {
	id, label string
	line      int
	xy        bool // the file does not call its coordinates degrees
	junction  bool
	topology.Node
}

type draftLink struct {
	from, to string // node IDs
	km       float64
	snrDB    float64
	hasKm    bool
	hasSNR   bool
	listing  listing   // if it differs from that of the file
	risks    string    // joined by bars
	slots    []int     // by core, if the file says
	ends     *linkEnds // set only for a sheet in GNPy's form
	line     int
}

func newDraft() *draft {
	return &draft{
		spans:       map[int32][]topology.Span{},
		chains:      map[int32]*linesystem.Chain{},
		passed:      map[int32]string{},
		passedBack:  map[int32]string{},
		linkMatcher: linkMatcher{bySet: map[keySet]*linkKeys{}},
		nodeMatcher: nodeMatcher{hasMeaning: map[string]bool{}, bySet: map[string]*vocabulary.Header{}},
		grids:       map[gridSize][]int{},
		repeats:     map[string]int{},
	}
}

const maxLikeWarnings = 20

// warnf adds a warning, unless there are already many of the same format.
func (d *draft) warnf(format string, args ...any) {
	d.repeats[format]++
	switch count := d.repeats[format]; {
	case count <= maxLikeWarnings:
		d.warnings = append(d.warnings, fmt.Sprintf(format, args...))
	case count == maxLikeWarnings+1:
		d.warnings = append(d.warnings, fmt.Sprintf(format, args...)+" (further warnings of this kind are left out)")
	}
}

func (d *draft) warnOnce(text string) {
	if d.repeats[text] == 0 {
		d.repeats[text]++
		d.warnings = append(d.warnings, text)
	}
}

// finish makes the topology. It pairs the directions of each fiber, and finds any missing lengths.
func (d *draft) finish(o Options) (File, error) {
	if len(d.links) == 0 {
		return File{}, errors.New("the file has no links")
	}
	if unused := d.linkMatcher.unusedWarning(); unused != "" {
		d.warnings = append(d.warnings, unused)
	}
	index, err := d.indexNodes()
	if err != nil {
		return File{}, err
	}
	if err := d.settleBands(); err != nil {
		return File{}, err
	}
	nodes := d.nameNodes()
	arcs, err := d.resolveLinks(index, nodes)
	if err != nil {
		return File{}, err
	}
	arcs, err = d.joinDirections(arcs, nodes)
	if err != nil {
		return File{}, err
	}
	d.placeJunctions(arcs, nodes, o)
	if d.book != nil {
		o.DefaultKm = cmp.Or(o.DefaultKm, gnpyFiberKm)
	}
	fibers, err := d.measure(arcs, nodes, o)
	if err != nil {
		return File{}, err
	}
	bookSpans := d.followBook(arcs, fibers)
	t, err := topology.New(nodes, fibers)
	if err != nil {
		return File{}, err
	}
	d.warnIfDisconnected(t)
	f := d.fileOf(t, arcs)
	if bookSpans != nil {
		f.Spans = bookSpans
	}
	return f, nil
}

// fileOf returns the topology with all else that the draft says of its fibers and nodes.
func (d *draft) fileOf(t *topology.Topology, fibers []arc) File {
	f := File{Topology: t, Warnings: d.warnings}
	f.setGrid(fibers, d.links)
	f.setBands(fibers, d.links, d.bands)
	f.SlotsByDirection = f.Slots > 0 && d.givesSlotsByDirection(fibers)
	f.setSNR(fibers, d.links)
	f.setSpans(fibers, d.spans, d.chains)
	for i, n := range d.nodes {
		if n.junction {
			f.Junctions = append(f.Junctions, topology.NodeID(i))
		}
	}
	return f
}

// indexNodes checks the IDs of the nodes, and returns the place of each.
func (d *draft) indexNodes() (map[string]int, error) {
	if len(d.nodes) > topology.MaxNodes {
		return nil, textfile.Errorf(d.nodes[topology.MaxNodes].line, "nodes exceed the limit of %d", topology.MaxNodes)
	}
	index := make(map[string]int, len(d.nodes))
	for i, n := range d.nodes {
		if _, taken := index[n.id]; taken {
			return nil, textfile.Errorf(n.line, "node ID %s is given twice", textfile.Quote(n.id))
		}
		if n.id == "" {
			return nil, textfile.Errorf(n.line, "a node has no ID")
		}
		if err := checkNameSize(n.line, n.id, n.label); err != nil {
			return nil, err
		}
		index[n.id] = i
	}
	return index, nil
}

// uniqueNames names a node after its label, or failing that its ID. A name that is repeated gets
// the ID added in brackets.
func (d *draft) uniqueNames() []string {
	names := make([]string, len(d.nodes))
	uses := make(map[string]int, len(d.nodes))
	for i, n := range d.nodes {
		names[i] = cmp.Or(n.label, n.id)
		uses[names[i]]++
	}
	for i, n := range d.nodes {
		if uses[names[i]] > 1 {
			for uses[names[i]] > 0 {
				names[i] += " (" + n.id + ")"
			}
			uses[names[i]]++
		}
	}
	return names
}

// nameNodes returns the nodes of the topology. It keeps a node's ID as its alias, and drops all
// coordinates if some are not degrees.
func (d *draft) nameNodes() []topology.Node {
	onEarth := true
	for _, n := range d.nodes {
		if n.Located && (math.Abs(n.Longitude) > 180 || math.Abs(n.Latitude) > 90) {
			d.warnf("line %d: (%g, %g) is not a longitude and a latitude, so all coordinates are ignored", n.line, n.Longitude, n.Latitude)
			onEarth = false
			d.notDegrees = true
			break
		}
	}
	names := d.uniqueNames()
	nodes := make([]topology.Node, len(d.nodes))
	for i, n := range d.nodes {
		n.Name = names[i]
		if label := cmp.Or(n.label, n.id); n.Name != label {
			d.warnf("line %d: label %q is repeated, so this node is named %q", n.line, label, n.Name)
		}
		if n.Name != n.id {
			n.Alias = n.id
		}
		if !onEarth || !n.Located {
			n.Longitude, n.Latitude = 0, 0
			n.Located = false
		}
		nodes[i] = n.Node
	}
	return nodes
}

func (d *draft) warnIfDisconnected(t *topology.Topology) {
	seen := make([]bool, t.NumNodes())
	for first := range topology.NodeID(len(seen)) {
		if seen[first] {
			continue
		}
		part := []topology.NodeID{first}
		seen[first] = true
		for i := 0; i < len(part); i++ {
			for l := range t.LinksFrom(part[i]) {
				if !seen[l.To] {
					seen[l.To] = true
					part = append(part, l.To)
				}
			}
		}
		if first > 0 {
			d.warnf("the network is disconnected: a part of %d node(s), with %q, has no path to %q", len(part), t.Node(first).Name, t.Node(0).Name)
		}
	}
}
