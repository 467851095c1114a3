package spectrum

import (
	"fmt"
	"math"
	"slices"

	"github.com/flexgrid-go/eon/spectrum/internal/modes"
	"github.com/flexgrid-go/eon/topology"
)

// LinkNoise is the noise that a link adds, given as the SNR of a signal that crosses only that link,
// at full load. The noise-to-signal ratios of the links add up along each transparent segment.
// Package gn works the figures out from the line's design, or you can give your own measurements.
//
// A figure serves the reverse link too, unless that link has its own. With [Shared] directions, both
// links get the worse of their two figures. Of a link's figures that apply to a mode, by its band and
// its class of signal, the last one counts. So a measurement that is listed last overrides the rest.
type LinkNoise struct {
	Link topology.LinkID `json:"link"`
	// Band names the only band that the figure is for. The default is every band.
	Band string `json:"band,omitzero"`
	// SNRdB is measured in the signal's bandwidth. It must not be below 0.
	SNRdB float64 `json:"snr_db"`
	// GBd and Slots, if both are set, make the figure one for a class of signal: the line rates with that
	// symbol rate and that width. By default it is for every signal.
	GBd   float64 `json:"gbd,omitzero"`
	Slots int     `json:"slots,omitzero"`
}

// Noise lets a router add up noise link by link. It returns the noise-to-signal ratio that a link adds
// to a signal in the mode m, and the most that m tolerates on a transparent segment. If m has no SNR
// threshold, these are 0 and +Inf. Sums of the ratios are exact, so a search that adds them up agrees
// with [View.Modes], unless the network has impairments ([View.HasImpairments]). Then a mode that
// keeps this limit may still fail. [View.Accumulate] is exact on every network.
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

// terminalNoise returns the noise-to-signal ratio of a TerminalSNRdB, where 0 dB stands for no noise.
func terminalNoise(snrDB float64) float64 {
	if snrDB == 0 {
		return 0
	}
	return modes.Summable(modes.NoiseRatio(snrDB))
}

func (n *LinkNoise) signal() modes.Signal { return modes.Signal{GBd: n.GBd, Slots: n.Slots} }

func (c *Config) validateNoise(links int) error {
	for _, n := range c.Noise {
		switch {
		case n.Link < 0 || int(n.Link) >= links:
			return fmt.Errorf("a noise figure names the unknown link %d", n.Link)
		case n.Band != "" && c.bandNamed(n.Band) < 0:
			return fmt.Errorf("a noise figure is for band %q, which the network does not have", n.Band)
		case !isZeroOrPositive(n.SNRdB):
			return fmt.Errorf("the SNR of link %d, %g dB, is negative or not finite", n.Link, n.SNRdB)
		case n.signal() != modes.Signal{} && (!isPositive(n.GBd) || n.Slots < 1):
			return fmt.Errorf("a noise figure of link %d is for signals of %g GBd in %d slots: give both as positive numbers, or neither",
				n.Link, n.GBd, n.Slots)
		}
	}
	if !isZeroOrPositive(c.MarginDB) || !isZeroOrPositive(c.TerminalSNRdB) {
		return fmt.Errorf("the margin, %g dB, or the terminals' SNR, %g dB, is negative or not finite", c.MarginDB, c.TerminalSNRdB)
	}
	return nil
}

// bandWithNoise returns a band in the form that a table of modes takes, with the noise of each
// entry's class of signal. It is an error if a link lacks a figure that it needs.
func (g *grid) bandWithNoise(band int, entries []modes.Entry) (modes.Band, error) {
	b := modes.Band{FirstSlot: g.bands[band].Start, EndSlot: g.bands[band].End}
	if len(g.config.Noise) == 0 || !slices.Contains(g.bandsInUse(), band) {
		return b, nil
	}
	figures := map[modes.Signal][]int{} // indexes of Config.Noise
	hasClasses := false
	for i, n := range g.config.Noise {
		hasClasses = hasClasses || n.GBd != 0
		if n.Band == "" || g.config.bandNamed(n.Band) == band {
			figures[n.signal()] = append(figures[n.signal()], i)
		}
	}
	forEverySignal := figures[modes.Signal{}]
	lacking := g.coresLacking(g.bands[band].Block)

	// Beside figures for classes, those for every signal may be a few measurements.
	var errOfShared error
	b.LinkNoise, errOfShared = g.linkNoise(forEverySignal, band, lacking)
	if errOfShared != nil && !hasClasses {
		return b, errOfShared
	}

	b.NoiseBySignal = map[modes.Signal][]float64{}
	for _, e := range entries {
		if !e.IsFor(band) || b.NoiseBySignal[e.Signal()] != nil {
			continue
		}
		err := errOfShared
		if own := figures[e.Signal()]; own != nil && e.GBd != 0 {
			inOrder := slices.Concat(forEverySignal, own)
			slices.Sort(inOrder)
			b.NoiseBySignal[e.Signal()], err = g.linkNoise(inOrder, band, lacking)
		}
		if err != nil && e.MinSNRdB != 0 {
			return b, fmt.Errorf("%w that serves %q: %s", err, e.Name, noiseAdvice(e.Signal()))
		}
	}
	return b, nil
}

func noiseAdvice(signal modes.Signal) string {
	if signal.GBd == 0 {
		return "it has no symbol rate, so give a figure for every signal"
	}
	return fmt.Sprintf("give one for %g GBd in %d slots, or for every signal", signal.GBd, signal.Slots)
}

// linkNoise returns each link's noise-to-signal ratio in a band, from the figures of the config that
// have the given indexes. It is an error if a link on which the band can be used has no figure.
// lacking has the cores of each row that lack the band.
func (g *grid) linkNoise(figures []int, band int, lacking []CoreSet) ([]float64, error) {
	const noFigure = -1 // less than every ratio
	given := slices.Repeat([]float64{noFigure}, g.topo.NumLinks())
	for _, i := range figures {
		n := &g.config.Noise[i]
		given[n.Link] = modes.Summable(modes.NoiseRatio(n.SNRdB))
	}

	ratios := make([]float64, len(given))
	for id, ratio := range given {
		l := g.topo.Link(topology.LinkID(id))
		if ratio == noFigure || g.config.Directions == Shared {
			ratio = max(ratio, given[l.Reverse])
		}
		if ratio == noFigure {
			if lacking[g.Row(l.ID)] != g.allCores {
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
