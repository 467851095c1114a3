package eontest

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"slices"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/alloc"
	"github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

const (
	networks = 24
	// From this network on, grids have steps and ranges, and requests have constraints.
	firstReal = 16
	steps     = 200
)

type suite struct {
	// install puts the algorithm into a plain strategy.
	install func(s *eon.Strategy, v *spectrum.View)
	// decide asks the strategy, and returns an error for a breach of contract.
	decide func(s eon.Strategy, v *spectrum.View, r spectrum.Request) (decision, error)
}

type decision struct {
	plan spectrum.Plan
	// found is set if there is a plan, and credited if the algorithm had a part in it.
	found, credited bool
}

var errSkipped = errors.New("it refuses every network")

func (s suite) run() error {
	refusal, successes := error(nil), 0
	for i := range networks {
		first, err := s.trial(i, &successes)
		if errors.Is(err, errSkipped) {
			refusal = err
			continue
		}
		if err == nil {
			var second []string
			if second, err = s.trial(i, &successes); err == nil && !slices.Equal(first, second) {
				err = errors.New("two instances decided differently: look for map order, unseeded randomness or shared state")
			}
		}
		if err != nil {
			return fmt.Errorf("eontest: %w", err)
		}
	}
	if successes == 0 {
		return errors.Join(errors.New("eontest: it never served a request"), refusal)
	}
	return nil
}

// newNetwork returns network i, which takes its features from the bits of i.
func newNetwork(i int, rng *rand.Rand) (*spectrum.Network, error) {
	c := testnet.RandomConfig(rng, testnet.Pick(rng, 24, 64, 70), 1+2*(i&1))
	c.Directions, c.Conversion = spectrum.Directions(i>>1&1), spectrum.Conversion(i>>2&3)
	if i%3 == 0 {
		c.Formats, c.LineRates = nil, []spectrum.LineRate{
			{Name: "low", Gbps: 40, Slots: 3}, {Name: "high", Gbps: 400, Slots: 5, ReachKm: 500}, {Name: "far", Gbps: 400, Slots: 8, ReachKm: 1200},
		}
	}
	t := testnet.RandomTopology(rng, 5, 3, 0.25)
	if i >= firstReal {
		c.Conversion = spectrum.Conversion(i / 2 & 3)
		c = testnet.RealGrid(rng, t, c)
	}
	return spectrum.NewNetwork(t, c)
}

// trial runs one network, and returns the decisions.
func (s suite) trial(i int, successes *int) (log []string, err error) {
	rng := testnet.Rand(i)
	net, err := newNetwork(i, rng)
	if err != nil {
		return nil, err
	}
	doing := "setting up"
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
		if err != nil && !errors.Is(err, errSkipped) {
			err = fmt.Errorf("%w (%s, on %d core(s) of %d slots with guard %d and %v directions)",
				err, doing, net.Cores(), net.Slots(), net.Guard(), net.Directions())
		}
	}()
	ctl, strategy, err := s.control(net)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", errSkipped, err)
	}
	for range steps {
		disturb(ctl, net.View, rng)
		r := testnet.RandomRequest(rng, net.View, 14)
		if i >= firstReal && rng.IntN(2) == 0 {
			r = testnet.Constrain(rng, net.View, r)
		}
		doing = fmt.Sprintf("for the request %+v", r)
		d, err := s.decide(strategy, net.View, r)
		if d.plan.Request = r; err == nil && d.found {
			_, err = ctl.Commit(d.plan)
		}
		if err != nil {
			return nil, err
		}
		if log = append(log, fmt.Sprint(d.found, d.plan)); d.credited {
			*successes++
		}
	}
	doing = "restoring a snapshot"
	return log, s.checkSnapshot(ctl, net.View)
}

func (s suite) strategy(v *spectrum.View) eon.Strategy {
	strategy := eon.Strategy{Router: routing.KShortest(3, routing.ByLength), Allocator: alloc.FirstPath(alloc.FirstFit)}
	s.install(&strategy, v)
	return strategy
}

func (s suite) control(net *spectrum.Network) (*eon.Controller, eon.Strategy, error) {
	strategy := s.strategy(net.View)
	ctl, err := eon.New(net, strategy)
	return ctl, strategy, err
}

// disturb does what an operator might. A call that is refused changes nothing.
func disturb(ctl *eon.Controller, v *spectrum.View, rng *rand.Rand) {
	link, slot := topology.LinkID(rng.IntN(v.Topology().NumLinks())), rng.IntN(v.Slots())
	var id spectrum.LightpathID
	if live := slices.Collect(v.Lightpaths()); len(live) > 0 {
		id = testnet.Pick(rng, live...).ID
	}
	switch dice := rng.IntN(100); {
	case dice < 2:
		_, _ = ctl.TakeOutOfService(link)
	case dice < 20:
		_ = ctl.ReturnToService(link)
	case dice < 23:
		_ = ctl.Reserve(spectrum.Reservation{Link: link, Block: spectrum.Block{Start: slot, End: slot + 1}})
	case dice < 28:
		_ = ctl.SetPinned(id, true)
	case dice < 60:
		_ = ctl.Release(id)
	}
}

// checkSnapshot checks that an [eon.Stateful] algorithm reads back what it wrote.
func (s suite) checkSnapshot(ctl *eon.Controller, v *spectrum.View) error {
	var saved, again bytes.Buffer
	if err := ctl.WriteSnapshot(&saved); err != nil {
		return err
	}
	restored, err := eon.ReadSnapshot(bytes.NewReader(saved.Bytes()), v.Topology(), s.strategy(v))
	if err != nil {
		return err
	}
	if err := restored.WriteSnapshot(&again); err != nil || !bytes.Equal(saved.Bytes(), again.Bytes()) {
		return errors.Join(errors.New("its state is not the same after a snapshot is restored"), err)
	}
	return nil
}
