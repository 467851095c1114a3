package modes

import (
	"math"
	"slices"

	"github.com/flexgrid-go/eon/spectrum/internal/crosstalk"
	"github.com/flexgrid-go/eon/topology"
)

// NoiseRatio converts an SNR in dB to a noise-to-signal ratio.
func NoiseRatio(snrDB float64) float64 { return math.Pow(10, -snrDB/10) }

// Summable rounds a ratio down to a multiple of 2^-44. Sums of such ratios are exact up to 512, so
// they do not depend on the order of adding, and a path that is just within a limit stays so.
func Summable(ratio float64) float64 { return math.Ldexp(math.Floor(math.Ldexp(ratio, 44)), -44) }

// Noise is the noise that each link adds to one class of signal in one band.
type Noise struct {
	id int // picks its place in a pathNoise

	// By link: its noise-to-signal ratio, and whether it ends at a regenerator.
	ratios      []float64
	regenerated []bool
	// leastPerKm is the noise that the quietest link adds in a kilometer, or 0 if that is not known.
	leastPerKm float64
}

func newNoise(id int, t *topology.Topology, ratios []float64) *Noise {
	n := &Noise{id: id, ratios: ratios, regenerated: make([]bool, len(ratios))}
	n.leastPerKm = math.Inf(1)
	for l, ratio := range ratios {
		link := t.Link(topology.LinkID(l))
		n.regenerated[l] = t.Node(link.To).Regenerator
		if link.Km > 0 {
			n.leastPerKm = min(n.leastPerKm, ratio/link.Km)
		}
	}
	return n
}

// furthestKm returns a length beyond which every transparent segment has more than that much noise.
func (n *Noise) furthestKm(noise float64) float64 {
	if n == nil || n.leastPerKm == 0 {
		return math.Inf(1)
	}
	const allowance = 1 + 1e-9 // for rounding, so that no path which works is ruled out
	return max(noise, 0) / n.leastPerKm * allowance
}

// withCrosstalk returns the noise plus the crosstalk from that many neighbors that are always lit.
func (n *Noise) withCrosstalk(id int, c *crosstalk.Coupling, neighbors int) *Noise {
	sum := &Noise{id: id, ratios: slices.Clone(n.ratios), regenerated: n.regenerated}
	for l := range sum.ratios {
		mm := int64(neighbors) * c.LinkMM(topology.LinkID(l))
		sum.ratios[l] += Summable(min(float64(mm)*c.PerMM, 1))
	}
	return sum
}

// OnLink returns the noise-to-signal ratio that a link adds.
func (n *Noise) OnLink(l topology.LinkID) float64 { return n.ratios[l] }

// Along returns the noise-to-signal ratio of the worst transparent segment of a path.
func (n *Noise) Along(p topology.Path) float64 {
	ratios := n.ratios
	regenerated := n.regenerated[:len(ratios)] // so that one check of bounds serves both
	var worst, sum float64
	for l := range p.Links() {
		sum += ratios[l]
		if regenerated[l] {
			worst = max(worst, sum)
			sum = 0
		}
	}
	if worst > sum { // max would also test for NaN
		return worst
	}
	return sum
}

// pathNoise remembers the results of [Noise.Along] for one path, since many rows share a Noise.
type pathNoise [4]struct {
	noise *Noise
	ratio float64
}

func (cache *pathNoise) along(n *Noise, p topology.Path) float64 {
	known := &cache[n.id&3]
	if known.noise != n {
		known.noise = n
		known.ratio = n.Along(p)
	}
	return known.ratio
}
