package testnet

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Impaired returns c, which has noise figures, with impairments that matter on a [RandomTopology].
// They have nothing to do with its lengths or with each other, so no one figure tells the better of
// two paths. Line rates get a transceiver, a class of signal and penalties, and formats a limit.
func Impaired(rng *rand.Rand, t *topology.Topology, c spectrum.Config) spectrum.Config {
	for l := range topology.LinkID(t.NumLinks()) {
		if l%2 == 0 || rng.IntN(2) == 0 { // the other links take the figures of their reverse
			c.LinkImpairments = append(c.LinkImpairments, spectrum.LinkImpairments{
				Link: l, DispersionPsPerNm: 4000 * rng.Float64(), PMDPs: 10 * rng.Float64(), PDLdB: rng.Float64(),
			})
		}
	}
	for n := range topology.NodeID(t.NumNodes()) {
		if rng.IntN(3) > 0 {
			c.NodeImpairments = append(c.NodeImpairments, spectrum.NodeImpairments{
				Node: n, PMDPs: 4 * rng.Float64(), PDLdB: rng.Float64() / 2,
				TerminalSNRdB: Pick(rng, 0.0, 0, 14, 18), GBd: Pick(rng, 0.0, 32),
			})
		}
	}
	c.Formats = slices.Clone(c.Formats)
	for i := range c.Formats {
		c.Formats[i].MaxDispersionPsPerNm = Pick(rng, 0.0, 4000, 7000)
	}

	c.Noise = slices.Clone(c.Noise)
	c.LineRates = slices.Clone(c.LineRates)
	for i := range c.LineRates {
		rate := &c.LineRates[i]
		rate.Transceiver = Pick(rng, "alpha", "beta")
		rate.GBd = Pick(rng, 32.0, 48)
		rate.TerminalSNRdB = Pick(rng, 0.0, 22, 30)
		rate.MaxDispersionPsPerNm = Pick(rng, 0.0, 0, 6000)
		if rng.IntN(5) > 0 {
			rate.Penalties = &spectrum.Penalties{
				Dispersion: randomPenalties(rng, 10_000), PMD: randomPenalties(rng, 18), PDL: randomPenalties(rng, 2),
			}
		}
		for l := range topology.LinkID(t.NumLinks()) {
			if rng.IntN(3) > 0 {
				c.Noise = append(c.Noise, spectrum.LinkNoise{Link: l, SNRdB: 16 + 12*rng.Float64(), GBd: rate.GBd, Slots: rate.Slots})
			}
		}
	}
	measured := topology.LinkID(rng.IntN(t.NumLinks()))
	c.Noise = append(c.Noise, spectrum.LinkNoise{Link: measured, SNRdB: 20})
	return c
}

// randomPenalties returns a table of up to three points, the last of which is near the given one.
func randomPenalties(rng *rand.Rand, lastAt float64) (table []spectrum.Penalty) {
	points := rng.IntN(4)
	db := 0.0
	for i := range points {
		db += rng.Float64()
		at := lastAt * (float64(i+1) - rng.Float64()/2) / float64(points)
		table = append(table, spectrum.Penalty{At: at, DB: db})
	}
	return table
}

// ConstrainModes often gives r a transceiver or a spacing, if the network can serve it so.
func ConstrainModes(rng *rand.Rand, v *spectrum.View, r spectrum.Request) spectrum.Request {
	c := r.Constraints()
	c.Transceiver = Pick(rng, "", "", "alpha", "beta")
	c.SpacingMHz = 12_500 * Pick[int64](rng, 0, 0, 0, 2, 3, 4, 6, 10)
	if v.CheckRequest(r.With(c)) != nil {
		return r
	}
	return r.With(c)
}

// Admits reports whether r's constraints on the mode admit a line rate, whatever its speed. The
// config has slots of 12.5 GHz.
func Admits(c spectrum.Config, r spectrum.Request, rate spectrum.LineRate) bool {
	k := r.Constraints()
	if cmp.Or(k.Mode, rate.Name) != rate.Name || cmp.Or(k.Transceiver, rate.Transceiver) != rate.Transceiver {
		return false
	}
	fits := func(l spectrum.LineRate) bool { return int64(l.Slots+c.Guard)*12_500 <= k.SpacingMHz }
	isWiderAndFits := func(l spectrum.LineRate) bool {
		return l.Name == rate.Name && l.Gbps == rate.Gbps && l.Transceiver == rate.Transceiver && l.Slots > rate.Slots && fits(l)
	}
	return k.SpacingMHz == 0 || fits(rate) && !slices.ContainsFunc(c.LineRates, isWiderAndFits)
}

