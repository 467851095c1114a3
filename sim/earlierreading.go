package sim

import (
	"encoding/json"
	"fmt"
	"iter"
	"reflect"
	"slices"

	"github.com/flexgrid-go/eon/sim/internal/resultfile"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/spectrum/gn"
	"github.com/flexgrid-go/eon/topology"
)

// earlierReading lets a result file of version 2 resume if it was made from GNPy's files. The release
// that wrote version 2 read less of those files, so it made another config of them, and the file has
// the fingerprint of that config. This works that config out again.
type earlierReading struct {
	// before is the scenario's config before the line was applied, and now is the config after it.
	before, now spectrum.Config
	line        *gn.Line // or nil
	spans       [][]topology.Span
}

// changesCounts reports whether the two readings judge a lightpath differently.
func (r *earlierReading) changesCounts() bool { return r.line != nil && r.line.Equipment != nil }

// configs yields each config that the earlier release may have made of the same files.
func (r *earlierReading) configs(t *topology.Topology) iter.Seq[spectrum.Config] {
	before := r.before
	before.LineRates = slices.Clone(before.LineRates)
	for i := range before.LineRates {
		rate := &before.LineRates[i]
		// The earlier release read none of these.
		rate.Transceiver = ""
		rate.GBd = 0
		rate.Transmitter = spectrum.Transmitter{}
		rate.Penalties = nil
	}
	return func(yield func(spectrum.Config) bool) {
		if r.line == nil {
			yield(before)
			return
		}
		for _, line := range r.lines() {
			config, _, err := line.Configure(t, before, r.spans)
			if err == nil && !yield(rounded(config)) {
				return
			}
		}
	}
}

// lines returns each line that the earlier release may have read. Where an equipment file leaves a
// figure out, it took that of the default line, and GNPy's own default counts now. The line does not
// say which figures were left out, so any that has GNPy's default may have been.
func (r *earlierReading) lines() []gn.Line {
	lines := []gn.Line{*r.line}
	lines[0].Equipment = nil
	if !r.changesCounts() {
		return lines
	}
	usual := gn.DefaultLine()
	for _, f := range []struct {
		figure      func(*gn.Line) *float64
		gnpyDefault float64
	}{
		{func(l *gn.Line) *float64 { return &l.MinSpanLossDB }, 10},
		{func(l *gn.Line) *float64 { return &l.TransmitterOSNRdB }, 45},
		{func(l *gn.Line) *float64 { return &l.AddDropOSNRdB }, 100},
	} {
		if *f.figure(r.line) != f.gnpyDefault {
			continue
		}
		for _, line := range slices.Clone(lines) {
			*f.figure(&line) = *f.figure(&usual)
			lines = append(lines, line)
		}
	}
	return lines
}

// beganEarlier reports whether a header is that of e under the earlier reading of GNPy's files. If so,
// it also returns the warning that the file needs, if any.
func (e Experiment) beganEarlier(path string, h resultfile.Header) (warnings []string, ok bool) {
	r := e.earlierReading
	if r == nil || h.Version > 2 || !reflect.DeepEqual(e.Config, r.now) { // the caller may have changed the config
		return nil, false
	}
	for config := range r.configs(e.Topology) {
		e.Config = config
		if e.dependenceIfWrote(h) == unknownDependence {
			continue
		}
		if r.changesCounts() {
			warnings = append(warnings, fmt.Sprintf("%s: its earlier replications predate a correction to how GNPy's equipment is modeled, "+
				"and may have granted modes that GNPy refuses: a new run may give other counts", path))
		}
		return warnings, true
	}
	return nil, false
}

// earlierReadingWarnings returns the warning of [Experiment.beganEarlier] for a file that is being
// merged. It needs the files that the header's scenario names, and gives none if they are gone.
func earlierReadingWarnings(path string, h resultfile.Header) []string {
	var s Scenario
	if h.Version > 2 || json.Unmarshal(h.Scenario, &s) != nil || s.Line == "" || s.Line == defaultLine {
		return nil
	}
	e, ok := s.experimentAgain()
	if !ok {
		return nil
	}
	warnings, _ := e.beganEarlier(path, h)
	return warnings
}
