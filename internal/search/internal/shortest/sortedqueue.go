package shortest

// SortedQueue is a [Queue] that is quicker while it is short. Until it outgrows maxSorted items it
// keeps them in order, so that the least is simply the first. A sorted list is also a binary heap,
// so from then on it carries on as a Queue. The zero SortedQueue is empty.
//
// Items leave in the same order as from a Queue, unless TieBreak leaves two of them tied.
type SortedQueue struct {
	heap   Queue // it holds the items in either form
	isHeap bool
	first  int // how many items have left the front of the sorted list
}

// maxSorted is about the length at which a heap begins to be quicker.
const maxSorted = 64

// SetTieBreak sets [Queue.TieBreak].
func (q *SortedQueue) SetTieBreak(before func(a, b int) bool) { q.heap.TieBreak = before }

// Reset empties the queue and keeps its storage.
func (q *SortedQueue) Reset() {
	q.heap.Reset()
	q.isHeap = false
	q.first = 0
}

// UseHeap makes the queue a plain [Queue] until the next Reset, even in the order of tied items.
func (q *SortedQueue) UseHeap() {
	waiting := copy(q.heap.items, q.heap.items[q.first:])
	q.heap.items = q.heap.items[:waiting]
	q.isHeap = true
	q.first = 0
}

// Empty reports whether the queue has no items.
func (q *SortedQueue) Empty() bool { return len(q.heap.items) == q.first }

// Push adds an item.
func (q *SortedQueue) Push(rank Rank, id int) {
	if q.isHeap {
		q.heap.Push(rank, id)
		return
	}

	// The item goes behind all that rank no worse. The hole for it opens at the nearer end of the
	// list, so that few items move. At the front, it takes the place of an item that has left.
	items := q.heap.items
	var hole int
	middle := (q.first + len(items)) >> 1
	if q.first > 0 && middle < len(items) && isBefore(rank, &items[middle].rank) {
		q.first--
		for hole = q.first; !isBefore(rank, &items[hole+1].rank); hole++ {
			items[hole] = items[hole+1]
		}
	} else {
		q.heap.items = append(q.heap.items, item{})
		items = q.heap.items
		for hole = len(items) - 1; hole > q.first && isBefore(rank, &items[hole-1].rank); hole-- {
			items[hole] = items[hole-1]
		}
	}
	items[hole].rank = rank
	items[hole].id = id

	if hole > q.first && rank == items[hole-1].rank && q.heap.TieBreak != nil {
		q.breakTies(items[q.first : hole+1])
	}
	if len(items)-q.first > maxSorted {
		q.UseHeap()
	}
}

// isBefore is [Rank.Less], but reads no more of b than it needs.
func isBefore(a Rank, b *Rank) bool {
	if a.Cost > b.Cost {
		return false
	}
	return a.Cost < b.Cost || a.Hops < b.Hops || a.Hops == b.Hops && a.MM < b.MM
}

// breakTies moves the last of the items forward, past those of the same rank that must leave after it.
func (q *SortedQueue) breakTies(items []item) {
	for i := len(items) - 1; i > 0; i-- {
		added := &items[i]
		ahead := &items[i-1]
		if added.rank != ahead.rank || !q.heap.TieBreak(added.id, ahead.id) {
			return
		}
		added.id, ahead.id = ahead.id, added.id
	}
}

// Pop removes the item of the least rank and returns its id. The queue must not be empty.
func (q *SortedQueue) Pop() int {
	if q.isHeap {
		return q.heap.Pop()
	}
	q.first++
	return q.heap.items[q.first-1].id
}
