package eon_test

import (
	"context"
	"slices"
	"testing"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/defrag"
	tc "github.com/flexgrid-go/eon/internal/testctl"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// inGroups returns r as a member of link-disjoint groups.
func inGroups(r spectrum.Request, names ...string) spectrum.Request {
	c := r.Constraints()
	for _, name := range names {
		c.DisjointGroups = append(c.DisjointGroups, spectrum.DisjointGroup{Name: name})
	}
	return r.With(c)
}

// threeWays has three routes from node 0 to node 1: through 2, 3 and 4, by rising length.
func threeWays() *topology.Topology {
	return tn.Graph([3]int{0, 2, 10}, [3]int{2, 1, 10}, [3]int{0, 3, 20}, [3]int{3, 1, 20}, [3]int{0, 4, 30}, [3]int{4, 1, 30})
}

// trapTopology has the shortest route 0-1-2-3, from which no other is disjoint.
func trapTopology() *topology.Topology {
	return tn.Graph([3]int{0, 1, 10}, [3]int{1, 2, 10}, [3]int{2, 3, 10}, [3]int{0, 2, 40}, [3]int{1, 3, 30})
}

func firstFitOn(t *topology.Topology) *eon.Controller {
	return newFirstFit(t, spectrum.Config{Slots: 4})
}

// wantRoute checks the nodes of the first live lightpath of a service.
func wantRoute(t *testing.T, ctl *eon.Controller, id spectrum.LightpathID, nodes ...topology.NodeID) {
	t.Helper()
	service, _ := ctl.Service(id)
	if len(service.Lit) == 0 || !slices.Equal(service.Lit[0].Path.Nodes(), nodes) {
		t.Errorf("service %d lies at %v, not on the nodes %v", id, tc.Places(ctl, id), nodes)
	}
}

// wantAllFail checks that ProvisionAll fails with an error that matches want, and changes nothing.
func wantAllFail(t *testing.T, ctl *eon.Controller, want error, requests ...spectrum.Request) (err error) {
	t.Helper()
	before := tc.SnapshotOf(ctl)
	grants, err := ctl.ProvisionAll(requests...)
	tc.WantError(t, err, want)
	tn.Equal(t, "grants", len(grants), 0)
	tn.Equal(t, "snapshot", tc.SnapshotOf(ctl), before)
	return err
}

func TestGroupKeepsItsMembersDisjoint(t *testing.T) {
	topo := threeWays()
	ctl := firstFitOn(topo)
	v := tc.ViewOf(ctl)
	r := inGroups(tc.Slots(0, 1, 1), "g")
	grants := tn.Must(ctl.ProvisionAll(r, r, r))
	for i, g := range grants {
		wantRoute(t, ctl, g.ID, 0, topology.NodeID(2+i), 1)
	}
	tc.WantBlocked(t, ctl, r, spectrum.NoDisjointRoute)
	wantRoute(t, ctl, tn.Must(ctl.Provision(inGroups(tc.Slots(0, 1, 1), "other"))).ID, 0, 2, 1)

	// The network refuses what a faulty algorithm might propose.
	taken := spectrum.Assignment{Path: grants[0].Path, Cores: spectrum.Core(0), Block: tc.Block(3, 4)}
	tn.Equal(t, "Permits", v.Permits(r, taken.Path), false)
	tn.Equal(t, "MayMove to another member's path", v.MayMove(grants[1].Lightpath, taken.Path), false)
	tn.Equal(t, "MayMove on its own path", v.MayMove(grants[0].Lightpath, taken.Path), true)
	for _, plan := range []spectrum.Plan{{Request: r, Assignment: taken}, {Moves: []spectrum.Move{grants[1].MoveTo(taken)}}} {
		tc.WantFailure(t, ctl, spectrum.ErrRefused, func() (eon.Grant, error) { return ctl.Commit(plan) })
	}

	// A member is not in its own way, and is restored only where no other member is.
	tn.Must(ctl.Change(grants[0].ID, inGroups(tc.Slots(0, 1, 2), "g")))
	wantRoute(t, ctl, grants[0].ID, 0, 2, 1)
	tn.Must(ctl.Cut(grants[2].Path.Link(0)))
	_, left, err := ctl.Restore()
	tn.OK(t, err)
	tn.Equal(t, "services left down", len(left), 1)
	tn.OK(t, ctl.Release(grants[1].ID))
	_, _, err = ctl.Restore()
	tn.OK(t, err)
	wantRoute(t, ctl, grants[2].ID, 0, 3, 1)
}

func TestDefragmentersMoveAMemberAlongItsOwnRoute(t *testing.T) {
	line := tn.Line(1)
	strategy := tc.Strategy("ksp-ff+reroute")
	for _, router := range []routing.Router{strategy.Router, routing.Fixed(tn.Paths(line, 0, 1))} {
		strategy.Router = router
		strategy.Defragmenter = defrag.Reroute(defrag.RerouteOptions{})
		ctl := tn.Must(eon.New(tc.Network(line, spectrum.Config{Slots: 3}), strategy))
		first := tn.Must(ctl.Provision(tc.Slots(0, 1, 1)))
		member := tn.Must(ctl.Provision(inGroups(tc.Slots(0, 1, 1), "g")))
		tn.OK(t, ctl.Release(first.ID))
		wide := tn.Must(ctl.Provision(tc.Slots(0, 1, 2)))
		tn.Equal(t, "the lightpath that moved", wide.Moves[0].ID, member.ID)
	}
}

func TestBadGroupsAndLooseNodesAreRefused(t *testing.T) {
	ctl := firstFitOn(threeWays())
	for cause, c := range map[string]spectrum.Constraints{
		"no name":            {DisjointGroups: []spectrum.DisjointGroup{{}}},
		"not UTF-8":          {DisjointGroups: []spectrum.DisjointGroup{{Name: "\xff"}}},
		"unknown kind":       {DisjointGroups: []spectrum.DisjointGroup{{Name: "g", By: 9}}},
		"unknown loose node": {LooseVia: []topology.NodeID{99}},
		"not among":          {Via: []topology.NodeID{2}, LooseVia: []topology.NodeID{3}},
	} {
		err := wantAllFail(t, ctl, spectrum.ErrBadRequest, tc.Slots(0, 1, 1), tc.Slots(0, 1, 1).With(c))
		tn.Names(t, err, cause)
		tn.Names(t, err, "request 2 of 2")
	}
}

func TestProvisionAllIsOneChangeSetOrNone(t *testing.T) {
	ctl := firstFitOn(trapTopology())
	r := inGroups(tc.Slots(0, 3, 1), "g")
	tn.Equal(t, "grants for no request", len(tn.Must(ctl.ProvisionAll())), 0)
	_ = wantAllFail(t, ctl, spectrum.NoDisjointRoute, r, r, r)
	tn.Names(t, wantAllFail(t, ctl, spectrum.TooWide, r, tc.Slots(0, 3, 5)), "request 2 of 2")
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := ctl.WithContext(ended).ProvisionAll(r, r)
	tc.WantError(t, err, context.Canceled)

	feed := tn.Must(ctl.Watch())
	tc.Arrived(feed)
	tn.Must(ctl.ProvisionAll(r, r))
	sets := tc.Arrived(feed)
	tn.Equal(t, "change sets", len(sets), 1)
	tn.Equal(t, "changes", len(sets[0].Changes), 2)
}

func TestProvisionAllStopsWhenItsContextEnds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	strategy := tc.Strategy("ksp-ff")
	strategy.Allocator = tc.AllocatorFunc(func(v *spectrum.View, r spectrum.Request, paths []topology.Path) (spectrum.Assignment, bool) {
		if v.NumLightpaths() > 0 {
			cancel() // The first member has been set up for a trial.
		}
		return tc.FirstFit().Allocate(v, r, paths)
	})
	ctl := tn.Must(eon.New(tc.Network(trapTopology(), spectrum.Config{Slots: 4}), strategy))
	r := inGroups(tc.Slots(0, 3, 1), "g")
	_, err := ctl.WithContext(ctx).ProvisionAll(r, r)
	tc.WantError(t, err, context.Canceled)
	tn.Equal(t, "lightpaths", tc.ViewOf(ctl).NumLightpaths(), 0)
}

