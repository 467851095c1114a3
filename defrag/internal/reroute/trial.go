package reroute

import (
	"errors"
	"math"
	"slices"

	"github.com/flexgrid-go/eon/defrag/internal/candidates"
	"github.com/flexgrid-go/eon/defrag/internal/scratch"
	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// trial is a list of reroutes that is being tried on the scratch network. Moves are quick to add
// and to take back. A lightpath moves at most once.
//
// Set the Router of bounds, and call begin. To move a lightpath, find it a place with freePlace,
// claim that place, and then move the lightpath.
type trial struct {
	// bounds says where lightpaths may move. Its Router gives their candidate paths.
	bounds candidates.Bounds
	// lightpaths has the lightpaths as they were before any move.
	lightpaths inventory
	// examined are those of them about which the search has findings.
	examined []*lightpath
	// slotPrices has the cost of one slot, by row.
	slotPrices []float64
	// routerErr is an error from the router that was not a reason to block, or nil.
	routerErr error

	net scratch.Network
	// free has the slots that are free in the network, and those that moved lightpaths have left.
	free *scratch.Grid
	// usable has the slots that are free or could be cleared. It lacks fixed obstacles, pinned
	// lightpaths and claimed places. A slot can be taken at once if it is in both grids.
	usable scratch.Grid
	moves  []move
	// claims counts the places that are claimed. Each move has one.
	claims int

	// isAllowed says, by link, that the policy has been asked about the link and does not forbid it.
	isAllowed []bool

	// stepsLeft counts down by one for each path that is looked at.
	stepsLeft int
	// minGuard is the narrowest guard band that a block can have, which is 0 if it may be waived.
	minGuard int
	// starts has, by core, the result of findStarts.
	starts []spectrum.Mask

	// takesNoShortcuts lets a test compare the search with one that does not remember a lightpath's first
	// place, its least width, or the occupants of a window.
	takesNoShortcuts bool
}

type move struct {
	lightpath *lightpath
	to        spectrum.Assignment
}

// begin starts a trial with no moves, on the present state of v. A slot costs 1 on an empty link
// and 1 + crowdingPrice on a full one, rising with the square of the link's utilization.
func (t *trial) begin(v *spectrum.View) {
	for _, lp := range t.examined {
		lp.findings = findings{}
	}
	t.examined = t.examined[:0]
	t.lightpaths.update(&t.net, v)
	t.free = t.net.FreeSlots()
	t.routerErr = nil
	t.moves = t.moves[:0]
	t.claims = 0
	t.starts = buffer.Resized(t.starts, v.Cores())
	t.isAllowed = buffer.Zeroed(t.isAllowed, v.Topology().NumLinks())
	t.minGuard = 0
	if v.MaxSignalSlots() < v.Slots() {
		t.minGuard = v.Guard()
	}

	t.slotPrices = buffer.Resized(t.slotPrices, v.NumRows())
	for row, l := range v.Rows() {
		utilization := float64(v.BusySlots(l)) / float64(v.Cores()*v.Slots())
		// The conversion keeps the compiler from fusing the operations, which would round
		// differently on some processors.
		t.slotPrices[row] = 1 + float64(crowdingPrice*utilization*utilization)
	}

	t.usable.ReadFree(v.Empty())
	for _, obstacle := range t.net.Obstacles {
		t.usable.Remove(obstacle.Link, obstacle.Cores, obstacle.Block)
	}
	for _, lp := range t.lightpaths.special {
		if lp.isGrouped {
			// Given its groups, a router would keep clear of the lightpath itself.
			narrowed := v.Narrowed(lp.Lightpath)
			lp.routeRequest = &narrowed
		}
		if lp.Pinned {
			t.usable.RemoveLightpath(&lp.Lightpath)
		}
	}
}

// examine finds out whether a lightpath has a free place. All that a search learns about a lightpath
// begins with this.
func (t *trial) examine(lp *lightpath) {
	t.examined = append(t.examined, lp)
	place, found := t.freePlace(lp)
	lp.firstPlace = place
	lp.isFirstPlaceKnown = t.claims == 0 && t.maxCoresFor(lp) == 1 && !t.takesNoShortcuts
	lp.freePlaceIsKnown = true
	lp.lacksFreePlace = !found
}

// isInterrupted reports whether the caller has stopped waiting. If so, it uses up the steps that are
// left, which ends the search.
func (t *trial) isInterrupted() bool {
	if !t.net.View.Interrupted() {
		return false
	}
	t.stepsLeft = 0
	return true
}

// claim sets a place aside, so that no later move takes any of its slots.
func (t *trial) claim(place *spectrum.Assignment) {
	t.usable.RemovePlace(place)
	t.claims++
}

func (t *trial) unclaim(place *spectrum.Assignment) {
	t.usable.AddPlace(place)
	t.claims--
}

// move sends a lightpath to a place that has been claimed and is clear. Its old slots become free.
func (t *trial) move(lp *lightpath, to spectrum.Assignment) {
	t.free.AddLightpath(&lp.Lightpath)
	lp.isSettled = true
	t.moves = append(t.moves, move{lightpath: lp, to: to})
}

// keepMoves takes back all but the first n moves, and their claims.
func (t *trial) keepMoves(n int) {
	for i := len(t.moves) - 1; i >= n; i-- {
		m := &t.moves[i]
		t.unclaim(&m.to)
		t.free.RemoveLightpath(&m.lightpath.Lightpath)
		m.lightpath.isSettled = false
	}
	t.moves = t.moves[:n]
}

// appendMoves appends the moves so far to dst, in the order in which to make them.
func (t *trial) appendMoves(dst []spectrum.Move) []spectrum.Move {
	for _, m := range t.moves {
		dst = append(dst, m.lightpath.MoveTo(m.to))
	}
	return dst
}

// cost returns the price of all the slots of a place.
func (t *trial) cost(place *spectrum.Assignment) float64 {
	return t.slotPrice(place.Path) * float64(place.Block.Width()*place.Cores.Count())
}

// slotPrice returns the cost of one slot on every link of p.
func (t *trial) slotPrice(p topology.Path) (sum float64) {
	for l := range p.Links() {
		sum += t.slotPrices[t.net.View.Row(l)]
	}
	return sum
}

// freePlace returns the cheapest place that a lightpath could move to at once, if there is one. It
// looks on the router's paths and then on the lightpath's own. Ties go to the earlier path, and
// then to the lowest start.
func (t *trial) freePlace(lp *lightpath) (best spectrum.Assignment, found bool) {
	maxCores := t.maxCoresFor(lp)
	minWidth := t.minWidth(lp, maxCores)
	paths := t.routes(*lp.routeRequest)
	numPaths := len(paths)
	if !slices.ContainsFunc(paths, lp.Path.Equal) {
		numPaths++
	}

	// A claim only takes slots away. So until a move frees some, the first answer stands unless its
	// own slots have been claimed.
	if lp.isFirstPlaceKnown && len(t.moves) == 0 && (lp.lacksFreePlace || t.usable.HasPlace(&lp.firstPlace)) {
		t.stepsLeft -= numPaths
		return lp.firstPlace, !lp.lacksFreePlace
	}

	bestCost := math.Inf(1)
	for i := range numPaths {
		path := lp.Path
		if i < len(paths) {
			path = paths[i]
		}
		t.stepsLeft--
		// Two quick tests rule most paths out. A slot costs at least 1 on each hop.
		if float64(path.Hops()*minWidth) >= bestCost || !t.free.MayHaveRun(path, minWidth) {
			continue
		}
		if t.isInterrupted() {
			break
		}
		for f, coreCount := range search.Shapes(t.net.View, lp.Request, path, maxCores) {
			price := t.slotPrice(path) * float64(f.Width*coreCount)
			if price >= bestCost || !t.findStarts(&f, path, t.free) {
				continue
			}
			if !t.allows(lp.routeRequest, path) || !t.mayMove(lp, path) {
				continue
			}
			start, cores := t.lowestStart(&f, path, coreCount)
			if cores != 0 {
				best = spectrum.Assignment{Path: path, Cores: cores, Block: f.Block(start)}
				bestCost = price
				found = true
			}
		}
	}
	return best, found
}

// lowestStart returns the lowest of the starts that findStarts found, and the cores to take there.
// It returns no cores if no start has enough of them.
func (t *trial) lowestStart(f *spectrum.Footprint, p topology.Path, coreCount int) (int, spectrum.CoreSet) {
	if len(t.starts) == 1 {
		return words.Next(t.starts[0].Words(), 0), spectrum.Core(0)
	}
	return search.Lowest(f, p, t.starts, coreCount)
}

// maxCoresFor returns the most cores that a lightpath may span after a move.
func (t *trial) maxCoresFor(lp *lightpath) int { return max(t.bounds.MaxCores, lp.Cores.Count()) }

// minWidth returns the fewest contiguous slots that a lightpath needs on any path.
func (t *trial) minWidth(lp *lightpath, maxCores int) int {
	if lp.minWidthCores == maxCores && !t.takesNoShortcuts {
		return lp.minWidth
	}
	signalSlots := math.MaxInt
	for mode := range t.net.View.AllModes(lp.Request) {
		signalSlots = min(signalSlots, (mode.Slots+maxCores-1)/maxCores)
	}
	lp.minWidth = signalSlots + t.minGuard
	lp.minWidthCores = maxCores
	return lp.minWidth
}

// findStarts fills t.starts with the starts of a footprint on p whose slots are all usable and
// all in the given grid. It reports whether there is any.
func (t *trial) findStarts(f *spectrum.Footprint, p topology.Path, within *scratch.Grid) (found bool) {
	slots := t.net.View.Slots()
	for core := range t.starts {
		starts := &t.starts[core]
		if starts.Len() != slots {
			starts.Reset(slots)
		}
		common := starts.Words()
		copy(common, t.usable.Words(p.Link(0), core))
		t.usable.KeepCommon(common, p, core)
		if within != &t.usable {
			within.KeepCommon(common, p, core)
		}
		if words.Any(common) {
			f.KeepStarts(starts, core)
			f.KeepQuiet(starts, p, core)
			found = found || words.Any(common)
		}
	}
	return found
}

// routes returns the router's paths for a request. They are valid until the next call.
func (t *trial) routes(r spectrum.Request) []topology.Path {
	if t.isInterrupted() {
		return nil
	}
	paths, err := t.bounds.Router.Routes(t.net.View, r)
	if err != nil && !errors.Is(err, spectrum.ErrBlocked) {
		t.routerErr = err
	}
	return paths
}

// allows reports whether both the router's policy and the request's constraints permit a path.
func (t *trial) allows(r *spectrum.Request, p topology.Path) bool {
	if t.bounds.Policy != nil {
		for l := range p.Links() {
			if t.isAllowed[l] {
				continue
			}
			if t.bounds.Policy.Forbids(t.net.View, l) {
				return false
			}
			t.isAllowed[l] = true
		}
	}
	return t.net.View.Permits(*r, p)
}

// mayMove reports whether a lightpath may move to a path. The network checks disjointness, but
// knows only where lightpaths were before the trial. So of two lightpaths whose routes depend on
// each other, only one may change its path.
func (t *trial) mayMove(lp *lightpath, path topology.Path) bool {
	for i := range t.moves {
		m := &t.moves[i]
		if routesAreCoupled(&lp.Lightpath, &m.lightpath.Lightpath) && !path.Equal(lp.Path) && !m.to.Path.Equal(m.lightpath.Path) {
			return false
		}
	}
	return t.net.View.MayMove(lp.Lightpath, path)
}

// routesAreCoupled reports whether two lightpaths belong to one service, or have a disjointness
// constraint between them.
func routesAreCoupled(a, b *spectrum.Lightpath) bool {
	if a.Request.Rules.IsZero() && b.Request.Rules.IsZero() {
		return false
	}
	return serviceID(a) == serviceID(b) ||
		a.Request.Constraints().Apart.From == b.ID ||
		b.Request.Constraints().Apart.From == a.ID ||
		shareGroup(a, b)
}

func shareGroup(a, b *spectrum.Lightpath) bool {
	groupsOfB := groupsOf(b)
	for _, ours := range groupsOf(a) {
		for _, theirs := range groupsOfB {
			if ours.Name == theirs.Name {
				return true
			}
		}
	}
	return false
}

func groupsOf(lp *spectrum.Lightpath) []spectrum.DisjointGroup {
	if !lp.Request.Constrained() {
		return nil
	}
	return lp.Request.Constraints().DisjointGroups
}

// serviceID relies on the lightpaths of a service having consecutive IDs.
func serviceID(lp *spectrum.Lightpath) spectrum.LightpathID {
	return lp.ID - spectrum.LightpathID(lp.Part)
}
