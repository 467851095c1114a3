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
	requestsPerNetwork = 200
	maxRequestSlots    = 14
)

// suite runs one kind of algorithm on all the test networks.
type suite struct {
	// install puts a new instance of the algorithm under test into a strategy.
	install func(s *eon.Strategy, v *spectrum.View)
	// decide asks the strategy about one request. An error is a breach of the contract.
	decide func(s eon.Strategy, v *spectrum.View, r spectrum.Request) (decision, error)
}

// decision is a strategy's answer to one request.
type decision struct {
	plan spectrum.Plan
	// found is false if the request is blocked.
	found bool
	// byAlgorithm is set if the algorithm under test had a part in the plan. A defragmenter has
	// none when first fit places the request.
	byAlgorithm bool
}

// outcome is what one instance of the algorithm did on one network.
type outcome struct {
	// refusal is the error with which the algorithm refused the network, or nil.
	refusal error
	// decisions has each decision as text, to compare with those of a second instance.
	decisions []string
	// served counts the requests that the algorithm under test helped to serve.
	served int
}

// run returns the first fault that the algorithm shows on any network, or nil.
func (s suite) run() error {
	networks := testNetworks()
	var refusals []error
	served := 0
	for seed, f := range networks {
		o, err := s.runTwice(f, seed)
		if err != nil {
			return fmt.Errorf("eontest: %w", err)
		}
		if o.refusal != nil {
			refusals = append(refusals, o.refusal)
		}
		served += o.served
	}
	switch {
	case served > 0:
		return nil
	case len(refusals) == len(networks):
		return fmt.Errorf("eontest: the algorithm refuses every network: %w", refusals[0])
	case len(refusals) > 0:
		return fmt.Errorf("eontest: the algorithm never served a request, and refused %d of %d networks: %w",
			len(refusals), len(networks), refusals[0])
	}
	return errors.New("eontest: the algorithm never served a request")
}

// runTwice gives two instances of the algorithm the same network and requests, and checks that
// they decide alike.
func (s suite) runTwice(f features, seed int) (outcome, error) {
	first, err := s.runOnce(f, seed)
	if err != nil || first.refusal != nil {
		return first, err
	}
	second, err := s.runOnce(f, seed)
	if err != nil {
		return outcome{}, err
	}
	if !slices.Equal(first.decisions, second.decisions) {
		return outcome{}, errors.New("two instances decided differently: " +
			"look for map order, unseeded randomness or shared state")
	}
	return first, nil
}

// runOnce runs a new instance of the algorithm on a new network. It turns a panic into an error,
// and adds to any error what was being done and on which network.
func (s suite) runOnce(f features, seed int) (o outcome, err error) {
	rng := testnet.Rand(seed)
	net, err := f.newNetwork(rng)
	if err != nil {
		return outcome{}, err
	}
	// activity is a function so that a request is formatted only if it fails.
	activity := func() string { return "setting up" }
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
		if err == nil {
			return
		}
		err = fmt.Errorf("%w (while %s, on a network with %s)", err, activity(), f.describe(net.View))
		if errors.Is(err, spectrum.ErrRefused) {
			err = fmt.Errorf("%w%s", err, f.advice())
		}
	}()

	strategy := s.newStrategy(net.View)
	ctl, refusal := eon.New(net, strategy)
	if refusal != nil {
		return outcome{refusal: refusal}, nil //nolint:nilerr // to refuse a network is no fault
	}
	for range requestsPerNetwork {
		actAsOperator(ctl, net.View, rng)
		r := testnet.RandomRequest(rng, net.View, maxRequestSlots)
		if f.constraints && rng.IntN(2) == 0 {
			r = testnet.Constrain(rng, net.View, r)
		}
		if f.constraints && f.impairments {
			r = testnet.ConstrainModes(rng, net.View, r)
		}
		activity = func() string { return fmt.Sprintf("serving the request %+v", r) }
		d, err := s.decide(strategy, net.View, r)
		if err != nil {
			return outcome{}, err
		}
		d.plan.Request = r
		if d.found {
			if _, err := ctl.Commit(d.plan); err != nil {
				return outcome{}, err
			}
		}
		o.decisions = append(o.decisions, fmt.Sprint(d.found, d.plan))
		if d.byAlgorithm {
			o.served++
		}
	}
	activity = func() string { return "restoring a snapshot" }
	return o, s.checkSnapshot(ctl, net.View)
}

// newStrategy returns first fit on the three shortest paths, with a new instance of the algorithm
// under test in its place.
func (s suite) newStrategy(v *spectrum.View) eon.Strategy {
	strategy := eon.Strategy{
		Router:    routing.KShortest(3, routing.ByLength),
		Allocator: alloc.FirstPath(alloc.FirstFit),
	}
	s.install(&strategy, v)
	return strategy
}

// actAsOperator makes at most one random change to the network. It ignores errors, because a call
// that is refused, such as a reservation of a slot in use, changes nothing.
func actAsOperator(ctl *eon.Controller, v *spectrum.View, rng *rand.Rand) {
	link := topology.LinkID(rng.IntN(v.Topology().NumLinks()))
	slot := rng.IntN(v.Slots())
	var id spectrum.LightpathID
	if live := slices.Collect(v.Lightpaths()); len(live) > 0 {
		id = testnet.Pick(rng, live...).ID
	}
	// Releases are rarer than requests, so that the network fills up.
	switch percent := rng.IntN(100); {
	case percent < 2:
		hit, _ := ctl.Cut(link)
		for _, service := range hit {
			_ = ctl.Release(service.ID)
		}
	case percent < 20:
		_ = ctl.ReturnToService(link)
	case percent < 23:
		_ = ctl.Reserve(spectrum.Reservation{Link: link, Block: spectrum.Block{Start: slot, End: slot + 1}})
	case percent < 28:
		_ = ctl.SetPinned(id, true)
	case percent < 60:
		_ = ctl.Release(id)
	}
}

// checkSnapshot checks that an [eon.Stateful] algorithm reads back what it wrote: a new instance
// that is restored from a snapshot must write the same snapshot again.
func (s suite) checkSnapshot(ctl *eon.Controller, v *spectrum.View) error {
	var saved, again bytes.Buffer
	if err := ctl.WriteSnapshot(&saved); err != nil {
		return err
	}
	restored, err := eon.ReadSnapshot(bytes.NewReader(saved.Bytes()), v.Topology(), s.newStrategy(v))
	if err != nil {
		return err
	}
	err = restored.WriteSnapshot(&again)
	if err != nil || !bytes.Equal(saved.Bytes(), again.Bytes()) {
		return errors.Join(errors.New("the algorithm's state is not the same after a snapshot is restored"), err)
	}
	return nil
}
