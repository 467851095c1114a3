package demandplan

import (
	"slices"
	"strconv"

	"github.com/flexgrid-go/eon/spectrum"
)

// maxListedForAReason keeps a long list of blocked demands from burying the rest of the plan. The
// limit holds for each reason separately, so that a rare reason is not hidden behind a common one.
const maxListedForAReason = 50

// writeBlocked lists the blocked demands, and counts those that it leaves out.
func (p Plan) writeBlocked(out *page) {
	var listed []Demand
	blocked := 0
	blockedFor := make(map[spectrum.Reason]int)
	for d := range p.Demands {
		if d.Reason == 0 {
			continue
		}
		blocked++
		blockedFor[d.Reason]++
		if blockedFor[d.Reason] <= maxListedForAReason {
			listed = append(listed, d)
		}
	}
	if blocked == 0 {
		return
	}

	out.blankLine()
	out.linef("Blocked: %s", counted(blocked, "demand"))
	out.table(indent, p.blockedRows(listed))
	for _, reason := range spectrum.Reasons() {
		if unlisted := blockedFor[reason] - maxListedForAReason; unlisted > 0 {
			out.linef("%sand %d more for the reason: %s", indent, unlisted, explain(reason))
		}
	}
	if len(listed) < blocked {
		out.linef("The decisions list them all: give the runner -decisions FILE, with %s as the first strategy.", p.Strategy)
	}
	if blockedFor[spectrum.NoSpectrum] > 0 && !p.Reroutes {
		out.linef("Moving earlier demands may free enough slots: try the strategy %s+reroute.", p.Strategy)
	}
}

// blockedRows returns a table of demands. It has a column of labels only if some demand has one.
func (p Plan) blockedRows(demands []Demand) [][]string {
	topo := p.View.Topology()
	rows := [][]string{{"demand", "source", "target", "size", "label", "reason"}}
	for _, d := range demands {
		r := d.Request
		rows = append(rows, []string{
			strconv.FormatInt(d.Number, 10), topo.Node(r.Source).Name, topo.Node(r.Target).Name,
			sizeOf(r), r.Label(), explain(d.Reason),
		})
	}
	hasLabels := slices.ContainsFunc(demands, func(d Demand) bool { return d.Request.Label() != "" })
	if !hasLabels {
		column := slices.Index(rows[0], "label")
		for i, row := range rows {
			rows[i] = slices.Delete(row, column, column+1)
		}
	}
	return rows
}

func sizeOf(r spectrum.Request) string {
	if r.Slots > 0 {
		return counted(r.Slots, "slot")
	}
	return formatGbps(r.Gbps) + " Gb/s"
}

// explain says in plain words why a demand was blocked.
func explain(reason spectrum.Reason) string {
	switch reason {
	case spectrum.NoRoute:
		return "no route joins its nodes within its constraints"
	case spectrum.OutOfReach:
		return "no mode reaches far enough on the routes tried"
	case spectrum.TooWide:
		return "it would not fit even if the routes tried were empty"
	case spectrum.NoSpectrum:
		return "no route tried has enough contiguous free slots"
	case spectrum.SearchLimit:
		return "the search gave up, though a place may exist"
	case spectrum.NoDisjointRoute:
		return "no two routes are as disjoint as it needs"
	case spectrum.TooMuchCrosstalk:
		return "the free slots have too much crosstalk"
	}
	return reason.String()
}
