package defrag_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/flexgrid-go/eon/defrag"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// places lists every assignment that is free now, slot by slot, on any set of so many cores.
func places(v *spectrum.View, r spectrum.Request, paths []topology.Path, mostCores int) (all []spectrum.Assignment) {
	c := v.Config()
	for _, p := range paths {
		for mode := range v.Modes(r, p) {
			for cores := spectrum.CoreSet(1); cores < 1<<v.Cores(); cores++ {
				slots := (mode.Slots + cores.Count() - 1) / cores.Count()
				for start := 0; start < v.Slots() && cores.Count() <= mostCores; start++ {
					var b spectrum.Block
					ok := true
					for core := range cores.All() {
						b, _ = tn.BlockAt(c, r, core, start, slots)
						ok = ok && slices.Contains(tn.PermittedStarts(v, r, p, core, slots), start)
					}
					if ok {
						all = append(all, spectrum.Assignment{Path: p, Cores: cores, Block: b})
					}
				}
			}
		}
	}
	return all
}

func oneMoveHelps(n *spectrum.Network, router routing.Router, r spectrum.Request, paths []topology.Path) bool {
	for lp := range n.Lightpaths() {
		own, _ := router.Routes(n.View, lp.Request)
		for _, to := range places(n.View, lp.Request, append(slices.Clone(own), lp.Path), lp.Cores.Count()) {
			after := n.Clone()
			if _, err := after.Commit(spectrum.Plan{Moves: []spectrum.Move{lp.MoveTo(to)}}); err == nil &&
				slices.ContainsFunc(paths, func(p topology.Path) bool { return tn.Feasible(after.View, r, p) }) {
				return true
			}
		}
	}
	return false
}

func TestOneRerouteAgreesWithExhaustiveSearch(t *testing.T) {
	onBothKindsOfState(t, func(t *testing.T, newState stateMaker) {
		rng, states, rescued, blocked := tn.Rand(5), 1500, 0, 0
		if testing.Short() {
			states = 150
		}
		for rescued+blocked < states {
			n, router := newState(rng, 6+rng.IntN(3), 5, spectrum.NoConversion), routing.KShortest(1+rng.IntN(3), routing.ByHops)
			r := hardRequest(rng, n.View)
			paths, _ := router.Routes(n.View, r)
			if !slices.ContainsFunc(paths, func(p topology.Path) bool { return tn.Feasible(n.Empty(), r, p) }) ||
				slices.ContainsFunc(paths, func(p topology.Path) bool { return tn.Feasible(n.View, r, p) }) {
				continue
			}
			plan, err := defrag.Reroute(defrag.RerouteOptions{MaxMoves: 1, Router: router}).MakeRoom(n.View, r, paths)
			if tn.Equal(t, "rescued", err == nil, oneMoveHelps(n, router, r, paths)); err != nil {
				tn.Equal(t, "reason", errors.Is(err, spectrum.NoSpectrum), true)
				blocked++
				continue
			}
			tn.Equal(t, "moves", len(plan.Moves), 1)
			replay(t, n, plan)
			rescued++
		}
		if min(rescued, blocked) < states/6 {
			t.Errorf("%d were rescued and %d blocked: the states test too little", rescued, blocked)
		}
	})
}

func TestLongPlansReplayMoveByMove(t *testing.T) {
	onBothKindsOfState(t, func(t *testing.T, newState stateMaker) {
		rng, long, spread := tn.Rand(6), 0, 0
		convert := defrag.ConvertFirstFit(defrag.ConvertOptions{})
		for range 300 {
			n, most := newState(rng, tn.Pick(rng, 20, 66), 30, spectrum.UnlimitedConversion), 2+rng.IntN(7)
			d := defrag.Reroute(defrag.RerouteOptions{MaxMoves: most})
			d.(defrag.Follower).Follow(defrag.Bounds{MaxCores: 2})
			for id := range 40 {
				_ = n.Release(spectrum.LightpathID(rng.IntN(30 + id))) // it may be gone
				r := tn.RandomRequest(rng, n.View, n.Slots()/3)
				chosen := tn.Pick(rng, d, d, d, convert)
				plan, err := chosen.MakeRoom(n.View, r, nil)
				if errors.Is(err, spectrum.NoSpectrum) {
					continue
				}
				tn.OK(t, err)
				if replay(t, n, plan); chosen == d && len(plan.Moves) > most {
					t.Fatalf("%d moves, of %d allowed", len(plan.Moves), most)
				} else if chosen == d && len(plan.Moves) > 0 {
					long, spread = long+min(len(plan.Moves)/3, 1), spread+plan.Assignment.Cores.Count()-1
				}
			}
			replay(t, n, tn.Must(defrag.Tidy(n.View, routing.KShortest(3, routing.ByHops), 5)))
		}
		if long < 50 || spread < 10 {
			t.Errorf("%d plans had three moves or more, and %d served a super-channel", long, spread)
		}
	})
}

