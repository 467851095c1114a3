package main

import (
	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/spectrum"
)

// warnOfIdleFlags warns of flags that have no effect in a scenario.
func (o *options) warnOfIdleFlags(s sim.Scenario, warn func(string)) {
	for _, name := range []string{"load", "reps", "matrix", "precision"} {
		if s.Trace != "" && o.given[name] {
			warn("a trace is replayed once as it is, so -" + name + " has no effect")
		}
	}
	if o.given["failures"] && s.MTBF == 0 {
		warn("-failures has no effect without -mtbf and -mttr")
	}
	c := s.Config
	switch {
	case o.given["coupling-per-km"] && !o.given["crosstalk"] && c.Crosstalk == spectrum.NoCrosstalk:
		warn("-coupling-per-km has no effect without -crosstalk")
	case c.Crosstalk != spectrum.NoCrosstalk && !o.given["coupling-per-km"] && c.CouplingPerKm == 0 && c.Fiber == spectrum.MultiCoreFiber{}:
		warn("there is no crosstalk, as the coupling is 0: give -coupling-per-km")
	}
}

// warnOfIdleFlagsInAPlan warns of flags that have no effect on a printed plan.
func (o *options) warnOfIdleFlagsInAPlan(e sim.Experiment) {
	if e.Warmup > 0 {
		o.warn("a plan has every demand, so the warm-up leaves demands out only of -by, -plot and the CSV")
	}
	if o.given["confidence"] && o.plot == "" {
		o.warn("-confidence has no effect, as a plan has no confidence intervals")
	}
}
