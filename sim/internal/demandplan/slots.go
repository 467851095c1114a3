package demandplan

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// maxLinksListed is how many of the fullest links a plan names.
const maxLinksListed = 5

// highestSlot returns the highest slot of a band that a lightpath holds on any link, or "none".
func highestSlot(v *spectrum.View, band spectrum.Block) string {
	highest := -1
	for lp := range v.Lightpaths() {
		for hop := range lp.Path.Hops() { // wavelength conversion may give each hop another block
			block := lp.BlockAt(hop)
			if block.Start >= band.Start && block.Start < band.End {
				highest = max(highest, block.End-1)
			}
		}
	}
	if highest < 0 {
		return "none"
	}
	return strconv.Itoa(highest)
}

// highestSlotsCell gives the highest slot of every band in a few characters, such as "C 17, L none".
func highestSlotsCell(v *spectrum.View) string {
	var parts []string
	for band, slots := range v.Bands() {
		parts = append(parts, strings.TrimSpace(band.Name+" "+highestSlot(v, slots)))
	}
	return strings.Join(parts, ", ")
}

func writeHighestSlots(out *page, v *spectrum.View) {
	out.blankLine()
	for band, slots := range v.Bands() {
		where := ""
		if band.Name != "" {
			where = " in the " + band.Name + " band"
		}
		out.linef("Highest slot used%s: %s (the slots are %d to %d)", where, highestSlot(v, slots), slots.Start, slots.End-1)
	}
}

// linkLoad counts the slots of one link, over all its cores.
type linkLoad struct {
	link topology.LinkID
	// held are the slots that lightpaths hold, and usable are those and the free ones. So a slot
	// that is reserved, or outside the link's range, counts as neither.
	held, usable int
}

func (l linkLoad) share() float64 { return float64(l.held) / float64(l.usable) }

func (l linkLoad) percent() string { return fmt.Sprintf("%.1f%%", 100*l.share()) }

// linksByFullness returns the links that carry anything, the fullest first, and then by ID. If the
// two directions of a fiber share their slots, one link stands for both.
func linksByFullness(v *spectrum.View) []linkLoad {
	heldOnRow := make([]int, v.NumRows())
	for lp := range v.Lightpaths() {
		for hop := range lp.Path.Hops() {
			heldOnRow[v.Row(lp.Path.Link(hop))] += lp.BlockAt(hop).Width() * lp.Cores.Count()
		}
	}
	var loads []linkLoad
	for row, link := range v.Rows() {
		if held := heldOnRow[row]; held > 0 {
			free := v.Cores()*v.Slots() - v.BusySlots(link)
			loads = append(loads, linkLoad{link: link, held: held, usable: held + free})
		}
	}
	slices.SortStableFunc(loads, func(a, b linkLoad) int { return cmp.Compare(b.share(), a.share()) })
	return loads
}

func writeFullestLinks(out *page, v *spectrum.View) {
	loads := linksByFullness(v)
	rows := [][]string{{"link", "slots in use", "share"}}
	for _, l := range loads[:min(len(loads), maxLinksListed)] {
		rows = append(rows, []string{linkName(v, l.link), fmt.Sprintf("%d of %d", l.held, l.usable), l.percent()})
	}
	out.blankLine()
	out.linef("Fullest links:")
	out.table(indent, rows)
}

// linkName names a link by its nodes, with its direction if each direction has its own slots.
// Parallel fibers are told apart by their order in the topology.
func linkName(v *spectrum.View, id topology.LinkID) string {
	topo := v.Topology()
	link := topo.Link(id)
	joint := " - "
	if v.Directions() == spectrum.Separate {
		joint = " to "
	}
	name := topo.Node(link.From).Name + joint + topo.Node(link.To).Name

	var parallel []topology.LinkID
	for other := range topo.LinksFrom(link.From) {
		if other.To == link.To {
			parallel = append(parallel, other.ID)
		}
	}
	if len(parallel) == 1 {
		return name
	}
	slices.Sort(parallel)
	return fmt.Sprintf("%s (fiber %d of %d)", name, slices.Index(parallel, id)+1, len(parallel))
}
