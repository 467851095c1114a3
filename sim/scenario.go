package sim

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/internal/stored"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
	"github.com/flexgrid-go/eon/topology/topoio"
)

// Scenario is an experiment as a JSON document, with names where an [Experiment]
// has values. A field that is left out has the Experiment's default.
type Scenario struct {
	// Version is that of the format: 1, or 2 if the scenario has a key that version 1 lacks.
	Version     int    `json:"version"`
	Name        string `json:"name,omitzero"`
	Description string `json:"description,omitzero"`

	// Topology is a built-in network, or a file for [topoio.Read].
	Topology string `json:"topology"`
	// RouteFactor and DefaultKm are the [topoio.Options] of that file.
	RouteFactor float64 `json:"route_factor,omitzero"`
	DefaultKm   float64 `json:"default_km,omitzero"`
	// LengthFactor multiplies every length.
	LengthFactor float64 `json:"length_factor,omitzero"`
	// Nodes is a table of nodes, for a file that has only links.
	Nodes string `json:"nodes,omitzero"`
	// SkipJunctions keeps the file's junctions out of the traffic.
	SkipJunctions bool `json:"skip_junctions,omitzero"`
	// RegeneratorShare, if not 0, puts regenerators at that share of the nodes: see
	// [topology.Topology.WithRegeneratorsByDegree].
	RegeneratorShare float64         `json:"regenerator_share,omitzero"`
	Config           spectrum.Config `json:"config"`
	// Line is "default" or a file for [lineio.Read]. It gives noise figures to the links that
	// have none in Config or in the topology's file.
	Line string `json:"line,omitzero"`
	// Ranges are the only slots that their fibers have, and are added to those of Config.
	// Reserves are kept from all lightpaths.
	Ranges   []FiberSlots `json:"ranges,omitempty"`
	Reserves []FiberSlots `json:"reserves,omitempty"`

	Traffic Traffic `json:"traffic"`
	// Matrix is a file for [topoio.ReadMatrix], which gives Traffic its Pairs.
	Matrix string `json:"matrix,omitzero"`
	// Trace is a file for [ReadTrace], which takes the place of Traffic and Loads.
	Trace string `json:"trace,omitzero"`
	// Protection, MTBF and MTTR are those of the [Experiment].
	Protection spectrum.Disjointness `json:"protection,omitzero"`
	MTBF       float64               `json:"mtbf,omitzero"`
	MTTR       float64               `json:"mttr,omitzero"`

	// Strategies are names for [eon.NamedStrategy]. The default is "ksp-ff". If one
	// converts and Config has no converters, the nodes get [spectrum.PreSwitch] ones.
	Strategies []string `json:"strategies"`
	// K is the number of shortest paths. The default is 3, or all those of Routes.
	K int `json:"k,omitzero"`
	// Order ranks them by "km", the default, or by "hops".
	Order string `json:"order,omitzero"`
	// Routes is a file for [topoio.ReadRoutes], in place of the shortest paths.
	Routes string `json:"routes,omitzero"`
	// MaxDelaySlots caps the delay of push-pull. The default is no cap.
	MaxDelaySlots int `json:"max_delay_slots,omitzero"`
	// MaxMoves is the most lightpaths that rerouting moves for one request. The default is 4.
	MaxMoves int `json:"max_moves,omitzero"`

	Loads    []float64 `json:"loads,omitempty"`
	Requests int64     `json:"requests,omitzero"`
	// Warmup has its default if it is nil; 0 means none.
	Warmup          *int64  `json:"warmup,omitempty"`
	Replications    int     `json:"replications,omitzero"`
	Seed            uint64  `json:"seed"`
	Confidence      float64 `json:"confidence,omitzero"`
	Precision       float64 `json:"precision,omitzero"`
	MaxReplications int     `json:"max_replications,omitzero"`

	// By is "class" or "pair": see [Breakdown].
	By Breakdown `json:"by,omitzero"`
	// Bound makes the runner add the [CutBound] to its results.
	Bound bool `json:"bound,omitzero"`
	// Decisions is a file that the runner fills with [WriteDecisions].
	Decisions string `json:"decisions,omitzero"`
}

// ReadTopology returns the scenario's topology, and any warnings from reading it.
func (s Scenario) ReadTopology() (f topoio.File, err error) {
	_, missing := os.Stat(s.Topology)
	switch {
	case s.isBuiltIn(missing == nil) && s.Nodes != "":
		return f, fmt.Errorf("sim: %s is built in, so it takes no table of nodes", s.Topology)
	case s.isBuiltIn(missing == nil):
		f.Topology, err = topology.Named(s.Topology)
	case missing != nil:
		return f, fmt.Errorf("sim: topology %q is neither a file nor built in (choose from %s)", s.Topology, strings.Join(topology.Names(), ", "))
	default:
		f, err = s.readTopologyFile()
	}
	if err == nil && s.LengthFactor != 0 {
		fibers := f.Topology.Fibers()
		for i := range fibers {
			fibers[i].Km *= s.LengthFactor
		}
		f.Spans = nil
		f.Topology, err = topology.New(f.Topology.Nodes(), fibers)
	}
	if err == nil && s.RegeneratorShare != 0 {
		f.Topology, err = f.Topology.WithRegeneratorsByDegree(s.RegeneratorShare)
	}
	return f, err
}

