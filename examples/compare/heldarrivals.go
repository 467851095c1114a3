package main

import (
	"errors"

	"github.com/flexgrid-go/eon/sim"
)

// heldArrivals keeps arrivals in memory, in their order. It keeps them in blocks, so that a long list
// is never copied as it grows, and can be let go of a block at a time.
type heldArrivals struct {
	blocks [][]sim.Arrival
	count  int
}

const arrivalsPerBlock = 512

func (h *heldArrivals) add(a sim.Arrival) {
	if h.count%arrivalsPerBlock == 0 {
		h.blocks = append(h.blocks, make([]sim.Arrival, 0, arrivalsPerBlock))
	}
	last := len(h.blocks) - 1
	h.blocks[last] = append(h.blocks[last], a)
	h.count++
}

// replay is a trace of the arrivals that can be ranged over any number of times.
func (h *heldArrivals) replay(yield func(sim.Arrival, error) bool) {
	for _, block := range h.blocks {
		if !yieldBlock(block, yield) {
			return
		}
	}
}

var errHandedOver = errors.New("the demands were handed over already, and cannot be read again")

// handOver is a trace for a reader that keeps its own copy of the arrivals, as sim.PlanDemands does.
// It lets go of each block as it yields it, so that the list is not in memory twice. After that, h
// gives only an error.
func (h *heldArrivals) handOver(yield func(sim.Arrival, error) bool) {
	for i, block := range h.blocks {
		h.blocks[i] = nil
		if !yieldBlock(block, yield) {
			return
		}
	}
}

// yieldBlock yields the arrivals of a block, and reports whether the trace is to go on.
func yieldBlock(block []sim.Arrival, yield func(sim.Arrival, error) bool) bool {
	if block == nil {
		yield(sim.Arrival{}, errHandedOver)
		return false
	}
	for _, a := range block {
		if !yield(a, nil) {
			return false
		}
	}
	return true
}
