package topoio

import (
	"cmp"
	"slices"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/linesystem"
	"github.com/flexgrid-go/eon/topology"
)

// referenceHz is where a loss that varies with frequency is read.
const referenceHz = 299_792_458 / 1550e-9

// spanMaker gathers the elements of a GNPy chain into spans.
type spanMaker struct {
	spans []topology.Span
	open  topology.Span
	// ratedKm is how much of the open span has a loss a km, and longestKm its longest fiber.
	ratedKm, longestKm float64
	afterFiber         bool
}

// add takes the next element, with its length if it is a fiber.
func (m *spanMaker) add(e *element, km float64) (err error) {
	switch {
	case e.isFiber():
		if m.afterFiber { // GNPy puts an amplifier between two fibers
			m.end()
		}
		err = m.addFiber(e, km)
	case e.kind == "fused":
		var db float64
		db, err = e.loss(e.Get("params").Get("loss"), linesystem.FusedLossDB)
		m.addLoss(db)
	case e.kind == "edfa" || e.kind == "multiband_amplifier":
		m.end()
	default:
		return nil
	}
	m.afterFiber = e.isFiber()
	return err
}

// addLoss puts a loss within a span at its end, which errs toward more nonlinear noise.
func (m *spanMaker) addLoss(db float64) {
	if m.open.Km == 0 {
		m.open.InputLossDB += db
	} else {
		m.open.OutputLossDB += db
	}
}

func (m *spanMaker) addFiber(e *element, km float64) error {
	params := e.Get("params")
	perKm, errPerKm := e.lossPerKm()
	in, errIn := e.loss(params.Get("con_in"), 0)
	pad, errPad := e.loss(params.Get("att_in"), 0)
	out, errOut := e.loss(params.Get("con_out"), 0)
	for _, lumped := range params.Get("lumped_losses").Items() {
		db, err := e.loss(lumped.Get("loss"), 0)
		out, errOut = out+db, cmp.Or(errOut, err)
	}
	m.addLoss(in + pad)
	m.open.Km += km
	m.addLoss(out)
	if perKm > 0 && km > 0 {
		m.ratedKm += km
		m.open.LossDBPerKm += float64((perKm - m.open.LossDBPerKm) * (km / m.ratedKm))
	}
	if km > m.longestKm {
		m.longestKm, m.open.FiberType = km, e.Get("type_variety").String()
	}
	return cmp.Or(errPerKm, errIn, errPad, errOut)
}

// end closes the open span, and returns all so far.
func (m *spanMaker) end() []topology.Span {
	if m.open.Km > 0 {
		m.spans = append(m.spans, m.open)
	}
	*m = spanMaker{spans: m.spans}
	return m.spans
}

func (e *element) loss(v *tree.Value, otherwise float64) (float64, error) {
	db, given, err := v.Number()
	if err == nil && !given {
		return otherwise, nil
	} else if db < 0 {
		err = textfile.Errorf(v.Line, "element %s has a negative %s", textfile.Quote(e.uid), cmp.Or(v.Key, "loss_coef or frequency"))
	}
	return db, err
}

// lossPerKm reads one figure, two lists of values and frequencies, or YANG's list of pairs.
func (e *element) lossPerKm() (float64, error) {
	coef := firstGiven(e.Get("params"), "loss_coef", "loss_coef_per_frequency")
	if len(coef.Items()) == 0 {
		return e.loss(coef, 0)
	}
	values, frequencies := coef.Get("value").Items(), coef.Get("frequency").Items()
	if one := coef.Get("value"); one != nil && len(values) == 0 {
		return e.loss(one, 0)
	} else if one == nil {
		for _, pair := range coef.Children {
			values, frequencies = append(values, pair.Get("loss_coef_value", "value")), append(frequencies, pair.Get("frequency"))
		}
	}
	if len(values) != len(frequencies) || slices.ContainsFunc(slices.Concat(values, frequencies), (*tree.Value).IsEmpty) {
		return 0, textfile.Errorf(coef.Line, "the loss_coef of fiber %s needs a value for each frequency", textfile.Quote(e.uid))
	}
	curve := make([]lossAt, len(values))
	for i := range curve {
		hz, errHz := e.loss(frequencies[i], 0)
		perKm, err := e.loss(values[i], 0)
		if err := cmp.Or(errHz, err); err != nil {
			return 0, err
		}
		curve[i] = lossAt{hz, perKm}
	}
	return atReference(curve), nil
}

type lossAt struct{ hz, perKm float64 }

func atReference(curve []lossAt) float64 {
	slices.SortStableFunc(curve, func(a, b lossAt) int { return cmp.Compare(a.hz, b.hz) })
	switch i := slices.IndexFunc(curve, func(p lossAt) bool { return p.hz >= referenceHz }); i {
	case -1:
		return curve[len(curve)-1].perKm
	case 0:
		return curve[0].perKm
	default:
		low, high := curve[i-1], curve[i]
		return low.perKm + float64((high.perKm-low.perKm)*((referenceHz-low.hz)/(high.hz-low.hz)))
	}
}

// setSpans gives each link its spans and its chain. A direction that has none mirrors the other.
func (f *File) setSpans(fibers []arc, spans map[int32][]topology.Span, chains map[int32]*linesystem.Chain) {
	if len(spans) == 0 && len(chains) == 0 {
		return
	}
	for _, a := range fibers {
		there, back := spans[a.link], spans[a.reverse]
		if back == nil || a.reverse == a.link {
			back = reversed(there)
		} else if there == nil {
			there = reversed(back)
		}
		chainThere, chainBack := chains[a.link], chains[a.reverse]
		if chainBack == nil || a.reverse == a.link {
			chainBack = mirrored(chainThere)
		} else if chainThere == nil {
			chainThere = mirrored(chainBack)
		}
		f.Spans = append(f.Spans, withChain(there, chainThere), withChain(back, chainBack))
	}
}

// withChain returns a link's spans, each with a pointer to its chain. A link that has a chain and no
// spans gets one blank span to hold the pointer, which package gn does not take for a given span.
func withChain(spans []topology.Span, chain *linesystem.Chain) []topology.Span {
	if chain == nil {
		return spans
	}
	if len(spans) == 0 {
		spans = []topology.Span{{}}
	}
	own := *chain
	for _, s := range spans {
		own.Summary = append(own.Summary, linesystem.SpanSummary{
			Km: s.Km, LossDBPerKm: s.LossDBPerKm, InputLossDB: s.InputLossDB, OutputLossDB: s.OutputLossDB,
			FiberType: s.FiberType,
		})
	}
	sealed := (*topology.Chain)(own.Sealed())
	linked := slices.Clone(spans)
	for i := range linked {
		linked[i].Chain = sealed
	}
	return linked
}

func mirrored(chain *linesystem.Chain) *linesystem.Chain {
	if chain == nil {
		return nil
	}
	back := *chain
	back.Mirrored = true
	return &back
}

func reversed(spans []topology.Span) (back []topology.Span) {
	for _, s := range slices.Backward(spans) {
		s.InputLossDB, s.OutputLossDB = s.OutputLossDB, s.InputLossDB
		back = append(back, s)
	}
	return back
}
