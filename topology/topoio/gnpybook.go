package topoio

import (
	"fmt"
	"math"

	"github.com/flexgrid-go/eon/internal/linesystem"
	"github.com/flexgrid-go/eon/topology"
)

// This file makes the chain of each link of GNPy's workbook. The elements and their names are those
// of the JSON that GNPy converts the workbook to, so that requests can name them in either file.

// followBook returns the spans of each link, and gives each fiber the names along it. It returns nil
// unless the links come from a sheet in GNPy's form.
//
// Each link gets one blank span that only holds its chain. So a line without GNPy's equipment still
// divides the link into equal spans.
func (d *draft) followBook(arcs []arc, fibers []topology.Fiber) (spans [][]topology.Span) {
	if d.book == nil {
		return nil
	}
	// The table of nodes may have given the ends other names than the rows have.
	for _, l := range d.links {
		l.ends.from.site = l.from
		l.ends.to.site = l.to
	}
	for i, a := range arcs {
		link := d.links[a.link]
		wayBack := link.ends.to
		if a.isListedBothWays() {
			wayBack = d.links[a.reverse].ends.from
		}
		km := fibers[i].Km
		if link.ends.isJoined() {
			km = gnpyFiberKm
		}
		there := d.book.walkFrom(link.ends.from, km)
		back := d.book.walkFrom(wayBack, km)
		fibers[i].ElementsFromA = joinNames(there.passed)
		fibers[i].ElementsFromB = joinNames(back.passed)
		spans = append(spans, withChain(nil, &there.chain), withChain(nil, &back.chain))
	}
	for _, degree := range d.book.inOrder {
		if !degree.isUsed {
			d.book.notes.Add("a row of Eqpt or Roadms fits no ROADM or ILA site with such a link, and is left out", degree.name)
		}
	}
	d.warnings = append(d.warnings, d.book.notes.Warnings()...)
	return spans
}

// walk gathers one direction of a link.
type walk struct {
	book   *gnpyBook
	chain  linesystem.Chain
	passed []string
}

// walkFrom follows a link from one of its ends to the other. A fiber with no length gets defaultKm.
func (b *gnpyBook) walkFrom(start *fiberEnd, defaultKm float64) *walk {
	w := &walk{book: b}
	w.leaveROADM(start)
	end := start
	for {
		w.addFiber(end, defaultKm)
		if end.far.joined == nil {
			break
		}
		w.passSite(end.far)
		end = end.far.joined
	}
	w.enterROADM(end.far)
	return w
}

func (w *walk) add(e linesystem.Element) {
	w.chain.Elements = append(w.chain.Elements, e)
	w.passed = append(w.passed, e.Name)
}

// degreeAt returns the equipment at one end of a row, or nil if the workbook gives none.
func (w *walk) degreeAt(end *fiberEnd) *degree {
	return w.book.degrees[keyOfDegree(end.site, end.far.site)]
}

func (g *degree) hasAmplifiers() bool { return g != nil && g.amplifiers != nil }

func (w *walk) leaveROADM(end *fiberEnd) {
	w.chain.From = &w.book.site(end.site).roadm
	degree := w.degreeAt(end)
	if degree == nil {
		return
	}
	degree.isUsed = true
	switch {
	case degree.hasAmplifiers():
		booster := degree.amplifiers[east]
		w.add(booster)
		if degree.target.Given {
			w.chain.From.DegreeTargets[booster.Name] = linesystem.Target{Unit: linesystem.DBm, Value: degree.target.Value}
		}
	case degree.target.Given:
		w.book.notes.Add("a target power in Roadms is not used, because GNPy needs a row of Eqpt for the same link", degree.name)
	}
}

func (w *walk) enterROADM(end *fiberEnd) {
	w.chain.To = &w.book.site(end.site).roadm
	if degree := w.degreeAt(end); degree.hasAmplifiers() {
		w.add(degree.amplifiers[west])
	}
}

func (w *walk) addFiber(end *fiberEnd, defaultKm float64) {
	given := end.leaving
	fiber := linesystem.Fiber{
		Km:                given.km.Or(defaultKm),
		LossDBPerKm:       given.lossDBPerKm.Or(gnpyLossDBPerKm),
		InputConnectorDB:  given.inputConnectorDB,
		OutputConnectorDB: given.outputConnectorDB,
	}
	if given.pmdPs.Given && fiber.Km > 0 {
		fiber.PMDPsPerSqrtKm = linesystem.Given(given.pmdPs.Value / math.Sqrt(fiber.Km))
	}
	name := fmt.Sprintf("fiber (%s → %s)-%s", end.site, end.far.site, given.cable)
	w.add(linesystem.Element{Kind: linesystem.FiberKind, Name: name, Type: given.kind, Fiber: fiber})
}

// passSite adds the splice or the amplifier of a site in the line, at which the signal has arrived.
func (w *walk) passSite(arrival *fiberEnd) {
	w.passed = append(w.passed, arrival.site)
	// GNPy calls an element west if its signal comes from the first of the site's two rows.
	direction := "east"
	if arrival.line < arrival.joined.line {
		direction = "west"
	}
	if w.book.site(arrival.site).isFused {
		w.add(linesystem.Element{Kind: linesystem.FusedKind, Name: direction + " fused spans in " + arrival.site})
		return
	}

	// One row of Eqpt describes both amplifiers of the site, and it may face either neighbor.
	behind, ahead := w.degreeAt(arrival), w.degreeAt(arrival.joined)
	if behind.hasAmplifiers() && ahead.hasAmplifiers() {
		w.book.notes.Add("an ILA site has two rows of Eqpt, so only the east side of each is used", arrival.site)
	}
	switch {
	case ahead.hasAmplifiers():
		ahead.isUsed = true
		w.add(ahead.amplifiers[east])
	case behind.hasAmplifiers():
		behind.isUsed = true
		w.add(behind.amplifiers[west])
	default:
		w.add(linesystem.Element{Kind: linesystem.AmplifierKind, Name: direction + " edfa in " + arrival.site})
	}
}
