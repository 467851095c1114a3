package eon

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Relinker is a [Stateful] algorithm whose state can follow a topology that changes. Any other
// is given its state back only if every link keeps its ID. Otherwise it must start afresh by
// itself, when it is validated or meets the new topology.
type Relinker interface {
	// RelinkState returns the state for new link IDs, given by the old; -1 is a link that is gone.
	RelinkState(data []byte, links []topology.LinkID) ([]byte, error)
}

// ChangeTopology carries the network onto a topology that has changed, as [spectrum.View.Onto]
// does, and returns each link's new ID. Observers hear of every lightpath as released and then
// provisioned, even if the strategy then refuses it. Plans name links by ID, so commit none from before. A strategy that cannot work on t, such as a table of the old topology's routes,
// refuses the change; [ReadSnapshotOnto] takes a new one.
func (c *Controller) ChangeTopology(t *topology.Topology, edit func(*spectrum.Config)) (links []topology.LinkID, err error) {
	err = c.do(func() error {
		if c.depth > 0 {
			return errors.New("eon: the topology cannot change within a transaction")
		}
		states, err := c.states()
		if err != nil {
			return err
		}
		changed, renumbered, err := c.net.Onto(t, edit)
		if err != nil {
			return err
		}
		_, _ = changed.Claim() // it is new
		before, heard := *c.net, c.tellOfAll(Observer.Released)
		done := false
		defer func() { // also if an algorithm panics
			if !done {
				_ = c.takeOver(before, states, nil) // it worked on this one until now
			}
		}()
		if err = c.takeOver(*changed, states, renumbered); err == nil || errors.Is(err, ErrObserver) {
			links, done = renumbered, true
			return cmp.Or(heard, err)
		}
		return err
	})
	return links, err
}

// takeOver changes the Network in place, so that its first owner's pointer follows.
func (c *core) takeOver(net spectrum.Network, states map[string]json.RawMessage, links []topology.LinkID) error {
	*c.net, c.maxCores = net, 1
	if err := c.introduce(); err != nil {
		return err
	}
	heard := c.tellOfAll(Observer.Provisioned)
	if err := c.setStates(states, links); err != nil {
		_ = c.tellOfAll(Observer.Released) // the first error matters more
		return err
	}
	return heard
}

// ReadSnapshotOnto is [ReadSnapshot] for a topology that may have changed since, as in
// [Controller.ChangeTopology].
func ReadSnapshotOnto(r io.Reader, t *topology.Topology, edit func(*spectrum.Config), strategy Strategy) (*Controller, error) {
	s, err := decodeSnapshot(r)
	if err != nil {
		return nil, fmt.Errorf("eon: %w", err)
	}
	old, err := spectrum.StoredTopology(s.Network)
	if err != nil {
		return nil, err
	}
	net, err := spectrum.UnmarshalNetwork(s.Network, old)
	if err != nil {
		return nil, err
	}
	net, links, err := net.Onto(t, edit)
	if err != nil {
		return nil, err
	}
	return resume(net, strategy, s.States, links)
}

// relink returns the state for the new links, or nil if the algorithm must start afresh.
func relink(part Stateful, state []byte, links []topology.LinkID) ([]byte, error) {
	if relinker, ok := part.(Relinker); ok && links != nil {
		return relinker.RelinkState(state, links)
	}
	for old, l := range links {
		if int(l) != old {
			return nil, nil
		}
	}
	return state, nil
}
