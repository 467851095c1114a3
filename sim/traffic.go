package sim

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/flexgrid-go/eon/alloc"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/sim/internal/generator"
	"github.com/flexgrid-go/eon/sim/internal/queue"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Traffic describes random requests. Arrivals are Poisson, and holding times are
// exponential with mean 1, so the load in Erlang is the arrival rate. Give the
// sizes in one way: Demands, a range of Gb/s, or a range of slots.
type Traffic struct {
	// Demands are the sizes to draw from.
	Demands []Demand `json:"demands,omitempty"`
	// MinGbps and MaxGbps bound a uniform rate. WholeGbps keeps to whole numbers.
	MinGbps   float64 `json:"min_gbps,omitzero"`
	MaxGbps   float64 `json:"max_gbps,omitzero"`
	WholeGbps bool    `json:"whole_gbps,omitzero"`
	// MinSlots and MaxSlots bound a uniform number of slots, inclusive.
	MinSlots int `json:"min_slots,omitzero"`
	MaxSlots int `json:"max_slots,omitzero"`
	// TruncateHolding draws a holding time again while it is twice the mean or
	// more, as the DeepRMSA benchmarks do. The stated load ignores that.
	TruncateHolding bool `json:"truncate_holding,omitzero"`
	// OnlyCarriable draws the pair and the size again while no path could carry the
	// request on one core of an empty network. It needs Demands.
	OnlyCarriable bool `json:"only_carriable,omitzero"`
	// Pairs are the node pairs to draw from. The default is all ordered pairs,
	// with equal chance.
	Pairs []topology.Pair `json:"-"`
	// Silent nodes, such as junctions, neither send nor receive.
	Silent []topology.NodeID `json:"silent,omitempty"`
}

// Demand is a size of request: Gbps or Slots.
type Demand struct {
	Gbps  float64 `json:"gbps,omitzero"`
	Slots int     `json:"slots,omitzero"`
	// Weight is its relative chance. Give every demand a weight above 0, or none.
	Weight float64 `json:"weight,omitzero"`
}

func isWeight(x float64) bool { return x >= 0 && x <= 1e300 }

// extremes returns demands among which are the smallest and the largest.
func (t Traffic) extremes() []Demand {
	switch {
	case len(t.Demands) > 0:
		return t.Demands
	case t.MaxSlots != 0 || t.MinSlots != 0:
		return []Demand{{Slots: t.MinSlots}, {Slots: t.MaxSlots}}
	}
	return []Demand{{Gbps: t.MinGbps}, {Gbps: t.MaxGbps}}
}

func (t Traffic) validate(v *spectrum.View) error {
	ways := 0
	for _, given := range []bool{len(t.Demands) > 0, t.MinGbps != 0 || t.MaxGbps != 0, t.MinSlots != 0 || t.MaxSlots != 0} {
		if given {
			ways++
		}
	}
	switch {
	case slices.ContainsFunc(t.Silent, func(n topology.NodeID) bool { return !v.Topology().HasNode(n) }):
		return errors.New("a silent node is unknown")
	case len(t.endpoints(v.Topology())) < 2:
		return errors.New("it needs two nodes that are not silent")
	case ways != 1:
		return errors.New("give exactly one of demands, min_gbps with max_gbps, and min_slots with max_slots")
	case t.OnlyCarriable && len(t.Demands) == 0:
		return errors.New("only_carriable needs a list of demands")
	case t.MaxGbps != 0 && t.MinGbps == 0, t.MaxSlots != 0 && t.MinSlots == 0:
		return errors.New("a range needs its minimum (min_gbps or min_slots), above 0")
	case slices.ContainsFunc(t.Demands, func(d Demand) bool { return (d.Weight == 0) != (t.Demands[0].Weight == 0) }):
		return errors.New("give every demand a weight above 0, or none")
	case t.MinGbps > t.MaxGbps || t.MinSlots > t.MaxSlots:
		return errors.New("the minimum size exceeds the maximum")
	case t.WholeGbps && (t.MaxGbps == 0 || t.MaxGbps > 1e9 || math.Ceil(t.MinGbps) > t.MaxGbps):
		return errors.New("whole_gbps needs a range that holds a whole number, up to 1e9")
	case t.MaxSlots > spectrum.MaxSlots*spectrum.MaxCores:
		return fmt.Errorf("max_slots exceeds the limit of %d", spectrum.MaxSlots*spectrum.MaxCores)
	}
	for _, d := range t.extremes() {
		if !isWeight(d.Weight) {
			return fmt.Errorf("demand weight %g is negative or not finite", d.Weight)
		}
		if err := v.CheckRequest(spectrum.Request{Target: 1, Gbps: d.Gbps, Slots: d.Slots}); err != nil {
			return err
		}
	}
	return validatePairs(v, t.audiblePairs())
}

