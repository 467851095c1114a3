package search

import (
	"slices"

	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// label is a partial path in one mode.
type label struct {
	rank   rank
	spanMM float64
	node   topology.NodeID
	link   topology.LinkID
	mode   int
	parent int // -1 at the source
	peer   int // the label settled before it at the same node, or -1
}

// Best finds the best feasible path by A*. It is complete and exact.
//
// A label loses the colors of every better label at its node that has come no
// further since a regenerator, and is dropped when it has none left. That is exact
// for walks. It is not for loop-free paths, since the better label may have used a
// node that the rest of the path needs; and the best walk may loop, to visit a
// regenerator. So the search runs on walks, and while its answer has a loop, it
// watches the repeated nodes and runs again (decremental state-space relaxation).
// No walk repeats a watched node, and a label yields only to those that have
// visited no watched node that it has not. Every loop-free path stays allowed in
// every round, so the first loop-free answer is the best.
func (f *Finder) Best(q *Query) ([]topology.LinkID, error) {
	f.bound.grow(q.Costs, everyNode, q.Target, nil)
	return f.BestAgain(q)
}

// BestAgain is Best for a query with the target and costs of the last Best.
func (f *Finder) BestAgain(q *Query) ([]topology.LinkID, error) {
	f.beginLabels(q, true)
	for {
		if err := f.run(); err != nil {
			return nil, err
		}
		if !f.watchRepeats() {
			return f.links, nil
		}
	}
}

// Greedy is Dijkstra's algorithm with one label for each node and mode. It can miss
// a feasible path.
func (f *Finder) Greedy(q *Query) ([]topology.LinkID, error) {
	f.beginLabels(q, false)
	if err := f.run(); err != nil {
		return nil, err
	}
	return f.links, nil
}

func (f *Finder) beginLabels(q *Query, guided bool) {
	f.begin(q)
	f.guided, f.nWatched = guided, 0
	for i := range f.watched {
		f.watched[i] = -1
	}
}

// watchRepeats watches the nodes that the answer repeats, and reports if any.
func (f *Finder) watchRepeats() bool {
	before := f.nWatched
	clear(f.visited)
	for _, l := range f.links {
		n := f.g.arcs[l].to
		if f.visited[n] && f.watched[n] < 0 {
			f.watched[n] = f.nWatched
			f.nWatched++
		}
		f.visited[n] = true
	}
	return f.nWatched > before
}

func (f *Finder) mask(label int) []uint64 { return f.masks[label*f.stride : (label+1)*f.stride] }

func (f *Finder) run() error {
	f.labels, f.stride = f.labels[:0], f.Words+words.For(f.nWatched)
	f.masks = buffer.Zeroed(f.masks, len(f.Modes)*f.stride)
	f.settled = buffer.Resized(f.settled, len(f.Modes)*len(f.g.out))
	for i := range f.settled {
		f.settled[i] = -1
	}
	f.queue.reset()
	for mode := range f.Modes {
		f.labels = append(f.labels, label{node: f.Source, mode: mode, parent: -1})
		words.Set(f.mask(mode), 0, 64*f.Words)
		f.queue.push(rank{}, mode)
	}
	for !f.queue.empty() {
		id := f.queue.pop()
		l := &f.labels[id]
		if l.node == f.Target {
			f.links = f.appendLinks(f.links[:0], id)
			return nil
		}
		if !f.survives(l, f.mask(id)) {
			continue
		}
		if f.Steps == f.StepLimit {
			return spectrum.SearchLimit
		}
		f.Steps++
		latest := &f.settled[l.mode*len(f.g.out)+int(l.node)]
		l.peer, *latest = *latest, id
		for _, a := range f.g.out[l.node] {
			f.extend(id, a)
		}
	}
	return spectrum.NoSpectrum
}

// survives takes from a label the colors that settled labels serve better, and
// reports whether any are left.
func (f *Finder) survives(l *label, mask []uint64) bool {
	peer := f.settled[l.mode*len(f.g.out)+int(l.node)]
	if peer < 0 || !f.guided {
		return peer < 0
	}
	colors, unlimited := mask[:f.Words], f.Modes[l.mode].ReachKm == 0
	for ; peer >= 0; peer = f.labels[peer].peer {
		better := f.mask(peer)
		yields := unlimited || f.labels[peer].spanMM <= l.spanMM
		for i := f.Words; i < f.stride; i++ {
			yields = yields && better[i]&^mask[i] == 0
		}
		if yields {
			for i := range colors {
				colors[i] &^= better[i]
			}
		}
	}
	return words.Any(colors)
}

func (f *Finder) extend(parent int, a arc) {
	from := &f.labels[parent]
	span, ok := f.spanAfter(from.spanMM, a, from.mode)
	if !ok || a.to == f.Source || f.guided && !f.bound.dist[a.to].reachable() {
		return
	}
	id := len(f.labels)
	f.masks = slices.Grow(f.masks[:id*f.stride], f.stride)[:(id+1)*f.stride]
	mask, inherited := f.mask(id), f.mask(parent)
	if f.nWatched > 0 {
		copy(mask[f.Words:], inherited[f.Words:])
		if bit := f.watched[a.to]; bit >= 0 {
			if words.Bit(mask[f.Words:], bit) == 1 {
				return
			}
			words.Set(mask[f.Words:], bit, bit+1)
		}
	}
	l := label{rank: from.rank.over(a, f.Costs[a.link]), spanMM: span, node: a.to, link: a.link, mode: from.mode, parent: parent}
	if !intersect(mask, inherited, f.colorsOf(l.mode, a.link)) || !f.survives(&l, mask) {
		return
	}
	estimate := l.rank
	if f.guided {
		estimate = estimate.plus(f.bound.dist[a.to])
	}
	f.labels = append(f.labels, l)
	f.queue.push(estimate, id)
}

func (f *Finder) appendLinks(links []topology.LinkID, id int) []topology.LinkID {
	for ; f.labels[id].parent >= 0; id = f.labels[id].parent {
		links = append(links, f.labels[id].link)
	}
	slices.Reverse(links)
	return links
}

func (f *Finder) before(a, b int) bool {
	f.links, f.other = f.appendLinks(f.links[:0], a), f.appendLinks(f.other[:0], b)
	return slices.Compare(f.links, f.other) < 0
}
