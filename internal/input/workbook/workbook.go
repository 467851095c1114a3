// Package workbook reads the cells of an Excel workbook (.xlsx), each with its type and its place.
// The format is SpreadsheetML, of ECMA-376 part 1, in its transitional or its strict form.
//
// [Read] returns every row or none. It checks the checksum of every part of the file, and reads the
// XML of each part that it uses to the end, because a sheet that is cut short looks just like a
// smaller network.
//
// The usual library, excelize, does not serve here. Its row iterator gives no types, and it passes
// over bad checksums and bad XML.
package workbook

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Kind is the type of a cell's value.
type Kind uint8

// The kinds of cell. Each comment says what [Cell.Text] holds.
const (
	// Text is trimmed, and its lines are joined by blanks.
	Text Kind = iota
	// Number is in its shortest form, with a decimal point. A cell that shows 25% holds 0.25.
	Number
	// Time is a date (2025-03-01 or 2025-03-01 08:30:00), or else a time of day or a duration
	// (08:30:00 or 36:00:00). It is rounded to a millisecond.
	Time
	// Boolean is TRUE or FALSE.
	Boolean
	// Error is a spreadsheet's error value, such as #N/A.
	Error
	// Uncomputed is a formula that has no stored value. The text is the formula, after "=".
	Uncomputed
)

// Cell is a cell that has a value. Its Text is never empty.
type Cell struct {
	Text string
	// format is nil unless the cell is a number whose format shows a unit.
	format *numberFormat
	// Column counts from 0.
	Column int32
	Kind   Kind
}

// Unit returns the unit that the format of a number shows after it, or "". A format may also show
// the number in thousands, so the number in that unit is the cell's own divided by divisor.
func (c Cell) Unit() (unit string, divisor float64) {
	if c.format == nil {
		return "", 1
	}
	return c.format.unit, c.format.divisor
}

// Row is a row that has at least one value.
type Row struct {
	// Number counts from 1, as a spreadsheet does.
	Number int
	// Cells are in order of column, and leave out the empty ones.
	Cells []Cell
}

// Cell returns the cell in a column, and reports whether that cell has a value.
func (r Row) Cell(column int) (Cell, bool) {
	i, found := slices.BinarySearchFunc(r.Cells, column, func(c Cell, column int) int {
		return cmp.Compare(int(c.Column), column)
	})
	if !found {
		return Cell{}, false
	}
	return r.Cells[i], true
}

// Width returns the number of columns up to the row's last value.
func (r Row) Width() int { return int(r.Cells[len(r.Cells)-1].Column) + 1 }

// Sheet is a worksheet that has at least one row.
type Sheet struct {
	Name string
	// Active marks the sheet that was on top when the workbook was saved.
	Hidden, Active bool
	Rows           []Row
}

// Read returns the worksheets of a file in the order of their tabs. It leaves out empty sheets and
// those that are only a chart.
func Read(file []byte) ([]Sheet, error) {
	parts, err := openArchive(file)
	if err != nil {
		return nil, err
	}
	b, err := openBook(parts)
	if err != nil {
		return nil, err
	}
	var sheets []Sheet
	for _, tab := range b.tabs {
		sheet := tab.sheet
		sheet.Rows, err = b.readSheet(tab.part)
		if err != nil {
			return nil, fmt.Errorf("sheet %.60q: %w", sheet.Name, err)
		}
		if len(sheet.Rows) > 0 {
			sheets = append(sheets, sheet)
		}
	}
	if len(sheets) == 0 {
		return nil, errors.New("the workbook is empty")
	}
	return sheets, nil
}

// book has what the sheets of a workbook share.
type book struct {
	parts archive
	tabs  []tab
	// sharedStrings and formats are indexed by the numbers that cells give.
	sharedStrings []string
	formats       []*numberFormat
	// from1904 says that dates count from 1904, as in old versions of Excel for the Mac.
	from1904 bool
	// awaitsCalculation says that the writer left the formulas for a spreadsheet to work out.
	awaitsCalculation bool
	used              usage
}

// tab is a sheet whose rows are still to be read from a part of the archive.
type tab struct {
	sheet Sheet
	part  string
}

// workbookXML is the main part of a workbook.
type workbookXML struct {
	Properties struct {
		Date1904 bool `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Calculation struct {
		OnLoad bool `xml:"fullCalcOnLoad,attr"`
	} `xml:"calcPr"`
	Views []struct {
		ActiveTab int `xml:"activeTab,attr"`
	} `xml:"bookViews>workbookView"`
	Sheets []struct {
		Name         string `xml:"name,attr"`
		State        string `xml:"state,attr"`
		Relationship string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
}

// openBook reads everything but the sheets.
func openBook(parts archive) (*book, error) {
	name, err := parts.mainPart()
	if err != nil {
		return nil, err
	}
	main, err := decodePart[workbookXML](parts, name, "workbook")
	if err != nil {
		return nil, err
	}
	related, err := parts.relationshipsOf(name)
	if err != nil {
		return nil, err
	}
	b := &book{parts: parts, from1904: main.Properties.Date1904, awaitsCalculation: main.Calculation.OnLoad}
	if b.tabs, err = listTabs(main, related); err != nil {
		return nil, err
	}
	// Some writers name a part for shared strings and leave it out. That is harmless, as a cell
	// that asks for a string which is not there is an error.
	if part := related.partOfType("sharedStrings"); parts.has(part) {
		if b.sharedStrings, err = readSharedStrings(parts, part); err != nil {
			return nil, err
		}
	}
	if part := related.partOfType("styles"); part != "" {
		if b.formats, err = readFormats(parts, part); err != nil {
			return nil, err
		}
	}
	return b, nil
}

func listTabs(main workbookXML, related relationships) ([]tab, error) {
	if len(main.Sheets) > maxSheets {
		return nil, exceeds("%d sheets", maxSheets)
	}
	active := 0
	if len(main.Views) > 0 {
		active = main.Views[0].ActiveTab
	}
	var tabs []tab
	for i, entry := range main.Sheets {
		hidden := strings.EqualFold(entry.State, "hidden") || strings.EqualFold(entry.State, "veryHidden")
		if hidden && entry.Relationship == "" {
			continue // Excel lists the macro modules of an old workbook in this way.
		}
		at := slices.IndexFunc(related, func(r relationship) bool { return r.ID == entry.Relationship })
		if at < 0 {
			return nil, damaged("sheet %.60q is missing", entry.Name)
		}
		if related[at].hasType("worksheet") {
			sheet := Sheet{Name: unescape(entry.Name), Hidden: hidden, Active: i == active}
			tabs = append(tabs, tab{sheet: sheet, part: related[at].Target})
		}
	}
	return tabs, nil
}

// damaged formats the error for a file that no spreadsheet would have written.
func damaged(format string, args ...any) error {
	return fmt.Errorf("the workbook is damaged: %w", fmt.Errorf(format, args...))
}
