// Package queue orders the departures of a simulation.
package queue

import (
	"cmp"
	"slices"

	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/sim/internal/generator"
	"github.com/flexgrid-go/eon/spectrum"
)

// MinBatch is the fewest arrivals made at a time.
const MinBatch = 512

// Departures is the event queue. Arrivals come in batches, so all departures up to
// a batch's end are known when it begins, and are sorted then by counting. That
// is several times faster than a heap, whose comparisons defeat branch prediction.
// It takes constant time a request if a batch is no shorter than the queue.
type Departures struct {
	// all has the live lightpaths and then a place for each arrival of the batch.
	all   []Departure
	first int // the place of the batch's first arrival
	// due is those due within the batch, by time and then by place.
	due  []entry
	next int

	unsorted []entry
	offsets  []int32
}

// Departure is the end of a lightpath.
type Departure struct {
	Time float64
	ID   spectrum.LightpathID // 0 if blocked, or gone
}

// entry repeats the time, so that the test of what comes next waits for no second load.
type entry struct {
	time          float64
	place, bucket int32
}

// BatchSize returns how long the next batch should be.
func (q *Departures) BatchSize() int { return max(MinBatch, q.first) }

// Begin prepares for a batch that is not empty, starting from the time now.
func (q *Departures) Begin(now float64, batch []generator.Arrival) {
	live := 0
	for _, d := range q.all {
		q.all[live] = d
		live += words.OneIf(d.ID != 0)
	}
	q.all, q.first = slices.Grow(q.all[:live], len(batch))[:live+len(batch)], live
	for i, added := 0, q.all[live:][:len(batch)]; i < len(batch); i++ {
		added[i] = Departure{Time: batch[i].Time + batch[i].Holding}
	}
	q.sortDue(now, batch[len(batch)-1].Time)
}

func (q *Departures) sortDue(now, end float64) {
	unsorted, n := buffer.Resized(q.unsorted, len(q.all)), 0
	for place, d := range q.all {
		unsorted[n].time, unsorted[n].place = d.Time, int32(place)
		n += words.OneIf(d.Time <= end)
	}
	q.unsorted, q.due, q.next = unsorted[:n], buffer.Resized(q.due, n), 0

	buckets := 3 * n // so that few share one, as putting those in order is mispredicted
	scale := float64(buckets) / max(end-now, 1e-290)
	q.offsets = buffer.Zeroed(q.offsets, buckets+2)
	for i := range q.unsorted {
		u := &q.unsorted[i]
		u.bucket = int32(min(max(int((u.time-now)*scale), 0), buckets))
		q.offsets[u.bucket+1]++
	}
	var sum, fullest int32
	for b, count := range q.offsets {
		sum, fullest = sum+count, max(fullest, count)
		q.offsets[b] = sum
	}
	for _, u := range q.unsorted {
		q.due[q.offsets[u.bucket]] = u
		q.offsets[u.bucket]++
	}
	if fullest > 16 { // a trace's times may come in clumps
		slices.SortFunc(q.due, func(a, b entry) int { return cmp.Or(cmp.Compare(a.time, b.time), int(a.place-b.place)) })
		return
	}
	for i, due := 1, q.due; i < n; i++ {
		for j := i; j > 0 && due[j].time < due[j-1].time; j-- {
			due[j], due[j-1] = due[j-1], due[j]
		}
	}
}

// Carry notes the lightpath of the batch's arrival i.
func (q *Departures) Carry(i int, id spectrum.LightpathID) { q.all[q.first+i].ID = id }

// PopBefore takes out the next departure, if it comes no later than the batch's
// arrival i, at that time. Its ID is 0 if its request was blocked.
func (q *Departures) PopBefore(i int, time float64) (Departure, bool) {
	if q.next == len(q.due) {
		return Departure{}, false
	}
	e := &q.due[q.next]
	if e.time > time || int(e.place) >= q.first+i {
		return Departure{}, false
	}
	d := Departure{e.time, q.all[e.place].ID}
	q.all[e.place].ID = 0
	q.next++
	return d, true
}

// HoldsForever reports whether a request is never to be released.
func (q *Departures) HoldsForever() bool {
	return slices.ContainsFunc(q.all, func(d Departure) bool { return d.Time == generator.Forever })
}
