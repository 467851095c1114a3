package spectrum

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/flexgrid-go/eon/topology"
)

// Request asks for a connection between two nodes. Give either Gbps or Slots, but not both.
type Request struct {
	Source, Target topology.NodeID
	// Gbps is the rate to carry. The width of the signal then depends on the path's [Mode].
	Gbps float64
	// Slots asks outright for a signal of that many slots, at any distance. The guard band is extra.
	Slots int
	// Rules holds the request's [Constraints], if it has any. Set them with [Request.With].
	Rules Rules `json:",omitzero"`
}

// CheckRequest checks whether a request makes sense on this network, whatever the network carries. It
// returns an error that matches [ErrBadRequest] if r names an unknown node, joins a node to itself or
// has no usable rate, or if its constraints contradict each other or lie off the grid.
func (v *View) CheckRequest(r Request) error {
	if !v.isMade() {
		return errNotMade
	}
	if r.Rules.IsZero() && v.hasEndsAndRate(&r) {
		return nil
	}
	if err := v.checkApart(&r); err != nil {
		return err
	}
	_, r.Gbps = v.splitIntoCarriers(&r)
	return v.checkRequest(&r)
}

// checkApart checks that the lightpath which r must be disjoint from has existed. It may have been
// released since, because the requests of live lightpaths go on naming it.
func (v *View) checkApart(r *Request) error {
	apart := r.Rules.constraints().Apart
	if apart.From > v.lightpaths.lastID {
		return fmt.Errorf("spectrum: %w: it is to be apart from %w %d", ErrBadRequest, ErrUnknownLightpath, apart.From)
	}
	return v.checkApartNamesService(r)
}

// checkApartNamesService checks that a constraint to be apart from a whole service names it by its
// own ID. Another lightpath's ID would stop naming the service if that lightpath were torn down.
func (v *View) checkApartNamesService(r *Request) error {
	if apart := r.Rules.constraints().Apart; apart.WholeService {
		if service := v.serviceOf(apart.From); service != 0 && service != apart.From {
			return fmt.Errorf("spectrum: %w: to be apart from the whole service of lightpath %d, name the service's ID, %d", ErrBadRequest, apart.From, service)
		}
	}
	return nil
}

// checkRequest checks the request of one carrier, for all that must hold throughout its life.
func (v *View) checkRequest(r *Request) error {
	if cause := v.requestFault(r); cause != "" {
		return fmt.Errorf("spectrum: %w: %s", ErrBadRequest, cause)
	}
	return nil
}

// requestFault says what makes no sense in a request, or returns "". So do the other functions named
// fault, each for its part of the request.
func (v *View) requestFault(r *Request) string {
	if !v.hasEndsAndRate(r) {
		return v.endsOrRateFault(r)
	}
	c := r.Rules.set
	if c == nil {
		return ""
	}
	if cause := serviceFault(c); cause != "" || !c.limitsPlacement {
		return cause
	}
	return cmp.Or(v.routeFault(r, c), v.slotsFault(c), v.spacingFault(c), v.modeFault(r, c))
}

func (v *View) hasEndsAndRate(r *Request) bool {
	return v.topo.HasNode(r.Source) && v.topo.HasNode(r.Target) && r.Source != r.Target && v.modes.Carries(r.Gbps, r.Slots)
}

// endsOrRateFault says why hasEndsAndRate is false.
func (v *View) endsOrRateFault(r *Request) string {
	switch {
	case !v.topo.HasNode(r.Source):
		return fmt.Sprintf("unknown source node %d", r.Source)
	case !v.topo.HasNode(r.Target):
		return fmt.Sprintf("unknown target node %d", r.Target)
	case r.Source == r.Target:
		return fmt.Sprintf("source and target are both node %q", v.topo.Node(r.Source).Name)
	case r.Slots < 0:
		return fmt.Sprintf("%d slots is negative", r.Slots)
	case r.Slots > 0:
		return fmt.Sprintf("it gives both a rate (%g Gb/s) and slots (%d)", r.Gbps, r.Slots)
	case !isPositive(r.Gbps):
		return fmt.Sprintf("rate %g Gb/s is not a positive, finite number", r.Gbps)
	}
	return fmt.Sprintf("no line rate carries %g Gb/s (the highest is %g), nor do the carriers that it allows",
		r.Gbps, v.modes.MaxGbps(nil))
}

