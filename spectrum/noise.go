package spectrum

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/topology"
)

// LinkNoise is the noise that a link adds, as the SNR of a signal that crosses only that link
// at full load. Noise-to-signal ratios add up between regenerators. Package gn works them
// out, or give your own measurements.
//
// A figure serves the reverse link too, unless that has its own. With [Shared] directions both
// have the worse of the two. Of two figures for one link, the later counts.
type LinkNoise struct {
	Link topology.LinkID `json:"link"`
	// Band names the one band that the figure is for. The default is all of them.
	Band string `json:"band,omitzero"`
	// SNRdB is in the signal's bandwidth, and not below 0.
	SNRdB float64 `json:"snr_db"`
}

// Quality is how well a lightpath arrives, on its worst stretch between regenerators.
type Quality struct {
	// SNRdB is in the signal's bandwidth. MarginDB is how far that is above its mode's least,
	// and so at least the config's margin. With no figure or no least SNR, they are +Inf.
	SNRdB, MarginDB float64
	// CrosstalkDB is what it has now if crosstalk is [Precise], and otherwise the worst case.
	// With none it is -Inf.
	CrosstalkDB float64
}

// Quality returns the SNR, margin and crosstalk of a live lightpath, as they are now. It
// reads only lp's ID. One that is dark or unknown has no figures: all are NaN.
func (v *View) Quality(lp Lightpath) Quality {
	q := Quality{SNRdB: math.Inf(1), MarginDB: math.Inf(1), CrosstalkDB: math.Inf(-1)}
	if !v.isMade() || v.lightpaths.get(lp.ID) == nil {
		return Quality{math.NaN(), math.NaN(), math.NaN()}
	}
	lp = *v.lightpaths.get(lp.ID)
	var noise float64
	if v.noise != nil {
		noise = v.noise[v.bandAt(lp.Block.Start)].along(lp.Path)
	}
	for s := (stretch{}); s.end < lp.Path.Hops() && v.crosstalk != NoCrosstalk; {
		s = v.stretchFrom(lp.Path, s.end, nil)
		sum := float64(v.worstExposure(&lp, &s)) * v.couplingPerMM
		q.CrosstalkDB = max(q.CrosstalkDB, decibels(sum))
		for hop := s.first; hop < s.end && v.config.CrosstalkAsNoise; hop++ {
			sum += v.noise[v.bandAt(lp.Block.Start)].links[lp.Path.Link(hop)].ratio
			noise = max(noise, sum)
		}
	}
	if v.noise != nil {
		q.SNRdB = -decibels(noise + v.terminalNoise())
	}
	if lim := v.modes.limitsOf(&lp.Mode); lim != nil && lim.minSNRdB != 0 {
		q.MarginDB = q.SNRdB - lim.minSNRdB
	}
	return q
}

// Noise returns the noise-to-signal ratio that a link adds to a mode, and the most that the
// mode bears between regenerators, which is +Inf if it has no least SNR. Sums of the ratios are
// exact, so a search that adds them up agrees with [View.Modes].
func (v *View) Noise(m Mode, l topology.LinkID) (added, most float64) {
	lim := v.modes.limitsOf(&m)
	if lim == nil || lim.noise == nil {
		return 0, math.Inf(1)
	} else if !v.topo.HasLink(l) {
		return math.Inf(1), lim.maxNoise
	}
	return lim.noise.links[l].ratio, lim.maxNoise
}

func ratioOf(snrDB float64) float64 { return math.Pow(10, -snrDB/10) }

func decibels(ratio float64) float64 { return 10 * math.Log10(ratio) }

// exact rounds a ratio down so far that sums up to 512 have no error, and a path that is just
// within a limit stays so.
func exact(ratio float64) float64 { return math.Ldexp(math.Floor(math.Ldexp(ratio, 44)), -44) }

func (g *grid) terminalNoise() float64 {
	if g.config.TerminalSNRdB == 0 {
		return 0
	}
	return exact(ratioOf(g.config.TerminalSNRdB))
}

// noiseTable has one band's figures.
type noiseTable struct {
	id    int
	links []linkNoise
}

type linkNoise struct {
	ratio       float64
	regenerated bool // at its far end
}

func (t *noiseTable) along(p topology.Path) (worst float64) {
	sum := 0.0
	for l := range p.Links() {
		n := &t.links[l]
		if sum += n.ratio; n.regenerated {
			worst, sum = max(worst, sum), 0
		}
	}
	if worst > sum {
		return worst
	}
	return sum
}

// pathNoise remembers one path's noise by the last few tables.
type pathNoise [4]struct {
	table *noiseTable
	ratio float64
}

func (n *pathNoise) of(t *noiseTable, p topology.Path) float64 {
	known := &n[t.id&3]
	if known.table != t {
		known.table, known.ratio = t, t.along(p)
	}
	return known.ratio
}

func (c *Config) validateNoise(links int) error {
	isFigure := func(db float64) bool { return db == 0 || isPositive(db) }
	for _, n := range c.Noise {
		switch {
		case n.Link < 0 || int(n.Link) >= links:
			return fmt.Errorf("a noise figure names the unknown link %d", n.Link)
		case n.Band != "" && !slices.ContainsFunc(c.Bands, NamedBand{Name: n.Band}.isNamedAs):
			return fmt.Errorf("a noise figure is for band %q, which the network does not have", n.Band)
		case !isFigure(n.SNRdB):
			return fmt.Errorf("the SNR of link %d, %g dB, is negative or not finite", n.Link, n.SNRdB)
		}
	}
	if !isFigure(c.MarginDB) || !isFigure(c.TerminalSNRdB) {
		return fmt.Errorf("the margin, %g dB, or the terminals' SNR, %g dB, is negative or not finite", c.MarginDB, c.TerminalSNRdB)
	}
	return nil
}

// tabulateNoise refuses a link that has a band in use, and no figure for it.
func (g *grid) tabulateNoise() error {
	if len(g.config.Noise) == 0 {
		return nil
	}
	const none = -1
	given := make([][]float64, len(g.bands))
	for band := range given {
		given[band] = slices.Repeat([]float64{none}, g.topo.NumLinks())
		for _, n := range g.config.Noise {
			if n.Band == "" || g.bandNamed(n.Band) == band {
				given[band][n.Link] = exact(ratioOf(n.SNRdB))
			}
		}
	}
	lacks, inUse := g.lackedBands(), g.bandsInUse()
	for band, ratios := range given {
		t := noiseTable{id: band, links: make([]linkNoise, len(ratios))}
		for id, ratio := range ratios {
			l := g.topo.Link(topology.LinkID(id))
			if ratio == none || g.config.Directions == Shared {
				ratio = max(ratio, ratios[l.Reverse])
			}
			if ratio == none && lacks[[2]int{g.Row(l.ID), band}] < g.config.Cores && slices.Contains(inUse, band) {
				return fmt.Errorf("link %s has no noise figure%s", g.linkName(l.ID), strings.TrimSuffix(" for band "+g.bands[band].Name, " for band "))
			} else if ratio == none {
				ratio = 1
			}
			t.links[id] = linkNoise{ratio, g.topo.Node(l.To).Regenerator}
		}
		g.noise = append(g.noise, t)
	}
	return nil
}

// lackedBands counts, by row and band, the cores that have no slot of it.
func (g *grid) lackedBands() map[[2]int]int {
	lacks := map[[2]int]int{}
	for _, gap := range g.gaps {
		for i, b := range g.bands {
			if gap.Block.Start <= b.Start && b.End <= gap.Block.End {
				lacks[[2]int{g.Row(gap.Link), i}]++
			}
		}
	}
	return lacks
}
