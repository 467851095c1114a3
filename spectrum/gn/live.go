package gn

import (
	"errors"
	"maps"
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// lane is one core of one link.
type lane struct {
	link topology.LinkID
	core int
}

// crossing is one hop of a lightpath.
type crossing struct {
	id  spectrum.LightpathID
	hop int
}

// LiveGSNRdB returns the GSNR of each lightpath among those that are lit now, on its worst stretch between
// regenerators. A signal fills its slots as the design load fills its spacing, at the same power
// density. The spans are as for [Line.Configure]. Of the config's figures, only TerminalSNRdB counts.
func (l Line) LiveGSNRdB(v *spectrum.View, spans [][]topology.Span) (map[spectrum.LightpathID]float64, error) {
	if v == nil || v.Topology() == nil {
		return nil, errors.New("gn: there is no network")
	}
	t, c := v.Topology(), v.Config()
	n, err := l.lay(t, c, spans)
	if err != nil {
		return nil, err
	}
	added, err := n.liveNoise(v)
	if err != nil {
		return nil, err
	}
	terminal := l.terminalNoise()
	if c.TerminalSNRdB != 0 {
		terminal = linear(-c.TerminalSNRdB)
	}
	gsnr := map[spectrum.LightpathID]float64{}
	for lp := range v.Lightpaths() {
		var sum, worst float64
		for hop := range lp.Path.Hops() {
			sum += added[crossing{lp.ID, hop}]
			if worst = max(worst, sum); t.Node(t.Link(lp.Path.Link(hop)).To).Regenerator {
				sum = 0
			}
		}
		gsnr[lp.ID] = -decibels(worst + terminal)
	}
	return gsnr, nil
}

// liveNoise gives each crossing the noise of its worst core and direction.
func (n *network) liveNoise(v *spectrum.View) (map[crossing]float64, error) {
	channels, owners := map[lane][]Channel{}, map[lane][]crossing{}
	for lp := range v.Lightpaths() {
		for hop := range lp.Path.Hops() {
			start, links := lp.BlockAt(hop).Start, []topology.LinkID{lp.Path.Link(hop)}
			if v.Directions() == spectrum.Shared {
				links = append(links, v.Topology().Link(links[0]).Reverse)
			}
			b, slots := v.BandAt(start)
			signal := n.line.channel(float64(b.StartMHz)/1e3+float64(start-slots.Start)*n.slotGHz, float64(lp.SignalSlots())*n.slotGHz)
			for _, link := range links {
				for core := range lp.Cores.All() {
					at := lane{link, core}
					channels[at], owners[at] = append(channels[at], signal), append(owners[at], crossing{lp.ID, hop})
				}
			}
		}
	}
	added := map[crossing]float64{}
	for _, at := range slices.SortedFunc(maps.Keys(channels), func(a, b lane) int { return int(a.link-b.link)*spectrum.MaxCores + a.core - b.core }) {
		ratios, err := n.noise(at.link, newLoad(channels[at]))
		if err != nil {
			return nil, err
		}
		for i, owner := range owners[at] {
			added[owner] = max(added[owner], ratios[i])
		}
	}
	return added, nil
}
