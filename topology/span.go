package topology

// Span is a stretch of fiber that ends at an amplifier, as a file gives it. A figure that is 0
// is left to the description of the line: see package spectrum/gn.
type Span struct {
	Km          float64
	LossDBPerKm float64
	// InputLossDB and OutputLossDB are those of connectors and splices at its two ends.
	InputLossDB, OutputLossDB float64
	// FiberType names the kind of fiber, such as "SSMF".
	FiberType string
}
