package sim

import (
	"context"
	"errors"
	"io"
	"iter"
	"slices"

	"github.com/flexgrid-go/eon/defrag"
	"github.com/flexgrid-go/eon/internal/unwrap"
	"github.com/flexgrid-go/eon/sim/internal/arrivals"
	"github.com/flexgrid-go/eon/sim/internal/demandplan"
	"github.com/flexgrid-go/eon/sim/internal/streams"
	"github.com/flexgrid-go/eon/spectrum"
)

// DemandPlan is what one strategy made of a demand list: where each demand lies at the end, after all
// moves, or why it was blocked. Get plans from [PlanDemands]. Print them with [WritePlans], or read
// them with [DemandPlan.Outcomes].
type DemandPlan struct {
	// Result is what [Run] returns for the strategy.
	Result Result
	// View is the network after the last demand.
	View *spectrum.View

	demands    *demandList
	placements placements
	replay     arrivals.Replay // adds to a demand the constraints that the run added
	reroutes   bool            // the strategy can move a lightpath to another route
}

// Outcome is what became of one demand of a [DemandPlan].
type Outcome struct {
	// Request is the demand as it was offered.
	Request spectrum.Request
	// Reason says why the demand was blocked. It is 0 if the demand is carried.
	Reason spectrum.Reason
	// Service has the lightpaths of a demand that is carried, as they lie at the end. Its Request lacks
	// any loose nodes that were given up.
	Service spectrum.Service
}

// Outcomes yields the outcome of each demand, in the order of the list, with the demand's index from 0.
// It makes each outcome as it is needed, so a long list takes no more memory. It yields none if the
// plan is not from [PlanDemands].
func (p DemandPlan) Outcomes() iter.Seq2[int, Outcome] {
	return func(yield func(int, Outcome) bool) {
		if !p.isComplete() {
			return
		}
		for d := range p.decisions() {
			offered := arrivals.Arrival{Holding: Forever, Request: d.request}
			p.replay.AddConstraints(&offered)
			service, _ := p.View.Service(d.service) // a blocked demand has none
			if !yield(int(d.number)-1, Outcome{Request: offered.Request, Reason: d.reason, Service: service}) {
				return
			}
		}
	}
}

var errNoPlan = errors.New("sim: the plan is not from PlanDemands")

// PlanDemands is [Run] for an experiment whose Trace is a demand list: see [Forever]. It returns a
// plan for each strategy, in the order given. A plan has every demand that was offered, those of
// any warm-up included. The experiment can have neither failures nor a [Shard].
//
// The demands are placed in their order, except that those which disjoint groups connect are placed
// together: see [Trace].
//
// The trace is ranged over only once and is then kept in memory, so it may come from [ReadTrace].
// The plans share that one copy. Each strategy places the demands once. It does so even if
// ResultFile has its result already, because that file holds only counts.
func PlanDemands(ctx context.Context, e Experiment) ([]DemandPlan, error) {
	switch {
	case e.Trace == nil:
		return nil, errors.New("sim: a plan needs a demand list, and the experiment has no trace")
	case e.MTBF != 0 || e.MTTR != 0:
		return nil, errors.New("sim: a plan takes no time, so mtbf and mttr cannot apply")
	case e.Shard.Count > 1:
		return nil, errors.New("sim: a plan cannot be sharded")
	}
	demands, err := e.holdDemandList(ctx)
	if err != nil {
		return nil, err
	}
	e.Trace = demands.trace()
	plans, err := runAndRecord(ctx, e)
	if err != nil {
		return nil, err
	}
	for i, c := range e.Contenders {
		wasResumed := plans[i].View == nil
		if wasResumed {
			again, err := runAndRecord(ctx, e.onlyWith(c))
			if err != nil {
				return nil, err
			}
			plans[i].View = again[0].View
			plans[i].placements = again[0].placements
		}
		plans[i].demands = demands
		plans[i].replay = e.servedReplay()
		plans[i].reroutes, err = e.reroutes(c)
		if err != nil {
			return nil, err
		}
	}
	return plans, nil
}

