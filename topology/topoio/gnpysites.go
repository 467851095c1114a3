package topoio

import (
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/gnpyfile"
	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
	"github.com/flexgrid-go/eon/internal/linesystem"
)

// This file reads what GNPy's workbook says of its sites, in the sheets Nodes, Eqpt and Roadms. A row
// that GNPy would refuse gets a warning and is left out, because the workbook is still of use for its
// nodes and lengths.

// The types of site in the sheet of nodes.
const (
	roadmSite     = "ROADM"
	amplifierSite = "ILA"
	fusedSite     = "FUSED"
)

var (
	restrictionHeadings = []string{"Booster_restriction", "Preamp_restriction"}
	amplifierHeadings   = []string{"amp type", "att_in", "amp gain", "delta p", "tilt", "att_out"}
	roadmHeadings       = []string{"per degree target power", "type_variety", "from degrees", "from degree to degree impairment id"}
)

// gnpyBook is what GNPy's workbook says of the line, apart from the fibers.
type gnpyBook struct {
	sites map[string]*site // by textfile.Loosely of the name
	// degrees has the rows of Eqpt and Roadms, and inOrder has the same in the order of the sheets.
	degrees map[degreeKey]*degree
	inOrder []*degree
	notes   linesystem.Notes
}

func newGNPyBook() *gnpyBook {
	return &gnpyBook{sites: map[string]*site{}, degrees: map[degreeKey]*degree{}}
}

// site is a row of the sheet of nodes. Its roadm counts only if the site turns out to be a node.
type site struct {
	isFused bool
	roadm   linesystem.ROADM
}

// site returns the site of that name, and makes one if the workbook has not described it.
func (b *gnpyBook) site(name string) *site {
	key := textfile.Loosely(name)
	if b.sites[key] == nil {
		b.sites[key] = &site{roadm: linesystem.ROADM{Name: "roadm " + name, DegreeTargets: map[string]linesystem.Target{}}}
	}
	return b.sites[key]
}

// degree is the equipment of one site that faces one of its neighbors.
type degree struct {
	name string
	// amplifiers has the one that sends to the neighbor, on the east side, and the one that receives
	// from it. It is nil if Eqpt has no such row.
	amplifiers *[2]linesystem.Element
	// target is the power with which a ROADM sends to the neighbor.
	target linesystem.Optional
	isUsed bool
}

type degreeKey struct{ site, neighbor string }

func keyOfDegree(site, neighbor string) degreeKey {
	return degreeKey{textfile.Loosely(site), textfile.Loosely(neighbor)}
}

// degree returns the degree of a site that faces a neighbor, and makes it if it is new.
func (b *gnpyBook) degree(site, neighbor string) *degree {
	key := keyOfDegree(site, neighbor)
	if b.degrees[key] == nil {
		b.degrees[key] = &degree{name: site + " to " + neighbor}
		b.inOrder = append(b.inOrder, b.degrees[key])
	}
	return b.degrees[key]
}

// readSite reads a row of the sheet of nodes.
func (d *draft) readSite(c nodeColumns, row textfile.Row) {
	name := row.Cell(c.id)
	s := d.book.site(name)
	kind := strings.ToUpper(c.Text(row, vocabulary.NodeType))
	s.isFused = kind == fusedSite
	if !slices.Contains([]string{"", roadmSite, amplifierSite, fusedSite}, kind) {
		d.book.notes.Add("a site's type is not ROADM, ILA or FUSED, and is taken for ILA", name)
	}

	cells := d.cellsOf(c.restrictions, row, east)
	boosters := cells.names("Booster_restriction")
	preamps := cells.names("Preamp_restriction")
	if len(boosters) > 0 || len(preamps) > 0 {
		s.roadm.Boosters = boosters
		s.roadm.Preamps = preamps
	}
}

// degreeRow is a row of Eqpt or Roadms.
type degreeRow struct {
	site       string
	degree     *degree
	east, west sideCells
}

