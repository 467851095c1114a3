package main

import (
	"slices"
	"strings"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/spectrum"
)

// This file warns of flags that have no effect. Experiment.Warnings has the settings that are idle
// whoever set them. The settings here deserve a warning only if the user set them: a built-in
// scenario has a k, for example, whatever strategy it is run with.

// warnOfIdleFlags warns of flags that have no effect in a scenario.
func (o *options) warnOfIdleFlags(s sim.Scenario, warn func(string)) {
	if o.given["failures"] && s.MTBF == 0 {
		warn("-failures has no effect without -mtbf and -mttr")
	}
	o.warnOfIdleTrafficFlags(s, warn)
	o.warnOfIdleSpectrumFlags(s, warn)
	o.warnOfIdleRoutingFlags(s, warn)
	o.warnOfIdleConversionFlags(s, warn)
	o.warnOfIdlePictureFlags(warn)
}

// setting is something that a flag sets, and that a scenario may set with a key.
type setting struct {
	flag, key string
	isSet     bool // it is not at its default in the scenario
}

// setByUser returns the name of each setting that the user gave, as a flag or in a scenario's file.
func (o *options) setByUser(settings ...setting) (names []string) {
	isOwnScenario := !slices.Contains(sim.ScenarioNames(), strings.ToLower(o.scenario))
	for _, s := range settings {
		if o.given[s.flag] {
			names = append(names, "-"+s.flag)
		} else if s.isSet && isOwnScenario {
			names = append(names, "the scenario's "+s.key)
		}
	}
	return names
}

func (o *options) warnOfIdleTrafficFlags(s sim.Scenario, warn func(string)) {
	if s.Trace == "" {
		hasRate := func(d sim.Demand) bool { return d.Gbps > 0 }
		if o.formats != "" && s.Traffic.MaxGbps == 0 && !slices.ContainsFunc(s.Traffic.Demands, hasRate) {
			warn("-formats has no effect, as every request of the scenario is in slots")
		}
		return
	}
	for _, name := range o.setByUser(
		setting{flag: "load"}, // every scenario has loads, so -print-scenario writes them beside a trace
		setting{"reps", "replications", s.Replications > 1},
		setting{"matrix", "matrix", s.Matrix != ""},
		setting{"skip-junctions", "skip_junctions", s.SkipJunctions},
		setting{"precision", "precision", s.Precision != 0},
		setting{"max-reps", "max_replications", s.MaxReplications != 0},
	) {
		warn("a trace is replayed once as it is, so " + name + " has no effect")
	}
	if o.given["seed"] && s.MTBF == 0 && !anyStrategyHas(s, "ksp-rf") {
		warn("-seed has no effect, as nothing is random in a trace with no failures and no random fit")
	}
}

func (o *options) warnOfIdleSpectrumFlags(s sim.Scenario, warn func(string)) {
	c := s.Config
	hasFiber := c.Fiber != spectrum.MultiCoreFiber{}
	if c.Crosstalk == spectrum.NoCrosstalk && !o.given["crosstalk"] {
		for _, name := range o.setByUser(
			setting{"coupling-per-km", "coupling_per_km", c.CouplingPerKm != 0},
			setting{key: "fiber", isSet: hasFiber},
		) {
			warn(name + " has no effect without -crosstalk")
		}
	}
	if c.Crosstalk != spectrum.NoCrosstalk && !o.given["coupling-per-km"] && c.CouplingPerKm == 0 && !hasFiber {
		warn("there is no crosstalk, as the coupling is 0: give -coupling-per-km")
	}
	for _, name := range o.setByUser(setting{key: "waive_top_guard", isSet: c.WaiveTopGuard}) {
		if c.Guard == 0 {
			warn(name + " has no effect, as there is no guard band")
		}
	}
}

// warnOfIdleRoutingFlags leaves the keys k and order alone, as -print-scenario copies them from
// every built-in scenario.
func (o *options) warnOfIdleRoutingFlags(s sim.Scenario, warn func(string)) {
	// +reroute moves lightpaths to the k shortest paths, whichever router placed them.
	usesPaths := anyStrategyTakesItsPaths(s) || anyStrategyHas(s, "+reroute")
	if o.given["k"] && !usesPaths && !anyStrategyHas(s, "-mir-") {
		warn("-k has no effect, as every strategy finds its own paths")
	}
	if !o.given["order"] {
		return
	}
	if !usesPaths {
		warn("-order has no effect, as every strategy finds its own paths")
	} else if s.Routes != "" && !anyStrategyHas(s, "mscl") { // MSCL also ranks the paths that it watches
		warn("-order has no effect, as fixed routes keep the order of their file")
	}
}

// anyStrategyTakesItsPaths reports whether some strategy uses the router that -k, -order and
// -routes describe, and not one of its own.
func anyStrategyTakesItsPaths(s sim.Scenario) bool {
	offered := routing.KShortest(1, routing.ByLength)
	takesIt := func(name string) bool {
		strategy, err := eon.NamedStrategy(name, eon.Options{Router: offered})
		return err == nil && strategy.Router == offered
	}
	return len(s.Strategies) == 0 || slices.ContainsFunc(s.Strategies, takesIt) // the default is ksp-ff
}

// anyStrategyHas reports whether the name of some strategy has a part, such as "+reroute".
func anyStrategyHas(s sim.Scenario, part string) bool {
	return slices.ContainsFunc(s.Strategies, func(name string) bool { return strings.Contains(strings.ToLower(name), part) })
}

func (o *options) warnOfIdleConversionFlags(s sim.Scenario, warn func(string)) {
	c := s.Config
	conversion := setting{"conversion", "conversion", c.Conversion != spectrum.NoConversion}
	converters := setting{"converters", "converters", c.Converters != 0}
	if !anyStrategyHas(s, "+convert") {
		for _, name := range o.setByUser(conversion, converters) {
			warn(name + " has no effect, as no strategy has +convert")
		}
	} else if c.Conversion == spectrum.UnlimitedConversion {
		for _, name := range o.setByUser(converters) {
			warn(name + " has no effect, as conversion is unlimited")
		}
	}
}

func (o *options) warnOfIdlePictureFlags(warn func(string)) {
	if o.given["metric"] && o.plot == "" {
		warn("-metric has no effect without -plot")
	}
	if o.given["plot-size"] && o.plot == "" && o.plotMap == "" {
		warn("-plot-size has no effect without -plot or -plot-map")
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