func TestProvisionAllGivesUpAtItsLimit(t *testing.T) {
	// Each request fills a fiber, and only two fibers join the halves, so three cannot fit. They share no
	// group, so only trying all their routes would show that.
	fibers := [][3]int{{0, 6, 10}, {1, 7, 10}}
	for a := range 6 {
		for b := range a {
			fibers = append(fibers, [3]int{a, b, 10}, [3]int{6 + a, 6 + b, 10})
		}
	}
	r := tc.Slots(5, 11, 4)
	_ = wantAllFail(t, firstFitOn(tn.Graph(fibers...)), spectrum.SearchLimit, r, r, r)
}

func TestProvisionAllMakesRoomOnlyIfItMust(t *testing.T) {
	net := tc.Network(trapTopology(), spectrum.Config{Slots: 3})
	inTheWay := tn.Place(net, 1, 1, 0, 2)
	ctl := tc.Controller(net, "ksp-ff+pushpull-shortest")

	narrow := inGroups(tc.Slots(0, 3, 1), "g")
	for _, g := range tn.Must(ctl.ProvisionAll(narrow, narrow)) {
		tn.Equal(t, "moves for a narrow request", len(g.Moves), 0)
		tn.OK(t, ctl.Release(g.ID))
	}
	wide := inGroups(tc.Slots(0, 3, 2), "g")
	grants := tn.Must(ctl.ProvisionAll(wide, wide))
	wantRoute(t, ctl, grants[0].ID, 0, 1, 3)
	tn.Equal(t, "the lightpath that moved", grants[1].Moves[0].ID, inTheWay.ID)
}

