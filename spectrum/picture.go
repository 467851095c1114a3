package spectrum

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/flexgrid-go/eon/topology"
)

// Picture draws links as text, one line for each link and core:
//
//	1-2 AAa..BBBb##.
//
// A lightpath is a letter (A for ID 1, starting again after Z), in lower case on
// its guard. A free slot is '.', one that is reserved or outside the link's range
// '#', and a link out of service is all '~'. Bands are parted by '|'. Unknown links are left out.
func (v *View) Picture(links ...topology.LinkID) string {
	var labels, lines []string
	width := 0
	for _, l := range links {
		for core := 0; core < v.config.Cores && v.topo.HasLink(l); core++ {
			label := v.linkName(l)
			if v.config.Cores > 1 {
				label += fmt.Sprintf(" core %d", core)
			}
			width = max(width, utf8.RuneCountInString(label))
			labels, lines = append(labels, label), append(lines, v.partBands(v.drawLane(l, core)))
		}
	}
	var text strings.Builder
	for i, label := range labels {
		fmt.Fprintf(&text, "%-*s %s\n", width, label, lines[i])
	}
	return text.String()
}

// PathPicture draws the links of a path, as [View.Picture] does.
func (v *View) PathPicture(p topology.Path) string { return v.Picture(slices.Collect(p.Links())...) }

func (v *View) drawLane(l topology.LinkID, core int) string {
	if !v.InService(l) {
		return strings.Repeat("~", v.config.Slots)
	}
	var free Mask
	v.LinkFree(&free, l, core)
	line := []byte(free.String())
	for lp := range v.Lightpaths() {
		for hop := range lp.Path.Hops() {
			if v.Row(lp.Path.Link(hop)) == v.Row(l) && lp.Cores.Has(core) {
				b, letter := lp.BlockAt(hop), byte((lp.ID-1)%26)
				copy(line[b.Start:], bytes.Repeat([]byte{'a' + letter}, b.Width()))
				copy(line[b.Start:], bytes.Repeat([]byte{'A' + letter}, lp.SignalSlots()))
			}
		}
	}
	return string(line)
}

func (v *View) partBands(line string) string {
	var parts []string
	for _, slots := range v.Bands() {
		parts = append(parts, line[slots.Start:slots.End])
	}
	return strings.Join(parts, "|")
}
