package spectrum

import (
	"iter"

	"github.com/flexgrid-go/eon/topology"
)

// Disjointness is what two lightpaths may not share.
type Disjointness int

const (
	// Unprotected lets them share anything.
	Unprotected Disjointness = iota
	// LinkDisjoint ones share no fiber.
	LinkDisjoint
	// NodeDisjoint ones share no fiber, and no node but one at which both end.
	NodeDisjoint
	// RiskDisjoint ones share no fiber, and no risk group of the topology.
	RiskDisjoint
)

func (Disjointness) names() []string { return []string{"none", "link", "node", "risk"} }

// String returns "none", "link", "node" or "risk".
func (d Disjointness) String() string { return nameOf(d) }

// MarshalText writes the name.
func (d Disjointness) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText reads a name.
func (d *Disjointness) UnmarshalText(text []byte) error { return parseName(d, "protection", text) }

// Apart names a lightpath to be disjoint from. By defaults to [LinkDisjoint].
type Apart struct {
	From LightpathID  `json:"from"`
	By   Disjointness `json:"by,omitzero"`
}

// Holds reports whether two paths of one topology are disjoint.
func (d Disjointness) Holds(p, q topology.Path) bool {
	var fibers uint64 // of q, by their low bits, which quickly clears most links of p
	for l := range q.Links() {
		fibers |= 1 << (l >> 1 & 63)
	}
	for l := range p.Links() {
		if (d != LinkDisjoint || fibers>>(l>>1&63)&1 != 0) && d.Excludes(q, p.Topology().Link(l), p.Source(), p.Target()) {
			return false
		}
	}
	return true
}

// Excludes reports whether a path between two nodes must keep off a link to be disjoint from q.
func (d Disjointness) Excludes(q topology.Path, l topology.Link, source, target topology.NodeID) bool {
	mayShare := func(n topology.NodeID) bool {
		return (n == source || n == target) && (n == q.Source() || n == q.Target())
	}
	for id := range q.Links() {
		switch {
		case d == Unprotected:
		case id == l.ID || id == l.Reverse || d == RiskDisjoint && q.Topology().ShareRisk(id, l.ID):
			return true
		case d == NodeDisjoint:
			other := q.Topology().Link(id)
			for _, n := range [...]topology.NodeID{l.From, l.To} {
				if (n == other.From || n == other.To) && !mayShare(n) {
					return true
				}
			}
		}
	}
	return false
}

// ties yields the lit lightpaths that lp must be disjoint from. It may be lit, dark or new.
func (v *View) ties(lp *Lightpath) iter.Seq2[*Lightpath, Disjointness] {
	return func(yield func(*Lightpath, Disjointness) bool) {
		if c := lp.Request.Rules.r; c != nil {
			if other := v.lightpaths.get(c.Apart.From); other != nil && !yield(other, max(c.Apart.By, LinkDisjoint)) {
				return
			}
			twin := lp.ID + 1 - 2*LightpathID(lp.Part&1)
			if other := v.lightpaths.get(twin); c.Protection != Unprotected && lp.ID != 0 && other != nil && !yield(other, c.Protection) {
				return
			}
		}
		for i := v.lightpaths.records[0].newer; i != 0 && v.keptApart > 0 && lp.ID != 0; i = v.lightpaths.records[i].newer {
			other := &v.lightpaths.records[i].Lightpath
			if c := other.Request.Rules.r; c != nil && c.Apart.From == lp.ID && !yield(other, max(c.Apart.By, LinkDisjoint)) {
				return
			}
		}
	}
}

func (v *View) checkTies(lp *Lightpath, p topology.Path) error {
	for other, d := range v.ties(lp) {
		if !d.Holds(p, other.Path) {
			return refusef("path %v is not %v-disjoint from lightpath %d", p, d, other.ID)
		}
	}
	return nil
}

// MayMove reports whether a lightpath may be rerouted, alone, to a path: its request permits
// it, it stays disjoint from those that it must, and it leaves no other carrier behind.
func (v *View) MayMove(lp Lightpath, p topology.Path) bool {
	if !v.Permits(lp.Request, p) {
		return false
	}
	for other, d := range v.ties(&lp) {
		if !d.Holds(p, other.Path) {
			return false
		}
	}
	legs := lp.legs()
	next := v.member(lp.ID + LightpathID(legs))
	return p.Equal(lp.Path) || int(lp.Part) < legs && (next == nil || int(next.Part) != int(lp.Part)+legs)
}

// Narrowed returns lp's request, made to avoid the links that would break its protection or
// an [Apart] as the network is now. Given that request, any router finds only paths that are
// disjoint enough. For a new request, pass a Lightpath with the ID 0.
func (v *View) Narrowed(lp Lightpath) Request {
	r := lp.Request
	var avoid []topology.LinkID
	for other, d := range v.ties(&lp) {
		for l := topology.LinkID(0); v.topo.HasLink(l); l += 2 {
			if d.Excludes(other.Path, v.topo.Link(l), r.Source, r.Target) {
				avoid = append(avoid, l)
			}
		}
	}
	if c := r.Rules.r; avoid == nil && (c == nil || c.Apart == Apart{}) {
		return r
	}
	c := r.Constraints()
	c.AvoidLinks, c.Apart = append(c.AvoidLinks, avoid...), Apart{}
	return r.With(c)
}
