package modeltest_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/defrag"
	tc "github.com/flexgrid-go/eon/internal/testctl"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// topologyWithDucts returns a small topology in which some fibers share a risk group.
func topologyWithDucts(rng *rand.Rand, nodes, extra int) *topology.Topology {
	fibers := tn.RandomTopology(rng, nodes, extra, 0).Fibers()
	for i := range fibers {
		fibers[i].RiskGroups = tn.Pick(rng, "", "", "", "", "north", "south")
	}
	return tn.Must(topology.New(make([]topology.Node, nodes), fibers))
}

// randomGroups returns one or two of three groups, each with any kind of disjointness.
func randomGroups(rng *rand.Rand) (groups []spectrum.DisjointGroup) {
	for range 1 + rng.IntN(2) {
		by := tn.Pick(rng, spectrum.Unprotected, spectrum.LinkDisjoint, spectrum.NodeDisjoint, spectrum.RiskDisjoint)
		groups = append(groups, spectrum.DisjointGroup{Name: tn.Pick(rng, "a", "a", "b", "c"), By: by})
	}
	return groups
}

// groupsAllow reports whether two services may have these paths, by the definition of a group.
func groupsAllow(a, b spectrum.Request, p, q topology.Path) bool {
	for _, ours := range a.Constraints().DisjointGroups {
		for _, theirs := range b.Constraints().DisjointGroups {
			areDisjoint := spectrum.LinkDisjoint.Holds(p, q) && ours.By.Holds(p, q) && theirs.By.Holds(p, q)
			if ours.Name == theirs.Name && !areDisjoint {
				return false
			}
		}
	}
	return true
}

// groupBreach returns an error if two live lightpaths break a group that their services share.
func groupBreach(v *spectrum.View) error {
	all := slices.Collect(v.Lightpaths())
	for _, a := range all {
		service, _ := v.Service(a.ID)
		for _, b := range all {
			isSibling := slices.ContainsFunc(service.Lit, func(lp spectrum.Lightpath) bool { return lp.ID == b.ID })
			if !isSibling && !groupsAllow(a.Request, b.Request, a.Path, b.Path) {
				return fmt.Errorf("%v and %v break their group", a, b)
			}
		}
	}
	return v.Check()
}

// routeOfRequest is a path that the exhaustive search has chosen.
type routeOfRequest struct {
	member int
	path   topology.Path
}

// haveDisjointRoutes tries every combination of the paths that suit the requests.
func haveDisjointRoutes(topo *topology.Topology, requests []spectrum.Request, suits func(spectrum.Request, topology.Path) bool) bool {
	var members []int // one for each path, so a protected request is listed twice
	candidates := make([][]topology.Path, len(requests))
	for i, r := range requests {
		members = append(members, i)
		if r.Protection() != spectrum.Unprotected {
			members = append(members, i)
		}
		candidates[i] = slices.DeleteFunc(tn.Paths(topo, r.Source, r.Target), func(p topology.Path) bool { return !suits(r, p) })
	}

	var extend func(chosen []routeOfRequest) bool
	extend = func(chosen []routeOfRequest) bool {
		if len(chosen) == len(members) {
			return true
		}
		member := members[len(chosen)]
		for _, p := range candidates[member] {
			clashes := func(other routeOfRequest) bool {
				if other.member == member {
					return !requests[member].Protection().Holds(p, other.path)
				}
				return !groupsAllow(requests[member], requests[other.member], p, other.path)
			}
			if !slices.ContainsFunc(chosen, clashes) && extend(append(chosen, routeOfRequest{member, p})) {
				return true
			}
		}
		return false
	}
	return extend(nil)
}

// randomMembers returns requests that each have a quarter of 16 slots to themselves. They then hinder
// each other only through their groups, and so routes alone decide whether they fit.
func randomMembers(rng *rand.Rand, topo *topology.Topology) []spectrum.Request {
	requests := make([]spectrum.Request, 2+rng.IntN(3))
	source, target := tn.RandomPair(rng, topo.NumNodes())
	for i := range requests {
		if rng.IntN(3) > 0 {
			source, target = tn.RandomPair(rng, topo.NumNodes())
		}
		c := spectrum.Constraints{DisjointGroups: randomGroups(rng), FirstSlot: 4 * i, EndSlot: 4*i + 4}
		if rng.IntN(6) == 0 {
			c.Protection = spectrum.LinkDisjoint
		}
		if via := topology.NodeID(rng.IntN(3 * topo.NumNodes())); topo.HasNode(via) && via != source && via != target {
			c.Via = []topology.NodeID{via}
		}
		requests[i] = spectrum.Request{Source: source, Target: target, Gbps: tn.Pick(rng, 50.0, 100, 150)}.With(c)
	}
	return requests
}

