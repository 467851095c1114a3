package chart

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/flexgrid-go/eon/sim"
)

// AgainstLoad draws a metric against load, with a line for each strategy and a bar
// for each interval. Blocking has a log axis, on which a point with no blocking is
// left out, and an interval that reaches 0 runs to the bottom. Lines differ in
// marker, dash and lightness, so they can be told apart in gray. Given the results of
// [sim.Result.Groups], it draws a line for each group.
func AgainstLoad(results []sim.Result, m sim.Metric) (*plot.Plot, error) {
	return plotSeries(results, m, true)
}

func lineOf(r sim.Result) string { return strings.TrimSuffix(r.Strategy+", "+r.Group, ", ") }

func plotSeries(results []sim.Result, m sim.Metric, joined bool) (*plot.Plot, error) {
	if !slices.Contains(sim.Metrics(), m) && (len(results) == 0 || math.IsNaN(results[0].Estimate(m).Mean)) {
		return nil, fmt.Errorf("chart: unknown metric %q (choose from %v)", m, sim.Metrics())
	}
	if len(results) == 0 {
		return nil, errors.New("chart: no results")
	}
	if slices.ContainsFunc(results, func(r sim.Result) bool { return math.IsNaN(r.Estimate(m).HalfWidth) }) {
		return nil, fmt.Errorf("chart: some results lack %s", m)
	}
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = "Offered load (Erlang)", axisLabel(m)
	logarithmic := m == sim.RequestBlocking || m == sim.BandwidthBlocking || m == sim.SlotBlocking
	setRanges(p, results, m, logarithmic)
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	p.Add(grid)

	var strategies []string
	for _, r := range results {
		if !slices.Contains(strategies, lineOf(r)) {
			strategies = append(strategies, lineOf(r))
		}
	}
	for i, name := range strategies {
		s := newSeries(i)
		s.joined = joined
		for _, r := range results {
			if lineOf(r) == name && (r.Requests > 0 || m == sim.RequestBlocking) { // a bound has no other metric
				s.points = append(s.points, point{r.Load, r.Estimate(m)})
			}
		}
		slices.SortFunc(s.points, func(a, b point) int { return cmp.Compare(a.load, b.load) })
		if s.logarithmic = logarithmic; len(s.points) == 0 {
			continue
		} else if !slices.ContainsFunc(s.points, s.shows) {
			name += " (none blocked)"
		}
		p.Add(s)
		p.Legend.Add(name, s)
		strategies[i] = name
	}
	p.Legend.ThumbnailWidth, p.Legend.Padding = vg.Points(32), vg.Points(2)
	makeRoomForLegend(p, strategies)
	return p, nil
}

func axisLabel(m sim.Metric) string {
	return cmp.Or(map[sim.Metric]string{
		sim.RequestBlocking: "Request blocking", sim.BandwidthBlocking: "Bandwidth blocking",
		sim.SlotBlocking: "Blocking, weighted by slots", sim.EndToEndUtilization: "End-to-end utilization",
		sim.Utilization: "Utilization", sim.SignalUtilization: "Utilization without guards",
		sim.Hops: "Hops", sim.LengthKm: "Path length (km)", sim.FragmentationRatio: "Fragmentation ratio",
		sim.ExternalFragmentation: "External fragmentation", sim.Entropy: "Entropy of free runs", sim.FreeRuns: "Free runs",
		sim.DecisionNs: "Time a decision (ns)", sim.Rescued: "Share of requests rescued",
		sim.Moved: "Lightpaths moved a rescue", sim.DelaySlots: "Delay a rescue (slots)",
	}[m], string(m))
}

func setRanges(p *plot.Plot, results []sim.Result, m sim.Metric, logarithmic bool) {
	for _, r := range results {
		p.X.Min, p.X.Max = min(p.X.Min, r.Load), max(p.X.Max, r.Load)
		if e := r.Estimate(m); r.Requests == 0 && m != sim.RequestBlocking {
			continue
		} else if !logarithmic {
			p.Y.Min, p.Y.Max = min(p.Y.Min, e.Mean-e.HalfWidth), max(p.Y.Max, e.Mean+e.HalfWidth)
		} else if e.Mean > 0 {
			p.Y.Min, p.Y.Max = min(p.Y.Min, max(e.Mean-e.HalfWidth, e.Mean/2)), max(p.Y.Max, e.Mean+e.HalfWidth)
		}
	}
	widen(&p.X)
	p.X.Tick.Marker = loadTicks(results, p.X.Min, p.X.Max)
	if !logarithmic {
		widen(&p.Y)
		return
	}
	if p.Y.Min > p.Y.Max { // nothing was blocked
		p.Y.Min, p.Y.Max = 1e-6, 1
	}
	lowest, highest := int(math.Floor(math.Log10(p.Y.Min*0.99))), int(math.Ceil(math.Log10(min(p.Y.Max, 1))))
	p.Y.Min, p.Y.Max = math.Pow10(lowest), math.Pow10(highest)
	p.Y.Scale, p.Y.Tick.Marker = plot.LogScale{}, decadeTicks(lowest, highest)
}

// decadeTicks stands in for plot.LogTicks, whose rounding can lose the lowest label.
func decadeTicks(lowest, highest int) (ticks plot.ConstantTicks) {
	for power := lowest; power <= highest; power++ {
		ticks = append(ticks, plot.Tick{Value: math.Pow10(power), Label: fmt.Sprint(math.Pow10(power))})
		for digit := 2.0; digit < 10 && power < highest; digit++ {
			ticks = append(ticks, plot.Tick{Value: digit * math.Pow10(power)})
		}
	}
	return ticks
}

// loadTicks marks the loads themselves, if their labels have room.
func loadTicks(results []sim.Result, from, to float64) (ticks plot.ConstantTicks) {
	var loads []float64
	for _, r := range results {
		loads = append(loads, r.Load)
	}
	slices.Sort(loads)
	for i, load := range slices.Compact(loads) {
		if i > 0 && load-ticks[i-1].Value < (to-from)/14 {
			return plot.DefaultTicks{}.Ticks(from, to)
		}
		ticks = append(ticks, plot.Tick{Value: load, Label: fmt.Sprintf("%.6g", load)})
	}
	return ticks
}

func widen(a *plot.Axis) {
	margin := cmp.Or(a.Max-a.Min, math.Abs(a.Max), 1) / 25
	a.Min, a.Max = a.Min-margin, a.Max+margin
}

// makeRoomForLegend extends the load axis, with no ticks, to keep the legend in the
// lower right clear of the lines.
func makeRoomForLegend(p *plot.Plot, strategies []string) {
	longest := len(slices.MaxFunc(strategies, func(a, b string) int { return len(a) - len(b) }))
	share := min(0.1+0.012*float64(longest), 0.5)
	p.X.Max += (p.X.Max - p.X.Min) * share / (1 - share)
}
