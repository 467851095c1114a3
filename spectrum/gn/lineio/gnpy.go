package lineio

import (
	"cmp"
	"fmt"

	"github.com/flexgrid-go/eon/internal/input/gnpyfile"
	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
	"github.com/flexgrid-go/eon/internal/linesystem"
	"github.com/flexgrid-go/eon/spectrum/gn"
)

// findGNPy returns the object with the sections of GNPy's equipment, or nil. Keys match in any letter
// case, so "Fiber" could also be the "fiber" of a [gn.Line]. It counts only if it lists named types.
func findGNPy(root *tree.Value) *tree.Value {
	v := cmp.Or(gnpyfile.FindEquipment(root), root)
	fibers := v.Get("Fiber").Items()
	hasFiberTypes := len(fibers) > 0 && fibers[0].Get("type_variety") != nil
	if hasFiberTypes || len(v.Get("Span").Items()) > 0 || v.Get("SI", "Edfa", "Roadm", "Transceiver", "RamanFiber") != nil {
		return v
	}
	return nil
}

// readGNPy reads GNPy's equipment over the figures that l has. GNPy gives most figures in SI units.
// root is the whole file, and folder is where it lies, or "".
func readGNPy(root, equipment *tree.Value, folder string, l *gn.Line) (warnings []string, err error) {
	var r gnpyReader
	r.configs = amplifierConfigs{
		folder: folder,
		inline: cmp.Or(root.Get("api", "request"), root).Get("extra-configs").Items(),
		read:   map[string]*amplifierConfig{},
		notes:  &r.notes,
	}
	l.Equipment = &gn.Equipment{}
	sections := gnpyfile.NewObject(equipment, "the equipment", &r.notes)
	sections.Skip("Transceiver") // package formatio reads it

	r.readFibers(sections.Get("RamanFiber"), sections.Get("Fiber"), l)
	r.readLoads(sections.Get("SI"), l)
	r.readROADMs(sections.Get("Roadm"), l)
	r.readSpan(sections.Get("Span"), l)
	equipmentOf(l).Amplifiers = r.readAmplifiers(sections.Get("Edfa"))
	if len(equipmentOf(l).Amplifiers) == 0 {
		r.warnf("the equipment has no type of amplifier, so each has a noise figure of %g dB and no limits, "+
			"and the SNR may be too good", l.NoiseFigureDB)
	}
	sections.NoteUnknownKeys()
	return append(r.warnings, r.notes.Warnings()...), r.err
}

// gnpyReader keeps the first error that it meets, so that many figures can be read in a row and the
// error checked once.
type gnpyReader struct {
	err      error
	warnings []string
	notes    linesystem.Notes
	configs  amplifierConfigs
}

// noteError keeps err if it is the first error.
func (r *gnpyReader) noteError(err error) {
	if r.err == nil {
		r.err = err
	}
}

func (r *gnpyReader) warnf(format string, args ...any) {
	r.warnings = append(r.warnings, fmt.Sprintf(format, args...))
}

// object returns an entry for reading. In warnings it has its own name, or else that of its section.
func (r *gnpyReader) object(entry *tree.Value, section string) *gnpyfile.Object {
	o := gnpyfile.NewObject(entry, cmp.Or(entry.Get("type_variety").String(), section), &r.notes)
	o.Skip("type_variety")
	return o
}

// set stores one figure of the line in *to, multiplied by a factor that converts its unit. It leaves
// *to alone if the object has no such key.
func (r *gnpyReader) set(to *float64, o *gnpyfile.Object, key string, factor float64) {
	v := o.Get(key)
	if v == nil {
		return
	}
	x, err := number(v)
	r.noteError(err)
	*to = gnpyfile.Scale(x, factor)
}

// defaultEntry returns the entry of a section that applies to elements with no type, or nil for an
// empty section. It warns if that entry hides another with no name.
func (r *gnpyReader) defaultEntry(section *tree.Value) *tree.Value {
	r.noteError(checkObject(section))
	chosen := gnpyfile.DefaultEntry(section)
	for _, v := range gnpyfile.Entries(section) {
		if v != chosen && gnpyfile.IsDefault(v.Get("type_variety").String()) {
			r.warnf("of the entries of %s with no name, only the last counts, at line %d", section.Key, chosen.Line)
			break
		}
	}
	return chosen
}

