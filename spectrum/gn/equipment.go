package gn

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/linesystem"
	"github.com/flexgrid-go/eon/spectrum/gn/internal/design"
	"github.com/flexgrid-go/eon/topology"
)

// Equipment is what GNPy's equipment file says beyond the other fields of a [Line]: the types of
// amplifier and ROADM, the rule for launch power, the fibers' PMD, and the range of the design load.
// Package lineio makes it.
type Equipment linesystem.SealedEquipment

// Equal reports whether e and other, which may be nil, say the same. It lets go-cmp compare lines.
func (e *Equipment) Equal(other *Equipment) bool { return reflect.DeepEqual(e, other) }

func (e *Equipment) content() *linesystem.Equipment {
	return (*linesystem.SealedEquipment)(e).Content()
}

// designedLine is a line with equipment, designed for every link of a topology.
type designedLine struct {
	line      Line
	equipment *linesystem.Equipment
	topo      *topology.Topology
	designer  *design.Designer
	links     []design.Link      // by link ID
	roadms    []linesystem.ROADM // by node ID, with all their settings
	notes     linesystem.Notes
}

// newDesignedLine designs every link of a line that has equipment.
func newDesignedLine(l Line, t *topology.Topology, spans [][]topology.Span) (*designedLine, error) {
	if err := l.Validate(); err != nil {
		return nil, err
	}
	if t == nil || t.NumNodes() == 0 {
		return nil, errors.New("gn: there is no topology")
	}
	if len(l.Equipment.content().Loads) == 0 {
		return nil, errors.New("gn: the line's Equipment is empty: read it with package lineio, or leave it nil")
	}
	d := &designedLine{line: l, equipment: l.Equipment.content(), topo: t}
	d.designer = design.New(l.rules(), d.equipment, &d.notes)
	roadms := make([]*linesystem.ROADM, t.NumNodes())
	for id := range topology.LinkID(t.NumLinks()) {
		chain, err := d.chainOf(id, spans)
		if err != nil {
			return nil, linkError(t, id, err)
		}
		link, err := d.designer.Link(chain)
		if err != nil {
			return nil, linkError(t, id, err)
		}
		d.links = append(d.links, link)
		if ends := t.Link(id); !chain.Mirrored {
			roadms[ends.From] = cmp.Or(roadms[ends.From], chain.From)
			roadms[ends.To] = cmp.Or(roadms[ends.To], chain.To)
		}
	}
	for _, own := range roadms {
		d.roadms = append(d.roadms, d.designer.ROADM(own))
	}
	return d, nil
}

func (l Line) rules() design.Rules {
	return design.Rules{
		GBd:               l.GBd,
		SpacingGHz:        l.SpacingGHz,
		PowerDBm:          l.PowerDBm,
		MaxKm:             cmp.Or(l.CutAboveKm, math.Inf(1)),
		InputConnectorDB:  l.InputLossDB,
		OutputConnectorDB: l.OutputLossDB,
		AgingDB:           l.AgingLossDB,
		MinSpanLossDB:     l.MinSpanLossDB,
		NoiseFigureDB:     l.NoiseFigureDB,
		NodeLossDB:        l.NodeLossDB,
		AddDropOSNRdB:     l.AddDropOSNRdB,
	}
}

// chainOf returns the chain to design for a link, with every figure of its fibers filled in. That is
// the chain of the file if the spans are still as they were read. Otherwise each span is one fiber.
func (d *designedLine) chainOf(id topology.LinkID, all [][]topology.Span) (*linesystem.Chain, error) {
	var spans []topology.Span
	if int(id) < len(all) {
		spans = all[id]
	}
	var chain linesystem.Chain
	if len(spans) > 0 && spans[0].Chain != nil {
		chain = *(*linesystem.SealedChain)(spans[0].Chain).Content()
	}
	if len(spans) > 0 && slices.EqualFunc(spans, chain.Summary, isAsRead) {
		chain.Elements = slices.Clone(chain.Elements)
	} else {
		chain.Elements = d.fibersOf(id, givenSpans(all, id))
	}
	for i := range chain.Elements {
		if e := &chain.Elements[i]; e.Kind == linesystem.FiberKind {
			if err := d.completeFiber(e); err != nil {
				return nil, fmt.Errorf("fiber %.100q: %w", e.Name, err)
			}
		}
	}
	return &chain, nil
}

func isAsRead(s topology.Span, read linesystem.SpanSummary) bool {
	return read == linesystem.SpanSummary{
		Km: s.Km, LossDBPerKm: s.LossDBPerKm, InputLossDB: s.InputLossDB, OutputLossDB: s.OutputLossDB,
		FiberType: s.FiberType,
	}
}

