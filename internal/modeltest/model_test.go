package modeltest_test

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/alloc"
	tc "github.com/flexgrid-go/eon/internal/testctl"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// mirror knows the lit lightpaths only from what it is told.
type mirror struct {
	t   *testing.T
	lit map[spectrum.LightpathID]string
}

// unshifted describes what only a move that observers hear of can change.
func unshifted(lp spectrum.Lightpath) string {
	return fmt.Sprint(slices.Collect(lp.Path.Links()), lp.Cores, lp.Mode, lp.Request.Gbps, lp.Request.Slots)
}

func (m *mirror) Provisioned(_ *spectrum.View, lp spectrum.Lightpath) {
	if m.lit[lp.ID] != "" {
		m.t.Errorf("heard twice of %v", lp)
	}
	m.lit[lp.ID] = unshifted(lp)
}

func (m *mirror) Released(_ *spectrum.View, lp spectrum.Lightpath) {
	if m.lit[lp.ID] != unshifted(lp) {
		m.t.Errorf("heard of the release of %v as %q, known as %q", lp, unshifted(lp), m.lit[lp.ID])
	}
	delete(m.lit, lp.ID)
}

// Allocate finds nothing: the mirror rides along with the real allocator.
func (*mirror) Allocate(*spectrum.View, spectrum.Request, []topology.Path) (spectrum.Assignment, bool) {
	return spectrum.Assignment{}, false
}

type mirrored struct {
	alloc.Allocator
	mirror *mirror
}

func (m mirrored) Unwrap() []alloc.Allocator { return []alloc.Allocator{m.Allocator, m.mirror} }

// model runs random operations, and keeps the label of every service that should exist.
type model struct {
	*testing.T
	rng       *rand.Rand
	strategy  string
	ctl       *eon.Controller
	mirror    *mirror
	equipment equipment
	followers *followers // nil if the controller has neither journal nor feed
	labels    map[spectrum.LightpathID]string
	done      map[string]int
	snapshot  string // that of ctl after the last step
}

func TestMain(m *testing.M) { tn.RunCollectingRarely(m) }

var errGivenUp = errors.New("given up")

func withRisks(rng *rand.Rand, t *topology.Topology) *topology.Topology {
	fibers := t.Fibers()
	for i := range fibers {
		fibers[i].RiskGroups = tn.Pick(rng, "", "", "", "a", "b", "c", "a|c")
	}
	return tn.Must(topology.New(t.Nodes(), fibers))
}

func (m *model) newStrategy() eon.Strategy {
	s := tc.Strategy(m.strategy)
	m.mirror = &mirror{m.T, map[spectrum.LightpathID]string{}}
	s.Allocator = mirrored{s.Allocator, m.mirror}
	return s
}

// someLightpath is now and then one that does not exist.
func (m *model) someLightpath(ctl *eon.Controller) spectrum.LightpathID {
	s, _ := ctl.Service(tn.Pick(m.rng, append(slices.Sorted(maps.Keys(m.labels)), 0)...))
	return tn.Pick(m.rng, append(slices.Concat(s.Lit, s.Dark), spectrum.Lightpath{ID: s.ID})...).ID
}

func (m *model) request(ctl *eon.Controller) spectrum.Request {
	r, v := spectrum.Request{Gbps: tn.Pick(m.rng, 40.0, 100)}, tc.ViewOf(ctl)
	if r.Source, r.Target = tn.RandomPair(m.rng, v.Topology().NumNodes()); m.rng.IntN(5) == 0 {
		r = tn.Constrain(m.rng, v, r)
	}
	c := r.Constraints()
	if m.rng.IntN(3) == 0 {
		c.Protection = spectrum.Disjointness(1 + m.rng.IntN(3))
	}
	if m.rng.IntN(5) == 0 {
		c.Apart = spectrum.Apart{From: m.someLightpath(ctl), By: spectrum.Disjointness(m.rng.IntN(4))}
		c.Apart.WholeService = m.rng.IntN(3) == 0
	}
	if m.rng.IntN(5) == 0 {
		c.MaxCarriers, r.Gbps = 3, tn.Pick(m.rng, 100.0, 120, 140, 200, 300)
	}
	if m.rng.IntN(2) == 0 {
		c.Label = fmt.Sprint("service ", m.rng.Int())
	}
	return r.With(c)
}

func (m *model) someLinks(t *topology.Topology) []topology.LinkID {
	duct, _ := t.RiskGroup(tn.Pick(m.rng, "a", "b")) // none if no fiber is in it
	fiber := []topology.LinkID{m.someLink(t)}
	return tn.Pick(m.rng, fiber, fiber, duct, t.LinksAt(topology.NodeID(m.rng.IntN(t.NumNodes()))))
}

