package sim

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"slices"

	"github.com/flexgrid-go/eon/internal/stored"
	"github.com/flexgrid-go/eon/sim/internal/resultfile"
	"github.com/flexgrid-go/eon/spectrum"
)

// This file warns of result files that were begun under earlier rules for placing services: see
// resultfile.PlacementRules. The rules affect only a run with protection, several carriers or
// failures, and each line that such a run writes names them. So a line of such a run that does
// not name them predates the correction.

// dependence says whether a run's counts depend on the rules for placing services.
type dependence int

const (
	independent dependence = iota
	dependent
	unknownDependence
)

// correctionWarning returns the warning for a result file, or none if the file needs none.
func correctionWarning(path string, file *resultfile.Contents, d dependence) []string {
	if d == independent || file.WithoutRules == 0 {
		return nil
	}
	consequence := "a new run may give other counts"
	if d == unknownDependence {
		consequence = "if the run had any of those, which the file does not say, a new run may give other counts"
	}
	return []string{fmt.Sprintf(
		"%s: %d of its %d replications predate a correction to how services are placed (protection, several carriers, restoration): %s",
		path, file.WithoutRules, len(file.Done), consequence)}
}

// resumeWarnings returns the warning that a run of e would give for its result file. If the file
// is faulty or of another experiment, it returns none, and leaves the error to that run.
func (e Experiment) resumeWarnings() []string {
	if !isRegularFile(e.ResultFile) {
		return nil
	}
	file, err := resultfile.Read(e.ResultFile)
	if err != nil {
		return nil
	}
	warnings, _ := e.beganEarlier(e.ResultFile, file.Header)
	if file.WithoutRules == 0 {
		return warnings
	}
	if d := e.dependenceIfWrote(file.Header); d != unknownDependence {
		warnings = append(warnings, correctionWarning(e.ResultFile, file, d)...)
	}
	return warnings
}

// dependenceIfWrote returns the dependence of e, if a header is that of e. Otherwise it returns
// unknownDependence.
func (e Experiment) dependenceIfWrote(h resultfile.Header) dependence {
	if h.Capacity != 0 {
		e.Loads = searchStart(e.Loads)
	}
	e.fillDefaults()
	own, d, err := e.header(context.Background(), e.plan(h.Capacity))
	if err != nil || own.Fingerprint != h.Fingerprint {
		return unknownDependence
	}
	return d
}

// mergeWarnings returns the warnings for the files of one experiment.
func mergeWarnings(paths []string, files []*resultfile.Contents) (warnings []string) {
	anyNamesRules := false
	for _, file := range files {
		if file.WithoutRules < len(file.Done) {
			anyNamesRules = true
		}
	}
	for i, file := range files {
		d := dependent
		if !anyNamesRules {
			d = dependenceOfFile(file)
		}
		warnings = slices.Concat(warnings, earlierReadingWarnings(paths[i], file.Header), correctionWarning(paths[i], file, d))
	}
	return warnings
}

// dependenceOfFile works out the dependence of a run from its file, none of whose lines names
// the rules.
func dependenceOfFile(file *resultfile.Contents) dependence {
	h := file.Header
	if h.PlacementRules != 0 { // the release that wrote it would have named them on every line
		return independent
	}
	if h.Version == 1 {
		// Of all that the rules affect, version 1 can hold only a demand list whose rates may be split.
		if dependenceOfTrace(h) == dependent {
			return dependent
		}
		return independent
	}
	for _, tallies := range file.Done {
		for _, t := range tallies {
			hadFailures := t.ServiceTime > 0
			if hadFailures || t.BlockedBy[spectrum.NoDisjointRoute-1] > 0 {
				return dependent
			}
		}
	}
	d := dependenceOfHeader(h)
	if d == unknownDependence {
		d = dependenceOfTrace(h)
	}
	return d
}

// dependenceOfHeader tells what a header alone shows, without its PlacementRules.
func dependenceOfHeader(h resultfile.Header) dependence {
	if h.Version == 1 { // the rules rarely affect it, so it is judged only by its trace
		return independent
	}
	var s Scenario
	if json.Unmarshal(h.Scenario, &s) != nil { // an experiment that was built in Go has none
		return unknownDependence
	}
	if s.Protection != spectrum.Unprotected || s.MTBF != 0 {
		return dependent
	}
	// If nothing else calls for the file's version, a program changed the scenario's experiment.
	explainsVersion := h.By != "" || stored.Version(s.Config) > 1 || s.Line != "" || len(s.Ranges) > 0
	if s.Trace != "" || !explainsVersion {
		return unknownDependence
	}
	return independent
}

// dependenceOfTrace reads the trace that a header's scenario names, if the trace is still there
// and unchanged.
func dependenceOfTrace(h resultfile.Header) dependence {
	var s Scenario
	if json.Unmarshal(h.Scenario, &s) != nil || s.Trace == "" {
		return unknownDependence
	}
	e, ok := s.experimentAgain()
	if !ok {
		return unknownDependence
	}
	return e.dependenceIfWrote(h)
}

// experimentAgain returns the experiment of a stored scenario, if its files can still be read.
func (s Scenario) experimentAgain() (Experiment, bool) {
	if slices.ContainsFunc([]string{s.Topology, s.Nodes, s.Matrix, s.Trace, s.Routes, s.Line}, isPipe) {
		return Experiment{}, false
	}
	e, err := s.Experiment()
	return e, err == nil
}

func isRegularFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// isPipe reports whether a path leads to something that cannot be read a second time, or whose
// reading could wait for ever.
func isPipe(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular()
}