// readLoads reads the design load. Of the section's other entries, only the ranges count, as in GNPy.
func (r *gnpyReader) readLoads(section *tree.Value, l *gn.Line) {
	usualRange := linesystem.Band{LowGHz: 191_350, HighGHz: 196_100} // GNPy's default
	l.TransmitterOSNRdB = 45                                         // GNPy's default
	chosen := r.defaultEntry(section)
	si := r.object(chosen, "SI")
	r.set(&l.GBd, si, "baud_rate", 1e-9)
	r.set(&l.SpacingGHz, si, "spacing", 1e-9)
	r.set(&l.PowerDBm, si, "power_dbm", 1)
	r.set(&l.TransmitterOSNRdB, si, "tx_osnr", 1)
	r.set(&l.MarginDB, si, "sys_margins", 1)
	equipmentOf(l).TransmitterDBm = si.Number("tx_power_dbm", gnpyfile.Level)
	equipmentOf(l).Loads = []linesystem.Band{si.Band(usualRange)}
	// GNPy's closed form has no roll-off, and it sweeps the power only when it is asked to.
	si.Skip("roll_off", "power_range_db", "power_range_dict_db")
	if v := si.Get("use_si_channel_count_for_design"); !v.IsEmpty() && !v.True() {
		si.Note("use_si_channel_count_for_design is taken to be true")
	}
	si.NoteUnknownKeys()

	for _, entry := range gnpyfile.Entries(section) {
		if entry == chosen || gnpyfile.IsDefault(entry.Get("type_variety").String()) {
			continue
		}
		other := r.object(entry, "SI")
		if len(equipmentOf(l).Loads) == linesystem.MaxBands {
			other.Note("there are too many entries of SI, and these are ignored")
			continue
		}
		equipmentOf(l).Loads = append(equipmentOf(l).Loads, other.Band(usualRange))
		for _, key := range []string{"baud_rate", "spacing", "power_dbm", "tx_osnr", "sys_margins"} {
			own, given, _ := entry.Get(key).Number()
			if usual, _, _ := chosen.Get(key).Number(); given && own != usual {
				other.Note("the default SI's " + key + " serves every band, as in GNPy, and not that of")
			}
		}
	}
}

// readROADMs reads every type of ROADM. The line itself holds the default type's OSNR.
func (r *gnpyReader) readROADMs(section *tree.Value, l *gn.Line) {
	const usualOSNRdB = 100 // GNPy's default
	chosen := r.defaultEntry(section)
	equipmentOf(l).ROADMs = map[string]*linesystem.ROADM{}
	for _, entry := range gnpyfile.Entries(section) {
		o := r.object(entry, "Roadm")
		roadm := o.ROADM()
		roadm.AddDropOSNRdB = linesystem.Given(roadm.AddDropOSNRdB.Or(usualOSNRdB))
		if entry == chosen {
			l.AddDropOSNRdB = usualOSNRdB
			r.set(&l.AddDropOSNRdB, o, "add_drop_osnr", 1)
			roadm.AddDropOSNRdB = linesystem.Optional{}
			equipmentOf(l).ROADMs[""] = roadm
		}
		if name := entry.Get("type_variety").String(); !gnpyfile.IsDefault(name) {
			equipmentOf(l).ROADMs[name] = roadm
		}
		o.NoteUnknownKeys()
	}
}

// readSpan reads the rules by which spans are designed. The defaults are GNPy's.
func (r *gnpyReader) readSpan(section *tree.Value, l *gn.Line) {
	chosen := r.defaultEntry(section)
	for _, entry := range gnpyfile.Entries(section) {
		if name := entry.Get("type_variety").String(); entry != chosen && !gnpyfile.IsDefault(name) {
			r.notes.Add("one entry of Span serves the whole network, and these are ignored", name)
		}
	}
	span := r.object(chosen, "Span")
	unit := span.Get("length_units")
	kmPerUnit, known := vocabulary.Length.Factor(vocabulary.Fold(cmp.Or(unit.String(), "km")))
	if !known {
		r.noteError(textfile.Errorf(unit.Line, "length_units is %s, not km or m", textfile.Quote(unit.String())))
		return
	}
	r.set(&l.CutAboveKm, span, "max_length", kmPerUnit)
	if span.Get("max_length") != nil && l.CutAboveKm > 0 {
		l.SpanKm = min(l.SpanKm, l.CutAboveKm)
	}
	l.MinSpanLossDB = 10
	r.set(&l.MinSpanLossDB, span, "padding", 1)
	r.set(&l.InputLossDB, span, "con_in", 1)
	r.set(&l.OutputLossDB, span, "con_out", 1)
	r.set(&l.AgingLossDB, span, "EOL", 1)

	equipmentOf(l).Power = readPowerRule(span)
	equipmentOf(l).ExtendedGainDB = span.Number("target_extended_gain", gnpyfile.Level).Or(2.5)
	equipmentOf(l).RamanBelowDBPerKm = span.Number("max_fiber_lineic_loss_for_raman", gnpyfile.Loss).Or(0.25)
	span.Skip("max_loss") // GNPy does not use it either
	span.NoteUnknownKeys()
}

// readPowerRule reads how launch power follows a span's loss. With no range, it does not follow.
func readPowerRule(span *gnpyfile.Object) linesystem.PowerRule {
	const key = "delta_power_range_db"
	list, yang := span.Get(key), span.Part("delta_power_range_dict_db")
	limit := func(index int, yangKey string) float64 {
		return span.Convert(cmp.Or(yang.Get(yangKey), list.Child(index)), key, gnpyfile.Level).Value
	}
	return linesystem.PowerRule{
		KeepsGains:      span.Has("power_mode") && !span.Get("power_mode").True(),
		ReferenceLossDB: span.Number("span_loss_ref", gnpyfile.Loss).Or(20),
		Slope:           span.Number("power_slope", gnpyfile.Level).Or(0.3),
		LowDB:           limit(0, "min_value"),
		HighDB:          limit(1, "max_value"),
		StepDB:          limit(2, "step"),
	}
}

// equipmentOf returns the content of a line's equipment, to be filled in.
func equipmentOf(l *gn.Line) *linesystem.Equipment {
	return (*linesystem.SealedEquipment)(l.Equipment).Content()
}