// served allows only blocking, unless the request is bad.
func (m *model) served(g eon.Grant, err error, bad bool) error {
	switch {
	case err == nil:
		m.carryOut(g.Moves)
	case !errors.Is(err, eon.ErrBlocked) && (!bad || !errors.Is(err, spectrum.ErrBadRequest)) || g.ID != 0:
		m.Fatalf("got %v with error %v", g, err)
	}
	return err
}

func (m *model) provision(ctl *eon.Controller, planned bool) error {
	r := m.request(ctl)
	var g eon.Grant
	var err error
	if !planned {
		g, err = ctl.Provision(r)
	} else if plan, blocked := ctl.Plan(r); blocked != nil {
		err = blocked
	} else {
		g = tn.Must(ctl.Commit(tc.ThroughJSON(plan)))
	}
	if m.served(g, err, tc.ViewOf(ctl).CheckRequest(r) != nil) == nil {
		s, _ := ctl.Service(g.ID)
		tn.Equal(m, "rate of the service", s.Request.Gbps, r.Gbps)
		m.labels[g.ID] = r.Label()
		for _, lp := range s.Lit {
			m.setUp(lp)
		}
	}
	return err
}

func (m *model) change(ctl *eon.Controller) error {
	id := m.someLightpath(ctl)
	s, ok := ctl.Service(id)
	if !ok {
		_, err := ctl.Change(id, s.Request)
		tn.Names(m, err, "")
		return err
	}
	r, c := s.Request, s.Request.Constraints()
	c.Label = ""
	switch m.rng.IntN(8) {
	case 0:
		c.AvoidLinks = []topology.LinkID{m.someLink(tc.ViewOf(ctl).Topology())}
		if s.Lit != nil {
			c.AvoidLinks[0] = s.Lit[0].Path.Link(0)
		}
	case 3, 4:
		c.Protection = spectrum.Disjointness(m.rng.IntN(4))
	case 5, 6:
		c.MaxCarriers = m.rng.IntN(4)
		r.Gbps = tn.Pick(m.rng, r.Gbps, 80, 100, 140, 200)
	case 1:
		c.FirstSlot, c.EndSlot = m.rng.IntN(10), 0
	case 2:
		c.Apart = spectrum.Apart{From: tn.Pick(m.rng, id, m.someLightpath(ctl), m.someLightpath(ctl))}
	default:
		r.Gbps = float64(int(r.Gbps-1)/100*100) + tn.Pick(m.rng, 40.0, 100)
	}
	g, err := ctl.Change(id, r.With(c))
	other, _ := ctl.Service(c.Apart.From)
	c.Apart = spectrum.Apart{}
	if m.served(g, err, other.ID == s.ID || tc.ViewOf(ctl).CheckRequest(r.With(c)) != nil) == nil {
		after, _ := ctl.Service(s.ID)
		tn.Equal(m, "rate after a change", after.Request.Gbps, r.Gbps)
		tn.Equal(m, "failed lightpaths after a change", len(after.Dark), 0)
	}
	return err
}

func (m *model) update(ctl *eon.Controller) (err error) {
	labels, settings, end := maps.Clone(m.labels), maps.Clone(m.equipment), m.rng.IntN(3)
	defer func() {
		if end == 2 && !m.Failed() {
			if cause := recover(); cause != "gave up" {
				panic(cause)
			}
			err = errGivenUp
		}
		if err != nil {
			m.labels, m.equipment = labels, settings
		}
	}()
	err = ctl.Update(func(tx *eon.Controller) error {
		for range 1 + m.rng.IntN(5) {
			_, _ = m.operate(tx) // one that fails does not end the transaction
			tn.OK(m, tc.ViewOf(tx).Check())
		}
		if end == 2 {
			panic("gave up")
		}
		return []error{nil, errGivenUp}[end]
	})
	tc.WantError(m.T, err, []error{nil, errGivenUp}[end])
	return err
}

