package topology

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
)

// Path is an immutable, loop-free sequence of links in one topology. It is as
// cheap to copy as a pointer. The zero Path has no hops and belongs to no
// topology. Compare paths with [Path.Equal].
type Path struct {
	_ [0]func() // == would compare addresses, so forbid it
	r *route
}

type route struct {
	links          []LinkID
	topo           *Topology
	source, target NodeID
	spanKm, km     float64
	short          [8]LinkID // holds the links if they fit, to save a cache miss
	text           string    // all that a path has that was read and not yet bound
}

// Path returns the path over the given links.
func (t *Topology) Path(links ...LinkID) (Path, error) {
	if len(links) == 0 {
		return Path{}, errors.New("topology: a path needs a link")
	}
	var buf [32]NodeID
	nodes := append(buf[:0], t.Link(links[0]).From)
	var total, span, longest float64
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
		total += mm
		span += mm
		longest = max(longest, span)
		if t.nodes[l.To].Regenerator {
			span = 0
		}
	}
	source, target := nodes[0], nodes[len(links)]
	slices.Sort(nodes)
	for i := 1; i < len(nodes); i++ {
		if nodes[i] == nodes[i-1] {
			return Path{}, fmt.Errorf("topology: path visits node %q twice", t.nodes[nodes[i]].Name)
		}
	}
	r := &route{topo: t, source: source, target: target, spanKm: longest / mmPerKm, km: total / mmPerKm}
	r.links = append(r.short[:0], links...)
	return Path{r: r}, nil
}

// PathThrough returns the path that visits the given nodes. Of parallel links it
// takes the shortest, then the lowest ID.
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

// LinkBetween returns the link from one node to another. Of parallel links it returns
// the shortest, then the lowest ID.
func (t *Topology) LinkBetween(from, to NodeID) (best Link, ok bool) {
	best = t.Link(-1)
	for l := range t.LinksFrom(from) {
		if l.To == to && (!ok || l.Km < best.Km) {
			best, ok = l, true
		}
	}
	return best, ok
}

// Topology returns the topology that p belongs to.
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

// Hops returns the number of links.
func (p Path) Hops() int { return len(p.links()) }

// Link returns the link of a hop, counted from 0, or -1 if there is no such hop.
func (p Path) Link(hop int) LinkID {
	if links := p.links(); uint(hop) < uint(len(links)) {
		return links[hop]
	}
	return -1
}

// Links yields the links from source to target.
func (p Path) Links() iter.Seq[LinkID] {
	return func(yield func(LinkID) bool) {
		for _, l := range p.links() {
			if !yield(l) {
				return
			}
		}
	}
}

// Nodes returns the nodes from source to target, in a new slice.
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

// Km returns the length.
func (p Path) Km() float64 {
	if p.r == nil {
		return 0
	}
	return p.r.km
}

// SpanKm returns the longest distance without a regenerator: the reach that a
// signal needs on p.
func (p Path) SpanKm() float64 {
	if p.r == nil {
		return 0
	}
	return p.r.spanKm
}

// Equal reports whether p and q have the same links.
func (p Path) Equal(q Path) bool {
	if p.Hops() == 0 || q.Hops() == 0 {
		return p.text() == q.text()
	}
	return slices.Equal(p.links(), q.links())
}
