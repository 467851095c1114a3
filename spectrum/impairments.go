package spectrum

import (
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/spectrum/internal/modes"
	"github.com/flexgrid-go/eon/topology"
)

// maxImpairment bounds each figure of a link or node, so that no sum of squares overflows.
const maxImpairment = 1e9

// LinkImpairments are what a link does to a signal, apart from adding noise. They add up along each
// transparent segment: dispersion as it is, and PMD and PDL by their squares. None is negative.
//
// An entry serves the reverse link too, unless that link has its own. With [Shared] directions, both
// links get the worse of each figure. If a link has several entries, the last one counts.
type LinkImpairments struct {
	Link topology.LinkID `json:"link"`
	// DispersionPsPerNm is the size of the link's chromatic dispersion.
	DispersionPsPerNm float64 `json:"dispersion_ps_per_nm,omitzero"`
	// PMDPs is the polarization-mode dispersion (PMD), in picoseconds.
	PMDPs float64 `json:"pmd_ps,omitzero"`
	// PDLdB is the polarization-dependent loss (PDL).
	PDLdB float64 `json:"pdl_db,omitzero"`
}

// NodeImpairments are what a node, such as a ROADM, does to a signal. If a node has several entries,
// the last one counts.
type NodeImpairments struct {
	Node topology.NodeID `json:"node"`
	// PMDPs and PDLdB are as for a link. They count for every transparent segment that begins at the
	// node, passes it or ends there.
	PMDPs float64 `json:"pmd_ps,omitzero"`
	PDLdB float64 `json:"pdl_db,omitzero"`
	// TerminalSNRdB, if it is not 0, is noise that a transparent segment gets if it begins or ends at
	// the node, beyond the TerminalSNRdB that every segment gets. It is for a signal whose symbol rate
	// is GBd. For a line rate with another symbol rate, the noise is in proportion. If either
	// symbol rate is not given, the noise is taken as it is.
	TerminalSNRdB float64 `json:"terminal_snr_db,omitzero"`
	GBd           float64 `json:"gbd,omitzero"`
}

// Penalties say how much more SNR a receiver needs for each impairment of a transparent segment.
// The three penalties are added.
//
// Each table has its points in rising order, and its penalty never falls. The penalty is interpolated
// linearly, from none at an impairment of 0 if no point is there. Beyond a table's last point, the
// mode does not work at all. An empty table gives no penalty and sets no limit.
type Penalties struct {
	// Dispersion is in ps/nm, PMD in ps and PDL in dB.
	Dispersion []Penalty `json:"dispersion,omitempty"`
	PMD        []Penalty `json:"pmd,omitempty"`
	PDL        []Penalty `json:"pdl,omitempty"`
}

// Penalty is one point of a table of [Penalties].
type Penalty struct {
	// At is the impairment, in the unit of its table.
	At float64 `json:"at"`
	// DB is how much more SNR the receiver needs at that impairment.
	DB float64 `json:"db"`
}

// clone returns a copy that shares no storage with p, or nil if p is nil.
func (p *Penalties) clone() *Penalties {
	if p == nil {
		return nil
	}
	return &Penalties{Dispersion: slices.Clone(p.Dispersion), PMD: slices.Clone(p.PMD), PDL: slices.Clone(p.PDL)}
}

// receiver checks a line rate's penalties, and returns them in the form that a table of modes takes.
func (l *LineRate) receiver() (modes.Receiver, error) {
	r := modes.Receiver{MaxDispersionPsPerNm: l.MaxDispersionPsPerNm}
	if l.Penalties == nil {
		return r, nil
	}
	for _, table := range []struct {
		name   string
		points []Penalty
		curve  *modes.Curve
	}{
		{"dispersion", l.Penalties.Dispersion, &r.Dispersion},
		{"PMD", l.Penalties.PMD, &r.PMD},
		{"PDL", l.Penalties.PDL, &r.PDL},
	} {
		if cause := penaltiesFault(table.points); cause != "" {
			return r, fmt.Errorf("line rate %q: in its penalties for %s, %s", l.Name, table.name, cause)
		}
		for _, point := range table.points {
			*table.curve = append(*table.curve, modes.Point(point))
		}
	}
	return r, nil
}

