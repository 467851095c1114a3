package feasible

import (
	"slices"

	"github.com/flexgrid-go/eon/internal/search/internal/shortest"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/topology"
)

// label is a partial path from the source, in one mode. It holds only its last link, and names
// the label that it extends.
type label struct {
	progress
	node   topology.NodeID // where the partial path ends
	link   topology.LinkID
	mode   int
	parent int // noLabel at the source
}

const (
	noLabel                 = -1
	noNode  topology.NodeID = -1
)

// partialPaths holds the labels of a run of SFPS or MSP, and the queue of those that are still to
// be extended. A label's id is its index in labels.
type partialPaths struct {
	labels []label
	queue  shortest.SortedQueue
	// masks has maskWords words for each label. A mask begins with the colors that all links of
	// the partial path have. SFPS may add a set of nodes after them. There may be words
	// to spare, and a label has no mask until [Finder.takeColors] has filled it.
	masks     []uint64
	maskWords int

	tiedA, tiedB []topology.LinkID // scratch for hasLowerLinks
}

// queueSource drops all labels, and queues one for each mode at the source, with every color.
// Each mask has extraWords after its colors, which are clear.
func (f *Finder) queueSource(extraWords int) {
	q := &f.query
	f.maskWords = q.Words + extraWords
	f.labels = f.labels[:0]
	f.queue.Reset()
	if len(q.Modes) > 1 {
		// The labels of one path tie in all modes. Where costs round, their order can decide between
		// two paths of equal cost, and seeded runs rest on the order that a heap gives them.
		f.queue.UseHeap()
	}
	for mode := range q.Modes {
		source, id := f.nextLabel()
		*source = label{node: q.Source, mode: mode, parent: noLabel}
		mask := f.placeMask(id)
		clear(mask)
		words.Set(mask, 0, 64*q.Words)
		f.insert(shortest.Rank{})
	}
}

// nextLabel returns the label that will be inserted next, and its id. The caller fills the label
// where it lies, which saves copying it. Labels may move, so older pointers are only for reading.
func (p *partialPaths) nextLabel() (*label, int) {
	id := len(p.labels)
	if id == cap(p.labels) {
		p.labels = slices.Grow(p.labels, 1)
	}
	return &p.labels[:id+1][id], id
}

// follow makes l the label that extends a parent, whose id is given, to the end of an arc. It
// leaves the progress for [Finder.advance] to set.
func (l *label) follow(parent *label, id int, arc *shortest.Arc) {
	l.node = arc.To
	l.link = arc.Link
	l.mode = parent.mode
	l.parent = id
}

// takeColors begins the mask of l with the colors that its parent and its last link have in common.
// It reports whether there are any. A label at the source has its colors already.
func (f *Finder) takeColors(l *label, mask []uint64) bool {
	return l.parent == noLabel || f.narrow(mask, f.masks[l.parent*f.maskWords:], l.mode, l.link)
}

func (p *partialPaths) mask(id int) []uint64 {
	return p.masks[id*p.maskWords : (id+1)*p.maskWords]
}

// placeMask is [partialPaths.mask] for a label that may have no mask yet. It may move all other masks.
func (f *Finder) placeMask(id int) []uint64 {
	end := (id + 1) * f.maskWords
	if end > len(f.masks) {
		f.growMasks(end)
	}
	return f.masks[end-f.maskWords : end]
}

// growMasks moves the masks to an array with room for more than that many words. They may take
// hundreds of megabytes, so they are copied in pieces. An interruption leaves the rest of them with
// no colors, and the search then gives up at its next label.
func (f *Finder) growMasks(needed int) {
	const wordsPerPiece = 1 << 17
	grown := make([]uint64, 0, needed+needed/2)
	for piece := range slices.Chunk(f.masks, wordsPerPiece) {
		if f.query.Live.Interrupted() {
			f.untilPoll = 0
			break
		}
		grown = append(grown, piece...)
	}
	f.masks = grown[:cap(grown)]
}

// insert adds the label of [partialPaths.nextLabel], and queues it with the given rank.
func (p *partialPaths) insert(rank shortest.Rank) {
	p.labels = p.labels[:len(p.labels)+1]
	p.queue.Push(rank, len(p.labels)-1)
}

// linksOf returns the links of a label from the source on, in the storage of dst.
func (p *partialPaths) linksOf(dst []topology.LinkID, id int) []topology.LinkID {
	dst = dst[:0]
	for ; p.labels[id].parent != noLabel; id = p.labels[id].parent {
		dst = append(dst, p.labels[id].link)
	}
	slices.Reverse(dst)
	return dst
}

// hasLowerLinks is the tie-break between two labels of equal rank.
func (p *partialPaths) hasLowerLinks(a, b int) bool {
	p.tiedA = p.linksOf(p.tiedA, a)
	p.tiedB = p.linksOf(p.tiedB, b)
	return slices.Compare(p.tiedA, p.tiedB) < 0
}
