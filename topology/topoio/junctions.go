package topoio

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/flexgrid-go/eon/topology"
)

// placeJunctions gives coordinates to the nodes whose links need them, where it can,
// and marks those nodes as junctions.
func (d *draft) placeJunctions(arcs []arc, nodes []topology.Node, o Options) {
	lacks := lackingCoordinates(arcs, nodes)
	located := 0
	for _, n := range nodes {
		if n.Located {
			located++
		}
	}
	if located < 2 || !slices.Contains(lacks, true) { // one place gives no distance
		return
	}
	l := newLayout(arcs, nodes)
	l.findDeadEnds()
	l.placeBetween()
	for _, n := range l.order {
		s := &l.spots[n]
		if s.deadEnd {
			s.at = l.spots[s.parent].at
		}
		switch {
		case !lacks[n], s.deadEnd && o.DefaultKm > 0:
			continue
		case s.deadEnd:
			d.warnf("line %d: node %q has no coordinates and is a dead end, so it is placed at its neighbor, 0 km away", d.nodes[n].line, nodes[n].Name)
		default:
			d.warnf("line %d: node %q has no coordinates, so it is placed between its neighbors, as a junction", d.nodes[n].line, nodes[n].Name)
		}
		nodes[n].Longitude, nodes[n].Latitude = toDegrees(s.at)
		nodes[n].Located = true
		d.nodes[n].junction = true
	}
}

// layout is the part of a network around its nodes that have no coordinates.
type layout struct {
	spots []spot
	order []int32 // those that a located node reaches, each after its parent
}

// spot is one node of a layout.
type spot struct {
	at               r3.Vec
	neighbors        []int32
	parent, rank     int32 // in a depth-first search; the rank counts from 1
	located, deadEnd bool
}

func newLayout(arcs []arc, nodes []topology.Node) *layout {
	spots := make([]spot, len(nodes))
	for _, a := range arcs {
		if !nodes[a.From].Located || !nodes[a.To].Located {
			spots[a.From].neighbors = append(spots[a.From].neighbors, int32(a.To))
			spots[a.To].neighbors = append(spots[a.To].neighbors, int32(a.From))
		}
	}
	for i, n := range nodes {
		s := &spots[i]
		slices.Sort(s.neighbors)
		s.neighbors = slices.Compact(s.neighbors)
		s.at = toVector(n)
		s.located = n.Located
	}
	return &layout{spots: spots}
}

// findDeadEnds marks the nodes that a single node cuts off from all located ones,
// and takes them out of the others' neighbors.
func (l *layout) findDeadEnds() {
	for n := range l.spots {
		if s := &l.spots[n]; s.located && s.rank == 0 {
			l.search(int32(n))
		}
	}
	for _, n := range l.order {
		s := &l.spots[n]
		s.deadEnd = !s.located && (s.deadEnd || l.spots[s.parent].deadEnd)
	}
	for _, n := range l.order {
		s := &l.spots[n]
		s.neighbors = slices.DeleteFunc(s.neighbors, func(m int32) bool { return l.spots[m].deadEnd })
	}
}

// search returns the lowest rank that n and the nodes below it touch, as in the
// search for cut vertices. A located node touches rank 0.
func (l *layout) search(n int32) (lowest int32) {
	l.order = append(l.order, n)
	s := &l.spots[n]
	s.rank = int32(len(l.order))
	if !s.located {
		lowest = s.rank
		s.at = l.spots[s.parent].at // a first guess
	}
	for _, m := range s.neighbors {
		next := &l.spots[m]
		if next.rank == 0 {
			next.parent = n
			below := l.search(m)
			next.deadEnd = below >= s.rank
			lowest = min(lowest, below)
		}
		lowest = min(lowest, next.rank)
	}
	return lowest
}

// strand is a way from one node to another through nodes that only pass it on.
type strand struct {
	from, to, links int32
}

// follow walks the strand that leaves a node for a neighbor, and visits its inner nodes.
func (l *layout) follow(from, next int32, visit func(n, step int32)) strand {
	s := strand{from: from, to: next, links: 1}
	for previous := from; l.passesOn(s.to); s.links++ {
		visit(s.to, s.links)
		pair := l.spots[s.to].neighbors
		onward := pair[0]
		if onward == previous {
			onward = pair[1]
		}
		previous = s.to
		s.to = onward
	}
	return s
}

func (l *layout) passesOn(n int32) bool { return !l.spots[n].located && len(l.spots[n].neighbors) == 2 }

// placeBetween puts each node at the middle of its neighbors. Only forks need to be
// found by iteration: the nodes of a strand are spread evenly between its ends.
func (l *layout) placeBetween() {
	var ends []int32
	var forks [][]strand
	count := 0
	for _, n := range l.order {
		s := l.spots[n]
		if s.deadEnd || l.passesOn(n) {
			continue
		}
		ends = append(ends, n)
		if !s.located {
			strands := make([]strand, len(s.neighbors))
			for i, m := range s.neighbors {
				strands[i] = l.follow(n, m, func(_, _ int32) {})
			}
			forks = append(forks, strands)
			count += len(strands)
		}
	}
	l.relax(forks, count)
	for _, n := range ends {
		for _, m := range l.spots[n].neighbors {
			s := l.follow(n, m, func(_, _ int32) {})
			l.follow(n, m, func(inner, step int32) {
				l.spots[inner].at = along(l.spots[n].at, l.spots[s.to].at, float64(step)/float64(s.links))
			})
		}
	}
}

// relax moves each fork toward the ends of its strands, until all rest. The work is
// bounded, so a huge mesh of forks is placed only roughly.
func (l *layout) relax(forks [][]strand, strands int) {
	const maxSteps = 30_000_000
	const atRest = 1e-22 // the square of less than a millimeter
	for steps, moved := 0, true; moved && steps < maxSteps; steps += strands {
		moved = false
		for _, fork := range forks {
			var sum r3.Vec
			for _, s := range fork {
				sum = r3.Add(sum, r3.Scale(1/float64(s.links), l.spots[s.to].at))
			}
			at := &l.spots[fork[0].from].at
			middle := unitOr(sum, *at)
			moved = moved || r3.Norm2(r3.Sub(middle, *at)) > atRest
			*at = middle
		}
	}
}