func serviceFault(c *ruleSet) string {
	switch {
	case !c.Protection.isKnown() || !c.Apart.By.isKnown():
		return "it asks for an unknown kind of disjointness"
	case c.Apart != Apart{} && c.Apart.From == 0:
		return "it names no lightpath to be apart from"
	case c.Protection == NodeDisjoint && len(c.Via) > 0:
		return "two node-disjoint lightpaths cannot both pass a node"
	case c.MaxCarriers < 0:
		return fmt.Sprintf("the limit on carriers, %d, is negative", c.MaxCarriers)
	case !utf8.ValidString(c.Label):
		return "its label is not UTF-8"
	case len(c.DisjointGroups) > 0:
		return groupsFault(c.DisjointGroups)
	}
	return ""
}

func groupsFault(groups []DisjointGroup) string {
	for _, group := range groups {
		switch {
		case group.Name == "":
			return "a disjoint group has no name"
		case !utf8.ValidString(group.Name):
			return fmt.Sprintf("the name of disjoint group %q is not UTF-8", group.Name)
		case !group.By.isKnown():
			return fmt.Sprintf("it asks for an unknown kind of disjointness in group %q", group.Name)
		}
	}
	return ""
}

func (v *View) routeFault(r *Request, c *ruleSet) string {
	for _, l := range c.AvoidLinks {
		if !v.topo.HasLink(l) {
			return fmt.Sprintf("unknown link %d to avoid", l)
		}
	}
	for _, n := range c.AvoidNodes {
		switch {
		case !v.topo.HasNode(n):
			return fmt.Sprintf("unknown node %d to avoid", n)
		case n == r.Source:
			return fmt.Sprintf("it avoids its own source, node %q", v.topo.Node(n).Name)
		case n == r.Target:
			return fmt.Sprintf("it avoids its own target, node %q", v.topo.Node(n).Name)
		}
	}
	for i, n := range c.Via {
		// The source may be listed first, and the target last.
		misplacedEnd := n == r.Source && i > 0 || n == r.Target && i < len(c.Via)-1
		switch {
		case !v.topo.HasNode(n):
			return fmt.Sprintf("unknown node %d to pass", n)
		case inSorted(c.AvoidNodes, n):
			return fmt.Sprintf("it both passes and avoids node %q", v.topo.Node(n).Name)
		case misplacedEnd || slices.Contains(c.Via[:i], n):
			return fmt.Sprintf("it would pass node %q twice", v.topo.Node(n).Name)
		}
	}
	switch {
	case c.MaxHops < 0:
		return fmt.Sprintf("the limit on hops, %d, is negative", c.MaxHops)
	case c.MaxKm != 0 && !isPositive(c.MaxKm):
		return fmt.Sprintf("the limit on km, %g, is not a positive, finite number", c.MaxKm)
	}
	return v.looseViaFault(c)
}

func (v *View) slotsFault(c *ruleSet) string {
	allowed := Block{c.FirstSlot, cmp.Or(c.EndSlot, v.config.Slots)}
	switch {
	case c.Cores&^v.allCores != 0:
		return fmt.Sprintf("it asks for cores %v, and a link has %d", c.Cores, v.config.Cores)
	case !v.inGrid(Core(0), allowed):
		return fmt.Sprintf("slots %v are empty or outside the band of %d slots", allowed, v.config.Slots)
	case c.Channel == Channel{}:
		return ""
	}
	b, err := v.ChannelBlock(c.Channel)
	switch {
	case err != nil:
		return strings.TrimPrefix(err.Error(), "spectrum: ")
	case b.Start%v.startStep != 0 || b.Width()%v.widthStep != 0:
		return fmt.Sprintf("channel %v is slots %v, off the grid's steps of %d for starts and %d for widths",
			c.Channel, b, v.startStep, v.widthStep)
	case !allowed.contains(b):
		return fmt.Sprintf("channel %v is slots %v, outside its own range %v", c.Channel, b, allowed)
	}
	return ""
}
