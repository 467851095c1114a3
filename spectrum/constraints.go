package spectrum

import (
	"encoding/json"
	"reflect"
	"slices"

	"github.com/flexgrid-go/eon/internal/stored"
	"github.com/flexgrid-go/eon/spectrum/internal/modes"
	"github.com/flexgrid-go/eon/topology"
)

// Constraints limit the route, mode, cores and slots of a request, and ask for protection or for
// several carriers. Give them to a request with [Request.With]. A field that is zero sets no limit.
// Constraints hold for the whole life of a lightpath, so no later move may break them.
type Constraints struct {
	// AvoidLinks are links that the path must not use, in either direction.
	AvoidLinks []topology.LinkID `json:"avoid_links,omitempty"`
	// AvoidNodes are nodes that the path must not visit.
	AvoidNodes []topology.NodeID `json:"avoid_nodes,omitempty"`
	// Via are nodes that the path must pass, in this order. It still visits no node twice.
	Via []topology.NodeID `json:"via,omitempty"`
	// LooseVia lists those nodes of Via that are only wished for. If the request is blocked with them,
	// a Controller tries it again without any of them, and the service then no longer has them in its
	// Via. It does the same when it changes or restores the service.
	LooseVia []topology.NodeID `json:"loose_via,omitempty"`
	// MaxHops limits the number of links of the path.
	MaxHops int `json:"max_hops,omitzero"`
	// MaxKm limits the length of the whole path, however many regenerators it passes.
	MaxKm float64 `json:"max_km,omitzero"`
	// FirstSlot and EndSlot are the half-open range in which the block must lie, guard band included.
	FirstSlot int `json:"first_slot,omitzero"`
	EndSlot   int `json:"end_slot,omitzero"`
	// Channel is the exact block to take, guard band included. It may be wider than the mode needs,
	// and then the signal lies at its low end. If MaxCarriers allows several carriers and the rate
	// needs them, each has its usual width, and they all lie inside the channel. With a SpacingMHz,
	// even a single carrier has that width and lies inside the channel.
	Channel Channel `json:"channel,omitzero"`
	// Cores are the cores that the lightpath may use.
	Cores CoreSet `json:"cores,omitzero"`
	// Mode names the format or line rate to use. If line rates of several speeds have that name, the
	// lowest that carries the request is used.
	Mode string `json:"mode,omitzero"`
	// Transceiver admits only the line rates of that type of transceiver. The lowest of those that
	// carries the request is used.
	Transceiver string `json:"transceiver,omitzero"`
	// SpacingMHz is the width of each carrier's block, guard band included. It admits only the modes
	// that fit in that width with their guard band, which is then never waived. The signal lies at the
	// low end of the block. If a line rate is listed in several widths under one name, only the widest
	// that fits is admitted, because its noise figures are those of channels so far apart.
	SpacingMHz int64 `json:"spacing_mhz,omitzero"`

	// Protection asks for dedicated path protection: a backup path that is disjoint from the working
	// path in this sense, and holds its own slots. See [Service].
	Protection Disjointness `json:"protection,omitzero"`
	// Apart keeps every lightpath of the service disjoint from another lightpath or service, for as
	// long as both are live.
	Apart Apart `json:"apart,omitzero"`
	// DisjointGroups keep the service disjoint from every other live service that is in one of the
	// same groups. Give the members of a group to a Controller's ProvisionAll together, or the first
	// may take a route that leaves none for the next.
	DisjointGroups []DisjointGroup `json:"disjoint_groups,omitempty"`
	// MaxCarriers lets the rate be split over up to that many lightpaths, all on one route. It takes
	// effect only if the network has line rates. A Controller chooses the split for each route from
	// the line rates that work there: the fewest carriers, and then the fewest slots.
	MaxCarriers int `json:"max_carriers,omitzero"`
	// Label is the caller's own name for the service, by which [View.Labeled] finds it. It limits
	// nothing.
	Label string `json:"label,omitzero"`
}

