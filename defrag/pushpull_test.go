package defrag_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph/topo"

	"github.com/flexgrid-go/eon/defrag"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

const maxLightpaths = 6

// smallState has pins, reserves, super-channels and, at times, a link out of service.
func smallState(rng *rand.Rand, slots, lightpaths int, conversion spectrum.Conversion) *spectrum.Network {
	c := tn.RandomConfig(rng, slots, tn.Pick(rng, 1, 1, 1, 2))
	c.Guard, c.Conversion, c.Converters = rng.IntN(2), conversion, 1+rng.IntN(2)
	return crowd(rng, tn.Must(spectrum.NewNetwork(tn.RandomTopology(rng, 3+rng.IntN(2), rng.IntN(3), 0.2), c)), lightpaths, tn.Scatter)
}

// realState has steps, ranges and constrained lightpaths too.
func realState(rng *rand.Rand, slots, lightpaths int, conversion spectrum.Conversion) *spectrum.Network {
	t, c := tn.RandomTopology(rng, 3+rng.IntN(2), rng.IntN(3), 0.2), tn.RandomConfig(rng, slots+4, tn.Pick(rng, 1, 1, 1, 2))
	c.Guard, c.Conversion, c.Converters = rng.IntN(2), conversion, 1+rng.IntN(2)
	return crowd(rng, tn.Must(spectrum.NewNetwork(t, tn.RealGrid(rng, t, c))), lightpaths, tn.ScatterConstrained)
}

func crowd(rng *rand.Rand, n *spectrum.Network, lightpaths int, scatter func(*rand.Rand, *spectrum.Network, int, int)) *spectrum.Network {
	slots := n.Slots()
	link := topology.LinkID(rng.IntN(n.Topology().NumLinks()))
	if s := rng.IntN(slots); rng.IntN(3) == 0 {
		_ = n.Reserve(spectrum.Reservation{Link: link, Block: spectrum.Block{Start: s, End: s + 1}}) // the link may lack it
	} else if rng.IntN(8) == 0 {
		tn.Must(n.TakeOutOfService(link))
	}
	for try := 0; try < 60 && n.NumLightpaths() < lightpaths; try++ {
		scatter(rng, n, 1, 3)
	}
	_ = n.SetPinned(spectrum.LightpathID(rng.IntN(3*lightpaths)), true) // most often there is none
	return n
}

// board is a slot-by-slot model: who holds each slot of each core of each link.
type board struct {
	v      *spectrum.View
	config spectrum.Config
	owner  []spectrum.LightpathID
}

const wall = spectrum.LightpathID(math.MaxUint32)

func newBoard(v *spectrum.View) *board {
	b := &board{v, v.Config(), make([]spectrum.LightpathID, v.Topology().NumLinks()*v.Cores()*v.Slots())}
	for l := range topology.LinkID(v.Topology().NumLinks()) {
		for i := range v.Cores() * v.Slots() {
			if !v.IsFree(l, i/v.Slots(), i%v.Slots()) {
				*b.at(l, i/v.Slots(), i%v.Slots()) = wall
			}
		}
	}
	for lp := range v.Lightpaths() {
		for hop := range lp.Path.Hops() {
			b.fill(lp.Path, hop, hop+1, lp.Cores, lp.BlockAt(hop), lp.ID)
		}
	}
	return b
}

func (b *board) at(l topology.LinkID, core, slot int) *spectrum.LightpathID {
	if b.v.Directions() == spectrum.Shared {
		l = min(l, b.v.Topology().Link(l).Reverse)
	}
	return &b.owner[(int(l)*b.v.Cores()+core)*b.v.Slots()+slot]
}

func (b *board) fill(p topology.Path, first, end int, cores spectrum.CoreSet, block spectrum.Block, id spectrum.LightpathID) {
	for hop := first; hop < end; hop++ {
		for core := range cores.All() {
			for s := block.Start; s < block.End; s++ {
				*b.at(p.Link(hop), core, s) = id
			}
		}
	}
}

// free reports whether a block is in the band, and held by none but self.
func (b *board) free(p topology.Path, first, end int, cores spectrum.CoreSet, block spectrum.Block, self spectrum.LightpathID) bool {
	if block.Start < 0 || block.End > b.v.Slots() {
		return false
	}
	for hop := first; hop < end; hop++ {
		for core := range cores.All() {
			for s := block.Start; s < block.End; s++ {
				if id := *b.at(p.Link(hop), core, s); id != 0 && id != self {
					return false
				}
			}
		}
	}
	return true
}

