package demandplan

import (
	"fmt"
	"io"
	"strconv"
)

// indent sets a table off from the line that introduces it.
const indent = "  "

// Write prints each plan in turn. If there are several, it first compares them, one on each line.
func Write(w io.Writer, plans []Plan) error {
	var out page
	if len(plans) > 1 {
		writeComparison(&out, plans)
		out.blankLine()
	}
	anyCarried := false
	for i, p := range plans {
		if i > 0 {
			out.blankLine()
		}
		p.write(&out)
		anyCarried = anyCarried || p.View.NumLightpaths() > 0
	}
	if anyCarried {
		out.blankLine()
		out.linef("A lightpath takes two transceivers for each transparent segment, so a regenerator adds two.")
		out.linef("Each carrier and each backup is a lightpath. Slots in use include guard bands.")
	}
	_, err := io.WriteString(w, out.text.String())
	return err
}

func writeComparison(out *page, plans []Plan) {
	rows := [][]string{{"strategy", "demands carried", "traffic carried", "transceivers", "highest slot", "fullest link"}}
	for _, p := range plans {
		carried, offered := p.totals()
		fullest := "-"
		if links := linksByFullness(p.View); len(links) > 0 {
			fullest = links[0].percent()
		}
		rows = append(rows, []string{
			p.Strategy,
			fmt.Sprintf("%d of %d", carried.demands, offered.demands),
			carried.shareOf(offered),
			strconv.Itoa(sumOfTransceivers(countTransceivers(p.View))),
			highestSlotsCell(p.View),
			fullest,
		})
	}
	out.table("", rows)
}

func (p Plan) write(out *page) {
	carried, offered := p.totals()
	out.linef("%s carries %d of %s, and %s.",
		p.Strategy, carried.demands, counted(offered.demands, "demand"), carried.shareOf(offered))
	p.writeGroups(out)
	p.writeBlocked(out)
	if carried.demands > 0 {
		writeTransceivers(out, p.View)
		writeHighestSlots(out, p.View)
		writeFullestLinks(out, p.View)
	}
}

func (p Plan) writeGroups(out *page) {
	if len(p.Groups) == 0 {
		return
	}
	rows := [][]string{{p.GroupedBy, "demands carried"}}
	for _, g := range p.Groups {
		rows = append(rows, []string{g.Name, fmt.Sprintf("%d of %d", g.Demands-g.Blocked, g.Demands)})
	}
	out.blankLine()
	out.linef("By %s:", p.GroupedBy)
	out.table(indent, rows)
}
