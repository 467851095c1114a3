package topoio

import (
	"cmp"
	"math"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/topology"
	"github.com/flexgrid-go/eon/topology/internal/pairing"
)

// arc is a link of the file, between node indices.
type arc struct {
	pairing.Arc
	link, reverse int32 // the draft's links that give its two directions
}

// isListedBothWays reports whether the file has a link for each direction of the fiber.
func (a arc) isListedBothWays() bool { return a.link != a.reverse }

// noLength is the Km of an arc for which the file gives none.
const noLength = -1

// ends names a link's nodes. It is put into words only if its message is kept.
type ends struct{ from, to *topology.Node }

func (e ends) String() string {
	return textfile.Quote(e.from.Name) + " to " + textfile.Quote(e.to.Name)
}

func (a arc) name(nodes []topology.Node) ends { return ends{&nodes[a.From], &nodes[a.To]} }

// resolveLinks finds the nodes of each link, and leaves out self loops.
func (d *draft) resolveLinks(index map[string]int, nodes []topology.Node) ([]arc, error) {
	arcs := make([]arc, 0, len(d.links))
	for i, l := range d.links {
		from, hasFrom := index[l.from]
		to, hasTo := index[l.to]
		if !hasFrom || !hasTo {
			id := l.from
			if hasFrom {
				id = l.to
			}
			return nil, textfile.Errorf(l.line, "a link names node %s, which the file does not have", textfile.Quote(id))
		}
		a := arc{Arc: pairing.Arc{From: from, To: to, Km: noLength}, link: int32(i), reverse: int32(i)}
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

func (d *draft) listingOf(a arc) listing { return cmp.Or(d.links[a.link].listing, d.listing) }

// findReverses returns the index of each arc's reverse among those that are listed
// in the same way, or -1. It also tells if most of those listed either way have one.
func (d *draft) findReverses(arcs []arc) (mates []int32, mostPaired bool) {
	var counts [once + 1]int
	mates = make([]int32, len(arcs))
	for i, a := range arcs {
		mates[i] = -1
		counts[d.listingOf(a)]++
	}
	paired := 0
	for _, way := range []listing{eitherWay, eachDirection} {
		plain := make([]pairing.Arc, 0, counts[way])
		places := make([]int32, 0, counts[way]) // of each of plain, among the arcs
		for i, a := range arcs {
			if d.listingOf(a) == way {
				plain = append(plain, a.Arc)
				places = append(places, int32(i))
			}
		}
		for i, mate := range pairing.Match(plain) {
			if mate < 0 {
				continue
			}
			mates[places[i]] = places[mate]
			if way == eitherWay {
				paired++
			}
		}
	}
	return mates, 2*paired > counts[eitherWay]
}

// joinDirections returns one arc for each fiber, in the place of the arcs. Unless the
// file says how it lists them, it lists both directions if most links have a reverse.
func (d *draft) joinDirections(arcs []arc, nodes []topology.Node) ([]arc, error) {
	mates, mostPaired := d.findReverses(arcs)
	fibers := arcs[:0]
	seen := make(map[likeness]bool)
	for i, a := range arcs {
		mate := int(mates[i])
		line := d.links[a.link].line
		way := d.listingOf(a)
		listsDirections := way == eachDirection || way == eitherWay && mostPaired
		followsMate := 0 <= mate && mate < i
		switch {
		case listsDirections && followsMate:
			continue // the fiber was made with its first direction
		case listsDirections && mate < 0:
			d.warnf("line %d: link %s has no reverse, so one is added", line, a.name(nodes))
		case listsDirections:
			a = d.joinReverse(a, arcs[mate], nodes)
		case mate > i:
			d.warnf("line %d: link %s is listed in reverse too, unlike most, so they count as parallel fibers", line, a.name(nodes))
		}
		if len(fibers) == topology.MaxFibers {
			return nil, textfile.Errorf(line, "links exceed the limit of %d fibers", topology.MaxFibers)
		}
		fibers = append(fibers, a)
		if d.multigraph || followsMate || d.links[a.link].ends.isJoined() {
			continue // the file expects parallel fibers, or there has been a warning of this one
		}
		like := likeness{low: int32(min(a.From, a.To)), high: int32(max(a.From, a.To)), km: a.Km}
		if seen[like] {
			d.warnf("line %d: link %s is repeated, and counts as a parallel fiber", line, a.name(nodes))
		}
		seen[like] = true
	}
	return fibers, nil
}

// joinReverse returns the fiber that has the two arcs as its directions.
func (d *draft) joinReverse(a, reverse arc, nodes []topology.Node) arc {
	bothHaveLengths := a.Km != noLength && reverse.Km != noLength
	if bothHaveLengths && math.Abs(a.Km-reverse.Km) > 1e-6 {
		d.warnf("line %d: link %s is %g km and its reverse %g km, so both get the longer", d.links[a.link].line, a.name(nodes), a.Km, reverse.Km)
	}
	a.Km = max(a.Km, reverse.Km)
	a.reverse = reverse.link
	return a
}

// likeness is what a repeated link has in common with the first.
type likeness struct {
	low, high int32
	km        float64
}
