package spectrum

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/topology"
)

// Onto returns a new network in this state, on a topology that has changed. Lightpaths keep
// their IDs, labels, pins and conversions, and fibers their ranges, noise, reserves and outages. It
// also returns each link's new ID, or -1 if it is gone.
//
// A node is the one of the same name or, if that is gone, the new name at its ID. A fiber is
// the one between the same nodes; of parallel ones, first that of the same length. If edit is
// not nil, it may change the config, whose links are by then those of t.
//
// A change that would strand a lightpath, put it out of reach or break its constraints is
// refused, and the error names each. Slots keep their numbers, so a change of the bands is refused
// too if it gives another frequency to a slot that is lit, reserved or named by a constraint: add a band after the others.
func (v *View) Onto(t *topology.Topology, edit func(*Config)) (*Network, []topology.LinkID, error) {
	if !v.isMade() {
		return nil, nil, errNotMade
	}
	if t == nil || t.NumNodes() == 0 {
		return nil, nil, errors.New("spectrum: no topology")
	}
	s := v.state()
	m := mapping{to: t, nodes: matchNodes(v.topo, t)}
	m.matchFibers(v)
	s.config, s.down = v.Config(), m.allLinks(s.down)
	s.config.Ranges = relinked(m, s.config.Ranges, func(r *LinkRange) *topology.LinkID { return &r.Link })
	s.config.Noise = relinked(m, s.config.Noise, func(n *LinkNoise) *topology.LinkID { return &n.Link })
	s.reservations = relinked(m, s.reservations, func(r *Reservation) *topology.LinkID { return &r.Link })
	if edit != nil {
		if edit(&s.config); len(s.config.Bands) > 0 && s.config.Slots == v.config.Slots {
			s.config.Slots = 0 // it follows from the bands
		}
	}
	var stranded []error
	all := s.lightpaths
	s.lightpaths = nil
	for _, lp := range all {
		if m.carry(&lp) || s.dark[lp.ID] != nil && min(lp.Request.Source, lp.Request.Target) >= 0 {
			s.lightpaths = append(s.lightpaths, lp)
		} else {
			stranded = append(stranded, fmt.Errorf("lightpath %d: a fiber or node of it is gone", lp.ID))
		}
	}
	n, err := rebuild(t, s)
	if err == nil {
		err = v.checkFrequencies(n.View, &s)
	}
	if err = errors.Join(append(stranded, err)...); err != nil {
		return nil, nil, refusef("the topology cannot change so: %w", err)
	}
	return n, m.links, nil
}

// checkFrequencies reports what would lie at another frequency on a new grid.
func (v *View) checkFrequencies(changed *View, s *state) error {
	moves := func(b Block) bool {
		return b.Start < b.End && (v.edgesOf(b.Start) != changed.edgesOf(b.Start) || v.edgesOf(b.End-1) != changed.edgesOf(b.End-1))
	}
	var moved []error
	for _, lp := range s.lightpaths {
		c := lp.Request.Rules.constraints()
		retuned := moves(Block{c.FirstSlot, max(c.EndSlot, c.FirstSlot+min(c.FirstSlot, 1))})
		for hop := 0; hop < lp.Path.Hops() && s.dark[lp.ID] == nil; hop++ {
			retuned = retuned || moves(lp.BlockAt(hop))
		}
		if retuned {
			moved = append(moved, fmt.Errorf("lightpath %d: its slots would have another frequency", lp.ID))
		}
	}
	for _, r := range s.reservations {
		if moves(r.Block) {
			moved = append(moved, fmt.Errorf("the reserved slots %v of link %d would have another frequency", r.Block, r.Link))
		}
	}
	return errors.Join(moved...)
}

// edgesOf returns the frequencies in MHz between which a slot lies.
func (v *View) edgesOf(slot int) [2]int64 {
	in, width := &v.bands[v.bandAt(slot)], cmp.Or(v.config.SlotMHz, 2*stepMHz)
	low := in.StartMHz + int64(slot-in.Start)*width
	return [2]int64{low, low + width}
}

// mapping gives the new IDs by the old, or -1.
type mapping struct {
	to    *topology.Topology
	nodes []topology.NodeID
	links []topology.LinkID
}

func matchNodes(from, to *topology.Topology) []topology.NodeID {
	named := func(t *topology.Topology, name string) topology.NodeID {
		if id, err := t.NodeByName(name); err == nil && t.Node(id).Name == name {
			return id
		}
		return -1
	}
	ids := make([]topology.NodeID, from.NumNodes())
	for id := range topology.NodeID(len(ids)) {
		if ids[id] = named(to, from.Node(id).Name); ids[id] < 0 && to.HasNode(id) && named(from, to.Node(id).Name) < 0 {
			ids[id] = id
		}
	}
	return ids
}

// matchFibers goes through the fibers in rounds, from the surest match to the least. Of
// parallel ones that are alike, those in use are matched first, but for one that kept its ID.
func (m *mapping) matchFibers(v *View) {
	m.links = slices.Repeat([]topology.LinkID{-1}, v.topo.NumLinks())
	taken := make([]bool, m.to.NumLinks()/2)
	for round := range 6 {
		for id := topology.LinkID(0); v.topo.HasLink(id); id += 2 {
			old := v.topo.Link(id)
			from, to := m.nodes[old.From], m.nodes[old.To]
			used := v.BusySlots(id)+v.BusySlots(old.Reverse) > 0
			for l := range m.to.LinksFrom(from) {
				sameID, sameKm := l.ID == id && m.to.NumLinks() >= v.topo.NumLinks(), l.Km == old.Km
				if m.links[id] < 0 && l.To == to && !taken[l.ID/2] && [...]bool{sameID && sameKm, sameKm && used, sameKm, sameID, used, true}[round] {
					m.links[id], m.links[old.Reverse], taken[l.ID/2] = l.ID, l.Reverse, true
				}
			}
		}
	}
}

func relinked[T any](m mapping, items []T, link func(*T) *topology.LinkID) (kept []T) {
	for _, item := range items {
		if l := link(&item); m.links[*l] >= 0 {
			*l = m.links[*l]
			kept = append(kept, item)
		}
	}
	return kept
}

func (m mapping) allLinks(links []topology.LinkID) []topology.LinkID {
	return relinked(m, links, func(l *topology.LinkID) *topology.LinkID { return l })
}

// carry renumbers a lightpath, and reports whether its path is still there.
func (m mapping) carry(lp *Lightpath) bool {
	c := lp.Request.Constraints()
	for _, nodes := range [...][]topology.NodeID{c.AvoidNodes, c.Via} {
		for i, n := range nodes {
			nodes[i] = m.nodes[n]
		}
	}
	c.AvoidLinks, c.AvoidNodes = m.allLinks(c.AvoidLinks), slices.DeleteFunc(c.AvoidNodes, func(n topology.NodeID) bool { return n < 0 })
	lp.Request = lp.Request.With(c)
	lp.Request.Source, lp.Request.Target = m.nodes[lp.Request.Source], m.nodes[lp.Request.Target]
	links := m.allLinks(slices.Collect(lp.Path.Links()))
	if len(links) < lp.Path.Hops() {
		links = nil
	}
	lp.Path, _ = m.to.Path(links...) // none if it is gone
	return lp.Path.Hops() > 0
}
