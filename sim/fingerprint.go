package sim

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"

	"github.com/flexgrid-go/eon/internal/stored"
	"github.com/flexgrid-go/eon/sim/internal/arrivals"
	"github.com/flexgrid-go/eon/sim/internal/resultfile"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// header returns the first line of the experiment's result file. It has the lowest version that
// can hold the experiment. With it comes whether the rules for placing services affect the run.
//
// The fingerprint hashes values and not file names, so that the shards of a run may keep their
// inputs anywhere. What it hashes, and in which order, is part of the file format: add only what
// is left out while it is zero.
func (e *Experiment) header(ctx context.Context, p plan) (h resultfile.Header, d dependence, err error) {
	net, err := spectrum.NewNetwork(e.Topology, e.Config)
	if err != nil {
		return h, d, err
	}
	config := net.Config() // with its defaults filled in
	version := stored.Version(config)
	if e.By != "" {
		version = max(version, 2)
	}

	hash := sha256.New()
	err = json.NewEncoder(hash).Encode(struct {
		Plan    plan
		Config  spectrum.Config
		Traffic Traffic
		Warmup  int64
		Options string
	}{p, config, e.Traffic, e.Warmup, e.strategyOptions})
	if err != nil {
		return h, d, err
	}
	lines := bufio.NewWriter(hash)
	add := func(values ...any) { _, _ = fmt.Fprintln(lines, values...) } // a hash takes every write

	for _, c := range e.Contenders {
		if c.Version != "" {
			add(c.Name, c.Version)
		}
	}
	for n := range topology.NodeID(e.Topology.NumNodes()) {
		add(e.Topology.Node(n).Regenerator)
	}
	for _, f := range e.Topology.Fibers() {
		add(f.A, f.B, f.Km)
	}
	if e.Protection != spectrum.Unprotected || e.MTBF != 0 {
		add("protection", e.Protection, e.MTBF, e.MTTR)
		version = max(version, 2)
		d = dependent
	}
	if e.Failures != FiberFailures {
		add("failures", e.Failures)
		version = max(version, 3)
	}
	for _, pair := range e.Traffic.Pairs {
		add(pair.Source, pair.Target, pair.Weight)
	}
	for _, r := range e.Reservations {
		add("reserve", r.Link, r.Cores, r.Block)
	}
	if e.Trace != nil {
		err := e.eachOfTrace(ctx, func(a arrivals.Arrival) {
			r := a.Request
			add(a.Time, a.Holding, r.Source, r.Target, r.Gbps, r.Slots)
			if !r.Rules.IsZero() {
				add(r.Rules)
				version = max(version, 2, stored.Version(r.Rules))
			}
			c := r.Constraints()
			if c.Protection != spectrum.Unprotected || c.MaxCarriers > 1 || arrivals.MaySplit(&a, config.LineRates) {
				d = dependent
			}
			if len(c.DisjointGroups) > 0 || len(c.LooseVia) > 0 {
				d = dependent
			}
		})
		if err != nil {
			return h, d, err
		}
	}
	risksMatter := e.Trace != nil || e.Protection == spectrum.RiskDisjoint || e.Failures == RiskFailures
	if atRisk := fibersAtRisk(e.Topology); version > 1 && risksMatter && atRisk != nil {
		add(atRisk)
	}
	_ = lines.Flush()

	h = resultfile.Header{
		Version:     version,
		Fingerprint: fmt.Sprintf("%x", hash.Sum(nil)[:16]),
		Shard:       e.Shard.Index,
		Shards:      e.Shard.Count,
		Plan:        p,
		Scenario:    e.scenario,
	}
	// A header that leaves no doubt needs no word on the rules.
	if d == dependent || dependenceOfHeader(h) != independent {
		h.PlacementRules = resultfile.PlacementRules
	}
	return h, d, nil
}

// fibersAtRisk describes each fiber that is in a risk group, for the fingerprint.
func fibersAtRisk(t *topology.Topology) (fibers []string) {
	for _, f := range t.Fibers() {
		if f.RiskGroups != "" {
			fibers = append(fibers, fmt.Sprintf("{%v %v %v %v}", f.A, f.B, f.Km, f.RiskGroups))
		}
	}
	return fibers
}