func (m *model) operate(ctl *eon.Controller) (name string, err error) {
	t := tc.ViewOf(ctl).Topology()
	switch n := m.rng.IntN(28); {
	case n < 7:
		return "provision", m.provision(ctl, false)
	case n < 10:
		return "plan", m.provision(ctl, true)
	case n < 13:
		id := m.someLightpath(ctl)
		s, _ := ctl.Service(id)
		delete(m.labels, s.ID)
		m.switchOff(s.Lit)
		return "release", ctl.Release(id)
	case n < 16:
		return "change", m.change(ctl)
	case n < 18:
		return "update", m.update(ctl)
	case n < 19:
		hit, err := ctl.Cut(m.someLinks(t)...)
		for _, s := range hit {
			m.switchOff(s.Dark)
		}
		return "cut", err
	case n < 20:
		restored, left, err := ctl.Restore()
		tn.OK(m, err)
		m.carryOutRestoration(restored)
		tn.Equal(m, "services left", len(left), len(tc.ViewOf(ctl).Damaged()))
		return "restore", nil
	case n < 22:
		for l := topology.LinkID(m.rng.IntN(2)); t.HasLink(l); l += 3 {
			tn.OK(m, ctl.ReturnToService(l))
		}
		return "mend", nil
	case n < 24:
		return "tidy", m.tidy(ctl)
	case n < 25:
		return "pin", ctl.SetPinned(m.someLightpath(ctl), m.rng.IntN(2) == 0)
	case n < 26:
		return "convert", m.convert(ctl)
	}
	return "reserve", m.reserve(ctl)
}

// reserve reserves a slot, or gives one back.
func (m *model) reserve(ctl *eon.Controller) error {
	v := tc.ViewOf(ctl)
	if reserved := slices.Collect(v.Reservations()); reserved != nil && m.rng.IntN(2) == 0 {
		return ctl.Unreserve(tn.Pick(m.rng, reserved...))
	}
	start := 6 * m.rng.IntN(3)
	return tn.Pick(m.rng, ctl.Reserve, ctl.Unreserve)(spectrum.Reservation{Link: m.someLink(v.Topology()), Block: tc.Block(start, start+1)})
}

// convert tries to move one hop of a lightpath, which the defragmenters do too rarely.
func (m *model) convert(ctl *eon.Controller) error {
	lp, _ := tc.ViewOf(ctl).Lightpath(m.someLightpath(ctl))
	hop, start := m.rng.IntN(max(lp.Path.Hops(), 1)), m.rng.IntN(12)
	g, err := ctl.Commit(spectrum.Plan{Moves: []spectrum.Move{{
		Kind: spectrum.Convert, ID: lp.ID, From: lp.BlockAt(hop), To: tc.Block(start, start+lp.Block.Width()), FirstHop: hop, EndHop: hop + 1,
	}}})
	m.carryOut(g.Moves)
	return err
}

func (m *model) someLink(t *topology.Topology) topology.LinkID {
	return topology.LinkID(m.rng.IntN(t.NumLinks()))
}

func (m *model) changeTopology() error {
	t := tc.ViewOf(m.ctl).Topology()
	nodes, fibers := t.Nodes(), t.Fibers()
	switch at := m.rng.IntN(len(fibers)); m.rng.IntN(5) {
	case 0:
		nodes[m.rng.IntN(len(nodes))].Name = fmt.Sprint("renamed ", m.rng.Int())
	case 1:
		nodes = append(nodes, topology.Node{Name: fmt.Sprint("new ", m.rng.Int())})
		fibers = append(fibers, topology.Fiber{A: 0, B: topology.NodeID(len(nodes) - 1), Km: 100})
	case 2:
		a, b := tn.RandomPair(m.rng, len(nodes))
		fibers = slices.Insert(fibers, at, topology.Fiber{A: a, B: b, Km: 150})
	case 3:
		fibers[at].Km = tn.Pick(m.rng, 50.0, 500)
	default:
		fibers = slices.Delete(fibers, at, at+1)
	}
	changed, err := topology.New(nodes, fibers)
	if err == nil {
		if _, err = m.ctl.ChangeTopology(changed, measureNewLinks(changed)); err != nil {
			tn.Names(m, err, "lightpath ")
		}
		m.equipment = settingsOf(tc.ViewOf(m.ctl)) // The links may have other IDs now.
	}
	return err
}

// survives checks, by failing each thing in turn, that none hits both paths.
func survives(by spectrum.Disjointness, p, q topology.Path) bool {
	t := p.Topology()
	for a := range p.Links() {
		for b := range q.Links() {
			if a/2 == b/2 || by == spectrum.RiskDisjoint && t.ShareRisk(a, b) {
				return false
			}
		}
	}
	return by != spectrum.NodeDisjoint || !slices.ContainsFunc(p.Nodes(), func(n topology.NodeID) bool {
		return slices.Contains(q.Nodes(), n) && (n != p.Source() && n != p.Target() || n != q.Source() && n != q.Target())
	})
}

