package alloc

import (
	"math"
	"math/rand/v2"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
)

// FirstFit takes the lowest start. The cost is the start.
func FirstFit(c *Candidate) (start int, cost float64, ok bool) {
	if c.isNarrowed() {
		f := c.Footprint()
		start, ok = f.First(c.Path, c.Core)
		c.afterFirst = start + 1
	} else {
		start, ok = c.View.FirstStart(c.Path, c.Core, c.SignalSlots)
	}
	return start, float64(start), ok
}

// LastFit takes the highest start. The cost is the number of slots above the
// signal.
func LastFit(c *Candidate) (start int, cost float64, ok bool) {
	start, ok = c.Starts().Last()
	return start, float64(c.View.Slots() - start - c.SignalSlots), ok
}

// FirstLastFit keeps narrow and wide signals apart: it is [FirstFit] for signals
// of up to narrowSlots slots, and [LastFit] for wider ones.
func FirstLastFit(narrowSlots int) Fit {
	return func(c *Candidate) (int, float64, bool) {
		if c.SignalSlots <= narrowSlots {
			return FirstFit(c)
		}
		return LastFit(c)
	}
}

// BestFit takes the lowest start in the shortest free run that holds the block, and the
// lowest such run. The cost is the run's length.
func BestFit(c *Candidate) (start int, cost float64, ok bool) {
	shortest := math.MaxInt
	c.findRuns()
	for first, run := c.runFrom(0); first >= 0; first, run = c.runFrom(run.End) {
		if run.Width() < shortest {
			start, shortest, ok = first, run.Width(), true
		}
	}
	return start, float64(shortest), ok
}

// ExactFit takes the lowest free run that leaves nothing over but what is short of the
// grid's step, at cost 0. Failing that it takes the lowest start, at cost 1.
func ExactFit(c *Candidate) (start int, cost float64, ok bool) {
	c.findRuns()
	step := c.Footprint().Step
	for first, run := c.runFrom(0); first >= 0; first, run = c.runFrom(run.End) {
		if first-run.Start < step && run.End-c.block(first).End < step {
			return first, 0, true
		}
	}
	start, ok = c.starts.Next(0)
	return start, 1, ok
}

// findRuns works out both the free slots and the starts.
func (c *Candidate) findRuns() {
	c.starts.CopyFrom(c.Free())
	c.keepStarts()
}

// runFrom returns the lowest start at or above a slot, or -1, and the free run around it.
func (c *Candidate) runFrom(slot int) (first int, run spectrum.Block) {
	if first = words.Next(c.starts.Words(), slot); first >= 0 {
		run = spectrum.Block{Start: words.RunBelow(c.free.Words(), first), End: words.NextClear(c.free.Words(), first)}
	}
	return first, run
}

// RandomFit takes any start with equal chance. The cost is random too, such that
// all starts of all the cores and paths that are compared have equal chance.
func RandomFit(rng *rand.Rand) Fit {
	if rng == nil {
		return nil
	}
	return randomFit{rng}.place
}

type randomFit struct{ rng *rand.Rand }

func (f randomFit) place(c *Candidate) (int, float64, bool) {
	starts := c.Starts()
	count := starts.Count()
	if count == 0 {
		return 0, 0, false
	}
	start, skip := 0, f.rng.IntN(count)
	for run := range starts.Runs() {
		if start = run.Start + skip; start < run.End {
			break
		}
		skip -= run.Width()
	}
	// The least of count exponential draws, one for each start.
	return start, f.rng.ExpFloat64() / float64(count), true
}
