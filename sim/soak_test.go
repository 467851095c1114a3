package sim_test

import (
	"errors"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/flexgrid-go/eon"
	tc "github.com/flexgrid-go/eon/internal/testctl"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// soak checks a network a hundred times in a benchmark, and measures the live heap each time.
type soak struct {
	b        *testing.B
	arrivals int
	heapKiB  []float64
}

// afterArrival reports whether it checked the network this time.
func (s *soak) afterArrival(v *spectrum.View) bool {
	s.arrivals++
	if s.arrivals%(s.b.N/100+1000) != 0 {
		return false
	}
	tn.OK(s.b, v.Check())
	var m runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&m)
	s.heapKiB = append(s.heapKiB, float64(m.HeapAlloc)/1024)
	return true
}

// report gives the highest live heap in the second tenth of the run, and in all of it from there on.
func (s *soak) report(blocking float64) {
	s.b.ReportMetric(100*blocking, "%blocked")
	if tenth := len(s.heapKiB) / 10; tenth > 0 {
		s.b.ReportMetric(slices.Max(s.heapKiB[tenth:2*tenth]), "early-KiB")
		s.b.ReportMetric(slices.Max(s.heapKiB[tenth:]), "most-KiB")
	}
}

// Give it -benchtime 100000000x.
func BenchmarkSoak(b *testing.B) {
	s := soak{b: b}
	e := experiment("deeprmsa-nsfnet", 250, 0, "ksp-ff")
	e.Replications, e.Requests = 1, int64(b.N)
	e.Observe = func(ev sim.Event) {
		if ev.Kind == sim.Provisioned || ev.Kind == sim.Blocked {
			s.afterArrival(ev.View)
		}
	}
	s.report(run(b, e)[0].Estimate(sim.RequestBlocking).Mean)
}

// followedController is a controller with a journal, and a standby that follows its feed.
type followedController struct {
	*eon.Controller
	b       *testing.B
	standby *eon.Controller
	feed    *eon.Feed
}

func newFollowedController(b *testing.B, e sim.Experiment) followedController {
	strategy := func() eon.Strategy { return tn.Must(e.Contenders[0].New(tn.Rand(1))) }
	c := followedController{b: b, Controller: tn.Must(eon.Open(&tc.Journal{}, tc.Network(e.Topology, e.Config), strategy()))}
	c.standby = tn.Must(eon.New(tc.Network(e.Topology, e.Config), strategy()))
	c.feed = tn.Must(c.Watch())
	tn.OK(b, c.standby.Apply(tn.Must(c.feed.Next(b.Context())))) // the state to begin with
	return c
}

func (c followedController) letStandbyCatchUp() {
	for c.standby.Revision() < c.Revision() {
		tn.OK(c.b, c.standby.Apply(tn.Must(c.feed.Next(c.b.Context()))))
	}
}

func (c followedController) checkStandby() {
	var active, standby strings.Builder
	tn.OK(c.b, errors.Join(c.WriteSnapshot(&active), c.standby.WriteSnapshot(&standby)))
	tn.Equal(c.b, "the standby's snapshot", standby.String(), active.String())
}

// moveCut repairs one fiber and cuts another, and restores what it can.
func (c followedController) moveCut(from, to topology.LinkID) {
	errRepair := c.ReturnToService(from)
	_, errCut := c.Cut(to)
	_, _, errRestore := c.Restore()
	tn.OK(c.b, errors.Join(errRepair, errCut, errRestore))
}

// BenchmarkMixedSoak has bands, noise, precise crosstalk, rerouting and conversion. It constrains every
// third request, protects every other one, and cuts another fiber every 50. Give it -benchtime 1000000x.
func BenchmarkMixedSoak(b *testing.B) {
	e := everything(b)
	e.Protection, e.Requests = spectrum.Unprotected, int64(b.N)
	c := newFollowedController(b, e)
	s, rng, blocked := soak{b: b}, tn.Rand(1), 0
	anyLink := func() topology.LinkID { return topology.LinkID(rng.IntN(e.Topology.NumLinks())) }
	type departure struct {
		time float64
		id   spectrum.LightpathID
	}
	var live []departure
	var cut topology.LinkID
	for a, err := range e.Arrivals(40, 0) {
		tn.OK(b, err)
		live = slices.DeleteFunc(live, func(d departure) bool {
			if d.time <= a.Time {
				tn.OK(b, c.Release(d.id))
			}
			return d.time <= a.Time
		})
		if s.arrivals%50 == 0 {
			repaired := cut
			cut = anyLink()
			c.moveCut(repaired, cut)
		}

		asked := spectrum.Constraints{Protection: tn.Pick(rng, spectrum.Unprotected, spectrum.LinkDisjoint)}
		if rng.IntN(3) == 0 {
			asked.AvoidLinks, asked.FirstSlot = []topology.LinkID{anyLink()}, rng.IntN(40)
		}
		if grant, err := c.Provision(a.Request.With(asked)); errors.Is(err, eon.ErrBlocked) {
			blocked++
		} else {
			tn.OK(b, err)
			live = append(live, departure{a.Time + a.Holding, grant.ID})
		}

		c.letStandbyCatchUp()
		var wasChecked bool
		c.Read(func(v *spectrum.View) { wasChecked = s.afterArrival(v) })
		if wasChecked {
			c.checkStandby()
		}
	}
	s.report(float64(blocked) / float64(s.arrivals))
}
