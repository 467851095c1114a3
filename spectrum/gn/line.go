package gn

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Line describes the line system of a whole network: its fibers, its amplifiers, and the load that
// it is designed for. The zero Line is not valid. Begin with [DefaultLine] and change what differs,
// or read a Line from a file with package lineio. The defaults named below are those of DefaultLine.
type Line struct {
	// Fiber is the fiber of every span that names no type, or a type that FiberTypes lacks. Such a
	// type gets a warning, unless it is "SSMF". The default is standard single-mode fiber.
	//
	// Here and in FiberTypes, the dispersion slope and the Raman gain are ignored unless the network
	// uses several bands.
	Fiber Fiber `json:"fiber"`
	// FiberTypes describes the types of fiber that a topology's spans name. Names match in any
	// letter case. The default is none.
	FiberTypes map[string]Fiber `json:"fiber_types,omitempty"`

	// SpanKm is the greatest distance between amplifiers, in km. A link for which no spans are given
	// is divided into equal spans that are no longer than this. The default is 100.
	SpanKm float64 `json:"span_km"`
	// CutAboveKm is the longest given span, in km, that is kept whole. A longer one is divided by
	// SpanKm too. With 0, every given span is kept whole. The default is 150.
	CutAboveKm float64 `json:"cut_above_km"`
	// InputLossDB is the connector loss at the start of a span that gives none of its own, in dB.
	// The default is 0.
	InputLossDB float64 `json:"input_loss_db"`
	// OutputLossDB is the connector loss at the end of a span that gives none of its own, in dB. The
	// default is 0.
	OutputLossDB float64 `json:"output_loss_db"`
	// AgingLossDB is an allowance for aging and repairs, in dB, that is added to the loss at the end
	// of every span. The default is 0.
	AgingLossDB float64 `json:"aging_loss_db"`
	// MinSpanLossDB is the least loss of a span, in dB. A span that loses less, even with aging, is
	// padded to this loss by an attenuator at its start. The default is 0.
	MinSpanLossDB float64 `json:"min_span_loss_db"`
	// NoiseFigureDB is the noise figure of every amplifier, in dB. The default is 6.5.
	NoiseFigureDB float64 `json:"noise_figure_db"`
	// NodeLossDB is the loss of a node, such as a ROADM, in dB. Each link has one more amplifier to
	// make up for it. With 0 there is no such amplifier. The default is 20.
	NodeLossDB float64 `json:"node_loss_db"`

	// GBd is the symbol rate of the design load, in gigabaud. The design load fills every band with
	// identical channels. The default is 32.
	GBd float64 `json:"gbd"`
	// SpacingGHz is the spacing of the design load's channels, in GHz. The default is 50.
	SpacingGHz float64 `json:"spacing_ghz"`
	// PowerDBm is the launch power of each of the design load's channels, in dBm. The default is 0.
	PowerDBm float64 `json:"power_dbm"`

	// TransmitterOSNRdB is the OSNR of a transmitter, in dB in 0.1 nm, as data sheets give it. With
	// 0, the transmitter adds no noise. The default is 40.
	TransmitterOSNRdB float64 `json:"transmitter_osnr_db"`
	// AddDropOSNRdB is the OSNR of adding and dropping a channel, in dB in 0.1 nm. With 0, they add
	// no noise. The default is 38.
	AddDropOSNRdB float64 `json:"add_drop_osnr_db"`
	// MarginDB is the system margin, in dB, that [Line.Configure] gives to a config that has none of
	// its own. The default is 0.
	MarginDB float64 `json:"margin_db"`

	// Equipment is set if the line was read from GNPy's equipment file. Each link is then designed
	// as GNPy designs it: amplifiers have types, and launch power follows each span's loss. The
	// fields above still count, with these differences. A fiber is cut from CutAboveKm on, into
	// pieces near 90 km, whatever SpanKm is. NoiseFigureDB serves only an amplifier that the
	// equipment does not describe, and NodeLossDB only a ROADM with no target power.
	// AddDropOSNRdB is that of the default type of ROADM. The default is nil.
	Equipment *Equipment `json:"-"`
}

// DefaultLine returns a typical line system: standard single-mode fiber in spans of at most 100 km,
// loaded with a channel of 32 GBd and 0 dBm every 50 GHz, and with no margin. The fiber has a loss
// of 0.2 dB/km, a dispersion of 16.7 ps/(nm km) and a gamma of 1.27 /(W km). The noise figure of
// 6.5 dB was fitted so that the results are near those of networks that GNPy designs.
func DefaultLine() Line {
	return Line{
		Fiber: Fiber{
			LossDBPerKm:         0.2,
			DispersionPsPerNmKm: 16.7,
			SlopePsPerNm2Km:     0.067,
			GammaPerWKm:         1.27,
			RamanPerWKmTHz:      0.028,
		},
		SpanKm:            100,
		CutAboveKm:        150,
		NoiseFigureDB:     6.5,
		NodeLossDB:        20,
		GBd:               32,
		SpacingGHz:        50,
		TransmitterOSNRdB: 40,
		AddDropOSNRdB:     38,
	}
}

// Validate returns an error if a figure of the line is impossible. The error names the figure by its
// JSON key. The other methods of Line call Validate themselves.
func (l Line) Validate() error {
	if err := l.check(); err != nil {
		return fmt.Errorf("gn: %w", err)
	}
	return nil
}

// terminalNoise returns the ratio of noise to signal of the transmitter, add and drop together.
func (l Line) terminalNoise() float64 {
	return noiseOfOSNR(l.TransmitterOSNRdB, l.GBd) + noiseOfOSNR(l.AddDropOSNRdB, l.GBd)
}

// channelIn returns the channel that fills a range of frequencies as a channel of the design load
// fills its spacing. Its symbol rate and its power scale together, so its power density is that of
// the design load.
func (l Line) channelIn(lowGHz, widthGHz float64) Channel {
	scale := widthGHz / l.SpacingGHz
	return Channel{
		CenterTHz: (lowGHz + widthGHz/2) / 1e3,
		GBd:       l.GBd * scale,
		PowerDBm:  l.PowerDBm + decibels(scale),
	}
}

// fiberNamed returns the fiber of a type. For a type that is not known, that is the line's Fiber.
func (l Line) fiberNamed(name string) (f Fiber, known bool) {
	if f, ok := l.FiberTypes[name]; ok {
		return f, true
	}
	// Sorting makes the choice repeatable if two names differ only in letter case.
	for _, other := range slices.Sorted(maps.Keys(l.FiberTypes)) {
		if strings.EqualFold(name, other) {
			return l.FiberTypes[other], true
		}
	}
	return l.Fiber, name == "" || strings.EqualFold(name, "SSMF")
}