// penaltiesFault says what is wrong with one table of penalties, or returns "".
func penaltiesFault(points []Penalty) string {
	for i, p := range points {
		switch {
		case !isZeroOrPositive(p.At) || !isZeroOrPositive(p.DB):
			return fmt.Sprintf("the point of %g dB at %g is negative or not finite", p.DB, p.At)
		case i > 0 && p.At <= points[i-1].At:
			return fmt.Sprintf("the point at %g follows that at %g: list the points in rising order", p.At, points[i-1].At)
		case i > 0 && p.DB < points[i-1].DB:
			return fmt.Sprintf("the penalty falls from %g dB to %g dB at %g, and it may only rise", points[i-1].DB, p.DB, p.At)
		}
	}
	return ""
}

func (c *Config) validateImpairments(t *topology.Topology) error {
	isInRange := func(x float64) bool { return 0 <= x && x <= maxImpairment } // false for NaN
	for _, l := range c.LinkImpairments {
		switch {
		case !t.HasLink(l.Link):
			return fmt.Errorf("impairments are given for the unknown link %d", l.Link)
		case !isInRange(l.DispersionPsPerNm) || !isInRange(l.PMDPs) || !isInRange(l.PDLdB):
			return fmt.Errorf("link %d has a dispersion of %g ps/nm, a PMD of %g ps and a PDL of %g dB: each must be between 0 and %g",
				l.Link, l.DispersionPsPerNm, l.PMDPs, l.PDLdB, maxImpairment)
		}
	}
	for _, n := range c.NodeImpairments {
		switch {
		case !t.HasNode(n.Node):
			return fmt.Errorf("impairments are given for the unknown node %d", n.Node)
		case !isInRange(n.PMDPs) || !isInRange(n.PDLdB):
			return fmt.Errorf("node %q has a PMD of %g ps and a PDL of %g dB: each must be between 0 and %g",
				t.Node(n.Node).Name, n.PMDPs, n.PDLdB, maxImpairment)
		case !isZeroOrPositive(n.TerminalSNRdB) || !isZeroOrPositive(n.GBd):
			return fmt.Errorf("the terminal SNR of node %q, %g dB at %g GBd, is negative or not finite",
				t.Node(n.Node).Name, n.TerminalSNRdB, n.GBd)
		}
	}
	return nil
}

// linkImpairments returns the impairments of each link, or nil if the config has none. It is an error
// if only some fibers have them.
func (g *grid) linkImpairments() ([]modes.Element, error) {
	if len(g.config.LinkImpairments) == 0 {
		return nil, nil
	}
	given := make([]*LinkImpairments, g.topo.NumLinks())
	for i, entry := range g.config.LinkImpairments {
		given[entry.Link] = &g.config.LinkImpairments[i]
	}
	links := make([]modes.Element, len(given))
	for id := range topology.LinkID(len(given)) {
		own, reverse := given[id], given[g.topo.Link(id).Reverse]
		switch {
		case own == nil && reverse == nil:
			return nil, fmt.Errorf("link %s has no impairments, though other links do: give it an entry in Config.LinkImpairments", g.linkName(id))
		case own == nil:
			own = reverse
		case reverse == nil || g.config.Directions == Separate:
			reverse = own
		}
		links[id] = modes.Element{
			DispersionPsPerNm: max(own.DispersionPsPerNm, reverse.DispersionPsPerNm),
			PMDPs:             max(own.PMDPs, reverse.PMDPs),
			PDLdB:             max(own.PDLdB, reverse.PDLdB),
		}
	}
	return links, nil
}

// nodeImpairments returns the impairments of each node, or nil if the config has none.
func (g *grid) nodeImpairments() []modes.Node {
	if len(g.config.NodeImpairments) == 0 {
		return nil
	}
	nodes := make([]modes.Node, g.topo.NumNodes())
	for _, n := range g.config.NodeImpairments {
		nodes[n.Node] = modes.Node{
			Element:       modes.Element{PMDPs: n.PMDPs, PDLdB: n.PDLdB},
			TerminalNoise: terminalNoise(n.TerminalSNRdB),
			GBd:           n.GBd,
		}
	}
	return nodes
}
