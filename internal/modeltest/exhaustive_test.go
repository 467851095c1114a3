package modeltest_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/flexgrid-go/eon"
	tc "github.com/flexgrid-go/eon/internal/testctl"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// examinedStrategies have every kind of router and of allocator. In those with a second word, the
// router is a route table, or has a cost that forbids a fiber.
var examinedStrategies = []string{
	"ksp-ff", "ksp-lf", "ksp-rf", "ksp-bf", "ksp-flf", "ksp-mu", "ff-ksp", "ksp-fasa", "kme-ff", "mscl", "headroom",
	"sfps-mhr-ff", "sfps-lbr-ff", "msp-mir-ff", "spv-mhr-ff", "aw", "lb", "lbfa", "ksp-cp", "ksp-lxt", "elbowroom",
	"ksp-ff table", "ksp-fasa table", "ksp-ff forbidding", "sfps-mhr-fs", "sfps-lbr-as",
}

// The search misses places of two kinds. The oracle tells them from all others, and they are counted.
const (
	// A service is never split so that it could do without a carrier, not even to keep a pinned one.
	needlessCarrier = "missed: a place with a needless pinned carrier"
	// Carriers are lit one by one, each in the best mode that tolerates the crosstalk so far. Under
	// precise crosstalk, a later carrier may have needed an earlier one to take a more tolerant mode.
	tolerantMode = "missed: a place with a mode that tolerates the later carriers"
)

// examination puts random requests to one controller, and the same questions to the oracle.
type examination struct {
	*testing.T
	seed     int
	rng      *rand.Rand
	strategy string
	ctl      *eon.Controller
	view     *spectrum.View
	maxCores int
	// isChoosy is set if the allocator refuses free slots on purpose, and so may block what fits.
	isChoosy bool
	allows   func(topology.Path) bool // the router's policy
	services []spectrum.LightpathID
	counts   map[string]int
	before   *spectrum.View // the network before the call under way
}

func TestServicesAgreeWithExhaustiveSearch(t *testing.T) {
	examineAll(t, seeds(20*len(examinedStrategies))**effort, randomEquipment, expectedOutcomes())
}

func TestServicesAgreeWithExhaustiveSearchUnderImpairments(t *testing.T) {
	outcomes := []string{pathOutcome("Provision", 1), pathOutcome("Provision", 2), "Provision: " + spectrum.OutOfReach.String()}
	examineAll(t, seeds(10*len(examinedStrategies))**effort, impairedEquipment, outcomes)
}

// outfitter returns a random config for a topology.
type outfitter func(*rand.Rand, *topology.Topology) spectrum.Config

// examineAll examines that many networks, on which each of the outcomes must happen often.
func examineAll(t *testing.T, networks int, outfit outfitter, outcomes []string) {
	counts := map[string]int{}
	for seed := range networks {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			e := newExamination(t, seed, outfit, counts)
			for range 40 {
				e.step()
			}
			tn.OK(t, e.view.Check())
		})
	}
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		t.Logf("%7d %s", counts[name], name)
	}

	for _, outcome := range outcomes {
		if counts[outcome] < networks/20 {
			t.Errorf("%q happened only %d times on %d networks", outcome, counts[outcome], networks)
		}
	}
	for _, miss := range []string{needlessCarrier, tolerantMode} {
		if counts[miss]*500 > counts["calls"] {
			t.Errorf("%s, in %d of %d calls, which is more than 0.2%%", miss, counts[miss], counts["calls"])
		}
	}
}

// expectedOutcomes lists what must happen often, lest the test pass without having looked.
func expectedOutcomes() []string {
	outcomes := []string{
		"Restore: lights 0 of 1", "Restore: lights 1 of 1",
		"Restore: lights 0 of 2", "Restore: lights 1 of 2", "Restore: lights 2 of 2",
		"Change: a reroute", "Change: a resize", "Change: a setup", "Change: a teardown",
	}
	for _, call := range []string{"Provision", "Change", "Restore"} {
		for carriers := 1; carriers <= 3; carriers++ {
			outcomes = append(outcomes, pathOutcome(call, carriers))
		}
	}
	for _, reason := range spectrum.Reasons() {
		if reason != spectrum.SearchLimit {
			outcomes = append(outcomes, "Provision: "+reason.String(), "Change: "+reason.String())
		}
	}
	return outcomes
}

