package alloc

import (
	"math"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// placer asks a fit about one path: about each mode in turn, and in each mode about each core.
// The path policies, [FirstPath] and [BestPath], put the request and the path in its candidate.
type placer struct {
	fit       Fit
	candidate Candidate          // reused for every call of the fit, so that a request allocates nothing
	footprint spectrum.Footprint // storage for the candidate's footprint

	// hasOneMode is true if no band or crosstalk confines the modes, so that each path has one to try.
	// Then footprints has those of the usual widths, by signal slots, and modeIndex stands for any mode.
	hasOneMode bool
	footprints [128]spectrum.Footprint
	modeIndex  int
	// isSimple is true if, beyond that, the network has one core and permits a block on any free slots.
	isSimple bool
}

// placement is a fit's choice on one path.
type placement struct {
	core, start int
	cost        float64
}

func newPlacer(fit Fit) placer {
	return placer{fit: fit, candidate: Candidate{costToBeat: math.Inf(1)}}
}

// setNetwork prepares for requests on the network v.
func (p *placer) setNetwork(v *spectrum.View) {
	p.candidate = Candidate{View: v, costToBeat: math.Inf(1)}
	oneSlot := spectrum.Request{Slots: 1}
	_, p.hasOneMode = v.OnlyModeSlots(&oneSlot, topology.Path{})
	for mode := range v.AllModes(oneSlot) {
		p.modeIndex = mode.Index // It is 0 unless the network has bands, noise or crosstalk.
	}
	for slots := 1; p.hasOneMode && slots < len(p.footprints); slots++ {
		p.footprints[slots] = v.Footprint(spectrum.Request{}, spectrum.Mode{Slots: slots, Index: p.modeIndex})
	}
	p.isSimple = p.hasOneMode && p.modeIndex == 0 && v.Cores() == 1 && p.footprints[1].Step == 1
}

// placeOnPath returns the fit's cheapest choice on the candidate's path, in the first mode that has
// room. It leaves that mode in the candidate.
func (p *placer) placeOnPath() (placement, bool) {
	c := &p.candidate
	// Most studies have one core, one mode for each path and no constraints. Then the fit is asked
	// once and its answer needs no check.
	if p.isSimple && c.Request.Rules.IsZero() && p.takeOnlyMode(c.View.OnlyModeSlots(&c.Request, c.Path)) {
		start, cost, ok := p.fit(c)
		return placement{start: start, cost: cost}, ok
	}
	return p.placeInAnyMode()
}

// takeOnlyMode takes the answer of [spectrum.View.OnlyModeSlots] for a request with no constraints.
// If there is one mode and it has a usual width, it puts that mode in the candidate and returns true.
func (p *placer) takeOnlyMode(slots int, isOnlyMode bool) bool {
	if !isOnlyMode || slots == 0 || slots >= len(p.footprints) {
		return false
	}
	p.candidate.SignalSlots = slots
	p.candidate.isOnlyMode = true
	p.candidate.footprint = &p.footprints[slots]
	return true
}

// placeInAnyMode is placeOnPath for any network and any request.
func (p *placer) placeInAnyMode() (placed placement, found bool) {
	c := &p.candidate
	if p.hasOneMode && c.Request.Rules.IsZero() && p.takeOnlyMode(c.View.OnlyModeSlots(&c.Request, c.Path)) {
		c.modeIndex = p.modeIndex
		return p.placeOnAnyCore()
	}
	c.footprint = &p.footprint
	c.isOnlyMode = false
	for mode := range c.View.Modes(c.Request, c.Path) {
		c.SignalSlots = mode.Slots
		c.modeIndex = mode.Index
		p.footprint = c.View.Footprint(c.Request, mode)
		placed, found = p.placeOnAnyCore()
		if found {
			break
		}
	}
	return placed, found
}

// placeOnAnyCore asks the fit about each core that the candidate's mode may use, and returns the
// cheapest choice. Of equal costs the lower start wins, and then the lower core.
func (p *placer) placeOnAnyCore() (best placement, found bool) {
	c := &p.candidate
	costOnOtherPaths := c.costToBeat
	for core := range c.footprint.Cores.All() {
		c.Core = core
		c.hasStarts = false
		c.firstStart = -1
		start, cost, ok := p.fit(c)
		if ok {
			start, ok = c.nearestPermitted(start)
		}
		if !ok {
			continue
		}
		if !found || cost < best.cost || cost == best.cost && start < best.start {
			best = placement{core: core, start: start, cost: cost}
			found = true
		}
		if best.cost < c.costToBeat {
			c.costToBeat = best.cost
		}
	}
	c.costToBeat = costOnOtherPaths
	return best, found
}
