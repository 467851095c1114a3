package formatio

import (
	"cmp"
	"math"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
	"github.com/flexgrid-go/eon/spectrum"
)

// layout is the header of a table of formats or of line rates.
var layout = textfile.Layout{
	Wanted: []*vocabulary.Meaning{
		vocabulary.FormatName, vocabulary.GbpsPerSlot, vocabulary.RateOfSlot, vocabulary.LineRate, vocabulary.Efficiency,
		vocabulary.Spacing, vocabulary.Width, vocabulary.Slots,
		vocabulary.Reach, vocabulary.MinSNR, vocabulary.MinOSNR, vocabulary.BaudRate,
		vocabulary.MaxCrosstalk, vocabulary.MaxDispersion, vocabulary.Band,
	},
	Needs:   []textfile.Need{{vocabulary.FormatName}, {vocabulary.Reach, vocabulary.MinSNR, vocabulary.MinOSNR, vocabulary.MaxDispersion}},
	Example: "name,gbps_per_slot,reach_km (formats) or name,gbps,slots,reach_km (line rates)",
}

// table is a table of formats or of line rates, whose header has been read.
type table struct {
	*textfile.Columns
	slotGHz float64
	// size is the column that says how much spectrum an entry needs. For line rates it is their slots,
	// spacing or width. For formats it is their rate in one slot, or their spectral efficiency.
	size         *vocabulary.Meaning
	hasLineRates bool
	// threshold is the column of the SNR or of the OSNR, or nil.
	threshold *vocabulary.Meaning
}

// readDocument reads a text's table, or the sheet of a workbook that has the formats.
func readDocument(doc textfile.Document, o Options) (File, error) {
	choice, err := doc.Choose(vocabulary.Formats, o.Sheet, layout.Fit(o.choices()))
	if err != nil {
		return File{}, err
	}
	f, err := readTable(choice.Table, o)
	f.Warnings = append(choice.Warnings(), f.Warnings...)
	return f, choice.Locate(err)
}

func readTable(source *textfile.Table, o Options) (f File, err error) {
	columns, err := source.FindColumns(layout, o.choices())
	if err != nil {
		return f, err
	}
	t := table{Columns: columns, slotGHz: o.SlotGHz}
	if err := cmp.Or(t.Err(), t.chooseSize(), t.chooseThreshold(&f)); err != nil {
		return f, err
	}
	rows, err := source.Rest()
	if err != nil {
		return f, err
	}
	for _, row := range rows {
		if textfile.IsTotal(t.Text(row, vocabulary.FormatName)) {
			return f, t.Errorf(row, vocabulary.FormatName, "a row of totals is no format: remove it")
		}
		if err := cmp.Or(t.Check(row), t.addRow(&f, row)); err != nil {
			return f, err
		}
	}
	f.IncludesGuard = t.size == vocabulary.Spacing
	f.Warnings = append(f.Warnings, t.Warnings()...)
	return f, nil
}

// chooseSize settles whether the table has line rates or formats, and which column sizes them. The
// other columns that could have done so count as unused.
func (t *table) chooseSize() error {
	widths := []*vocabulary.Meaning{vocabulary.Slots, vocabulary.Spacing, vocabulary.Width}
	densities := []*vocabulary.Meaning{vocabulary.GbpsPerSlot, vocabulary.RateOfSlot, vocabulary.Efficiency}
	if t.Has(vocabulary.LineRate) {
		t.size = t.First(widths...)
		t.hasLineRates = t.size != nil
	}
	if !t.hasLineRates {
		t.size = t.First(densities...)
	}
	switch {
	case t.size == nil && t.Has(vocabulary.LineRate):
		return t.Lacks(vocabulary.Slots, vocabulary.Spacing, vocabulary.GbpsPerSlot)
	case t.size == nil:
		return t.Lacks(vocabulary.LineRate, vocabulary.GbpsPerSlot, vocabulary.Efficiency)
	}
	for _, m := range append(widths, densities...) {
		if m != t.size {
			t.Drop(m)
		}
	}
	if !t.hasLineRates && t.size != vocabulary.Efficiency { // beside an efficiency, the rate is checked against it
		t.Drop(vocabulary.LineRate)
	}
	return nil
}

func (t *table) addRow(f *File, row textfile.Row) error {
	name := t.Text(row, vocabulary.FormatName)
	l, err := t.limitsOf(row)
	if err != nil {
		return err
	}
	if !t.hasLineRates {
		perSlot, err := t.gbpsPerSlot(row)
		f.Formats = append(f.Formats, spectrum.Format{
			Name: name, GbpsPerSlot: perSlot, ReachKm: l.reachKm, MinSNRdB: l.minSNRdB, MaxCrosstalkDB: l.maxCrosstalkDB, Band: l.band,
			MaxDispersionPsPerNm: l.maxDispersionPsPerNm,
		})
		return err
	}
	gbps, errRate := t.positive(row, vocabulary.LineRate)
	slots, errSlots := t.slots(row)
	f.LineRates = append(f.LineRates, spectrum.LineRate{
		Name: name, Gbps: gbps, Slots: slots, ReachKm: l.reachKm, MinSNRdB: l.minSNRdB, MaxCrosstalkDB: l.maxCrosstalkDB, Band: l.band,
		MaxDispersionPsPerNm: l.maxDispersionPsPerNm,
	})
	return cmp.Or(errRate, errSlots)
}

// slots returns the width of a line rate.
func (t *table) slots(row textfile.Row) (int, error) {
	width, err := t.positive(row, t.size)
	if err != nil {
		return 0, err
	}
	if t.size != vocabulary.Slots {
		width = slotsIn(width, t.slotGHz)
	}
	if !isSlotCount(width) {
		return 0, t.Errorf(row, t.size, "slots is %g, and must be a positive whole number", width)
	}
	return int(width), nil
}

func (t *table) positive(row textfile.Row, m *vocabulary.Meaning) (float64, error) {
	x, err := t.Number(row, m)
	if err == nil && !isPositive(x) {
		err = t.Errorf(row, m, "%v is %g, and must be positive", m, x)
	}
	return x, err
}

// gbpsPerSlot returns what a format carries in one slot.
func (t *table) gbpsPerSlot(row textfile.Row) (float64, error) {
	if t.size != vocabulary.Efficiency {
		return t.positive(row, t.size)
	}
	efficiency, err := t.positive(row, vocabulary.Efficiency)
	perSlot := float64(efficiency * t.slotGHz) // float64 forbids a fused multiply-add
	if err != nil || !t.Has(vocabulary.LineRate) {
		return perSlot, cmp.Or(err, checkPositive(row.Line, "Gb/s a slot", perSlot))
	}
	// The rate is the more exact of the two, as an efficiency is often rounded.
	rate, err := t.positive(row, vocabulary.LineRate)
	if err == nil && math.Abs(rate-perSlot) > 0.01*rate {
		err = t.Errorf(row, vocabulary.LineRate, "rate %g is not efficiency %g times a slot of %g GHz: "+
			"for a line rate, add a column slots or spacing_ghz", rate, efficiency, t.slotGHz)
	}
	return rate, err
}