func pathOutcome(call string, carriers int) string {
	return fmt.Sprintf("%s: a new route with %d carriers", call, carriers)
}

func newExamination(t *testing.T, seed int, outfit outfitter, counts map[string]int) *examination {
	rng := tn.Rand(seed)
	topo := withRisks(rng, tn.RandomTopology(rng, 4+rng.IntN(3), 3+rng.IntN(3), 0.15))
	net := tc.Network(topo, outfit(rng, topo))
	tn.Scatter(rng, net, rng.IntN(net.Slots()*net.Cores()), 2)
	for range rng.IntN(8) {
		start := rng.IntN(net.Slots())
		link := topology.LinkID(rng.IntN(topo.NumLinks()))
		_ = net.Reserve(spectrum.Reservation{Link: link, Block: tc.Block(start, start+1)}) // refused if the slot is taken
	}

	e := &examination{T: t, seed: seed, rng: rng, view: net.View, maxCores: 1, counts: counts}
	e.strategy = examinedStrategies[seed%len(examinedStrategies)]
	e.ctl = tn.Must(eon.New(net, e.newStrategy()))
	return e
}

// randomEquipment returns a small grid with any mix of bands, noise, crosstalk and line rates.
func randomEquipment(rng *rand.Rand, topo *topology.Topology) spectrum.Config {
	c := tn.RandomConfig(rng, 6+rng.IntN(7), 1+rng.IntN(3))
	c.Guard = tn.Pick(rng, 0, 0, 1)
	switch rng.IntN(4) {
	case 0:
		c = tn.RealGrid(rng, topo, c)
	case 1:
		c.Slots = 3
		c = tn.RealLine(rng, topo, c)
	}
	if c.Cores > 1 && rng.IntN(3) > 0 {
		c = tn.Coupled(rng, c, tn.Pick(rng, spectrum.WorstCase, spectrum.Precise, spectrum.Precise))
	}
	if rng.IntN(4) == 0 {
		return c
	}

	// Each line rate has the limits of a format. Usually a higher rate has the stricter limits.
	rates := []float64{10, tn.Pick(rng, 20.0, 20, 30), 40, tn.Pick(rng, 20.0, 40)}
	for i, gbps := range rates[:3+rng.IntN(2)] {
		f := c.Formats[i%3]
		if rng.IntN(8) == 0 {
			f = tn.Pick(rng, c.Formats...)
		}
		c.LineRates = append(c.LineRates, spectrum.LineRate{
			Name: fmt.Sprint("rate", i), Gbps: gbps, Slots: 1 + (i+1)/2 + rng.IntN(2), ReachKm: 1.5 * f.ReachKm,
			MinSNRdB: f.MinSNRdB, MaxCrosstalkDB: f.MaxCrosstalkDB, Band: f.Band,
		})
	}
	c.Formats = nil
	return c
}

// impairedEquipment is randomEquipment with noise and impairments.
func impairedEquipment(rng *rand.Rand, topo *topology.Topology) spectrum.Config {
	for {
		if c := randomEquipment(rng, topo); len(c.Noise) > 0 {
			return tn.Impaired(rng, topo, c)
		}
	}
}

