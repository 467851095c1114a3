package sim

import (
	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Event is an arrival, a departure, or a cut or repair with the restoration that follows it,
// just after it took effect.
type Event struct {
	Strategy    string
	Load        float64
	Replication int
	Time        float64
	Kind        EventKind
	// Counted is false during the warm-up.
	Counted bool
	Request spectrum.Request
	// Holding is that of an arrival.
	Holding float64
	// Grant is the lightpath that was set up or released, if any.
	Grant eon.Grant
	// Reason is set if the request was blocked.
	Reason spectrum.Reason
	// Link is of the fiber that was cut or repaired.
	Link topology.LinkID
	// View is the network. It holds only during the call.
	View *spectrum.View
}

// EventKind says what happened.
type EventKind int

// The kinds of event.
const (
	Provisioned EventKind = iota
	Blocked
	Released
	FiberCut
	FiberRepaired
)

// String returns "provisioned", "blocked", "released", "cut" or "repaired".
func (k EventKind) String() string {
	return map[EventKind]string{Provisioned: "provisioned", Blocked: "blocked", Released: "released", FiberCut: "cut", FiberRepaired: "repaired"}[k]
}