// step slides a lightpath to the next start on the grid, if it may go there and nothing
// is in the way.
func (b *board) step(lp spectrum.Lightpath, from, to int) bool {
	core := slices.Min(slices.Collect(lp.Cores.All()))
	origin, _ := tn.BlockAt(b.config, lp.Request, core, from, lp.SignalSlots())
	target, permitted := tn.BlockAt(b.config, lp.Request, core, to, lp.SignalSlots())
	swept := spectrum.Block{Start: min(from, to), End: max(origin.End, target.End)}
	if !permitted || lp.Pinned || lp.Converted() || !b.free(lp.Path, 0, lp.Path.Hops(), lp.Cores, swept, lp.ID) {
		return false
	}
	b.fill(lp.Path, 0, lp.Path.Hops(), lp.Cores, origin, 0)
	b.fill(lp.Path, 0, lp.Path.Hops(), lp.Cores, target, lp.ID)
	return true
}

func (b *board) stride() int { return max(b.config.StartStep, 1) }

// replay carries a plan out on the model, slot by slot, and then commits it.
func replay(t *testing.T, n *spectrum.Network, plan spectrum.Plan) {
	t.Helper()
	b := newBoard(n.View)
	for _, m := range plan.Moves {
		lp, _ := n.Lightpath(m.ID)
		if d := m.Detour; m.Kind == spectrum.Reroute {
			if !b.free(d.ToPath, 0, d.ToPath.Hops(), d.ToCores, m.To, 0) || !slices.Contains(b.owner, lp.ID) {
				t.Fatalf("%v lands on taken slots, or its lightpath is dark", m)
			}
			for hop := range lp.Path.Hops() {
				b.fill(lp.Path, hop, hop+1, lp.Cores, lp.BlockAt(hop), 0)
			}
			b.fill(d.ToPath, 0, d.ToPath.Hops(), d.ToCores, m.To, lp.ID)
			continue
		}
		if m.Kind == spectrum.Convert {
			if !b.free(lp.Path, m.FirstHop, m.EndHop, lp.Cores, m.To, 0) {
				t.Fatalf("%v lands on taken slots", m)
			}
			for hop := m.FirstHop; hop < m.EndHop; hop++ {
				b.fill(lp.Path, hop, hop+1, lp.Cores, lp.BlockAt(hop), 0)
			}
			b.fill(lp.Path, m.FirstHop, m.EndHop, lp.Cores, m.To, lp.ID)
			continue
		}
		for at, by := m.From.Start, b.stride()*min(max(m.To.Start-m.From.Start, -1), 1); at != m.To.Start; at += by {
			if !b.step(lp, at, at+by) {
				t.Fatalf("%v is stopped at slot %d", m, at)
			}
		}
	}
	if a := plan.Assignment; !b.free(a.Path, 0, a.Path.Hops(), a.Cores, a.Block, 0) {
		t.Fatalf("the moves do not free %v", a)
	}
	var approved spectrum.Plan
	tn.OK(t, json.Unmarshal(tn.Must(json.Marshal(plan)), &approved))
	lp, err := n.Commit(approved)
	tn.OK(t, errors.Join(err, n.Check(), tn.Breach(n.View)))
	b.fill(lp.Path, 0, lp.Path.Hops(), lp.Cores, lp.Block, lp.ID)
	if !slices.Equal(newBoard(n.View).owner, b.owner) {
		t.Fatal("the network and the model differ after the plan")
	}
}

// everyShifting visits every state that one-slot shifts can reach.
func everyShifting(v *spectrum.View, visit func(b *board, shifts [maxLightpaths]int)) {
	b, lightpaths := newBoard(v), slices.Collect(v.Lightpaths())
	seen := map[[maxLightpaths]int]bool{}
	var explore func(shifts [maxLightpaths]int)
	explore = func(shifts [maxLightpaths]int) {
		seen[shifts] = true
		visit(b, shifts)
		for i, lp := range lightpaths {
			for _, by := range []int{-b.stride(), b.stride()} {
				next, at := shifts, lp.Block.Start+shifts[i]
				if next[i] += by; !seen[next] && b.step(lp, at, at+by) {
					explore(next)
					b.step(lp, at+by, at)
				}
			}
		}
	}
	explore([maxLightpaths]int{})
}

