package eon

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// State is the whole state of a controller, as plain data. Unlike a snapshot, it has the whole
// topology too. Use [State.Network] to look into it. All feeds share one State, so do not change it.
type State struct {
	// Nodes and Fibers are the topology.
	Nodes  []topology.Node
	Fibers []topology.Fiber
	// Spectrum is the network's snapshot, from [spectrum.View.MarshalJSON].
	Spectrum json.RawMessage
	// Algorithms has the state of each [Stateful] algorithm, under its name.
	Algorithms map[string]json.RawMessage `json:",omitempty"`
}

// Network returns a new network in this state, on a topology of its own. It has no controller.
func (s *State) Network() (*spectrum.Network, error) {
	if s == nil {
		return nil, errors.New("eon: there is no state")
	}
	t, err := topology.New(s.Nodes, s.Fibers)
	if err != nil {
		return nil, err
	}
	return spectrum.UnmarshalNetwork(s.Spectrum, t)
}

// isOn reports whether t is the state's topology in every detail.
func (s *State) isOn(t *topology.Topology) bool {
	return slices.Equal(s.Nodes, storedNodes(t)) && slices.Equal(s.Fibers, storedFibers(t))
}

// storedFibers returns the fibers without the names along them, which only the readers of files use.
func storedFibers(t *topology.Topology) []topology.Fiber {
	fibers := t.Fibers()
	for i := range fibers {
		fibers[i].ElementsFromA = ""
		fibers[i].ElementsFromB = ""
	}
	return fibers
}

// storedNodes returns the nodes without their transceivers, and without the positions that do not count,
// which may even be NaN.
func storedNodes(t *topology.Topology) []topology.Node {
	nodes := t.Nodes()
	for i := range nodes {
		nodes[i].TransceiverNames = "" // only the readers of requests use them
		if !nodes[i].Located {
			nodes[i].Longitude = 0
			nodes[i].Latitude = 0
		}
	}
	return nodes
}

func (c *core) takeState() (*State, error) {
	s, err := c.takeSnapshot()
	if err != nil {
		return nil, err
	}
	t := c.net.Topology()
	state := &State{Nodes: storedNodes(t), Fibers: storedFibers(t), Spectrum: s.Network, Algorithms: s.States}
	for _, fiber := range state.Fibers {
		if !utf8.ValidString(fiber.RiskGroups) {
			return nil, fmt.Errorf("the risk groups %q cannot be stored, as they are not UTF-8", fiber.RiskGroups)
		}
	}
	return state, nil
}
