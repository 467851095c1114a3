package main

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/spectrum/formatio"
	"github.com/flexgrid-go/eon/spectrum/gn/lineio"
	"github.com/flexgrid-go/eon/topology"
	"github.com/flexgrid-go/eon/topology/topoio"
)

// resolve returns the scenario and its topology. What the files of -topology and
// -formats say overrides the scenario, and the other flags override both.
func (o *options) resolve(warn func(string)) (sim.Scenario, *topology.Topology, error) {
	s, err := loadScenario(o.scenario)
	if err != nil {
		return s, nil, err
	}
	// The scenario's k is meant for its own routes, and its counts for its own traffic.
	if o.given["routes"] {
		s.K = 0
	}
	if o.given["trace"] {
		s.Requests = 0
		s.Warmup = nil
	}
	o.applyEdits(&s)
	if err := o.addColumns(&s); err != nil {
		return s, nil, err
	}
	network, err := s.ReadTopology()
	if err != nil {
		return s, nil, err
	}
	for _, w := range network.Warnings {
		warn(s.Topology + ": " + w)
	}
	if network.Slots > 0 && o.given["topology"] && !o.describe {
		o.useGrid(&s, network, warn)
	}
	if o.formats != "" {
		if err := useFormats(&s, o.formats, warn); err != nil {
			return s, nil, err
		}
	}
	if o.given["topology"] && !o.given["slots"] && !o.given["start-thz"] && network.Slots == 0 {
		useBandsOfLine(&s, network, warn)
	}
	o.applyEdits(&s) // again, as the flags override those two files
	o.warnOfIdleFlags(s, warn)
	return s, network.Topology, nil
}

// useGrid takes the grid from a topology's file. -slots and -cores make all links alike.
func (o *options) useGrid(s *sim.Scenario, network topoio.File, warn func(string)) {
	s.Config.Slots = network.Slots
	s.Config.Cores = network.Cores
	grid := fmt.Sprintf("%d core(s) of %d slots", network.Cores, network.Slots)
	if len(network.Bands) > 1 {
		grid = "the bands " + strings.Join(network.Bands, ", ")
		s.Config = s.Config.WithBands(network.Bands, network.BandSlots)
		s.Config.WaiveTopGuard = false
	} else if network.LinkSlots != nil && !o.given["slots"] && !o.given["cores"] {
		grid = "each link's cores and slots"
		s.Config = s.Config.WithLinkSlots(network.LinkSlots)
	}
	isOverridden := o.given["slots"]
	if network.SlotsByDirection {
		s.Config.Directions = spectrum.Separate
		grid += " and separate directions"
		isOverridden = isOverridden && o.given["directions"]
	}
	if !isOverridden {
		warn(fmt.Sprintf("%s sets %s, unless flags say otherwise", s.Topology, grid))
	}
}

// useBandsOfLine lets GNPy's amplifiers set the bands, if they are for several. It leaves any fault
// in the line's file to the scenario, which reads it next.
func useBandsOfLine(s *sim.Scenario, network topoio.File, warn func(string)) {
	if !isFile(s.Line) || isPipe(s.Line) || len(s.Config.Bands) > 0 {
		return
	}
	text, err := os.ReadFile(s.Line)
	if err != nil {
		return
	}
	file, err := lineio.Read(bytes.NewReader(text))
	if err != nil {
		return
	}
	config, _, err := file.Line.Configure(network.Topology, spectrum.Config{SlotMHz: s.Config.SlotMHz}, network.Spans)
	if err != nil || len(config.Bands) < 2 {
		return
	}
	// The bands take the place of the scenario's own grid.
	s.Config.Slots = 0
	s.Config.StartMHz = 0
	s.Config.WaiveTopGuard = false
	s.Config.Bands = config.Bands
	s.Config.Ranges = config.Ranges
	var names []string
	for _, band := range config.Bands {
		names = append(names, band.Name)
	}
	warn(fmt.Sprintf("the amplifiers of %s set the bands %s, unless -slots says otherwise", s.Topology, strings.Join(names, ", ")))
}

// addColumns adds the choices of -column to those of the scenario.
func (o *options) addColumns(s *sim.Scenario) error {
	for _, choice := range o.columns {
		if s.Columns == nil {
			s.Columns = new(topoio.Columns)
		}
		if err := s.Columns.Set(choice); err != nil {
			return fmt.Errorf("-column: %w", err)
		}
	}
	return nil
}

func (o *options) applyEdits(s *sim.Scenario) {
	for _, edit := range o.edits {
		edit(s)
	}
}

// loadScenario returns a built-in scenario or reads a file. A built-in name in another letter case
// counts only if no file has that name.
func loadScenario(name string) (sim.Scenario, error) {
	if slices.Contains(sim.ScenarioNames(), name) {
		return sim.NamedScenario(name)
	}
	file, err := os.Open(name)
	if os.IsNotExist(err) && slices.Contains(sim.ScenarioNames(), strings.ToLower(name)) {
		return sim.NamedScenario(name)
	} else if os.IsNotExist(err) {
		err = fmt.Errorf("scenario %q is neither a file nor built in (choose from %s)", name, strings.Join(sim.ScenarioNames(), ", "))
	}
	if err != nil {
		return sim.Scenario{}, err
	}
	defer func() { _ = file.Close() }()
	return sim.ReadScenario(file)
}

// useFormats takes the formats from a file. Line rates become the traffic's rates.
func useFormats(s *sim.Scenario, path string, warn func(string)) error {
	f, err := formatio.ReadFile(path, formatio.Options{SlotGHz: float64(s.Config.SlotMHz) / 1000, Columns: s.Columns})
	if err != nil {
		return err
	}
	for _, w := range f.Warnings {
		warn(path + ": " + w)
	}
	s.Config.Formats = f.Formats
	s.Config.LineRates = f.LineRates
	s.Config.MarginDB = cmp.Or(f.MarginDB, s.Config.MarginDB)
	if len(f.Bands) > 1 && s.Config.BandOrder == nil {
		s.Config.BandOrder = f.Bands // Flex Net Sim tries them in the order of its bit rates
	}
	if f.IncludesGuard {
		s.Config.Guard = 0
	}
	if len(f.LineRates) > 0 {
		s.Traffic = sim.Traffic{TruncateHolding: s.Traffic.TruncateHolding, OnlyCarriable: s.Traffic.OnlyCarriable}
	}
	for _, rate := range f.LineRates {
		d := sim.Demand{Gbps: rate.Gbps}
		if !slices.Contains(s.Traffic.Demands, d) {
			s.Traffic.Demands = append(s.Traffic.Demands, d)
		}
	}
	return nil
}
