package sim

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/flexgrid-go/eon/sim/internal/arrivals"
	"github.com/flexgrid-go/eon/spectrum"
)

// demandList is a demand list in memory. The plans of all strategies share one.
type demandList struct {
	// blocks have the demands in order. A single slice would be copied each time that it grew, and a
	// long list would then be in memory twice.
	blocks [][]arrivals.Arrival
}

// holdDemandList reads as much of the experiment's trace as a run takes.
func (e Experiment) holdDemandList(ctx context.Context) (*demandList, error) {
	const blockSize = 512
	e.fillDefaults()
	// The demands are held without the constraints that a run adds, which take more room than they do.
	source := arrivals.Replay{Trace: importTrace(e.Trace), Warmup: e.warmup(traceLoad), Requests: e.Requests}
	list := new(demandList)
	number := 0
	for block, err := range source.Batches(func() int { return blockSize }) {
		if err != nil {
			return nil, err
		}
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		for _, a := range block {
			number++
			if a.Holding != Forever {
				return nil, fmt.Errorf("sim: a plan needs a demand list, but request %d has a holding time", number)
			}
		}
		list.blocks = append(list.blocks, slices.Clone(block))
	}
	return list, nil
}

// all yields each demand with its index in the list.
func (l *demandList) all() iter.Seq2[int, arrivals.Arrival] {
	return func(yield func(int, arrivals.Arrival) bool) {
		index := 0
		for _, block := range l.blocks {
			for _, a := range block {
				if !yield(index, a) {
					return
				}
				index++
			}
		}
	}
}

// trace returns the list as a trace that can be ranged over any number of times.
func (l *demandList) trace() Trace {
	return func(yield func(Arrival, error) bool) {
		for _, a := range l.all() {
			if !yield(Arrival(a), nil) {
				return
			}
		}
	}
}

// placements records what one strategy did with each demand of a list. A blocked demand takes only
// one byte, and the network limits how many are carried.
type placements struct {
	reasons  []spectrum.Reason      // one for each demand, and 0 if the demand is carried
	services []spectrum.LightpathID // one for each demand that is carried
}

// add records the event of the next demand.
func (p *placements) add(ev Event) {
	p.reasons = append(p.reasons, ev.Reason)
	if ev.Reason == 0 {
		p.services = append(p.services, ev.Grant.ID)
	}
}

// decisions yields the decision on each demand of the list that was placed.
func (p placements) decisions(list *demandList) iter.Seq[decision] {
	return func(yield func(decision) bool) {
		carried := 0
		for i, a := range list.all() {
			d := decision{number: int64(i) + 1, request: a.Request, reason: p.reasons[i]}
			if d.reason == 0 {
				d.service = p.services[carried]
				carried++
			}
			if !yield(d) {
				return
			}
		}
	}
}
