package sim

import (
	"cmp"
	"embed"
	"encoding/json"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

//go:embed scenarios/*.json
var scenarios embed.FS

// Scenario is an experiment as a JSON document, with names where an [Experiment]
// has values. A field that is left out has the Experiment's default.
type Scenario struct {
	// Version is that of the format, which is 1.
	Version     int    `json:"version"`
	Name        string `json:"name,omitzero"`
	Description string `json:"description,omitzero"`
	// Topology is a built-in network.
	Topology string `json:"topology"`
	// RegeneratorShare, if not 0, puts regenerators at that share of the nodes: see
	// [topology.Topology.WithRegeneratorsByDegree].
	RegeneratorShare float64         `json:"regenerator_share,omitzero"`
	Config           spectrum.Config `json:"config"`
	Traffic          Traffic         `json:"traffic"`
	// Strategies are names for [eon.NamedStrategy]. The default is "ksp-ff". If one
	// converts and Config has no converters, the nodes get [spectrum.PreSwitch] ones.
	Strategies []string `json:"strategies"`
	// K is the number of shortest paths. The default is 3.
	K int `json:"k,omitzero"`
	// Order ranks them by "km", the default, or by "hops".
	Order string `json:"order,omitzero"`
	// MaxDelaySlots caps the delay of push-pull. The default is no cap.
	MaxDelaySlots int `json:"max_delay_slots,omitzero"`

	Loads        []float64 `json:"loads"`
	Requests     int64     `json:"requests,omitzero"`
	Warmup       int64     `json:"warmup,omitzero"`
	Replications int       `json:"replications,omitzero"`
	Seed         uint64    `json:"seed"`
	Confidence   float64   `json:"confidence,omitzero"`
}

// ScenarioNames lists the built-in scenarios.
func ScenarioNames() []string {
	files, _ := fs.Glob(scenarios, "scenarios/*.json") // fails only for a bad pattern
	for i, file := range files {
		files[i] = strings.TrimSuffix(strings.TrimPrefix(file, "scenarios/"), ".json")
	}
	slices.Sort(files)
	return files
}

// NamedScenario returns a built-in scenario. Its Description gives the source.
func NamedScenario(name string) (Scenario, error) {
	data, err := scenarios.ReadFile("scenarios/" + name + ".json")
	if err != nil {
		return Scenario{}, fmt.Errorf("sim: unknown scenario %q (choose from %s)", name, strings.Join(ScenarioNames(), ", "))
	}
	var s Scenario
	return s, json.Unmarshal(data, &s)
}

// Experiment resolves the scenario's names.
func (s Scenario) Experiment() (Experiment, error) {
	e := Experiment{
		Config: s.Config, Traffic: s.Traffic, Loads: s.Loads, Requests: s.Requests, Warmup: s.Warmup,
		Replications: s.Replications, Seed: s.Seed, Confidence: s.Confidence,
	}
	var err error
	if e.Topology, err = topology.Named(s.Topology); err != nil {
		return Experiment{}, err
	}
	if s.RegeneratorShare != 0 {
		if e.Topology, err = e.Topology.WithRegeneratorsByDegree(s.RegeneratorShare); err != nil {
			return Experiment{}, err
		}
	}
	options := eon.Options{K: cmp.Or(s.K, 3), MaxDelaySlots: s.MaxDelaySlots}
	switch s.Order {
	case "", "km":
		options.Cost = routing.ByLength
	case "hops":
		options.Cost = routing.ByHops
	default:
		return Experiment{}, fmt.Errorf("sim: unknown order %q (choose from km, hops)", s.Order)
	}
	options.Router = routing.KShortest(options.K, options.Cost)
	names := s.Strategies
	if len(names) == 0 {
		names = []string{"ksp-ff"}
	}
	uses := func(part string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return strings.Contains(name, part) })
	}
	if uses("+convert") {
		e.Config.Conversion = cmp.Or(e.Config.Conversion, spectrum.PreSwitch)
	}
	if uses("-fs") {
		if options.Classes, err = e.classes(); err != nil {
			return Experiment{}, err
		}
	}
	for _, name := range names {
		if _, err := eon.NamedStrategy(name, options); err != nil {
			return Experiment{}, err
		}
		e.Contenders = append(e.Contenders, Contender{name, func(rng *rand.Rand) (eon.Strategy, error) {
			own := options
			own.Rand = rng
			return eon.NamedStrategy(name, own)
		}})
	}
	return e, nil
}
