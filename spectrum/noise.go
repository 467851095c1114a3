package spectrum

import (
	"fmt"
	"math"
	"slices"

	"github.com/flexgrid-go/eon/spectrum/internal/crosstalk"
	"github.com/flexgrid-go/eon/spectrum/internal/modes"
	"github.com/flexgrid-go/eon/topology"
)

// LinkNoise is the noise that a link adds, given as the SNR of a signal that crosses only that link,
// at full load. The noise-to-signal ratios of the links add up along each transparent segment.
// Package gn works the figures out from the line's design, or you can give your own measurements.
//
// A figure serves the reverse link too, unless that link has its own. With [Shared] directions, both
// links get the worse of their two figures. If a link has several figures, the last one counts.
type LinkNoise struct {
	Link topology.LinkID `json:"link"`
	// Band names the only band that the figure is for. The default is every band.
	Band string `json:"band,omitzero"`
	// SNRdB is measured in the signal's bandwidth. It must not be below 0.
	SNRdB float64 `json:"snr_db"`
	// GBd and Slots, if set, make the figure one for a class of signal: the line rates with that symbol
	// rate and that width. By default it is for every signal.
	GBd   float64 `json:"gbd,omitzero"`
	Slots int     `json:"slots,omitzero"`
}

// Quality is a lightpath's quality of transmission (QoT), on its worst transparent segment.
type Quality struct {
	// SNRdB is the SNR in the signal's bandwidth, or +Inf if the network has no noise figures.
	// MarginDB is how far SNRdB lies above the threshold of the lightpath's mode, so it is at least
	// [Config].MarginDB. It is +Inf if the mode has no SNR threshold.
	SNRdB, MarginDB float64
	// CrosstalkDB is the inter-core crosstalk: the present value if crosstalk is [Precise], and
	// otherwise the worst case. It is -Inf if there is no crosstalk.
	CrosstalkDB float64
	// PenaltyDB is the sum of the mode's [Penalties]. It has been taken off MarginDB, but not off SNRdB.
	PenaltyDB float64
}

// Quality returns the present SNR, margin and crosstalk of a live lightpath. Of lp, it reads only the
// ID. If the lightpath is unknown or has failed, all three figures are NaN.
func (v *View) Quality(lp Lightpath) Quality {
	if !v.isMade() || v.lightpaths.get(lp.ID) == nil {
		return Quality{SNRdB: math.NaN(), MarginDB: math.NaN(), CrosstalkDB: math.NaN()}
	}
	live := v.lightpaths.get(lp.ID)
	q := Quality{SNRdB: math.Inf(1), MarginDB: math.Inf(1), CrosstalkDB: math.Inf(-1)}

	linkNoise := v.modes.Noise(v.bandAt(live.Block.Start))
	var worstNoise float64
	if linkNoise != nil {
		worstNoise = linkNoise.Along(live.Path)
	}
	var segment crosstalk.Segment
	for v.crosstalk != NoCrosstalk && segment.EndHop < live.Path.Hops() {
		segment = v.coupling.SegmentFrom(live.Path, segment.EndHop, nil)
		ratio := v.crosstalkOn(live, segment)
		q.CrosstalkDB = max(q.CrosstalkDB, decibels(ratio))
		if v.config.CrosstalkAsNoise {
			for hop := segment.FirstHop; hop < segment.EndHop; hop++ {
				ratio += linkNoise.OnLink(live.Path.Link(hop))
			}
			worstNoise = max(worstNoise, ratio)
		}
	}

	if linkNoise != nil {
		q.SNRdB = -decibels(worstNoise + v.config.terminalNoise())
	}
	if limits := v.modes.Limits(live.Mode.Index); limits != nil && limits.MinSNRdB != 0 {
		q.MarginDB = q.SNRdB - limits.MinSNRdB
	}
	return q
}

// Noise lets a router add up noise link by link. It returns the noise-to-signal ratio that a link adds
// to a signal in the mode m, and the most that m tolerates on a transparent segment. If m has no SNR
// threshold, these are 0 and +Inf. Sums of the ratios are exact, so a search that adds them up agrees
// with [View.Modes].
func (v *View) Noise(m Mode, l topology.LinkID) (added, most float64) {
	limits := v.modes.Limits(m.Index)
	if limits == nil || limits.Noise == nil {
		return 0, math.Inf(1)
	}
	if !v.topo.HasLink(l) {
		return math.Inf(1), limits.MaxNoise
	}
	return limits.Noise.OnLink(l), limits.MaxNoise
}

func decibels(ratio float64) float64 { return 10 * math.Log10(ratio) }

// terminalNoise returns TerminalSNRdB as a noise-to-signal ratio.
func (c *Config) terminalNoise() float64 {
	if c.TerminalSNRdB == 0 {
		return 0
	}
	return modes.Summable(modes.NoiseRatio(c.TerminalSNRdB))
}

func (c *Config) validateNoise(links int) error {
	isFigure := func(db float64) bool { return db == 0 || isPositive(db) }
	for _, n := range c.Noise {
		switch {
		case n.Link < 0 || int(n.Link) >= links:
			return fmt.Errorf("a noise figure names the unknown link %d", n.Link)
		case n.Band != "" && c.bandNamed(n.Band) < 0:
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

// linkNoiseInBand returns each link's noise-to-signal ratio in a band, or nil if the config has no
// noise figures. It is an error if a link on which the band can be used has no figure.
func (g *grid) linkNoiseInBand(band int) ([]float64, error) {
	if len(g.config.Noise) == 0 {
		return nil, nil
	}
	const noFigure = -1 // less than every ratio
	given := slices.Repeat([]float64{noFigure}, g.topo.NumLinks())
	for _, n := range g.config.Noise {
		if n.Band == "" || g.config.bandNamed(n.Band) == band {
			given[n.Link] = modes.Summable(modes.NoiseRatio(n.SNRdB))
		}
	}

	bandIsInUse := slices.Contains(g.bandsInUse(), band)
	lacking := g.coresLacking(g.bands[band].Block)
	ratios := make([]float64, len(given))
	for id, ratio := range given {
		l := g.topo.Link(topology.LinkID(id))
		if ratio == noFigure || g.config.Directions == Shared {
			ratio = max(ratio, given[l.Reverse])
		}
		if ratio == noFigure {
			if bandIsInUse && lacking[g.Row(l.ID)] != g.allCores {
				return nil, g.missingNoiseError(l.ID, band)
			}
			ratio = 1 // no signal is ever there
		}
		ratios[id] = ratio
	}
	return ratios, nil
}

// coresLacking returns, for each row, the cores that have none of the slots of a block.
func (g *grid) coresLacking(b Block) []CoreSet {
	lacking := make([]CoreSet, g.layout.Rows())
	for _, missing := range g.missingSlots {
		if missing.Block.contains(b) {
			lacking[g.Row(missing.Link)] |= missing.Cores
		}
	}
	return lacking
}

func (g *grid) missingNoiseError(l topology.LinkID, band int) error {
	if name := g.bands[band].Name; name != "" {
		return fmt.Errorf("link %s has no noise figure for band %s", g.linkName(l), name)
	}
	return fmt.Errorf("link %s has no noise figure", g.linkName(l))
}
