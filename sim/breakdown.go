package sim

import (
	"context"
	"fmt"
	"math"

	"github.com/flexgrid-go/eon/sim/internal/queue"
	"github.com/flexgrid-go/eon/sim/internal/stats"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Breakdown says how to split the requests of a result: see [Result.Groups]. Its value is
// the CSV column that names the groups.
type Breakdown string

const (
	// ByClass splits by size, with names such as "100 Gb/s" and "3 slots". If a range or a
	// trace has more than 32 rates, the classes are ten equal parts of the span from the
	// lowest to the highest, such as "25-32.5 Gb/s". A part includes its lower end.
	ByClass Breakdown = "class"
	// ByPair splits by source and target, with their names joined by "|".
	ByPair Breakdown = "pair"
)

const (
	maxRateClasses = 32
	rateParts      = 10
)

// Groups returns a result for each class or node pair that had a request, in order of size
// or of nodes, if the experiment had a [Breakdown]. The counts add up to those of r. Blocking,
// hops, length and rescues are a group's own; the other metrics are the whole network's.
func (r Result) Groups() (groups []Result) {
	for _, g := range r.total.Groups.Sorted() {
		samples := make([]tally, len(r.samples))
		for i := range samples {
			samples[i] = r.samples[i].Groups.Only(g.Key)
		}
		part := r.over(samples)
		part.Group, part.whole = g.Name, &r
		groups = append(groups, part)
	}
	return groups
}

// Fairness returns Jain's index of the request blocking of r's groups, or of those that r is
// one of. It is 1 if all are blocked alike, 1/n if only one of n is, and NaN if there are no
// groups. Chance lowers it if the groups have few blocked requests.
func (r Result) Fairness() float64 {
	if r.whole != nil {
		return r.whole.fairness
	}
	if len(r.total.Groups) == 0 {
		return math.NaN()
	}
	return r.fairness
}

func fairnessOf(groups stats.Groups) float64 {
	var blocking []float64
	for _, g := range groups.Sorted() {
		blocking = append(blocking, float64(g.Blocked)/float64(g.Requests))
	}
	return stats.Jain(blocking)
}

// grouper finds the group of a request.
type grouper struct {
	topology     *topology.Topology // nil unless by pair
	lowest, step float64            // of the parts of the rates; step is 0 if each is a class
}

// newGrouper returns nil if there is no breakdown.
func (e *Experiment) newGrouper(ctx context.Context) (*grouper, error) {
	t := e.Traffic
	lowest, highest := t.MinGbps, t.MaxGbps
	few := t.WholeGbps && math.Floor(highest)-math.Ceil(lowest) < maxRateClasses
	switch {
	case e.By == "":
		return nil, nil
	case e.By == ByPair:
		return &grouper{topology: e.Topology}, nil
	case e.Trace != nil:
		var err error
		if lowest, highest, few, err = e.ratesOfTrace(ctx); err != nil {
			return nil, err
		}
	}
	if few {
		return &grouper{}, nil
	}
	return &grouper{lowest: lowest, step: (highest - lowest) / rateParts}, nil
}

func (e *Experiment) ratesOfTrace(ctx context.Context) (lowest, highest float64, few bool, err error) {
	lowest, seen := math.Inf(1), map[float64]bool{}
	err = e.inBatches(traceLoad, 0, func() int { return queue.MinBatch }, func(batch []arrival) error {
		for _, a := range batch {
			if rate := a.Request.Gbps; rate > 0 {
				if lowest, highest = min(lowest, rate), max(highest, rate); len(seen) <= maxRateClasses {
					seen[rate] = true
				}
			}
		}
		return context.Cause(ctx)
	})
	return lowest, highest, len(seen) <= maxRateClasses, err
}

// find returns the sums of r's group.
func (g *grouper) find(groups *stats.Groups, r *spectrum.Request) *stats.Served {
	key := stats.Key{r.Gbps, float64(r.Slots)}
	if g.topology != nil {
		key = stats.Key{float64(r.Source), float64(r.Target)}
	} else if g.step > 0 && r.Gbps > 0 {
		key[0] = g.lowest + float64(g.step*min(math.Floor((r.Gbps-g.lowest)/g.step), rateParts-1))
	}
	group := groups.At(key)
	if group.Name == "" {
		group.Name = g.name(key, r)
	}
	return &group.Served
}

func (g *grouper) name(key stats.Key, r *spectrum.Request) string {
	switch {
	case g.topology != nil:
		return g.topology.Node(r.Source).Name + "|" + g.topology.Node(r.Target).Name
	case r.Slots == 1:
		return "1 slot"
	case r.Slots > 0:
		return fmt.Sprint(r.Slots, " slots")
	case g.step > 0:
		return fmt.Sprintf("%.6g-%.6g Gb/s", key[0], key[0]+g.step)
	}
	return formatFloat(r.Gbps) + " Gb/s"
}
