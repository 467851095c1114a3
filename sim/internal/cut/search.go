package cut

import (
	"cmp"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// mostEnumerated is the most nodes for which every cut is tried.
	mostEnumerated = 14
	growths        = 400
	// keptPerSize is how many cuts of each capacity are worked out exactly.
	keptPerSize = 3
)

// Tightest returns the cut that loses a share of all requests at the lowest load, and that
// load, which is +Inf if no cut ever does. On a larger network it is the tightest found.
func (p *Problem) Tightest(loss float64) (Cut, float64) {
	s := search{Problem: p, loss: loss, load: math.Inf(1)}
	if p.Nodes <= mostEnumerated {
		inside := make([]bool, p.Nodes)
		for set := 1; set < 1<<(p.Nodes-1); set++ {
			for n := range inside {
				inside[n] = set>>n&1 == 1
			}
			s.try(inside)
		}
	} else {
		s.explore()
	}
	return s.best, s.load
}

type search struct {
	*Problem
	loss, load float64
	best       Cut

	demand   []float64 // slots asked for between two nodes, both ways
	capacity [][]edge  // by node
	kept     map[int][]candidate
}

type edge struct{ to, slots int }

type candidate struct {
	inside   []bool
	demand   float64
	capacity int
}

func (s *search) try(inside []bool) (better bool) {
	c := s.cut(inside)
	if better = c.Loss(min(s.load*(1-1e-9), highestLoad)) >= s.loss; better {
		s.best, s.load = c, c.LoadAt(s.loss)
	}
	return better
}

// explore grows sets from many nodes, and keeps the cuts with the most demand for their
// capacity. A small cut loses more than a large one that is as full, so each capacity keeps
// its own. The best of them is then improved node by node.
func (s *search) explore() {
	s.tabulate()
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range min(growths, max(40_000_000/(s.Nodes*s.Nodes), 20)) {
		s.grow(rng, i%s.Nodes, float64(i/s.Nodes)*0.05)
	}
	var all []candidate
	for _, capacity := range slices.Sorted(maps.Keys(s.kept)) {
		all = append(all, s.kept[capacity]...)
	}
	slices.SortStableFunc(all, func(a, b candidate) int {
		return cmp.Compare(b.demand*float64(a.capacity), a.demand*float64(b.capacity))
	})
	for _, c := range all[:min(len(all), 100)] {
		s.try(c.inside)
	}
	for improved := s.best.Inside != nil; improved; {
		improved = false
		for _, f := range s.Fibers {
			for _, n := range [...]int{f.A, f.B} {
				if inside := slices.Clone(s.best.Inside); inside[f.A] != inside[f.B] {
					inside[n] = !inside[n]
					improved = s.try(inside) || improved
				}
			}
		}
	}
}

func (s *search) tabulate() {
	means := make([]float64, len(s.Widths))
	for kind, widths := range s.Widths {
		for _, w := range widths {
			means[kind] += float64(w.Share * float64(w.Slots))
		}
	}
	s.demand, s.capacity, s.kept = make([]float64, len(s.Shares)), make([][]edge, s.Nodes), map[int][]candidate{}
	for at, share := range s.Shares {
		slots := float64(share * means[s.Kinds[at]])
		s.demand[at] += slots
		s.demand[at%s.Nodes*s.Nodes+at/s.Nodes] += slots
	}
	for _, f := range s.Fibers {
		slots := f.Slots[0] + f.Slots[1]
		s.capacity[f.A], s.capacity[f.B] = append(s.capacity[f.A], edge{f.B, slots}), append(s.capacity[f.B], edge{f.A, slots})
	}
}

// grow adds, time after time, the node that leaves the most demand for the capacity, give
// or take some noise.
func (s *search) grow(rng *rand.Rand, first int, noise float64) {
	c := candidate{inside: make([]bool, s.Nodes)}
	moreDemand, moreCapacity := make([]float64, s.Nodes), make([]int, s.Nodes) // if that node joined
	for n := range s.Nodes {
		for _, d := range s.demand[n*s.Nodes:][:s.Nodes] {
			moreDemand[n] += d
		}
		for _, e := range s.capacity[n] {
			moreCapacity[n] += e.slots
		}
	}
	for next, left := first, s.Nodes-1; left > 0; left-- {
		c.inside[next], c.demand, c.capacity = true, c.demand+moreDemand[next], c.capacity+moreCapacity[next]
		s.keep(c)
		for _, e := range s.capacity[next] {
			moreCapacity[e.to] -= 2 * e.slots
		}
		best := math.Inf(-1)
		for n, d := range s.demand[next*s.Nodes:][:s.Nodes] {
			moreDemand[n] -= float64(2 * d)
			if c.inside[n] {
				continue
			}
			if score := (c.demand + moreDemand[n]) / float64(c.capacity+moreCapacity[n]+1) * (1 + float64((noise+1e-6)*rng.Float64())); score > best {
				best, next = score, n
			}
		}
	}
}

func (s *search) keep(c candidate) {
	kept := s.kept[c.capacity]
	at, repeated := slices.BinarySearchFunc(kept, c.demand, func(o candidate, demand float64) int {
		if math.Abs(o.demand-demand) < 1e-9*demand {
			return 0
		}
		return cmp.Compare(demand, o.demand)
	})
	if at < keptPerSize && !repeated {
		c.inside = slices.Clone(c.inside)
		s.kept[c.capacity] = slices.Insert(kept, at, c)[:min(len(kept)+1, keptPerSize)]
	}
}