// clone returns a copy of c that shares no storage with it. Empty lists become nil.
func (c Constraints) clone() Constraints {
	c.AvoidLinks = append([]topology.LinkID(nil), c.AvoidLinks...)
	c.AvoidNodes = append([]topology.NodeID(nil), c.AvoidNodes...)
	c.Via = append([]topology.NodeID(nil), c.Via...)
	c.LooseVia = append([]topology.NodeID(nil), c.LooseVia...)
	c.DisjointGroups = append([]DisjointGroup(nil), c.DisjointGroups...)
	return c
}

// Rules is the immutable form in which a [Request] holds its [Constraints], so that copies of the
// request can share them. Make one with [Request.With], and read it with [Request.Constraints]. The
// zero value has no constraints. Compare two Rules with [Rules.Equal], not with ==.
type Rules struct{ set *ruleSet }

type ruleSet struct {
	Constraints                   // AvoidLinks and AvoidNodes are sorted
	limitsPlacement bool          // see Request.Constrained
	modeFilter      *modes.Filter // nil if any mode will do
}

// noConstraints is what the zero Rules holds. It is never changed.
var noConstraints Constraints

func newRules(c Constraints) Rules {
	c = c.clone()
	if reflect.ValueOf(c).IsZero() {
		return Rules{}
	}
	slices.Sort(c.AvoidLinks)
	c.AvoidLinks = slices.Compact(c.AvoidLinks)
	slices.Sort(c.AvoidNodes)
	c.AvoidNodes = slices.Compact(c.AvoidNodes)

	limits := c
	limits.Protection = Unprotected
	limits.MaxCarriers = 0
	limits.Label = ""
	return Rules{&ruleSet{Constraints: c, limitsPlacement: !reflect.ValueOf(limits).IsZero(), modeFilter: c.filter()}}
}

// filter returns the constraints on the mode, or nil if there are none.
func (c *Constraints) filter() *modes.Filter {
	if c.Mode == "" && c.Transceiver == "" && c.SpacingMHz == 0 {
		return nil
	}
	return &modes.Filter{Name: c.Mode, Transceiver: c.Transceiver, SpacingMHz: c.SpacingMHz}
}

// constraints returns the constraints without copying them, so the caller must not change them.
func (r Rules) constraints() *Constraints {
	if r.set == nil {
		return &noConstraints
	}
	return &r.set.Constraints
}

// With returns a request like r that has the constraints c, in place of any that r had. It copies c.
// [View.CheckRequest] says whether the constraints make sense on a network.
func (r Request) With(c Constraints) Request {
	r.Rules = newRules(c)
	return r
}

// Constraints returns a copy of r's constraints.
func (r Request) Constraints() Constraints { return r.Rules.constraints().clone() }

// Constrained reports whether r limits its route, mode, cores or slots. Protection, MaxCarriers and
// Label do not count as such limits. To ask whether r has no constraints at all, use [Rules.IsZero].
func (r Request) Constrained() bool { return r.Rules.set != nil && r.Rules.set.limitsPlacement }

// Protection returns the Protection of r's constraints, without copying the others.
func (r Request) Protection() Disjointness { return r.Rules.constraints().Protection }

// Label returns the Label of r's constraints, without copying the others.
func (r Request) Label() string { return r.Rules.constraints().Label }

// IsZero reports whether every field of the constraints is zero.
func (r Rules) IsZero() bool { return r.set == nil }

// Equal reports whether r and o hold the same constraints.
func (r Rules) Equal(o Rules) bool { return reflect.DeepEqual(r.constraints(), o.constraints()) }

// String returns the constraints as JSON.
func (r Rules) String() string {
	text, err := r.MarshalJSON()
	if err != nil {
		return err.Error()
	}
	return string(text)
}

// MarshalJSON writes the JSON of the [Constraints].
func (r Rules) MarshalJSON() ([]byte, error) { return json.Marshal(r.constraints()) }

// UnmarshalJSON reads the JSON of [Constraints]. A key that it does not know is an error.
func (r *Rules) UnmarshalJSON(data []byte) error {
	var c Constraints
	if err := stored.UnmarshalStrictly(data, &c); err != nil {
		return err
	}
	*r = newRules(c)
	return nil
}