// readEquipmentSheets reads the sheets Eqpt and Roadms, and returns those that it could read.
func (d *draft) readEquipmentSheets(book textfile.Document) (read []textfile.Sheet) {
	for _, sheet := range book.SheetsNamed("Eqpt") {
		if !sheet.Hidden && d.readDegrees(sheet, amplifierHeadings, d.readAmplifiers) {
			read = append(read, sheet)
		}
	}
	for _, sheet := range book.SheetsNamed("Roadms") {
		if !sheet.Hidden && d.readDegrees(sheet, roadmHeadings, d.readROADMDegree) {
			read = append(read, sheet)
		}
	}
	return read
}

// readDegrees passes each row of a sheet to readRow. It reports whether the sheet has GNPy's header.
func (d *draft) readDegrees(sheet textfile.Sheet, headings []string, readRow func(degreeRow)) bool {
	table := sheet.Table()
	c, err := table.FindColumns(textfile.Layout{
		Wanted: []*vocabulary.Meaning{vocabulary.Source, vocabulary.Target},
		Needs:  []textfile.Need{{vocabulary.Source}, {vocabulary.Target}},
	}, d.choices)
	if err != nil {
		return false
	}
	rows, err := table.Rest()
	if err != nil {
		return false
	}
	sides := findSides(table, c, headings)
	for _, row := range rows {
		row = c.WithoutRemarks(row)
		if err := c.Check(row); err != nil {
			d.warnf("%v, so the row is left out", err)
			continue
		}
		site := c.Text(row, vocabulary.Source)
		readRow(degreeRow{
			site:   site,
			degree: d.book.degree(site, c.Text(row, vocabulary.Target)),
			east:   d.cellsOf(sides, row, east),
			west:   d.cellsOf(sides, row, west),
		})
	}
	for _, warning := range c.Warnings() {
		d.warnf("in sheet %s, %s", textfile.Quote(sheet.Name), warning)
	}
	return true
}

func (d *draft) readAmplifiers(row degreeRow) {
	if row.degree.amplifiers != nil {
		d.book.notes.Add("a row of Eqpt is repeated, and only the first is used", row.degree.name)
		return
	}
	row.degree.amplifiers = &[2]linesystem.Element{
		east: row.east.amplifier("east edfa in " + row.degree.name),
		west: row.west.amplifier("west edfa in " + row.degree.name),
	}
}

// amplifier reads one side of a row of Eqpt. The type "fused" says that there is no amplifier there.
func (c sideCells) amplifier(name string) linesystem.Element {
	if strings.EqualFold(c.text("amp type"), "fused") {
		return linesystem.Element{Kind: linesystem.FusedKind, Name: name, LossDB: linesystem.Given(0)}
	}
	amplifier := linesystem.Element{
		Kind: linesystem.AmplifierKind,
		Name: name,
		Type: c.text("amp type"),
		Settings: linesystem.Settings{
			GainDB:             c.number("amp gain", gnpyfile.Level),
			DeltaPowerDB:       c.number("delta p", gnpyfile.Level),
			OutputAttenuatorDB: c.number("att_out", gnpyfile.Loss),
			TiltDB:             c.number("tilt", gnpyfile.Level).Value,
		},
	}
	if c.number("att_in", gnpyfile.Loss).Value != 0 {
		amplifier.Unmodeled = []string{"att_in"}
	}
	return amplifier
}

func (d *draft) readROADMDegree(row degreeRow) {
	roadm := &d.book.site(row.site).roadm
	if kind := row.east.text("type_variety"); !gnpyfile.IsDefault(kind) {
		roadm.Type = kind
	}
	if target := row.east.number("per degree target power", gnpyfile.Level); target.Given {
		row.degree.target = target
	}
	if row.east.text("from degrees") != "" && row.east.text("from degree to degree impairment id") != "" {
		roadm.Unmodeled = []string{"per_degree_impairments"}
	}
}
