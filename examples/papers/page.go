package main

import (
	"cmp"
	"context"
	"fmt"
	"hash/crc32"
	"path/filepath"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/sim/chart"
)

// page is the Markdown being written. After its first error it runs nothing more.
type page struct {
	ctx   context.Context
	dir   string
	quick bool
	keep  string // a folder for result files, or empty
	text  strings.Builder
	err   error
}

func (p *page) printf(format string, args ...any) { fmt.Fprintf(&p.text, format, args...) }

func (p *page) heading(title, intro string) { p.printf("\n## %s\n\n%s\n", title, intro) }

func (p *page) table(header ...string) {
	p.printf("\n")
	p.row(header...)
	p.printf("|%s\n", strings.Repeat("---|", len(header)))
}

func (p *page) row(cells ...string) { p.printf("| %s |\n", strings.Join(cells, " | ")) }

// sweep is the results of a scenario, by strategy and load.
type sweep []sim.Result

func (s sweep) at(strategy string, load float64) sim.Result {
	if i := slices.IndexFunc(s, func(r sim.Result) bool { return r.Strategy == strategy && r.Load == load }); i >= 0 {
		return s[i]
	}
	return sim.Result{}
}

// of returns the results of some strategies, by strategy.
func (s sweep) of(strategies ...string) (some sweep) {
	for _, name := range strategies {
		for _, r := range s {
			if r.Strategy == name {
				some = append(some, r)
			}
		}
	}
	return some
}

// run simulates a scenario with strategies separated by spaces, after any edits.
func (p *page) run(scenario, strategies string, requests int64, loads []float64, edits ...func(*sim.Experiment)) sweep {
	return p.runOn(p.scenario(scenario), strategies, requests, loads, edits...)
}

func (p *page) scenario(name string) sim.Scenario {
	s, err := sim.NamedScenario(name)
	p.err = cmp.Or(p.err, err)
	return s
}

func (p *page) runOn(s sim.Scenario, strategies string, requests int64, loads []float64, edits ...func(*sim.Experiment)) sweep {
	if p.err != nil {
		return nil
	}
	s.Strategies, s.Requests, s.Loads = strings.Fields(strategies), requests, loads
	if p.quick {
		s.Requests, s.Replications, s.Warmup = max(requests/1000, 1), 2, new(int64)
	}
	e, err := s.Experiment()
	if p.err = err; err != nil {
		return nil
	}
	for _, edit := range edits {
		edit(&e)
	}
	if p.keep != "" {
		e.ResultFile = filepath.Join(p.keep, resultFileName(s, e))
	}
	results, err := sim.Run(p.ctx, e)
	p.err = err
	return results
}

// resultFileName differs between the runs of the page.
func resultFileName(s sim.Scenario, e sim.Experiment) string {
	key := fmt.Sprint(s.K, s.Order, e.Config, e.Requests, e.Loads)
	for _, c := range e.Contenders {
		key += " " + c.Name
	}
	return fmt.Sprintf("%s-%08x-%d.jsonl", s.Name, crc32.ChecksumIEEE([]byte(key)), e.Seed)
}

func (p *page) figure(name, title string, s sweep, m sim.Metric) {
	picture, err := chart.AgainstLoad(s, m)
	if p.err = cmp.Or(p.err, err); p.err != nil {
		return
	}
	picture.Title.Text = title
	p.err = chart.Save(picture, filepath.Join(p.dir, "figures", name+".svg"))
	p.printf("\n![%s](figures/%s.svg)\n", title, name)
}

func percent(e sim.Estimate) string {
	return sim.Estimate{Mean: 100 * e.Mean, HalfWidth: 100 * e.HalfWidth}.String()
}

// grid writes a metric in percent, with a row for each strategy.
func (p *page) grid(title string, s sweep, m sim.Metric, loads []float64) {
	header := []string{title}
	for _, load := range loads {
		header = append(header, fmt.Sprint(load, " Erlang"))
	}
	p.table(header...)
	for results := range slices.Chunk(s, len(loads)) {
		cells := []string{results[0].Strategy}
		for _, r := range results {
			cells = append(cells, percent(r.Estimate(m)))
		}
		p.row(cells...)
	}
}
