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

// isKnown reports whether d is one of the constants. Unlike isNamed, it does not allocate.
func (d Disjointness) isKnown() bool { return Unprotected <= d && d <= RiskDisjoint }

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

func (a Apart) disjointness() Disjointness { return max(a.By, LinkDisjoint) }

// DisjointGroup is a set of services that must be disjoint from each other. A service joins it by
// listing it in its [Constraints]. Every live lightpath of the service, on its working and its backup
// path, is then disjoint from every live lightpath of the group's other services.
type DisjointGroup struct {
	// Name is the caller's own name for the group. It must not be empty.
	Name string `json:"name"`
	// By says what this service must not share with the others. The default is [LinkDisjoint]. If two
	// services name different kinds, both kinds hold between them.
	By Disjointness `json:"by,omitzero"`
}

func (g DisjointGroup) disjointness() Disjointness { return max(g.By, LinkDisjoint) }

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

// appendGroupMembers appends the separations from the live lightpaths of a group, except for those of
// one service.
func (v *View) appendGroupMembers(dst []separation, group DisjointGroup, service LightpathID) []separation {
	for _, id := range v.groupMembers[group.Name] {
		if v.serviceOf(id) == service {
			continue
		}
		other := v.lightpaths.get(id)
		dst = append(dst, separation{from: other, by: group.disjointness()})

		// Neither of node and risk disjointness implies the other, so each side's kind counts.
		for _, theirs := range other.Request.Rules.set.DisjointGroups {
			if theirs.Name == group.Name && theirs.disjointness() != group.disjointness() {
				dst = append(dst, separation{from: other, by: theirs.disjointness()})
			}
		}
	}
	return dst
}

// namesOtherServices reports whether the constraints ask for disjointness from any other service.
func (c *Constraints) namesOtherServices() bool {
	return c.Apart.From != 0 || len(c.DisjointGroups) > 0
}

// appendOwnSeparations appends the separations from the other services that some constraints name,
// by an ID or through a group. The service is the one that has the constraints, or 0 if it is new.
func (v *View) appendOwnSeparations(dst []separation, c *Constraints, service LightpathID) []separation {
	if c.Apart.From != 0 {
		dst = v.appendNamed(dst, c.Apart)
	}
	for _, group := range c.DisjointGroups {
		dst = v.appendGroupMembers(dst, group, service)
	}
	return dst
}

// appendSeparations appends the disjointness constraints that concern lp to dst. lp may be live,
// failed or new. The service is the one that lp is part of or joins, or 0 if it begins one.
func (v *View) appendSeparations(dst []separation, lp *Lightpath, service LightpathID) []separation {
	// The lightpaths that lp's own constraints name.
	c := lp.Request.Rules.constraints()
	if c.namesOtherServices() {
		dst = v.appendOwnSeparations(dst, c, service)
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

// lightpathIndex lists live lightpaths, by rising ID, under something that their constraints name: the
// ID in an Apart, or the name of a group. Clones of the network share the lists, so a list never changes.
type lightpathIndex[Key LightpathID | string] map[Key][]LightpathID

// update adds a lightpath to the list of a key, or takes it off that list.
func (index *lightpathIndex[Key]) update(key Key, id LightpathID, isLive bool) {
	list := (*index)[key]
	i, isListed := slices.BinarySearch(list, id)
	switch {
	case isListed == isLive:
		// A request may name one group twice, with two kinds of disjointness.
	case isLive && *index == nil:
		*index = lightpathIndex[Key]{key: {id}}
	case isLive:
		(*index)[key] = slices.Concat(list[:i], []LightpathID{id}, list[i:])
	case len(list) == 1:
		delete(*index, key)
	default:
		(*index)[key] = slices.Concat(list[:i], list[i+1:])
	}
}

// indexSeparations enters a lightpath under all that its constraints name, or takes it out again.
func (l *ledger) indexSeparations(id LightpathID, c *Constraints, isLive bool) {
	if c.Apart.From != 0 {
		l.keptApart.update(c.Apart.From, id, isLive)
	}
	for _, group := range c.DisjointGroups {
		l.groupMembers.update(group.Name, id, isLive)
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
	// This is Permits without the other services, which the separations cover. Permits would count
	// the lightpath itself among the members of its groups.
	if !v.Permits(Request{Source: lp.Request.Source, Target: lp.Request.Target}, p) || lp.Request.forbids(p) {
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
// with more AvoidLinks. These are the links that would break its protection, an [Apart] constraint or
// a [DisjointGroup], as the network is now. The result has neither an Apart nor groups. Given that
// request, any router finds only paths that are disjoint enough.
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
	own := r.Rules.constraints()
	if avoid == nil && own.Apart == (Apart{}) && len(own.DisjointGroups) == 0 {
		return r
	}
	c := r.Constraints()
	c.AvoidLinks = append(c.AvoidLinks, avoid...)
	c.Apart = Apart{}
	c.DisjointGroups = nil
	return r.With(c)
}
