package design

import (
	"cmp"
	"slices"

	"github.com/flexgrid-go/eon/internal/linesystem"
)

// needsMultiband reports whether a link's amplifiers are for several bands. Those that the file gives
// decide. If it gives none, the ROADM's bands do.
func needsMultiband(given []linesystem.Element, from *linesystem.ROADM, degree string) bool {
	hasKind := func(kind linesystem.Kind) bool {
		return slices.ContainsFunc(given, func(e linesystem.Element) bool { return e.Kind == kind })
	}
	switch {
	case hasKind(linesystem.MultibandKind):
		return true
	case hasKind(linesystem.AmplifierKind):
		return false
	default:
		return cmp.Or(len(from.DegreeBands[degree]), len(from.Bands)) > 1
	}
}

// designBands returns the bands that a link's amplifiers must cover. The ROADM may name them for this
// degree. Otherwise they are what the amplifiers that have types share with the ROADM's own bands, or
// with the design load.
func (d *Designer) designBands(
	given []linesystem.Element, from *linesystem.ROADM, degree string, isMultiband bool,
) []linesystem.Band {
	bands := from.DegreeBands[degree]
	if len(bands) == 0 {
		bands = from.Bands
		if len(bands) == 0 {
			bands = d.equipment.Loads
		}
		if shared := d.sharedBands(given); len(shared) > 0 {
			// The usual bands say nothing of a link of the other sort, such as the one link for C+L
			// in a network for C.
			narrowed := overlaps(shared, bands)
			if isMultiband != (len(bands) > 1) || len(narrowed) == 0 {
				narrowed = shared
			}
			bands = narrowed
		}
	}
	if !isMultiband {
		return bands[:1]
	}
	return oneOfEachName(bands)
}

// sharedBands returns the ranges that all the amplifiers with known types cover.
func (d *Designer) sharedBands(elements []linesystem.Element) []linesystem.Band {
	var shared []linesystem.Band
	for i := range elements {
		own := d.bandsOf(&elements[i])
		switch narrowed := overlaps(shared, own); {
		case len(own) == 0:
		case len(shared) == 0:
			shared = own
		case len(narrowed) == 0:
			d.notes.Add("an amplifier shares no band with those before it, which is ignored, so the SNR may be too good", elements[i].Name)
		default:
			shared = narrowed
		}
	}
	return shared
}

// bandsOf returns the bands of an amplifier, as far as its types tell.
func (d *Designer) bandsOf(e *linesystem.Element) []linesystem.Band {
	var bands []linesystem.Band
	for i := range e.Bands {
		bands = append(bands, d.bandsOf(&e.Bands[i])...)
	}
	t := d.types[e.Type]
	if len(bands) > 0 || t == nil || !e.IsAmplifier() {
		return oneOfEachName(bands)
	}
	for _, member := range membersOf(t) {
		bands = append(bands, member.Band)
	}
	return oneOfEachName(bands)
}

// membersOf returns the amplifiers for one band that a type stands for.
func membersOf(t *linesystem.AmplifierType) []*linesystem.AmplifierType {
	if t.Model == linesystem.Multiband {
		return t.Parts
	}
	return []*linesystem.AmplifierType{t}
}

// overlaps returns the ranges that lie in both sets of bands.
func overlaps(some, others []linesystem.Band) []linesystem.Band {
	var all []linesystem.Band
	for _, a := range some {
		for _, b := range others {
			if shared, ok := a.Overlap(b); ok {
				all = append(all, shared)
			}
		}
	}
	return oneOfEachName(all)
}

// oneOfEachName keeps the first range in each telecom band, since a link has one amplifier for each.
func oneOfEachName(bands []linesystem.Band) []linesystem.Band {
	var kept []linesystem.Band
	for _, b := range bands {
		if !slices.ContainsFunc(kept, func(other linesystem.Band) bool { return other.Name() == b.Name() }) {
			kept = append(kept, b)
		}
	}
	return kept
}

// loadIn returns the range of the design load that belongs to a band, or else the band itself.
func (d *Designer) loadIn(band linesystem.Band) linesystem.Band {
	for _, load := range d.equipment.Loads {
		if load.Name() == band.Name() {
			return load
		}
	}
	return band
}
