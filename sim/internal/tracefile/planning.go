package tracefile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// This file reads and writes the columns for a request's transceiver, spacing, loose nodes and
// disjoint groups. They are written only if some request needs them, so that any other trace keeps
// the header that its readers expect.

func planningMeanings() []*vocabulary.Meaning {
	return []*vocabulary.Meaning{
		vocabulary.Transceiver, vocabulary.RequiredSpacing, vocabulary.LooseVia, vocabulary.DisjointGroup, vocabulary.DisjointBy,
	}
}

func needsPlanningColumns(c spectrum.Constraints) bool {
	return c.Transceiver != "" || c.SpacingMHz != 0 || len(c.LooseVia) > 0 || len(c.DisjointGroups) > 0
}

const (
	mhzPerGHz = 1000
	// maxSpacingGHz is wider than all the bands of a fiber, and so catches a figure in Hz.
	maxSpacingGHz = 100_000
)

func (r *constraintRow) spacingMHz() int64 {
	cell := r.cell(vocabulary.RequiredSpacing)
	if cell == "" {
		return 0
	}
	ghz, err := r.rows.Number(r.row, vocabulary.RequiredSpacing)
	if err != nil {
		r.err = cmp.Or(r.err, err)
		return 0
	}
	mhz := math.Round(ghz * mhzPerGHz)
	if mhz < 1 || ghz > maxSpacingGHz {
		r.failf(vocabulary.RequiredSpacing, "spacing %s is not a width in GHz, above 0 and up to %d: leave it empty for any spacing",
			vocabulary.Quote(cell), maxSpacingGHz)
		return 0
	}
	return int64(mhz)
}

// viaWith returns the nodes to pass. If a row has only loose nodes, it need not list them twice.
func (r *constraintRow) viaWith(via, loose []topology.NodeID) []topology.NodeID {
	if len(via) == 0 {
		return loose
	}
	isMissing := func(n topology.NodeID) bool { return !slices.Contains(via, n) }
	if slices.ContainsFunc(loose, isMissing) {
		r.failf(vocabulary.LooseVia, "loose_via has a node that via lacks: list it in via too, which gives the order")
	}
	return via
}

// disjointGroups reads the groups of a row. The cell of disjoint_by has one value for all of them, or
// one for each.
func (r *constraintRow) disjointGroups() (groups []spectrum.DisjointGroup) {
	names := r.items(vocabulary.DisjointGroup)
	if len(names) == 0 || r.deniesDisjointness() {
		return nil
	}
	kinds := strings.Split(r.cell(vocabulary.DisjointBy), "|")
	if len(kinds) == 1 {
		kinds = slices.Repeat(kinds, len(names))
	}
	if len(kinds) != len(names) {
		r.failf(vocabulary.DisjointBy, "disjoint_by has %d values for %d group(s): give one for all, or one for each", len(kinds), len(names))
		return nil
	}
	for i, name := range names {
		groups = append(groups, spectrum.DisjointGroup{Name: name, By: r.disjointness(kinds[i])})
	}
	return groups
}

// deniesDisjointness reports whether a column that is headed just "disjoint" says no. The rows that
// say so must not become a group of that name.
func (r *constraintRow) deniesDisjointness() bool {
	if r.rows.Column(vocabulary.DisjointGroup).Evidence != vocabulary.Vague {
		return false
	}
	return slices.Contains([]string{"no", "n", "false", "0", "none", "-"}, strings.ToLower(r.cell(vocabulary.DisjointGroup)))
}

// disjointness returns the zero value for an empty text, which a group takes for link disjointness.
func (r *constraintRow) disjointness(text string) (d spectrum.Disjointness) {
	text = strings.TrimSpace(text)
	if text == "" {
		return d
	}
	if d.UnmarshalText([]byte(strings.ToLower(text))) != nil || d == spectrum.Unprotected {
		r.failf(vocabulary.DisjointBy, "disjoint_by %s is not known: use link, node or risk", vocabulary.Quote(text))
	}
	return d
}

// planningCells returns a cell for each of planningMeanings.
func planningCells(t *topology.Topology, c spectrum.Constraints) ([]string, error) {
	var names, kinds []string
	for _, group := range c.DisjointGroups {
		if !fitsInList(group.Name) {
			return nil, fmt.Errorf("sim: a trace cannot name the disjoint group %q: a name must be printable, with no bar and no blank at its ends", group.Name)
		}
		kind := ""
		if group.By != spectrum.Unprotected {
			kind = group.By.String()
		}
		names = append(names, group.Name)
		kinds = append(kinds, kind)
	}
	if alike := slices.Compact(slices.Clone(kinds)); len(alike) == 1 {
		kinds = alike
	}
	return []string{
		textfile.Guard(c.Transceiver),
		limitCell(float64(c.SpacingMHz) / mhzPerGHz),
		NodeCell(t, c.LooseVia...),
		textfile.Guard(strings.Join(names, "|")),
		strings.Join(kinds, "|"),
	}, nil
}

// fitsInList reports whether a name is read back as it is from a cell of names that are joined by bars.
func fitsInList(name string) bool {
	return name != "" && name == strings.TrimSpace(name) && !strings.Contains(name, "|") && !strings.ContainsFunc(name, unicode.IsControl)
}