// isBuiltIn reports whether Topology names a built-in network. In another letter case, a
// file of that name comes first.
func (s Scenario) isBuiltIn(fileExists bool) bool {
	return slices.Contains(topology.Names(), s.Topology) || !fileExists && slices.Contains(topology.Names(), strings.ToLower(s.Topology))
}

func (s Scenario) readTopologyFile() (topoio.File, error) {
	o := topoio.Options{RouteFactor: s.RouteFactor, DefaultKm: s.DefaultKm}
	if s.Nodes != "" {
		nodes, err := os.Open(s.Nodes)
		if err != nil {
			return topoio.File{}, err
		}
		defer func() { _ = nodes.Close() }()
		o.Nodes = nodes
	}
	return topoio.ReadFile(s.Topology, o)
}

// Experiment reads the scenario's files and resolves its names.
func (s Scenario) Experiment() (Experiment, error) {
	e := Experiment{
		Config: s.Config, Traffic: s.Traffic, Loads: s.Loads, Requests: s.Requests, Protection: s.Protection, MTBF: s.MTBF, MTTR: s.MTTR,
		Replications: s.Replications, Seed: s.Seed, Confidence: s.Confidence, Precision: s.Precision, MaxReplications: s.MaxReplications, By: s.By,
	}
	if s.Warmup != nil {
		if *s.Warmup < 0 {
			return Experiment{}, fmt.Errorf("sim: warmup is %d, not 0 or more", *s.Warmup)
		}
		e.Warmup = cmp.Or(*s.Warmup, NoWarmup)
	}
	network, err := s.ReadTopology()
	if e.Topology = network.Topology; err == nil && s.Matrix != "" {
		e.Traffic.Pairs, err = readFile(s.Matrix, e.Topology, topoio.ReadMatrix)
	}
	if s.SkipJunctions {
		e.Traffic.Silent = network.Junctions
	}
	if s.Trace != "" {
		e.Trace = TraceFile(s.Trace, e.Topology)
	}
	if err == nil {
		err = s.addSlots(&e)
	}
	if err == nil {
		err = s.addNoise(&e, network)
	}
	if err == nil {
		err = s.addContenders(&e)
	}
	if s.Version = stored.Version(s); err == nil {
		e.scenario, err = json.Marshal(s)
	}
	if err != nil {
		return Experiment{}, err
	}
	return e, nil
}

func readFile[T any](path string, t *topology.Topology, read func(io.Reader, *topology.Topology) ([]T, error)) ([]T, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return read(file, t)
}

func (s Scenario) addContenders(e *Experiment) error {
	options, err := s.options(e)
	if err != nil {
		return err
	}
	names := s.Strategies
	if len(names) == 0 {
		names = []string{"ksp-ff"}
	}
	for _, name := range names {
		name = strings.ToLower(name)
		strategy, err := eon.NamedStrategy(name, options)
		if err != nil {
			return err
		}
		if s.Routes != "" && strategy.Router != options.Router {
			return fmt.Errorf("sim: strategy %s finds its own paths, so it cannot use fixed routes", name)
		}
		if strings.Contains(name, "+convert") {
			e.Config.Conversion = cmp.Or(e.Config.Conversion, spectrum.PreSwitch)
		}
		if strings.Contains(name, "-fs") && options.Classes == nil {
			if options.Classes, err = e.Classes(); err != nil {
				return err
			}
		}
		e.Contenders = append(e.Contenders, Contender{Name: name, New: func(rng *rand.Rand) (eon.Strategy, error) {
			own := options
			own.Rand = rng
			return eon.NamedStrategy(name, own)
		}})
	}
	return nil
}

// options has one router, whose paths all replications share.
func (s Scenario) options(e *Experiment) (eon.Options, error) {
	e.options = fmt.Sprintf("k=%d order=%s max_delay=%d", s.K, cmp.Or(s.Order, "km"), s.MaxDelaySlots)
	o := eon.Options{K: cmp.Or(s.K, 3), MaxDelaySlots: s.MaxDelaySlots, MaxMoves: s.MaxMoves}
	if s.MaxMoves != 0 {
		e.options += fmt.Sprint(" max_moves=", s.MaxMoves)
	}
	switch s.Order {
	case "", "km":
		o.Cost = routing.ByLength
	case "hops":
		o.Cost = routing.ByHops
	default:
		return o, fmt.Errorf("sim: unknown order %q (choose from km, hops)", s.Order)
	}
	if s.Routes == "" {
		o.Router = routing.KShortest(o.K, o.Cost)
		return o, nil
	}
	paths, err := readFile(s.Routes, e.Topology, topoio.ReadRoutes)
	taken := make(map[[2]topology.NodeID]int)
	paths = slices.DeleteFunc(paths, func(p topology.Path) bool {
		pair := [2]topology.NodeID{p.Source(), p.Target()}
		taken[pair]++
		return s.K > 0 && taken[pair] > s.K
	})
	o.Router = routing.Fixed(paths)
	e.options += fmt.Sprint(" routes=", paths)
	return o, err
}
