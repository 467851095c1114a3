// Package cut finds the cut of a network that loses the most requests.
package cut

import (
	"cmp"
	"math"
	"slices"
)

// Problem is a network and its traffic.
type Problem struct {
	Nodes  int
	Fibers []Fiber
	// Shared is set if both directions of a fiber draw on the same slots.
	Shared bool
	// Shares and Kinds are by source and then target. The shares of the requests add up to
	// at most 1.
	Shares []float64
	Kinds  []int32
	// Widths has, for each kind of pair, the chance of each width. They may add up to less
	// than 1.
	Widths [][]Width
}

// Fiber has Slots from A to B, and then from B to A.
type Fiber struct {
	A, B  int
	Slots [2]int
}

// Width is a class of requests.
type Width struct {
	Slots int
	Share float64
}

// Cut is the traffic and the slots between a set of nodes and the rest.
type Cut struct {
	Inside []bool
	pools  []pool
}

// pool is slots that any request of its classes may use.
type pool struct {
	slots   int
	classes []Width
}

func (p *Problem) cut(inside []bool) Cut {
	var slots [2]int
	for _, f := range p.Fibers {
		if inside[f.A] != inside[f.B] {
			out := direction(inside[f.A])
			slots[out], slots[1-out] = slots[out]+f.Slots[0], slots[1-out]+f.Slots[1]
		}
	}
	byKind := [2][]float64{make([]float64, len(p.Widths)), make([]float64, len(p.Widths))}
	for source, in := range inside {
		shares := byKind[direction(in || p.Shared)]
		for target, also := range inside {
			if at := source*p.Nodes + target; in != also {
				shares[p.Kinds[at]] += p.Shares[at]
			}
		}
	}
	c := Cut{Inside: slices.Clone(inside)}
	for way, shares := range byKind {
		if classes := p.classes(shares); classes != nil {
			c.pools = append(c.pools, pool{slots[way], classes})
		}
	}
	return c
}

func direction(outward bool) int {
	if outward {
		return 0
	}
	return 1
}

func (p *Problem) classes(byKind []float64) (classes []Width) {
	for kind, share := range byKind {
		for i := 0; i < len(p.Widths[kind]) && share > 0; i++ {
			w := p.Widths[kind][i]
			at, known := slices.BinarySearchFunc(classes, w, func(a, b Width) int { return cmp.Compare(a.Slots, b.Slots) })
			if !known {
				classes = slices.Insert(classes, at, Width{Slots: w.Slots})
			}
			classes[at].Share += float64(share * w.Share)
		}
	}
	return classes
}

// Loss returns the share of all requests that the cut loses at a load in Erlang.
func (c Cut) Loss(load float64) (lost float64) {
	for _, p := range c.pools {
		lost += p.loss(load)
	}
	return lost
}

// loss is the recursion of Kaufman and Roberts.
func (p pool) loss(load float64) (lost float64) {
	const large = 1e200
	weights := make([]float64, p.slots+1) // of each number of slots in use
	weights[0] = 1
	negligible := 0 // the weights below it have become 0
	for n := 1; n <= p.slots; n++ {
		for _, c := range p.classes {
			if c.Slots <= n {
				weights[n] += float64(load * c.Share * float64(c.Slots) * weights[n-c.Slots] / float64(n))
			}
		}
		if weights[n] > large {
			for i := negligible; i <= n; i++ {
				weights[i] /= large
			}
			for weights[negligible] == 0 {
				negligible++
			}
		}
	}
	for n := p.slots - 1; n >= 0; n-- {
		weights[n] += weights[n+1] // now of that many or more
	}
	for _, c := range p.classes {
		lost += float64(c.Share * weights[max(p.slots-c.Slots+1, 0)] / weights[0])
	}
	return lost
}

// highestLoad is beyond any experiment.
const highestLoad = 1e9

// LoadAt returns the load at which the cut loses a share of all requests, or +Inf.
func (c Cut) LoadAt(loss float64) float64 {
	low, high := 1/highestLoad, highestLoad
	if c.Loss(high) < loss {
		return math.Inf(1)
	}
	for high > low*(1+1e-10) {
		if middle := math.Sqrt(low * high); c.Loss(middle) < loss {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}
