package topology

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Limits on the size of a topology. [New] returns an error beyond them.
const (
	MaxNodes   = 100_000   // the most nodes
	MaxFibers  = 1_000_000 // the most fibers
	MaxFiberKm = 1_000_000 // the longest fiber, in km
)

// mmPerKm converts to whole millimeters, which a float64 adds without rounding.
const mmPerKm = 1e6

// NodeID is the index of a node in its topology, counted from 0. It is not the node's name: in
// the built-in networks, the node named "1" has the ID 0. [Topology.NodeByName] finds the ID for
// a name.
type NodeID int

// LinkID is the index of a one-way link in its topology, counted from 0. Fiber i has the links
// 2i and 2i+1.
type LinkID int

// Node is a site where lightpaths begin, end or are switched, such as a ROADM.
type Node struct {
	// Name identifies the node in files and messages, and must be unique in its topology. The
	// default is the node's ID in decimal.
	Name string
	// Alias is an optional second name, such as the ID that the node had in a file.
	Alias string
	// Longitude and Latitude give the node's position, in degrees east and north. They are
	// ignored unless Located is set.
	Longitude, Latitude float64
	// Located says that the node's position is known.
	Located bool
	// Regenerator says that the node regenerates every signal that passes through it. Distance,
	// noise and crosstalk then count from zero again. The signal keeps its slots.
	Regenerator bool
	// TransceiverNames has the names of the transceivers at the node, joined by "|". A file of requests
	// may name one of them in place of the node, as GNPy's do. They are not stored with a network's state.
	TransceiverNames string `json:"-"`
}

// Fiber is a two-way connection between two nodes. It gives one [Link] in each direction.
type Fiber struct {
	// A and B are the nodes at the fiber's ends. They must differ.
	A, B NodeID
	// Km is the length in km, from 0 to MaxFiberKm. It is rounded to the millimeter.
	Km float64
	// RiskGroups names the shared-risk link groups that the fiber belongs to, joined by "|", as
	// in "duct 7|bridge". The default is none.
	RiskGroups string `json:",omitzero"`
	// ElementsFromA and ElementsFromB name what a signal passes on its way from A and from B, such as
	// amplifiers and their sites, in that order and joined by "|". A file of requests may name one
	// of them to ask for this fiber, as GNPy's do. They are not stored with a network's state.
	ElementsFromA, ElementsFromB string `json:"-"`
}

// Link is one direction of a [Fiber].
type Link struct {
	// ID is the link's own ID, and Reverse is that of the same fiber's other direction.
	ID, Reverse LinkID
	// From is the node that the link leaves, and To is the node that it enters.
	From, To NodeID
	// Km is the length in km, which is the same in both directions.
	Km float64
}

// Pair is one entry of a traffic matrix.
type Pair struct {
	// Source and Target are the nodes where the traffic begins and ends. Traffic in the other
	// direction needs a Pair of its own.
	Source, Target NodeID
	// Weight is the pair's share of the traffic, relative to the other pairs. Weights need not
	// add up to 1.
	Weight float64
}

// Topology is the graph of a network: its nodes, and the one-way links between them. It never
// changes. Get one from [New], [Named] or [FromGraph].
type Topology struct {
	nodes    []Node
	links    []Link
	outgoing [][]LinkID        // the links that leave each node, by rising ID
	byName   map[string]NodeID // names, and those aliases that are not ambiguous
	risks    riskGroups
	passed   map[LinkID]string // what lies along each link, for those links that name anything
}

// New returns the topology of the given nodes and fibers. Node i gets the ID i. Fiber i gives link
// 2i, from A to B, and link 2i+1, from B to A. The topology need not be connected, and it keeps no
// reference to the two slices.
//
// New returns an error if there are no nodes, if a limit is exceeded, or if a node or fiber is
// invalid: for example, if two nodes have the same name or a fiber joins a node to itself.
func New(nodes []Node, fibers []Fiber) (*Topology, error) {
	switch {
	case len(nodes) == 0:
		return nil, errors.New("topology: no nodes")
	case len(nodes) > MaxNodes:
		return nil, fmt.Errorf("topology: %d nodes exceed the limit of %d", len(nodes), MaxNodes)
	case len(fibers) > MaxFibers:
		return nil, fmt.Errorf("topology: %d fibers exceed the limit of %d", len(fibers), MaxFibers)
	}
	t := &Topology{
		nodes:    slices.Clone(nodes),
		links:    make([]Link, 0, 2*len(fibers)),
		outgoing: make([][]LinkID, len(nodes)),
		byName:   make(map[string]NodeID, len(nodes)),
		passed:   make(map[LinkID]string),
	}
	for i := range t.nodes {
		if err := t.registerName(NodeID(i)); err != nil {
			return nil, fmt.Errorf("topology: %w", err)
		}
	}
	t.registerAliases()
	for i, f := range fibers {
		if err := t.addFiber(f); err != nil {
			return nil, fmt.Errorf("topology: fiber %d: %w", i, err)
		}
		t.risks.add(LinkID(2*i), f.RiskGroups)
	}
	return t, nil
}

// registerName checks a node, gives it the default name if it has none, and indexes it by name.
func (t *Topology) registerName(id NodeID) error {
	n := &t.nodes[id]
	if n.Name == "" {
		n.Name = strconv.Itoa(int(id))
	}
	printable := utf8.ValidString(n.Name) && !strings.ContainsFunc(n.Name, unicode.IsControl)
	if !printable || strings.TrimSpace(n.Name) != n.Name {
		return fmt.Errorf("node name %q is not printable UTF-8, or has blanks at its ends", n.Name)
	}
	if _, taken := t.byName[n.Name]; taken {
		return fmt.Errorf("two nodes are named %q", n.Name)
	}
	onEarth := math.Abs(n.Longitude) <= 180 && math.Abs(n.Latitude) <= 90
	if n.Located && !onEarth {
		return fmt.Errorf("node %q: longitude %g, latitude %g is not on Earth", n.Name, n.Longitude, n.Latitude)
	}
	t.byName[n.Name] = id
	return nil
}

