package formatio

import (
	"cmp"
	"math"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/spectrum"
)

const (
	nameNames       = "name format modulation modulationformat modformat modulationlevel mod mf mode transponder"
	reachNames      = "reach maximumlength maxlength maxreach maximumreach transmissionreach opticalreach maxdistance maxkm distance length km"
	perSlotNames    = "gbpsperslot gbpsslot rateperslot datarateperslot dataratesubcarrier capacityperslot"
	rateNames       = "gbps rate datarate bitrate linerate capacity"
	efficiencyNames = "spectralefficiency efficiency se bitspersymbol"
	slotsNames      = "slots numslots nslots numberofslots slotcount requiredslots frequencyslots fsus fsu"
	spacingNames    = "spacing channelspacing minspacing grid"
	widthNames      = spacingNames + " width channelwidth bandwidth spectrum"
)

const exampleHeaders = "name,gbps_per_slot,reach_km (formats) or name,gbps,slots,reach_km (line rates)"

type table struct {
	*textfile.Table
	limitColumns
	header                                               textfile.Row
	slotGHz                                              float64
	name, reach, perSlot, rate, efficiency, slots, width textfile.Measure
}

func readTable(source *textfile.Table, slotGHz float64) (f File, err error) {
	t := table{Table: source, slotGHz: slotGHz}
	if err := t.readHeader(); err != nil {
		return f, err
	}
	rows, err := t.Rest()
	if err != nil {
		return f, err
	}
	for _, row := range rows {
		if err := t.addRow(&f, row); err != nil {
			return f, err
		}
	}
	f.IncludesGuard = f.LineRates != nil && t.slots.Column < 0 && t.width.Column == t.find(spacingNames, textfile.Frequency).Column
	return f, nil
}

func (t *table) find(names string, q textfile.Quantity) textfile.Measure {
	m, _ := t.header.Measure(names, q)
	return m
}

func (t *table) readHeader() (err error) {
	limit := textfile.OldNeed{Names: reachNames + " " + suffixed(snrNames+" "+osnrNames, "db", "indb", "db01nm"), Quantity: textfile.Length}
	if t.header, err = t.Header(exampleHeaders, textfile.OldNeed{Names: nameNames}, limit); err != nil {
		return err
	}
	h := t.header
	var errs [4]error
	t.name, t.slots, t.efficiency = t.find(nameNames, textfile.Plain), t.find(slotsNames, textfile.Plain), t.find(efficiencyNames, textfile.Plain)
	t.reach, errs[0] = h.MeasureOrUnit(reachNames, textfile.Length)
	if m, err := h.Measure(rateNames, textfile.RatePerSlot); err == nil && m.Unit != "" {
		t.perSlot, t.rate = m, textfile.Measure{Column: -1}
	} else {
		t.perSlot, errs[1] = h.Measure(perSlotNames, textfile.Rate)
		t.rate, errs[2] = h.MeasureOrUnit(rateNames, textfile.Rate, t.perSlot.Column)
	}
	if t.width, errs[3] = h.Measure(widthNames, textfile.Frequency); t.width.Unit == "" || errs[3] != nil {
		t.width.Column, errs[3] = -1, nil // with no unit of frequency, it could be anything
	}
	switch {
	case t.perSlot.Column >= 0 || t.efficiency.Column >= 0 || t.hasLineRates():
	case t.rate.Column >= 0:
		return textfile.Errorf(h.Line, "the header (%s) does not say how wide a rate is: add slots or spacing_ghz, "+
			"or head the rate gbps_per_slot if it is that of one slot", h.Headings())
	default:
		return textfile.Errorf(h.Line, "the header lacks a rate (it has %s): expected columns such as %s", h.Headings(), exampleHeaders)
	}
	return cmp.Or(cmp.Or(errs[:]...), t.findLimits(),
		h.CheckHeader(t.name.Column, t.reach.Column, t.slots.Column, t.perSlot.Column, t.rate.Column, t.efficiency.Column, t.width.Column))
}

func (t *table) hasLineRates() bool {
	return t.rate.Column >= 0 && (t.slots.Column >= 0 || t.width.Column >= 0)
}

func (t *table) addRow(f *File, row textfile.Row) error {
	name := row.Cell(t.name.Column)
	if textfile.IsTotal(name) {
		return textfile.Errorf(row.Line, "a row of totals is no format: remove it")
	}
	l, err := t.limitsOf(row)
	if err := cmp.Or(row.CheckWidth(t.header), err); err != nil {
		return err
	}
	if !t.hasLineRates() {
		perSlot, err := t.gbpsPerSlot(row)
		f.Formats = append(f.Formats, spectrum.Format{
			Name: name, GbpsPerSlot: perSlot, ReachKm: l.reachKm, MinSNRdB: l.minSNRdB, MaxCrosstalkDB: l.maxCrosstalkDB, Band: l.band,
		})
		return err
	}
	gbps, errRate := t.positive(row, t.rate, "rate")
	slots, errSlots := t.slotsOf(row)
	f.LineRates = append(f.LineRates, spectrum.LineRate{
		Name: name, Gbps: gbps, Slots: int(slots), ReachKm: l.reachKm, MinSNRdB: l.minSNRdB, MaxCrosstalkDB: l.maxCrosstalkDB, Band: l.band,
	})
	return cmp.Or(errRate, errSlots, checkSlots(row.Line, slots))
}

func (t *table) slotsOf(row textfile.Row) (float64, error) {
	if t.slots.Column >= 0 {
		return t.Number(row, t.slots.Column, "slots")
	}
	ghz, err := t.positive(row, t.width, "width")
	return slotsIn(ghz, t.slotGHz), err
}

func (t *table) positive(row textfile.Row, m textfile.Measure, what string) (float64, error) {
	x, err := t.Number(row, m.Column, what)
	return m.Scale(x), cmp.Or(err, checkPositive(row.Line, what, m.Scale(x)))
}

func (t *table) gbpsPerSlot(row textfile.Row) (float64, error) {
	if t.perSlot.Column >= 0 {
		return t.positive(row, t.perSlot, "Gb/s a slot")
	}
	efficiency, err := t.positive(row, t.efficiency, "spectral efficiency")
	if err != nil || t.rate.Column < 0 {
		return efficiency * t.slotGHz, cmp.Or(err, checkPositive(row.Line, "Gb/s a slot", efficiency*t.slotGHz))
	}
	rate, err := t.positive(row, t.rate, "rate")
	if err == nil && math.Abs(rate-efficiency*t.slotGHz) > 0.01*rate {
		err = textfile.Errorf(row.Line, "rate %g is not efficiency %g times a slot of %g GHz: for a line rate, add a column slots or spacing_ghz", rate, efficiency, t.slotGHz)
	}
	return rate, err
}
