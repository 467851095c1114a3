// Package topology describes the fibers of a network: an immutable multigraph,
// paths through it, and the networks that the literature uses.
//
// A [Fiber] joins two nodes and gives two one-way links, each the other's
// reverse. Parallel fibers are ordinary. Lengths are kept to the millimeter, so
// sums of lengths are exact and equal paths really tie.
//
// Fibers that can fail together, as in one duct, name a shared-risk group: see
// [Topology.RiskGroup].
//
// A [Topology] and its paths never change and are safe for concurrent use.
// [Topology.Graph] and [FromGraph] convert to and from gonum graphs; package
// topoio reads files.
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

// Limits on a topology.
const (
	MaxNodes   = 100_000
	MaxFibers  = 1_000_000
	MaxFiberKm = 1_000_000
)

const mmPerKm = 1e6

// NodeID is a node's index, from 0. It is not the node's name: the built-in
// networks name their nodes from "1". See [Topology.NodeByName].
type NodeID int

// LinkID is a one-way link's index, from 0.
type LinkID int

// Node is a site that switches light.
type Node struct {
	// Name is unique in a topology. It defaults to the node's ID in decimal.
	Name string
	// Alias is an optional second name, such as the node's ID in a file.
	Alias string
	// Longitude and Latitude are in degrees, and count only if Located is set.
	Longitude, Latitude float64
	Located             bool
	// Regenerator resets the distance a signal has come, but not its slots.
	Regenerator bool
}

// Fiber is a pair of links, one each way, between two nodes.
type Fiber struct {
	A, B NodeID
	Km   float64
	// RiskGroups names what it can fail with, such as ducts, joined by "|".
	RiskGroups string `json:",omitzero"`
}

// Link is one direction of a fiber.
type Link struct {
	ID, Reverse LinkID
	From, To    NodeID
	Km          float64
}

// Pair is an ordered pair of nodes, and its share of the traffic relative to others.
type Pair struct {
	Source, Target NodeID
	Weight         float64
}

// Topology is an immutable multigraph of nodes and one-way links.
type Topology struct {
	nodes  []Node
	links  []Link
	out    [][]LinkID
	byName map[string]NodeID
	risks  risks
}

// New returns the topology of the given nodes and fibers. Node i gets ID i, and
// fiber i gives link 2i from A to B and link 2i+1 from B to A.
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
		nodes:  slices.Clone(nodes),
		links:  make([]Link, 0, 2*len(fibers)),
		out:    make([][]LinkID, len(nodes)),
		byName: make(map[string]NodeID, len(nodes)),
	}
	for i := range t.nodes {
		if err := t.register(NodeID(i)); err != nil {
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

func (t *Topology) register(id NodeID) error {
	n := &t.nodes[id]
	if n.Name == "" {
		n.Name = strconv.Itoa(int(id))
	}
	if !utf8.ValidString(n.Name) || strings.ContainsFunc(n.Name, unicode.IsControl) || strings.TrimSpace(n.Name) != n.Name {
		return fmt.Errorf("node name %q is not printable UTF-8, or has blanks at its ends", n.Name)
	}
	if _, taken := t.byName[n.Name]; taken {
		return fmt.Errorf("two nodes are named %q", n.Name)
	}
	if onEarth := math.Abs(n.Longitude) <= 180 && math.Abs(n.Latitude) <= 90; n.Located && !onEarth {
		return fmt.Errorf("node %q: longitude %g, latitude %g is not on Earth", n.Name, n.Longitude, n.Latitude)
	}
	t.byName[n.Name] = id
	return nil
}

// registerAliases leaves out an alias that is a name, or that two nodes have.
func (t *Topology) registerAliases() {
	uses := make(map[string]int)
	for _, n := range t.nodes {
		uses[n.Alias]++
	}
	for id, n := range t.nodes {
		if _, taken := t.byName[n.Alias]; !taken && n.Alias != "" && uses[n.Alias] == 1 {
			t.byName[n.Alias] = NodeID(id)
		}
	}
}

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
	t.out[f.A] = append(t.out[f.A], id)
	t.out[f.B] = append(t.out[f.B], id+1)
	return nil
}

// NumNodes returns the number of nodes.
func (t *Topology) NumNodes() int { return len(t.nodes) }

// NumLinks returns the number of one-way links: twice the number of fibers.
func (t *Topology) NumLinks() int { return len(t.links) }

// HasNode reports whether id names a node.
func (t *Topology) HasNode(id NodeID) bool { return uint(id) < uint(len(t.nodes)) }

// HasLink reports whether id names a link.
func (t *Topology) HasLink(id LinkID) bool { return uint(id) < uint(len(t.links)) }

// Node returns a node, or the zero Node if there is none with that ID.
func (t *Topology) Node(id NodeID) Node {
	if !t.HasNode(id) {
		return Node{}
	}
	return t.nodes[id]
}

// Link returns a link, or one whose IDs are all -1 if there is none with that ID.
func (t *Topology) Link(id LinkID) Link {
	if !t.HasLink(id) {
		return Link{ID: -1, Reverse: -1, From: -1, To: -1}
	}
	return t.links[id]
}

// NodeByName returns the ID of the node with that name or, failing that, of the only
// one with that alias.
func (t *Topology) NodeByName(name string) (NodeID, error) {
	id, ok := t.byName[name]
	if !ok {
		return -1, fmt.Errorf("topology: unknown node %q", name)
	}
	return id, nil
}

// Nodes returns a copy of the nodes, indexed by ID.
func (t *Topology) Nodes() []Node { return slices.Clone(t.nodes) }

// Fibers returns a copy of the fibers, in the order given to [New].
func (t *Topology) Fibers() []Fiber {
	fibers := make([]Fiber, len(t.links)/2)
	for i := range fibers {
		l := t.links[2*i]
		fibers[i] = Fiber{A: l.From, B: l.To, Km: l.Km, RiskGroups: strings.Join(t.risks.ofFiber[l.ID], "|")}
	}
	return fibers
}

// LinksFrom yields the links that leave a node, by rising ID.
func (t *Topology) LinksFrom(id NodeID) iter.Seq[Link] {
	return func(yield func(Link) bool) {
		if !t.HasNode(id) {
			return
		}
		for _, l := range t.out[id] {
			if !yield(t.links[l]) {
				return
			}
		}
	}
}

// String gives the counts, as in "nodes=14 links=21 km=22700". A link and its
// reverse count once.
func (t *Topology) String() string {
	mm := 0.0
	for _, f := range t.Fibers() {
		mm += math.Round(f.Km * mmPerKm)
	}
	km := strconv.FormatFloat(math.Round(mm/1e3)/1e3, 'f', -1, 64)
	return fmt.Sprintf("nodes=%d links=%d km=%s", len(t.nodes), len(t.links)/2, km)
}
