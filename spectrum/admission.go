package spectrum

import (
	"fmt"
	"math/bits"

	"github.com/flexgrid-go/eon/spectrum/internal/modes"
	"github.com/flexgrid-go/eon/topology"
)

// This file decides whether a lightpath may lie where it is proposed. The functions named check only
// decide, and are quick. After a refusal, those named explain take their time to find the cause.

// admit makes every check of a new assignment for a lightpath that has its ID already, and fills in
// the lightpath's mode.
func (v *View) admit(lp *Lightpath) error {
	if err := v.deriveMode(lp); err != nil {
		return err
	}
	if err := v.checkFree(lp.Path, lp.Cores, lp.Block); err != nil {
		return err
	}
	return v.checkCrosstalk(lp, lp.Signal())
}

// deriveMode is admit, except that it does not check whether the slots are free and the adjacent
// cores tolerate the signal.
func (v *View) deriveMode(lp *Lightpath) error {
	if err := v.bind(&lp.Path); err != nil {
		return err
	}
	mode, err := v.checkAssignment(&lp.Request, &lp.Assignment, "")
	if err != nil {
		return err
	}
	lp.Mode = mode
	return v.checkDisjoint(lp, v.serviceOf(lp.ID))
}

// bind looks up the links of a path that was read from text, and so belongs to no topology yet.
func (v *View) bind(p *topology.Path) error {
	bound, err := v.topo.Bind(*p)
	if err != nil {
		return refusef("%w", err)
	}
	*p = bound
	return nil
}

// joinsEnds reports whether p is a path of this network from r's source to r's target.
func (g *grid) joinsEnds(r *Request, p topology.Path) bool {
	return p.Topology() == g.topo && p.Source() == r.Source && p.Target() == r.Target
}

// checkAssignment returns the best mode in which an assignment carries a request. If modeName is not
// empty, only a mode of that name will do. It does not check what concerns other lightpaths: whether
// the slots are free, the adjacent cores tolerate the signal, and the path is disjoint enough.
func (v *View) checkAssignment(r *Request, a *Assignment, modeName string) (Mode, error) {
	if !v.joinsEnds(r, a.Path) || !v.inGrid(a.Cores, a.Block) || r.forbids(a.Path) {
		return Mode{}, v.explainAssignment(*r, *a, modeName)
	}
	if !r.Rules.IsZero() {
		if err := v.checkRequest(r); err != nil {
			return Mode{}, err
		}
	}
	row, slots := v.modes.Best(r.demand(), a.Path)
	for row != modes.None {
		m := v.modeOf(row, slots)
		hasName := modeName == "" || modeName == m.Name
		if hasName && v.allowsBlock(r, &m, a.Cores, a.Block) && (v.signals == nil || v.toleratesCrosstalk(&m, a)) {
			return m, nil
		}
		row, slots = v.modes.Next(row, r.demand(), a.Path)
	}
	return Mode{}, v.explainAssignment(*r, *a, modeName)
}

// explainAssignment says why checkAssignment refused an assignment.
func (v *View) explainAssignment(r Request, a Assignment, modeName string) error {
	if err := v.checkRequest(&r); err != nil {
		return err
	}
	switch {
	case a.Path.Topology() == nil:
		return refusef("the assignment has no path")
	case a.Path.Topology() != v.topo:
		return refusef("path %v belongs to another topology", a.Path)
	case !v.joinsEnds(&r, a.Path):
		return refusef("path %v does not lead from %q to %q", a.Path, v.topo.Node(r.Source).Name, v.topo.Node(r.Target).Name)
	}
	if err := v.checkInGrid(a.Cores, a.Block); err != nil {
		return err
	}
	if r.forbids(a.Path) {
		return refusef("path %v %s", a.Path, r.Rules.set.pathFault(a.Path))
	}
	if cause := v.explainPlacement(r, a.Cores, a.Block); cause != "" {
		return refusef("%s", cause)
	}
	if v.crosstalk != NoCrosstalk {
		if _, err := v.copyWithoutCrosstalk(new(View)).checkAssignment(&r, &a, modeName); err != nil {
			return err
		}
		return refusef("on cores %v of path %v, block %v has more crosstalk than its mode tolerates", a.Cores, a.Path, a.Block)
	}
	return v.explainNoMode(r, a, modeName)
}

// explainPlacement says why r may not have a block in any mode, or returns "".
func (v *View) explainPlacement(r Request, cores CoreSet, b Block) string {
	c := r.Rules.constraints()
	switch {
	case b.Start%v.startStep != 0:
		return fmt.Sprintf("block %v does not begin at a multiple of %d", b, v.startStep)
	case v.bandAt(b.Start) != v.bandAt(b.End-1):
		return fmt.Sprintf("block %v crosses the edge of a band", b)
	case c.Cores != 0 && cores&^c.Cores != 0:
		return fmt.Sprintf("cores %v are not among the request's, %v", cores, c.Cores)
	case b.Start < c.FirstSlot || c.EndSlot != 0 && b.End > c.EndSlot:
		return fmt.Sprintf("block %v leaves the request's range of slots", b)
	case c.SpacingMHz != 0 && int64(b.Width())*v.config.band().SlotMHz != c.SpacingMHz:
		return fmt.Sprintf("block %v is not as wide as the request's spacing of %d MHz", b, c.SpacingMHz)
	case c.Channel == Channel{}:
		return ""
	}
	channel, _ := v.ChannelBlock(c.Channel) // the request has been checked
	mayBeNarrower := c.MaxCarriers > 1 || c.SpacingMHz != 0
	switch {
	case mayBeNarrower && !channel.contains(b):
		return fmt.Sprintf("block %v leaves the request's channel, which is slots %v", b, channel)
	case !mayBeNarrower && b != channel:
		return fmt.Sprintf("block %v is not the request's channel, which is slots %v", b, channel)
	}
	return ""
}

