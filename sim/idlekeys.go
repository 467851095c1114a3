package sim

import (
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/topology"
	"github.com/flexgrid-go/eon/topology/topoio"
)

// This file warns of the keys of a scenario that are idle, and that an Experiment has no field for.

// addIdleWarnings gives an experiment, which must be complete, the warnings of the scenario's idle
// keys.
func (s Scenario) addIdleWarnings(e *Experiment, network topoio.File) {
	e.warnings = slices.Concat(e.warnings, s.idleTopologyKeys(network), s.idleNoiseKeys(e), s.idleStrategyKeys())
}

func (s Scenario) idleTopologyKeys(network topoio.File) (warnings []string) {
	if s.RouteFactor != 0 {
		changed := s
		changed.RouteFactor /= 2
		if changed.hasLengthsOf(network.Topology) {
			warnings = append(warnings, "route_factor (-route-factor) has no effect, as no link takes its length from coordinates")
		}
	}
	if s.DefaultKm != 0 {
		changed := s
		changed.DefaultKm /= 2
		if changed.hasLengthsOf(network.Topology) {
			warnings = append(warnings, "default_km (-default-km) has no effect, as every link has a length or coordinates")
		}
	}
	if s.SkipJunctions && s.Trace == "" && len(network.Junctions) == 0 {
		warnings = append(warnings, "skip_junctions (-skip-junctions) has no effect, as the topology has no junctions")
	}
	hasRegenerator := func(n topology.Node) bool { return n.Regenerator }
	if s.RegeneratorShare != 0 && !slices.ContainsFunc(network.Topology.Nodes(), hasRegenerator) {
		warnings = append(warnings, "regenerator_share is less than half a node of this topology, so no node has a regenerator")
	}
	return warnings
}

// hasLengthsOf reads the scenario's topology again, and reports whether its fibers are as long as
// those of t. The reader does not say where each length came from, so this is how to tell whether
// a key decided any. It reports false if it cannot tell.
func (s Scenario) hasLengthsOf(t *topology.Topology) bool {
	if isPipe(s.Topology) || isPipe(s.Nodes) {
		return false
	}
	again, err := s.ReadTopology()
	sameLength := func(a, b topology.Fiber) bool { return a.Km == b.Km }
	return err == nil && slices.EqualFunc(again.Topology.Fibers(), t.Fibers(), sameLength)
}

func (s Scenario) idleNoiseKeys(e *Experiment) (warnings []string) {
	if hasSNRThreshold(e.Config) {
		return nil
	}
	const why = ", as no format or line rate has an SNR threshold"
	if s.Line != "" && !limitsDispersion(e.Config) {
		warnings = append(warnings, "line (-line) only fills in snr_db in the decisions, and limits no lightpath"+why)
	}
	if s.Config.MarginDB != 0 {
		warnings = append(warnings, "margin_db has no effect"+why)
	}
	return warnings
}

func (s Scenario) idleStrategyKeys() (warnings []string) {
	names := strings.ToLower(strings.Join(s.Strategies, ","))
	if s.MaxMoves != 0 && !strings.Contains(names, "+reroute") {
		warnings = append(warnings, "max_moves (-max-moves) has no effect, as no strategy has +reroute")
	}
	if s.MaxDelaySlots != 0 && !strings.Contains(names, "+pushpull") {
		warnings = append(warnings, "max_delay_slots (-max-delay) has no effect, as no strategy has +pushpull")
	}
	return warnings
}
