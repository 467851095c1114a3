package sim

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/stored"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
	"github.com/flexgrid-go/eon/topology/topoio"
)

// Scenario is an experiment in a form that can be stored as JSON. It has the names of files,
// networks and strategies where an [Experiment] has values. A field that is left out has the
// Experiment's default.
//
// Get a scenario from [NamedScenario] or [ReadScenario], change what you like, and then call
// [Scenario.Experiment].
type Scenario struct {
	// Version is the version of the file format. [WriteScenario] sets it to the lowest that has
	// all the keys in use.
	Version int `json:"version"`
	// Name and Description are for people to read.
	Name        string `json:"name,omitzero"`
	Description string `json:"description,omitzero"`

	// Columns says what the headings of the scenario's files mean. In JSON it is a list, such as
	// ["avoid=Keep out"]. Wherever a file is named below, FILE.xlsx#SHEET names one of its sheets.
	Columns *topoio.Columns `json:"columns,omitzero"`

	// Topology is the name of a built-in network, or a file for [topoio.Read].
	Topology string `json:"topology"`
	// RouteFactor and DefaultKm give lengths to the links of that file that have none: see
	// [topoio.Options].
	RouteFactor float64 `json:"route_factor,omitzero"`
	DefaultKm   float64 `json:"default_km,omitzero"`
	// LengthFactor, if set, multiplies the length of every fiber.
	LengthFactor float64 `json:"length_factor,omitzero"`
	// Nodes is a file with a table of nodes, for a Topology file that has only links.
	Nodes string `json:"nodes,omitzero"`
	// SkipJunctions keeps the junctions of the Topology file from sending or receiving.
	SkipJunctions bool `json:"skip_junctions,omitzero"`
	// RegeneratorShare, if set, puts regenerators at that share of the nodes: see
	// [topology.Topology.WithRegeneratorsByDegree].
	RegeneratorShare float64 `json:"regenerator_share,omitzero"`
	// Config describes the grid and the equipment.
	Config spectrum.Config `json:"config"`
	// Line is the line system: "default", or a file for [lineio.Read]. From it, the noise is
	// worked out for each link that has no SNR in Config or in the Topology file.
	Line string `json:"line,omitzero"`
	// Ranges limit some fibers to the given slots. They are added to the ranges of Config.
	Ranges []FiberSlots `json:"ranges,omitempty"`
	// Reserves are slots that no lightpath may use.
	Reserves []FiberSlots `json:"reserves,omitempty"`

	// Traffic describes the random requests.
	Traffic Traffic `json:"traffic"`
	// Matrix is a file for [topoio.ReadMatrix]. It gives Traffic its Pairs.
	Matrix string `json:"matrix,omitzero"`
	// Trace is a file for [TraceFile]. It takes the place of Traffic and Loads.
	Trace string `json:"trace,omitzero"`
	// Protection, MTBF, MTTR and Failures mean what they do in an [Experiment].
	Protection spectrum.Disjointness `json:"protection,omitzero"`
	MTBF       float64               `json:"mtbf,omitzero"`
	MTTR       float64               `json:"mttr,omitzero"`
	Failures   FailureUnit           `json:"failures,omitzero"`

	// Strategies are names for [eon.NamedStrategy]. The default is "ksp-ff". If a strategy uses
	// spectrum conversion and Config has no converters, the nodes get [spectrum.PreSwitch] ones.
	Strategies []string `json:"strategies"`
	// K is the number of candidate paths for each node pair. The default is 3 or, with Routes,
	// all the paths in that file.
	K int `json:"k,omitzero"`
	// Order ranks the shortest paths by "km", which is the default, or by "hops".
	Order string `json:"order,omitzero"`
	// Routes is a file for [topoio.ReadRoutes]. Its paths take the place of the shortest paths.
	Routes string `json:"routes,omitzero"`
	// MaxDelaySlots is the most slots that push-pull may shift a lightpath. The default is no limit.
	MaxDelaySlots int `json:"max_delay_slots,omitzero"`
	// MaxMoves is the most lightpaths that rerouting moves for one request. The default is 4.
	MaxMoves int `json:"max_moves,omitzero"`

	// Loads and the fields below it, down to By, mean what they do in an [Experiment].
	Loads    []float64 `json:"loads,omitempty"`
	Requests int64     `json:"requests,omitzero"`
	// Warmup differs in one way: nil stands for the default, and 0 for no warm-up.
	Warmup          *int64  `json:"warmup,omitempty"`
	Replications    int     `json:"replications,omitzero"`
	Seed            uint64  `json:"seed"`
	Confidence      float64 `json:"confidence,omitzero"`
	Precision       float64 `json:"precision,omitzero"`
	MaxReplications int     `json:"max_replications,omitzero"`
	// By is "class" or "pair": see [Breakdown].
	By Breakdown `json:"by,omitzero"`

	// Bound asks the runner (examples/compare) to add the [CutBound] to its results.
	Bound bool `json:"bound,omitzero"`
	// Decisions is a file for the runner to fill with [WriteDecisions].
	Decisions string `json:"decisions,omitzero"`
}

