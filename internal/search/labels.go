package search

import (
	"errors"
	"math"
	"slices"

	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// label is a partial path in one mode.
type label struct {
	progress
	node   topology.NodeID
	link   topology.LinkID
	mode   int
	parent int // -1 at the source
}

// peer is a settled label, and what it has in common with those settled before it at its node.
type peer struct {
	label, before int
	// worst has come as far as any of them, in every way.
	worst progress
}

// Best finds the best feasible path by A*. It is complete and exact.
//
// A label loses the colors of every better label at its node that has come no
// further (in km and noise since a regenerator, and in hops and km if those are limited), and is dropped
// when it has none left. That is exact for walks. It is not for loop-free paths, since the better label may have used a
// node that the rest of the path needs; and the best walk may loop, to visit a
// regenerator. So the search runs on walks, and while its answer has a loop, it
// watches the repeated nodes and runs again (decremental state-space relaxation).
// No walk repeats a watched node, and a label yields only to those that have
// visited no watched node that it has not. Every loop-free path stays allowed in
// every round, so the first loop-free answer is the best.
func (f *Finder) Best(q *Query) ([]topology.LinkID, error) {
	if err := f.findBounds(q); err != nil {
		return nil, err
	}
	return f.BestAgain(q)
}

// BestAgain is Best for a query with the nodes and costs of the last Best.
func (f *Finder) BestAgain(q *Query) ([]topology.LinkID, error) {
	f.beginLabels(q, true)
	links, err := f.withoutLoops()
	if len(q.Via) > 0 && errors.Is(err, spectrum.SearchLimit) {
		return f.negotiate()
	}
	return links, err
}

func (f *Finder) withoutLoops() ([]topology.LinkID, error) {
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
// a feasible path, and takes no Via.
func (f *Finder) Greedy(q *Query) ([]topology.LinkID, error) {
	f.beginLabels(q, false)
	if err := f.run(); err != nil {
		return nil, err
	}
	return f.links, nil
}

func (f *Finder) beginLabels(q *Query, guided bool) {
	f.begin(q)
	f.guided, f.compared, f.hopes = guided, 0, nil
	f.branch.open(f.g, q.Source, nil, nil, unreachable())
	f.watchNothing()
}

func (f *Finder) watchNothing() {
	f.nWatched = 0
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
	f.labels, f.peers, f.served, f.stride = f.labels[:0], f.peers[:0], f.served[:0], f.Words+words.For(f.nWatched)
	f.masks = buffer.Zeroed(f.masks, len(f.Modes)*f.stride)
	f.settled = buffer.Resized(f.settled, len(f.Modes)*(len(f.Via)+1)*len(f.g.out))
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
		if f.Steps >= f.stepsBeforeHopes && f.hopes == nil && f.guided && f.Colors != nil {
			f.findHopes()
		}
		if !f.hopeful(l, f.mask(id)) || !f.survives(l, f.mask(id)) {
			continue
		}
		if f.Steps >= f.StepLimit {
			return spectrum.SearchLimit
		}
		f.Steps++
		if len(f.Via) > 0 {
			f.Steps, f.compared = f.Steps+f.compared/comparisonsPerStep, f.compared%comparisonsPerStep
		}
		f.settle(id)
		back := f.uselessReturn(l)
		for i, out, hops := 0, f.g.out[l.node], l.rank.hops; i < len(out); i++ {
			if out[i].to != back && f.branch.admits(hops, &out[i]) {
				f.extend(id, &out[i])
			}
		}
	}
	return spectrum.NoSpectrum
}

// uselessReturn returns the node that a label came from, or -1 if it might gain by going back. Otherwise
// its own parent serves all its colors there.
func (f *Finder) uselessReturn(l *label) topology.NodeID {
	if l.parent < 0 || f.g.regenerator[l.node] || len(f.Via) > 0 {
		return -1
	}
	return f.labels[l.parent].node
}

// With nodes to pass, thousands of labels may share a node. Counting their comparisons as
// steps keeps the step limit a limit on time.
const comparisonsPerStep = 16

func (f *Finder) latest(l *label) *int {
	return &f.settled[(l.mode*(len(f.Via)+1)+l.leg)*len(f.g.out)+int(l.node)]
}

// settle makes a label the latest peer at its node.
func (f *Finder) settle(id int) {
	l := &f.labels[id]
	latest := f.latest(l)
	p := peer{id, *latest, l.progress}
	f.served = append(f.served, f.mask(id)[:f.Words]...)
	if p.before >= 0 {
		w, o := &p.worst, &f.peers[p.before].worst
		w.spanMM, w.noise, w.rank.hops, w.rank.mm = max(w.spanMM, o.spanMM), max(w.noise, o.noise), max(w.rank.hops, o.rank.hops), max(w.rank.mm, o.rank.mm)
		for i, served := 0, f.served[len(f.served)-f.Words:]; i < f.Words; i++ {
			served[i] |= f.served[p.before*f.Words+i]
		}
	}
	*latest, f.peers = len(f.peers), append(f.peers, p)
}

// survives takes from a label the colors that settled labels serve better, and reports whether
// any are left. Mostly it yields to them all, and then their colors are taken at once.
func (f *Finder) survives(l *label, mask []uint64) bool {
	at := *f.latest(l)
	if at < 0 || !f.guided {
		return at < 0
	}
	colors := mask[:f.Words]
	for ; at >= 0; at = f.peers[at].before {
		f.compared++
		p := &f.peers[at]
		if f.nWatched == 0 && f.yields(l, &p.worst) {
			return subtract(colors, f.served[at*f.Words:])
		}
		better, yields := f.mask(p.label), f.yields(l, &f.labels[p.label].progress)
		for i := f.Words; i < f.stride; i++ {
			yields = yields && better[i]&^mask[i] == 0
		}
		if yields && !subtract(colors, better) {
			return false
		}
	}
	return true
}

func (f *Finder) yields(l *label, p *progress) bool {
	return (p.spanMM <= l.spanMM || f.Modes[l.mode].ReachKm == 0) && p.noise <= l.noise &&
		(f.MaxHops == math.MaxInt || p.rank.hops <= l.rank.hops) && (f.MaxKm == 0 || p.rank.mm <= l.rank.mm)
}

// subtract reports whether any colors are left.
func subtract(colors, served []uint64) bool {
	var left uint64
	for i, x := range served[:len(colors)] {
		colors[i] &^= x
		left |= colors[i]
	}
	return left != 0
}

func (f *Finder) extend(parent int, a *arc) {
	from := &f.labels[parent]
	l := label{progress: from.progress, node: a.to, link: a.link, mode: from.mode, parent: parent}
	if !f.guided && *f.latest(&l) >= 0 || !f.advance(&l.progress, a, l.mode) {
		return
	}
	estimate := l.rank
	if f.guided {
		estimate = estimate.plus(f.toGo(a.to, l.leg))
	}
	if !estimate.reachable() || f.branch.ceiling.less(estimate) {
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
	if !intersect(mask, inherited, f.colorsOf(l.mode, a.link)) || !f.hopeful(&l, mask) || !f.survives(&l, mask) {
		return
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
