package sim

import (
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
)

// This file warns of the settings of an experiment that are idle: they are valid, but the rest of
// the input leaves them with nothing to do.

// noRiskGroups follows the mention of risk protection in a warning.
const noRiskGroups = "but the topology has no risk groups, so it is link protection: " +
	"if a column of the topology's file has the groups, name it with -column risk=HEADING"

func (e *Experiment) idleWarnings() []string {
	return slices.Concat(e.protectionWarnings(), e.failureWarnings(), e.bandWarnings(), e.crosstalkWarnings(), e.replicationWarnings())
}

func (e *Experiment) lacksRiskGroups() bool {
	return e.Topology != nil && fibersAtRisk(e.Topology) == nil
}

func (e *Experiment) protectionWarnings() []string {
	if e.Protection == spectrum.RiskDisjoint && e.lacksRiskGroups() {
		return []string{"protection is risk, " + noRiskGroups}
	}
	return nil
}

func (e *Experiment) bandWarnings() (warnings []string) {
	c := e.Config
	hasOneBand := len(c.Bands) <= 1
	if hasOneBand && len(c.BandOrder) > 0 {
		warnings = append(warnings, "band_order (-band-order) has no effect, as the network has only one band")
	}
	if c.FillBands && (hasOneBand || len(c.BandOrder) == 1) {
		warnings = append(warnings, "fill_bands (-fill-bands) has no effect, as only one band is in use")
	}
	return warnings
}

func (e *Experiment) crosstalkWarnings() []string {
	c := e.Config
	if c.Crosstalk == spectrum.NoCrosstalk {
		if c.CrosstalkAsNoise {
			return []string{"crosstalk_as_noise has no effect without crosstalk (-crosstalk)"}
		}
		return nil
	}
	hasNeighbors := func(neighbors []int) bool { return len(neighbors) > 0 }
	switch {
	case c.Cores <= 1:
		return []string{"crosstalk (-crosstalk) has no effect, as a link has only one core"}
	case len(c.CoreLayout) > 0 && !slices.ContainsFunc(c.CoreLayout, hasNeighbors):
		return []string{"crosstalk (-crosstalk) has no effect, as no two cores are adjacent in core_layout"}
	case e.Trace == nil && !slices.ContainsFunc(e.Traffic.extremes(), func(d Demand) bool { return d.Slots == 0 }):
		return []string{"crosstalk (-crosstalk) blocks nothing, as every request is in slots and so has no crosstalk threshold"}
	}
	return nil
}

func (e *Experiment) replicationWarnings() []string {
	if e.MaxReplications != 0 && e.Precision == 0 && e.Trace == nil {
		return []string{"max_replications (-max-reps) has no effect without precision (-precision)"}
	}
	return nil
}
