package formatio

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/textfile"
	"github.com/flexgrid-go/eon/spectrum"
)

const (
	nameNames       = "name format modulation modulationformat mf mode"
	reachNames      = "reach reachkm maximumlength maxlength maxreach maximumreach transmissionreach maxdistance maxkm distance length km"
	perSlotNames    = "gbpsperslot gbpsslot rateperslot datarateperslot dataratesubcarrier capacityperslot"
	rateNames       = "gbps rate datarate bitrate linerate rategbps"
	efficiencyNames = "spectralefficiency efficiency se bitspersymbol"
	slotsNames      = "slots numslots numberofslots"
)

const exampleHeaders = "name,gbps_per_slot,reach_km (formats) or name,gbps,slots,reach_km (line rates)"

type table struct {
	*textfile.Table
	header                                        textfile.Row
	name, reach, perSlot, rate, efficiency, slots int
}

func readTable(text string, slotGHz float64) (f File, err error) {
	t := table{Table: textfile.NewTable(strings.NewReader(text))}
	if t.header, err = t.Header(exampleHeaders, nameNames, reachNames, perSlotNames+" "+rateNames+" "+efficiencyNames); err != nil {
		return f, err
	}
	h := t.header
	t.name, t.reach, t.slots = h.Column(nameNames), h.Column(reachNames), h.Column(slotsNames)
	t.perSlot, t.rate, t.efficiency = h.Column(perSlotNames), h.Column(rateNames), h.Column(efficiencyNames)
	rows, err := t.Rest()
	if err := cmp.Or(err, h.CheckHeader(t.name, t.reach, t.slots, t.perSlot, t.rate, t.efficiency)); err != nil {
		return f, err
	}
	for _, row := range rows {
		if name := textfile.Fold(row.Cell(t.name)); name == "total" || name == "sum" {
			return f, textfile.Errorf(row.Line, "a row of totals is no format: remove it")
		}
		reach, err := t.reachKm(row)
		if err := cmp.Or(row.CheckWidth(h), err); err != nil {
			return f, err
		}
		if t.slots >= 0 && t.rate >= 0 {
			gbps, errRate := t.positive(row, t.rate, "rate")
			slots, errSlots := t.Number(row, t.slots, "slots")
			err = cmp.Or(errRate, errSlots, checkSlots(row.Line, slots))
			f.LineRates = append(f.LineRates, spectrum.LineRate{Name: row.Cell(t.name), Gbps: gbps, Slots: int(slots), ReachKm: reach})
		} else {
			var perSlot float64
			perSlot, err = t.gbpsPerSlot(row, slotGHz)
			f.Formats = append(f.Formats, spectrum.Format{Name: row.Cell(t.name), GbpsPerSlot: perSlot, ReachKm: reach})
		}
		if err != nil {
			return f, err
		}
	}
	return f, nil
}

func (t table) positive(row textfile.Row, column int, what string) (float64, error) {
	x, err := t.Number(row, column, what)
	return x, cmp.Or(err, checkPositive(row.Line, what, x))
}

// reachKm takes no empty cell for "no limit", as a cut-off row would pass for one.
func (t table) reachKm(row textfile.Row) (float64, error) {
	if slices.Contains([]string{"inf", "infinity", "∞", "unlimited", "any", "none"}, strings.ToLower(row.Cell(t.reach))) {
		return 0, nil
	}
	_, unit := textfile.Unit(t.header.Cell(t.reach))
	kmPer, ok := textfile.KmPer(unit)
	if !ok {
		return 0, textfile.Errorf(t.header.Line, "unknown unit of length in %s: use km, m or mi", textfile.Quote(t.header.Cell(t.reach)))
	}
	reach, err := t.positive(row, t.reach, `reach (a length, or "unlimited")`)
	return reach * kmPer, err
}

func (t table) gbpsPerSlot(row textfile.Row, slotGHz float64) (float64, error) {
	if t.perSlot >= 0 {
		return t.positive(row, t.perSlot, "Gb/s a slot")
	} else if t.efficiency < 0 {
		return t.positive(row, t.rate, "Gb/s a slot")
	}
	efficiency, err := t.positive(row, t.efficiency, "spectral efficiency")
	if err != nil || t.rate < 0 {
		return efficiency * slotGHz, cmp.Or(err, checkPositive(row.Line, "Gb/s a slot", efficiency*slotGHz))
	}
	rate, err := t.positive(row, t.rate, "rate")
	if err == nil && math.Abs(rate-efficiency*slotGHz) > 0.01*rate {
		err = textfile.Errorf(row.Line, "rate %g is not efficiency %g times a slot of %g GHz: head the column that counts gbps_per_slot", rate, efficiency, slotGHz)
	}
	return rate, err
}
