package textfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/vocabulary"
)

// Fit is how well a sheet's content suits a reader.
type Fit int

// The degrees of fit.
const (
	NoFit Fit = iota
	// FitsByShape is for a table with no header, or with one that says little, as a square has.
	FitsByShape
	// FitsByHeadings is for a table whose header has the columns that the reader needs.
	FitsByHeadings
)

// Choice is the table that a reader is to read: a text, or one sheet of a workbook.
type Choice struct {
	// Table has not been read from yet.
	Table *Table
	// Sheet is the zero Sheet for a text.
	Sheet Sheet

	subject vocabulary.Subject
	// others are the sheets that were passed over, and rivals those of them that would have fitted.
	others, rivals []Sheet
}

// Choose returns the table that is about a subject. In a workbook, that is the sheet which the user
// named, if name is not "". Otherwise each visible sheet is judged by its name, and by what fit says
// of its content. Among equals, the first is taken.
func (d Document) Choose(subject vocabulary.Subject, name string, fit func(*Table) Fit) (Choice, error) {
	switch {
	case d.Sheets == nil:
		return Choice{Table: d.textTable()}, d.CheckSheet(name)
	case name != "":
		sheet, err := d.sheetNamed(name)
		if err != nil {
			return Choice{}, err
		}
		return Choice{Table: sheet.Table(), Sheet: sheet}, nil
	}

	c := Choice{subject: subject}
	bestMerit := -1
	var fitting []Sheet
	for _, s := range d.Sheets {
		if s.Hidden {
			continue
		}
		f := fit(s.Table())
		m := merit(subject, s.Name, f)
		if m > bestMerit {
			c.Sheet, bestMerit = s, m
		}
		if f != NoFit && !isNamedForOther(subject, s.Name) {
			fitting = append(fitting, s)
		}
	}
	if bestMerit < 0 {
		return Choice{}, fmt.Errorf("every sheet is hidden (%s): name one, as in FILE.xlsx#%s", listSheets(d.Sheets), d.Sheets[0].Name)
	}
	c.Table = c.Sheet.Table()
	c.others, c.rivals = without(d.Sheets, c.Sheet), without(fitting, c.Sheet)
	return c, nil
}

// CheckSheet refuses the name of a sheet for a file that is no workbook.
func (d Document) CheckSheet(name string) error {
	if d.Sheets == nil && name != "" {
		return fmt.Errorf("this is not a workbook, so it has no sheet %s", Quote(name))
	}
	return nil
}

// merit ranks a sheet. A sheet that is named for the subject but does not fit beats one that is
// named for another subject and does, so that the user hears what is wrong with the right sheet.
func merit(subject vocabulary.Subject, name string, f Fit) int {
	switch {
	case subject.Names(name):
		return [...]int{NoFit: 5, FitsByShape: 7, FitsByHeadings: 8}[f]
	case isNamedForOther(subject, name):
		return [...]int{NoFit: 0, FitsByShape: 2, FitsByHeadings: 3}[f]
	}
	return [...]int{NoFit: 1, FitsByShape: 4, FitsByHeadings: 6}[f]
}

func isNamedForOther(subject vocabulary.Subject, name string) bool {
	return !subject.Names(name) && vocabulary.NamesAnySubject(name)
}

// SheetsNamed returns those sheets that have one of the names, in any letter case.
func (d Document) SheetsNamed(names ...string) (sheets []Sheet) {
	for _, name := range names {
		if sheet, err := d.sheetNamed(name); err == nil {
			sheets = append(sheets, sheet)
		}
	}
	return sheets
}

func (d Document) sheetNamed(name string) (Sheet, error) {
	i := slices.IndexFunc(d.Sheets, func(s Sheet) bool { return strings.EqualFold(strings.TrimSpace(s.Name), strings.TrimSpace(name)) })
	if i < 0 {
		return Sheet{}, fmt.Errorf("sheet %s is missing or empty (the workbook has %s)", Quote(name), listSheets(d.Sheets))
	}
	return d.Sheets[i], nil
}

// Warnings says, in one warning, which sheet was taken and which were not. It is given any further
// sheets that the reader used. There is no warning if the user named the sheet, or had no other.
func (c Choice) Warnings(alsoRead ...Sheet) []string {
	others, rivals := without(c.others, alsoRead...), without(c.rivals, alsoRead...)
	text := fmt.Sprintf("the %s are read from sheet %s", c.subject, Quote(c.Sheet.Name))
	isMisnamed := c.subject != "" && isNamedForOther(c.subject, c.Sheet.Name)
	if isMisnamed {
		text += ", although its name speaks of something else"
	}
	if len(others) == 0 {
		if isMisnamed {
			return []string{text}
		}
		return nil
	}
	text += ", and not from " + listSheets(others)
	if len(rivals) > 0 {
		text += fmt.Sprintf(" (%s would fit too)", listSheets(rivals))
	}
	return []string{text + ". To choose, give the file as FILE.xlsx#SHEET"}
}

// Locate says which sheet an error is on. If the user might have meant another sheet, it says how to
// choose one. It returns the error of a text, and a nil error, as they are.
func (c Choice) Locate(err error) error {
	if err == nil || c.Sheet == (Sheet{}) {
		return err
	}
	if len(c.others) == 0 {
		return c.Sheet.Locate(err)
	}
	return fmt.Errorf("%w (the workbook also has %s; to choose, give the file as FILE.xlsx#SHEET)", c.Sheet.Locate(err), listSheets(c.others))
}

func without(sheets []Sheet, unwanted ...Sheet) []Sheet {
	return slices.DeleteFunc(slices.Clone(sheets), func(s Sheet) bool { return slices.Contains(unwanted, s) })
}

func listSheets(sheets []Sheet) string {
	names := make([]string, len(sheets))
	for i, s := range sheets {
		names[i] = s.Name
	}
	return vocabulary.List(names)
}
