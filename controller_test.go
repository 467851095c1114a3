package eon_test

import (
	"errors"
	"fmt"
	"math"
	"sync"
	"testing"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/alloc"
	tc "github.com/flexgrid-go/eon/internal/testctl"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

func TestBadRequestsNameTheirCause(t *testing.T) {
	n := tc.Network(tn.Line(1), spectrum.Config{})
	ctl := tc.Controller(n, "ksp-ff")
	for cause, r := range map[string]spectrum.Request{
		"unknown source node -1": {Source: -1, Gbps: 1},
		"unknown target node 2":  {Target: 2, Gbps: 1},
		"both node":              {Gbps: 1},
		"rate 0":                 {Target: 1},
		"rate -5":                {Target: 1, Gbps: -5},
		"rate NaN":               {Target: 1, Gbps: math.NaN()},
		"rate +Inf":              {Target: 1, Gbps: math.Inf(1)},
		"-1 slots":               {Target: 1, Slots: -1},
		"both a rate":            {Target: 1, Gbps: 1, Slots: 1},
	} {
		_, err := ctl.Provision(r)
		tn.Names(t, err, cause)
		tc.WantError(t, err, spectrum.ErrBadRequest)
		if errors.Is(err, eon.ErrBlocked) {
			t.Errorf("%v counts as blocked", err)
		}
	}
	tn.Equal(t, "lightpaths", n.NumLightpaths(), 0)
}

func TestBlockingHasItsReason(t *testing.T) {
	topo := tn.Graph([3]int{0, 1, 100}, [3]int{1, 2, 900}, [3]int{3, 4, 1})
	n := tn.Drawn(topo, spectrum.Config{Formats: []spectrum.Format{{GbpsPerSlot: 10, ReachKm: 500}}}, ".###")
	ctl := tc.Controller(n, "ksp-ff")
	for r, want := range map[spectrum.Request]spectrum.Reason{
		{Target: 3, Gbps: 10}:              spectrum.NoRoute,
		{Target: 2, Gbps: 10}:              spectrum.OutOfReach,
		{Target: 1, Gbps: 50}:              spectrum.TooWide,
		{Target: 1, Gbps: math.MaxFloat64}: spectrum.TooWide,
		{Target: 1, Slots: math.MaxInt}:    spectrum.TooWide,
		{Target: 1, Gbps: 20}:              spectrum.NoSpectrum,
	} {
		g, err := ctl.Provision(r)
		tc.WantError(t, err, want)
		tc.WantError(t, err, eon.ErrBlocked)
		if g.ID != 0 || g.Block.Width() != 0 {
			t.Errorf("a blocked request got %v", g)
		}
	}
}

func TestAFaultyAllocatorIsRefused(t *testing.T) {
	n := tc.Network(tn.Line(1), spectrum.Config{Slots: 8})
	alwaysZero := tc.AllocatorFunc(func(v *spectrum.View, r spectrum.Request, p []topology.Path) (spectrum.Assignment, bool) {
		return spectrum.Assignment{Path: p[0], Cores: spectrum.Core(0), Block: tc.Block(0, r.Slots+v.Guard())}, true
	})
	ctl := tn.Must(eon.New(n, eon.Strategy{Router: routing.KShortest(1, routing.ByHops), Allocator: alwaysZero}))
	tn.Must(ctl.Provision(tc.Slots(0, 1, 2)))
	_, err := ctl.Provision(tc.Slots(0, 1, 3))
	tn.Names(t, err, "overlap lightpath 1")
	_, err = ctl.Plan(tc.Slots(0, 1, 9))
	tn.Names(t, err, "outside the band")
	tn.Equal(t, "link", n.Picture(0), "0-1 AA......\n")
}

func TestStrategiesThatCannotWorkAreRefusedWhenBuilt(t *testing.T) {
	router, allocator := routing.KShortest(1, routing.ByHops), alloc.FASA()
	for cause, s := range map[string]eon.Strategy{
		"no router":    {Allocator: allocator},
		"no allocator": {Router: router},
		"k is -1":      {Router: routing.KShortest(-1, routing.ByHops), Allocator: allocator},
		"fit is nil":   {Router: router, Allocator: alloc.FirstPath(alloc.RandomFit(nil))},
	} {
		_, err := eon.New(tc.Network(tn.Line(1), spectrum.Config{}), s)
		tn.Names(t, err, cause)
	}
	_, err := eon.NamedStrategy("ksp-magic", eon.Options{})
	tn.Names(t, err, "choose from ksp-ff")
}

func TestAPlanChangesNothingAndGoesStale(t *testing.T) {
	n := tc.Network(tn.Line(1), spectrum.Config{Slots: 4})
	ctl := tc.Controller(n, "ksp-ff")
	plan := tn.Must(ctl.Plan(tc.Slots(0, 1, 2)))
	tn.Equal(t, "after planning", n.Picture(0), "0-1 ....\n")
	tn.Equal(t, "block", tn.Must(ctl.Commit(plan)).Block, plan.Assignment.Block)
	_, err := ctl.Commit(plan)
	tc.WantError(t, err, spectrum.ErrRefused)
	tn.Equal(t, "after committing", n.Picture(0), "0-1 AA..\n")
}

func TestManyGoroutinesShareAController(t *testing.T) {
	n := tc.Network(topology.NSFNET(), spectrum.Config{Slots: 40, Guard: 1})
	ctl := tc.Controller(n, "ksp-fasa")
	var wg sync.WaitGroup
	for seed := range 32 {
		wg.Add(1)
		go func() {
			defer wg.Done()
			rng := tn.Rand(seed)
			var live []spectrum.LightpathID
			for i := range 200 {
				source, target := tn.RandomPair(rng, 14)
				r := tc.Slots(source, target, 1+rng.IntN(6))
				g, err := ctl.Provision(r)
				if plan, planErr := ctl.Plan(r); err != nil && planErr == nil {
					g, err = ctl.Commit(plan)
				}
				if err == nil {
					live = append(live, g.ID)
				}
				for ; len(live) > 3 || i == 199 && len(live) > 0; live = live[1:] {
					if err := ctl.Release(live[0]); err != nil {
						t.Error(err)
					}
				}
			}
			ctl.Read(func(v *spectrum.View) {
				if err := v.Check(); err != nil {
					t.Error(err)
				}
			})
		}()
	}
	wg.Wait()
	tn.Equal(t, "slots held at the end", n.Usage().HeldSlots, 0)
}

func TestTheCallerLearnsWhatMovedAndAStalePlanIsRefused(t *testing.T) {
	n := tc.Network(tn.Line(1), spectrum.Config{Slots: 6})
	blocker := tn.Place(n, 2, 1, 0, 1)
	ctl := tc.Controller(n, "ksp-ff+pushpull-shortest")
	stale := tn.Must(ctl.Plan(tc.Slots(0, 1, 4)))

	tn.OK(t, ctl.SetPinned(blocker.ID, true))
	_, err := ctl.Provision(tc.Slots(0, 1, 5))
	tc.WantError(t, err, spectrum.NoSpectrum)
	tn.OK(t, ctl.SetPinned(blocker.ID, false))

	g := tn.Must(ctl.Provision(tc.Slots(0, 1, 5)))
	tn.Equal(t, "moves", g.Moves, []spectrum.Move{{ID: blocker.ID, From: blocker.Block, To: spectrum.Block{End: 1}}})
	tn.Equal(t, "delay", g.DelaySlots(), 2)
	tn.OK(t, ctl.Release(g.ID))
	_, err = ctl.Commit(stale)
	tn.Names(t, err, "stale")
	tn.Equal(t, "link", n.Picture(0), "0-1 A.....\n")
}

type idleDefragmenter struct{}

func (idleDefragmenter) MakeRoom(*spectrum.View, spectrum.Request, []topology.Path) (spectrum.Plan, error) {
	return spectrum.Plan{}, nil
}

func TestAPlanThatServesNoRequestIsRefused(t *testing.T) {
	s := eon.Strategy{Router: routing.KShortest(1, routing.ByHops), Allocator: alloc.FASA(), Defragmenter: idleDefragmenter{}}
	_, err := tn.Must(eon.New(tn.Drawn(tn.Line(1), spectrum.Config{}, "#"), s)).Provision(tc.Slots(0, 1, 1))
	tn.Names(t, err, "has no path")
}

func TestSpacedCarriersLieInsideTheirChannel(t *testing.T) {
	config := spectrum.Config{Slots: 40, LineRates: []spectrum.LineRate{{Name: "100G", Gbps: 100, Slots: 3}}}
	slots10To22 := spectrum.Channel{N: -256, M: 12}
	for gbps, want := range map[float64]string{100: "[[10,14)]", 300: "[[10,14) [14,18) [18,22)]", 400: "[]"} {
		n := tn.Must(spectrum.NewNetwork(tn.Line(1), config))
		ctl := tn.Must(eon.New(n, tn.Must(eon.NamedStrategy("ksp-ff", eon.Options{}))))
		r := spectrum.Request{Target: 1, Gbps: gbps}.With(spectrum.Constraints{SpacingMHz: 50_000, Channel: slots10To22, MaxCarriers: 8})
		if _, err := ctl.Provision(r); !errors.Is(err, spectrum.TooWide) {
			tn.OK(t, err)
		}
		var blocks []spectrum.Block
		for lp := range n.Lightpaths() {
			blocks = append(blocks, lp.Block)
		}
		tn.Equal(t, fmt.Sprint(gbps, " Gb/s"), fmt.Sprint(blocks), want)
		tn.OK(t, n.Check())
	}
}