// runAndRecord runs an experiment on a demand list. A strategy whose result comes from the result
// file has no events, so its plan has only the Result.
func runAndRecord(ctx context.Context, e Experiment) ([]DemandPlan, error) {
	plans := make([]DemandPlan, len(e.Contenders))
	planOf := make(map[string]*DemandPlan)
	for i, c := range e.Contenders {
		planOf[c.Name] = &plans[i]
	}
	callersObserve := e.Observe
	e.Observe = func(ev Event) { // nothing departs or fails, so every event is an arrival
		p := planOf[ev.Strategy]
		p.View = ev.View
		p.placements.add(ev)
		if callersObserve != nil {
			callersObserve(ev)
		}
	}
	results, err := Run(ctx, e)
	if err != nil {
		return nil, err
	}
	for i, r := range results {
		plans[i].Result = r
	}
	return plans, nil
}

// onlyWith returns the experiment for one strategy, with no result file and no observer.
func (e Experiment) onlyWith(c Contender) Experiment {
	e.Contenders = []Contender{c}
	e.ResultFile = ""
	e.Progress = nil
	e.Observe = nil
	return e
}

// reroutes reports whether a contender's strategy can move a lightpath to another route.
func (e Experiment) reroutes(c Contender) (_ bool, err error) {
	defer catchPanic(c, &err)
	strategy, err := c.New(streams.Rand(e.Seed, 0, streams.Strategy))
	if err != nil {
		return false, err
	}
	rerouters := unwrap.Outermost[defrag.Rerouter](nil, strategy.Defragmenter)
	return slices.ContainsFunc(rerouters, defrag.Rerouter.Reroutes), nil
}

// WritePlans writes plans for people to read. For each plan it gives the demands and the traffic
// that are carried, the blocked demands with their reasons, the transceivers of each mode, the
// highest slot used and the fullest links. If there are several plans, it first compares them.
//
// A lightpath counts as two transceivers for each of its transparent segments. Each carrier and
// each backup is a lightpath. Of the demands that are blocked for one reason, the first 50 are
// listed and the rest are counted. The layout may change, so programs should read
// [DemandPlan.WriteDecisions], which has every demand.
func WritePlans(w io.Writer, plans []DemandPlan) error {
	var described []demandplan.Plan
	for _, p := range plans {
		if !p.isComplete() {
			return errNoPlan
		}
		described = append(described, p.describe())
	}
	return demandplan.Write(w, described)
}

// WriteDecisions writes the route, mode and slots of each demand as CSV. It writes what the
// function [WriteDecisions] would, but does not place the demands again.
func (p DemandPlan) WriteDecisions(w io.Writer) error {
	if !p.isComplete() {
		return errNoPlan
	}
	log := newDecisionLog(w)
	log.view = p.View
	for d := range p.decisions() {
		log.writeDecision(d)
	}
	return log.finish()
}

func (p DemandPlan) isComplete() bool { return p.View != nil && p.demands != nil }

// decisions yields the decision on each demand. Its request lacks the constraints that the run added.
func (p DemandPlan) decisions() iter.Seq[decision] { return p.placements.decisions(p.demands) }

// describe returns the plan as package demandplan takes it.
func (p DemandPlan) describe() demandplan.Plan {
	described := demandplan.Plan{
		Strategy:  p.Result.Strategy,
		Reroutes:  p.reroutes,
		View:      p.View,
		GroupedBy: string(p.Result.by),
	}
	described.Demands = func(yield func(demandplan.Demand) bool) {
		for d := range p.decisions() {
			if !yield(demandplan.Demand{Number: d.number, Request: d.request, Reason: d.reason}) {
				return
			}
		}
	}
	for _, g := range p.Result.Groups() {
		described.Groups = append(described.Groups, demandplan.Group{Name: g.Group, Demands: g.Requests, Blocked: g.Blocked})
	}
	return described
}
