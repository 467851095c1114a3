package topoio

import (
	"cmp"
	"math"

	"github.com/flexgrid-go/eon/internal/input/gnpyfile"
	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/linesystem"
)

// This file reads the fibers in GNPy's sheet of links, and joins them at the sites in the line.

var fiberHeadings = []string{"Fiber type", "lineic att", "Con_in", "Con_out", "PMD"}

// GNPy's values for cells that are empty.
const (
	gnpyFiberType   = "SSMF"
	gnpyLossDBPerKm = 0.2
	gnpyFiberKm     = 80
)

// sheetFiber is one direction of a row of links.
type sheetFiber struct {
	kind, cable                         string
	km, lossDBPerKm                     linesystem.Optional
	inputConnectorDB, outputConnectorDB linesystem.Optional
	pmdPs                               linesystem.Optional
}

// fiberEnd is one end of a row of links.
type fiberEnd struct {
	site string
	line int
	// leaving is the fiber that leaves the site, and far is the end at which it arrives.
	leaving sheetFiber
	far     *fiberEnd
	// joined is the end of the other row at the same site, if the site is in the line.
	joined *fiberEnd
}

// linkEnds are the outer ends of a link, which is one row or several that have been joined.
type linkEnds struct{ from, to *fiberEnd }

// isJoined reports whether the link passes a site. It is false for nil ends.
func (e *linkEnds) isJoined() bool { return e != nil && e.from.far != e.to }

// readFibers reads both directions of a row. The link has the row's ends and its longer length.
func (d *draft) readFibers(list *edgeList, row textfile.Row, l draftLink) *linkEnds {
	there := d.cellsOf(list.fiberColumns, row, east).fiber(sheetFiber{kind: gnpyFiberType})
	there.km = cmp.Or(sheetLength(list.columns, row), sheetLength(list.back, row))

	// As in GNPy, an empty cell of the west side has the value of the east side.
	back := d.cellsOf(list.fiberColumns, row, west).fiber(there)
	back.km = cmp.Or(sheetLength(list.back, row), there.km)
	there.cable, back.cable = cablesIn(list.columns.Top, row)

	from := &fiberEnd{site: l.from, line: row.Line, leaving: there}
	to := &fiberEnd{site: l.to, line: row.Line, leaving: back, far: from}
	from.far = to
	return &linkEnds{from: from, to: to}
}

// fiber reads the figures of a fiber, and takes those that are absent from another.
func (c sideCells) fiber(otherwise sheetFiber) sheetFiber {
	return sheetFiber{
		kind:              cmp.Or(c.text("Fiber type"), otherwise.kind),
		lossDBPerKm:       cmp.Or(c.number("lineic att", gnpyfile.Loss), otherwise.lossDBPerKm),
		inputConnectorDB:  cmp.Or(c.number("Con_in", gnpyfile.Loss), otherwise.inputConnectorDB),
		outputConnectorDB: cmp.Or(c.number("Con_out", gnpyfile.Loss), otherwise.outputConnectorDB),
		pmdPs:             cmp.Or(c.number("PMD", gnpyfile.PMD), otherwise.pmdPs),
	}
}

// sheetLength returns a length that has been checked already, rounded as GNPy rounds it.
func sheetLength(c *textfile.Columns, row textfile.Row) linesystem.Optional {
	km, given, _ := lengthInRow(c, row)
	return linesystem.Optional{Value: math.Round(km*1000) / 1000, Given: given}
}

// cablesIn returns the cable of each direction, which GNPy puts into the fiber's name. The column still
// counts as unused, so that the user learns that it makes no risk groups unless it is chosen for that.
func cablesIn(header, row textfile.Row) (there, back string) {
	var cables []string
	for column, heading := range header.Cells[:min(len(header.Cells), len(row.Cells))] {
		if heading == "Cable id" {
			cables = append(cables, row.Cell(column))
		}
	}
	if len(cables) == 0 {
		return "", ""
	}
	return cables[0], cmp.Or(cables[len(cables)-1], cables[0])
}

// joinEnds joins the fibers of two links at a site in the line. The first link gets the far end of
// the second, as [draftLink.extend] is about to give it that node.
func (d *draft) joinEnds(site string, first, second *draftLink) {
	d.needLength(first)
	d.needLength(second)
	// Two lines between the same ROADMs are two fibers, even if their rows run opposite ways.
	first.listing = once

	near, far := second.ends.from, second.ends.to
	if second.to == site {
		near, far = far, near
	}
	var own *fiberEnd
	if first.from == site {
		own, first.ends.from = first.ends.from, far
	} else {
		own, first.ends.to = first.ends.to, far
	}
	own.joined, near.joined = near, own
	own.site, near.site = site, site
}

// needLength gives GNPy's default length to a row that has none and ends at a site in the line. The
// distance between the ROADMs could not say where along the link that site stands.
func (d *draft) needLength(l *draftLink) {
	if l.hasKm {
		return
	}
	l.km = gnpyFiberKm
	l.hasKm = true
	d.book.notes.Add("a fiber to a site in the line has no length, and gets GNPy's 80 km", l.from+" to "+l.to)
}
