package design

import (
	"cmp"
	"fmt"

	"github.com/flexgrid-go/eon/internal/linesystem"
)

// ROADM returns all the settings of a ROADM: its own, then those of its type, and then the line's.
// Nil stands for a ROADM of the default type.
func (d *Designer) ROADM(own *linesystem.ROADM) linesystem.ROADM {
	var r linesystem.ROADM
	if own != nil {
		r = *own
	}
	kind, known := d.equipment.ROADMs[r.Type]
	if !known && r.Type != "" {
		d.notes.Add(fmt.Sprintf("the equipment lacks the ROADM type %.100q, so its default type stands in", r.Type), r.Name)
	}
	kind = cmp.Or(kind, d.equipment.ROADMs[""], &linesystem.ROADM{})

	afterNodeLoss := linesystem.Target{Unit: linesystem.DBm, Value: d.rules.PowerDBm - d.rules.NodeLossDB}
	r.Target = cmp.Or(r.Target, kind.Target, afterNodeLoss)
	r.AddDropOSNRdB = cmp.Or(r.AddDropOSNRdB, kind.AddDropOSNRdB, linesystem.Given(d.rules.AddDropOSNRdB))
	r.PMDPs = cmp.Or(r.PMDPs, kind.PMDPs)
	r.PDLdB = cmp.Or(r.PDLdB, kind.PDLdB)
	if r.Boosters == nil {
		r.Boosters = kind.Boosters
	}
	if r.Preamps == nil {
		r.Preamps = kind.Preamps
	}
	d.NoteUnmodeled(r.Unmodeled, r.Name)
	d.NoteUnmodeled(kind.Unmodeled, cmp.Or(r.Name, "the default ROADM"))
	return r
}

// OutputDBm returns the power with which a channel leaves a ROADM that has a target.
func OutputDBm(target linesystem.Target, gbd, spacingGHz float64) float64 {
	switch target.Unit {
	case linesystem.MilliwattsPerGBd:
		return decibels(target.Value * gbd)
	case linesystem.MilliwattsPerGHz:
		return decibels(target.Value * spacingGHz)
	default:
		return target.Value
	}
}