// registerAliases indexes the nodes by alias. It leaves out an alias that is also some node's name,
// or that two nodes have, because such an alias does not identify one node.
func (t *Topology) registerAliases() {
	uses := make(map[string]int)
	for _, n := range t.nodes {
		uses[n.Alias]++
	}
	for id, n := range t.nodes {
		_, taken := t.byName[n.Alias]
		if !taken && n.Alias != "" && uses[n.Alias] == 1 {
			t.byName[n.Alias] = NodeID(id)
		}
	}
}

// addFiber checks a fiber and appends its two links.
func (t *Topology) addFiber(f Fiber) error {
	switch {
	case !t.HasNode(f.A):
		return fmt.Errorf("unknown node %d", f.A)
	case !t.HasNode(f.B):
		return fmt.Errorf("unknown node %d", f.B)
	case f.A == f.B:
		return fmt.Errorf("joins node %q to itself", t.nodes[f.A].Name)
	case math.IsNaN(f.Km) || f.Km < 0 || f.Km > MaxFiberKm:
		return fmt.Errorf("length %g km is not between 0 and %d", f.Km, MaxFiberKm)
	}
	id := LinkID(len(t.links))
	km := math.Round(f.Km*mmPerKm) / mmPerKm
	t.links = append(t.links,
		Link{ID: id, Reverse: id + 1, From: f.A, To: f.B, Km: km},
		Link{ID: id + 1, Reverse: id, From: f.B, To: f.A, Km: km})
	t.outgoing[f.A] = append(t.outgoing[f.A], id)
	t.outgoing[f.B] = append(t.outgoing[f.B], id+1)
	if f.ElementsFromA != "" || f.ElementsFromB != "" {
		t.passed[id] = f.ElementsFromA
		t.passed[id+1] = f.ElementsFromB
	}
	return nil
}

// NumNodes returns the number of nodes. Their IDs run from 0 to NumNodes()-1.
func (t *Topology) NumNodes() int { return len(t.nodes) }

// NumLinks returns the number of one-way links, which is twice the number of fibers. Their IDs run
// from 0 to NumLinks()-1.
func (t *Topology) NumLinks() int { return len(t.links) }

// HasNode reports whether the topology has a node with that ID.
func (t *Topology) HasNode(id NodeID) bool { return uint(id) < uint(len(t.nodes)) }

// HasLink reports whether the topology has a link with that ID.
func (t *Topology) HasLink(id LinkID) bool { return uint(id) < uint(len(t.links)) }

// Node returns the node with that ID, or the zero Node if there is none.
func (t *Topology) Node(id NodeID) Node {
	if !t.HasNode(id) {
		return Node{}
	}
	return t.nodes[id]
}

// Link returns the link with that ID. If there is none, it returns a Link whose link and node IDs
// are all -1.
func (t *Topology) Link(id LinkID) Link {
	if !t.HasLink(id) {
		return Link{ID: -1, Reverse: -1, From: -1, To: -1}
	}
	return t.links[id]
}

// NodeByName returns the ID of the node with that name. If no node has the name, but exactly one
// has it as its alias, NodeByName returns that node's ID. Otherwise it returns an error. Letter
// case matters.
func (t *Topology) NodeByName(name string) (NodeID, error) {
	id, ok := t.byName[name]
	if !ok {
		return -1, fmt.Errorf("topology: unknown node %q", name)
	}
	return id, nil
}

// LinkBetween returns the link from one node to another, and reports whether there is one. Of
// several parallel links it returns the shortest, and of equally short ones that with the lowest ID.
func (t *Topology) LinkBetween(from, to NodeID) (best Link, ok bool) {
	best = t.Link(-1)
	for l := range t.LinksFrom(from) {
		if l.To == to && (!ok || l.Km < best.Km) {
			best, ok = l, true
		}
	}
	return best, ok
}

// Nodes returns a copy of the nodes, indexed by ID.
func (t *Topology) Nodes() []Node { return slices.Clone(t.nodes) }

// Fibers returns a copy of the fibers, in the order given to [New].
func (t *Topology) Fibers() []Fiber {
	fibers := make([]Fiber, len(t.links)/2)
	for i := range fibers {
		l := t.links[2*i]
		groups := strings.Join(t.risks.ofFiber[l.ID], "|")
		fibers[i] = Fiber{
			A: l.From, B: l.To, Km: l.Km, RiskGroups: groups,
			ElementsFromA: t.passed[l.ID], ElementsFromB: t.passed[l.Reverse],
		}
	}
	return fibers
}

// LinksFrom yields the links that leave a node, by rising ID. It yields nothing for an unknown
// node.
func (t *Topology) LinksFrom(id NodeID) iter.Seq[Link] {
	return func(yield func(Link) bool) {
		if !t.HasNode(id) {
			return
		}
		for _, l := range t.outgoing[id] {
			if !yield(t.links[l]) {
				return
			}
		}
	}
}

// String summarizes the topology, as in "nodes=14 links=21 km=22700". In this summary a link and
// its reverse count once, so "links" is the number of fibers and "km" is their total length.
func (t *Topology) String() string {
	mm := 0.0
	for _, f := range t.Fibers() {
		mm += math.Round(f.Km * mmPerKm)
	}
	meters := math.Round(mm / 1e3)
	km := strconv.FormatFloat(meters/1e3, 'f', -1, 64)
	return fmt.Sprintf("nodes=%d links=%d km=%s", len(t.nodes), len(t.links)/2, km)
}
