package depgraph

import (
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// conflictSet is the last answer of [Graph.ConflictSet], and the storage that it took.
type conflictSet struct {
	path  topology.Path
	cores spectrum.CoreSet
	nodes []*Node

	// A key has a node's LowestEnd in its high half and the node's index in its low half, so
	// that keys sort as the conflict set does.
	keys, linkKeys, spareKeys []uint64
}

// ConflictSet returns the paper's CS(P): the nodes on the given cores of any link of p. They are
// ordered by rising end in the Δ-state, and then by start. The result is valid until the next call.
func (g *Graph) ConflictSet(p topology.Path, cores spectrum.CoreSet) []*Node {
	set := &g.conflicts
	if cores == set.cores && p.Equal(set.path) {
		return set.nodes
	}
	set.path = p
	set.cores = cores

	// The nodes of each link core are in order already, so merging them is enough.
	set.keys = set.keys[:0]
	for l := range p.Links() {
		for core := range cores.All() {
			set.linkKeys = g.appendKeys(set.linkKeys[:0], l, core)
			merged := appendUnion(set.spareKeys[:0], set.keys, set.linkKeys)
			set.keys, set.spareKeys = merged, set.keys
		}
	}
	set.nodes = set.nodes[:0]
	for _, key := range set.keys {
		set.nodes = append(set.nodes, g.Nodes[uint32(key)])
	}
	return set.nodes
}

func (g *Graph) appendKeys(keys []uint64, l topology.LinkID, core int) []uint64 {
	for _, node := range g.NodesOn(l, core) {
		keys = append(keys, uint64(node.LowestEnd())<<32|uint64(node.index))
	}
	return keys
}

// appendUnion merges two rising lists, and keeps one of each value that is in both. The loop has
// no branch on the values, since the processor could not predict one.
func appendUnion(dst, a, b []uint64) []uint64 {
	i, j := 0, 0
	for i < len(a) && j < len(b) {
		x, y := a[i], b[j]
		dst = append(dst, min(x, y))
		i += words.OneIf(x <= y)
		j += words.OneIf(y <= x)
	}
	dst = append(dst, a[i:]...)
	return append(dst, b[j:]...)
}
