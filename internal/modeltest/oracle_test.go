package modeltest_test

import (
	"cmp"
	"flag"
	"iter"
	"math"
	"math/bits"
	"slices"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// This file is an oracle that says whether a service fits, by trying every route, every split into
// carriers and every place. It is written from the documentation, and shares no code with the
// controller's search. Of a network it reads only the config, the lightpaths and the reservations.

var effort = flag.Int("effort", 1, "how many times the usual work the tests against exhaustive search do")

// transponder is a format or a line rate, as the oracle sees it.
type transponder struct {
	name           string
	band           string
	gbps           float64 // of a line rate
	slots          int     // of the signal, over all its cores
	reachKm        float64
	minSNRdB       float64
	maxCrosstalkDB float64
	// physics has what else decides its noise and its penalties.
	physics spectrum.LineRate
}

// signal is a lightpath, as the oracle sees it.
type signal struct {
	id     spectrum.LightpathID // 0 if the oracle placed it
	pinned bool
	route  *route
	cores  spectrum.CoreSet
	block  spectrum.Block // with the guard band
	light  spectrum.Block // without it
	mode   transponder
}

// route is a path with its transparent segments.
type route struct {
	topology.Path
	segments [][]topology.Link
	links    []topology.Link
	// What has been worked out for the route: the quality of each mode by segment, and its splits.
	quality map[transponder][]quality
	splits  map[splitsKey][]split
}

// quality is the noise-to-signal ratio and the penalty of a transparent segment.
type quality struct{ noise, penaltyDB float64 }

type splitsKey struct {
	request   spectrum.Request
	crosstalk spectrum.Crosstalk
	isFrugal  bool
}

func newRoute(p topology.Path) *route {
	segments := tn.Segments(p)
	return &route{Path: p, segments: segments, links: slices.Concat(segments...)}
}

// slotState says which cores of a link cannot be used at one slot, and which carry light there.
type slotState struct{ taken, lit spectrum.CoreSet }

// oracle is the spectrum of a network, slot by slot. It knows nothing of outages: they are a matter
// of which routes it is asked about.
type oracle struct {
	config   spectrum.Config
	empty    *spectrum.View
	maxCores int           // that one lightpath may span
	slots    [][]slotState // by link and slot; a link and its reverse may share theirs
	signals  []signal
	// isFrugal rules out the splits that have a carrier which they could do without.
	isFrugal bool
	// withoutCarriers, if it is set, is this network before the oracle placed anything. It rules out
	// each place that holds one of a better mode there.
	withoutCarriers *oracle
}

// emptyOracle returns a network that has no lightpaths and no reservations.
func emptyOracle(v *spectrum.View, maxCores int) *oracle {
	o := &oracle{config: v.Config(), empty: v.Empty(), maxCores: maxCores}
	o.config.CoreLayout = nil // It may be a default, which the config does not list.
	for core := range v.Cores() {
		o.config.CoreLayout = append(o.config.CoreLayout, slices.Collect(v.Neighbors(core).All()))
	}
	empty := v.Empty()
	for link := range topology.LinkID(v.Topology().NumLinks()) {
		if link%2 == 1 && o.config.Directions == spectrum.Shared {
			o.slots = append(o.slots, o.slots[link-1])
			continue
		}
		row := make([]slotState, v.Slots())
		for slot := range row {
			for core := 0; core < v.Cores() && len(o.config.Ranges) > 0; core++ {
				if !empty.IsFree(link, core, slot) {
					row[slot].taken |= spectrum.Core(core)
				}
			}
		}
		o.slots = append(o.slots, row)
	}
	return o
}

// oracleOf returns the network as it is, but without the given lightpaths.
func oracleOf(v *spectrum.View, maxCores int, without ...spectrum.Lightpath) *oracle {
	o := emptyOracle(v, maxCores)
	for r := range v.Reservations() {
		for slot := r.Block.Start; slot < r.Block.End; slot++ {
			o.slots[r.Link][slot].taken |= o.coresOrAll(r.Cores)
		}
	}
	for lp := range v.Lightpaths() {
		if !slices.ContainsFunc(without, func(other spectrum.Lightpath) bool { return other.ID == lp.ID }) {
			o.add(o.signalOf(lp))
		}
	}
	return o
}

// withoutCrosstalk returns the same network as it would be if its cores did not couple.
func (o *oracle) withoutCrosstalk() *oracle {
	uncoupled := *o
	uncoupled.config.Crosstalk = spectrum.NoCrosstalk
	return &uncoupled
}

// frugal returns the same network, on which no split has a carrier that it could do without.
func (o *oracle) frugal() *oracle {
	other := *o
	other.isFrugal = true
	return &other
}

// shortsighted returns the same network, on which no carrier takes a more tolerant mode for the sake
// of the service's other carriers.
func (o *oracle) shortsighted() *oracle {
	before := *o
	before.signals = slices.Clone(o.signals)
	before.slots = slices.Clone(o.slots)
	for link := range before.slots {
		before.slots[link] = slices.Clone(o.slots[link])
		if link%2 == 1 && o.config.Directions == spectrum.Shared {
			before.slots[link] = before.slots[link-1]
		}
	}
	other := *o
	if o.config.Crosstalk == spectrum.Precise {
		other.withoutCarriers = &before
	}
	return &other
}

func (o *oracle) coresOrAll(cores spectrum.CoreSet) spectrum.CoreSet {
	return cmp.Or(cores, 1<<o.config.Cores-1)
}

func (o *oracle) signalOf(lp spectrum.Lightpath) signal {
	s := signal{id: lp.ID, pinned: lp.Pinned, route: newRoute(lp.Path), cores: lp.Cores, block: lp.Block, light: lp.Signal()}
	for _, mode := range o.transponders(lp.Request) {
		if mode.name == lp.Mode.Name {
			s.mode = mode
		}
	}
	s.mode.band, _ = tn.BandOf(o.config, lp.Block)
	return s
}

// add lights a signal, and returns a function that puts it out again.
func (o *oracle) add(s signal) (undo func()) {
	before := make([]slotState, 0, len(s.route.links)*s.block.Width())
	for _, link := range s.route.links {
		row := o.slots[link.ID]
		before = append(before, row[s.block.Start:s.block.End]...)
		for slot := s.block.Start; slot < s.block.End; slot++ {
			row[slot].taken |= s.cores
			if slot < s.light.End {
				row[slot].lit |= s.cores
			}
		}
	}
	o.signals = append(o.signals, s)
	return func() {
		o.signals = o.signals[:len(o.signals)-1]
		for hop, link := range s.route.links {
			copy(o.slots[link.ID][s.block.Start:s.block.End], before[hop*s.block.Width():])
		}
	}
}

// transponders lists the formats or line rates that a request may use at some rate, best first.
func (o *oracle) transponders(r spectrum.Request) (all []transponder) {
	if r.Slots != 0 {
		return []transponder{{slots: r.Slots}}
	}
	all = make([]transponder, 0, len(o.config.Formats)+len(o.config.LineRates))
	formats := slices.Clone(o.config.Formats)
	slices.SortStableFunc(formats, func(a, b spectrum.Format) int { return cmp.Compare(b.GbpsPerSlot, a.GbpsPerSlot) })
	for _, f := range formats {
		slots := int(math.Ceil(r.Gbps / f.GbpsPerSlot))
		physics := spectrum.LineRate{Name: f.Name, Slots: slots, MaxDispersionPsPerNm: f.MaxDispersionPsPerNm}
		all = append(all, transponder{f.Name, f.Band, r.Gbps, slots, f.ReachKm, f.MinSNRdB, f.MaxCrosstalkDB, physics})
	}
	for _, l := range o.config.LineRates {
		all = append(all, transponder{l.Name, l.Band, l.Gbps, l.Slots, l.ReachKm, l.MinSNRdB, l.MaxCrosstalkDB, l})
	}
	return slices.DeleteFunc(all, func(t transponder) bool { return !tn.Admits(o.config, r, t.physics) })
}

// modesOn lists the modes that carry a share of a request's rate along a route, if nothing else is
// lit. Each is for one band, and has the lowest rate in that band that is enough.
func (o *oracle) modesOn(r spectrum.Request, gbps float64, on *route) (modes []transponder) {
	bands := o.config.BandOrder
	if len(o.config.Bands) == 0 {
		bands = []string{""}
	}
	all := o.transponders(r)
	for _, band := range bands {
		enough := slices.DeleteFunc(slices.Clone(all), func(t transponder) bool { return t.gbps < gbps || cmp.Or(t.band, band) != band })
		for _, mode := range enough {
			mode.band = band
			isLowest := !slices.ContainsFunc(enough, func(t transponder) bool { return t.gbps < mode.gbps })
			inReach := mode.reachKm == 0 || on.SpanKm() <= mode.reachKm
			if isLowest && inReach && o.toleratesNoise(mode, on) && o.hasQuietCore(mode, on) {
				modes = append(modes, mode)
			}
		}
	}
	return modes
}

func (o *oracle) toleratesNoise(mode transponder, on *route) bool {
	return !slices.ContainsFunc(o.qualityOn(on, mode), func(q quality) bool { return !o.meetsSNR(mode, q, 0) })
}

// hasQuietCore reports whether a mode tolerates worst-case crosstalk, which limits its reach, on any core.
func (o *oracle) hasQuietCore(mode transponder, on *route) bool {
	if o.config.Crosstalk != spectrum.WorstCase {
		return true
	}
	for core := range o.config.Cores {
		if o.tolerates(signal{route: on, cores: spectrum.Core(core), light: spectrum.Block{End: 1}, mode: mode}) {
			return true
		}
	}
	return false
}

func (o *oracle) qualityOn(on *route, mode transponder) []quality {
	if on.quality == nil {
		on.quality = map[transponder][]quality{}
	}
	if on.quality[mode] == nil {
		for _, links := range on.segments {
			noise, penaltyDB := tn.Judge(o.config, mode.physics, mode.band, links)
			on.quality[mode] = append(on.quality[mode], quality{noise, penaltyDB})
		}
	}
	return on.quality[mode]
}

func (o *oracle) meetsSNR(mode transponder, q quality, crosstalk float64) bool {
	if mode.minSNRdB == 0 {
		return !math.IsInf(q.penaltyDB, 1)
	}
	return -10*math.Log10(q.noise+crosstalk)-q.penaltyDB >= mode.minSNRdB+o.config.MarginDB
}

// split is one way to divide a rate among carriers on a route: the modes that each carrier may take.
type split [][]transponder

// sizeOf returns the number of a split's carriers, and the slots that their narrowest blocks take.
func (o *oracle) sizeOf(r spectrum.Request, s split) []int {
	if c := r.Constraints(); c.SpacingMHz != 0 || len(s) == 1 && c.Channel != (spectrum.Channel{}) {
		return []int{len(s), 0} // Each carrier takes the whole spacing, or a single one the whole channel.
	}
	slots := 0
	for _, modes := range s {
		narrowest := slices.MinFunc(modes, func(a, b transponder) int { return a.slots - b.slots })
		step := max(o.config.WidthStep, 1)
		slots += (narrowest.slots + o.config.Guard + step - 1) / step * step
	}
	return []int{len(s), slots}
}

// splits lists every split of a request in which each carrier has a mode on the route. A carrier
// has a line rate if its share is at most that rate, and more than the next lower one.
func (o *oracle) splits(r spectrum.Request, on *route) []split {
	key := splitsKey{r, o.config.Crosstalk, o.isFrugal}
	if on.splits == nil {
		on.splits = map[splitsKey][]split{}
	}
	if _, isKnown := on.splits[key]; !isKnown {
		on.splits[key] = o.listSplits(r, on)
	}
	return on.splits[key]
}

func (o *oracle) listSplits(r spectrum.Request, on *route) (all []split) {
	if r.Slots != 0 || len(o.config.LineRates) == 0 {
		if modes := o.modesOn(r, r.Gbps, on); len(modes) > 0 {
			return []split{{modes}}
		}
		return nil
	}
	rates := []float64{0}
	for _, t := range o.transponders(r) {
		rates = append(rates, t.gbps)
	}
	slices.Sort(rates)
	rates = slices.Compact(rates)
	modesAt := make([][]transponder, len(rates))
	for i := 1; i < len(rates); i++ {
		modesAt[i] = o.modesOn(r, rates[i], on)
	}

	maxCarriers := max(r.Constraints().MaxCarriers, 1)
	var extend func(s split, highest int, moreThan, atMost float64)
	extend = func(s split, highest int, moreThan, atMost float64) {
		if moreThan < r.Gbps && r.Gbps <= atMost {
			all = append(all, slices.Clone(s))
			if o.isFrugal {
				return
			}
		}
		for i := highest; i > 0 && len(s) < maxCarriers && moreThan < r.Gbps; i-- {
			if len(modesAt[i]) > 0 {
				extend(append(s, modesAt[i]), i, moreThan+rates[i-1], atMost+rates[i])
			}
		}
	}
	extend(nil, len(rates)-1, 0, 0)
	return all
}

// tolerates reports whether a signal that is lit is within its limits on crosstalk.
func (o *oracle) tolerates(s signal) bool {
	if o.config.Crosstalk == spectrum.NoCrosstalk || s.mode.maxCrosstalkDB == 0 {
		return true
	}
	for i, links := range s.route.segments {
		worstKm := 0.0
		for core := range s.cores.All() {
			for slot := s.light.Start; slot < s.light.End; slot++ {
				worstKm = max(worstKm, o.kmBesideLight(links, core, slot))
			}
		}
		crosstalk := worstKm * o.config.CouplingPerKm
		if 10*math.Log10(crosstalk) > s.mode.maxCrosstalkDB {
			return false
		}
		if o.config.CrosstalkAsNoise && !o.meetsSNR(s.mode, o.qualityOn(s.route, s.mode)[i], crosstalk) {
			return false
		}
	}
	return true
}

func (o *oracle) kmBesideLight(links []topology.Link, core, slot int) (km float64) {
	for _, link := range links {
		for _, neighbor := range o.config.CoreLayout[core] {
			if o.config.Crosstalk == spectrum.WorstCase || o.slots[link.ID][slot].lit.Has(neighbor) {
				km += link.Km
			}
		}
	}
	return km
}

// othersTolerate reports whether the signals that were there before s still tolerate their crosstalk.
func (o *oracle) othersTolerate(s signal) bool {
	if o.config.Crosstalk != spectrum.Precise {
		return true
	}
	for _, other := range o.signals[:len(o.signals)-1] {
		if other.light.Overlaps(s.light) && !o.tolerates(other) {
			return false
		}
	}
	return true
}

// places yields each place of one carrier on a route, and keeps the carrier lit there meanwhile. If
// old is not nil, the places are those that old can take by staying, growing or shrinking.
func (o *oracle) places(r spectrum.Request, modes []transponder, on *route, old *signal) iter.Seq[signal] {
	return func(yield func(signal) bool) {
		// The network gives a lightpath the best mode that works in its block, so a place counts once.
		seen := map[[3]int]bool{}
		for i, mode := range modes {
			for s := range o.freeBlocks(r, mode, on, old) {
				key := [3]int{int(s.cores), s.block.Start, s.block.End}
				if seen[key] || o.withoutCarriers != nil && o.withoutCarriers.hasPlaceWithin(s, r, modes[:i], old) {
					continue
				}
				undo := o.add(s)
				seen[key] = o.tolerates(s)
				done := seen[key] && o.othersTolerate(s) && !yield(s)
				undo()
				if done {
					return
				}
			}
		}
	}
}

// hasPlaceWithin reports whether any of the modes has a place within the block and cores of outer.
func (o *oracle) hasPlaceWithin(outer signal, r spectrum.Request, modes []transponder, old *signal) bool {
	for s := range o.places(r, modes, outer.route, old) {
		if s.cores&^outer.cores == 0 && contains(outer.block, s.block) {
			return true
		}
	}
	return false
}

func contains(outer, inner spectrum.Block) bool {
	return outer.Start <= inner.Start && inner.End <= outer.End
}

// freeBlocks is places for one mode, whatever the crosstalk.
func (o *oracle) freeBlocks(r spectrum.Request, mode transponder, on *route, old *signal) iter.Seq[signal] {
	return func(yield func(signal) bool) {
		permitted := o.coresOrAll(r.Constraints().Cores)
		anyCore := bits.TrailingZeros64(uint64(permitted))
		freeAt := o.freeCores(on, old)
		for numCores := 1; numCores <= o.maxCores; numCores++ {
			width := (mode.slots + numCores - 1) / numCores
			for start := 0; start+width <= o.config.Slots; start++ {
				if inAll(permitted, freeAt[start:start+width]).Count() < numCores {
					continue // This only saves time: the whole block is tested below.
				}
				block, ok := tn.BlockAt(o.config, r, anyCore, start, width)
				band, inBand := tn.BandOf(o.config, block)
				if !ok || !inBand || band != mode.band || old != nil && !mayResize(old, block) {
					continue
				}
				free := inAll(permitted, freeAt[block.Start:block.End])
				for cores := free; cores != 0; cores = (cores - 1) & free {
					if cores.Count() != numCores || old != nil && cores != old.cores {
						continue
					}
					if !yield(signal{route: on, cores: cores, block: block, light: spectrum.Block{Start: start, End: start + width}, mode: mode}) {
						return
					}
				}
			}
		}
	}
}

func mayResize(old *signal, to spectrum.Block) bool {
	if old.pinned {
		return to == old.block
	}
	return contains(to, old.block) || contains(old.block, to)
}

// freeCores returns, for each slot, the cores that are free along a route. If old is not nil, its
// slots count as free.
func (o *oracle) freeCores(on *route, old *signal) []spectrum.CoreSet {
	free := slices.Repeat([]spectrum.CoreSet{o.coresOrAll(0)}, o.config.Slots)
	for _, link := range on.links {
		for slot, state := range o.slots[link.ID] {
			free[slot] &^= state.taken
		}
	}
	if old != nil {
		for slot := old.block.Start; slot < old.block.End; slot++ {
			free[slot] |= old.cores
		}
	}
	return free
}

// inAll returns those of the cores that are in each of the sets.
func inAll(cores spectrum.CoreSet, sets []spectrum.CoreSet) spectrum.CoreSet {
	for i := 0; i < len(sets) && cores != 0; i++ {
		cores &= sets[i]
	}
	return cores
}

// placeCarriers reports whether the carriers have places on a route, with which then returns true.
// Each carrier takes free slots, or the place of one of the old signals; a pinned one must be kept.
func (o *oracle) placeCarriers(r spectrum.Request, carriers split, on *route, old []signal, then func() bool) bool {
	if len(carriers) == 0 {
		return !slices.ContainsFunc(old, func(s signal) bool { return s.pinned }) && then()
	}
	for next, modes := range carriers {
		// The order matters only under precise crosstalk, where it may decide a carrier's mode.
		isTried := slices.ContainsFunc(carriers[:next], func(other []transponder) bool { return slices.Equal(other, modes) })
		if isTried || next > 0 && o.config.Crosstalk != spectrum.Precise {
			continue
		}
		others := slices.Concat(carriers[:next], carriers[next+1:])
		for i := 0; i < len(old) && old[i].route.Equal(on.Path); i++ {
			for range o.places(r, modes, on, &old[i]) {
				if o.placeCarriers(r, others, on, slices.Concat(old[:i], old[i+1:]), then) {
					return true
				}
			}
		}
		for range o.places(r, modes, on, nil) {
			if o.placeCarriers(r, others, on, old, then) {
				return true
			}
		}
	}
	return false
}

// placePath is placeCarriers for any split of the request.
func (o *oracle) placePath(r spectrum.Request, on *route, old []signal, then func() bool) bool {
	return slices.ContainsFunc(o.splits(r, on), func(s split) bool {
		if len(s) == 1 {
			return o.placeCarriers(r, s, on, old, then)
		}
		return !o.oneCarrierSuitsChannel(r, on) && o.placeCarriers(tn.InsideChannel(o.empty, r), s, on, old, then)
	})
}

// oneCarrierSuitsChannel reports whether a request names a channel in which a single carrier of its
// whole rate would fit, if the network were empty. Such a request is never split.
func (o *oracle) oneCarrierSuitsChannel(r spectrum.Request, on *route) bool {
	if r.Constraints().Channel == (spectrum.Channel{}) {
		return false
	}
	empty := emptyOracle(o.empty, o.maxCores)
	if o.config.Crosstalk != spectrum.WorstCase {
		empty = empty.withoutCrosstalk()
	}
	return slices.ContainsFunc(o.splits(r, on), func(s split) bool { return len(s) == 1 && empty.placeCarriers(r, s, on, nil, always) })
}

func always() bool { return true }

// wantedPath is the working or the backup path of a service that is to be placed.
type wantedPath struct {
	routes []*route // that keep all its constraints
	old    []signal // that are lit, and that it replaces make-before-break
}

// wantedService is a question to the oracle.
type wantedService struct {
	request spectrum.Request
	paths   []wantedPath // one or two
	// mayPair, if it is set, is a further condition on the routes of two paths.
	mayPair func(working, backup *route) bool
}

func numPaths(r spectrum.Request) int {
	if r.Protection() == spectrum.Unprotected {
		return 1
	}
	return 2
}

// anew returns the question whether a request fits on the routes, with nothing to keep.
func anew(r spectrum.Request, routes []*route) wantedService {
	return wantedService{request: r, paths: slices.Repeat([]wantedPath{{routes: routes}}, numPaths(r))}
}

// choices yields each route, or each disjoint pair, of those that pass a test.
func (w wantedService) choices(passes func(wantedPath, *route) bool) iter.Seq[[]*route] {
	return func(yield func([]*route) bool) {
		var backups []*route
		if len(w.paths) == 2 {
			backups = slices.DeleteFunc(slices.Clone(w.paths[1].routes), func(on *route) bool { return !passes(w.paths[1], on) })
		}
		for _, working := range w.paths[0].routes {
			if !passes(w.paths[0], working) {
				continue
			}
			if len(w.paths) == 1 && !yield([]*route{working}) {
				return
			}
			for _, backup := range backups {
				isPair := areDisjoint(w.request.Protection(), working.Path, backup.Path) && (w.mayPair == nil || w.mayPair(working, backup))
				if isPair && !yield([]*route{working, backup}) {
					return
				}
			}
		}
	}
}

func (w wantedService) hasChoice(passes func(wantedPath, *route) bool) bool {
	for range w.choices(passes) {
		return true
	}
	return false
}

// fits reports whether a service has a place.
func (o *oracle) fits(w wantedService) bool { return o.routesWithRoom(w) != nil }

// routesWithRoom returns a route for each path of a service on which it has a place, or nil.
func (o *oracle) routesWithRoom(w wantedService) []*route {
	fitsAlone := func(path wantedPath, on *route) bool { return o.placePath(w.request, on, path.old, always) }
	for routes := range w.choices(fitsAlone) {
		// Two paths share no fiber, but the crosstalk of both may add up in a third lightpath.
		if len(routes) == 1 || o.config.Crosstalk != spectrum.Precise {
			return routes
		}
		if o.placePath(w.request, routes[0], w.paths[0].old, func() bool { return fitsAlone(w.paths[1], routes[1]) }) {
			return routes
		}
	}
	return nil
}

// lastingReason returns why a service is blocked that has no room now, even without crosstalk. It
// is a method of the empty network. The service has some route but for disjointness if isConnected.
func (o *oracle) lastingReason(isConnected bool, ways ...wantedService) spectrum.Reason {
	hasRoutes := func(w wantedService) bool { return w.hasChoice(func(wantedPath, *route) bool { return true }) }
	hasRoutesInReach := func(w wantedService) bool {
		return w.hasChoice(func(_ wantedPath, on *route) bool { return len(o.splits(w.request, on)) > 0 })
	}
	switch {
	case slices.ContainsFunc(ways, o.fits):
		return spectrum.NoSpectrum
	case slices.ContainsFunc(ways, o.withoutCrosstalk().fits):
		return spectrum.TooMuchCrosstalk
	case slices.ContainsFunc(ways, hasRoutesInReach):
		return spectrum.TooWide
	case slices.ContainsFunc(ways, hasRoutes):
		return spectrum.OutOfReach
	case isConnected:
		return spectrum.NoDisjointRoute
	}
	return spectrum.NoRoute
}

func areDisjoint(by spectrum.Disjointness, p, q topology.Path) bool {
	for a := range p.Links() {
		for b := range q.Links() {
			if a/2 == b/2 || by == spectrum.RiskDisjoint && p.Topology().ShareRisk(a, b) {
				return false
			}
		}
	}
	if by != spectrum.NodeDisjoint {
		return true
	}
	endsAt := func(p topology.Path, n topology.NodeID) bool { return n == p.Source() || n == p.Target() }
	nodesOfQ := q.Nodes()
	return !slices.ContainsFunc(p.Nodes(), func(n topology.NodeID) bool {
		return slices.Contains(nodesOfQ, n) && (!endsAt(p, n) || !endsAt(q, n))
	})
}
