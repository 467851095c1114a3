package sim

import (
	"bufio"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"

	"github.com/flexgrid-go/eon/internal/stored"
	"github.com/flexgrid-go/eon/sim/internal/queue"
	"github.com/flexgrid-go/eon/sim/internal/resultfile"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

func (e *Experiment) plan(capacity float64) plan {
	p := plan{
		Loads: e.Loads, Requests: e.Requests, Replications: e.Replications, Seed: e.Seed, Confidence: e.Confidence,
		Precision: e.Precision, MaxReplications: e.MaxReplications, Capacity: capacity, By: string(e.By),
	}
	for _, c := range e.Contenders {
		p.Strategies = append(p.Strategies, c.Name)
	}
	for _, b := range e.Config.Bands {
		p.Bands = append(p.Bands, b.Name)
	}
	return p
}

// openResultFile reads what the file holds into s.
func openResultFile(ctx context.Context, e *Experiment, s *study) (_ *resultfile.File, err error) {
	h := resultfile.Header{Shard: e.Shard.Index, Shards: e.Shard.Count, Plan: s.plan, Scenario: e.scenario}
	if h.Fingerprint, h.Version, err = e.fingerprint(ctx, s.plan); err != nil {
		return nil, err
	}
	return resultfile.Open(e.ResultFile, h, s.done)
}

// fingerprint hashes values and not file names, so that the parts of a run may lie
// anywhere. What it hashes is part of the format: add only what is left out if zero.
// It also returns the lowest version that can hold the tallies.
func (e *Experiment) fingerprint(ctx context.Context, p plan) (sum string, version int, err error) {
	hash := sha256.New()
	net, err := spectrum.NewNetwork(e.Topology, e.Config)
	if err != nil {
		return "", 0, err
	}
	if version = stored.Version(net.Config()); e.By != "" {
		version = 2
	}
	if err := json.NewEncoder(hash).Encode(struct {
		Plan    plan
		Config  spectrum.Config
		Traffic Traffic
		Warmup  int64
		Options string
	}{p, net.Config(), e.Traffic, e.Warmup, e.options}); err != nil {
		return "", 0, err
	}
	w := bufio.NewWriter(hash)
	note := func(values ...any) { _, _ = fmt.Fprintln(w, values...) } // a hash takes every write
	for _, c := range e.Contenders {
		if c.Version != "" {
			note(c.Name, c.Version)
		}
	}
	for n := range topology.NodeID(e.Topology.NumNodes()) {
		note(e.Topology.Node(n).Regenerator)
	}
	var risks []string
	for _, f := range e.Topology.Fibers() {
		if note(f.A, f.B, f.Km); f.RiskGroups != "" && (e.Trace != nil || e.Protection == spectrum.RiskDisjoint) {
			risks = append(risks, fmt.Sprint(f))
		}
	}
	if e.Protection != spectrum.Unprotected || e.MTBF != 0 {
		note("protection", e.Protection, e.MTBF, e.MTTR)
		version = 2
	}
	for _, pair := range e.Traffic.Pairs {
		note(pair.Source, pair.Target, pair.Weight)
	}
	for _, r := range e.Reservations {
		note("reserve", r.Link, r.Cores, r.Block)
	}
	if e.Trace != nil {
		err = e.inBatches(traceLoad, 0, func() int { return queue.MinBatch }, func(batch []arrival) error {
			for _, a := range batch {
				note(a.Time, a.Holding, a.Request.Source, a.Request.Target, a.Request.Gbps, a.Request.Slots)
				if !a.Request.Rules.IsZero() {
					note(a.Request.Rules)
					version = 2
				}
			}
			return context.Cause(ctx)
		})
	}
	if version > 1 && risks != nil {
		note(risks)
	}
	err = cmp.Or(err, w.Flush())
	return fmt.Sprintf("%x", hash.Sum(nil)[:16]), version, err
}
