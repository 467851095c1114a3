package gnpyjob

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/demandfile"
	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
	"github.com/flexgrid-go/eon/internal/linesystem"
)

// The headings of the Service sheet, apart from those of the two nodes. GNPy fixes them.
const (
	idHeading          = "route id"
	transceiverHeading = "TRX type"
	modeHeading        = "Mode"
	spacingHeading     = "System: spacing"
	powerHeading       = "System: input power (dBm)"
	channelsHeading    = "System: nb of channels"
	disjointHeading    = "routing: disjoint from"
	pathHeading        = "routing: path"
	looseHeading       = "routing: is loose?"
	bandwidthHeading   = "path bandwidth"
)

// sheet reads the cells of the Service sheet.
type sheet struct {
	*demandfile.Services
	columns map[string]int // by heading
	// err is the first error in a figure.
	err error
}

// newSheet finds GNPy's columns, apart from those that the user said to ignore.
func newSheet(file *demandfile.Services) *sheet {
	s := &sheet{Services: file, columns: make(map[string]int)}
	unused := file.Header.Unused()
	for _, heading := range []string{
		idHeading, transceiverHeading, modeHeading, spacingHeading, powerHeading,
		channelsHeading, disjointHeading, pathHeading, looseHeading, bandwidthHeading,
	} {
		isHeading := func(cell string) bool { return vocabulary.Fold(cell) == vocabulary.Fold(heading) }
		if slices.ContainsFunc(unused, isHeading) {
			s.columns[heading] = slices.IndexFunc(file.Header.Top.Cells, isHeading)
			file.Header.Excuse(s.columns[heading])
		}
	}
	return s
}

func (j *job) readSheet(file *demandfile.Services) error {
	sh := newSheet(file)
	if err := file.Header.Err(); err != nil {
		return err
	}
	inUse := slices.Sorted(maps.Values(sh.columns))
	for _, row := range file.Rows {
		row = file.Header.WithoutRemarks(row)
		if err := cmp.Or(file.Header.Check(row), row.CheckCells(inUse...)); err != nil {
			return err
		}
		if strings.Join(row.Cells, "") == "" {
			continue // The row had only a remark.
		}
		s := sh.service(row)
		if sh.err != nil {
			return sh.err
		}
		j.services = append(j.services, s)
		if others := sh.list(row, disjointHeading); len(others) > 0 {
			j.groups = append(j.groups, group{id: s.id, line: row.Line, requests: append(others, s.id)})
		}
	}
	j.warnings = file.Header.Warnings()
	return nil
}

func (sh *sheet) service(row textfile.Row) service {
	s := service{
		id:           sh.text(row, idHeading),
		line:         row.Line,
		source:       sh.Header.Text(row, vocabulary.Source),
		destination:  sh.Header.Text(row, vocabulary.Target),
		transceiver:  sh.text(row, transceiverHeading),
		mode:         sh.text(row, modeHeading),
		spacingGHz:   sh.number(row, spacingHeading),
		gbps:         sh.number(row, bandwidthHeading),
		loadChannels: sh.number(row, channelsHeading),
	}
	if sh.text(row, powerHeading) != "" {
		s.powerDBm = linesystem.Given(sh.number(row, powerHeading))
	}
	// As in GNPy, a path is loose unless the sheet says no.
	isStrict := strings.EqualFold(sh.text(row, looseHeading), "no")
	for _, name := range sh.list(row, pathHeading) {
		s.hops = append(s.hops, hop{name: name, isStrict: isStrict})
	}
	return s
}

// text returns the cell under a heading, or "" if there is no such column.
func (sh *sheet) text(row textfile.Row, heading string) string {
	column, exists := sh.columns[heading]
	if !exists {
		return ""
	}
	return row.Cell(column)
}

// number returns 0 for an empty cell.
func (sh *sheet) number(row textfile.Row, heading string) float64 {
	if sh.text(row, heading) == "" {
		return 0
	}
	x, err := sh.Table.Number(row, sh.columns[heading], heading)
	sh.err = cmp.Or(sh.err, err)
	return x
}

// list returns the items of a cell, which are joined by bars.
func (sh *sheet) list(row textfile.Row, heading string) (items []string) {
	for item := range strings.SplitSeq(sh.text(row, heading), "|") {
		item = strings.TrimSpace(item)
		if item != "" {
			items = append(items, item)
		}
	}
	return items
}
