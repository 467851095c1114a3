package generator

import (
	"math/bits"
	"math/rand/v2"
	"sort"
)

// Each purpose has its own random stream, so that a change of sizes, say, leaves
// the times and the pairs as they were.
const (
	streamGaps = iota
	streamHolding
	streamPairs
	streamSizes
	ForStrategy
	ForFailures
)

// stream is a PCG that is called directly, which is twice as fast as through
// rand.Rand's interface.
type stream struct{ rand.PCG }

func newStream(seed uint64, replication int, purpose uint64) stream {
	return stream{*rand.NewPCG(scramble(seed), scramble(scramble(seed)+uint64(replication)<<8+purpose))}
}

// Rand returns the stream of a replication for a purpose.
func Rand(seed uint64, replication int, purpose uint64) *rand.Rand {
	s := newStream(seed, replication, purpose)
	return rand.New(&s.PCG)
}

// below turns random bits into a number in [0, n), whose bias is under n / 2^64. As a method
// of stream it would be too large to inline.
func below(x uint64, n int) int {
	high, _ := bits.Mul64(x, uint64(n))
	return int(high)
}

func fraction(x uint64) float64 { return float64(x>>11) / (1 << 53) }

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
		return below(s.Uint64(), n)
	}
	x := fraction(s.Uint64()) * l.cumulative[n-1]
	return sort.Search(n-1, func(i int) bool { return l.cumulative[i] > x })
}
