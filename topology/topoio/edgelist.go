package topoio

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
	"github.com/flexgrid-go/eon/topology"
)

// readEdgeList reads a table with a link in each row.
func (d *draft) readEdgeList(table *textfile.Table, rows []textfile.Row) (err error) {
	list, hasHeader := d.findLinkHeader(table, rows)
	if hasHeader {
		err = d.settleHeader(table, &list)
	} else {
		list, err = d.takeByPosition(table, rows)
	}
	if err != nil {
		return err
	}

	d.expectLinks(len(list.links))
	for _, row := range list.links {
		if list.hasHeader && slices.Equal(row.Cells, list.columns.Top.Cells) {
			continue // files were joined, each with its header
		}
		if err := d.addLinkRow(&list, row); err != nil {
			return err
		}
	}
	d.warnings = append(d.warnings, list.columns.Warnings()...)
	if err := d.collectNodes(); err != nil {
		return err
	}
	return d.checkCounts(list.preamble)
}

func (d *draft) addLinkRow(list *edgeList, row textfile.Row) (err error) {
	c := list.columns
	if list.fiberColumns != nil {
		row = c.WithoutRemarks(row)
	}
	if err := c.Check(row); err != nil {
		return err
	}
	for _, end := range [...]*vocabulary.Meaning{vocabulary.Source, vocabulary.Target} {
		if c.Text(row, end) == "" {
			return c.Errorf(row, end, "a link needs a source and a target, and this row is %s", textfile.Quote(strings.Join(row.Cells, " ")))
		}
	}
	l := draftLink{
		from:  c.Text(row, vocabulary.Source),
		to:    c.Text(row, vocabulary.Target),
		risks: riskGroups(c.Text(row, vocabulary.Risk)),
		line:  row.Line,
	}
	l.km, l.hasKm, err = lengthInRow(c, row)
	if err != nil {
		return err
	}
	if list.isGNPy {
		if err := d.addWayBack(&l, list.back, row); err != nil {
			return err
		}
		l.km = math.Round(l.km*1000) / 1000 // as GNPy does, so that its sheet and its JSON agree
	}
	if list.fiberColumns != nil {
		l.ends = d.readFibers(list, row, l)
	}
	l.snrDB, l.hasSNR, err = optionalNumber(c, row, vocabulary.LinkSNR)
	if err != nil {
		return err
	}
	if l.snrDB < 0 {
		return c.Errorf(row, vocabulary.LinkSNR, negativeSNR, l.snrDB)
	}
	l.slots, err = d.slotsInRow(c, row)
	if err != nil {
		return err
	}
	return d.appendLink(l)
}

// optionalNumber reads a cell that may be empty, in a column that may be absent.
func optionalNumber(c *textfile.Columns, row textfile.Row, m *vocabulary.Meaning) (x float64, given bool, err error) {
	if c.Text(row, m) == "" {
		return 0, false, nil
	}
	x, err = c.Number(row, m)
	return x, err == nil, err
}

// lengthInRow reads a link's length. It checks the range at once, while the cell can still be named.
func lengthInRow(c *textfile.Columns, row textfile.Row) (km float64, given bool, err error) {
	km, given, err = optionalNumber(c, row, vocabulary.LinkLength)
	if km < 0 || km > topology.MaxFiberKm {
		return 0, false, c.Errorf(row, vocabulary.LinkLength, "the link is %g km long, not between 0 and %d", km, topology.MaxFiberKm)
	}
	return km, given, err
}

// addWayBack reads the way back in GNPy's sheet. Both directions of a fiber get the longer length,
// and the risk groups of either.
func (d *draft) addWayBack(l *draftLink, back *textfile.Columns, row textfile.Row) error {
	if err := row.CheckCells(back.Used()...); err != nil {
		return err
	}
	l.risks = joinRisks(l.risks, riskGroups(back.Text(row, vocabulary.Risk)))
	km, given, err := lengthInRow(back, row)
	if !given {
		return err
	}
	if l.hasKm && km != l.km {
		d.warnf("line %d: the link is %g long one way and %g the other, so both get the longer", row.Line, l.km, km)
	}
	l.km = max(l.km, km)
	l.hasKm = true
	return nil
}

// slotsInRow returns the slots of each of a link's cores, or nil if the row gives no slots.
func (d *draft) slotsInRow(c *textfile.Columns, row textfile.Row) ([]int, error) {
	slots, errSlots := countInRow(c, row, vocabulary.LinkSlots)
	cores, errCores := countInRow(c, row, vocabulary.LinkCores)
	switch err := cmp.Or(errSlots, errCores); {
	case err != nil:
		return nil, err
	case slots == 0 && cores > 0:
		return nil, c.Errorf(row, vocabulary.LinkSlots, "the link has cores, but its slots are missing")
	case slots == 0:
		return nil, nil
	}
	return d.evenGrid(gridSize{slots: slots, cores: max(cores, 1)}, row.Line)
}

// countInRow reads a positive whole number, and returns 0 for an empty cell.
func countInRow(c *textfile.Columns, row textfile.Row, m *vocabulary.Meaning) (int, error) {
	x, given, err := optionalNumber(c, row, m)
	if given && (x < 1 || x > math.MaxInt32 || x != math.Trunc(x)) {
		return 0, c.Errorf(row, m, notACount, m, textfile.Quote(c.Text(row, m)))
	}
	return int(x), err
}

// collectNodes lists the nodes that the links name. They are sorted if all are numbers, and otherwise
// come in the order in which they appear. Names that differ only in spelling are one node.
func (d *draft) collectNodes() error {
	keys, areNumbers, err := d.keysOfNames()
	if err != nil {
		return err
	}
	spellings := make(map[string]string) // the first of each key
	for i := range d.links {
		l := &d.links[i]
		for _, name := range [...]*string{&l.from, &l.to} {
			key := keys[*name]
			if areNumbers {
				*name = key
			}
			first, isSeen := spellings[key]
			if !isSeen {
				spellings[key] = *name
				d.nodes = append(d.nodes, draftNode{id: *name, line: l.line})
			} else if first != *name {
				d.warnf("line %d: %q is taken for the node %q", l.line, *name, first)
				*name = first
			}
		}
	}
	if areNumbers {
		slices.SortFunc(d.nodes, func(a, b draftNode) int { return cmp.Compare(a.number(), b.number()) })
	}
	return nil
}

// keysOfNames returns the key by [textfile.Loosely] of each name in the links, which it works out
// only once. It also reports whether all the names are whole numbers.
func (d *draft) keysOfNames() (keys map[string]string, areNumbers bool, err error) {
	keys = make(map[string]string)
	areNumbers = true
	for _, l := range d.links {
		for _, name := range [...]string{l.from, l.to} {
			if _, isSeen := keys[name]; isSeen {
				continue
			}
			keys[name] = textfile.Loosely(name)
			if _, isWhole := textfile.Whole(name); !isWhole {
				areNumbers = false
			}
		}
		if len(keys) > 2*topology.MaxNodes {
			return nil, false, textfile.Errorf(l.line, "the links name more than the limit of %d nodes", topology.MaxNodes)
		}
	}
	return keys, areNumbers, nil
}

// number returns the ID of a node that is known to be numbered.
func (n draftNode) number() int {
	number, _ := strconv.Atoi(n.id)
	return number
}
