// Package crosstalk counts the crosstalk between adjacent cores of a multi-core fiber.
//
// Crosstalk grows in proportion to the length over which a signal runs beside a lit core, and adds
// up along a transparent segment, which is the hops from one regenerator to the next. So this
// package measures it as a length: the accumulated crosstalk of a slot is the millimeters that it
// runs beside lit slots, summed over the adjacent cores. Whole numbers keep the sums exact. The
// margin of a slot is what its signal tolerates, less what the slot has accumulated.
//
// A [Coupling] describes the fiber, and never changes. A [State] follows the signals that are lit,
// and says where another may go. A set of cores is a word in which core c is bit c.
package crosstalk

import (
	"iter"
	"math"
	"math/bits"

	"github.com/flexgrid-go/eon/topology"
)

// Unlimited is more crosstalk, in mm, than any path can accumulate. It can be added to without
// overflow.
const Unlimited = math.MaxInt64 / 4

// Coupling is the part of a network's crosstalk that does not depend on what is lit.
type Coupling struct {
	// Neighbors has, for each core, the cores that are adjacent to it.
	Neighbors []uint64
	// MostNeighbors is the largest number of neighbors that a core has.
	MostNeighbors int
	// PerMM is the crosstalk from one lit neighbor over a millimeter, as a power ratio.
	PerMM float64

	// By link: its length, and whether it ends at a regenerator.
	linkMM      []int64
	regenerated []bool
}

// NewCoupling returns the coupling of a topology's fibers. perKm is the crosstalk from one lit
// neighbor over a kilometer, as a power ratio.
func NewCoupling(t *topology.Topology, neighbors []uint64, perKm float64) *Coupling {
	c := &Coupling{Neighbors: neighbors, PerMM: perKm / 1e6}
	for core := range neighbors {
		c.MostNeighbors = max(c.MostNeighbors, c.NumNeighbors(core))
	}
	for _, f := range t.Fibers() {
		mm := int64(math.Round(f.Km * 1e6))
		c.linkMM = append(c.linkMM, mm, mm)
		c.regenerated = append(c.regenerated, t.Node(f.B).Regenerator, t.Node(f.A).Regenerator)
	}
	return c
}

// NumNeighbors returns the number of cores that are adjacent to a core.
func (c *Coupling) NumNeighbors(core int) int { return bits.OnesCount64(c.Neighbors[core]) }

// LinkMM returns the length of a link.
func (c *Coupling) LinkMM(l topology.LinkID) int64 { return c.linkMM[l] }

// MM converts crosstalk from a power ratio to millimeters beside one lit core, rounding down.
func (c *Coupling) MM(ratio float64) int64 {
	// The factor keeps a length that is exactly at a threshold from being lost to rounding.
	return int64(math.Floor(min(ratio/c.PerMM*(1+1e-12), Unlimited)))
}

// Threshold is the crosstalk that a signal tolerates on each transparent segment. A nil Threshold
// tolerates any.
type Threshold struct {
	// MaxMM is the most accumulated crosstalk, or Unlimited.
	MaxMM int64
	// LinkNoise is nil unless crosstalk adds to the noise. Then it has each link's noise-to-signal
	// ratio, and the noise and the crosstalk of a segment together must not exceed MaxNoise.
	LinkNoise []float64
	MaxNoise  float64
	// MaxNoiseOn, unless it is nil, takes the place of MaxNoise for a signal whose limit depends on
	// the segment. It gets the half-open range of the segment's hops.
	MaxNoiseOn func(p topology.Path, firstHop, endHop int) float64
}

// Segment is a transparent segment of a path.
type Segment struct {
	// FirstHop and EndHop are the half-open range of its hops.
	FirstHop, EndHop int
	// MM is its length.
	MM int64
	// ToleratedMM is the most crosstalk that the signal may accumulate on it.
	ToleratedMM int64
}

// SegmentFrom returns the transparent segment of a path that begins at a hop, for a signal with
// the given threshold. The next segment begins at its EndHop.
func (c *Coupling) SegmentFrom(p topology.Path, firstHop int, threshold *Threshold) Segment {
	seg := Segment{FirstHop: firstHop, EndHop: firstHop, ToleratedMM: Unlimited}
	addsToNoise := threshold != nil && threshold.LinkNoise != nil
	noise := 0.0
	for seg.EndHop < p.Hops() {
		l := p.Link(seg.EndHop)
		seg.EndHop++
		seg.MM += c.linkMM[l]
		if addsToNoise {
			noise += threshold.LinkNoise[l]
		}
		if c.regenerated[l] {
			break
		}
	}
	if threshold != nil {
		seg.ToleratedMM = threshold.MaxMM
	}
	if addsToNoise {
		maxNoise := threshold.MaxNoise
		if threshold.MaxNoiseOn != nil {
			maxNoise = threshold.MaxNoiseOn(p, seg.FirstHop, seg.EndHop)
		}
		seg.ToleratedMM = max(min(seg.ToleratedMM, c.MM(maxNoise-noise)), -Unlimited)
	}
	return seg
}

// WorstCaseMM returns what the worst of some cores accumulates on a segment if all its neighbors
// are lit.
func (c *Coupling) WorstCaseMM(cores uint64, seg Segment) int64 {
	var worst int64
	for core := range eachCore(cores) {
		worst = max(worst, int64(c.NumNeighbors(core))*seg.MM)
	}
	return worst
}

// canExceed reports whether that many lit neighbors could put a signal over its threshold.
func (seg *Segment) canExceed(neighbors int) bool { return int64(neighbors)*seg.MM > seg.ToleratedMM }

func eachCore(cores uint64) iter.Seq[int] {
	return func(yield func(int) bool) {
		for rest := cores; rest != 0; rest &= rest - 1 {
			if !yield(bits.TrailingZeros64(rest)) {
				return
			}
		}
	}
}
