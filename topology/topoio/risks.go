package topoio

import (
	"strings"

	"github.com/flexgrid-go/eon/internal/input/tree"
)

// riskGroups returns the names in a cell, joined by bars. In the cell, bars, commas or semicolons
// may part them.
func riskGroups(cell string) string {
	isSeparator := func(r rune) bool { return r == '|' || r == ',' || r == ';' }
	return strings.Join(strings.FieldsFunc(cell, isSeparator), "|")
}

// risksOf returns the risk groups in some of a link's attributes, each of which is a text or a list.
func risksOf(link *tree.Value, indices []int) string {
	var groups []string
	for _, i := range indices {
		items := link.Children[i].Children
		if len(items) == 0 {
			items = link.Children[i : i+1]
		}
		for _, item := range items {
			if isGiven(item) {
				groups = append(groups, riskGroups(item.String()))
			}
		}
	}
	return strings.Join(groups, "|")
}

// joinRisks returns the groups of two links together. The topology drops any that are repeated.
func joinRisks(a, b string) string {
	if a == "" || b == "" {
		return a + b
	}
	return a + "|" + b
}
