package sim

import "github.com/flexgrid-go/eon/spectrum"

type departure struct {
	time float64
	id   spectrum.LightpathID
}

// departures is a binary heap by time.
type departures struct{ heap []departure }

func (q *departures) push(d departure) {
	i := len(q.heap)
	q.heap = append(q.heap, d)
	for ; i > 0 && d.time < q.heap[(i-1)/2].time; i = (i - 1) / 2 {
		q.heap[i] = q.heap[(i-1)/2]
	}
	q.heap[i] = d
}

// popDue takes out the first departure, if it is due by now.
func (q *departures) popDue(now float64) (departure, bool) {
	h, n := q.heap, len(q.heap)-1
	if n < 0 || h[0].time > now {
		return departure{}, false
	}
	first, last := h[0], h[n]
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		right := 0
		if h[child+1].time < h[child].time {
			right = 1
		}
		if child += right; last.time <= h[child].time {
			break
		}
		h[i], i = h[child], child
	}
	h[i] = last
	q.heap = h[:n]
	return first, true
}
