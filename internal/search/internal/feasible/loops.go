package feasible

import (
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/topology"
)

// This file keeps loops out of the answer of SFPS.
//
// Dominance is exact for walks, but not for loop-free paths: the better label may have used a node
// that the rest of the path needs. So the search is for walks. The best walk mostly has no loop,
// but it may make one to visit a regenerator or a node of Via.

// watchList has the nodes that no walk may pass twice. After its colors, a label's mask has a bit
// for each watched node, which is set if the label has passed that node.
type watchList struct {
	bit   []int // by node: the node's bit, or notWatched
	count int
	seen  []bool // by node: scratch for watchRepeatedNodes
}

const notWatched = -1

func (w *watchList) reset() {
	w.count = 0
	for node := range w.bit {
		w.bit[node] = notWatched
	}
}

// bestLoopFree finds the best walk. While that has a loop, it watches the repeated nodes and
// searches again, which is known as decremental state-space relaxation. A label dominates another
// only if it has passed no watched node that the other has not. So every loop-free path stays
// allowed in every round, and the first answer without a loop is the best of them.
func (f *Finder) bestLoopFree() ([]topology.LinkID, error) {
	for {
		if err := f.bestWalk(); err != nil {
			return nil, err
		}
		if hadLoop := f.watchRepeatedNodes(); !hadLoop {
			return f.answer, nil
		}
	}
}

// watchRepeatedNodes watches the nodes that f.answer passes twice, and reports whether there are any.
func (f *Finder) watchRepeatedNodes() bool {
	w := &f.sfps.watch
	before := w.count
	clear(w.seen)
	for _, l := range f.answer {
		node := f.graph.Arcs[l].To
		if w.seen[node] && w.bit[node] == notWatched {
			w.bit[node] = w.count
			w.count++
		}
		w.seen[node] = true
	}
	return w.count > before
}

// enterOnce fills in the watched nodes of the mask of a label that enters a node. It reports false
// if the node is watched and the label's parent has passed it.
func (f *Finder) enterOnce(node topology.NodeID, mask, parentMask []uint64) bool {
	passed := mask[f.query.Words:]
	copy(passed, parentMask[f.query.Words:])
	bit := f.sfps.watch.bit[node]
	if bit == notWatched {
		return true
	}
	if words.Bit(passed, bit) == 1 {
		return false
	}
	words.Set(passed, bit, bit+1)
	return true
}
