// Package linesystem holds the description of a line system as GNPy's files give it: the [Chain] of
// elements on each link, and the equipment whose types they name.
//
// It is plain data. The readers fill it in, and package gn designs the line from it. Nobody changes
// it once it has been read, so it may be shared.
package linesystem

// Optional is a figure that a file may leave out. Unlike a plain number, it tells 0 from absent.
type Optional struct {
	Value float64
	Given bool
}

// Given returns a figure that is present.
func Given(x float64) Optional { return Optional{Value: x, Given: true} }

// Or returns the figure, or a default if it is absent.
func (o Optional) Or(otherwise float64) float64 {
	if o.Given {
		return o.Value
	}
	return otherwise
}

// Chain is one direction of a link: the elements that a signal passes from one ROADM to the next.
// It has only those that the file has, and not the amplifiers that a design would add.
type Chain struct {
	// From and To are the ROADMs at its ends. Nil stands for a ROADM of the default type.
	From, To *ROADM
	Elements []Element
	// Mirrored says that the file lacks this direction. The chain is then that of the opposite
	// direction, From and To included, so that both directions get the same noise.
	Mirrored bool
	// Summary has the spans that were made of the chain for the link. If the link's spans no longer
	// equal these, a program has changed them, and they count in place of the chain.
	Summary []SpanSummary
}

// SpanSummary has the figures of a topology.Span.
type SpanSummary struct {
	Km, LossDBPerKm, InputLossDB, OutputLossDB float64
	FiberType                                  string
}

// Kind tells the elements of a chain apart.
type Kind int

// The kinds of element.
const (
	// FiberKind is a length of fiber.
	FiberKind Kind = iota
	// FusedKind is a splice or another passive loss. No amplifier is added beside it.
	FusedKind
	// AmplifierKind is an amplifier for one band.
	AmplifierKind
	// MultibandKind is a set of amplifiers side by side, one for each band.
	MultibandKind
)

// FusedLossDB is the loss of a fused element that gives none.
const FusedLossDB = 1

// Element is one piece of a chain. Only the fields for its kind are set.
type Element struct {
	Kind Kind
	// Name is the element's own name, by which warnings and a ROADM's settings refer to it.
	Name string
	// Type names its type in the equipment. An amplifier with no type has one chosen for it.
	Type string

	// Fiber has the figures of a fiber.
	Fiber Fiber
	// LossDB is the loss of a fused element. The default is [FusedLossDB].
	LossDB Optional
	// Settings are those of an amplifier for one band.
	Settings Settings
	// Bands are the amplifiers within a multiband amplifier, each with its Type and Settings. If
	// there are none, they follow from the element's own type.
	Bands []Element
	// Choices are the types from which to choose an amplifier that has none.
	Choices []string

	// Unmodeled names what else the file says of the element, for a warning. Each entry is a noun,
	// such as "a loss that varies with frequency".
	Unmodeled []string
}

// IsAmplifier reports whether the element is an amplifier of either kind.
func (e *Element) IsAmplifier() bool { return e.Kind == AmplifierKind || e.Kind == MultibandKind }

// Fiber has the figures of one fiber. Those that are absent come from its type, or from the line.
type Fiber struct {
	Km float64
	// LossDBPerKm is the attenuation at 1550 nm. A fiber cannot be lossless, so 0 means absent.
	LossDBPerKm float64
	// InputConnectorDB and OutputConnectorDB are the losses of its connectors.
	InputConnectorDB, OutputConnectorDB Optional
	// AttenuatorDB is the loss of an attenuator at its input.
	AttenuatorDB float64
	// LumpedDB is the sum of the losses at points along it.
	LumpedDB float64

	DispersionPsPerNmKm Optional
	SlopePsPerNm2Km     Optional
	EffectiveAreaUm2    Optional
	GammaPerWKm         Optional
	PMDPsPerSqrtKm      Optional
}

// Settings are what the operator has set on an amplifier. The design decides those that are absent.
type Settings struct {
	// GainDB counts only if the line is designed by gain, and not by power.
	GainDB Optional
	// DeltaPowerDB is how far the output, before the attenuator, lies above the line's launch power.
	DeltaPowerDB Optional
	// OutputAttenuatorDB is the loss of the variable attenuator (VOA) at the output.
	OutputAttenuatorDB Optional
	// TiltDB is the tilt of the gain across the band.
	TiltDB float64
}

// ROADM has the settings of one ROADM, or of a type of ROADM. What a ROADM leaves out comes from its
// type.
type ROADM struct {
	Name string
	// Type is empty for the default type.
	Type string
	// Target is the power with which each channel leaves the ROADM. DegreeTargets has exceptions, by
	// the name of the first element of a chain.
	Target        Target
	DegreeTargets map[string]Target
	// AddDropOSNRdB is the OSNR, in 0.1 nm, of adding and dropping together.
	AddDropOSNRdB Optional
	PMDPs, PDLdB  Optional
	// Boosters and Preamps are the types from which to choose the amplifiers after and before the
	// ROADM. A nil list is absent. An empty one lifts the restriction of the ROADM's type.
	Boosters, Preamps []string
	// Bands are the bands for which its links are designed. DegreeBands has exceptions, as above.
	Bands       []Band
	DegreeBands map[string][]Band
	// Unmodeled is as for an [Element].
	Unmodeled []string
}

// Target is the power to which a ROADM levels each channel. The zero Target is absent.
type Target struct {
	Unit  TargetUnit
	Value float64
}

// TargetUnit says what a ROADM holds equal among its channels.
type TargetUnit int

// The units of a target.
const (
	// DBm is a power for each channel.
	DBm TargetUnit = iota + 1
	// MilliwattsPerGBd is a power in proportion to the symbol rate.
	MilliwattsPerGBd
	// MilliwattsPerGHz is a power in proportion to the spacing.
	MilliwattsPerGHz
)
