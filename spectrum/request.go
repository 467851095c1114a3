package spectrum

import (
	"fmt"
	"math"

	"github.com/flexgrid-go/eon/topology"
)

// Request asks for a connection. It gives either Gbps or Slots.
type Request struct {
	Source, Target topology.NodeID
	// Gbps is the rate to carry.
	Gbps float64
	// Slots asks outright for that many signal slots, at any distance.
	Slots int
}

// CheckRequest returns an error that matches [ErrBadRequest] if r names an
// unknown node, joins a node to itself, or has no usable rate.
func (v *View) CheckRequest(r Request) error {
	if v.isSound(r) {
		return nil
	}
	return v.explainRequest(r)
}

func (v *View) explainRequest(r Request) error {
	var cause string
	switch {
	case !v.topo.HasNode(r.Source):
		cause = fmt.Sprintf("unknown source node %d", r.Source)
	case !v.topo.HasNode(r.Target):
		cause = fmt.Sprintf("unknown target node %d", r.Target)
	case r.Source == r.Target:
		cause = fmt.Sprintf("source and target are both node %q", v.topo.Node(r.Source).Name)
	case r.Slots < 0:
		cause = fmt.Sprintf("%d slots is negative", r.Slots)
	case r.Slots > 0:
		cause = fmt.Sprintf("it gives both a rate (%g Gb/s) and slots (%d)", r.Gbps, r.Slots)
	case !isPositive(r.Gbps):
		cause = fmt.Sprintf("rate %g Gb/s is not a positive, finite number", r.Gbps)
	default:
		cause = fmt.Sprintf("no line rate carries %g Gb/s (the highest is %g)", r.Gbps, v.modes.maxGbps)
	}
	return fmt.Errorf("spectrum: %w: %s", ErrBadRequest, cause)
}

func (v *View) isSound(r Request) bool {
	return v.topo.HasNode(r.Source) && v.topo.HasNode(r.Target) && r.Source != r.Target && v.modes.carries(r)
}

func isPositive(x float64) bool { return x > 0 && x <= math.MaxFloat64 }
