package topoio

import (
	"slices"

	"github.com/flexgrid-go/eon/internal/input/textfile"
)

// withoutTotals drops a last row and a last column that are labeled as totals, and are no
// nodes.
func withoutTotals(rows []textfile.Row, isNode func(string) bool) []textfile.Row {
	isTotal := func(cell string) bool { return textfile.IsTotal(cell) && !isNode(cell) }
	if last := len(rows) - 1; last > 0 && isTotal(rows[last].Cells[0]) {
		rows = rows[:last]
	}
	for i, top := range rows[:min(len(rows), textfile.MaxPreamble)] {
		if last := len(top.Cells) - 1; last > 1 && isTotal(top.Cells[last]) && !isLinkHeader(top) {
			rows = slices.Clone(rows)
			for j := i; j < len(rows); j++ {
				rows[j].Cells = rows[j].Cells[:max(len(rows[j].Cells)-1, 1)]
			}
			break
		}
	}
	return rows
}

func isZero(cell string) bool { return cell == "" || cell == "-" || cell == "–" }
