package reroute

import "github.com/flexgrid-go/eon/spectrum"

// lightpath is a copy of a live lightpath, and what the search knows about it.
type lightpath struct {
	findings
	// lastScan keeps a scan from listing the lightpath twice.
	lastScan uint64

	isConverted bool
	isSpread    bool // it is converted, or has several cores
	isGrouped   bool // it is in a disjoint group
	// minWidth is the answer of trial.minWidth for minWidthCores cores. Until it is asked, that is 0 cores.
	minWidth, minWidthCores int
	firstPlace              spectrum.Assignment
	// routeRequest is the request with which to ask for its other paths.
	routeRequest *spectrum.Request

	spectrum.Lightpath
}

// findings is what the search for one request has done with a lightpath, and learned about it.
type findings struct {
	// isSettled says that the lightpath has moved already, and so cannot move again.
	isSettled bool
	// isMakingRoom says that the search is clearing a place for this lightpath.
	isMakingRoom bool
	// The search asks once whether the lightpath has a free place to go to, and keeps the answer.
	freePlaceIsKnown, lacksFreePlace bool
	// isFirstPlaceKnown says that it asked before anything was claimed, for a place on one core. Then
	// the place that it found, if any, is in lightpath.firstPlace.
	isFirstPlaceKnown bool
	// failedWith is the largest number of moves that was too few to get it out of the way.
	failedWith int32
}

// set makes lp a copy of a live lightpath, of which nothing is known yet.
func (lp *lightpath) set(live *spectrum.Lightpath) {
	lp.Lightpath = *live
	lp.findings = findings{}
	lp.isConverted = live.Converted()
	lp.isSpread = lp.isConverted || live.Cores.Count() > 1
	lp.isGrouped = !live.Request.Rules.IsZero() && len(groupsOf(live)) > 0
	lp.minWidthCores = 0
	lp.routeRequest = &lp.Request
}

// blockAt is [spectrum.Lightpath.BlockAt], without a copy of the whole lightpath in the usual case.
func (lp *lightpath) blockAt(hop int) spectrum.Block {
	if lp.isConverted {
		return lp.BlockAt(hop)
	}
	return lp.Block
}

// movesNeeded returns the fewest moves that could get the lightpath out of the way, its own
// included, as far as the search knows.
func (lp *lightpath) movesNeeded() int {
	if !lp.lacksFreePlace {
		return 1
	}
	return max(int(lp.failedWith)+1, 2)
}
