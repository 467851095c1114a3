package eon

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Relinker is a [Stateful] algorithm whose state can follow a change of topology.
//
// A Stateful algorithm that is no Relinker gets its state back only if every link keeps its ID.
// Otherwise it must start afresh by itself, when it is validated or first sees the new topology.
type Relinker interface {
	// RelinkState returns the state, as JSON, with new link IDs in place of the old. The new ID
	// of link l is links[l], which is -1 if that link is gone.
	RelinkState(data []byte, links []topology.LinkID) ([]byte, error)
}

// ChangeTopology carries the network, with all its services, onto a topology in which nodes or
// fibers were added, removed or changed. [spectrum.View.Onto] says how they are matched, and
// what edit is for; edit may be nil. ChangeTopology returns the new ID of each old link, or -1
// for a link that is gone.
//
// A strategy that cannot work on t refuses the change. A table of the old topology's routes is
// one such; to change the strategy as well, use [ReadSnapshotOnto].
//
// Observers hear of every lightpath as released and then provisioned, even if the change is
// then refused. If the topology or the config now differs, a plan from before is refused as stale.
func (c *Controller) ChangeTopology(t *topology.Topology, edit func(*spectrum.Config)) (links []topology.LinkID, err error) {
	err = c.locked(func() error {
		links, err = c.changeTopology(t, edit)
		return err
	})
	return unlessFailed(links, err)
}

func (c *core) changeTopology(t *topology.Topology, edit func(*spectrum.Config)) ([]topology.LinkID, error) {
	if c.openTransactions > 0 {
		return nil, errors.New("eon: the topology cannot change within a transaction")
	}
	changed, newLinks, err := c.net.Onto(t, edit)
	if err != nil {
		return nil, err
	}
	return newLinks, c.replaceNetwork(changed, ChangeSet{Revision: c.revision + 1, NewLinks: newLinks})
}

// replaceNetwork makes the controller work on a network that nobody else has seen, wholly or not at all.
// The algorithms get the states of the change set if it has a State, and otherwise keep their own, on the
// new links. The journal and the feeds then get the change set, with this controller's new State.
func (c *core) replaceNetwork(net *spectrum.Network, set ChangeSet) error {
	originalStates, err := c.algorithmStates()
	if err != nil {
		return err
	}
	states, newLinks := originalStates, set.NewLinks
	if set.State != nil {
		// The controller that sent them has given them their new links already.
		states, newLinks = set.State.Algorithms, nil
	}
	_, _ = net.Claim() // It has no other owner, so the claim cannot fail.

	original := *c.net
	observerErr := c.tellOfEveryLightpath(released)

	// Going back is deferred, so that it also happens if an algorithm panics.
	accepted := false
	defer func() {
		if !accepted {
			_ = c.switchTo(original, originalStates, nil) // The strategy worked on this network until now.
			c.clearFailedWrite()
		}
	}()
	switchErr := c.switchTo(*net, states, newLinks)
	if switchErr != nil && !changeStandsDespite(switchErr) {
		return switchErr
	}
	if c.isFollowed() {
		set.State, err = c.takeState()
		if err == nil {
			err = c.store(set)
		}
	}
	if err != nil {
		_ = c.tellOfEveryLightpath(released) // The first error matters more.
		return err
	}
	accepted = true
	c.publish(set)
	return cmp.Or(observerErr, switchErr)
}

// switchTo makes the controller and its strategy work on another network. It overwrites the
// Network in place, so that the pointer which was given to New follows the change.
func (c *core) switchTo(net spectrum.Network, states algorithmStates, newLinks []topology.LinkID) error {
	*c.net = net
	if err := c.prepareStrategy(); err != nil {
		return err
	}
	observerErr := c.tellOfEveryLightpath(provisioned)
	if err := c.setAlgorithmStates(states, newLinks); err != nil {
		_ = c.tellOfEveryLightpath(released) // The first error matters more.
		return err
	}
	return observerErr
}

// ReadSnapshotOnto is [ReadSnapshot] for a topology that may have changed since the snapshot was
// written. It carries the stored network onto t as [Controller.ChangeTopology] does.
func ReadSnapshotOnto(r io.Reader, t *topology.Topology, edit func(*spectrum.Config), strategy Strategy) (*Controller, error) {
	s, err := decodeSnapshot(r)
	if err != nil {
		return nil, fmt.Errorf("eon: %w", err)
	}
	storedTopology, err := spectrum.StoredTopology(s.Network)
	if err != nil {
		return nil, err
	}
	stored, err := spectrum.UnmarshalNetwork(s.Network, storedTopology)
	if err != nil {
		return nil, err
	}
	net, newLinks, err := stored.Onto(t, edit)
	if err != nil {
		return nil, err
	}
	return resume(net, strategy, s.States, newLinks)
}

// relink returns an algorithm's state for the new links, or nil if it must start afresh. With
// newLinks nil, the topology has not changed.
func relink(algorithm Stateful, state []byte, newLinks []topology.LinkID) ([]byte, error) {
	if relinker, ok := algorithm.(Relinker); ok && newLinks != nil {
		return relinker.RelinkState(state, newLinks)
	}
	for oldID, newID := range newLinks {
		if int(newID) != oldID {
			return nil, nil
		}
	}
	return state, nil
}
