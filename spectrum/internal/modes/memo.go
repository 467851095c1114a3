package modes

import (
	"math"
	"math/bits"
	"sync"

	"github.com/flexgrid-go/eon/topology"
)

// Judging a path by its impairments costs more than all the rest of a request. But a path never
// changes, and routers return the same paths again. So each class of rates remembers its verdicts.

const (
	// mostVerdicts bounds the verdicts of all the classes of a table. They take 4 MiB, and may keep as
	// many paths from being collected.
	mostVerdicts = 1 << 18
	// verdictsPerPair is room for the paths that a router usually has between two nodes.
	verdictsPerPair = 8
	// mostRowsInMemo is the number of bits of a verdict. A larger class has no memo.
	mostRowsInMemo = 32
)

// memo remembers which rows of one class work on the paths that it was last asked about. The clones of
// a network share their table, and may be used at the same time, so a memo has a lock.
type memo struct {
	topology *topology.Topology
	rows     []*Row

	mu      sync.Mutex
	buckets []bucket
}

// bucket has the latest verdicts on the paths of one hash, the newest first. It fills one cache line.
type bucket [4]verdict

type verdict struct {
	path topology.Path
	// tag is a part of the path's hash. It tells other paths apart without a look at them, each of
	// which would miss the processor's cache.
	tag uint32
	// working has bit i set if row i of the class works on the path.
	working uint32
}

// newMemo returns a memo for one of that many classes.
func newMemo(t *topology.Topology, rows []*Row, classes int) *memo {
	nodes := int64(t.NumNodes())
	verdicts := min(verdictsPerPair*nodes*nodes, int64(mostVerdicts/classes))
	return &memo{topology: t, rows: rows, buckets: make([]bucket, verdicts/int64(len(bucket{})))}
}

// working returns a set that has bit i if row i of the class works on a path.
func (m *memo) working(p topology.Path) uint64 {
	// Judging afresh is better than waiting for another goroutine. A path of another topology could
	// be taken for one of ours that has the same link IDs.
	if p.Topology() != m.topology || !m.mu.TryLock() {
		return m.judge(p)
	}
	working := m.recall(p)
	m.mu.Unlock()
	return working
}

// recall is working for a caller that holds the lock.
func (m *memo) recall(p topology.Path) uint64 {
	index, rest := bits.Mul64(hashOf(p), uint64(len(m.buckets)))
	b, tag := &m.buckets[index], uint32(rest>>32)
	for i := range b {
		if known := &b[i]; known.tag == tag && known.path.Equal(p) {
			return uint64(known.working)
		}
	}
	working := m.judge(p)
	copy(b[1:], b[:])
	b[0] = verdict{path: p, tag: tag, working: uint32(working)}
	return working
}

func (m *memo) judge(p topology.Path) (working uint64) {
	var noise pathNoise
	for i, row := range m.rows {
		if row.reaches(p.SpanKm()) && row.Limits.toleratesPath(p, &noise) {
			working |= 1 << i
		}
	}
	return working
}

// hashOf reads only a path's length and three of its links, so that it takes constant time. Its high
// bits are the well mixed ones.
func hashOf(p topology.Path) uint64 {
	const multiplier = 0x9e3779b97f4a7c15 // 2^64 over the golden ratio
	hash := math.Float64bits(p.Km())
	hash = (hash ^ hash>>32 + uint64(p.Link(0))) * multiplier
	hash = (hash + uint64(p.Link(p.Hops()/2))) * multiplier
	return (hash + uint64(p.Link(p.Hops()-1))) * multiplier
}
