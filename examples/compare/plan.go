package main

import (
	"context"

	"github.com/flexgrid-go/eon/sim"
)

// plan is simulate for a demand list. It prints plans where simulate prints statistics.
func (o *options) plan(ctx context.Context, s sim.Scenario, e sim.Experiment, demandList *heldArrivals) error {
	if e.Shard.Count > 1 {
		return o.planShard(ctx, s, e)
	}
	if o.format == "csv" && !o.needsFirstPlan(s) {
		// The counts are enough, so a run that resumes need not place the demands again.
		return o.simulate(ctx, s, e)
	}
	e.Trace = demandList.handOver // the plans keep the list from here on
	plans, err := o.makePlans(ctx, s, e)
	if err != nil {
		return err
	}
	var results []sim.Result
	for _, p := range plans {
		results = append(results, p.Result)
		o.warnOfSpareSlots(p)
		o.warnOfNarrowGrid(p, e.Config)
	}
	if o.format == "csv" {
		return o.report(results)
	}
	o.warnOfIdleFlagsInAPlan(e)
	if err := sim.WritePlans(o.stdout, plans); err != nil {
		return err
	}
	return o.drawResults(results)
}

// needsFirstPlan reports whether a file is to be written from the first strategy's plan.
func (o *options) needsFirstPlan(s sim.Scenario) bool { return s.Decisions != "" || o.plotMap != "" }

// makePlans plans the demands with each strategy, and writes the files of the first plan.
func (o *options) makePlans(ctx context.Context, s sim.Scenario, e sim.Experiment) ([]sim.DemandPlan, error) {
	finish := showProgress(ctx, &e, o.stderr)
	defer finish()
	plans, err := sim.PlanDemands(ctx, e)
	if err != nil {
		return nil, err
	}
	first := plans[0]
	if s.Decisions != "" {
		if err := sim.WriteFile(ctx, s.Decisions, first.WriteDecisions); err != nil {
			return nil, err
		}
	}
	if o.plotMap == "" {
		return plans, nil
	}
	return plans, o.saveMap(first.View, first.Result.Strategy)
}

// planShard stores the counts of one shard. The first strategy may belong to another shard, so its
// plan is made separately if a file needs it.
func (o *options) planShard(ctx context.Context, s sim.Scenario, e sim.Experiment) error {
	if o.needsFirstPlan(s) {
		if _, err := o.makePlans(ctx, s, firstReplication(e)); err != nil {
			return err
		}
	}
	if _, err := sim.Run(ctx, e); err != nil {
		return err
	}
	o.noteShard()
	return nil
}
