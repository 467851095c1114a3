// Package generator draws the seeded requests of a simulation.
package generator

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Arrival is sim.Arrival, which converts to it.
type Arrival struct {
	Time, Holding float64
	Request       spectrum.Request
}

// Forever is the holding time of a request that is never released.
const Forever = math.MaxFloat64

// Demand is a size of request, and its relative chance.
type Demand struct {
	Gbps   float64
	Slots  int
	Weight float64
}

// Traffic is a sim.Traffic that has been checked.
type Traffic struct {
	Demands                    []Demand
	MinGbps, MaxGbps           float64
	MinSlots, MaxSlots         int
	WholeGbps, TruncateHolding bool
	// Pairs are drawn from if there are any, and otherwise Nodes.
	Pairs []topology.Pair
	Nodes []topology.NodeID
	// Carriable, if set, has the other requests drawn again.
	Carriable *Carriable
}

// Generator makes the arrivals of one replication.
type Generator struct {
	traffic        Traffic
	meanGap, now   float64
	demands, pairs lottery
	gaps, holding  *rand.Rand
	places, size   stream
}

// New returns the generator of a replication at a load in Erlang.
func New(t Traffic, load float64, seed uint64, replication int) *Generator {
	return &Generator{
		traffic: t, meanGap: 1 / load,
		demands: newLottery(t.Demands, func(d Demand) float64 { return cmp.Or(d.Weight, 1) }),
		pairs:   newLottery(t.Pairs, func(p topology.Pair) float64 { return p.Weight }),
		gaps:    Rand(seed, replication, streamGaps),
		holding: Rand(seed, replication, streamHolding),
		places:  newStream(seed, replication, streamPairs),
		size:    newStream(seed, replication, streamSizes),
	}
}

// Fill draws for one purpose at a time, so that each loop is short and has no choice
// to make.
func (g *Generator) Fill(batch []Arrival) error {
	now, limit := g.now, math.Inf(1)
	for i := range batch {
		// The conversion keeps the compiler from fusing the product and the sum,
		// which would change a seeded run from one machine to another.
		now += float64(g.gaps.ExpFloat64() * g.meanGap)
		batch[i].Time = now
	}
	if g.traffic.TruncateHolding {
		limit = 2
	}
	for i := 0; i < len(batch); { // one that is too long is overwritten, which takes no branch
		holding := g.holding.ExpFloat64()
		batch[i].Holding = holding
		i += words.OneIf(holding < limit)
	}
	g.now = now
	if g.traffic.Carriable == nil {
		g.drawEnds(batch)
		g.drawSizes(batch)
		return nil
	}
	for i := range batch {
		for redraws := 0; !g.draw(batch[i : i+1]); redraws++ {
			if redraws == maxRedraws {
				return errNothingCarriable
			}
		}
	}
	return nil
}

// draw overwrites one request, and reports whether to keep it.
func (g *Generator) draw(one []Arrival) bool {
	g.drawEnds(one)
	demand, r := g.drawSizes(one), &one[0].Request
	return demand < 0 || g.traffic.Carriable.has(r.Source, r.Target, demand)
}

func (g *Generator) drawEnds(batch []Arrival) {
	pairs, nodes := g.traffic.Pairs, g.traffic.Nodes
	for i := 0; i < len(batch) && len(pairs) > 0; i++ {
		p, r := &pairs[g.pairs.draw(&g.places)], &batch[i].Request
		r.Source, r.Target = p.Source, p.Target
	}
	for i := 0; i < len(batch) && len(pairs) == 0; i++ {
		source, target, r := below(g.places.Uint64(), len(nodes)), below(g.places.Uint64(), len(nodes)-1), &batch[i].Request
		r.Source, r.Target = nodes[source], nodes[target+words.OneIf(target >= source)]
	}
}

// drawSizes returns the last one's demand, or -1 if there is no list of them.
func (g *Generator) drawSizes(batch []Arrival) (demand int) {
	switch t := &g.traffic; {
	case len(t.Demands) > 0:
		for i := range batch {
			demand = g.demands.draw(&g.size)
			batch[i].Request.Gbps, batch[i].Request.Slots = t.Demands[demand].Gbps, t.Demands[demand].Slots
		}
		return demand
	case t.MaxSlots > 0:
		for i := range batch {
			batch[i].Request.Gbps, batch[i].Request.Slots = 0, t.MinSlots+below(g.size.Uint64(), t.MaxSlots-t.MinSlots+1)
		}
	case t.WholeGbps:
		lowest := int(math.Ceil(t.MinGbps))
		for i, n := 0, int(t.MaxGbps)-lowest+1; i < len(batch); i++ {
			batch[i].Request.Gbps, batch[i].Request.Slots = float64(lowest+below(g.size.Uint64(), n)), 0
		}
	default:
		for i := range batch {
			batch[i].Request.Gbps, batch[i].Request.Slots = min(t.MinGbps+float64(fraction(g.size.Uint64())*(t.MaxGbps-t.MinGbps)), t.MaxGbps), 0
		}
	}
	return -1
}
