package demandplan

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// mode is a setting of a transceiver: a modulation format or a line rate.
type mode struct {
	name string
	// gbps is set only for a line rate. Line rates of several speeds may share one name.
	gbps float64
}

func (m mode) String() string {
	switch {
	case m.gbps > 0 && m.name != "":
		return m.name + " at " + formatGbps(m.gbps) + " Gb/s"
	case m.gbps > 0:
		return formatGbps(m.gbps) + " Gb/s"
	}
	return cmp.Or(m.name, "(none)") // a demand in slots has no mode
}

// modeOf returns the mode of a lightpath. The lightpath has only the mode's name, so its line rate
// is found as the network found it: the lowest of that name that carries the lightpath's rate.
func modeOf(lp spectrum.Lightpath, rates []spectrum.LineRate) mode {
	lowest := math.Inf(1)
	for _, rate := range rates {
		if rate.Name == lp.Mode.Name && rate.Gbps >= lp.Request.Gbps {
			lowest = min(lowest, rate.Gbps)
		}
	}
	if lp.Request.Slots > 0 || math.IsInf(lowest, 1) {
		return mode{name: lp.Mode.Name}
	}
	return mode{name: lp.Mode.Name, gbps: lowest}
}

// equipment is what the lightpaths of one mode need.
type equipment struct{ lightpaths, transceivers int }

// countTransceivers counts a transceiver at each end of each transparent segment.
func countTransceivers(v *spectrum.View) map[mode]equipment {
	rates := v.Config().LineRates
	byMode := make(map[mode]equipment)
	for lp := range v.Lightpaths() {
		m := modeOf(lp, rates)
		needed := byMode[m]
		needed.lightpaths++
		needed.transceivers += 2 * transparentSegments(lp.Path)
		byMode[m] = needed
	}
	return byMode
}

// transparentSegments returns one more than the number of regenerators that a path passes through.
func transparentSegments(p topology.Path) int {
	nodes := p.Nodes()
	segments := 1
	for _, n := range nodes[1 : len(nodes)-1] {
		if p.Topology().Node(n).Regenerator {
			segments++
		}
	}
	return segments
}

func sumOfTransceivers(byMode map[mode]equipment) (sum int) {
	for _, needed := range byMode {
		sum += needed.transceivers
	}
	return sum
}

func writeTransceivers(out *page, v *spectrum.View) {
	byMode := countTransceivers(v)
	modes := slices.SortedFunc(maps.Keys(byMode), func(a, b mode) int {
		return cmp.Or(cmp.Compare(a.gbps, b.gbps), cmp.Compare(a.name, b.name))
	})
	rows := [][]string{{"mode", "lightpaths", "transceivers"}}
	for _, m := range modes {
		rows = append(rows, []string{m.String(), strconv.Itoa(byMode[m].lightpaths), strconv.Itoa(byMode[m].transceivers)})
	}
	out.blankLine()
	out.linef("Transceivers: %d", sumOfTransceivers(byMode))
	out.table(indent, rows)
}