func (e *examination) newStrategy() eon.Strategy {
	topo := e.view.Topology()
	options := tc.OptionsFor(2, 3)
	options.K = 1 + e.rng.IntN(3)
	options.Rand = tn.Rand(e.seed)
	e.allows = func(topology.Path) bool { return true }

	name, router, _ := strings.Cut(e.strategy, " ")
	switch router {
	case "table":
		var table []topology.Path
		for source := range topology.NodeID(topo.NumNodes()) {
			for target := range topology.NodeID(topo.NumNodes()) {
				if source != target {
					table = append(table, tn.RandomCandidates(e.rng, e.view, tc.Slots(source, target, 1))...)
				}
			}
		}
		options.Router = routing.Fixed(table)
		e.allows = func(p topology.Path) bool { return slices.ContainsFunc(table, p.Equal) }
	case "forbidding":
		forbidden := e.someLink()
		options.Cost = func(_ *spectrum.View, link topology.LinkID) float64 {
			if link == forbidden {
				return math.Inf(1)
			}
			return 1
		}
		e.allows = func(p topology.Path) bool { return !slices.Contains(slices.Collect(p.Links()), forbidden) }
	}

	strategy := tn.Must(eon.NamedStrategy(name, options))
	if spanner, ok := strategy.Allocator.(eon.CoreSpanner); ok {
		e.maxCores = min(spanner.MaxCores(), e.view.Cores())
	}
	e.isChoosy = strings.HasSuffix(name, "-fs") || strings.HasSuffix(name, "-as")
	return strategy
}

func (e *examination) someLink() topology.LinkID {
	return topology.LinkID(e.rng.IntN(e.view.Topology().NumLinks()))
}

func (e *examination) step() {
	action := e.rng.IntN(20)
	if action < 7 || len(e.services) == 0 {
		e.provision()
		return
	}
	i := e.rng.IntN(len(e.services))
	service, _ := e.ctl.Service(e.services[i])
	switch {
	case action < 14:
		e.change(service)
	case action < 15:
		tn.OK(e, e.ctl.Release(service.ID))
		e.services = slices.Delete(e.services, i, i+1)
	case action < 16 && len(service.Lit) > 0:
		tn.OK(e, e.ctl.SetPinned(tn.Pick(e.rng, service.Lit...).ID, true))
	default:
		e.cutAndRestore(service)
	}
}

// cutAndRestore repairs most cuts, cuts up to two fibers of a service, and restores most services.
func (e *examination) cutAndRestore(hit spectrum.Service) {
	for link := topology.LinkID(0); e.view.Topology().HasLink(link); link += 2 {
		if e.rng.IntN(4) > 0 {
			tn.OK(e, e.ctl.ReturnToService(link))
		}
	}
	for range min(e.rng.IntN(3), len(hit.Lit)) {
		path := tn.Pick(e.rng, hit.Lit...).Path
		tn.Must(e.ctl.Cut(path.Link(e.rng.IntN(path.Hops()))))
	}
	for _, id := range e.services {
		service, _ := e.ctl.Service(id)
		if len(service.Dark) > 0 && e.rng.IntN(4) > 0 {
			e.restore(service)
		}
	}
}

// request returns a random request, which may be kept apart from any service but its own.
func (e *examination) request(source, target topology.NodeID, own spectrum.LightpathID) spectrum.Request {
	for {
		r := spectrum.Request{Source: source, Target: target, Gbps: float64(10 * (1 + e.rng.IntN(4)))}
		if e.rng.IntN(10) == 0 {
			r = tc.Slots(source, target, 1+e.rng.IntN(7))
		}
		if e.rng.IntN(4) == 0 {
			r = tn.Constrain(e.rng, e.view, r)
		}
		if e.view.HasImpairments() {
			r = tn.ConstrainModes(e.rng, e.view, r)
		}
		c := r.Constraints()
		c.MaxCarriers = tn.Pick(e.rng, 0, 2, 3, 3)
		if r.Slots == 0 && c.MaxCarriers > 0 {
			r.Gbps = float64(5 * (1 + e.rng.IntN(6*c.MaxCarriers)))
		}
		if e.rng.IntN(2) == 0 {
			c.Protection = tn.Pick(e.rng, spectrum.LinkDisjoint, spectrum.NodeDisjoint, spectrum.RiskDisjoint)
		}
		if len(e.services) > 0 && e.rng.IntN(5) == 0 {
			other, _ := e.ctl.Service(tn.Pick(e.rng, e.services...))
			c.Apart = spectrum.Apart{From: other.ID, By: spectrum.Disjointness(e.rng.IntN(4)), WholeService: e.rng.IntN(2) == 0}
			if !c.Apart.WholeService {
				c.Apart.From = tn.Pick(e.rng, slices.Concat(other.Lit, other.Dark)...).ID
			}
			if other.ID == own {
				continue
			}
		}
		if r = r.With(c); e.view.CheckRequest(r) == nil {
			return r
		}
	}
}