// Judge works out, from the config alone, the noise-to-signal ratio and the penalty of a line rate on
// one transparent segment. The penalty is +Inf if the line rate cannot work there.
func Judge(c spectrum.Config, rate spectrum.LineRate, band string, links []topology.Link) (noise, penaltyDB float64) {
	noise = ratioOf(cmp.Or(rate.TerminalSNRdB, c.TerminalSNRdB))
	var dispersion, pmd, pdl float64
	nodes := []topology.NodeID{links[0].From}
	for _, l := range links {
		nodes = append(nodes, l.To)
		noise += linkNoise(c, rate, band, l)
		worst := linkImpairments(c, l)
		dispersion += worst.DispersionPsPerNm
		pmd = math.Hypot(pmd, worst.PMDPs)
		pdl = math.Hypot(pdl, worst.PDLdB)
	}
	for _, n := range c.NodeImpairments {
		place := slices.Index(nodes, n.Node)
		if place >= 0 {
			pmd = math.Hypot(pmd, n.PMDPs)
			pdl = math.Hypot(pdl, n.PDLdB)
		}
		if place == 0 || place == len(nodes)-1 {
			scale := 1.0
			if n.GBd != 0 && rate.GBd != 0 {
				scale = rate.GBd / n.GBd
			}
			noise += scale * ratioOf(n.TerminalSNRdB)
		}
	}

	if rate.MaxDispersionPsPerNm != 0 && dispersion > rate.MaxDispersionPsPerNm {
		return noise, math.Inf(1)
	}
	if p := rate.Penalties; p != nil && len(c.LinkImpairments) > 0 {
		penaltyDB = penaltyAt(p.Dispersion, dispersion) + penaltyAt(p.PMD, pmd) + penaltyAt(p.PDL, pdl)
	}
	return noise, penaltyDB
}

func ratioOf(snrDB float64) float64 {
	if snrDB == 0 {
		return 0
	}
	return math.Pow(10, -snrDB/10)
}

// counting returns the figures that count for a link, given the last one of each link that has any.
func counting[T any](c spectrum.Config, l topology.Link, last map[topology.LinkID]T) (figures []T) {
	own, hasOwn := last[l.ID]
	if hasOwn {
		figures = append(figures, own)
	}
	if reverse, ok := last[l.Reverse]; ok && (!hasOwn || c.Directions == spectrum.Shared) {
		figures = append(figures, reverse)
	}
	return figures
}

func linkNoise(c spectrum.Config, rate spectrum.LineRate, band string, l topology.Link) (worst float64) {
	last := map[topology.LinkID]float64{}
	for _, n := range c.Noise {
		isForClass := n.GBd == 0 || n.GBd == rate.GBd && n.Slots == rate.Slots
		if (n.Link == l.ID || n.Link == l.Reverse) && isForClass && cmp.Or(n.Band, band) == band {
			last[n.Link] = n.SNRdB
		}
	}
	for _, snrDB := range counting(c, l, last) {
		worst = max(worst, ratioOf(snrDB))
	}
	return worst
}

func linkImpairments(c spectrum.Config, l topology.Link) (worst spectrum.LinkImpairments) {
	last := map[topology.LinkID]spectrum.LinkImpairments{}
	for _, entry := range c.LinkImpairments {
		if entry.Link == l.ID || entry.Link == l.Reverse {
			last[entry.Link] = entry
		}
	}
	for _, entry := range counting(c, l, last) {
		worst.DispersionPsPerNm = max(worst.DispersionPsPerNm, entry.DispersionPsPerNm)
		worst.PMDPs = max(worst.PMDPs, entry.PMDPs)
		worst.PDLdB = max(worst.PDLdB, entry.PDLdB)
	}
	return worst
}

func penaltyAt(table []spectrum.Penalty, x float64) float64 {
	if len(table) == 0 {
		return 0
	}
	table = append([]spectrum.Penalty{{}}, table...)
	for i := len(table) - 1; i > 0; i-- {
		low, high := table[i-1], table[i]
		if low.At <= x && x <= high.At {
			return (low.DB*(high.At-x) + high.DB*(x-low.At)) / (high.At - low.At)
		}
	}
	return math.Inf(1)
}

// Works reports whether a line rate works in a band along p, if there is no crosstalk.
func Works(c spectrum.Config, rate spectrum.LineRate, band string, p topology.Path) bool {
	for _, links := range Segments(p) {
		noise, penaltyDB := Judge(c, rate, band, links)
		missesThreshold := rate.MinSNRdB != 0 && -10*math.Log10(noise)-penaltyDB < rate.MinSNRdB+c.MarginDB
		if math.IsInf(penaltyDB, 1) || missesThreshold {
			return false
		}
	}
	return cmp.Or(rate.Band, band) == band && (rate.ReachKm == 0 || p.SpanKm() <= rate.ReachKm)
}