func (m *model) check() {
	v := tc.ViewOf(m.ctl)
	tn.OK(m, errors.Join(v.Check(), tn.Breach(v)))
	m.checkPhysics(v)
	tn.Equal(m, "what the equipment was told", m.equipment, settingsOf(v))
	lit := 0
	for id, label := range m.labels {
		s, ok := v.Service(id)
		if lit += len(s.Lit); !ok || s.Request.Label() != label || label != "" && len(v.Labeled(label)) != 1 {
			m.Fatalf("service %d, labeled %q, is now %v", id, label, s)
		}
		c := s.Request.Constraints()
		named, _ := v.Service(c.Apart.From)
		for _, lp := range s.Lit {
			tn.Equal(m, "what the observer knows", m.mirror.lit[lp.ID], unshifted(lp))
			for _, other := range named.Lit {
				if (c.Apart.WholeService || other.ID == c.Apart.From) && !survives(c.Apart.By, lp.Path, other.Path) {
					m.Fatalf("%v is not apart from %v", lp, other)
				}
			}
			for _, other := range s.Lit {
				if lp.IsBackup() && !other.IsBackup() && !survives(c.Protection, lp.Path, other.Path) {
					m.Fatalf("%v of %v is not disjoint", lp, s)
				}
			}
		}
	}
	tn.Equal(m, "lightpaths in the network and the observer", [2]int{v.NumLightpaths(), len(m.mirror.lit)}, [2]int{lit, lit})
}

func (m *model) step() {
	before := m.snapshot
	if before == "" {
		before = tc.SnapshotOf(m.ctl)
	}
	var name string
	var err error
	switch m.rng.IntN(25) {
	case 0:
		name = "snapshot"
		if m.followers != nil {
			m.restart()
		} else {
			m.ctl = tn.Must(eon.ReadSnapshot(strings.NewReader(before), tc.ViewOf(m.ctl).Topology(), m.newStrategy()))
		}
	case 1:
		name, err = "topology", m.changeTopology()
	default:
		name, err = m.operate(m.ctl)
	}
	if err == nil {
		m.done[name]++
	}
	m.snapshot = tc.SnapshotOf(m.ctl)
	if (err != nil || name == "snapshot") && m.snapshot != before {
		m.Fatalf("%s changed the snapshot, with error %v", name, err)
	}
	m.check()
	if m.followers != nil {
		m.checkFollowers()
	}
}

func TestAnyMixOfOperationsKeepsEveryPromise(t *testing.T) {
	strategies := []string{
		"ksp-ff", "headroom", "headroom+reroute", "ksp-ff+reroute", "ksp-bf+pushpull-shortest", "ksp-ff+pushpull-mindelay", "ksp-lf+convert-ff",
		"mscl+convert-mincost+reroute+pushpull-wm", "spv-lbr-as+reroute", "msp-mhr-ff+pushpull-wm", "lbfa+reroute",
	}
	t.Parallel()
	done := map[string]int{}
	for seed := range physicsRounds * len(strategies) {
		if testing.Short() && seed%2 == 1 {
			continue
		}
		t.Run(fmt.Sprint(seed, " ", strategies[seed%len(strategies)]), func(t *testing.T) {
			rng := tn.Rand(seed)
			m := &model{T: t, rng: rng, strategy: strategies[seed%len(strategies)], labels: map[spectrum.LightpathID]string{}, equipment: equipment{}, done: done}
			c := tn.RandomConfig(rng, 16, 1)
			if strings.HasPrefix(m.strategy, "lbfa") {
				c.Slots, c.Cores = 12, 2
			}
			c.Guard, c.Formats, c.Conversion = c.Guard/2, nil, spectrum.UnlimitedConversion
			c.LineRates = []spectrum.LineRate{{Name: "40G", Gbps: 40, Slots: 2}, {Name: "100G", Gbps: 100, Slots: 3, ReachKm: 900}}
			topo := withRisks(rng, tn.RandomTopology(rng, 5, 5, 0.1))
			net := tc.Network(topo, withPhysics(rng, topo, c, seed/len(strategies)))
			if seed%3 == 0 {
				m.ctl = tn.Must(eon.New(net, m.newStrategy()))
			} else {
				m.follow(net)
			}
			for step := 0; step < 180 && !t.Failed(); step++ {
				m.step()
			}
		})
	}
	for _, name := range strings.Split("provision,plan,release,change,update,cut,restore,mend,pin,reserve,snapshot,topology,tidy,"+
		"move shift,move reroute,move resize,move setup,move teardown,reopen,"+
		"change setup,change release,change shift,change convert,change reroute,change retune,change fail,change amend,"+
		"change reserve,change unreserve,change cut,change repair", ",") {
		if done[name] < 20 {
			t.Errorf("%s succeeded only %d times", name, done[name])
		}
	}
}