// permittedRoutes lists the routes that a request may take if nothing need be disjoint.
func (e *examination) permittedRoutes(r spectrum.Request) (routes []*route) {
	for _, p := range tn.Paths(e.view.Topology(), r.Source, r.Target) {
		isCut := slices.ContainsFunc(slices.Collect(p.Links()), func(link topology.LinkID) bool { return !e.view.InService(link) })
		if !isCut && tn.Keeps(r, p) && e.allows(p) {
			routes = append(routes, newRoute(p))
		}
	}
	return routes
}

// namedBy returns the lightpaths that an Apart names, lit or failed.
func namedBy(v *spectrum.View, apart spectrum.Apart) []spectrum.Lightpath {
	service, _ := v.Service(apart.From)
	return slices.DeleteFunc(slices.Concat(service.Lit, service.Dark), func(lp spectrum.Lightpath) bool {
		return !apart.WholeService && lp.ID != apart.From
	})
}

// disjointRoutes returns those of the routes that keep the request's Apart, and that of each
// lightpath which names the whole of the service own, or one of the lightpaths ids.
func (e *examination) disjointRoutes(routes []*route, r spectrum.Request, own spectrum.LightpathID, kept []spectrum.Lightpath) []*route {
	routes = slices.Clone(routes)
	keepOff := func(by spectrum.Disjointness, p topology.Path) {
		routes = slices.DeleteFunc(routes, func(on *route) bool { return !areDisjoint(by, on.Path, p) })
	}
	ours := r.Constraints().Apart
	named := namedBy(e.view, ours)
	for lp := range e.view.Lightpaths() {
		if hasLightpath(named, lp.ID) {
			keepOff(ours.By, lp.Path)
		}
		theirs := lp.Request.Constraints().Apart
		if theirs.WholeService && theirs.From == own || hasLightpath(kept, theirs.From) {
			keepOff(theirs.By, lp.Path)
		}
	}
	return routes
}

func hasLightpath(all []spectrum.Lightpath, id spectrum.LightpathID) bool {
	return slices.ContainsFunc(all, func(lp spectrum.Lightpath) bool { return lp.ID == id })
}

// byPath parts lightpaths into those of the working path and those of the backup path.
func byPath(all []spectrum.Lightpath) (paths [2][]spectrum.Lightpath) {
	for _, lp := range all {
		paths[pathOf(lp.IsBackup())] = append(paths[pathOf(lp.IsBackup())], lp)
	}
	return paths
}

func pathOf(isBackup bool) int {
	if isBackup {
		return 1
	}
	return 0
}

// reasonIn returns the reason for which a call was blocked, or 0 if it succeeded.
func (e *examination) reasonIn(err error) (reason spectrum.Reason) {
	if err != nil && !errors.As(err, &reason) {
		e.Fatalf("%s: %v", e.strategy, err)
	}
	return reason
}

func (e *examination) count(call string, reason spectrum.Reason) {
	e.counts["calls"]++
	if reason == 0 {
		e.counts[call+": granted"]++
	} else {
		e.counts[call+": "+reason.String()]++
	}
}

