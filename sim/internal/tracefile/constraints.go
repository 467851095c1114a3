package tracefile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/demandfile"
	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// constraintMeanings returns the columns of constraints, in the order in which they are written. The
// name of each meaning is its heading.
func constraintMeanings() []*vocabulary.Meaning {
	return slices.Concat(basicMeanings(), planningMeanings())
}

// basicMeanings returns the columns that are written for any trace that has constraints.
func basicMeanings() []*vocabulary.Meaning {
	return []*vocabulary.Meaning{
		vocabulary.Avoid, vocabulary.Via, vocabulary.MaxHops, vocabulary.MaxKm, vocabulary.FirstSlot, vocabulary.EndSlot,
		vocabulary.AvoidLinks, vocabulary.ChannelN, vocabulary.ChannelM, vocabulary.AllowedCores, vocabulary.RequiredMode,
		vocabulary.Protection, vocabulary.MaxCarriers, vocabulary.ServiceLabel,
	}
}

func hasConstraints(rows *demandfile.Rows) bool {
	return slices.ContainsFunc(constraintMeanings(), rows.Has)
}

// readConstraints returns the constraints in a row. An empty cell sets none.
func readConstraints(rows *demandfile.Rows, row textfile.Row) (spectrum.Constraints, error) {
	r := constraintRow{rows: rows, row: row}
	c := spectrum.Constraints{
		AvoidNodes:     r.nodes(vocabulary.Avoid),
		Via:            r.nodes(vocabulary.Via),
		MaxHops:        r.whole(vocabulary.MaxHops, 1),
		MaxKm:          r.maxKm(),
		FirstSlot:      r.whole(vocabulary.FirstSlot, 0),
		EndSlot:        r.whole(vocabulary.EndSlot, 1),
		AvoidLinks:     r.avoidedLinks(),
		Channel:        r.channel(),
		Cores:          r.cores(),
		Mode:           r.cell(vocabulary.RequiredMode),
		Protection:     r.protection(),
		MaxCarriers:    r.whole(vocabulary.MaxCarriers, 1),
		Label:          r.cell(vocabulary.ServiceLabel),
		Transceiver:    r.cell(vocabulary.Transceiver),
		SpacingMHz:     r.spacingMHz(),
		LooseVia:       r.nodes(vocabulary.LooseVia),
		DisjointGroups: r.disjointGroups(),
	}
	c.Via = r.viaWith(c.Via, c.LooseVia)
	return c, r.err
}

// constraintRow reads the cells of one row, and keeps the first error.
type constraintRow struct {
	rows *demandfile.Rows
	row  textfile.Row
	err  error
}

func (r *constraintRow) failf(m *vocabulary.Meaning, format string, args ...any) {
	r.err = cmp.Or(r.err, r.rows.Errorf(r.row, m, format, args...))
}

func (r *constraintRow) cell(m *vocabulary.Meaning) string { return r.rows.Text(r.row, m) }

// items returns the items of a cell, which are joined by bars.
func (r *constraintRow) items(m *vocabulary.Meaning) (items []string) {
	for item := range strings.SplitSeq(r.cell(m), "|") {
		item = strings.TrimSpace(item)
		if item != "" {
			items = append(items, item)
		}
	}
	return items
}

func (r *constraintRow) nodes(m *vocabulary.Meaning) (nodes []topology.NodeID) {
	items := r.items(m)
	for len(items) > 0 {
		id, taken, err := r.firstNode(items)
		if err != nil {
			r.failf(m, "%w", err)
			return nil
		}
		nodes = append(nodes, id)
		items = items[taken:]
	}
	return nodes
}

// firstNode takes the longest run of items that is a node's name, because a name may hold a bar.
func (r *constraintRow) firstNode(items []string) (id topology.NodeID, taken int, err error) {
	const mostBars = 3
	for taken = min(len(items), mostBars+1); taken > 0; taken-- {
		id, err = r.rows.Nodes.Named(strings.Join(items[:taken], "|"))
		if err == nil {
			break
		}
	}
	return id, taken, err
}

func (r *constraintRow) whole(m *vocabulary.Meaning, least int) int {
	cell := r.cell(m)
	if cell == "" {
		return 0
	}
	return r.parseWhole(m, cell, least)
}

func (r *constraintRow) parseWhole(m *vocabulary.Meaning, text string, least int) int {
	n, isWhole := textfile.Whole(text)
	if !isWhole || n < least {
		r.failf(m, "%v %s is not a whole number of %d or more: leave it empty for no limit", m, vocabulary.Quote(text), least)
	}
	return n
}

func (r *constraintRow) maxKm() float64 {
	if r.cell(vocabulary.MaxKm) == "" {
		return 0
	}
	km, err := r.rows.Number(r.row, vocabulary.MaxKm)
	if err != nil {
		r.err = cmp.Or(r.err, err)
	} else if km <= 0 {
		r.failf(vocabulary.MaxKm, "max_km is %g: leave it empty for no limit", km)
	}
	return km
}

func (r *constraintRow) avoidedLinks() (links []topology.LinkID) {
	for _, text := range r.items(vocabulary.AvoidLinks) {
		links = append(links, topology.LinkID(r.parseWhole(vocabulary.AvoidLinks, text, 0)))
	}
	return links
}

func (r *constraintRow) channel() spectrum.Channel {
	hasN := r.cell(vocabulary.ChannelN) != ""
	hasM := r.cell(vocabulary.ChannelM) != ""
	if hasN != hasM {
		r.failf(vocabulary.ChannelN, "a channel needs both channel_n and channel_m")
	}
	return spectrum.Channel{
		N: r.whole(vocabulary.ChannelN, -spectrum.MaxSlots*spectrum.MaxCores),
		M: r.whole(vocabulary.ChannelM, 1),
	}
}

func (r *constraintRow) cores() (cores spectrum.CoreSet) {
	for _, text := range r.items(vocabulary.AllowedCores) {
		core := spectrum.Core(r.parseWhole(vocabulary.AllowedCores, text, 0))
		if core == 0 {
			r.failf(vocabulary.AllowedCores, "there is no core %s", vocabulary.Quote(text))
		}
		cores |= core
	}
	return cores
}

// protection takes a plain yes as link protection, which is the least that a backup path must give.
func (r *constraintRow) protection() (d spectrum.Disjointness) {
	cell := r.cell(vocabulary.Protection)
	text := strings.ToLower(cell)
	switch text {
	case "", "no", "n", "false", "0", "unprotected":
		return spectrum.Unprotected
	case "yes", "y", "true", "1", "protected", "1+1":
		return spectrum.LinkDisjoint
	}
	if d.UnmarshalText([]byte(text)) != nil {
		r.failf(vocabulary.Protection, "protection %s is not known: use yes, no, link, node or risk", vocabulary.Quote(cell))
	}
	return d
}
