package sim

import (
	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/sim/internal/eventloop"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Event is something that happened in a simulation: an arrival, a departure, or the cut or repair
// of a fiber. An experiment's Observe function sees each event just after it took effect. For a
// cut or a repair, that is after the restoration that follows it. If a risk group or a node fails
// or is repaired, there is an event for each fiber that changes its state, all at the same time.
//
// Requests that are placed together (see [Trace]) each have their event at their own place in the
// trace. The View shows them all from the first of those events on.
type Event struct {
	// Strategy, Load and Replication say which replication the event is part of.
	Strategy    string
	Load        float64
	Replication int
	// Time is the simulated time, in mean holding times or in the trace's unit.
	Time float64
	Kind EventKind
	// Counted is false during the warm-up.
	Counted bool
	// Request is the request that arrived or departed.
	Request spectrum.Request
	// Holding is the holding time of a request that arrived.
	Holding float64
	// Grant is the lightpath that was set up or released, if any. Of a service with several
	// lightpaths, it is the first.
	Grant eon.Grant
	// Reason says why the request was blocked, if it was.
	Reason spectrum.Reason
	// Link is one direction of the fiber that was cut or repaired.
	Link topology.LinkID
	// View is the network. It is valid only until Observe returns.
	View *spectrum.View
}

// EventKind says what happened in an [Event].
type EventKind int

// The kinds of event.
const (
	Provisioned   = EventKind(eventloop.Provisioned)   // a request arrived and was carried
	Blocked       = EventKind(eventloop.Blocked)       // a request arrived and was blocked
	Released      = EventKind(eventloop.Released)      // a service's holding time ended
	FiberCut      = EventKind(eventloop.FiberCut)      // a fiber went out of service
	FiberRepaired = EventKind(eventloop.FiberRepaired) // a fiber returned to service
)

// String returns "provisioned", "blocked", "released", "cut" or "repaired".
func (k EventKind) String() string {
	names := map[EventKind]string{
		Provisioned: "provisioned", Blocked: "blocked", Released: "released", FiberCut: "cut", FiberRepaired: "repaired",
	}
	return names[k]
}
