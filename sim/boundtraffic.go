package sim

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/sim/internal/cut"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// shares returns each pair's share of the requests, by source and then target.
func (t Traffic) shares(topo *topology.Topology) []float64 {
	n, total := topology.NodeID(topo.NumNodes()), 0.0
	shares := make([]float64, n*n)
	for _, p := range t.audiblePairs() {
		if p.Weight > 0 {
			shares[p.Source*n+p.Target] += p.Weight
			total += p.Weight
		}
	}
	for i, nodes := 0, t.endpoints(topo); len(t.Pairs) == 0 && i < len(nodes)*len(nodes); i++ {
		if source, target := nodes[i/len(nodes)], nodes[i%len(nodes)]; source != target {
			shares[source*n+target], total = 1, total+1
		}
	}
	for i := range shares {
		shares[i] /= total
	}
	return shares
}

// sizes returns demands whose weights add up to 1. A long range gets evenly spaced points.
func (t Traffic) sizes() []Demand {
	const points = 3600
	sizes := slices.Clone(t.Demands)
	spread := func(low, high float64, whole bool, demand func(float64) Demand) {
		n := float64(points)
		if whole {
			low, high = math.Ceil(low), math.Floor(high)+1
			n = min(n, high-low)
		}
		for i := 0.5; i < n; i++ {
			if x := low + float64((high-low)*i/n); whole {
				sizes = append(sizes, demand(math.Floor(x)))
			} else {
				sizes = append(sizes, demand(x))
			}
		}
	}
	if t.MaxSlots > 0 {
		spread(float64(t.MinSlots), float64(t.MaxSlots), true, func(x float64) Demand { return Demand{Slots: int(x)} })
	} else if sizes == nil {
		spread(t.MinGbps, t.MaxGbps, t.WholeGbps, func(x float64) Demand { return Demand{Gbps: x} })
	}
	total := 0.0
	for _, d := range sizes {
		total += cmp.Or(d.Weight, 1)
	}
	for i := range sizes {
		sizes[i].Weight = cmp.Or(sizes[i].Weight, 1) / total
	}
	return sizes
}

// pairWidths sorts the pairs that have traffic into kinds, by the modes that reach between
// them. For each kind it gives the chances of the narrowest blocks, in steps of the grid.
func pairWidths(v *spectrum.View, sizes []Demand, shares []float64, step int) (kinds []int32, widths [][]cut.Width) {
	reaches := make(map[spectrum.Mode]int) // the modes less their widths, numbered
	var modes []spectrum.Mode
	for _, d := range sizes {
		for m := range v.AllModes(spectrum.Request{Gbps: d.Gbps, Slots: d.Slots}) {
			if m = reachOf(m); reaches[m] == 0 {
				modes = append(modes, m)
				reaches[m] = len(modes)
			}
		}
	}
	var s search.Seeker
	nodes, known, reached := v.Topology().NumNodes(), map[string]int32{}, make([]byte, len(modes)+1)
	kinds, widths = make([]int32, len(shares)), [][]cut.Width{nil}
	for target := range nodes {
		_ = s.Begin(v, spectrum.Request{Target: topology.NodeID(target)}, routing.ByLength, 0) // no length is negative
		s.Modes = nil
		_, _ = s.Finder.Best(&s.Query) // only for the bounds that the searches below share
		for source := range nodes {
			at := source*nodes + target
			if shares[at] == 0 {
				continue
			}
			for i := range modes {
				s.Source, s.Modes = topology.NodeID(source), modes[i:i+1:i+1]
				_, err := s.Finder.BestAgain(&s.Query)
				reached[i+1] = byte(words.OneIf(!errors.Is(err, spectrum.NoSpectrum)))
			}
			if known[string(reached)] == 0 {
				known[string(reached)] = int32(len(widths))
				widths = append(widths, narrowest(v, sizes, step, func(m spectrum.Mode) bool { return reached[reaches[reachOf(m)]] == 1 }))
			}
			kinds[at] = known[string(reached)]
		}
		s.Modes = nil // Begin would write into them
	}
	return kinds, widths
}

func reachOf(m spectrum.Mode) spectrum.Mode {
	m.Name, m.Slots = "", 0
	return m
}

func narrowest(v *spectrum.View, sizes []Demand, step int, reaches func(spectrum.Mode) bool) (widths []cut.Width) {
	chances := make(map[int]float64)
	for _, d := range sizes {
		r, least := spectrum.Request{Gbps: d.Gbps, Slots: d.Slots}, math.MaxInt
		for m := range v.AllModes(r) {
			if reaches(m) && m.Slots <= v.Cores()*v.MaxSignalSlots() {
				least = min(least, (v.Footprint(r, m).Width+step-1)/step)
			}
		}
		if least < math.MaxInt {
			chances[least] += d.Weight
		}
	}
	for _, slots := range slices.Sorted(maps.Keys(chances)) {
		widths = append(widths, cut.Width{Slots: slots, Share: chances[slots]})
	}
	return widths
}
