package spectrum

import (
	"errors"
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/topology"
)

// Onto migrates the network to a topology that has changed. It returns a new network on t, and leaves
// the old one as it is. Lightpaths keep their IDs, labels, pins and conversions. Fibers keep their
// ranges of slots, noise figures, impairments, reservations and outages, and nodes their impairments.
// Onto also returns the new ID of each old link, or -1 for a link that is gone.
//
// Nodes are matched by name. If a node's name is gone and a new name has its ID, the node has been
// renamed. Fibers are matched by their nodes, and parallel fibers first by their length. If edit is
// not nil, it may change the config, whose link IDs are by then those of t.
//
// Onto refuses a change that would take away a lightpath's path, put it out of reach or break its
// constraints, and the error names each such lightpath. Slots keep their numbers. So a change of the
// bands is refused too if it gives another frequency to a slot that is in use, reserved or named by
// a constraint. To avoid that, add a new band after the others.
func (v *View) Onto(t *topology.Topology, edit func(*Config)) (*Network, []topology.LinkID, error) {
	if !v.isMade() {
		return nil, nil, errNotMade
	}
	if t == nil || t.NumNodes() == 0 {
		return nil, nil, errNoTopology
	}
	m := renumbering{to: t, nodes: matchNodes(v.topo, t)}
	m.matchFibers(v)

	c := v.contents()
	c.config = m.config(v.Config())
	c.linksDown = m.linkList(c.linksDown)
	c.reservations = renumberLinks(&m, c.reservations, func(r *Reservation) *topology.LinkID { return &r.Link })
	if edit != nil {
		edit(&c.config)
		if len(c.config.Bands) > 0 && c.config.Slots == v.config.Slots {
			c.config.Slots = 0 // it follows from the bands, which may have changed
		}
	}

	var faults []error
	var surviving []Lightpath
	for _, old := range c.lightpaths {
		lp := m.lightpath(old)
		hasPath := lp.Path.Hops() > 0
		hasEnds := lp.Request.Source != gone && lp.Request.Target != gone
		if hasPath || c.failed[lp.ID] && hasEnds {
			surviving = append(surviving, lp)
		} else {
			faults = append(faults, fmt.Errorf("lightpath %d: a fiber or node of it is gone", lp.ID))
		}
	}
	c.lightpaths = surviving

	n, err := rebuild(t, c)
	if err == nil {
		err = checkFrequencies(v, n.View, &c)
	}
	faults = append(faults, err)
	if err := errors.Join(faults...); err != nil {
		return nil, nil, refusef("the topology cannot change so: %w", err)
	}
	return n, m.links, nil
}

// checkFrequencies reports each lightpath and reservation whose slots have other frequencies after
// a change of the grid.
func checkFrequencies(before, after *View, c *contents) error {
	slotIsRetuned := func(slot int) bool { return before.slotEdgesMHz(slot) != after.slotEdgesMHz(slot) }
	isRetuned := func(b Block) bool { return b.Width() > 0 && (slotIsRetuned(b.Start) || slotIsRetuned(b.End-1)) }

	var faults []error
	for _, lp := range c.lightpaths {
		retuned := isRetuned(namedSlots(lp.Request.Rules.constraints()))
		if !c.failed[lp.ID] {
			for hop := range lp.Path.Hops() {
				retuned = retuned || isRetuned(lp.BlockAt(hop))
			}
		}
		if retuned {
			faults = append(faults, fmt.Errorf("lightpath %d: its slots would have another frequency", lp.ID))
		}
	}
	for _, r := range c.reservations {
		if isRetuned(r.Block) {
			faults = append(faults, fmt.Errorf("the reserved slots %v of link %d would have another frequency", r.Block, r.Link))
		}
	}
	return errors.Join(faults...)
}

// namedSlots returns the range of slots that constraints name. If the range has no upper end, only
// its first slot is named.
func namedSlots(c *Constraints) Block {
	if c.FirstSlot > 0 && c.EndSlot == 0 {
		return Block{c.FirstSlot, c.FirstSlot + 1}
	}
	return Block{c.FirstSlot, c.EndSlot}
}

// gone is the new ID of a node or link that the new topology lacks.
const gone = -1

// renumbering gives the IDs in a new topology, indexed by those in the old one.
type renumbering struct {
	to    *topology.Topology
	nodes []topology.NodeID
	links []topology.LinkID
}

func matchNodes(from, to *topology.Topology) []topology.NodeID {
	ids := make([]topology.NodeID, from.NumNodes())
	for id := range topology.NodeID(len(ids)) {
		ids[id] = nodeNamedExactly(to, from.Node(id).Name)
		renamed := ids[id] == gone && to.HasNode(id) && nodeNamedExactly(from, to.Node(id).Name) == gone
		if renamed {
			ids[id] = id
		}
	}
	return ids
}

