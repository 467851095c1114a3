package textfile

import (
	"slices"

	"github.com/flexgrid-go/eon/internal/input/vocabulary"
)

// MaxPreamble is how many rows of titles may stand above a header.
const MaxPreamble = 50

// CheckWidth refuses a row with more cells than its header: a decimal comma between
// commas would otherwise shift its values unseen.
func (r Row) CheckWidth(header Row) error {
	if len(r.Cells) > len(header.Cells) {
		return r.Errorf(-1, "%d values under %d headings (is there a comma in a name or a number?)", len(r.Cells), len(header.Cells))
	}
	return nil
}

// IsTotal reports whether a cell labels a row or column of totals.
func IsTotal(cell string) bool {
	return len(cell) < 20 && slices.Contains([]string{"total", "totals", "sum", "grandtotal", "all"}, vocabulary.Fold(cell))
}
