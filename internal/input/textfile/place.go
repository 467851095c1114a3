package textfile

import (
	"errors"
	"fmt"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/workbook"
)

// placedError is an error that says where in a file its cause is.
type placedError struct {
	// place is written before the cause, as in `line 5` or `sheet "Links", cell C5`.
	place string
	// line is the line that the place names, unless the place is in a sheet.
	line    int
	inSheet bool
	cause   error
}

func (e *placedError) Error() string { return e.place + ": " + e.cause.Error() }
func (e *placedError) Unwrap() error { return e.cause }

// Errorf formats an error, and puts the number of a line before it.
func Errorf(line int, format string, args ...any) error {
	return &placedError{place: fmt.Sprintf("line %d", line), line: line, cause: fmt.Errorf(format, args...)}
}

// Errorf formats an error about one cell, and says where the cell is: "line 5" in a text, and
// `sheet "Links", cell C5` in a workbook. Give a column of -1 for an error about the whole row.
func (r Row) Errorf(column int, format string, args ...any) error {
	if r.origin == nil {
		return Errorf(r.Line, format, args...)
	}
	place := rowPlace(r.origin.sheet.name, r.Line)
	if column >= 0 {
		place = sheetPlace(r.origin.sheet.name) + ", cell " + workbook.CellName(r.Line, r.origin.firstColumn+column)
	}
	return &placedError{place: place, inSheet: true, cause: fmt.Errorf(format, args...)}
}

func sheetPlace(name string) string { return "sheet " + Quote(name) }

func rowPlace(sheet string, row int) string { return fmt.Sprintf("%s, row %d", sheetPlace(sheet), row) }

// Locate makes an error name the sheet, unless it names its sheet already. The line of an error
// from [Errorf] becomes a row. Locate returns nil for a nil error.
func (s Sheet) Locate(err error) error {
	if err == nil {
		return nil
	}
	var placed *placedError
	isPlaced := errors.As(err, &placed)
	switch {
	case isPlaced && placed.inSheet, strings.Contains(err.Error(), sheetPlace(s.Name)):
		return err
	case isPlaced:
		// Only the text is changed, as other errors may have been wrapped around the placed one.
		text := strings.Replace(err.Error(), placed.place+": ", "", 1)
		return &placedError{place: rowPlace(s.Name, placed.line), inSheet: true, cause: reworded{text: text, original: err}}
	}
	return &placedError{place: sheetPlace(s.Name), inSheet: true, cause: err}
}

// reworded is an error with a new text, in which [errors.Is] still finds the original.
type reworded struct {
	text     string
	original error
}

func (e reworded) Error() string { return e.text }
func (e reworded) Unwrap() error { return e.original }
