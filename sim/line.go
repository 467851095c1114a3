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
	"github.com/flexgrid-go/eon/topology/topoio"
)

// defaultLine names [gn.DefaultLine] where a file could stand.
const defaultLine = "default"

// addNoise gives the links the figures of the topology's file and, where it has none, those of
// the line. The file's figures are left alone if nothing asks for an SNR.
func (s Scenario) addNoise(e *Experiment, network topoio.File) (err error) {
	c := &e.Config
	if s.Line == "" && !slices.ContainsFunc(c.Formats, func(f spectrum.Format) bool { return f.MinSNRdB != 0 }) &&
		!slices.ContainsFunc(c.LineRates, func(l spectrum.LineRate) bool { return l.MinSNRdB != 0 }) {
		return nil
	}
	var measured []spectrum.LinkNoise
	for _, l := range slices.Sorted(maps.Keys(network.SNRdB)) {
		measured = append(measured, spectrum.LinkNoise{Link: l, SNRdB: network.SNRdB[l]})
	}
	if c.Noise = append(measured, c.Noise...); s.Line == "" {
		return nil
	}
	line, err := s.readLine()
	if err != nil {
		return err
	}
	var warnings []string
	*c, warnings, err = line.Line.Configure(e.Topology, *c, network.Spans)
	// A result file hashes these, and their last digits differ from one machine to another.
	round := func(db *float64) { *db = math.Round(*db*1e6) / 1e6 }
	round(&c.TerminalSNRdB)
	for i := range c.Noise {
		round(&c.Noise[i].SNRdB)
	}
	for _, w := range append(line.Warnings, warnings...) {
		e.warnings = append(e.warnings, fmt.Sprintf("line %s: %s", s.Line, w))
	}
	return err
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

// Warnings tells of what [Scenario.Experiment] could not model.
func (e Experiment) Warnings() []string { return slices.Clone(e.warnings) }
