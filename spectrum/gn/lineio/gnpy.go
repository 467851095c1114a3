package lineio

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
	"github.com/flexgrid-go/eon/spectrum/gn"
)

// isGNPy reports whether a file has any section of GNPy's equipment. Keys match in any letter case, so
// "Fiber" could also be the "fiber" of a [gn.Line]. It counts only if it lists named types.
func isGNPy(root *tree.Value) bool {
	if root.Get("SI", "Edfa", "Roadm", "Transceiver", "RamanFiber") != nil {
		return true
	}
	if len(root.Get("Span").Items()) > 0 {
		return true
	}
	fibers := root.Get("Fiber").Items()
	return len(fibers) > 0 && fibers[0].Get("type_variety") != nil
}

// readGNPy reads GNPy's equipment over the figures that l has. GNPy gives most figures in SI units.
func readGNPy(root *tree.Value, l *gn.Line) (warnings []string, err error) {
	var r gnpyReader
	r.readFibers(root, l)

	si := r.defaultEntry(root, "SI")
	r.set(&l.GBd, si, "baud_rate", 1e-9)
	r.set(&l.SpacingGHz, si, "spacing", 1e-9)
	r.set(&l.PowerDBm, si, "power_dbm", 1)
	r.set(&l.TransmitterOSNRdB, si, "tx_osnr", 1)
	r.set(&l.MarginDB, si, "sys_margins", 1)

	roadm := r.defaultEntry(root, "Roadm")
	r.set(&l.AddDropOSNRdB, roadm, "add_drop_osnr", 1)

	span := r.defaultEntry(root, "Span")
	unit := span.Get("length_units")
	kmPerUnit, known := vocabulary.Length.Factor(vocabulary.Fold(cmp.Or(unit.String(), "km")))
	if !known {
		return nil, textfile.Errorf(unit.Line, "length_units is %s, not km or m", textfile.Quote(unit.String()))
	}
	r.set(&l.CutAboveKm, span, "max_length", kmPerUnit)
	if span.Get("max_length") != nil && l.CutAboveKm > 0 {
		l.SpanKm = min(l.SpanKm, l.CutAboveKm)
	}
	r.set(&l.MinSpanLossDB, span, "padding", 1)
	r.set(&l.InputLossDB, span, "con_in", 1)
	r.set(&l.OutputLossDB, span, "con_out", 1)
	r.set(&l.AgingLossDB, span, "EOL", 1)

	return append([]string{notModeled(l)}, r.warnings...), r.err
}

// notModeled returns the warning that every equipment file gets.
func notModeled(l *gn.Line) string {
	parts := []string{
		fmt.Sprintf("amplifiers' gain curves and limits (each has a noise figure of %g dB)", l.NoiseFigureDB),
		"Raman pumps",
		"launch power that follows a span's loss",
		fmt.Sprintf("ROADMs' power targets and filters (each loses %g dB)", l.NodeLossDB),
		"penalties for dispersion, PMD and PDL",
		"SI's f_min and f_max (the network's own bands are filled)",
	}
	return "these parts of GNPy's equipment are not modeled: " + strings.Join(parts, "; ")
}

// gnpyReader keeps the first error that it meets, so that many figures can be read in a row and the
// error checked once.
type gnpyReader struct {
	err      error
	warnings []string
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

// set stores one figure of an object in *to, multiplied by a factor that converts its unit. It leaves
// *to alone if the object has no such key.
func (r *gnpyReader) set(to *float64, object *tree.Value, key string, factor float64) {
	v := object.Get(key)
	if v == nil {
		return
	}
	x, err := number(v)
	r.noteError(err)
	// Twelve digits drop the rounding error of the product, so that 1.67e-5 becomes exactly 16.7.
	*to, _ = strconv.ParseFloat(strconv.FormatFloat(x*factor, 'g', 12, 64), 64)
}

// entries returns the entries of a section, which is a list of objects or a single object.
func entries(section *tree.Value) []*tree.Value {
	items := section.Items()
	if len(items) == 0 || items[0].Key == "" {
		return items
	}
	return []*tree.Value{section}
}

// defaultEntry returns the entry of a section that applies to elements with no type: the first that is
// named "default" or has no name, or else the first of all. It returns nil for an empty section.
func (r *gnpyReader) defaultEntry(root *tree.Value, section string) *tree.Value {
	r.noteError(checkObject(root.Get(section)))
	all := entries(root.Get(section))
	if len(all) == 0 {
		return nil
	}
	chosen := all[0]
	for _, v := range all {
		if name := v.Get("type_variety").String(); name == "" || name == "default" {
			chosen = v
			break
		}
	}
	if len(all) > 1 {
		r.warnf("of the %d entries of %s, that at line %d serves the whole network", len(all), section, chosen.Line)
	}
	return chosen
}

// readFibers reads every type of fiber. The line's own fiber becomes SSMF if the file has that type,
// and otherwise the first of the section Fiber.
func (r *gnpyReader) readFibers(root *tree.Value, l *gn.Line) {
	fibers := entries(root.Get("Fiber"))
	// A plain fiber is read later, so that it replaces a Raman fiber of the same name.
	for _, v := range slices.Concat(entries(root.Get("RamanFiber")), fibers) {
		r.readFiber(v, l)
	}
	if ssmf, ok := l.FiberTypes["SSMF"]; ok {
		l.Fiber = ssmf
	} else if len(fibers) > 0 {
		l.Fiber = l.FiberTypes[fibers[0].Get("type_variety").String()]
	}
}

// readFiber adds one type of fiber to the line. What the entry leaves out is as in the line's own fiber.
func (r *gnpyReader) readFiber(entry *tree.Value, l *gn.Line) {
	name := entry.Get("type_variety").String()
	if name == "" {
		r.noteError(textfile.Errorf(entry.Line, "a fiber has no type_variety"))
	}
	fiber := l.Fiber
	r.set(&fiber.DispersionPsPerNmKm, entry, "dispersion", 1e6)
	if entry.Get("dispersion") == nil {
		r.warnf("fiber %s has no single dispersion, and gets %g ps/nm/km",
			textfile.Quote(name), fiber.DispersionPsPerNmKm)
	}
	r.set(&fiber.SlopePsPerNm2Km, entry, "dispersion_slope", 1e-3)

	var areaM2 float64
	r.set(&areaM2, entry, "effective_area", 1)
	switch {
	case entry.Get("effective_area") == nil:
		r.set(&fiber.GammaPerWKm, entry, "gamma", 1e3)
	case areaM2 > 0:
		const nonlinearIndex, wavelengthM = 2.6e-20, 1550e-9
		fiber.GammaPerWKm = 1e3 * 2 * math.Pi * nonlinearIndex / (wavelengthM * areaM2)
	default:
		r.noteError(textfile.Errorf(entry.Line, "effective_area is %g, and must be positive", areaM2))
	}
	addFiberType(l, name, fiber)
}