// reasonByExhaustion returns why requests cannot be placed, or 0 if they can.
func reasonByExhaustion(v *spectrum.View, requests []spectrum.Request) spectrum.Reason {
	topo := v.Topology()
	hasRoomIn := func(v *spectrum.View) func(spectrum.Request, topology.Path) bool {
		return func(r spectrum.Request, p topology.Path) bool { return tn.Feasible(v, r, p) }
	}
	isInReach := func(r spectrum.Request, p topology.Path) bool { return len(slices.Collect(v.Modes(r, p))) > 0 }
	switch {
	case haveDisjointRoutes(topo, requests, hasRoomIn(v)):
		return 0
	case haveDisjointRoutes(topo, requests, hasRoomIn(v.Empty())):
		return spectrum.NoSpectrum
	case haveDisjointRoutes(topo, requests, isInReach):
		return spectrum.TooWide
	case haveDisjointRoutes(topo, requests, tn.Keeps):
		return spectrum.OutOfReach
	}
	return spectrum.NoDisjointRoute
}

func fitOneByOne(v *spectrum.View, strategy string, requests []spectrum.Request) bool {
	ctl := tc.Controller(v.Clone(), strategy)
	return !slices.ContainsFunc(requests, func(r spectrum.Request) bool {
		_, err := ctl.Provision(r)
		return err != nil
	})
}

func TestProvisionAllAgreesWithExhaustiveSearch(t *testing.T) {
	outcomes := map[string]int{}
	for seed := range 1500 * *effort {
		rng := tn.Rand(seed)
		topo := topologyWithDucts(rng, 5+rng.IntN(3), 3+rng.IntN(4))
		net := tc.Network(topo, spectrum.Config{Slots: 16, Formats: []spectrum.Format{
			{Name: "far", GbpsPerSlot: 25, ReachKm: 1200}, {Name: "near", GbpsPerSlot: 50, ReachKm: 800},
		}})
		tn.Scatter(rng, net, rng.IntN(8), 4)
		strategy := tn.Pick(rng, "ksp-ff", "ff-ksp", "ksp-lf", "sfps-mhr-ff")
		requests := randomMembers(rng, topo)
		before := net.Clone()
		want := reasonByExhaustion(before.View, requests)

		grants, err := tc.Controller(net, strategy).ProvisionAll(requests...)
		var reason spectrum.Reason
		if err != nil && !errors.As(err, &reason) || (reason == 0) != (want == 0) {
			t.Fatalf("seed %d: got %v, and exhaustive search has %v", seed, err, want)
		}
		tn.OK(t, groupBreach(net.View))
		if err != nil {
			tn.Equal(t, "lightpaths after a failure", net.NumLightpaths(), before.NumLightpaths())
			blamesOneRequest := strings.Contains(err.Error(), "(request")
			if blamesOneRequest {
				continue
			}
			if reason != want && reason != spectrum.SearchLimit {
				t.Fatalf("seed %d: the reason is %v, not %v", seed, reason, want)
			}
			outcomes[reason.String()]++
			continue
		}
		for i, g := range grants {
			if service, _ := net.Service(g.ID); !service.Request.Rules.Equal(requests[i].Rules) {
				t.Fatalf("seed %d: request %v is stored as %v", seed, requests[i].Rules, service.Request.Rules)
			}
		}
		if !fitOneByOne(before.View, strategy, requests) {
			outcomes["fits only together"]++
		}
	}

	// Proving that protected members cannot fit may take more routes than the search allows, but seldom does.
	if outcomes["search limit"] > *effort {
		t.Errorf("the search gave up too often: %v", outcomes)
	}
	for _, outcome := range []string{"fits only together", "no disjoint route", "out of reach", "too wide", "no spectrum"} {
		if outcomes[outcome] < 3 {
			t.Errorf("too few cases had the outcome %q: %v", outcome, outcomes)
		}
	}
}

