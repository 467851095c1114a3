package defrag

import (
	"cmp"
	"iter"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

const (
	// mostCoreSets is all of those of 7 cores.
	mostCoreSets = 35
	// pathsOfWide is how many paths are looked at if the router gave none.
	pathsOfWide = 3
	// mostRefereed is how many plans of one request are tried under precise crosstalk.
	mostRefereed = 32
)

// coreSets yields the ways to choose that many of the cores or, if those are too many, the runs
// of cores in the order of how full they are along p.
func coreSets(v *spectrum.View, p topology.Path, among spectrum.CoreSet, count int) iter.Seq[spectrum.CoreSet] {
	return func(yield func(spectrum.CoreSet) bool) {
		if count == 1 {
			for rest := among; rest != 0 && yield(rest&-rest); {
				rest &= rest - 1
			}
			return
		}
		cores := slices.Collect(among.All())
		var choices [][]int
		if combin.GeneralizedBinomial(float64(len(cores)), float64(count)) < mostCoreSets+0.5 {
			choices = combin.Combinations(len(cores), count)
		} else {
			choices = emptiestRuns(v, p, cores, count)
		}
		for _, choice := range choices {
			var set spectrum.CoreSet
			for _, i := range choice {
				set |= spectrum.Core(cores[i])
			}
			if !yield(set) {
				return
			}
		}
	}
}

func emptiestRuns(v *spectrum.View, p topology.Path, cores []int, count int) (runs [][]int) {
	var mask spectrum.Mask
	order, free := make([]int, len(cores)), make([]int, len(cores))
	for i, core := range cores {
		order[i] = i
		for l := range p.Links() {
			v.LinkFree(&mask, l, core)
			free[i] += mask.Count()
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return free[b] - free[a] })
	for first := range len(order) - count + 1 {
		runs = append(runs, order[first:first+count])
	}
	return runs
}

// orServable returns the paths or, if there are none, a few that would carry r on the fewest cores.
func (s *pathSearch) orServable(v *spectrum.View, r spectrum.Request, paths []topology.Path, limit int) []topology.Path {
	if len(paths) == 0 && !s.onlyListed() {
		s.begin(v, r, limit)
		paths, _ = s.seeker.Servable(pathsOfWide) // with none, there is no room to make
	}
	return paths
}

// widely tries the best position of each shape and set of cores on each path, by rising delay. It
// serves what the exact searches cannot: super-channels, and plans that crosstalk forbids.
func (d *pushPull) widely(r spectrum.Request, paths []topology.Path) (spectrum.Plan, bool) {
	d.tried = d.tried[:0]
	for _, p := range d.orServable(d.v, r, paths, d.options.StepLimit) {
		if !d.v.Permits(r, p) {
			continue
		}
		for f, count := range search.Shapes(d.v, r, p, d.bounds.MaxCores) {
			for cores := range coreSets(d.v, p, f.Cores, count) {
				if at := d.best(p, cores, &f, d.exact); at.delay <= d.mostDelay() {
					d.tried = append(d.tried, at)
				}
			}
		}
	}
	slices.SortStableFunc(d.tried, func(a, b position) int { return cmp.Compare(a.delay, b.delay) })
	for _, at := range d.tried[:min(len(d.tried), mostRefereed)] {
		if plan := d.planFor(r, at); d.accepts(plan) {
			return plan, true
		}
	}
	return spectrum.Plan{}, false
}
