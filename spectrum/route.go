package spectrum

import (
	"slices"

	"github.com/flexgrid-go/eon/topology"
)

// MayUse reports whether a request may use a link. The link must be in service. The request's
// constraints must not avoid the link or either of its nodes, and using the link must not break an
// [Apart] constraint or a [DisjointGroup].
//
// The request counts as that of a new service, which must be disjoint from every live member of its
// groups. So to find another path for a live lightpath, ask with the request from [View.Narrowed].
func (v *View) MayUse(r Request, l topology.LinkID) bool {
	if !v.InService(l) {
		return false
	}
	c := r.Rules.set
	if c == nil {
		return true
	}
	link := v.topo.Link(l)
	if c.avoids(link) {
		return false
	}
	if !c.namesOtherServices() {
		return true
	}
	var buffer [usualSeparations]separation
	for _, s := range v.appendOwnSeparations(buffer[:0], &c.Constraints, 0) {
		if s.by.Excludes(s.from.Path, link, r.Source, r.Target) {
			return false
		}
	}
	return true
}

// Permits reports whether a request may take the path p. The path must lead from r's source to its
// target in this network's topology, and [View.MayUse] must hold for each link. The path must also
// pass the nodes that r's constraints name, within their limits of hops and length. Permits looks
// neither at reach nor at free slots.
func (v *View) Permits(r Request, p topology.Path) bool {
	if !v.joinsEnds(&r, p) {
		return false
	}
	c := r.Rules.set
	// forbids finds the links and nodes to avoid. Only the rest of MayUse needs this loop.
	if v.outages > 0 || c != nil && c.namesOtherServices() {
		for hop := range p.Hops() {
			if !v.MayUse(r, p.Link(hop)) {
				return false
			}
		}
	}
	return !r.forbids(p)
}

// WhyBlocked returns the reason to give when an allocator finds no room for r on the path p. maxCores
// is the most cores over which the allocator spreads a signal, which is usually 1.
//
// The reason is [NoRoute] if r may not take p, [OutOfReach] if no mode works on p, [TooWide] if r would
// not fit on p even in the [View.Empty] network, and otherwise [NoSpectrum].
func (v *View) WhyBlocked(r Request, p topology.Path, maxCores int) Reason {
	if !v.Permits(r, p) {
		return NoRoute
	}
	reason := OutOfReach
	for m := range v.Modes(r, p) {
		reason = TooWide
		totalSlots := m.Slots
		for cores := 1; cores <= min(maxCores, v.config.Cores); cores++ {
			m.Slots = (totalSlots + cores - 1) / cores
			f := v.Footprint(r, m)
			if f.fitsWhenEmpty(p, cores) {
				return NoSpectrum
			}
		}
	}
	return reason
}

// fitsWhenEmpty reports whether some start is free on that many cores of p in the empty network.
func (f *Footprint) fitsWhenEmpty(p topology.Path, cores int) bool {
	if len(f.view.missingSlots) == 0 {
		return f.Lowest <= f.Highest && f.Cores.Count() >= cores
	}
	empty := f.view.Empty()
	for start := f.Lowest; start <= f.Highest; start += f.Step {
		b := f.Block(start)
		freeCores := 0
		for core := range f.Cores.All() {
			if empty.free.IsFree(p, uint64(Core(core)), b.Start, b.End) {
				freeCores++
			}
		}
		if freeCores >= cores {
			return true
		}
	}
	return false
}

// forbids reports whether p breaks r's constraints.
func (r *Request) forbids(p topology.Path) bool {
	return r.Rules.set != nil && r.Rules.set.pathFault(p) != ""
}

func (c *ruleSet) avoids(l topology.Link) bool {
	return inSorted(c.AvoidLinks, l.ID) || inSorted(c.AvoidLinks, l.Reverse) ||
		inSorted(c.AvoidNodes, l.From) || inSorted(c.AvoidNodes, l.To)
}

func inSorted[T ~int](sorted []T, x T) bool {
	_, found := slices.BinarySearch(sorted, x)
	return found
}

// pathFault says how p breaks the constraints, in words that follow "path p", or returns "".
func (c *ruleSet) pathFault(p topology.Path) string {
	switch {
	case !c.limitsPlacement || p.Hops() == 0: // the zero Path stands for any path
		return ""
	case c.MaxHops != 0 && p.Hops() > c.MaxHops:
		return "has more hops than the request allows"
	case c.MaxKm != 0 && p.Km() > c.MaxKm:
		return "is longer than the request allows"
	}
	toPass := afterPassing(c.Via, p.Source())
	for id := range p.Links() {
		l := p.Topology().Link(id)
		if c.avoids(l) {
			return "uses a link or node that the request avoids"
		}
		toPass = afterPassing(toPass, l.To)
	}
	if len(toPass) > 0 {
		return "does not pass the request's nodes in their order"
	}
	return ""
}

// afterPassing returns the nodes that are still to be passed, once a path has reached the node n.
func afterPassing(toPass []topology.NodeID, n topology.NodeID) []topology.NodeID {
	if len(toPass) > 0 && toPass[0] == n {
		return toPass[1:]
	}
	return toPass
}