// wishing returns a request from node 0 to node 1 with one loose node.
func wishing(node topology.NodeID) spectrum.Request {
	via := []topology.NodeID{node}
	return tc.Slots(0, 1, 1).With(spectrum.Constraints{Via: via, LooseVia: via})
}

func keepsLooseNodes(ctl *eon.Controller, id spectrum.LightpathID) bool {
	service, _ := ctl.Service(id)
	c := service.Request.Constraints()
	return len(c.Via) > 0 || len(c.LooseVia) > 0
}

func TestLooseNodesAreGivenUpOnlyIfTheyBlock(t *testing.T) {
	ctl := firstFitOn(threeWays())
	kept := tn.Must(ctl.Provision(wishing(4)))
	wantRoute(t, ctl, kept.ID, 0, 4, 1)
	tn.Equal(t, "it keeps them", keepsLooseNodes(ctl, kept.ID), true)

	tn.Must(ctl.Cut(kept.Path.Link(0)))
	_, _, err := ctl.Restore()
	tn.OK(t, err)
	provisioned := tn.Must(ctl.Provision(wishing(4)))
	planned := tn.Must(ctl.Commit(tn.Must(ctl.Plan(wishing(4)))))
	changed := tn.Must(ctl.Change(tn.Must(ctl.Provision(tc.Slots(0, 1, 1))).ID, wishing(4)))
	for _, g := range []eon.Grant{kept, provisioned, planned, changed} {
		wantRoute(t, ctl, g.ID, 0, 2, 1)
		tn.Equal(t, "it keeps them", keepsLooseNodes(ctl, g.ID), false)
	}

	// A strict node stays, even if the loose one beside it goes.
	mixed := tc.Slots(0, 1, 1).With(spectrum.Constraints{Via: []topology.NodeID{3, 4}, LooseVia: []topology.NodeID{4}})
	wantRoute(t, ctl, tn.Must(ctl.Provision(mixed)).ID, 0, 3, 1)
}

func TestFewMembersGiveUpTheirLooseNodes(t *testing.T) {
	for _, c := range []struct {
		wishes []topology.NodeID
		keep   []bool
	}{
		{[]topology.NodeID{4, 3, 2}, []bool{true, true, true}},
		{[]topology.NodeID{4, 4, 2}, []bool{true, false, true}},
		{[]topology.NodeID{4, 4, 4}, []bool{true, false, false}},
	} {
		ctl := firstFitOn(threeWays())
		var requests []spectrum.Request
		for _, node := range c.wishes {
			requests = append(requests, inGroups(wishing(node), "g"))
		}
		for i, g := range tn.Must(ctl.ProvisionAll(requests...)) {
			if keepsLooseNodes(ctl, g.ID) != c.keep[i] {
				t.Errorf("wishes %v: member %d has %v", c.wishes, i, g.Request.Rules)
			}
		}
	}
}

func TestProtectedServiceGivesUpLooseNodesToLightOnePath(t *testing.T) {
	// Two fibers lead into node 2 and two out of it. The only other route is the fiber from 0 to 1.
	topo := tn.Graph([3]int{0, 2, 10}, [3]int{0, 2, 11}, [3]int{2, 1, 10}, [3]int{2, 1, 11}, [3]int{0, 1, 99})
	c := wishing(2).Constraints()
	c.Protection = spectrum.LinkDisjoint
	for _, cut := range []struct {
		links []topology.LinkID
		paths int
	}{{[]topology.LinkID{0}, 2}, {[]topology.LinkID{0, 2}, 1}} {
		ctl, standby := firstFitOn(topo), firstFitOn(topo)
		feed := tn.Must(ctl.Watch())
		g := tn.Must(ctl.Provision(tc.Slots(0, 1, 1).With(c)))
		tn.Must(ctl.Cut(cut.links...))
		_, _, err := ctl.Restore()
		tn.OK(t, err)

		service, _ := ctl.Service(g.ID)
		tn.Equal(t, "paths that are up", service.Legs(), cut.paths)
		tn.Equal(t, "it keeps them", keepsLooseNodes(ctl, g.ID), false)
		tn.OK(t, tc.ViewOf(ctl).Check())
		for _, set := range tc.Arrived(feed) {
			tn.OK(t, standby.Apply(set))
		}
		tn.Equal(t, "the standby", tc.SnapshotOf(standby), tc.SnapshotOf(ctl))
	}
}

