package alloc

import (
	"math"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
)

// FewestCutsFit takes the lowest start. The cost is the links on which the block
// cuts a free run in two: those where the slots on both its sides are free. With
// [BestPath] it is the literature's KMC-FF.
func FewestCutsFit(c *Candidate) (start int, cost float64, ok bool) {
	if start, _, ok = FirstFit(c); !ok {
		return 0, 0, false
	}
	end := c.block(start).End
	for l := range c.Path.Links() {
		cost += float64(words.OneIf(c.View.IsFree(l, c.Core, start-1) && c.View.IsFree(l, c.Core, end)))
	}
	return start, cost, true
}

// LeastEntropyFit takes the lowest start. The cost is the change in the Entropy of
// [spectrum.Fragmentation], summed over the links. With [BestPath] it is "kme-ff", one
// of two rules that XLRON has called KME-FF; [LeastTotalEntropyFit] is the other. Filling a
// gap lowers the entropy, so it is drawn to long paths.
func LeastEntropyFit() Fit { return new(leastEntropy).place }

// LeastTotalEntropyFit takes the lowest start. The cost is the Entropy of
// [spectrum.Fragmentation] once the block is taken, summed over the links. With [BestPath]
// it is "kme-total-ff". No link lowers the sum, so unlike [LeastEntropyFit] it favors
// paths of few hops.
func LeastTotalEntropyFit() Fit { return (&leastEntropy{total: true}).place }

type leastEntropy struct {
	total bool
	ofRun []float64 // by length
	free  spectrum.Mask
}

func (f *leastEntropy) place(c *Candidate) (start int, cost float64, ok bool) {
	if start, _, ok = FirstFit(c); !ok {
		return 0, 0, false
	}
	if slots := c.View.Slots(); len(f.ofRun) != slots+1 {
		f.ofRun = make([]float64, slots+1)
		for n := 1; n <= slots; n++ {
			share := float64(n) / float64(slots)
			f.ofRun[n] = -share * math.Log(share)
		}
	}
	b := c.block(start)
	for l := range c.Path.Links() {
		c.View.LinkFree(&f.free, l, c.Core)
		low, high := words.RunBelow(f.free.Words(), start), words.NextClear(f.free.Words(), start)
		cost += f.ofRun[start-low] + f.ofRun[high-b.End] - f.ofRun[high-low]
		if f.total {
			cost += f.ofRuns(f.free.Words())
		}
	}
	return start, cost, true
}

func (f *leastEntropy) ofRuns(free []uint64) (entropy float64) {
	for low := words.Next(free, 0); low >= 0; {
		high := words.NextClear(free, low)
		entropy += f.ofRun[high-low]
		low = words.Next(free, high)
	}
	return entropy
}
