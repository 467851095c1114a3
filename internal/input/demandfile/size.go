package demandfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
)

// dropDoubtfulRate leaves the size to the slots if the rate has only a vague heading. Beside slots,
// a column such as "demand" is likely to number the rows.
func dropDoubtfulRate(h *vocabulary.Header) {
	if h.Has(vocabulary.Slots) && h.Column(vocabulary.Gbps).Evidence == vocabulary.Vague {
		h.Drop(vocabulary.Gbps)
	}
}

// sizeCandidates returns the unused columns, apart from those that plainly hold a remark.
func sizeCandidates(h *vocabulary.Header, headings []string) (columns []int) {
	isUnused := make(map[string]bool)
	for _, heading := range h.Unused() {
		isUnused[heading] = true
	}
	remarks := []string{"label", "note", "notes", "comment", "comments", "description"}
	for column, heading := range headings {
		if isUnused[heading] && !slices.Contains(remarks, vocabulary.Fold(heading)) {
			columns = append(columns, column)
		}
	}
	return columns
}

// mayBeSize reports whether a value might be the size of its demand. It might if it begins with a
// digit, as 100GE does, or if its heading speaks of a size, as "client rate" does.
func mayBeSize(heading, value string) bool {
	if value == "" {
		return false
	}
	if textfile.IsNumber(value) || '0' <= value[0] && value[0] <= '9' {
		return true
	}
	return slices.ContainsFunc(vocabulary.Words(heading), func(word string) bool {
		return slices.Contains(strings.Fields("size rate bitrate bandwidth capacity speed gbps slots"), word)
	})
}

// lacksSize returns the error for demands with no size, whose size may stand under an unused heading.
func lacksSize(h *vocabulary.Header, sizes []*vocabulary.Meaning, heading string) error {
	return fmt.Errorf("%w. If %s is not the size, give -column ignore=%[2]s", h.Lacks(sizes...), vocabulary.Quote(heading))
}

// valueIn returns the number in a cell, in the unit of its column. The cell may name a bit rate's unit
// of its own, as in "1.2 Tb/s".
func valueIn(table *textfile.Table, row textfile.Row, column vocabulary.Column, m *vocabulary.Meaning) (float64, error) {
	x, unit, err := table.NumberWithUnit(row, column.Index, m.String())
	if err != nil {
		return 0, err
	}
	if x < 0 {
		return 0, row.Errorf(column.Index, "%v %g is negative", m, x)
	}
	if unit == "" {
		return x, nil
	}
	factor, known := vocabulary.Rate.Factor(vocabulary.Fold(unit))
	if !known {
		// A workbook's number may be shown with any word. In a text, this is the error.
		return table.Number(row, column.Index, m.String())
	}
	return vocabulary.Scale(x, factor/column.Factor), nil
}
