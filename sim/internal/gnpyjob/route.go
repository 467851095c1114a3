package gnpyjob

import (
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// This file turns the hops that a request must include into constraints.

// maxHops bounds the work on one request, which grows with the square of its hops.
const maxHops = 2000

// hop is a node, an element or a site that a route is to include.
type hop struct {
	name     string
	isStrict bool
}

// route is what the hops of one request ask for so far.
type route struct {
	source, target topology.NodeID
	// nodes begins with the source. It has the target only once a hop has led there.
	nodes    []topology.NodeID
	isStrict map[topology.NodeID]bool
	// links are those that hops in the line have named, and strictLinks those that are binding.
	links, strictLinks []topology.Link
}

func (j *job) setRoute(s service, request spectrum.Request, p *places, c *spectrum.Constraints) error {
	if len(s.hops) > maxHops {
		return fmt.Errorf("its hops exceed the limit of %d", maxHops)
	}
	var waypoints []waypoint
	for _, h := range s.hops {
		w, isFound := p.find(h)
		if isFound {
			waypoints = append(waypoints, w)
		} else if err := j.giveUp(s, h, "names no one node or link of the topology"); err != nil {
			return err
		}
	}

	r := &route{
		source:   request.Source,
		target:   request.Target,
		nodes:    []topology.NodeID{request.Source},
		isStrict: make(map[topology.NodeID]bool),
	}
	for i, w := range waypoints {
		if fault := r.include(w, waypoints[i+1:]); fault != "" {
			if err := j.giveUp(s, w.hop, fault); err != nil {
				return err
			}
		}
	}

	c.Via = slices.DeleteFunc(slices.Clone(r.nodes), r.isEnd)
	c.LooseVia = slices.DeleteFunc(slices.Clone(c.Via), func(n topology.NodeID) bool { return r.isStrict[n] })
	c.AvoidLinks = r.linksToAvoid(p.topo)
	if slices.ContainsFunc(r.links, func(l topology.Link) bool { return !r.isForced(l) }) {
		j.note(s, "a hop in the line only leads the route through both ends of its link, and another way between them may be taken")
	}
	return nil
}

// giveUp drops a loose hop with a warning. For a strict hop, it returns an error.
func (j *job) giveUp(s service, h hop, fault string) error {
	if h.isStrict {
		return fmt.Errorf("the strict hop %s %s", textfile.Quote(h.name), fault)
	}
	j.droppedHops.Add(fmt.Sprintf("the loose hop %s %s, and is dropped, in request(s)", textfile.Quote(h.name), fault), s.id)
	return nil
}

func (r *route) isEnd(n topology.NodeID) bool { return n == r.source || n == r.target }

func (r *route) lastNode() topology.NodeID { return r.nodes[len(r.nodes)-1] }

// include adds a waypoint, or says why it cannot.
func (r *route) include(w waypoint, later []waypoint) (fault string) {
	const revisits = "would make the route pass a node twice"
	if w.node >= 0 {
		if !r.pass(w.isStrict, w.node) {
			return revisits
		}
		return ""
	}
	link, isKnown := r.linkOf(w, later)
	if !isKnown {
		return "could be passed in either direction (name the next ROADM after it)"
	}
	switch {
	case r.isOn(link):
		r.isStrict[link.From] = r.isStrict[link.From] || w.isStrict
		r.isStrict[link.To] = r.isStrict[link.To] || w.isStrict
	case r.pass(w.isStrict, link.From, link.To):
		r.links = append(r.links, link)
	default:
		return revisits
	}
	if w.isStrict && !slices.Contains(r.strictLinks, link) {
		r.strictLinks = append(r.strictLinks, link)
	}
	return ""
}

// isOn reports whether the route has just been led along a link, by an earlier hop on it.
func (r *route) isOn(link topology.Link) bool {
	return len(r.links) > 0 && r.links[len(r.links)-1] == link && r.lastNode() == link.To
}

// pass leads the route through some nodes, of which the first may be where it is. It reports false,
// and changes nothing, if the route would visit a node twice or go on from its target.
func (r *route) pass(isStrict bool, nodes ...topology.NodeID) bool {
	extended := r.nodes
	for _, n := range nodes {
		last := extended[len(extended)-1]
		if n == last {
			continue
		}
		if last == r.target || slices.Contains(extended, n) {
			return false
		}
		extended = append(extended, n)
	}
	r.nodes = extended
	for _, n := range nodes {
		r.isStrict[n] = r.isStrict[n] || isStrict
	}
	return true
}

// linkOf returns the link of a hop in the line. A site is on both links of its fiber, so the hops
// before and after it must tell the direction.
func (r *route) linkOf(w waypoint, later []waypoint) (link topology.Link, isKnown bool) {
	if len(w.inLine) == 1 {
		return w.inLine[0].link, true
	}
	clues := []func(linePlace) bool{
		func(at linePlace) bool { return r.isOn(at.link) },
		func(at linePlace) bool { return at.link.From == r.lastNode() },
		func(at linePlace) bool { return at.link.To == r.target },
		func(at linePlace) bool { return len(later) > 0 && at.precedes(later[0]) },
	}
	for _, fits := range clues {
		if i := slices.IndexFunc(w.inLine, fits); i >= 0 {
			return w.inLine[i].link, true
		}
	}
	return link, false
}

// isStrictFiber reports whether a strict hop has named a link, or its reverse.
func (r *route) isStrictFiber(l topology.Link) bool {
	return slices.ContainsFunc(r.strictLinks, func(strict topology.Link) bool { return strict.ID == l.ID || strict.ID == l.Reverse })
}

// isSettled reports whether strict hops name all the links that the route has at a node: one at the
// source or the target, and two elsewhere.
func (r *route) isSettled(n topology.NodeID) bool {
	count := 0
	for _, l := range r.strictLinks {
		if l.From == n || l.To == n {
			count++
		}
	}
	return count == 2 || count == 1 && r.isEnd(n)
}

// isForced reports whether the constraints leave the route no way but a link.
func (r *route) isForced(l topology.Link) bool {
	return r.isStrictFiber(l) && (r.isSettled(l.From) || r.isSettled(l.To))
}

// linksToAvoid returns the links that the strict hops in the line rule out: those in parallel with a
// named link, and all others at a settled node. No constraint asks for a link, so this stands in for one.
func (r *route) linksToAvoid(t *topology.Topology) (avoided []topology.LinkID) {
	for _, strict := range r.strictLinks {
		for _, end := range []topology.NodeID{strict.From, strict.To} {
			isSettled := r.isSettled(end)
			for l := range t.LinksFrom(end) {
				isParallel := l.To == strict.From || l.To == strict.To
				if (isSettled || isParallel) && !r.isStrictFiber(l) {
					avoided = append(avoided, min(l.ID, l.Reverse))
				}
			}
		}
	}
	return avoided
}
