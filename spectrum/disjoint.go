package spectrum

import (
	"slices"

	"github.com/flexgrid-go/eon/topology"
)

// Disjointness says what two paths must not share, such as the working and backup paths of a
// protected service.
type Disjointness int

const (
	// Unprotected lets the paths share anything.
	Unprotected Disjointness = iota
	// LinkDisjoint paths share no fiber.
	LinkDisjoint
	// NodeDisjoint paths share no fiber, and no node other than one at which both end.
	NodeDisjoint
	// RiskDisjoint paths share no fiber, and no shared-risk link group (SRLG) of the topology.
	RiskDisjoint
)

func (Disjointness) names() []string { return []string{"none", "link", "node", "risk"} }

// String returns "none", "link", "node" or "risk".
func (d Disjointness) String() string { return nameOf(d) }

// MarshalText writes the name that String returns.
func (d Disjointness) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText reads a name that String returns.
func (d *Disjointness) UnmarshalText(text []byte) error { return parseName(d, "protection", text) }

// Apart is a constraint that keeps a service disjoint from a lightpath, or from a whole service.
type Apart struct {
	// From is the ID of the lightpath or, with WholeService, of the service.
	From LightpathID `json:"from"`
	// By says what the two must not share. The default is [LinkDisjoint].
	By Disjointness `json:"by,omitzero"`
	// WholeService extends the constraint to every lightpath that the service has or gains. Use it
	// to stay clear of both the working and the backup path of a protected service.
	WholeService bool `json:"whole_service,omitzero"`
}

// DisjointGroup is a set of services that must be disjoint from each other.
type DisjointGroup struct {
	// Name is the caller's own name for the group.
	Name string `json:"name"`
	// By says what two of its services must not share. The default is [LinkDisjoint].
	By Disjointness `json:"by,omitzero"`
}

func (a Apart) disjointness() Disjointness { return max(a.By, LinkDisjoint) }

// Holds reports whether two paths of one topology are disjoint in the sense of d.
func (d Disjointness) Holds(p, q topology.Path) bool {
	// A set of q's fibers, hashed to 64 bits, quickly shows that most links of p are not in q.
	fiberBit := func(l topology.LinkID) uint64 { return 1 << (l >> 1 & 63) }
	var fibersOfQ uint64
	for l := range q.Links() {
		fibersOfQ |= fiberBit(l)
	}
	for l := range p.Links() {
		if d == LinkDisjoint && fibersOfQ&fiberBit(l) == 0 {
			continue
		}
		if d.Excludes(q, p.Topology().Link(l), p.Source(), p.Target()) {
			return false
		}
	}
	return true
}

// Excludes reports whether a path from source to target must avoid the link l in order to be
// disjoint from q.
func (d Disjointness) Excludes(q topology.Path, l topology.Link, source, target topology.NodeID) bool {
	if d == Unprotected {
		return false
	}
	endsBoth := func(n topology.NodeID) bool {
		return (n == source || n == target) && (n == q.Source() || n == q.Target())
	}
	for id := range q.Links() {
		if id == l.ID || id == l.Reverse {
			return true
		}
		if d == RiskDisjoint && q.Topology().ShareRisk(id, l.ID) {
			return true
		}
		if d == NodeDisjoint {
			other := q.Topology().Link(id)
			for _, n := range [...]topology.NodeID{l.From, l.To} {
				if (n == other.From || n == other.To) && !endsBoth(n) {
					return true
				}
			}
		}
	}
	return false
}

// separation is one disjointness constraint: the live lightpath to keep away from, and in what sense.
type separation struct {
	from *Lightpath
	by   Disjointness
}

// usualSeparations is the size of a buffer on the stack that is nearly always enough for them.
const usualSeparations = 4

// appendNamed appends the separations from the live lightpaths that an Apart names.
func (v *View) appendNamed(dst []separation, apart Apart) []separation {
	if !apart.WholeService {
		if other := v.lightpaths.get(apart.From); other != nil {
			dst = append(dst, separation{from: other, by: apart.disjointness()})
		}
		return dst
	}
	for other := range v.serviceParts(apart.From) {
		if !v.hasFailed(other.ID) {
			dst = append(dst, separation{from: other, by: apart.disjointness()})
		}
	}
	return dst
}

