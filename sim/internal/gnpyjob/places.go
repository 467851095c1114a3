package gnpyjob

import (
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/topology"
)

// places finds what a request names: a node, or something that lies along a link.
type places struct {
	topo   *topology.Topology
	nodes  textfile.Nodes
	inLine map[string][]linePlace // by textfile.Loosely of the name
}

// linePlace is where an element or a site lies. An element is on one link, and a site on both links of
// a fiber.
type linePlace struct {
	link topology.Link
	// position rises along the link.
	position int
}

func newPlaces(t *topology.Topology) *places {
	p := &places{topo: t, nodes: textfile.NewNodes(t), inLine: make(map[string][]linePlace)}
	for i, fiber := range t.Fibers() {
		link := t.Link(topology.LinkID(2 * i))
		p.addNames(link, fiber.ElementsFromA)
		p.addNames(t.Link(link.Reverse), fiber.ElementsFromB)
	}
	return p
}

func (p *places) addNames(link topology.Link, names string) {
	if names == "" {
		return
	}
	for position, name := range strings.Split(names, "|") {
		key := textfile.Loosely(name)
		known := p.inLine[key]
		if len(known) == 0 || known[len(known)-1].link != link {
			p.inLine[key] = append(known, linePlace{link: link, position: position})
		}
	}
}

// waypoint is a hop that has been looked up.
type waypoint struct {
	hop
	// node is -1 unless the hop is a node. Otherwise inLine has the places that it may be.
	node   topology.NodeID
	inLine []linePlace
}

// find looks a hop up, and reports whether the name is that of one node or lies along one fiber.
func (p *places) find(h hop) (waypoint, bool) {
	if node, err := p.nodes.Named(h.name); err == nil {
		return waypoint{hop: h, node: node}, true
	}
	found := p.inLine[textfile.Loosely(h.name)]
	isOneFiber := len(found) == 1 || len(found) == 2 && found[0].link.Reverse == found[1].link.ID
	return waypoint{hop: h, node: -1, inLine: found}, isOneFiber
}

// precedes reports whether a route that passes a place would come to the waypoint next.
func (at linePlace) precedes(next waypoint) bool {
	if next.node >= 0 {
		return next.node == at.link.To
	}
	for _, other := range next.inLine {
		if other.link == at.link {
			return other.position > at.position
		}
		if other.link.From == at.link.To && other.link.To != at.link.From {
			return true
		}
	}
	return false
}
