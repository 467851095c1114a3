package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/sim"
)

// finding is a figure, and whether a claim holds for it.
type finding struct {
	figure string
	holds  bool
}

func (p *page) claims() { p.table("Claim", "Measured", "Verdict") }

// claim writes a row. The cause is shown only if the claim does not hold throughout.
func (p *page) claim(text, cause string, groups ...[]finding) {
	var figures []string
	held := 0
	for _, f := range slices.Concat(groups...) {
		if figures = append(figures, f.figure); f.holds {
			held++
		}
	}
	verdict := "**Partly.** " + cause
	switch held {
	case len(figures):
		verdict = "**Reproduced.**"
	case 0:
		verdict = "**Not reproduced.** " + cause
	}
	p.row(text, strings.Join(figures, "<br>"), strings.TrimSpace(verdict))
}

// comparison is a metric of one strategy against a baseline's.
type comparison struct {
	where              string
	results            sweep
	metric             sim.Metric
	strategy, baseline string
}

// saving returns the share by which the strategy is lower than the baseline.
func (c comparison) saving(load float64) sim.Estimate {
	baseline := c.results.at(c.baseline, load)
	d, err := c.results.at(c.strategy, load).Difference(baseline, c.metric)
	mean := baseline.Estimate(c.metric).Mean
	if err != nil || mean == 0 {
		return sim.Estimate{HalfWidth: 1}
	}
	return sim.Estimate{Mean: -d.Mean / mean, HalfWidth: d.HalfWidth / mean}
}

func (c comparison) test(loads []float64, holds func(saving sim.Estimate) bool) (all []finding) {
	for _, load := range loads {
		s, word := c.saving(load), "lower"
		if s.Mean < 0 {
			word = "higher"
		}
		all = append(all, finding{
			fmt.Sprintf("%s, %g Erlang: %.1f ± %.1f%% %s", c.where, load, 100*math.Abs(s.Mean), 100*s.HalfWidth, word), holds(s),
		})
	}
	return all
}

// lower holds where the strategy is lower, and its interval reaches a saving of least.
func (c comparison) lower(least float64, loads ...float64) []finding {
	return c.test(loads, func(s sim.Estimate) bool { return s.Mean > s.HalfWidth && s.Mean+s.HalfWidth >= least })
}

// higher holds where the strategy is higher.
func (c comparison) higher(loads ...float64) []finding {
	return c.test(loads, func(s sim.Estimate) bool { return -s.Mean > s.HalfWidth })
}

// alike holds where the two are within 5% of each other.
func (c comparison) alike(loads ...float64) []finding {
	return c.test(loads, func(s sim.Estimate) bool { return math.Abs(s.Mean) <= 0.05 })
}
