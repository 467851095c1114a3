package testnet

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Coupled returns c, which has the formats of [RandomConfig] or [RealLine], with a random layout
// and limits that matter on a [RandomTopology].
func Coupled(rng *rand.Rand, c spectrum.Config, kind spectrum.Crosstalk) spectrum.Config {
	c.Crosstalk, c.CouplingPerKm, c.CoreLayout = kind, 1.1e-5, make([][]int, c.Cores)
	c.CrosstalkAsNoise = c.Noise != nil && rng.IntN(2) == 0
	for a := range c.Cores {
		for b := range a {
			if b == a-1 || rng.IntN(3) == 0 {
				c.CoreLayout[a], c.CoreLayout[b] = append(c.CoreLayout[a], b), append(c.CoreLayout[b], a)
			}
		}
	}
	c.Formats = slices.Clone(c.Formats)
	for i := range c.Formats {
		c.Formats[i].MaxCrosstalkDB = -20 - 3*float64(i)
	}
	return c
}

// CrosstalkOf works out, slot by slot, that of one lightpath among others on some links of its
// path, as a ratio.
func CrosstalkOf(c spectrum.Config, lp spectrum.Lightpath, links []topology.Link, all []spectrum.Lightpath) (worst float64) {
	lights := func(o spectrum.Lightpath, l topology.Link, core, slot int) bool {
		for hop := range o.Path.Hops() {
			same, start := o.Path.Link(hop) == l.ID || o.Path.Link(hop) == l.Reverse && c.Directions == spectrum.Shared, o.BlockAt(hop).Start
			if same && o.Cores.Has(core) && start <= slot && slot < start+o.SignalSlots() {
				return true
			}
		}
		return false
	}
	for core := range lp.Cores.All() {
		for offset := range lp.SignalSlots() {
			sum := 0.0
			for _, l := range links {
				slot := lp.BlockAt(slices.Index(slices.Collect(lp.Path.Links()), l.ID)).Start + offset
				for _, n := range c.CoreLayout[core] {
					if c.Crosstalk == spectrum.WorstCase || slices.ContainsFunc(all, func(o spectrum.Lightpath) bool { return lights(o, l, n, slot) }) {
						sum += c.CouplingPerKm * l.Km
					}
				}
			}
			worst = max(worst, sum)
		}
	}
	return worst
}

// AllBear reports whether every lightpath is within its format's limits on crosstalk.
func AllBear(c spectrum.Config, all []spectrum.Lightpath) bool {
	for _, lp := range all {
		i := slices.IndexFunc(c.Formats, func(f spectrum.Format) bool { return f.Name == lp.Mode.Name })
		for _, links := range Segments(lp.Path) {
			if i < 0 {
				break
			}
			band, _ := BandOf(c, lp.Block)
			sum := CrosstalkOf(c, lp, links, all)
			if 10*math.Log10(sum) > c.Formats[i].MaxCrosstalkDB ||
				c.CrosstalkAsNoise && -10*math.Log10(sum+NoiseOn(c, band, links)) < c.Formats[i].MinSNRdB+c.MarginDB {
				return false
			}
		}
	}
	return true
}
