package topology

import (
	"fmt"
	"math"
	"slices"
)

// WithRegenerators returns a copy of t with regenerators at these nodes only.
func (t *Topology) WithRegenerators(at ...NodeID) (*Topology, error) {
	nodes := t.Nodes()
	for i := range nodes {
		nodes[i].Regenerator = false
	}
	for _, id := range at {
		if !t.HasNode(id) {
			return nil, fmt.Errorf("topology: unknown node %d", id)
		}
		nodes[id].Regenerator = true
	}
	return New(nodes, t.Fibers())
}

// WithRegeneratorsByDegree returns a copy of t with regenerators at the share of
// its nodes, rounded to the nearest number, that have the most links. Ties go to
// the lower ID. Wang et al. use a share of 0.25.
func (t *Topology) WithRegeneratorsByDegree(share float64) (*Topology, error) {
	if math.IsNaN(share) || share < 0 || share > 1 {
		return nil, fmt.Errorf("topology: the share of regenerators is %g, not between 0 and 1", share)
	}
	ids := make([]NodeID, len(t.nodes))
	for i := range ids {
		ids[i] = NodeID(i)
	}
	slices.SortStableFunc(ids, func(a, b NodeID) int { return len(t.out[b]) - len(t.out[a]) })
	return t.WithRegenerators(ids[:int(math.Round(share*float64(len(ids))))]...)
}