// disagree reports a difference from the oracle, with all that it takes to work the case by hand.
func (e *examination) disagree(kind string, r spectrum.Request, details ...any) {
	e.Helper()
	e.counts[fmt.Sprint("DISAGREE ", kind, " xt=", e.view.Crosstalk(), " super=", e.maxCores > 1)]++
	var text strings.Builder
	var links []topology.LinkID
	for _, link := range e.before.Rows() {
		links = append(links, link)
	}
	for lp := range e.before.Lightpaths() {
		if lp.Request.Slots == 0 || !lp.Request.Rules.IsZero() {
			fmt.Fprintln(&text, lp, lp.Request.Gbps, lp.Request.Rules, "pinned:", lp.Pinned)
		}
	}
	config := e.view.Config()
	config.Noise = nil
	e.Errorf("%s xt=%v: %s: %+v: %v\n%s\n%v %v\n%s%s", kind, e.view.Crosstalk(), e.strategy, r, details, tn.Must(json.Marshal(config)), e.view.Topology().Fibers(), e.view.Topology().Nodes(), text.String(), e.before.Picture(links...))
}

func (e *examination) provision() {
	source, target := tn.RandomPair(e.rng, e.view.Topology().NumNodes())
	r := e.request(source, target, 0)
	permitted := e.permittedRoutes(r)
	wanted := anew(r, e.disjointRoutes(permitted, r, 0, nil))
	now := oracleOf(e.view, e.maxCores)
	e.before = e.view.Clone().View

	grant, err := e.ctl.Provision(r)
	reason := e.reasonIn(err)
	if err == nil {
		e.services = append(e.services, grant.ID)
	}
	c := r.Constraints()
	if c.Protection == spectrum.Unprotected && c.MaxCarriers < 2 && c.Apart.From == 0 {
		return // A plain request is placed only on the router's paths.
	}
	e.count("Provision", reason)

	room := now.routesWithRoom(wanted)
	switch {
	case err == nil && room == nil:
		e.disagree("Provision grants what has no place", r, tc.Places(e.ctl, grant.ID))
	case err == nil:
		service, _ := e.ctl.Service(grant.ID)
		e.checkPaths("Provision", now, service, wanted.paths[0].routes, nil)
	case e.isChoosy:
	case room != nil && !now.shortsighted().fits(wanted):
		e.counts[tolerantMode]++
	case room != nil:
		e.disagree("Provision blocks what fits", r, reason, room)
	default:
		want := spectrum.TooMuchCrosstalk
		if !now.withoutCrosstalk().fits(wanted) {
			want = emptyOracle(e.view, e.maxCores).lastingReason(len(permitted) > 0, wanted)
		}
		if reason != want {
			e.disagree(fmt.Sprintf("Provision says %q, not %q", reason.String(), want.String()), r)
		}
	}
}

// checkPaths checks that each path of a service is on one of the routes. Unless a path is on the
// route of one that was lit before, it must also have the smallest split that fitted there.
func (e *examination) checkPaths(call string, before *oracle, service spectrum.Service, routes []*route, wasLit []spectrum.Lightpath) {
	r := service.Request
	paths := byPath(service.Lit)
	for i, carriers := range paths {
		if len(carriers) == 0 {
			continue
		}
		on := newRoute(carriers[0].Path)
		if !slices.ContainsFunc(routes, func(other *route) bool { return other.Equal(on.Path) }) {
			e.disagree(call+" takes a forbidden route", r, on)
		}
		if e.isChoosy || slices.ContainsFunc(wasLit, func(lp spectrum.Lightpath) bool { return lp.Path.Equal(on.Path) }) {
			continue
		}

		var granted split
		for _, lp := range carriers {
			granted = append(granted, before.modesOn(r, lp.Request.Gbps, on))
		}
		e.counts[pathOutcome(call, len(carriers))]++
		// A smaller split must also leave room for the other path, where that is.
		var undo []func()
		for _, lp := range paths[1-i] {
			undo = append(undo, before.add(before.signalOf(lp)))
		}
		fitsSmaller := func(o *oracle) bool {
			return slices.ContainsFunc(o.splits(r, on), func(other split) bool {
				return slices.Compare(o.sizeOf(r, other), o.sizeOf(r, granted)) < 0 && o.placeCarriers(r, other, on, nil, always)
			})
		}
		switch {
		case !fitsSmaller(before):
		case !fitsSmaller(before.shortsighted()):
			e.counts[tolerantMode]++
		default:
			e.disagree(call+" passes over a smaller split", r, carriers)
		}
		for _, f := range slices.Backward(undo) {
			f()
		}
	}
}

