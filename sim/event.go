package sim

import (
	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/spectrum"
)

// Event is an arrival or a departure, just after it took effect.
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
)

// String returns "provisioned", "blocked" or "released".
func (k EventKind) String() string {
	return map[EventKind]string{Provisioned: "provisioned", Blocked: "blocked", Released: "released"}[k]
}
