// Package design works out a link's amplifiers and powers as GNPy 2.12.1 does, from the link's chain
// of elements and the equipment. No number in it is fitted.
//
// [Designer.Link] applies the rules in order, and each has a file:
//
//   - layout.go cuts long fibers, adds the missing amplifiers, and gives spans their connectors,
//     aging and padding;
//   - bands.go finds the bands for which the link is designed;
//   - power.go walks from the ROADM's output, and sets each amplifier's gain;
//   - choose.go chooses a type for each amplifier that has none.
//
// [Designer.Carry] then sends a load along the result. The gains stay as they were designed, unless an
// amplifier saturates, and noisefigure.go gives each amplifier's noise.
//
// Powers are in dBm for one channel, unless a name says that they are totals.
package design

import (
	"fmt"
	"math"

	"github.com/flexgrid-go/eon/internal/linesystem"
)

// Rules are the figures of a line that the design follows, beside its equipment. They have the
// meanings of the fields of a gn.Line.
type Rules struct {
	GBd, SpacingGHz, PowerDBm float64
	// MaxKm is the length from which a fiber is cut. It may be infinite.
	MaxKm                               float64
	InputConnectorDB, OutputConnectorDB float64
	AgingDB, MinSpanLossDB              float64
	// NoiseFigureDB stands in for an amplifier that the equipment does not describe, and NodeLossDB
	// for a ROADM with no target.
	NoiseFigureDB, NodeLossDB float64
	AddDropOSNRdB             float64
}

// Designer designs the links of one network. It is not safe for concurrent use.
type Designer struct {
	rules     Rules
	equipment *linesystem.Equipment
	types     map[string]*linesystem.AmplifierType
	notes     *linesystem.Notes
	// cutPieces counts the pieces into which fibers have been cut so far.
	cutPieces float64
}

// New returns a designer that adds its warnings to notes. The equipment must have a load.
func New(rules Rules, equipment *linesystem.Equipment, notes *linesystem.Notes) *Designer {
	d := &Designer{rules: rules, equipment: equipment, notes: notes, types: map[string]*linesystem.AmplifierType{}}
	for _, t := range equipment.Amplifiers {
		d.types[t.Name] = t
	}
	return d
}

// Link is one direction of a link, as designed.
type Link struct {
	// Target is the power with which channels leave the ROADM at its start.
	Target linesystem.Target
	// Paths has the way of each band through the link. There is at least one.
	Paths []Path
	// IsPassive says that the link has no amplifier.
	IsPassive bool
	// DispersionPsPerNm is the size of the link's dispersion. PMDPs and PDLdB are those of its worst
	// band, without the ROADMs.
	DispersionPsPerNm, PMDPs, PDLdB float64
}

// Path is the way of one band through a link.
type Path struct {
	// Band is the letter of the band, such as "C".
	Band string
	// Load is the range that the design load would fill, and Passband the range that all the
	// amplifiers cover.
	Load, Passband linesystem.Band
	// Stages are the fibers, losses and amplifiers, in order.
	Stages []Stage
}

// Stage is one step of a path: a loss, and then a fiber, an amplifier or nothing.
type Stage struct {
	// LossDB is all that the signal loses between the start of the previous stage's fiber, or the
	// output of its amplifier, and this stage.
	LossDB float64
	Fiber  *linesystem.Fiber
	// Amplifier works at GainDB.
	Amplifier *linesystem.AmplifierType
	GainDB    float64
}

// Link designs one chain. Each of its fibers must have its attenuation, dispersion and PMD filled in.
func (d *Designer) Link(chain *linesystem.Chain) (Link, error) {
	from, to := d.ROADM(chain.From), d.ROADM(chain.To)
	elements, err := d.cutFibers(chain.Elements)
	if err != nil {
		return Link{}, err
	}
	elements = addAmplifiers(elements, from.Name)
	d.addConnectors(elements)
	d.padSpans(elements)
	d.noteElements(chain)

	// A ROADM knows each of its links, or degrees, by the name of the first element.
	degree := to.Name
	if len(elements) > 0 {
		degree = elements[0].Name
	}
	link := Link{Target: from.Target, IsPassive: true}
	if target, ok := from.DegreeTargets[degree]; ok {
		link.Target = target
	}
	for i := range elements {
		link.IsPassive = link.IsPassive && !elements[i].IsAmplifier()
	}
	isMultiband := link.IsPassive || needsMultiband(chain.Elements, &from, degree)
	for _, band := range d.designBands(chain.Elements, &from, degree, isMultiband) {
		w := walk{Designer: d, elements: elements, band: band, isMultiband: isMultiband, from: &from, to: &to}
		link.Paths = append(link.Paths, w.path(OutputDBm(link.Target, d.rules.GBd, d.rules.SpacingGHz)))
	}
	link.addImpairments()
	return link, nil
}

// addImpairments adds up dispersion as it is, and PMD and PDL by their squares.
func (l *Link) addImpairments() {
	for _, path := range l.Paths {
		var dispersion, pmdSquared, pdlSquared float64
		for _, s := range path.Stages {
			if f := s.Fiber; f != nil {
				dispersion += f.DispersionPsPerNmKm.Value * f.Km
				pmdSquared += f.PMDPsPerSqrtKm.Value * f.PMDPsPerSqrtKm.Value * f.Km
			}
			if a := s.Amplifier; a != nil {
				pmdSquared += a.PMDPs * a.PMDPs
				pdlSquared += a.PDLdB * a.PDLdB
			}
		}
		l.DispersionPsPerNm = math.Abs(dispersion)
		l.PMDPs = max(l.PMDPs, math.Sqrt(pmdSquared))
		l.PDLdB = max(l.PDLdB, math.Sqrt(pdlSquared))
	}
}

// noteElements warns of what the file says of a chain, and the design does not follow.
func (d *Designer) noteElements(chain *linesystem.Chain) {
	for _, e := range chain.Elements {
		d.NoteUnmodeled(e.Unmodeled, e.Name)
	}
	if chain.From == nil || len(chain.Elements) == 0 || chain.Elements[0].Kind != linesystem.FiberKind {
		return
	}
	fiber := chain.Elements[0].Name
	_, hasTarget := chain.From.DegreeTargets[fiber]
	if hasTarget || chain.From.DegreeBands[fiber] != nil {
		d.notes.Add("a ROADM's setting for a degree is ignored, as in GNPy, since it names a fiber and not the booster before it", fiber)
	}
}

// NoteUnmodeled warns of things that the named element has, and that no figure takes into account.
func (d *Designer) NoteUnmodeled(things []string, element string) {
	for _, thing := range things {
		d.notes.Add(fmt.Sprintf("%s is not modeled, so the SNR may be too good", thing), element)
	}
}

func decibels(ratio float64) float64 { return 10 / math.Ln10 * math.Log(ratio) }

func linear(db float64) float64 { return math.Exp(db * (math.Ln10 / 10)) }