// Experiment returns the experiment that the scenario describes. It reads the scenario's files,
// except the trace, and looks up its names. See also [Experiment.Warnings].
func (s Scenario) Experiment() (Experiment, error) {
	e := Experiment{
		Config:          s.Config,
		Traffic:         s.Traffic,
		Protection:      s.Protection,
		MTBF:            s.MTBF,
		MTTR:            s.MTTR,
		Failures:        s.Failures,
		Loads:           s.Loads,
		Requests:        s.Requests,
		Replications:    s.Replications,
		Seed:            s.Seed,
		Confidence:      s.Confidence,
		Precision:       s.Precision,
		MaxReplications: s.MaxReplications,
		By:              s.By,
		columns:         s.Columns,
	}
	if s.Warmup != nil {
		if *s.Warmup < 0 {
			return Experiment{}, fmt.Errorf("sim: warmup is %d, not 0 or more", *s.Warmup)
		}
		e.Warmup = cmp.Or(*s.Warmup, NoWarmup)
	}
	network, err := s.ReadTopology()
	if err != nil {
		return Experiment{}, err
	}
	e.Topology = network.Topology
	e.warnings = aboutFile(s.Topology, network.Warnings)
	if err := s.addTraffic(&e, network); err != nil {
		return Experiment{}, err
	}
	if err := s.addSlots(&e); err != nil {
		return Experiment{}, err
	}
	if err := s.addNoise(&e, network); err != nil {
		return Experiment{}, err
	}
	if err := s.addContenders(&e); err != nil {
		return Experiment{}, err
	}
	s.addIdleWarnings(&e, network)
	s.Version = stored.Version(s)
	e.scenario, err = json.Marshal(s)
	if err != nil {
		return Experiment{}, err
	}
	return e, nil
}

// addTraffic gives an experiment the scenario's trace, silent nodes and traffic matrix.
func (s Scenario) addTraffic(e *Experiment, network topoio.File) error {
	if s.Trace != "" {
		s.addTrace(e)
	}
	if s.SkipJunctions {
		e.Traffic.Silent = network.Junctions
	}
	if s.Matrix == "" {
		return nil
	}
	file, sheet, err := textfile.Open(s.Matrix, "")
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	pairs, warnings, err := topoio.ReadMatrixWith(file, e.Topology, topoio.MatrixOptions{Sheet: sheet, Columns: s.Columns})
	e.Traffic.Pairs = pairs
	e.warnings = append(e.warnings, aboutFile(s.Matrix, warnings)...)
	return err
}

// ReadTopology returns the scenario's topology, with LengthFactor and RegeneratorShare applied.
// If the topology comes from a file, the rest of what the file says comes with it, and so do any
// warnings from reading it.
func (s Scenario) ReadTopology() (topoio.File, error) {
	f, err := s.readPlainTopology()
	if err == nil && s.LengthFactor != 0 {
		fibers := f.Topology.Fibers()
		for i := range fibers {
			fibers[i].Km *= s.LengthFactor
		}
		f.Spans = nil // they no longer add up to the fibers
		f.Topology, err = topology.New(f.Topology.Nodes(), fibers)
	}
	if err == nil && s.RegeneratorShare != 0 {
		f.Topology, err = f.Topology.WithRegeneratorsByDegree(s.RegeneratorShare)
	}
	return f, err
}

// readPlainTopology returns the built-in network or the file that Topology names, unchanged.
func (s Scenario) readPlainTopology() (topoio.File, error) {
	isFile := fileExists(s.Topology)
	if s.hasBuiltInTopology(isFile) {
		if s.Nodes != "" {
			return topoio.File{}, fmt.Errorf("sim: %s is built in, so it takes no table of nodes", s.Topology)
		}
		builtIn, err := topology.Named(s.Topology)
		return topoio.File{Topology: builtIn}, err
	}
	if !isFile {
		return topoio.File{}, fmt.Errorf("sim: topology %q is neither a file nor built in (choose from %s)",
			s.Topology, strings.Join(topology.Names(), ", "))
	}
	options := topoio.Options{RouteFactor: s.RouteFactor, DefaultKm: s.DefaultKm, Columns: s.Columns}
	if s.Nodes != "" {
		nodes, sheet, err := textfile.Open(s.Nodes, "")
		if err != nil {
			return topoio.File{}, err
		}
		defer func() { _ = nodes.Close() }()
		options.Nodes, options.NodesSheet = nodes, sheet
	}
	return topoio.ReadFile(s.Topology, options)
}

// hasBuiltInTopology reports whether Topology names a built-in network. The name may be in
// another letter case, unless it is also that of a file.
func (s Scenario) hasBuiltInTopology(isFile bool) bool {
	name := s.Topology
	if !isFile {
		name = strings.ToLower(name)
	}
	return slices.Contains(topology.Names(), name)
}

// fileExists reports whether a path, which may name a sheet, leads to a file.
func fileExists(path string) bool {
	file, _ := textfile.SplitSheet(path)
	_, err := os.Stat(file)
	return err == nil
}
