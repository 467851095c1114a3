package topology

import (
	"reflect"

	"github.com/flexgrid-go/eon/internal/linesystem"
)

// Span is a length of fiber that ends at an amplifier, as a topology file describes it. A link is
// a chain of spans. A [Topology] does not hold them: package topoio returns them beside it, and
// package spectrum/gn works out each link's noise from them.
//
// A field that is zero was not given. Package gn then takes it from its description of the line
// system.
type Span struct {
	// Km is the length in km. The spans of a link that have no length share equally what the others
	// leave of the link's length.
	Km float64
	// LossDBPerKm is the fiber's attenuation, in dB/km.
	LossDBPerKm float64
	// InputLossDB and OutputLossDB are the losses of connectors and splices at the start and at the
	// end of the span, in dB.
	InputLossDB, OutputLossDB float64
	// FiberType names the kind of fiber, such as "SSMF".
	FiberType string
	// Chain is set if the span comes from one of GNPy's files. All the spans of a link have the same
	// one. Package gn follows it if the line has GNPy's equipment, unless the other fields of the
	// link's spans have been changed since they were read.
	Chain *Chain `json:"-"`
}

// Chain is all that a GNPy network says of one link: the ROADMs at its ends, and each fiber, splice
// and amplifier between them, with their settings. Package topoio makes it and package gn reads it.
type Chain linesystem.SealedChain

// Equal reports whether two chains, which may be nil, say the same. It lets go-cmp compare spans.
func (c *Chain) Equal(other *Chain) bool { return reflect.DeepEqual(c, other) }