// endpoints returns the nodes that are not silent.
func (t Traffic) endpoints(topo *topology.Topology) (nodes []topology.NodeID) {
	silent := slices.Sorted(slices.Values(t.Silent))
	for n := range topology.NodeID(topo.NumNodes()) {
		if _, found := slices.BinarySearch(silent, n); !found {
			nodes = append(nodes, n)
		}
	}
	return nodes
}

// audiblePairs gives weight 0 to the pairs of a silent node.
func (t Traffic) audiblePairs() []topology.Pair {
	if len(t.Silent) == 0 {
		return t.Pairs
	}
	pairs, silent := slices.Clone(t.Pairs), make(map[topology.NodeID]bool)
	for _, n := range t.Silent {
		silent[n] = true
	}
	for i, p := range pairs {
		if silent[p.Source] || silent[p.Target] {
			pairs[i].Weight = 0
		}
	}
	return pairs
}

func validatePairs(v *spectrum.View, pairs []topology.Pair) error {
	total := 0.0
	for _, p := range pairs {
		if !isWeight(p.Weight) {
			return fmt.Errorf("pair weight %g is negative or not finite", p.Weight)
		}
		if err := v.CheckRequest(spectrum.Request{Source: p.Source, Target: p.Target, Slots: 1}); err != nil && p.Weight > 0 {
			return err
		}
		total += p.Weight
	}
	if len(pairs) > 0 && total == 0 {
		return errors.New("every pair has weight 0")
	}
	return nil
}

// narrowestBlock returns the fewest slots that any request can occupy.
func (e *Experiment) narrowestBlock(v *spectrum.View) int {
	fewest, demands := v.Slots(), e.Traffic.extremes()
	if e.Trace != nil {
		demands = []Demand{{Gbps: math.SmallestNonzeroFloat64}}
	}
	for _, d := range demands {
		for mode := range v.AllModes(spectrum.Request{Gbps: d.Gbps, Slots: d.Slots}) {
			fewest = min(fewest, mode.Slots)
		}
	}
	return v.Footprint(spectrum.Request{}, spectrum.Mode{Slots: fewest}).Width
}

// demands returns those of the traffic, for the generator.
func (t Traffic) demands() (demands []generator.Demand) {
	for _, d := range t.Demands {
		demands = append(demands, generator.Demand(d))
	}
	return demands
}

func (e *Experiment) newGenerator(load float64, replication int) *generator.Generator {
	t := e.Traffic
	return generator.New(generator.Traffic{
		Demands: t.demands(), MinGbps: t.MinGbps, MaxGbps: t.MaxGbps, MinSlots: t.MinSlots, MaxSlots: t.MaxSlots,
		WholeGbps: t.WholeGbps, TruncateHolding: t.TruncateHolding,
		Pairs: t.audiblePairs(), Nodes: t.endpoints(e.Topology), Carriable: e.carriable,
	}, load, e.Seed, replication)
}

// Classes returns the widths of block that the traffic asks for and how often, for
// [alloc.FixedSegmentation]. It looks at a fixed sample of 20,000 requests, each on
// its shortest feasible path in an empty network.
func (e Experiment) Classes() ([]alloc.Class, error) {
	e.Requests, e.Warmup, e.Seed = 20_000, NoWarmup, 0
	empty, err := e.prepareTraffic()
	if err != nil {
		return nil, err
	}
	router, counts := routing.SFPS(routing.ByLength, routing.SearchOptions{}), make(map[int]float64)
	err = e.inBatches(1, 0, func() int { return queue.MinBatch }, func(batch []arrival) error {
		for _, a := range batch {
			paths, _ := router.Routes(empty.View, a.Request) // a blocked request asks for no slots
			for _, p := range paths {
				for mode := range empty.Modes(a.Request, p) {
					counts[empty.Footprint(a.Request, mode).Width]++
					break
				}
			}
		}
		return nil
	})
	var classes []alloc.Class
	for _, width := range slices.Sorted(maps.Keys(counts)) {
		classes = append(classes, alloc.Class{Width: width, Weight: counts[width]})
	}
	return classes, err
}
