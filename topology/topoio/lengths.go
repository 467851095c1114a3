package topoio

import (
	"cmp"
	"strings"

	"github.com/flexgrid-go/eon/internal/textfile"
)

// lengthNames are the names of a link's length, folded, most telling first.
// "lenght" is how early Flex Net Sim files spell it.
const lengthNames = "km length computedlength linklength fiberlength fibrelength distance dist distancia comprimento longueur lange lenght len"

// lengthRank returns how telling a heading is as the name of a length, from 0, and
// the unit that it gives. The rank is -1 if it is not such a name.
func lengthRank(heading string) (rank int, unit string) {
	name, unit := textfile.Unit(heading)
	for known := range strings.FieldsSeq(lengthNames + " weight") {
		if suffix, ok := strings.CutPrefix(name, known); ok {
			if _, isUnit := textfile.KmPer(suffix); isUnit {
				return rank, cmp.Or(unit, suffix)
			}
		}
		rank++
	}
	return -1, ""
}

// pickLength returns which of the headings is the length, or -1, and its km a unit.
func (d *draft) pickLength(headings []string, line int) (column int, kmPer float64, err error) {
	column, best, unit := -1, 0, ""
	for i, heading := range headings {
		if rank, u := lengthRank(heading); rank >= 0 && (column < 0 || rank < best) {
			column, best, unit = i, rank, u
		}
	}
	kmPer, ok := textfile.KmPer(unit)
	if !ok {
		return 0, 0, textfile.Errorf(line, "unknown unit of length in %s: use km, m or mi", textfile.Quote(headings[column]))
	}
	if column >= 0 && textfile.Fold(headings[column]) == "weight" {
		d.warnOnce(`"weight" is taken as the length in km`)
	}
	return column, kmPer, nil
}