func TestAMoveMakesRoomForAnother(t *testing.T) {
	// Lightpath 1 can leave only for the place of lightpath 2, which alone fits elsewhere.
	topo := tn.Graph([3]int{0, 1, 1}, [3]int{0, 2, 1}, [3]int{2, 1, 1}, [3]int{0, 3, 1}, [3]int{3, 2, 1})
	n := tn.Must(spectrum.NewNetwork(topo, spectrum.Config{Slots: 1}))
	tn.Place(n, 0, 1, 0, 1)
	tn.Place(n, 0, 1, 0, 2)
	router := routing.Fixed([]topology.Path{tn.Through(topo, 0, 2, 1), tn.Through(topo, 0, 3, 2)})
	makeRoom := func(o defrag.RerouteOptions) (spectrum.Plan, error) {
		o.Router = router
		return defrag.Reroute(o).MakeRoom(n.View, spectrum.Request{Target: 1, Slots: 1}, []topology.Path{tn.Through(topo, 0, 1)})
	}
	tn.Equal(t, "moves", fmt.Sprint(tn.Must(makeRoom(defrag.RerouteOptions{})).Moves), "[reroute #2 [0,1) to [0,1) on 0-3-2 reroute #1 [0,1) to [0,1) on 0-2-1]")
	for cause, o := range map[string]defrag.RerouteOptions{"no spectrum": {MaxMoves: 1}, "search limit": {StepLimit: 2}, "most moves is 65": {MaxMoves: 65}} {
		_, err := makeRoom(o)
		tn.Names(t, err, cause)
	}
}

func TestABadRerouteChangesNothing(t *testing.T) {
	topo := tn.Square()
	n := tn.Must(spectrum.NewNetwork(topo, spectrum.Config{Slots: 6, Formats: []spectrum.Format{{GbpsPerSlot: 10, ReachKm: 99}}}))
	on := func(start int, nodes ...topology.NodeID) spectrum.Assignment {
		return spectrum.Assignment{Path: tn.Through(topo, nodes...), Cores: spectrum.Core(0), Block: spectrum.Block{Start: start, End: start + 2}}
	}
	lp := tn.Must(n.Apply(spectrum.Request{Target: 3, Gbps: 20}, on(0, 0, 1, 3)))
	other, pinned := tn.Place(n, 0, 2, 0, 2, 3), tn.Place(n, 4, 2, 0, 1)
	tn.OK(t, n.SetPinned(pinned.ID, true))
	elsewhere := lp
	elsewhere.Path = other.Path
	before := string(tn.Must(json.Marshal(n.View)))
	for cause, m := range map[string]spectrum.Move{
		"overlap lightpath 1": lp.MoveTo(on(1, 0, 1, 3)), "overlap lightpath 3": lp.MoveTo(on(3, 0, 1, 3)), "out of reach": lp.MoveTo(on(4, 0, 2, 3)),
		"pinned": pinned.MoveTo(on(2, 0, 1)), "stale": elsewhere.MoveTo(on(2, 0, 1, 3)), "does not lead": lp.MoveTo(on(2, 0, 1)),
		"has a detour": {Kind: spectrum.Reroute, ID: lp.ID, From: lp.Block, To: lp.Block},
	} {
		_, err := n.Commit(spectrum.Plan{Moves: []spectrum.Move{other.MoveTo(on(2, 0, 2, 3)), m}})
		tn.Names(t, err, cause)
		tn.Equal(t, "state", string(tn.Must(json.Marshal(n.View))), before)
	}
	tn.OK(t, n.Check())
}

type answer struct{ err error }

func (a answer) MakeRoom(_ *spectrum.View, r spectrum.Request, paths []topology.Path) (spectrum.Plan, error) {
	clear(paths)
	return spectrum.Plan{Request: r}, a.err
}

func TestTheFirstOfAChainThatSucceedsWins(t *testing.T) {
	n := tn.Must(spectrum.NewNetwork(tn.Line(1), spectrum.Config{Slots: 3}))
	tn.Place(n, 1, 1, 0, 1)
	r, paths := spectrum.Request{Target: 1, Slots: 2}, []topology.Path{tn.Through(n.Topology(), 0, 1)}
	slide, reroute := defrag.PushPullWM(defrag.PushPullOptions{}), defrag.Reroute(defrag.RerouteOptions{})
	tn.Equal(t, "kind", tn.Must(defrag.Chain(answer{spectrum.SearchLimit}, slide, reroute).MakeRoom(n.View, r, paths)).Moves[0].Kind, spectrum.Shift)
	tn.Equal(t, "kind", tn.Must(defrag.Chain(reroute, slide).MakeRoom(n.View, r, paths)).Moves[0].Kind, spectrum.Reroute)
	for cause, chain := range map[string]defrag.Defragmenter{
		"search limit": defrag.Chain(answer{spectrum.SearchLimit}, answer{spectrum.NoSpectrum}), "no spectrum": defrag.Chain(),
		"broken": defrag.Chain(answer{errors.New("broken")}, slide), "is nil": defrag.Chain(nil),
	} {
		_, err := chain.MakeRoom(n.View, r, paths)
		tn.Names(t, err, cause)
	}
}

func TestTidyTakesTheGreatestSavingsFirst(t *testing.T) {
	n := tn.Must(spectrum.NewNetwork(tn.Graph([3]int{0, 1, 10}, [3]int{1, 3, 10}, [3]int{0, 2, 50}, [3]int{2, 3, 50}), spectrum.Config{Slots: 9}))
	tn.Place(n, 0, 1, 0, 2, 3)
	tn.Place(n, 1, 2, 0, 2, 3, 1)
	tn.OK(t, n.SetPinned(tn.Place(n, 3, 3, 0, 2, 3, 1).ID, true))
	router := routing.KShortest(2, routing.ByLength)
	tn.Equal(t, "one move", fmt.Sprint(tn.Must(defrag.Tidy(n.View, router, 1)).Moves), "[reroute #2 [1,3) to [0,2) on 0-1]")
	plan := tn.Must(defrag.Tidy(n.View, router, 9))
	tn.Equal(t, "all", fmt.Sprint(plan.Moves[1:]), "[reroute #1 [0,1) to [2,3) on 0-1-3]")
	tn.Must(n.Commit(plan))
	tn.Equal(t, "afterwards", len(tn.Must(defrag.Tidy(n.View, router, 9)).Moves), 0)
}