// fibersOf makes a fiber of each span. A link with no spans is one fiber, which the design will cut.
func (d *designedLine) fibersOf(id topology.LinkID, spans []topology.Span) []linesystem.Element {
	km := d.topo.Link(id).Km
	if len(spans) == 0 {
		count := 1.0
		if d.line.CutAboveKm == 0 { // the design would leave it whole, however long it is
			count = max(1, math.Ceil(km/d.line.SpanKm))
		}
		spans = make([]topology.Span, int(count))
	}
	unlessZero := func(db float64) linesystem.Optional { return linesystem.Optional{Value: db, Given: db != 0} }
	name := linkName(d.topo, id)
	defaultKm := shareOfRestKm(km, spans)
	fibers := make([]linesystem.Element, len(spans))
	for i, s := range spans {
		fibers[i] = linesystem.Element{Kind: linesystem.FiberKind, Name: name, Type: s.FiberType, Fiber: linesystem.Fiber{
			Km:                cmp.Or(s.Km, defaultKm),
			LossDBPerKm:       s.LossDBPerKm,
			InputConnectorDB:  unlessZero(s.InputLossDB),
			OutputConnectorDB: unlessZero(s.OutputLossDB),
		}}
	}
	return fibers
}

// completeFiber takes from a fiber's type the figures that it does not give itself, and checks them.
func (d *designedLine) completeFiber(e *linesystem.Element) error {
	usual, known := d.line.fiberNamed(e.Type)
	if !known {
		d.notes.Add(fmt.Sprintf("the line lacks the fiber type %.100q, so its default fiber stands in", e.Type), e.Name)
	}
	kind, known := d.equipment.Fibers[strings.ToLower(e.Type)]
	if !known {
		kind = d.equipment.Fibers[""]
	}
	d.designer.NoteUnmodeled(kind.Unmodeled, e.Name)

	f := &e.Fiber
	if f.DispersionPsPerNmKm.Given && math.Abs(f.DispersionPsPerNmKm.Value) < minDispersion {
		d.designer.NoteUnmodeled([]string{"a dispersion of zero"}, e.Name)
		f.DispersionPsPerNmKm = linesystem.Optional{}
	}
	if f.GammaPerWKm.Given && (kind.HasArea || f.EffectiveAreaUm2.Given) {
		d.notes.Add("a fiber's gamma is ignored, as in GNPy, since it follows from the effective area", e.Name)
		f.GammaPerWKm = linesystem.Optional{}
	}
	if f.EffectiveAreaUm2.Given {
		f.GammaPerWKm = linesystem.Given(linesystem.GammaPerWKm(f.EffectiveAreaUm2.Value * 1e-12))
	}
	f.LossDBPerKm = cmp.Or(f.LossDBPerKm, usual.LossDBPerKm)
	f.DispersionPsPerNmKm = linesystem.Given(f.DispersionPsPerNmKm.Or(usual.DispersionPsPerNmKm))
	f.GammaPerWKm = linesystem.Given(f.GammaPerWKm.Or(usual.GammaPerWKm))
	f.PMDPsPerSqrtKm = linesystem.Given(f.PMDPsPerSqrtKm.Or(kind.PMDPsPerSqrtKm))
	return Span{
		Fiber: modelOf(f), Km: f.Km, InputLossDB: f.InputConnectorDB.Value, OutputLossDB: f.OutputConnectorDB.Value,
	}.check()
}

// modelOf returns a completed fiber as the model takes it. As in GNPy by default, it has no Raman
// scattering, and a dispersion slope only if the element itself gives one.
func modelOf(f *linesystem.Fiber) Fiber {
	return Fiber{
		LossDBPerKm:         f.LossDBPerKm,
		DispersionPsPerNmKm: f.DispersionPsPerNmKm.Value,
		SlopePsPerNm2Km:     f.SlopePsPerNm2Km.Value,
		GammaPerWKm:         f.GammaPerWKm.Value,
	}
}

// pathIn returns the way of a band through a link, or nil if the link does not amplify that band.
func (d *designedLine) pathIn(id topology.LinkID, band string) *design.Path {
	paths := d.links[id].Paths
	for i := range paths {
		if paths[i].Band == band {
			return &paths[i]
		}
	}
	return nil
}

// noiseOn returns the ratio of noise to signal that a path adds to each channel of a load. The
// channels leave the ROADM shiftDB above their powers in the load, and take up widthGHz together.
func (d *designedLine) noiseOn(p *design.Path, l *load, shiftDB, widthGHz float64) ([]float64, error) {
	passage := d.designer.Carry(p, decibels(l.totalWatts*1e3)+shiftDB, widthGHz)
	ratios := make([]float64, len(l.Hz))
	const noTilt = 0
	l.addAmplifierNoise(ratios, passage.AmplifierNoise*linear(-shiftDB), noTilt)
	for _, lit := range passage.Fibers {
		fiber := modelOf(lit.Fiber)
		interference, err := l.interference(interferenceKey{Fiber: fiber})
		if err != nil {
			return nil, err
		}
		// The ratio of interference to signal goes with the square of the power in the fiber.
		strength := linear(shiftDB+lit.GainDB) * fiber.effectiveM(lit.Km)
		for i, ratio := range interference {
			ratios[i] += strength * strength * ratio
		}
	}
	for i, ratio := range ratios {
		if math.IsNaN(ratio) { // only a loss of thousands of dB overflows like this
			ratios[i] = math.Inf(1)
		}
	}
	return ratios, nil
}
