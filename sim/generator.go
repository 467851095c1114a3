package sim

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"sort"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Each purpose has its own random stream, so that a change of sizes, say, leaves
// the times and the pairs as they were.
const (
	streamGaps = iota
	streamHolding
	streamPairs
	streamSizes
	streamStrategy
	streamFailures
)

// stream is a PCG that is called directly, which is twice as fast as through
// rand.Rand's interface.
type stream struct{ rand.PCG }

func newStream(seed uint64, replication int, purpose uint64) stream {
	return stream{*rand.NewPCG(scramble(seed), scramble(scramble(seed)+uint64(replication)<<8+purpose))}
}

func (s stream) rand() *rand.Rand { return rand.New(&s.PCG) }

// below returns a number in [0, n), whose bias is under n / 2^64.
func (s *stream) below(n int) int {
	high, _ := bits.Mul64(s.Uint64(), uint64(n))
	return int(high)
}

func (s *stream) fraction() float64 { return float64(s.Uint64()>>11) / (1 << 53) }

// scramble is the SplitMix64 finalizer, which sends nearby seeds far apart.
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// lottery draws an index with the chance of its weight.
type lottery struct {
	cumulative []float64
	equal      bool
}

func newLottery[T any](items []T, weight func(T) float64) lottery {
	l := lottery{equal: true}
	total := 0.0
	for _, item := range items {
		total += weight(item)
		l.cumulative = append(l.cumulative, total)
		l.equal = l.equal && weight(item) == weight(items[0])
	}
	return l
}

func (l *lottery) draw(s *stream) int {
	n := len(l.cumulative)
	if l.equal {
		return s.below(n)
	}
	x := s.fraction() * l.cumulative[n-1]
	return sort.Search(n-1, func(i int) bool { return l.cumulative[i] > x })
}

// generator makes the arrivals of one replication.
type generator struct {
	traffic        Traffic
	carriable      *carriable // nil unless OnlyCarriable
	nodes          []topology.NodeID
	meanGap, now   float64
	demands, pairs lottery
	gaps, holding  *rand.Rand
	places, size   stream
}

func newGenerator(e *Experiment, load float64, replication int) *generator {
	t, seed := e.Traffic, e.Seed
	return &generator{
		traffic: t, carriable: e.carriable, nodes: t.endpoints(e.Topology), meanGap: 1 / load,
		demands: newLottery(t.Demands, func(d Demand) float64 { return cmp.Or(d.Weight, 1) }),
		pairs:   newLottery(t.audiblePairs(), func(p topology.Pair) float64 { return p.Weight }),
		gaps:    newStream(seed, replication, streamGaps).rand(),
		holding: newStream(seed, replication, streamHolding).rand(),
		places:  newStream(seed, replication, streamPairs),
		size:    newStream(seed, replication, streamSizes),
	}
}

// fill draws for one purpose at a time, so that each loop is short and has no choice
// to make.
func (g *generator) fill(batch []Arrival) error {
	now, truncate := g.now, g.traffic.TruncateHolding
	for i := range batch {
		// The conversion keeps the compiler from fusing the product and the sum,
		// which would change a seeded run from one machine to another.
		now += float64(g.gaps.ExpFloat64() * g.meanGap)
		holding := g.holding.ExpFloat64()
		for truncate && holding >= 2 {
			holding = g.holding.ExpFloat64()
		}
		batch[i].Time, batch[i].Holding = now, holding
	}
	g.now = now
	for i := range batch {
		for redraws := 0; !g.draw(&batch[i].Request); redraws++ {
			if redraws == maxRedraws {
				return errNothingCarriable
			}
		}
	}
	return nil
}

// draw overwrites r, and reports whether to keep it.
func (g *generator) draw(r *spectrum.Request) bool {
	t := &g.traffic
	if len(t.Pairs) > 0 {
		p := &t.Pairs[g.pairs.draw(&g.places)]
		r.Source, r.Target = p.Source, p.Target
	} else {
		source, target := g.places.below(len(g.nodes)), g.places.below(len(g.nodes)-1)
		r.Source, r.Target = g.nodes[source], g.nodes[target+words.OneIf(target >= source)]
	}
	switch {
	case len(t.Demands) > 0:
		i := g.demands.draw(&g.size)
		r.Gbps, r.Slots = t.Demands[i].Gbps, t.Demands[i].Slots
		return g.carriable == nil || g.carriable.has(r.Source, r.Target, i)
	case t.MaxSlots > 0:
		r.Gbps, r.Slots = 0, t.MinSlots+g.size.below(t.MaxSlots-t.MinSlots+1)
	case t.WholeGbps:
		lowest := int(math.Ceil(t.MinGbps))
		r.Gbps, r.Slots = float64(lowest+g.size.below(int(t.MaxGbps)-lowest+1)), 0
	default:
		r.Gbps, r.Slots = min(t.MinGbps+float64(g.size.fraction()*(t.MaxGbps-t.MinGbps)), t.MaxGbps), 0
	}
	return true
}
