package spectrum

import (
	"math"
)

// Fragmentation measures how the free slots of a band are broken up. Every
// measure is 0 for a full band.
type Fragmentation struct {
	// External is 1 - (the longest free run) / (all free slots).
	External float64
	// Entropy is the sum over free runs of -(run/band) ln(run/band), after Wright,
	// Parker and Lord.
	Entropy float64
	// Runs is the number of free runs.
	Runs float64
	// Ratio is the share of the band that lies in free runs too short for any
	// request: Eq. 5 of Wang et al., "A study on the Dynamic Routing and Spectrum
	// Allocation in Elastic Optical Networks with Mixed Line Rates".
	Ratio float64
}

// Fragmentation measures a mask of free slots. For Ratio, runs of fewer than
// minWidth slots are too short.
func (m *Mask) Fragmentation(minWidth int) Fragmentation {
	var f Fragmentation
	free, longest, band := 0, 0, float64(m.Len())
	for run := range m.Runs() {
		share := float64(run.Width()) / band
		free += run.Width()
		longest = max(longest, run.Width())
		f.Runs++
		f.Entropy -= float64(share * math.Log(share))
		if run.Width() < minWidth {
			f.Ratio += share
		}
	}
	if free > 0 {
		f.External = 1 - float64(longest)/float64(free)
	}
	return f
}

// Fragmentation returns the mean of [Mask.Fragmentation] over all links and
// cores. It overwrites scratch, which lets a caller measure without allocating.
func (v *View) Fragmentation(scratch *Mask, minWidth int) Fragmentation {
	var sum Fragmentation
	for _, l := range v.Rows() {
		for core := range v.config.Cores {
			v.LinkFree(scratch, l, core)
			f := scratch.Fragmentation(minWidth)
			sum = Fragmentation{sum.External + f.External, sum.Entropy + f.Entropy, sum.Runs + f.Runs, sum.Ratio + f.Ratio}
		}
	}
	n := float64(max(len(v.busy)*v.config.Cores, 1))
	return Fragmentation{sum.External / n, sum.Entropy / n, sum.Runs / n, sum.Ratio / n}
}
