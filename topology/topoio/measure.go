package topoio

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/topology"
)

// measure gives a length to each fiber that has none.
func (d *draft) measure(arcs []arc, nodes []topology.Node, o Options) ([]topology.Fiber, error) {
	fibers := make([]topology.Fiber, len(arcs))
	factor := cmp.Or(o.RouteFactor, 1)
	computed, defaulted := 0, 0
	fromXY := false
	for i, a := range arcs {
		switch from, to := nodes[a.From], nodes[a.To]; {
		case a.Km != noLength:
		case from.Located && to.Located:
			a.Km = factor * greatCircleKm(from, to)
			computed++
			fromXY = fromXY || d.nodes[a.From].xy || d.nodes[a.To].xy
		case o.DefaultKm > 0:
			a.Km = o.DefaultKm
			defaulted++
		default:
			return nil, textfile.Errorf(d.links[a.link].line, "link %s has no length%s: "+
				"set a default length (Options.DefaultKm, or the runner's -default-km)", a.name(nodes), d.explainNoLength(arcs, nodes))
		}
		fibers[i] = topology.Fiber{A: topology.NodeID(a.From), B: topology.NodeID(a.To), Km: a.Km}
		fibers[i].RiskGroups = joinRisks(d.links[a.link].risks, d.links[a.reverse].risks)
		fibers[i].ElementsFromA = d.passed[a.link]
		fibers[i].ElementsFromB = d.passedBack[a.link]
		if a.isListedBothWays() {
			fibers[i].ElementsFromB = d.passed[a.reverse]
		}
	}
	if fromXY {
		d.warnf("x and y (or pos) are taken as longitude and latitude in degrees: if they are on a plane, give the links their lengths")
	}
	if computed > 0 {
		d.warnf("%d link(s) have no length, and get %g times the great-circle distance", computed, factor)
	}
	if defaulted > 0 {
		d.warnf("%d link(s) have neither a length nor coordinates, and get the default of %g km", defaulted, o.DefaultKm)
	}
	return fibers, nil
}

// explainNoLength says why neither the file nor its coordinates give a length.
func (d *draft) explainNoLength(arcs []arc, nodes []topology.Node) (why string) {
	if d.whyNoLength != "" {
		why = " (" + d.whyNoLength + ")"
	}
	// An error comes with no warnings, and the length may be among the attributes that were not used.
	if unused := d.linkMatcher.unusedWarning(); unused != "" {
		why += " (" + unused + ")"
	}
	if d.notDegrees && !slices.ContainsFunc(nodes, func(n topology.Node) bool { return n.Located }) {
		return why + ", and the file's coordinates are not degrees"
	}
	const most = 8
	var names []string
	count := 0
	for n, lacks := range lackingCoordinates(arcs, nodes) {
		if !lacks {
			continue
		}
		count++
		if count <= most {
			names = append(names, textfile.Quote(nodes[n].Name))
		}
	}
	if count > most {
		names = append(names, fmt.Sprintf("and %d more", count-most))
	}
	return why + ", and node(s) " + strings.Join(names, ", ") + " lack the coordinates to give one"
}

// lackingCoordinates tells, by node, if a link needs coordinates that it lacks.
func lackingCoordinates(arcs []arc, nodes []topology.Node) []bool {
	lacks := make([]bool, len(nodes))
	for _, a := range arcs {
		if a.Km == noLength {
			lacks[a.From] = !nodes[a.From].Located
			lacks[a.To] = !nodes[a.To].Located
		}
	}
	return lacks
}

const radian = math.Pi / 180

// greatCircleKm is the haversine formula, on a sphere of the Earth's mean radius.
func greatCircleKm(a, b topology.Node) float64 {
	const earthKm = 6371.0088
	north := math.Sin((b.Latitude - a.Latitude) * radian / 2)
	east := math.Sin((b.Longitude - a.Longitude) * radian / 2)
	h := float64(north*north) + float64(math.Cos(a.Latitude*radian)*math.Cos(b.Latitude*radian)*east*east)
	return 2 * earthKm * math.Asin(math.Sqrt(min(h, 1)))
}