// leastDelays returns the least delay on each path, or math.MaxInt.
func leastDelays(v *spectrum.View, r spectrum.Request, paths []topology.Path) []int {
	least := slices.Repeat([]int{math.MaxInt}, len(paths))
	places := make([][]spectrum.Assignment, len(paths))
	for i, p := range paths {
		for mode := range v.Modes(r, p) {
			for at := range v.Slots() * v.Cores() {
				if block, permitted := tn.BlockAt(v.Config(), r, at/v.Slots(), at%v.Slots(), mode.Slots); permitted {
					places[i] = append(places[i], spectrum.Assignment{Cores: spectrum.Core(at / v.Slots()), Block: block})
				}
			}
		}
	}
	everyShifting(v, func(b *board, shifts [maxLightpaths]int) {
		delay := max(slices.Max(shifts[:]), -slices.Min(shifts[:]))
		for i, p := range paths {
			if delay < least[i] && slices.ContainsFunc(places[i], func(a spectrum.Assignment) bool { return b.free(p, 0, p.Hops(), a.Cores, a.Block, 0) }) {
				least[i] = delay
			}
		}
	})
	return least
}

// hardRequest prefers a request that does not fit on one of its paths, though each
// of that path's links has enough free slots.
func hardRequest(rng *rand.Rand, v *spectrum.View) (r spectrum.Request) {
	for range 12 {
		if r = tn.RandomRequest(rng, v, 8); v.Config().StartStep != 0 && rng.IntN(2) == 0 { // a real state
			r = tn.Constrain(rng, v, r)
		}
		p := tn.RandomCandidates(rng, v, r)[0]
		for mode := range v.Modes(r, p) {
			hard := true
			for core := range v.Cores() {
				hard = hard && len(tn.PermittedStarts(v, r, p, core, mode.Slots)) == 0
			}
			for l := range p.Links() {
				hard = hard && v.BusySlots(l) <= v.Cores()*(v.Slots()-mode.Slots)
			}
			if hard {
				return r
			}
		}
	}
	return r
}

type stateMaker func(rng *rand.Rand, slots, lightpaths int, conversion spectrum.Conversion) *spectrum.Network

func onBothKindsOfState(t *testing.T, test func(*testing.T, stateMaker)) {
	t.Parallel()
	for name, newState := range map[string]stateMaker{"plain": smallState, "real": realState} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, newState)
		})
	}
}

func TestPushPullAgreesWithExhaustiveSearch(t *testing.T) { onBothKindsOfState(t, testPushPull) }

func testPushPull(t *testing.T, newState stateMaker) {
	rng, states := tn.Rand(1), 3000
	if testing.Short() {
		states = 300
	}
	moved, blocked := 0, 0
	for range states {
		seed := rng.Int()
		state := func() *spectrum.Network { return newState(tn.Rand(seed), 6+seed%4, 4+seed%2, spectrum.NoConversion) }
		n := state()
		r := hardRequest(rng, n.View)
		o := defrag.PushPullOptions{MaxDelaySlots: tn.Pick(rng, 0, 0, 1, 2)}
		paths := tn.Paths(n.Topology(), r.Source, r.Target)
		tn.SortPaths(paths, func(l topology.LinkID) float64 { return n.Topology().Link(l).Km })
		least := leastDelays(n.View, r, paths)
		shortest := slices.IndexFunc(least, func(d int) bool { return d <= o.MaxDelaySlots || o.MaxDelaySlots == 0 && d < math.MaxInt })
		quickest := slices.Index(least, slices.Min(least))

		for want, d := range map[*int]defrag.Defragmenter{&shortest: defrag.PushPullShortest(o), &quickest: defrag.PushPullMinDelay(o)} {
			fresh := state()
			plan, err := d.MakeRoom(fresh.View, r, nil)
			if tn.Equal(t, "no room", errors.Is(err, spectrum.NoSpectrum), shortest < 0); err == nil {
				tn.Equal(t, "path", plan.Assignment.Path, paths[*want])
				tn.Equal(t, "delay", plan.DelaySlots(), least[*want])
				replay(t, fresh, plan)
			}
		}
		for want, d := range map[*int]defrag.Defragmenter{&shortest: defrag.PushPullShortest(o), &quickest: defrag.PushPullMinDelay(o)} {
			table := routing.Fixed(paths)
			d.(defrag.Follower).Follow(defrag.Bounds{Router: table, Policy: table.(routing.Policy)})
			plan, err := d.MakeRoom(n.View, r, paths)
			if tn.Equal(t, "no room in the table", err != nil, shortest < 0); err == nil {
				tn.Equal(t, "path and delay in the table", fmt.Sprint(plan.Assignment.Path, plan.DelaySlots()), fmt.Sprint(paths[*want], least[*want]))
			}
		}
		plan, err := defrag.PushPullWM(defrag.PushPullOptions{}).MakeRoom(n.View, r, paths)
		if tn.Equal(t, "the heuristic finds room", err == nil, least[quickest] < math.MaxInt); err == nil {
			replay(t, n, plan)
		}
		if shortest < 0 {
			blocked++
		} else if least[shortest] > 0 {
			moved++
		}
	}
	if moved < states/6 || blocked < states/10 {
		t.Errorf("%d states needed shifts and %d had no room: they test too little", moved, blocked)
	}
}

