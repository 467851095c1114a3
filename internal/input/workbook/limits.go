package workbook

import "fmt"

// Limits on the parts of a workbook, unpacked. A small file can unpack to a thousand times its size.
const (
	maxParts         = 10_000
	maxUnpackedBytes = 64 << 20 // all parts together
	maxSheetBytes    = 16 << 20 // all sheets together
	maxStringsBytes  = 8 << 20
	maxPartBytes     = 2 << 20 // any other part that is read
	// Package xml holds a whole tag in memory, at ten times its size if it is full of attributes.
	maxTokenBytes = 1 << 20
	maxDepth      = 100
)

// Limits on what the sheets hold. A few bytes of XML can name a far column, a long shared string or
// a large merged range, so the limits on bytes do not bound these.
const (
	maxSheets      = 100
	maxRowNumber   = 1 << 24
	maxColumns     = 1 << 17
	maxCells       = 8 << 20 // with the empty ones before each row's last value
	maxTextBytes   = 64 << 20
	maxFilledCells = 1 << 20 // those that take their value from a merged range
)

// usage is how much of the limits the sheets have taken so far.
type usage struct {
	sheetBytes                    uint64
	cells, textBytes, filledCells int
}

// addRows counts the rows of a sheet against the limits.
func (u *usage) addRows(rows []Row) error {
	for _, row := range rows {
		u.cells += row.Width()
		for _, cell := range row.Cells {
			u.textBytes += len(cell.Text)
			if u.cells > maxCells || u.textBytes > maxTextBytes {
				return exceeds("%d cells or %d MiB of text", maxCells, maxTextBytes>>20)
			}
		}
	}
	return nil
}

// exceeds formats the error for a workbook that is over a limit.
func exceeds(format string, args ...any) error {
	return fmt.Errorf("the workbook exceeds the limit of %s: save its tables as CSV", fmt.Sprintf(format, args...))
}

// tooLarge is the error for a part that takes the workbook over a limit on bytes.
func tooLarge(part string, limit int) error {
	return fmt.Errorf("unpacked, the workbook exceeds a limit (%d MiB at %.60q): save its tables as CSV", limit>>20, part)
}
