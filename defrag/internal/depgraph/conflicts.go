package depgraph

import (
	"github.com/flexgrid-go/eon/internal/buffer"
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
	keys, spareKeys []uint64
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
			merged := withKeysOf(set.spareKeys, set.keys, g.NodesOn(l, core))
			set.keys, set.spareKeys = merged, set.keys
		}
	}
	nodes := buffer.Resized(set.nodes, len(set.keys))
	for i, key := range set.keys {
		nodes[i] = g.Nodes[uint32(key)]
	}
	set.nodes = nodes
	return nodes
}

func (n *Node) key() uint64 { return uint64(n.lowestEnd)<<32 | uint64(n.index) }

// withKeysOf merges rising keys with those of a list of nodes, and keeps one of each key that is in
// both. The result is stored in spare. The first loop has no branch on the keys, since the
// processor could not predict one.
func withKeysOf(spare, keys []uint64, nodes []*Node) []uint64 {
	merged := buffer.Resized(spare, len(keys)+len(nodes))
	i, j, count := 0, 0, 0
	for uint(i) < uint(len(keys)) && uint(j) < uint(len(nodes)) {
		x, y := keys[i], nodes[j].key()
		merged[count] = min(x, y)
		count++
		i += words.OneIf(x <= y)
		j += words.OneIf(y <= x)
	}
	for _, node := range nodes[j:] {
		merged[count] = node.key()
		count++
	}
	return append(merged[:count], keys[i:]...)
}
