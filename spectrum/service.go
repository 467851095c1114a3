package spectrum

import (
	"iter"
	"maps"
	"math"
	"slices"
)

// maxCarriers is more than any band holds.
const maxCarriers = 4096

// Service is all the lightpaths of one request. Most have one. Protection doubles them
// into two legs on disjoint routes, and a high rate may take several carriers on each.
// Their IDs are consecutive, and they are released together.
type Service struct {
	// ID is that of its first lightpath.
	ID LightpathID
	// Request has the whole rate, where each lightpath's has its own share.
	Request Request
	// Lit are the lightpaths that hold slots. Dark were lost to a [Network.Cut]; they keep
	// their IDs and their last places until they are restored or released.
	Lit, Dark []Lightpath
}

// Legs returns the number of routes that carry the service now: 0, 1 or 2.
func (s Service) Legs() int {
	if len(s.Lit) == 0 {
		return 0
	}
	return len(s.Lit) * s.Lit[0].legs() / (len(s.Lit) + len(s.Dark))
}

func (lp *Lightpath) legs() int {
	if c := lp.Request.Rules.r; c != nil && c.Protection != Unprotected {
		return 2
	}
	return 1
}

// member returns a lightpath, lit or dark, or nil.
func (v *View) member(id LightpathID) *Lightpath {
	if lp := v.lightpaths.get(id); lp != nil || len(v.dark) == 0 {
		return lp
	}
	return v.dark[id]
}

// members yields the lightpaths of a lightpath's service, none of which need stay.
func (v *View) members(id LightpathID) iter.Seq[*Lightpath] {
	return func(yield func(*Lightpath) bool) {
		lp := v.member(id)
		if lp == nil {
			return
		}
		first := id - LightpathID(lp.Part)
		for id = first; ; id++ {
			if lp = v.member(id); lp == nil || id-LightpathID(lp.Part) != first {
				return
			}
			if alone := lp.Request.Rules.r == nil && lp.Part == 0; !yield(lp) || alone {
				return
			}
		}
	}
}

// Siblings yields the lit lightpaths of a lightpath's service. Unlike [View.Service] it
// allocates nothing.
func (v *View) Siblings(id LightpathID) iter.Seq[Lightpath] {
	return func(yield func(Lightpath) bool) {
		for lp := range v.members(id) {
			if (len(v.dark) == 0 || v.dark[lp.ID] == nil) && !yield(*lp) {
				return
			}
		}
	}
}

// Service returns the service that a lightpath, lit or dark, is part of.
func (v *View) Service(id LightpathID) (s Service, ok bool) {
	for lp := range v.members(id) {
		if !ok {
			s.ID, s.Request, ok = lp.ID, lp.Request, true
		} else if int(lp.Part)%lp.legs() == 0 {
			s.Request.Gbps += lp.Request.Gbps
		}
		if v.dark[lp.ID] == nil {
			s.Lit = append(s.Lit, *lp)
		} else {
			s.Dark = append(s.Dark, *lp)
		}
	}
	return s, ok
}

// servicesOf returns those of some lightpaths, each once, by rising ID.
func (v *View) servicesOf(ids []LightpathID) (services []Service) {
	for i, id := range ids {
		ids[i] -= LightpathID(v.member(id).Part)
	}
	slices.Sort(ids)
	for _, id := range slices.Compact(ids) {
		s, _ := v.Service(id)
		services = append(services, s)
	}
	return services
}

// Damaged returns the services that have a dark lightpath, by rising ID.
func (v *View) Damaged() []Service { return v.servicesOf(slices.Collect(maps.Keys(v.dark))) }

// Labeled returns the services, lit or dark, that have a label, by rising ID. It looks at
// every lightpath.
func (v *View) Labeled(label string) []Service {
	var ids []LightpathID
	for _, lp := range v.everyLightpath() {
		if lp.Request.Label() == label {
			ids = append(ids, lp.ID)
		}
	}
	return v.servicesOf(ids)
}

// everyLightpath returns the lit and the dark, by rising ID.
func (v *View) everyLightpath() []Lightpath {
	all := v.litLightpaths()
	for _, lp := range v.dark {
		all = append(all, *lp)
	}
	slices.SortFunc(all, byID)
	return all
}

// Carriers yields the requests of r's carriers: as many of the highest line rate as it
// takes, and one for the rest. That is r itself unless its constraints allow several.
func (v *View) Carriers(r Request) iter.Seq[Request] {
	return func(yield func(Request) bool) {
		n, each := v.carriers(&r)
		rest := r.Gbps - float64(float64(n-1)*each)
		for r.Gbps = each; n > 1; n-- {
			if !yield(r) {
				return
			}
		}
		r.Gbps = min(rest, each)
		yield(r)
	}
}

// carriers returns 1 and the whole rate if there cannot be enough of them.
func (v *View) carriers(r *Request) (n int, each float64) {
	c := r.Rules.r
	if c == nil || c.MaxCarriers < 2 {
		return 1, r.Gbps
	}
	for _, row := range v.modes.rows {
		if c.Mode == "" || c.Mode == row.Name {
			each = max(each, row.gbps)
		}
	}
	if needed := math.Ceil(r.Gbps / each * (1 - 1e-12)); needed > 1 && needed <= float64(min(c.MaxCarriers, maxCarriers)) {
		return int(needed), each
	}
	return 1, r.Gbps
}

// checkMember checks what a lightpath that is about to be lit owes to others.
func (l *ledger) checkMember(lp *Lightpath, id LightpathID) error {
	if lp.Part != 0 || lp.legs() > 1 {
		before := l.member(id - 1)
		switch {
		case l.journal.open == 0:
			return refusef("the lightpaths of a service are entered together: commit a plan, or use a transaction")
		case lp.Part != 0 && (before == nil || before.Part != lp.Part-1 || before.Request.Rules.r == nil):
			return refusef("part %d of a service does not follow the part before it", lp.Part)
		}
	}
	given := lp.ID
	lp.ID = id
	err := l.checkTies(lp, lp.Path)
	lp.ID = given
	return err
}

// checkService checks that a service is whole: its legs have the same carriers, each leg on
// one route and lit or dark as one.
func (v *View) checkService(id LightpathID) error {
	var first, last [2]*Lightpath
	parts := 0
	for lp := range v.members(id) {
		leg := parts % lp.legs()
		if parts++; first[leg] == nil {
			first[leg] = lp
		}
		last[leg] = lp
		r, head := &lp.Request, &first[0].Request
		switch {
		case r.Source != head.Source || r.Target != head.Target || r.Rules != head.Rules && !r.Rules.Equal(head.Rules) ||
			r.Gbps != last[0].Request.Gbps || r.Slots != head.Slots || parts > lp.legs()*max(r.Rules.constraints().MaxCarriers, 1):
			return refusef("lightpath %d is not for the same request as the rest of its service", lp.ID)
		case lp != first[leg] && ((v.dark[lp.ID] == nil) != (v.dark[first[leg].ID] == nil) || v.dark[lp.ID] == nil && !lp.Path.Equal(first[leg].Path)):
			return refusef("lightpath %d is not on the route of its other carriers", lp.ID)
		}
	}
	if parts > 0 && parts%first[0].legs() != 0 {
		return refusef("protected lightpath %d lacks its second leg", last[0].ID)
	}
	return nil
}
