package topoio

import (
	"slices"

	"github.com/flexgrid-go/eon/internal/textfile"
)

// lengthNames are the names of a link's length, folded, most telling first.
// "lenght" is how early Flex Net Sim files spell it.
const lengthNames = "km length computedlength linklength fiberlength fibrelength distance dist " +
	"distancia distanza comprimento longitud longueur lunghezza lange laenge entfernung lenght len weight"

// pickLength returns which of the headings is the length, or -1, and its km a unit. It
// keeps its last answer, since the links of a file mostly have the same keys.
func (d *draft) pickLength(headings []string, line int) (column int, kmPer float64, err error) {
	if last := &d.lastLength; last.headings == nil || !slices.Equal(headings, last.headings) {
		if last.Measure, err = (textfile.Row{Line: line, Cells: headings}).Measure(lengthNames, textfile.Length); err != nil {
			return 0, 0, err
		}
		if last.headings = slices.Clone(headings); last.Column >= 0 && textfile.Fold(headings[last.Column]) == "weight" {
			d.warnOnce(`"weight" is taken as the length in km`)
		}
	}
	return d.lastLength.Column, d.lastLength.Factor, nil
}

type lengthChoice struct {
	headings []string
	textfile.Measure
}