func TestLowestAndHighestStatesAgreeWithExhaustiveSearch(t *testing.T) {
	rng := tn.Rand(2)
	for range 150 {
		n := smallState(rng, 8, 4, spectrum.NoConversion)
		var down, up [maxLightpaths]int
		everyShifting(n.View, func(_ *board, shifts [maxLightpaths]int) {
			for i, s := range shifts {
				down[i], up[i] = min(down[i], s), max(up[i], s)
			}
		})
		d, before := defrag.FindDependencies(n.View), slices.Collect(n.Lightpaths())
		tn.Must(topo.Sort(d.Graph))
		replay(t, n, defrag.Compact(n.View))
		for i, lp := range before {
			after, _ := n.Lightpath(lp.ID)
			tn.Equal(t, "lowest, compacted and highest", [3]int{d.Lowest[lp.ID].Start, after.Block.Start, d.Highest[lp.ID].Start},
				[3]int{lp.Block.Start + down[i], lp.Block.Start + down[i], lp.Block.Start + up[i]})
		}
	}
}

func TestTheDependencyGraphJoinsNeighborsOnly(t *testing.T) {
	n := tn.Must(spectrum.NewNetwork(tn.Line(2), spectrum.Config{Slots: 9}))
	tn.Place(n, 0, 1, 0, 1)
	tn.Place(n, 3, 1, 0, 1, 2)
	tn.Place(n, 6, 1, 0, 1)
	tn.Place(n, 1, 1, 1, 2)
	g := defrag.FindDependencies(n.View).Graph
	var arcs [][2]int64
	for from := int64(1); from <= 4; from++ {
		tn.Equal(t, "ceiling and floor", g.HasEdgeFromTo(defrag.Ceiling, from) && g.HasEdgeFromTo(from, defrag.Floor), true)
		for to := int64(1); to <= 4; to++ {
			if g.HasEdgeFromTo(from, to) {
				arcs = append(arcs, [2]int64{from, to})
			}
		}
	}
	tn.Equal(t, "arcs", arcs, [][2]int64{{2, 1}, {2, 4}, {3, 2}})
}

// Long runs mix both families, so that converted lightpaths are walls for push-pull,
// and cross word boundaries.
func TestEveryPlanReplaysMoveByMove(t *testing.T) { onBothKindsOfState(t, testReplay) }

func testReplay(t *testing.T, newState stateMaker) {
	rng := tn.Rand(3)
	all := []defrag.Defragmenter{
		defrag.PushPullWM(defrag.PushPullOptions{}), defrag.PushPullShortest(defrag.PushPullOptions{}),
		defrag.PushPullMinDelay(defrag.PushPullOptions{}), defrag.ConvertFirstFit(defrag.ConvertOptions{}), defrag.ConvertMinCost(defrag.ConvertOptions{}),
	}
	moves := 0
	for range 80 {
		n := newState(rng, tn.Pick(rng, 30, 64, 70), 30, tn.Pick(rng, spectrum.PreSwitch, spectrum.PostSwitch, spectrum.UnlimitedConversion))
		for id := range 50 {
			_ = n.Release(spectrum.LightpathID(rng.IntN(30 + id))) // it may be gone
			r := tn.RandomRequest(rng, n.View, 14)
			plan, err := tn.Pick(rng, all...).MakeRoom(n.View, r, tn.RandomCandidates(rng, n.View, r)[1:])
			if !errors.Is(err, spectrum.NoSpectrum) {
				tn.OK(t, err)
				replay(t, n, plan)
				moves += len(plan.Moves)
			}
		}
		for lp := range n.Lightpaths() {
			tn.OK(t, n.Release(lp.ID))
		}
		tn.OK(t, n.Check())
	}
	if moves < 1000 {
		t.Errorf("only %d moves were tested", moves)
	}
}
