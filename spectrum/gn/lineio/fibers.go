package lineio

import (
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/gnpyfile"
	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/linesystem"
	"github.com/flexgrid-go/eon/spectrum/gn"
)

// readFibers reads every type of fiber. The line's own fiber becomes SSMF if the file has that type,
// and otherwise the first of the section Fiber.
func (r *gnpyReader) readFibers(ramanSection, section *tree.Value, l *gn.Line) {
	fibers := gnpyfile.Entries(section)
	equipmentOf(l).Fibers = map[string]linesystem.FiberType{}
	// A plain fiber is read later, so that it replaces a Raman fiber of the same name.
	for _, v := range slices.Concat(gnpyfile.Entries(ramanSection), fibers) {
		r.readFiber(v, l)
	}
	name := "SSMF"
	if _, ok := l.FiberTypes[name]; !ok {
		if len(fibers) == 0 {
			return
		}
		name = fibers[0].Get("type_variety").String()
	}
	l.Fiber = l.FiberTypes[name]
	equipmentOf(l).Fibers[""] = equipmentOf(l).Fibers[strings.ToLower(name)]
}

// readFiber adds one type of fiber to the line. What the entry leaves out is as in the line's own fiber.
func (r *gnpyReader) readFiber(entry *tree.Value, l *gn.Line) {
	o := r.object(entry, "Fiber")
	name := entry.Get("type_variety").String()
	if name == "" {
		r.noteError(textfile.Errorf(entry.Line, "a fiber has no type_variety"))
	}
	fiber := l.Fiber
	kind := linesystem.FiberType{
		PMDPsPerSqrtKm: o.Number("pmd_coef", gnpyfile.PMDCoefficient).Value,
		HasArea:        o.Get("effective_area") != nil,
	}
	r.set(&fiber.DispersionPsPerNmKm, o, "dispersion", 1e6)
	if o.Get("dispersion") == nil {
		r.warnf("fiber %s has no single dispersion, and gets %g ps/nm/km",
			textfile.Quote(name), fiber.DispersionPsPerNmKm)
	}
	r.set(&fiber.SlopePsPerNm2Km, o, "dispersion_slope", 1e-3)
	for _, key := range []string{"dispersion_slope", "dispersion_per_frequency"} {
		if o.Has(key) {
			kind.Unmodeled = append(kind.Unmodeled, "the "+key+" of a type of fiber")
		}
	}
	// The Raman gain matters only to pumps, which get a warning where a network has them.
	o.Skip("raman_efficiency", "raman_coefficient", "gamma")

	var areaM2 float64
	r.set(&areaM2, o, "effective_area", 1)
	switch {
	case !kind.HasArea:
		r.set(&fiber.GammaPerWKm, o, "gamma", 1e3)
	case areaM2 > 0:
		fiber.GammaPerWKm = linesystem.GammaPerWKm(areaM2)
	default:
		r.noteError(textfile.Errorf(entry.Line, "effective_area is %g, and must be positive", areaM2))
	}
	o.NoteUnknownKeys()
	addFiberType(l, name, fiber)
	equipmentOf(l).Fibers[strings.ToLower(name)] = kind
}
