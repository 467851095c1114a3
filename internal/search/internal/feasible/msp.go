package feasible

import (
	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// mspState is the memory of [Finder.MSP].
type mspState struct {
	settled []bool // by mode and node: the one path to the node has been chosen
}

// MSP is the modified shortest path algorithm, a baseline of Wang et al. Their Section II
// describes it in prose, with no numbered steps: it is Dijkstra's algorithm, with a check of the
// constraints C1 to C4 of Section III.B before each link is taken.
//
// Like Dijkstra's algorithm it extends only the cheapest path to each node, here in each mode.
// That path may lack the colors or the reach that the rest of the way needs, so MSP can return a
// dearer path than the best, or miss every feasible one. The query must have no Via.
func (f *Finder) MSP(q *Query) ([]topology.LinkID, error) {
	f.Prepare(q)
	nodes := f.graph.NumNodes()
	f.msp.settled = buffer.Zeroed(f.msp.settled, len(q.Modes)*nodes)

	f.queueSource(0)
	for !f.queue.Empty() {
		// Dijkstra: take the cheapest path, and make it the only one to its node.
		id := f.queue.Pop()
		path := &f.labels[id]
		settled := f.msp.settled[path.mode*nodes:]
		if settled[path.node] {
			continue
		}
		// The modification, for C2 to C4: the same block must be free on all links of the path.
		// This test has waited until now, because it is the dearest and many paths never get this far.
		colors := f.placeMask(id)
		if f.isInterrupted() {
			return nil, spectrum.SearchLimit
		}
		if !f.takeColors(path, colors) {
			continue
		}
		if path.node == q.Target {
			f.answer = f.linksOf(f.answer, id)
			return f.answer, nil
		}
		settled[path.node] = true
		if f.Steps >= q.StepLimit {
			return nil, spectrum.SearchLimit
		}
		f.Steps++

		arcs := f.graph.Out[path.node]
		for i := range arcs {
			arc := &arcs[i]
			if settled[arc.To] {
				continue
			}
			// The modification, for C1: the longer path must be in reach.
			longer, _ := f.nextLabel()
			if !f.advance(&longer.progress, &path.progress, arc, path.mode) {
				continue
			}
			longer.follow(path, id, arc)
			f.insert(longer.rank)
		}
	}
	return nil, spectrum.NoSpectrum
}
