package sim

import (
	"fmt"
	"maps"
	"math"
	"os"
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/spectrum/gn"
	"github.com/flexgrid-go/eon/spectrum/gn/lineio"
	"github.com/flexgrid-go/eon/topology"
	"github.com/flexgrid-go/eon/topology/topoio"
)

// defaultLine names [gn.DefaultLine] where a file could stand.
const defaultLine = "default"

// addNoise gives each link its SNR and its other impairments. The figures in the topology's file
// come first, and the model of the line fills in the other links. If the scenario has neither a line
// nor an SNR threshold, the file's figures are left out.
func (s Scenario) addNoise(e *Experiment, network topoio.File) error {
	if s.Line != "" || hasSNRThreshold(e.Config) {
		var measured []spectrum.LinkNoise
		for _, l := range slices.Sorted(maps.Keys(network.SNRdB)) {
			measured = append(measured, spectrum.LinkNoise{Link: l, SNRdB: network.SNRdB[l]})
		}
		e.Config.Noise = append(measured, e.Config.Noise...)
	}
	earlier := &earlierReading{before: e.Config, spans: network.Spans}
	var err error
	if s.Line == "" {
		err = e.assumeStandardDispersion()
	} else {
		earlier.line, err = s.addLine(e, network.Spans)
	}
	earlier.now = e.Config
	e.earlierReading = earlier
	return err
}

// addLine reads the scenario's line, works out the experiment's config on it, and returns it.
func (s Scenario) addLine(e *Experiment, spans [][]topology.Span) (*gn.Line, error) {
	file, err := s.readLine()
	if err != nil {
		return nil, err
	}
	e.watchedTrace.expectPowersOf(file.Line)
	if file.Line.Equipment != nil { // only then does a spacing have a noise figure of its own
		for a := range e.watchedTrace.demandsAhead() {
			e.Config = e.Config.WithLineRatesFor(a.Request)
		}
	}
	config, warnings, err := file.Line.Configure(e.Topology, e.Config, spans)
	if err != nil {
		return nil, err
	}
	e.Config = rounded(config)
	for _, w := range slices.Concat(file.Warnings, warnings) {
		e.warnings = append(e.warnings, fmt.Sprintf("line %s: %s", s.Line, w))
	}
	return &file.Line, nil
}

// assumeStandardDispersion gives the links the dispersion of standard fiber, if a mode limits
// dispersion and nothing says how much the links have.
func (e *Experiment) assumeStandardDispersion() error {
	if !limitsDispersion(e.Config) || len(e.Config.LinkImpairments) > 0 {
		return nil
	}
	line := gn.DefaultLine()
	config, _, err := line.Configure(e.Topology, e.Config, nil) // its warnings are about the noise
	e.Config.LinkImpairments = rounded(config).LinkImpairments
	e.warnings = append(e.warnings, fmt.Sprintf("a format or line rate limits dispersion, so every fiber is taken to have %g ps/(nm km): "+
		"describe other fiber with -line", line.Fiber.DispersionPsPerNmKm))
	return err
}

func hasSNRThreshold(c spectrum.Config) bool {
	return slices.ContainsFunc(c.Formats, func(f spectrum.Format) bool { return f.MinSNRdB != 0 }) ||
		slices.ContainsFunc(c.LineRates, func(l spectrum.LineRate) bool { return l.MinSNRdB != 0 })
}

func limitsDispersion(c spectrum.Config) bool {
	return slices.ContainsFunc(c.Formats, func(f spectrum.Format) bool { return f.MaxDispersionPsPerNm != 0 }) ||
		slices.ContainsFunc(c.LineRates, func(l spectrum.LineRate) bool { return l.MaxDispersionPsPerNm != 0 })
}

// rounded returns a config without the last digits of its computed figures. Those differ from one
// machine to another, and would change the fingerprint of a result file.
func rounded(c spectrum.Config) spectrum.Config {
	round := func(figures ...*float64) {
		for _, x := range figures {
			*x = math.Round(*x*1e6) / 1e6
		}
	}
	round(&c.TerminalSNRdB)
	c.Noise = slices.Clone(c.Noise)
	for i := range c.Noise {
		round(&c.Noise[i].SNRdB)
	}
	c.LineRates = slices.Clone(c.LineRates)
	for i := range c.LineRates {
		round(&c.LineRates[i].TerminalSNRdB)
	}
	c.LinkImpairments = slices.Clone(c.LinkImpairments)
	for i := range c.LinkImpairments {
		link := &c.LinkImpairments[i]
		round(&link.DispersionPsPerNm, &link.PMDPs, &link.PDLdB)
	}
	c.NodeImpairments = slices.Clone(c.NodeImpairments)
	for i := range c.NodeImpairments {
		node := &c.NodeImpairments[i]
		round(&node.TerminalSNRdB, &node.PMDPs, &node.PDLdB)
	}
	return c
}

func (s Scenario) readLine() (lineio.File, error) {
	if s.Line == defaultLine {
		return lineio.File{Line: gn.DefaultLine()}, nil
	}
	file, err := os.Open(s.Line)
	if err != nil {
		return lineio.File{}, err
	}
	defer func() { _ = file.Close() }()
	return lineio.Read(file)
}
