package sim_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/spectrum"
)

// onTrap returns an experiment on a network whose shortest route from node 0 to node 3 leaves no
// disjoint one, although two other routes are disjoint from each other.
func onTrap(arrivals ...sim.Arrival) sim.Experiment {
	e := tn.Must(sim.Scenario{Topology: "nsfnet", Config: spectrum.Config{Slots: 2000}, Strategies: []string{"ksp-ff"}}.Experiment())
	e.Topology = tn.Graph([3]int{0, 1, 10}, [3]int{1, 2, 10}, [3]int{2, 3, 10}, [3]int{0, 2, 40}, [3]int{1, 3, 30})
	e.Trace = func(yield func(sim.Arrival, error) bool) {
		for _, a := range arrivals {
			if !yield(a, nil) {
				return
			}
		}
	}
	return e
}

// demandInGroups returns a demand from node 0 to node 3.
func demandInGroups(slots int, names ...string) sim.Arrival {
	var c spectrum.Constraints
	for _, name := range names {
		c.DisjointGroups = append(c.DisjointGroups, spectrum.DisjointGroup{Name: name})
	}
	return sim.Arrival{Holding: sim.Forever, Request: spectrum.Request{Source: 0, Target: 3, Slots: slots}.With(c)}
}

func TestGroupsOfADemandListArePlacedTogether(t *testing.T) {
	// The members lie further apart than a batch is long. The last is connected to the first through another.
	plain := slices.Repeat([]sim.Arrival{demandInGroups(1)}, 600)
	demands := slices.Concat(plain, []sim.Arrival{demandInGroups(2, "a")}, plain,
		[]sim.Arrival{demandInGroups(3, "a", "b"), demandInGroups(4, "b")})
	plan := tn.Must(sim.PlanDemands(t.Context(), onTrap(demands...)))[0]

	outcomes := maps.Collect(plan.Outcomes())
	tn.Equal(t, "outcomes", len(outcomes), len(demands))
	for i, o := range outcomes {
		tn.Equal(t, "reason", o.Reason, 0)
		tn.Equal(t, "the slots of the demand at this place", o.Service.Request.Slots, demands[i].Request.Slots)
	}
	tn.Equal(t, "the ID of the last member", outcomes[1202].Service.ID, outcomes[600].Service.ID+2)

	var decisions strings.Builder
	tn.OK(t, plan.WriteDecisions(&decisions))
	for i, row := range strings.Split(strings.TrimSpace(decisions.String()), "\n")[1:] {
		isMember := i == 600 || i > 1200
		tn.Equal(t, "the route of "+row+" has two hops", strings.Count(row, "|") == 2, isMember)
	}
}

func TestSetThatDoesNotFitIsCarriedInPart(t *testing.T) {
	member, tooWide := demandInGroups(1, "g"), demandInGroups(2001, "g")
	for _, c := range []struct {
		demands []sim.Arrival
		want    []spectrum.Reason
	}{
		{[]sim.Arrival{member, member, member}, []spectrum.Reason{0, spectrum.NoDisjointRoute, spectrum.NoDisjointRoute}},
		{[]sim.Arrival{tooWide, member, member}, []spectrum.Reason{spectrum.TooWide, 0, 0}},
	} {
		var got []spectrum.Reason
		for _, o := range tn.Must(sim.PlanDemands(t.Context(), onTrap(c.demands...)))[0].Outcomes() {
			got = append(got, o.Reason)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("the reasons are %v, not %v", got, c.want)
		}
	}

	_, err := sim.PlanDemands(t.Context(), onTrap(member, member, demandInGroups(1, "g", "")))
	tn.Names(t, err, "request 3")
}

func TestTracePlacesTogetherOnlyWhatArrivesTogether(t *testing.T) {
	var trace []sim.Arrival
	for _, time := range []float64{0, 0, 10, 11, 20, 20} {
		a := demandInGroups(1, "g")
		a.Time, a.Holding = time, 5
		trace = append(trace, a)
	}
	e := onTrap(trace...)
	var kinds []string
	e.Observe = func(ev sim.Event) { kinds = append(kinds, ev.Kind.String()) }
	run(t, e)
	tn.Equal(t, "events", strings.Join(kinds, " "),
		"provisioned provisioned released released provisioned blocked released provisioned provisioned")
}