func nodeNamedExactly(t *topology.Topology, name string) topology.NodeID {
	id, err := t.NodeByName(name)
	if err != nil || t.Node(id).Name != name {
		return gone
	}
	return id
}

// matchFibers fills in m.links. It goes through the fibers in rounds, from the surest kind of match
// to the least sure, which matters only for parallel fibers. Of those that are alike, one that kept
// its ID is matched first, and then those that are in use.
func (m *renumbering) matchFibers(v *View) {
	const rounds = 6
	m.links = slices.Repeat([]topology.LinkID{gone}, v.topo.NumLinks())
	matched := make([]bool, m.to.NumLinks()/2)      // by new fiber
	idsHold := m.to.NumLinks() >= v.topo.NumLinks() // removing a fiber renumbers the later ones
	for round := range rounds {
		for id := topology.LinkID(0); v.topo.HasLink(id); id += 2 {
			if m.links[id] != gone {
				continue
			}
			old := v.topo.Link(id)
			inUse := v.BusySlots(id)+v.BusySlots(old.Reverse) > 0
			for l := range m.to.LinksFrom(m.nodes[old.From]) {
				sameID := idsHold && l.ID == id
				sameKm := l.Km == old.Km
				suitsRound := [rounds]bool{sameID && sameKm, sameKm && inUse, sameKm, sameID, inUse, true}
				if l.To == m.nodes[old.To] && !matched[l.ID/2] && suitsRound[round] {
					m.links[id], m.links[old.Reverse] = l.ID, l.Reverse
					matched[l.ID/2] = true
					break
				}
			}
		}
	}
}

// renumberLinks returns copies of the items whose link still exists, each with the link's new ID.
// linkOf points to an item's link.
func renumberLinks[T any](m *renumbering, items []T, linkOf func(*T) *topology.LinkID) []T {
	var kept []T
	for _, item := range items {
		link := linkOf(&item)
		*link = m.links[*link]
		if *link != gone {
			kept = append(kept, item)
		}
	}
	return kept
}

// linkList returns the new IDs of the links that still exist.
func (m *renumbering) linkList(links []topology.LinkID) []topology.LinkID {
	return renumberLinks(m, links, func(l *topology.LinkID) *topology.LinkID { return l })
}

func (m *renumbering) config(c Config) Config {
	c.Ranges = renumberLinks(m, c.Ranges, func(r *LinkRange) *topology.LinkID { return &r.Link })
	c.Noise = renumberLinks(m, c.Noise, func(n *LinkNoise) *topology.LinkID { return &n.Link })
	c.LinkImpairments = renumberLinks(m, c.LinkImpairments, func(i *LinkImpairments) *topology.LinkID { return &i.Link })
	for i := range c.NodeImpairments {
		entry := &c.NodeImpairments[i]
		entry.Node = m.nodes[entry.Node]
	}
	c.NodeImpairments = slices.DeleteFunc(c.NodeImpairments, func(i NodeImpairments) bool { return i.Node == gone })
	return c
}

// request renumbers a request. A link or node that is gone need no longer be avoided, and a loose node
// need no longer be passed. But any other node to pass stays in the list as gone, so that the request
// is refused.
func (m *renumbering) request(r Request) Request {
	c := r.Constraints()
	isLooseAndGone := func(node topology.NodeID) bool { return m.nodes[node] == gone && slices.Contains(c.LooseVia, node) }
	c.Via = slices.DeleteFunc(c.Via, isLooseAndGone)
	c.LooseVia = slices.DeleteFunc(c.LooseVia, func(node topology.NodeID) bool { return m.nodes[node] == gone })
	for i, node := range c.LooseVia {
		c.LooseVia[i] = m.nodes[node]
	}
	for i, node := range c.Via {
		c.Via[i] = m.nodes[node]
	}
	for i, node := range c.AvoidNodes {
		c.AvoidNodes[i] = m.nodes[node]
	}
	c.AvoidNodes = slices.DeleteFunc(c.AvoidNodes, func(node topology.NodeID) bool { return node == gone })
	c.AvoidLinks = m.linkList(c.AvoidLinks)
	r.Source, r.Target = m.nodes[r.Source], m.nodes[r.Target]
	return r.With(c)
}

// lightpath renumbers a lightpath. Its path is the zero Path if a link of it is gone.
func (m *renumbering) lightpath(lp Lightpath) Lightpath {
	lp.Request = m.request(lp.Request)
	links := m.linkList(slices.Collect(lp.Path.Links()))
	if len(links) < lp.Path.Hops() {
		links = nil
	}
	lp.Path, _ = m.to.Path(links...) // the zero Path stands for the error
	return lp
}
