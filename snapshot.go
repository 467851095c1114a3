package eon

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

const (
	snapshotFormat        = "eon-snapshot"
	newestSnapshotVersion = 2
	maxSnapshotBytes      = 1 << 30
)

type snapshot struct {
	Format  string                     `json:"format"`
	Version int                        `json:"version"`
	Network json.RawMessage            `json:"network"`
	States  map[string]json.RawMessage `json:"states,omitempty"`
}

// WriteSnapshot writes the whole state as versioned JSON: the grid, lightpaths lit and dark
// with their constraints, converted hops and pins, reservations, links out of service, and the
// state of each [Stateful] algorithm. Every later release reads it. Within a
// [Controller.Update] it is an error. To survive a crash,
// write to a temporary file, sync it and rename it, as examples/controller does.
func (c *Controller) WriteSnapshot(w io.Writer) error {
	if w == nil {
		return errors.New("eon: snapshot: the writer is nil")
	}
	s, err := c.snapshot()
	if err != nil {
		return fmt.Errorf("eon: snapshot: %w", err)
	}
	e := json.NewEncoder(w)
	e.SetIndent("", " ")
	return e.Encode(s)
}

func (c *Controller) snapshot() (s snapshot, err error) {
	if !c.lock() {
		return s, errNotMade
	}
	defer c.unlock()
	if c.depth > 0 {
		return s, errors.New("a transaction is open")
	}
	s.Format = snapshotFormat
	if s.States, err = c.states(); err != nil {
		return s, err
	}
	if s.Network, err = c.net.MarshalJSON(); err != nil {
		return s, err
	}
	_, err = fmt.Fscanf(bytes.NewReader(s.Network), `{"version":%d`, &s.Version) // the network's, which comes first
	return s, err
}

// ReadSnapshot returns a controller in the state that [Controller.WriteSnapshot]
// wrote. Given the same topology and a new instance of the same deterministic
// strategy, it makes the same later decisions. With another strategy, the network
// is the same and the algorithms start afresh.
//
// It refuses, with the reason, a snapshot that is cut off or inconsistent, is for
// another topology, or is of a newer version.
func ReadSnapshot(r io.Reader, t *topology.Topology, strategy Strategy) (*Controller, error) {
	s, err := decodeSnapshot(r)
	if err != nil {
		return nil, fmt.Errorf("eon: %w", err)
	}
	net, err := spectrum.UnmarshalNetwork(s.Network, t)
	if err != nil {
		return nil, err
	}
	return resume(net, strategy, s.States, nil)
}

func resume(net *spectrum.Network, strategy Strategy, states map[string]json.RawMessage, links []topology.LinkID) (*Controller, error) {
	c, err := New(net, strategy)
	if err == nil {
		err = c.setStates(states, links)
	}
	if err != nil {
		return nil, err
	}
	return c, nil
}

func (c *core) states() (states map[string]json.RawMessage, err error) {
	states = map[string]json.RawMessage{}
	for _, part := range implementing[Stateful](c.strategy) {
		if states[part.StateName()], err = part.MarshalState(); err != nil {
			return nil, err
		}
	}
	return states, nil
}

// setStates takes links that are nil if the topology is the same.
func (c *core) setStates(states map[string]json.RawMessage, links []topology.LinkID) (err error) {
	for _, part := range implementing[Stateful](c.strategy) {
		state := states[part.StateName()]
		if state != nil {
			state, err = relink(part, state, links)
		}
		if state != nil && err == nil {
			err = part.UnmarshalState(c.net.View, state)
		}
		if err != nil {
			return fmt.Errorf("eon: the stored state of %s: %w", part.StateName(), err)
		}
	}
	return nil
}

func decodeSnapshot(r io.Reader) (s snapshot, err error) {
	if r == nil {
		return s, errors.New("the reader is nil")
	}
	data, err := io.ReadAll(io.LimitReader(r, maxSnapshotBytes+1))
	if err != nil {
		return s, err
	} else if len(data) > maxSnapshotBytes {
		return s, errors.New("the snapshot exceeds the limit of 1 GiB")
	}
	err = json.Unmarshal(bytes.TrimPrefix(data, []byte("\ufeff")), &s)
	switch {
	case s.Format == snapshotFormat && (s.Version < 1 || s.Version > newestSnapshotVersion):
		return s, fmt.Errorf("the snapshot has version %d, and this release reads versions 1 to %d", s.Version, newestSnapshotVersion)
	case err != nil:
		return s, fmt.Errorf("the snapshot is cut off, damaged or not UTF-8: %w", err)
	case s.Format != snapshotFormat:
		return s, fmt.Errorf("this is no snapshot: its format is %q, not %q", s.Format, snapshotFormat)
	}
	return s, nil
}