func (e *examination) restore(service spectrum.Service) {
	r := service.Request
	permitted := e.permittedRoutes(r)
	for _, lp := range service.Lit {
		permitted = slices.DeleteFunc(permitted, func(on *route) bool { return !areDisjoint(r.Protection(), on.Path, lp.Path) })
	}
	// A path that comes back with fewer carriers keeps the ID of its first, but may lose one that
	// another service is to be apart from. So the oracle gives two bounds.
	var keepingAll, keepingFirst []wantedPath
	for _, failed := range byPath(service.Dark) {
		if len(failed) > 0 {
			keepingAll = append(keepingAll, wantedPath{routes: e.disjointRoutes(permitted, r, service.ID, failed)})
			keepingFirst = append(keepingFirst, wantedPath{routes: e.disjointRoutes(permitted, r, service.ID, failed[:1])})
		}
	}
	now := oracleOf(e.view, e.maxCores)
	atLeast := mostPaths(now, r, keepingAll)
	atMost := mostPaths(now, r, keepingFirst)
	e.before = e.view.Clone().View

	_, left, err := e.ctl.Restore(service.ID)
	if err != nil {
		e.disagree("Restore fails", r, err, service)
		return
	}
	after, _ := e.ctl.Service(service.ID)
	lit := after.Legs() - service.Legs()
	e.counts["calls"]++
	e.counts[fmt.Sprintf("Restore: lights %d of %d", lit, len(keepingAll))]++
	switch {
	case lit <= atMost && (lit >= atLeast || e.isChoosy):
	case lit <= atMost && lit >= mostPaths(now.shortsighted(), r, keepingAll):
		e.counts[tolerantMode]++
	default:
		e.disagree(fmt.Sprintf("Restore lights %d paths, not %d to %d", lit, atLeast, atMost), r, service, after)
	}
	tn.Equal(e, "whether the service is left", len(left) > 0, len(after.Dark) > 0)
	for _, lp := range service.Lit {
		kept, _ := e.view.Lightpath(lp.ID)
		tn.Equal(e, "a lightpath that was lit", kept.String(), lp.String())
	}
	e.checkPaths("Restore", now, after, e.permittedRoutes(r), service.Lit)
}

// mostPaths returns how many of a service's failed paths fit together.
func mostPaths(o *oracle, r spectrum.Request, failed []wantedPath) int {
	if len(failed) == 2 && o.fits(wantedService{request: r, paths: failed}) {
		return 2
	}
	for _, path := range failed {
		if o.fits(wantedService{request: r, paths: []wantedPath{path}}) {
			return 1
		}
	}
	return 0
}

// hitlessChanges returns the ways to change a service that Change must find: each new lightpath
// takes the place of an old one, or slots that are free while all the old ones are held.
func (e *examination) hitlessChanges(now *oracle, old spectrum.Service, r spectrum.Request, permitted []*route) (ways []wantedService) {
	lit := byPath(old.Lit)
	var paths []wantedPath
	for i, members := range byPath(slices.Concat(old.Lit, old.Dark)) {
		path := wantedPath{routes: e.disjointRoutes(permitted, r, old.ID, members)}
		for _, lp := range lit[i] {
			path.old = append(path.old, now.signalOf(lp))
		}
		path.routes = keepingPins(path.routes, lit[i])
		paths = append(paths, path)
	}

	if numPaths(r) == 1 {
		for i := range numPaths(old.Request) {
			if !hasPin(lit[1-i]) && (len(lit[i]) > 0 || len(old.Lit) == 0) {
				ways = append(ways, wantedService{request: r, paths: paths[i : i+1]})
			}
		}
		return ways
	}
	meanwhile := spectrum.LinkDisjoint
	if r.Protection() == old.Request.Protection() {
		meanwhile = r.Protection()
	}
	mayGoFirst := func(to *route, other []spectrum.Lightpath) bool {
		return len(other) == 0 || areDisjoint(meanwhile, to.Path, other[0].Path)
	}
	mayPair := func(working, backup *route) bool { return mayGoFirst(working, lit[1]) || mayGoFirst(backup, lit[0]) }
	return []wantedService{{request: r, paths: paths, mayPair: mayPair}}
}