func TestLooseNodesFollowAChangeOfTopology(t *testing.T) {
	ring := func(names ...string) *topology.Topology {
		var nodes []topology.Node
		var fibers []topology.Fiber
		for i, name := range names {
			nodes = append(nodes, topology.Node{Name: name})
			fibers = append(fibers, topology.Fiber{A: topology.NodeID(i), B: topology.NodeID((i + 1) % len(names)), Km: 10})
		}
		return tn.Must(topology.New(nodes, fibers))
	}
	ctl := firstFitOn(ring("A", "B", "C", "D"))
	g := tn.Must(ctl.Provision(wishing(3)))
	tn.Must(ctl.ChangeTopology(ring("D", "A", "B", "C"), nil))
	service, _ := ctl.Service(g.ID)
	tn.Equal(t, "the loose node", service.Request.Constraints().LooseVia[0], 0)

	// A service that is down outlives its loose node.
	tn.Must(ctl.Cut(service.Lit[0].Path.Link(0)))
	tn.Must(ctl.ChangeTopology(ring("A", "B", "C"), nil))
	tn.Equal(t, "it keeps them", keepsLooseNodes(ctl, g.ID), false)
}

func TestCarriersLieInsideTheirChannel(t *testing.T) {
	line := tn.Line(1)
	ctl := newFirstFit(line, spectrum.Config{Slots: 16, LineRates: []spectrum.LineRate{
		{Name: "200G", Gbps: 200, Slots: 3}, {Name: "100G", Gbps: 100, Slots: 2},
	}})
	v := tc.ViewOf(ctl)
	request := func(gbps float64) spectrum.Request {
		c := spectrum.Constraints{Channel: tn.Must(v.Channel(tc.Block(4, 12))), MaxCarriers: 8}
		return spectrum.Request{Source: 0, Target: 1, Gbps: gbps}.With(c)
	}
	wantBlocks := func(id spectrum.LightpathID, want ...spectrum.Block) {
		t.Helper()
		var got []spectrum.Block
		for lp := range v.Siblings(id) {
			got = append(got, lp.Block)
		}
		if !slices.Equal(got, want) {
			t.Errorf("the blocks are %v, not %v", got, want)
		}
		tn.OK(t, v.Check())
	}

	tc.WantBlocked(t, ctl, request(600), spectrum.TooWide)
	g := tn.Must(ctl.Provision(request(500)))
	wantBlocks(g.ID, tc.Block(4, 7), tc.Block(7, 10), tc.Block(10, 12))
	outside := spectrum.Plan{Moves: []spectrum.Move{{Kind: spectrum.Shift, ID: g.ID, From: g.Block, To: tc.Block(3, 6)}}}
	tc.WantFailure(t, ctl, spectrum.ErrRefused, func() (eon.Grant, error) { return ctl.Commit(outside) })

	tn.Must(ctl.Change(g.ID, request(200)))
	wantBlocks(g.ID, tc.Block(4, 12))
	tn.Must(ctl.Change(g.ID, request(400)))
	wantBlocks(g.ID, tc.Block(4, 7), tc.Block(7, 10))
	tn.OK(t, ctl.Release(g.ID))

	// A lone carrier must fill the channel, and is not split to fit what is left of it.
	part := spectrum.Assignment{Path: tn.Through(line, 0, 1), Cores: spectrum.Core(0), Block: tc.Block(4, 7)}
	tc.WantFailure(t, ctl, spectrum.ErrRefused, func() (eon.Grant, error) {
		return ctl.Commit(spectrum.Plan{Request: request(200), Assignment: part})
	})
	_, err := v.Clone().Apply(request(200), part)
	tc.WantError(t, err, spectrum.ErrRefused)
	tn.Must(ctl.Provision(tc.Slots(0, 1, 5)))
	tc.WantBlocked(t, ctl, request(200), spectrum.NoSpectrum)
}

// BenchmarkProvisionAll places two node-disjoint requests between the same nodes, and releases them.
func BenchmarkProvisionAll(b *testing.B) {
	topo := tn.Must(topology.Named("usnet"))
	ctl := newFirstFit(topo, spectrum.Config{Slots: 320})
	group := spectrum.Constraints{DisjointGroups: []spectrum.DisjointGroup{{Name: "g", By: spectrum.NodeDisjoint}}}
	rng := tn.Rand(1)
	for b.Loop() {
		source, target := tn.RandomPair(rng, topo.NumNodes())
		r := spectrum.Request{Source: source, Target: target, Gbps: 100}.With(group)
		for _, g := range tn.Must(ctl.ProvisionAll(r, r)) {
			tn.OK(b, ctl.Release(g.ID))
		}
	}
}