// appendSeparations appends the disjointness constraints that concern lp to dst. lp may be live,
// failed or new. The service is the one that lp is part of or joins, or 0 if it begins one.
func (v *View) appendSeparations(dst []separation, lp *Lightpath, service LightpathID) []separation {
	// The lightpaths that lp's own constraints name.
	c := lp.Request.Rules.constraints()
	if c.Apart.From != 0 {
		dst = v.appendNamed(dst, c.Apart)
	}
	if service == 0 {
		return dst
	}

	// The other path of a protected service.
	if c.Protection != Unprotected {
		for other := range v.serviceParts(service) {
			if other.pathIndex() != lp.pathIndex() && !v.hasFailed(other.ID) {
				dst = append(dst, separation{from: other, by: weaker(c.Protection, other.Request.Protection())})
			}
		}
	}

	// The lightpaths whose constraints name lp or its service.
	for _, id := range v.keptApart[lp.ID] {
		other := v.lightpaths.get(id)
		dst = append(dst, separation{from: other, by: other.Request.Rules.set.Apart.disjointness()})
	}
	if service == lp.ID {
		return dst
	}
	for _, id := range v.keptApart[service] {
		other := v.lightpaths.get(id)
		if apart := other.Request.Rules.set.Apart; apart.WholeService {
			dst = append(dst, separation{from: other, by: apart.disjointness()})
		}
	}
	return dst
}

// apartIndex lists, under the ID that an Apart constraint names, the live lightpaths that have the
// constraint, by rising ID. Clones of the network share the lists, so a list never changes.
type apartIndex map[LightpathID][]LightpathID

// update adds a lightpath to the list of the ID that it names, or takes it off that list.
func (index *apartIndex) update(named, id LightpathID, isLive bool) {
	list := (*index)[named]
	i, _ := slices.BinarySearch(list, id)
	switch {
	case isLive && *index == nil:
		*index = apartIndex{named: {id}}
	case isLive:
		(*index)[named] = slices.Concat(list[:i], []LightpathID{id}, list[i:])
	case len(list) == 1:
		delete(*index, named)
	default:
		(*index)[named] = slices.Concat(list[:i], list[i+1:])
	}
}

// weaker returns what both kinds of protection demand. The two paths of a service have different
// kinds only in the middle of a plan that changes its protection.
func weaker(a, b Disjointness) Disjointness {
	if a == b {
		return a
	}
	return min(a, b, LinkDisjoint)
}

// checkDisjoint checks lp's path against every disjointness constraint that concerns lp. The service
// is as for appendSeparations.
func (v *View) checkDisjoint(lp *Lightpath, service LightpathID) error {
	var buffer [usualSeparations]separation
	for _, s := range v.appendSeparations(buffer[:0], lp, service) {
		if !s.by.Holds(lp.Path, s.from.Path) {
			return refusef("path %v is not %v-disjoint from lightpath %d", lp.Path, s.by, s.from.ID)
		}
	}
	return nil
}

// MayMove reports whether a lightpath may be rerouted to the path p while all other lightpaths stay
// where they are. Its request must permit p, p must meet every disjointness constraint, and the
// move must not part the lightpath from the other carriers of its service. MayMove looks neither at
// free slots, nor at reach, nor at whether the lightpath is pinned.
func (v *View) MayMove(lp Lightpath, p topology.Path) bool {
	if !v.Permits(lp.Request, p) {
		return false
	}
	var buffer [usualSeparations]separation
	for _, s := range v.appendSeparations(buffer[:0], &lp, v.serviceOf(lp.ID)) {
		if !s.by.Holds(p, s.from.Path) {
			return false
		}
	}
	return p.Equal(lp.Path) || v.isOnlyCarrier(&lp)
}

// isOnlyCarrier reports whether no other carrier of lp's service shares lp's path.
func (v *View) isOnlyCarrier(lp *Lightpath) bool {
	for other := range v.serviceParts(lp.ID) {
		if other.ID != lp.ID && other.pathIndex() == lp.pathIndex() {
			return false
		}
	}
	return true
}

// Narrowed turns a lightpath's disjointness constraints into links to avoid. It returns lp's request
// with more AvoidLinks. These are the links that would break its protection or an [Apart] constraint,
// as the network is now. Given that request, any router finds only paths that are disjoint enough.
// For a request that has no lightpath yet, pass a Lightpath with the ID 0.
func (v *View) Narrowed(lp Lightpath) Request {
	r := lp.Request
	var avoid []topology.LinkID
	var buffer [usualSeparations]separation
	for _, s := range v.appendSeparations(buffer[:0], &lp, v.serviceOf(lp.ID)) {
		for l := topology.LinkID(0); v.topo.HasLink(l); l += 2 { // one link of each fiber
			if s.by.Excludes(s.from.Path, v.topo.Link(l), r.Source, r.Target) {
				avoid = append(avoid, l)
			}
		}
	}
	if avoid == nil && r.Rules.constraints().Apart == (Apart{}) {
		return r
	}
	c := r.Constraints()
	c.AvoidLinks = append(c.AvoidLinks, avoid...)
	c.Apart = Apart{}
	return r.With(c)
}