// keepingPins returns those of the routes that a path with these lit lightpaths may take.
func keepingPins(routes []*route, lit []spectrum.Lightpath) []*route {
	return slices.DeleteFunc(slices.Clone(routes), func(on *route) bool { return hasPin(lit) && !on.Equal(lit[0].Path) })
}

func hasPin(lit []spectrum.Lightpath) bool {
	return slices.ContainsFunc(lit, func(lp spectrum.Lightpath) bool { return lp.Pinned })
}

func (e *examination) change(old spectrum.Service) {
	r := e.request(old.Request.Source, old.Request.Target, old.ID)
	kept := old.Request.Constraints()
	if _, exists := e.ctl.Service(kept.Apart.From); !exists {
		kept.Apart = spectrum.Apart{}
	}
	if e.rng.IntN(3) == 0 && e.view.CheckRequest(r.With(kept)) == nil {
		r = r.With(kept)
	}
	permitted := e.permittedRoutes(r)
	now := oracleOf(e.view, e.maxCores)
	hitless := e.hitlessChanges(now, old, r, permitted)
	vacated := oracleOf(e.view, e.maxCores, old.Lit...)
	afresh := anew(r, e.disjointRoutes(permitted, r, old.ID, nil))
	e.before = e.view.Clone().View

	grant, err := e.ctl.Change(old.ID, r)
	if err != nil && !errors.Is(err, eon.ErrBlocked) {
		e.disagree("Change fails", r, err, old)
		return
	}
	reason := e.reasonIn(err)
	e.count("Change", reason)
	switch {
	case err == nil && !vacated.fits(afresh):
		e.disagree("Change grants what has no place", r, old, grant.Moves)
	case err == nil:
		after, _ := e.ctl.Service(old.ID)
		tn.Equal(e, "the service", fmt.Sprint(after.ID, after.Legs(), after.Request.Rules), fmt.Sprint(old.ID, numPaths(r), r.Rules))
		if math.Abs(after.Request.Gbps-r.Gbps) > 1e-9 {
			e.Fatalf("the service carries %g Gb/s, not %g", after.Request.Gbps, r.Gbps)
		}
		after.Request = r
		e.checkPaths("Change", now, after, afresh.paths[0].routes, old.Lit)
		e.replay(old, after, grant.Moves)
	case e.isChoosy:
	case !slices.ContainsFunc(hitless, now.fits):
		want := e.reasonsForChange(now, vacated, hitless, afresh, permitted, old)
		if !slices.Contains(want, reason) {
			e.disagree(fmt.Sprintf("Change says %q, not %v", reason.String(), want), r, old)
		}
	case hasPin(old.Lit) && !slices.ContainsFunc(hitless, now.frugal().fits):
		e.counts[needlessCarrier]++
	case !slices.ContainsFunc(hitless, now.frugal().shortsighted().fits):
		e.counts[tolerantMode]++
	default:
		e.disagree("Change blocks what fits", r, reason, old, now.routesWithRoom(hitless[slices.IndexFunc(hitless, now.fits)]))
	}
}