// explainNoMode says why no mode suits an assignment that is otherwise sound.
func (v *View) explainNoMode(r Request, a Assignment, modeName string) error {
	row, slots := v.modes.Best(r.demand(), a.Path)
	switch {
	case row == modes.None && len(v.config.LinkImpairments) > 0:
		return refusef("path %v is out of reach: no mode carries %g Gb/s over %g km, its noise and its impairments", a.Path, r.Gbps, a.Path.SpanKm())
	case row == modes.None && len(v.config.Noise) > 0:
		return refusef("path %v is out of reach: no mode carries %g Gb/s over %g km and its noise", a.Path, r.Gbps, a.Path.SpanKm())
	case row == modes.None:
		return refusef("path %v is out of reach: no mode carries %g Gb/s over %g km", a.Path, r.Gbps, a.Path.SpanKm())
	case a.Block.Width()%v.widthStep != 0:
		return refusef("block %v has the wrong width: the grid has multiples of %d", a.Block, v.widthStep)
	case len(v.bands) > 1:
		mode := "mode"
		if modeName != "" {
			mode += " " + modeName
		}
		band := v.bands[v.bandAt(a.Block.Start)].Name
		return refusef("no %s of band %s reaches along %v with block %v", mode, band, a.Path, a.Block)
	case modeName != "":
		return refusef("no mode %q reaches along %v with block %v", modeName, a.Path, a.Block)
	}
	return refusef("block %v has the wrong width: the request needs %d signal and %d guard slots on path %v",
		a.Block, perCore(slots, a.Cores), v.config.Guard, a.Path)
}

// checkInGrid is inGrid, with an error that says what is wrong.
func (v *View) checkInGrid(cores CoreSet, b Block) error {
	switch {
	case v.inGrid(cores, b):
		return nil
	case cores == 0:
		return refusef("no core is given (spectrum.Core(0) is the first)")
	case cores&^v.allCores != 0:
		highest := bits.Len64(uint64(cores)) - 1
		return refusef("core %d does not exist: a link has %d", highest, v.config.Cores)
	}
	return refusef("block %v is empty or outside the band of %d slots", b, v.config.Slots)
}

// checkFree checks that a block is free on some cores of every link of p. An empty block is free.
func (v *View) checkFree(p topology.Path, cores CoreSet, b Block) error {
	if v.free.IsFree(p, uint64(cores), b.Start, b.End) {
		return nil
	}
	return v.checkFreeOnHops(p, 0, p.Hops(), cores, b)
}

// checkFreeOnHops is checkFree for the hops [first, end) of p.
func (v *View) checkFreeOnHops(p topology.Path, first, end int, cores CoreSet, b Block) error {
	for hop := first; hop < end; hop++ {
		if err := v.checkFreeOnLink(p.Link(hop), cores, b); err != nil {
			return err
		}
	}
	return nil
}

func (v *View) checkFreeOnLink(l topology.LinkID, cores CoreSet, b Block) error {
	for core := range cores.All() {
		if !v.free.IsFreeOnLink(l, core, b.Start, b.End) {
			return v.explainTaken(l, core, b)
		}
	}
	return nil
}

// explainTaken names what is in the way of a block that is not free on one core of a link.
func (v *View) explainTaken(l topology.LinkID, core int, b Block) error {
	if !v.InService(l) {
		return refusef("link %s is out of service", v.linkName(l))
	}
	if !v.Empty().free.IsFreeOnLink(l, core, b.Start, b.End) {
		return refusef("slots %v of core %d are outside the range of link %s", b, core, v.linkName(l))
	}
	for _, r := range v.reservations {
		if v.Row(r.Link) == v.Row(l) && r.Cores.Has(core) && r.Block.Overlaps(b) {
			return refusef("slots %v overlap the reserved range %v on link %s", b, r.Block, v.linkName(l))
		}
	}
	for lp := range v.lightpaths.all() {
		for hop := range lp.Path.Hops() {
			if v.Row(lp.Path.Link(hop)) == v.Row(l) && lp.Cores.Has(core) && lp.BlockAt(hop).Overlaps(b) {
				return refusef("slots %v overlap lightpath %d on link %s", b, lp.ID, v.linkName(l))
			}
		}
	}
	return refusef("slots %v are not free on link %s", b, v.linkName(l))
}

// checkLink checks that the network can be changed, and has the link.
func (n *Network) checkLink(l topology.LinkID) error {
	switch {
	case !n.isMade():
		return errNotMade
	case !n.topo.HasLink(l):
		return refusef("unknown link %d", l)
	}
	return nil
}
