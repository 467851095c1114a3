package topology

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
)

// Path is a route through one topology: a sequence of links, each of which begins where the one
// before it ends. It visits no node twice. Routers return paths, and [Topology.Path] and
// [Topology.PathThrough] make one by hand.
//
// A Path never changes, and is as cheap to copy as a pointer. The zero Path has no links and
// belongs to no topology. The operator == does not compile for paths; use [Path.Equal].
type Path struct {
	_ [0]func() // forbids ==, which would compare addresses
	r *route
}

// route is the data that the copies of a Path share.
type route struct {
	links          []LinkID
	topo           *Topology
	source, target NodeID
	// longestSegmentKm is the length of the longest transparent segment, and km that of the path.
	longestSegmentKm, km float64
	// inline is the storage of links if they fit, which saves a cache miss on reading them.
	inline [8]LinkID
	// text is set only in a path that was read from text and is not yet bound to a topology.
	text string
}

// Path returns the path over the given links, in order. It returns an error if there are no
// links, if a link is unknown or does not begin where the one before it ends, or if the path would
// visit a node twice.
func (t *Topology) Path(links ...LinkID) (Path, error) {
	if len(links) == 0 {
		return Path{}, errors.New("topology: a path needs a link")
	}
	var onStack [32]NodeID
	nodes := append(onStack[:0], t.Link(links[0]).From)
	var totalMm, segmentMm, longestSegmentMm float64
	for _, id := range links {
		if !t.HasLink(id) {
			return Path{}, fmt.Errorf("topology: unknown link %d", id)
		}
		l := &t.links[id]
		if at := nodes[len(nodes)-1]; l.From != at {
			return Path{}, fmt.Errorf("topology: link %d does not leave node %q", id, t.nodes[at].Name)
		}
		nodes = append(nodes, l.To)
		mm := math.Round(l.Km * mmPerKm)
		totalMm += mm
		segmentMm += mm
		longestSegmentMm = max(longestSegmentMm, segmentMm)
		if t.nodes[l.To].Regenerator {
			segmentMm = 0
		}
	}
	source, target := nodes[0], nodes[len(links)]
	// Sorting puts the visits to a node side by side.
	slices.Sort(nodes)
	for i := 1; i < len(nodes); i++ {
		if nodes[i] == nodes[i-1] {
			return Path{}, fmt.Errorf("topology: path visits node %q twice", t.nodes[nodes[i]].Name)
		}
	}
	r := &route{
		topo:             t,
		source:           source,
		target:           target,
		longestSegmentKm: longestSegmentMm / mmPerKm,
		km:               totalMm / mmPerKm,
	}
	r.links = append(r.inline[:0], links...)
	return Path{r: r}, nil
}

// PathThrough returns the path that visits exactly the given nodes, in order. Between parallel
// links it chooses as [Topology.LinkBetween] does. It returns an error if there are fewer than two
// nodes, if a node is unknown or repeated, or if no link joins a node to the next.
func (t *Topology) PathThrough(nodes ...NodeID) (Path, error) {
	var links []LinkID
	for i, n := range nodes {
		if !t.HasNode(n) {
			return Path{}, fmt.Errorf("topology: unknown node %d", n)
		}
		if i == 0 {
			continue
		}
		l, ok := t.LinkBetween(nodes[i-1], n)
		if !ok {
			return Path{}, fmt.Errorf("topology: no link from %q to %q", t.nodes[nodes[i-1]].Name, t.nodes[n].Name)
		}
		links = append(links, l.ID)
	}
	return t.Path(links...)
}

// Topology returns the topology that p belongs to. It returns nil for the zero Path, and for a path
// that was read from text and has not been through [Topology.Bind].
func (p Path) Topology() *Topology {
	if p.r == nil {
		return nil
	}
	return p.r.topo
}

func (p Path) links() []LinkID {
	if p.r == nil {
		return nil
	}
	return p.r.links
}

// Hops returns the number of links in p.
func (p Path) Hops() int { return len(p.links()) }

// Link returns the link at a position in p, where hop 0 leaves the source. It returns -1 if p has
// no such hop.
func (p Path) Link(hop int) LinkID {
	if links := p.links(); uint(hop) < uint(len(links)) {
		return links[hop]
	}
	return -1
}

// Links yields the links of p, from its source to its target.
func (p Path) Links() iter.Seq[LinkID] {
	return func(yield func(LinkID) bool) {
		for _, l := range p.links() {
			if !yield(l) {
				return
			}
		}
	}
}

// Nodes returns the nodes of p, from its source to its target, in a new slice.
func (p Path) Nodes() []NodeID {
	if p.Hops() == 0 {
		return nil
	}
	nodes := []NodeID{p.r.source}
	for _, l := range p.r.links {
		nodes = append(nodes, p.r.topo.links[l].To)
	}
	return nodes
}

// Source returns the first node, or -1 for the zero Path.
func (p Path) Source() NodeID {
	if p.r == nil {
		return -1
	}
	return p.r.source
}

// Target returns the last node, or -1 for the zero Path.
func (p Path) Target() NodeID {
	if p.r == nil {
		return -1
	}
	return p.r.target
}

// Km returns the length of p in km.
func (p Path) Km() float64 {
	if p.r == nil {
		return 0
	}
	return p.r.km
}

// SpanKm returns the length in km of the longest transparent segment of p: the longest distance
// that a signal travels without passing a regenerator. A modulation format must have at least this
// reach to be used on p. With no regenerators on the way, SpanKm equals [Path.Km].
//
// Despite its name, it has nothing to do with a [Span] between two amplifiers.
func (p Path) SpanKm() float64 {
	if p.r == nil {
		return 0
	}
	return p.r.longestSegmentKm
}

// Equal reports whether p and q have the same link IDs in the same order. It does not compare their
// topologies. A path that was read from text has no link IDs until it goes through [Topology.Bind].
// Until then, it equals another path if [Path.MarshalText] writes the same text for both.
func (p Path) Equal(q Path) bool {
	if p.r == q.r {
		return true
	}
	if p.r == nil || q.r == nil {
		return false // Only the zero Path has no text.
	}
	if p.Hops() == 0 || q.Hops() == 0 {
		return p.text() == q.text()
	}
	return slices.Equal(p.links(), q.links())
}
