package demandplan

import (
	"fmt"
	"strings"
	"text/tabwriter"
	"unicode"
)

// page is text under construction. It is kept in memory, so no write to it can fail.
type page struct{ text strings.Builder }

func (p *page) linef(format string, args ...any) {
	p.text.WriteString(printable(fmt.Sprintf(format, args...)) + "\n")
}

func (p *page) blankLine() { p.text.WriteString("\n") }

// table adds rows of cells, with their columns aligned. The first row has the headings.
func (p *page) table(indent string, rows [][]string) {
	aligned := tabwriter.NewWriter(&p.text, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = printable(cell)
		}
		_, _ = fmt.Fprintln(aligned, indent+strings.Join(cells, "\t"))
	}
	_ = aligned.Flush()
}

// printable replaces each control character with a blank. A name from a spreadsheet may hold a
// tab or a line break, which would break up a table.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// counted returns a number with its noun, such as "1 slot" or "2 slots".
func counted(number int, noun string) string {
	if number == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", number, noun)
}
