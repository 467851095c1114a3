package shortest

import (
	"math"
	"math/bits"

	"github.com/flexgrid-go/eon/topology"
)

// frontier is the priority queue of a [Tree]: a binary heap of nodes, which leave it by rising cost
// and then hops. It is quicker than a [Queue], because it compares two entries without a branch.
//
// It can leave out the length. Every link adds a hop, so of two nodes that are equal in cost and
// hops, neither lies on the best path of the other, and they may be settled in either order.
type frontier []entry // the children of entry i are entries 2i+1 and 2i+2

// entry is a node and its rank, as the two halves of one 128-bit number.
type entry struct {
	cost        uint64 // the bits of a float64, which rise with it because it is not negative
	hopsAndNode uint64 // 32 bits each
}

// before returns 1 if e must leave before the other entry, and 0 if not.
func (e entry) before(other entry) int {
	_, borrow := bits.Sub64(e.hopsAndNode, other.hopsAndNode, 0)
	_, borrow = bits.Sub64(e.cost, other.cost, borrow)
	return int(borrow)
}

// push adds a node, which may be in the frontier already.
func (f *frontier) push(rank Rank, node topology.NodeID) {
	added := entry{cost: math.Float64bits(rank.Cost), hopsAndNode: uint64(rank.Hops)<<32 | uint64(node)}
	*f = append(*f, added)
	heap := *f
	hole := uint(len(heap) - 1)
	for hole > 0 {
		parent := (hole - 1) / 2
		if added.before(heap[parent]) == 0 {
			break
		}
		heap[hole] = heap[parent]
		hole = parent
	}
	heap[hole] = added
}

// pop removes the first node and returns it. The frontier must not be empty.
func (f *frontier) pop() topology.NodeID {
	heap := *f
	first := heap[0]
	remaining := len(heap) - 1
	last := heap[remaining]

	// The hole at the top sinks until the last entry can fill it. That entry stays in its place
	// meanwhile, so that every child has a sibling to be compared with.
	hole := 0
	for child := 1; child < remaining; child = 2*hole + 1 {
		child += heap[child+1].before(heap[child])
		if heap[child].before(last) == 0 {
			break
		}
		heap[hole] = heap[child]
		hole = child
	}
	heap[hole] = last
	*f = (*f)[:remaining]
	return topology.NodeID(uint32(first.hopsAndNode))
}
