package alloc

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
)

// Class is a width of block and how often it is asked for.
type Class struct {
	// Width is the slots of a block, guard included.
	Width int
	// Weight is its relative share of the requests.
	Weight float64
}

// FixedOptions adjusts [FixedSegmentation].
type FixedOptions struct {
	// Partitions divides the band. Slots that it leaves out serve only FallBack.
	Partitions []Partition
	// Classes sizes the partitions, if those are not given: by rising width from
	// slot 0, each a multiple of its class's width, in proportion to the slots that
	// the class asks for. (The paper gives no sizes.) The default is the network's
	// line rates, with equal weights.
	Classes []Class
	// FallBack takes any free block when no single class's partition has one.
	FallBack bool
}

// FixedSegmentation returns the allocator of Algorithm 2 of Wang et al., whose
// partition never changes. Every core is divided alike.
func FixedSegmentation(o FixedOptions) *Segmentation {
	o.Partitions, o.Classes = slices.Clone(o.Partitions), slices.Clone(o.Classes)
	return &Segmentation{fixed: &o, fallBack: o.FallBack}
}

func (o *FixedOptions) partitions(v *spectrum.View) ([]Partition, error) {
	if len(o.Partitions) > 0 {
		if err := checkPartitions(o.Partitions, v.Slots()); err != nil {
			return nil, err
		}
		return o.Partitions, nil
	}
	classes := o.Classes
	if len(classes) == 0 {
		for _, rate := range v.Config().LineRates {
			classes = append(classes, Class{Width: widthOf(v, rate.Slots), Weight: 1})
		}
	}
	offered := make(map[int]float64)
	for _, c := range classes {
		if c.Width < 1 || math.IsNaN(c.Weight) || c.Weight < 0 || c.Weight > 1e290 {
			return nil, fmt.Errorf("alloc: a class of width %d and weight %g is impossible", c.Width, c.Weight)
		}
		if c.Weight > 0 && c.Width <= v.Slots() {
			offered[c.Width] += float64(c.Weight * float64(c.Width))
		}
	}
	if len(offered) == 0 {
		return nil, errors.New("alloc: fixed segmentation needs partitions, or classes or line rates that fit the band")
	}
	return apportion(offered, v.Slots(), v.Footprint(spectrum.Request{}, spectrum.Mode{})), nil
}

// apportion gives out the band a block at a time, each to the class that is
// furthest below its share. A block takes up the slots to the grid's next start.
func apportion(offered map[int]float64, slots int, grid spectrum.Footprint) []Partition {
	widths := slices.Sorted(maps.Keys(offered))
	total := 0.0
	for _, w := range widths {
		total += offered[w]
	}
	sizes, owed := make([]int, len(widths)), make([]float64, len(widths))
	for i, w := range widths {
		owed[i] = offered[w] / total * float64(slots)
	}
	for left := slots; left >= widths[0]; {
		neediest := 0
		for i, w := range widths {
			if w <= left && owed[i]-float64(sizes[i]) > owed[neediest]-float64(sizes[neediest]) {
				neediest = i
			}
		}
		taken := min(grid.Ceil(widths[neediest]), left)
		sizes[neediest], left = sizes[neediest]+taken, left-taken
	}
	var partitions []Partition
	start := 0
	for i, size := range sizes {
		if size > 0 {
			partitions = append(partitions, Partition{widths[i], spectrum.Block{Start: start, End: start + size}})
		}
		start += size
	}
	return partitions
}

func checkPartitions(partitions []Partition, slots int) error {
	sorted := slices.SortedFunc(slices.Values(partitions), func(a, b Partition) int { return a.Block.Start - b.Block.Start })
	for i, p := range sorted {
		switch b := p.Block; {
		case p.Width < 1:
			return fmt.Errorf("alloc: partition %v has width %d", b, p.Width)
		case b.Start < 0 || b.Start >= b.End || b.End > slots:
			return fmt.Errorf("alloc: partition %v is empty or leaves the band of %d slots", b, slots)
		case i > 0 && sorted[i-1].Block.Overlaps(b):
			return fmt.Errorf("alloc: partitions %v and %v overlap", sorted[i-1].Block, b)
		}
	}
	return nil
}
