package search

// queue is a binary heap of numbered items by rank. Package container/heap would
// allocate for each one.
type queue struct {
	items []item
	// ties orders items of equal rank. If it is nil, their order does not matter.
	ties interface{ before(a, b int) bool }
}

type item struct {
	rank rank
	id   int
}

func (q *queue) less(a, b *item) bool {
	if a.rank.cost != b.rank.cost {
		return a.rank.cost < b.rank.cost
	}
	return q.lessAtEqualCost(a, b)
}

func (q *queue) lessAtEqualCost(a, b *item) bool {
	if a.rank != b.rank || q.ties == nil {
		return a.rank.less(b.rank)
	}
	return q.ties.before(a.id, b.id)
}

func (q *queue) reset()      { q.items = q.items[:0] }
func (q *queue) empty() bool { return len(q.items) == 0 }

func (q *queue) push(r rank, id int) {
	it := item{r, id}
	i := len(q.items)
	q.items = append(q.items, it)
	for ; i > 0 && q.less(&it, &q.items[(i-1)/2]); i = (i - 1) / 2 {
		q.items[i] = q.items[(i-1)/2]
	}
	q.items[i] = it
}

func (q *queue) pop() int {
	items, n := q.items, len(q.items)-1
	top, last := items[0].id, &items[n]
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && q.less(&items[child+1], &items[child]) {
			child++
		}
		if !q.less(&items[child], last) {
			break
		}
		items[i], i = items[child], child
	}
	items[i] = *last
	q.items = items[:n]
	return top
}
