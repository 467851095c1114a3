package feasible

import "github.com/flexgrid-go/eon/topology"

// quickWalkTree is [Finder.walkTree] for a simple query (see Finder.isSimple). It visits the same paths
// in the same order, and a test holds it to that. It is quicker because it has the tests of advance and
// narrow written out.
func (f *Finder) quickWalkTree(node topology.NodeID, path *prefix) (finished bool) {
	if node == f.query.Target {
		f.keepIfBest(path)
		return true
	}
	if f.Steps >= f.query.StepLimit || f.isInterrupted() {
		return false
	}
	f.Steps++

	f.spv.onPath[node] = true
	arcs := f.graph.Out[node]
	for i := range arcs {
		arc := &arcs[i]
		segmentMM := path.segmentMM + arc.MM
		if f.spv.onPath[arc.To] || segmentMM > f.reachMM[0] {
			continue
		}
		link := &f.colors.entries[arc.Link]
		if link.filledAt != f.colors.queries {
			f.fillColors(0, arc.Link)
		}
		longer := path.longer
		if !intersect(longer.colors, path.colors, link.colors) {
			continue
		}
		rank := path.rank.Over(arc, f.query.Costs[arc.Link])
		if !rank.Reachable() {
			continue
		}
		longer.rank = rank
		longer.last = arc.Link
		longer.segmentMM = segmentMM
		if f.graph.Regenerator[arc.To] {
			longer.segmentMM = 0
		}
		if !f.quickWalkTree(arc.To, longer) {
			return false
		}
	}
	f.spv.onPath[node] = false
	return true
}
