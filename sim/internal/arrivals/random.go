package arrivals

import (
	"cmp"
	"iter"
	"math"
	"math/rand/v2"

	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/sim/internal/streams"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Demand is a size of request, in Gb/s or in slots, and its relative chance. A Weight of 0
// counts as 1.
type Demand struct {
	Gbps   float64
	Slots  int
	Weight float64
}

// Traffic is a sim.Traffic that has been checked. Fields of the same name mean the same.
type Traffic struct {
	Demands                    []Demand
	MinGbps, MaxGbps           float64
	MinSlots, MaxSlots         int
	WholeGbps, TruncateHolding bool
	// Pairs are the node pairs to draw from. If there are none, any two of Nodes are drawn.
	Pairs []topology.Pair
	Nodes []topology.NodeID
	// Carriable, if set, has a request drawn again while an empty network could not carry it.
	Carriable *Carriable
}

// truncatedAt is the holding time from which TruncateHolding draws again.
const truncatedAt = 2

// MeanHolding returns the mean holding time, which is 1 unless holding times are truncated.
func (t Traffic) MeanHolding() float64 {
	if !t.TruncateHolding {
		return 1
	}
	tail := math.Exp(-truncatedAt)
	return (1 - float64((truncatedAt+1)*tail)) / (1 - tail)
}

// Random is a [Source] of Poisson arrivals with exponential holding times. The same fields
// always give the same arrivals, whatever the size of the batches.
type Random struct {
	Traffic Traffic
	// Load is the arrival rate, in requests per unit of time.
	Load        float64
	Seed        uint64
	Replication int
	// Requests is how many to draw, warm-up included.
	Requests int64
	// Protection is that of every request.
	Protection spectrum.Disjointness
}

// Batches implements [Source].
func (r Random) Batches(size func() int) iter.Seq2[[]Arrival, error] {
	return func(yield func([]Arrival, error) bool) {
		g := newGenerator(r)
		rules := spectrum.Request{}.With(spectrum.Constraints{Protection: r.Protection}).Rules
		var batch []Arrival
		for left := r.Requests; left > 0; left -= int64(len(batch)) {
			batch = buffer.Resized(batch, int(min(left, int64(size()))))
			if err := g.fill(batch); err != nil {
				yield(nil, err)
				return
			}
			if !rules.IsZero() {
				for i := range batch {
					batch[i].Request.Rules = rules
				}
			}
			if !yield(batch, nil) {
				return
			}
		}
	}
}

// generator is the state of a [Random] between two batches.
type generator struct {
	traffic          Traffic
	meanInterarrival float64
	now              float64 // the time of the last arrival drawn
	demands, pairs   weightedChoice

	interarrivalStream, holdingStream *rand.Rand
	pairStream, sizeStream            rand.PCG
}

func newGenerator(r Random) *generator {
	t := r.Traffic
	return &generator{
		traffic:            t,
		meanInterarrival:   1 / r.Load,
		demands:            newWeightedChoice(t.Demands, func(d Demand) float64 { return cmp.Or(d.Weight, 1) }),
		pairs:              newWeightedChoice(t.Pairs, func(p topology.Pair) float64 { return p.Weight }),
		interarrivalStream: streams.Rand(r.Seed, r.Replication, streams.InterarrivalTimes),
		holdingStream:      streams.Rand(r.Seed, r.Replication, streams.HoldingTimes),
		pairStream:         *streams.PCG(r.Seed, r.Replication, streams.NodePairs),
		sizeStream:         *streams.PCG(r.Seed, r.Replication, streams.Sizes),
	}
}

// fill overwrites a batch with the next arrivals. It draws from one stream at a time, so that
// each loop is short and has no choice to make.
func (g *generator) fill(batch []Arrival) error {
	g.drawTimes(batch)
	g.drawHoldingTimes(batch)
	if g.traffic.Carriable == nil {
		g.drawPairs(batch)
		g.drawSizes(batch)
		return nil
	}
	for i := range batch {
		if err := g.drawCarriable(batch[i : i+1]); err != nil {
			return err
		}
	}
	return nil
}

func (g *generator) drawTimes(batch []Arrival) {
	now := g.now
	for i := range batch {
		// The conversion keeps the compiler from fusing the product and the sum,
		// which would change a seeded run from one machine to another.
		now += float64(g.interarrivalStream.ExpFloat64() * g.meanInterarrival)
		batch[i].Time = now
	}
	g.now = now
}

func (g *generator) drawHoldingTimes(batch []Arrival) {
	if !g.traffic.TruncateHolding {
		for i := range batch {
			batch[i].Holding = g.holdingStream.ExpFloat64()
		}
		return
	}
	// A time that is too long is overwritten by the next draw. A branch here would often be
	// mispredicted.
	for i := 0; i < len(batch); {
		holding := g.holdingStream.ExpFloat64()
		batch[i].Holding = holding
		i += words.OneIf(holding < truncatedAt)
	}
}

func (g *generator) drawPairs(batch []Arrival) {
	if pairs := g.traffic.Pairs; len(pairs) > 0 {
		for i := range batch {
			pair := &pairs[g.pairs.draw(&g.pairStream)]
			r := &batch[i].Request
			r.Source, r.Target = pair.Source, pair.Target
		}
		return
	}
	nodes := g.traffic.Nodes
	for i := range batch {
		source := uniformInt(g.pairStream.Uint64(), len(nodes))
		target := uniformInt(g.pairStream.Uint64(), len(nodes)-1)
		target += words.OneIf(target >= source) // skips the source
		r := &batch[i].Request
		r.Source, r.Target = nodes[source], nodes[target]
	}
}

// drawSizes sets Gbps or Slots, or both from a list of demands. A generator always sets the
// same ones, so the other stays 0 in a batch that is used again.
func (g *generator) drawSizes(batch []Arrival) {
	t := &g.traffic
	switch {
	case len(t.Demands) > 0:
		for i := range batch {
			d := &t.Demands[g.demands.draw(&g.sizeStream)]
			r := &batch[i].Request
			r.Gbps, r.Slots = d.Gbps, d.Slots
		}
	case t.MaxSlots > 0:
		choices := t.MaxSlots - t.MinSlots + 1
		for i := range batch {
			batch[i].Request.Slots = t.MinSlots + uniformInt(g.sizeStream.Uint64(), choices)
		}
	case t.WholeGbps:
		lowest := int(math.Ceil(t.MinGbps))
		choices := int(t.MaxGbps) - lowest + 1
		for i := range batch {
			batch[i].Request.Gbps = float64(lowest + uniformInt(g.sizeStream.Uint64(), choices))
		}
	default:
		span := t.MaxGbps - t.MinGbps
		for i := range batch {
			gbps := t.MinGbps + float64(uniformFraction(g.sizeStream.Uint64())*span)
			if gbps > t.MaxGbps { // by rounding
				gbps = t.MaxGbps
			}
			batch[i].Request.Gbps = gbps
		}
	}
}

// drawCarriable draws the node pair and the demand of a batch of one arrival, until an empty
// network could carry it.
func (g *generator) drawCarriable(one []Arrival) error {
	r := &one[0].Request
	for range 1 + maxRedraws {
		g.drawPairs(one)
		demand := g.demands.draw(&g.sizeStream)
		if g.traffic.Carriable.has(r.Source, r.Target, demand) {
			d := &g.traffic.Demands[demand]
			r.Gbps, r.Slots = d.Gbps, d.Slots
			return nil
		}
	}
	return errNothingCarriable
}
