package topoio

import (
	"cmp"
	"math"

	"github.com/flexgrid-go/eon/internal/pairing"
	"github.com/flexgrid-go/eon/internal/textfile"
	"github.com/flexgrid-go/eon/topology"
)

// arc is a link of the file, between node indices.
type arc struct {
	pairing.Arc
	line                int
	slots, reverseSlots []int
}

const noLength = -1

func (a arc) name(nodes []topology.Node) string {
	return textfile.Quote(nodes[a.From].Name) + " to " + textfile.Quote(nodes[a.To].Name)
}

func (d *draft) resolveLinks(index map[string]int, nodes []topology.Node) (arcs []arc, err error) {
	for _, l := range d.links {
		for _, id := range []string{l.from, l.to} {
			if _, ok := index[id]; !ok {
				return nil, textfile.Errorf(l.line, "a link names node %s, which the file does not have", textfile.Quote(id))
			}
		}
		a := arc{pairing.Arc{From: index[l.from], To: index[l.to], Km: noLength}, l.line, l.slots, l.slots}
		if l.hasKm {
			a.Km = l.km
		}
		switch {
		case l.km < 0 || l.km > topology.MaxFiberKm:
			return nil, textfile.Errorf(l.line, "link %s is %g km long, not between 0 and %d", a.name(nodes), l.km, topology.MaxFiberKm)
		case a.From == a.To:
			d.warnf("line %d: the self loop at %q is left out", l.line, nodes[a.From].Name)
		default:
			arcs = append(arcs, a)
		}
	}
	return arcs, nil
}

// joinDirections returns one arc for each fiber. Unless the file says how it lists
// them, it lists both directions if most links have a reverse.
func (d *draft) joinDirections(arcs []arc, nodes []topology.Node) (fibers []arc) {
	plain := make([]pairing.Arc, len(arcs))
	for i, a := range arcs {
		plain[i] = a.Arc
	}
	mates, paired := pairing.Match(plain), 0
	for _, mate := range mates {
		if mate >= 0 {
			paired++
		}
	}
	bothWays := d.listing == eachDirection || d.listing == eitherWay && 2*paired > len(arcs)
	for i, a := range arcs {
		switch mate := mates[i]; {
		case !bothWays && mate > i && d.listing == eitherWay:
			d.warnf("line %d: link %s is listed in reverse too, unlike most, so they count as parallel fibers", a.line, a.name(nodes))
		case !bothWays:
		case mate < 0:
			d.warnf("line %d: link %s has no reverse, so one is added", a.line, a.name(nodes))
		case mate < i:
			continue
		case math.Abs(a.Km-arcs[mate].Km) > 1e-6 && min(a.Km, arcs[mate].Km) != noLength:
			d.warnf("line %d: link %s is %g km and its reverse %g km, so both get the longer", a.line, a.name(nodes), a.Km, arcs[mate].Km)
			fallthrough
		default:
			a.Km, a.reverseSlots = max(a.Km, arcs[mate].Km), arcs[mate].slots
		}
		fibers = append(fibers, a)
	}
	return fibers
}

// measure gives a length to each fiber that has none.
func (d *draft) measure(arcs []arc, nodes []topology.Node, o Options) ([]topology.Fiber, error) {
	fibers := make([]topology.Fiber, len(arcs))
	factor, computed, defaulted := cmp.Or(o.RouteFactor, 1), 0, 0
	for i, a := range arcs {
		switch from, to := nodes[a.From], nodes[a.To]; {
		case a.Km != noLength:
		case from.Located && to.Located:
			a.Km = factor * greatCircleKm(from, to)
			computed++
		case o.DefaultKm > 0:
			a.Km = o.DefaultKm
			defaulted++
		default:
			return nil, textfile.Errorf(a.line, "link %s has no length, and its nodes lack the coordinates to give one: "+
				"set a default length (Options.DefaultKm, or the runner's -default-km)", a.name(nodes))
		}
		fibers[i] = topology.Fiber{A: topology.NodeID(a.From), B: topology.NodeID(a.To), Km: a.Km}
	}
	if computed > 0 {
		d.warnf("%d link(s) have no length, and get %g times the great-circle distance", computed, factor)
	}
	if defaulted > 0 {
		d.warnf("%d link(s) have neither a length nor coordinates, and get the default of %g km", defaulted, o.DefaultKm)
	}
	return fibers, nil
}

// greatCircleKm is the haversine formula, on a sphere of the Earth's mean radius.
func greatCircleKm(a, b topology.Node) float64 {
	const earthKm, radian = 6371.0088, math.Pi / 180
	north, east := math.Sin((b.Latitude-a.Latitude)*radian/2), math.Sin((b.Longitude-a.Longitude)*radian/2)
	h := north*north + math.Cos(a.Latitude*radian)*math.Cos(b.Latitude*radian)*east*east
	return 2 * earthKm * math.Asin(math.Sqrt(min(h, 1)))
}
