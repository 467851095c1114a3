package linesystem

import "math"

// Equipment is the part of GNPy's equipment file for which a gn.Line has no fields of its own.
type Equipment struct {
	// Amplifiers are in the order of the file, which decides between types that are equally good.
	Amplifiers []*AmplifierType
	// ROADMs has the types of ROADM by name. The default type has the empty name. It gives no OSNR
	// for add and drop, because the line holds that.
	ROADMs map[string]*ROADM
	// Fibers has the types of fiber by their names in lower case. The line's own fiber has the empty
	// name.
	Fibers map[string]FiberType
	// Loads are the ranges that the design load fills. The default one comes first.
	Loads []Band
	// TransmitterDBm is the power with which a transmitter sends. The default is the launch power.
	TransmitterDBm Optional

	// Power decides the launch power into each span.
	Power PowerRule
	// ExtendedGainDB is how far the design may drive an amplifier beyond its greatest flat gain.
	ExtendedGainDB float64
	// RamanBelowDBPerKm is the attenuation below which a fiber may end at a Raman amplifier.
	RamanBelowDBPerKm float64
}

// PowerRule says how the launch power follows the loss of a span.
type PowerRule struct {
	// KeepsGains says that an amplifier's own gain, if it has one, decides the power.
	KeepsGains bool
	// The power lies Slope dB above the line's launch power for each dB that the span loses beyond
	// ReferenceLossDB. That offset is rounded to StepDB, and kept between LowDB and HighDB.
	ReferenceLossDB, Slope float64
	LowDB, HighDB, StepDB  float64
}

// FiberType has the figures of a type of fiber that a gn.Fiber lacks.
type FiberType struct {
	PMDPsPerSqrtKm float64
	// HasArea says that the type gives its effective area. GNPy then takes no notice of any gamma.
	HasArea bool
	// Unmodeled is as for an [Element].
	Unmodeled []string
}

// AmplifierType is one entry of the equipment's amplifiers.
type AmplifierType struct {
	Name  string
	Model NoiseModel
	// Band is the range that it amplifies.
	Band Band
	// MinGainDB and MaxGainDB are the range of its flat gain. MaxPowerDBm limits its total output.
	MinGainDB, MaxGainDB, MaxPowerDBm float64
	// BestNoiseFigureDB is the noise figure at the greatest gain, and WorstNoiseFigureDB that at the
	// least. The model [FixedGain] has only the first.
	BestNoiseFigureDB, WorstNoiseFigureDB float64
	// Polynomial has the coefficients of the models that need them, the highest power first.
	Polynomial []float64
	// Parts are the two stages of a [DualStage] amplifier, or the members of a [Multiband] one.
	// They have no parts of their own.
	Parts []*AmplifierType

	// ForDesign says that the design may choose this type where nothing restricts the choice.
	ForDesign bool
	// IsRaman says that it pumps the fiber before it.
	IsRaman bool
	// SetsAttenuator says that it turns spare gain into attenuation at its output, for less noise.
	SetsAttenuator bool
	PMDPs, PDLdB   float64

	// Missing says why the model is [Unknown], in words that follow "because".
	Missing string
	// Unmodeled is as for an [Element].
	Unmodeled []string
}

// NoiseModel says how an amplifier's noise figure depends on its gain or its input.
type NoiseModel int

// The models, with GNPy's type_def for each.
const (
	// Unknown is for a type whose description is incomplete. The line's own noise figure stands in.
	Unknown          NoiseModel = iota
	FixedGain                   // fixed_gain
	VariableGain                // variable_gain
	Fitted                      // advanced_model
	DualStage                   // dual_stage
	OpenROADM                   // openroadm
	OpenROADMPreamp             // openroadm_preamp
	OpenROADMBooster            // openroadm_booster
	Multiband                   // multi_band
)

// NoLimit is a gain in dB, or a power in dBm, that stands for the absence of a limit.
const NoLimit = 1000

// GammaPerWKm returns the nonlinear coefficient at 1550 nm of a fiber with an effective area in m².
func GammaPerWKm(areaM2 float64) float64 {
	const nonlinearIndex, wavelengthM = 2.6e-20, 1550e-9
	return 1e3 * 2 * math.Pi * nonlinearIndex / (wavelengthM * areaM2)
}
