package alloc

import (
	"math"
	"math/rand/v2"
)

// FirstFit takes the lowest start. The cost is the start.
func FirstFit(c *Candidate) (start int, cost float64, ok bool) {
	start, ok = c.View.FirstStart(c.Path, c.Core, c.SignalSlots)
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

// BestFit takes the low end of the shortest free run that holds the block, and the
// lowest such run. The cost is the run's length.
func BestFit(c *Candidate) (start int, cost float64, ok bool) {
	shortest := math.MaxInt
	for starts := range c.Starts().Runs() {
		if run := c.View.BlockFor(starts.End-1, c.SignalSlots).End - starts.Start; run < shortest {
			start, shortest, ok = starts.Start, run, true
		}
	}
	return start, float64(shortest), ok
}

// ExactFit takes the lowest free run that leaves nothing over, at cost 0. Failing
// that it takes the lowest start, at cost 1.
func ExactFit(c *Candidate) (start int, cost float64, ok bool) {
	starts := c.Starts()
	for run := range starts.Runs() {
		if c.View.BlockFor(run.Start, c.SignalSlots).End == c.View.BlockFor(run.End-1, c.SignalSlots).End {
			return run.Start, 0, true
		}
	}
	start, ok = starts.Next(0)
	return start, 1, ok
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