// reasonsForChange returns the reasons that a blocked Change may give. A pinned path has no route but
// its own. There are several reasons only if it matters whether the service's own slots count as
// free, which of its IDs it keeps, or whether one of its paths can go first.
func (e *examination) reasonsForChange(now, vacated *oracle, hitless []wantedService, afresh wantedService, permitted []*route, old spectrum.Service) []spectrum.Reason {
	if slices.ContainsFunc(hitless, now.withoutCrosstalk().frugal().fits) {
		return []spectrum.Reason{spectrum.TooMuchCrosstalk}
	}
	empty := emptyOracle(e.view, e.maxCores)
	isConnected := len(hitless) > 0
	for _, lit := range byPath(old.Lit) {
		isConnected = isConnected && len(keepingPins(permitted, lit)) > 0
	}
	var unhindered []wantedService
	for _, way := range hitless {
		way.paths = slices.Clone(way.paths)
		for i := range way.paths {
			way.paths[i].old = nil
		}
		unhindered = append(unhindered, way)
	}

	reasons := []spectrum.Reason{empty.lastingReason(isConnected, unhindered...)}
	if !hasPin(old.Lit) {
		reasons = append(reasons, empty.lastingReason(isConnected, afresh))
	}
	if e.view.Crosstalk() != spectrum.NoCrosstalk && vacated.withoutCrosstalk().fits(afresh) {
		reasons = append(reasons, spectrum.TooMuchCrosstalk)
	}
	slices.Sort(reasons)
	reasons = slices.Compact(reasons)
	if len(reasons) > 1 {
		e.counts["Change: several reasons would do"]++
	}
	return reasons
}

// carrier is what the equipment knows of a lightpath while it carries out the moves of a Change.
type carrier struct {
	spectrum.Assignment
	path int // 0 for the working path and 1 for the backup path
	gbps float64
}

// replay carries out the moves of a Change one by one. They must lead to the new service, leave
// pinned lightpaths alone, and keep up the rate of each path that is lit before and after.
func (e *examination) replay(old, after spectrum.Service, moves []spectrum.Move) {
	lit := map[spectrum.LightpathID]carrier{}
	var mustCarry [2]bool
	survivor := 0 // the old path that goes on, if there is to be only one
	for _, lp := range old.Lit {
		path := pathOf(lp.IsBackup())
		lit[lp.ID] = carrier{lp.Assignment, path, lp.Request.Gbps}
		mustCarry[path] = true
		if hasLightpath(after.Lit, lp.ID) || old.Legs() == 1 {
			survivor = path
		}
		kept, _ := e.view.Lightpath(lp.ID)
		if lp.Pinned && (!kept.Path.Equal(lp.Path) || kept.Cores != lp.Cores || !kept.Block.Overlaps(lp.Block)) {
			e.disagree("Change moves a pinned lightpath", after.Request, old, moves)
		}
	}
	if after.Legs() == 1 {
		mustCarry[1-survivor] = false
	}

	for _, move := range moves {
		e.counts[fmt.Sprint("Change: a ", move.Kind)]++
		c := lit[move.ID]
		switch {
		case move.Kind == spectrum.SetUp && after.Legs() == 1:
			c.path = survivor
		case move.Kind == spectrum.SetUp:
			c.path = pathOf(move.Detour.Backup)
		}
		delete(lit, move.ID)
		if move.Kind != spectrum.TearDown {
			c.Assignment = spectrum.Assignment{Path: move.Detour.ToPath, Cores: move.Detour.ToCores, Block: move.To}
			if move.Detour.Request != (spectrum.Request{}) {
				c.gbps = move.Detour.Request.Gbps
			}
			lit[move.ID] = c
		}

		var carried [2]float64
		for _, c := range lit {
			carried[c.path] += c.gbps
			for _, other := range lit {
				if c.path != other.path && !areDisjoint(spectrum.LinkDisjoint, c.Path, other.Path) {
					e.disagree("Change puts both paths on one fiber", after.Request, old, moves)
				}
			}
		}
		for path, gbps := range carried {
			if mustCarry[path] && gbps < min(old.Request.Gbps, after.Request.Gbps)-1e-9 {
				e.disagree("Change lets the rate dip", after.Request, old, moves)
			}
		}
	}

	tn.Equal(e, "the lightpaths after the moves", len(lit), len(after.Lit))
	for _, lp := range after.Lit {
		tn.Equal(e, "a lightpath after the moves", fmt.Sprint(lit[lp.ID].Assignment, lit[lp.ID].gbps), fmt.Sprint(lp.Assignment, lp.Request.Gbps))
	}
}
