package formatio

import (
	"cmp"
	"slices"

	"github.com/flexgrid-go/eon/internal/input/gnpyfile"
	"github.com/flexgrid-go/eon/spectrum"
)

// readPenalties reads the three tables of a GNPy mode, which are mixed in one list. It returns nil if
// the mode has none.
func readPenalties(mode *gnpyfile.Object) *spectrum.Penalties {
	entries := mode.Parts("penalties")
	table := func(key string) []spectrum.Penalty {
		var points []spectrum.Penalty
		for _, entry := range entries {
			at := entry.Number(key, gnpyfile.Unit{Factor: 1, Low: -1e9, High: 1e9})
			db := entry.Number("penalty_value", gnpyfile.Level)
			if at.Given && db.Given {
				points = append(points, spectrum.Penalty{At: at.Value, DB: db.Value})
			} else if at.Given {
				mode.Note("a penalty has no penalty_value, and is ignored")
			}
		}
		slices.SortStableFunc(points, func(a, b spectrum.Penalty) int { return cmp.Compare(a.At, b.At) })
		points, isRaised := neverFalling(fromZero(points))
		if isRaised {
			mode.Note("the penalties for " + key + " fall or jump, and have been raised to a curve that only rises")
		}
		return points
	}
	p := spectrum.Penalties{Dispersion: table("chromatic_dispersion"), PMD: table("pmd"), PDL: table("pdl")}
	if len(p.Dispersion)+len(p.PMD)+len(p.PDL) == 0 {
		return nil
	}
	return &p
}

// fromZero cuts off the negative side of a sorted table, since only the size of an impairment counts.
// A point at 0 takes its place.
func fromZero(points []spectrum.Penalty) []spectrum.Penalty {
	first := slices.IndexFunc(points, func(p spectrum.Penalty) bool { return p.At >= 0 })
	switch {
	case len(points) == 0 || first == 0:
		return points
	case first < 0: // as in GNPy, the mode works with no positive impairment
		return []spectrum.Penalty{{DB: points[len(points)-1].DB}}
	case points[first].At == 0:
		return points[first:]
	}
	below, above := points[first-1], points[first]
	atZero := above.DB + (below.DB-above.DB)*above.At/(above.At-below.At)
	return slices.Concat([]spectrum.Penalty{{DB: atZero}}, points[first:])
}

// neverFalling raises each penalty of a sorted table to the highest before it, and to 0. Of several
// points at one impairment it keeps the highest. It reports whether any penalty was raised.
func neverFalling(points []spectrum.Penalty) (rising []spectrum.Penalty, isRaised bool) {
	highestDB := 0.0
	for _, p := range points {
		isRaised = isRaised || p.DB < highestDB
		highestDB = max(highestDB, p.DB)
		if last := len(rising) - 1; last >= 0 && rising[last].At == p.At {
			isRaised = isRaised || rising[last].DB < highestDB
			rising = rising[:last]
		}
		rising = append(rising, spectrum.Penalty{At: p.At, DB: highestDB})
	}
	return rising, isRaised
}