// randomGroupedRequest may have groups, protection, several carriers, a channel and a loose node.
func randomGroupedRequest(rng *rand.Rand, v *spectrum.View, source, target topology.NodeID) spectrum.Request {
	c := spectrum.Constraints{MaxCarriers: 3}
	if rng.IntN(2) == 0 {
		c.DisjointGroups = randomGroups(rng)
	}
	if rng.IntN(5) == 0 {
		c.Protection = spectrum.LinkDisjoint
	}
	if rng.IntN(4) == 0 {
		start := rng.IntN(6)
		c.Channel = tn.Must(v.Channel(tc.Block(start, start+3+rng.IntN(6))))
	}
	if via := topology.NodeID(rng.IntN(2 * v.Topology().NumNodes())); v.Topology().HasNode(via) && via != source && via != target {
		c.Via = []topology.NodeID{via}
		c.LooseVia = c.Via
	}
	if rng.IntN(2) == 0 {
		c.MaxCarriers = 0
		return spectrum.Request{Source: source, Target: target, Gbps: tn.Pick(rng, 100.0, 200)}.With(c)
	}
	return spectrum.Request{Source: source, Target: target, Gbps: tn.Pick(rng, 100.0, 200, 300, 400)}.With(c)
}

// operateAtRandom makes one call of any kind that changes a network, and returns its error.
func operateAtRandom(rng *rand.Rand, ctl *eon.Controller) (err error) {
	v := tc.ViewOf(ctl)
	topo := v.Topology()
	newRequest := func() spectrum.Request {
		source, target := tn.RandomPair(rng, topo.NumNodes())
		return randomGroupedRequest(rng, v, source, target)
	}
	live := slices.Collect(v.Lightpaths())
	link := topology.LinkID(rng.IntN(topo.NumLinks()))

	switch choice := rng.IntN(14); {
	case choice < 3 || len(live) == 0:
		_, err = ctl.Provision(newRequest())
	case choice < 6:
		_, err = ctl.ProvisionAll(newRequest(), newRequest())
	case choice < 7:
		err = ctl.Release(tn.Pick(rng, live...).ID)
	case choice < 9:
		lp := tn.Pick(rng, live...)
		_, err = ctl.Change(lp.ID, randomGroupedRequest(rng, v, lp.Request.Source, lp.Request.Target))
	case choice < 10:
		tn.Must(ctl.Cut(link))
		_, _, err = ctl.Restore()
		tn.Must(0, ctl.ReturnToService(link))
	case choice < 11:
		_, err = ctl.Commit(tn.Must(defrag.Tidy(v, routing.KShortest(3, routing.ByLength), 5)))
	case choice < 12:
		_, err = ctl.Commit(defrag.Compact(v))
	case choice < 13:
		_, err = ctl.ChangeTopology(topo, nil)
	default:
		err = ctl.Update(func(tx *eon.Controller) error {
			tn.Must(0, tx.Release(tn.Pick(rng, live...).ID))
			_, err := tx.ProvisionAll(newRequest(), newRequest())
			return errors.Join(err, eon.ErrBlocked) // The transaction is always undone.
		})
	}
	return err
}

func TestGroupsChannelsAndLooseNodesHoldForLife(t *testing.T) {
	strategies := []string{"ksp-ff", "ksp-ff+reroute", "ksp-lf+pushpull-shortest", "ksp-ff+convert-mincost", "sfps-mhr-ff+reroute"}
	for seed := range 40 * *effort {
		rng := tn.Rand(seed)
		topo := topologyWithDucts(rng, 6, 5)
		config := spectrum.Config{Slots: 14, LineRates: []spectrum.LineRate{
			{Name: "200G", Gbps: 200, Slots: 3, ReachKm: 600}, {Name: "100G", Gbps: 100, Slots: 2},
		}}
		strategy := strategies[seed%len(strategies)]
		if strings.Contains(strategy, "convert") {
			config.Conversion = spectrum.PostSwitch
		}
		ctl := tc.Controller(tc.Network(topo, config), strategy)
		standby := tc.Controller(tc.Network(topo, config), strategy)
		feed := tn.Must(ctl.Watch())

		for step := range 80 {
			err := operateAtRandom(rng, ctl)
			if errors.Is(err, spectrum.ErrRefused) || err != nil && !errors.Is(err, eon.ErrBlocked) {
				t.Fatalf("seed %d, step %d: %v", seed, step, err)
			}
			if err := groupBreach(tc.ViewOf(ctl)); err != nil {
				t.Fatalf("seed %d, step %d: %v", seed, step, err)
			}
			for _, set := range tc.Arrived(feed) {
				tn.OK(t, standby.Apply(tc.ThroughJSON(set)))
			}
		}
		snapshot := tc.SnapshotOf(ctl)
		tn.Equal(t, "the standby", tc.SnapshotOf(standby), snapshot)
		reopened := tn.Must(eon.ReadSnapshot(strings.NewReader(snapshot), topo, tn.Must(eon.NamedStrategy(strategy, eon.Options{}))))
		tn.OK(t, groupBreach(tc.ViewOf(reopened)))
	}
}
