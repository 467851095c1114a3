package design

import (
	"fmt"
	"math"

	"github.com/flexgrid-go/eon/internal/linesystem"
)

// maxCutPieces limits the memory that a network of absurdly long fibers would take.
const maxCutPieces = 250_000

// cutFibers returns a copy of the elements in which each long fiber is cut into equal pieces. Each
// piece has the connectors and the attenuator of the whole. Fibers that are fused together are judged
// one by one, however long they are together.
func (d *Designer) cutFibers(elements []linesystem.Element) ([]linesystem.Element, error) {
	var cut []linesystem.Element
	for _, e := range elements {
		if e.Kind != linesystem.FiberKind || e.Fiber.Km < d.rules.MaxKm {
			cut = append(cut, e)
			continue
		}
		pieces := d.piecesOf(e.Fiber.Km)
		d.cutPieces += pieces
		if d.cutPieces > maxCutPieces {
			return nil, fmt.Errorf("the network's fibers make more than %d spans", maxCutPieces)
		}
		piece := e
		piece.Fiber.Km /= pieces
		piece.Fiber.LumpedDB /= pieces
		if pieces > 1 {
			piece.Name = fmt.Sprintf("%s_(1/%.0f)", e.Name, pieces) // a booster is named after the first piece
		}
		for range int(pieces) {
			cut = append(cut, piece)
		}
	}
	return cut, nil
}

// piecesOf returns the number of pieces for a fiber that is too long. It aims at 90 km, and avoids
// pieces so short that they would need padding.
func (d *Designer) piecesOf(km float64) float64 {
	const usualLossDBPerKm, shortestKm, bestKm = 0.2, 50, 90
	lowKm := max(d.rules.MinSpanLossDB/usualLossDBPerKm, shortestKm)
	aimKm := max(lowKm, min(d.rules.MaxKm, bestKm))
	fewer := math.Floor(km / aimKm)
	more := fewer + 1
	if fewer == 0 {
		return more
	}
	longKm, shortKm := km/fewer, km/more
	longFits := lowKm <= longKm && longKm <= d.rules.MaxKm
	shortFits := lowKm <= shortKm && shortKm <= d.rules.MaxKm
	switch {
	case longFits && !shortFits:
		return fewer
	case shortFits && !longFits:
		return more
	case longKm-aimKm <= aimKm-shortKm && longKm <= d.rules.MaxKm:
		return fewer
	default:
		return more
	}
}

// addAmplifiers puts an amplifier wherever a fiber touches a ROADM or another fiber. So a fused
// element beside a ROADM says that there is no amplifier there.
func addAmplifiers(elements []linesystem.Element, roadm string) []linesystem.Element {
	amplifier := func(name string) linesystem.Element {
		return linesystem.Element{Kind: linesystem.AmplifierKind, Name: name}
	}
	var all []linesystem.Element
	for i, e := range elements {
		isFiber := e.Kind == linesystem.FiberKind
		if isFiber && i == 0 {
			// This is GNPy's name for it, by which the ROADM may give this degree a target.
			all = append(all, amplifier("Edfa_booster_"+roadm+"_to_"+e.Name))
		}
		all = append(all, e)
		if isFiber && (i == len(elements)-1 || elements[i+1].Kind == linesystem.FiberKind) {
			all = append(all, amplifier("the amplifier after "+e.Name))
		}
	}
	return all
}

// addConnectors gives each fiber the line's connectors where it has none of its own, and adds the
// allowance for aging to a fiber that ends its span.
func (d *Designer) addConnectors(elements []linesystem.Element) {
	for i := range elements {
		if elements[i].Kind != linesystem.FiberKind {
			continue
		}
		f := &elements[i].Fiber
		f.InputConnectorDB = linesystem.Given(f.InputConnectorDB.Or(d.rules.InputConnectorDB))
		f.OutputConnectorDB = linesystem.Given(f.OutputConnectorDB.Or(d.rules.OutputConnectorDB))
		if elements[i+1].IsAmplifier() { // a fiber is never the last element by now
			f.OutputConnectorDB.Value += d.rules.AgingDB
		}
	}
}

// padSpans attenuates the input of each span that loses too little, if it begins and ends with a fiber.
func (d *Designer) padSpans(elements []linesystem.Element) {
	for len(elements) > 0 {
		span := spanAt(elements)
		if len(span) > 0 && span[0].Kind == linesystem.FiberKind && span[len(span)-1].Kind == linesystem.FiberKind {
			span[0].Fiber.AttenuatorDB += max(0, d.rules.MinSpanLossDB-lossOf(span))
		}
		elements = elements[max(1, len(span)):]
	}
}

// spanAt returns the elements up to the first amplifier.
func spanAt(elements []linesystem.Element) []linesystem.Element {
	for i := range elements {
		if elements[i].IsAmplifier() {
			return elements[:i]
		}
	}
	return elements
}

// lossOf returns the whole loss of a span, in dB.
func lossOf(span []linesystem.Element) (db float64) {
	for i := range span {
		if e := &span[i]; e.Kind == linesystem.FusedKind {
			db += e.LossDB.Or(linesystem.FusedLossDB)
		} else {
			db += inputLossOf(&e.Fiber) + lossAfterInput(&e.Fiber)
		}
	}
	return db
}

// inputLossOf returns the loss before the glass begins, which lessens the interference in it.
func inputLossOf(f *linesystem.Fiber) float64 { return f.InputConnectorDB.Value + f.AttenuatorDB }

// lossAfterInput returns the rest of a fiber's loss. The conversion keeps the compiler from fusing
// the product with the sum, which could round a launch power differently on another machine.
func lossAfterInput(f *linesystem.Fiber) float64 {
	return float64(f.Km*f.LossDBPerKm) + f.LumpedDB + f.OutputConnectorDB.Value
}
