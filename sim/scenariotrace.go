package sim

import (
	"fmt"
	"iter"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/flexgrid-go/eon/internal/linesystem"
	"github.com/flexgrid-go/eon/sim/internal/tracefile"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/spectrum/gn"
)

// watchedTrace is a scenario's trace. It gathers the warnings of its reader, and those about
// requests that ask for what the network cannot give. It does so whenever the trace is read, because
// a pipe cannot be read beforehand. Several replications may read the trace at once.
type watchedTrace struct {
	path  string
	trace Trace
	// options must not change once the trace has been read.
	options tracefile.Options

	lookedAhead sync.Once
	// wasOpened is set once the reader is past the header.
	wasOpened atomic.Bool
	// wasReadToEnd is set once a reading has got to the end, and so has gathered every warning.
	wasReadToEnd atomic.Bool

	mu       sync.Mutex
	warnings []string
}

// addTrace gives an experiment the scenario's trace. The experiment must have its topology, its
// protection and its line rates already.
func (s Scenario) addTrace(e *Experiment) {
	w := &watchedTrace{path: s.Trace}
	w.options = TraceOptions{Columns: s.Columns, Warn: w.add}.internal()
	w.options.Network.SeparateDirections = e.Config.Directions == spectrum.Separate
	fromFile := traceInFile(s.Trace, e.Topology, &w.options)
	// If the experiment itself has risk protection, that has its own warning.
	riskIsIdle := e.lacksRiskGroups() && e.Protection != spectrum.RiskDisjoint
	carriersAreIdle := len(e.Config.LineRates) == 0
	w.trace = func(yield func(Arrival, error) bool) {
		for a, err := range fromFile {
			if !w.wasOpened.Load() {
				w.wasOpened.Store(true)
			}
			if !a.Request.Rules.IsZero() {
				c := a.Request.Constraints()
				if riskIsIdle && c.Protection == spectrum.RiskDisjoint {
					w.add("the trace asks for risk protection, " + noRiskGroups)
				}
				if carriersAreIdle && c.MaxCarriers > 1 {
					w.add("max_carriers has no effect, as the network has no line rates (-formats)")
				}
			}
			if !yield(a, err) || err != nil {
				return
			}
		}
		w.wasReadToEnd.Store(true)
	}
	e.Trace, e.watchedTrace = w.trace, w
}

// expectPowersOf tells the reader the powers of the line, so that it does not warn of a request that
// only repeats them. It does nothing for a nil watchedTrace.
func (w *watchedTrace) expectPowersOf(line gn.Line) {
	if w == nil {
		return
	}
	transmitterDBm := line.PowerDBm
	if line.Equipment != nil {
		equipment := (*linesystem.SealedEquipment)(line.Equipment).Content()
		transmitterDBm = equipment.TransmitterDBm.Or(line.PowerDBm)
	}
	w.options.Network.PowerDBm = linesystem.Given(line.PowerDBm)
	w.options.Network.TransmitterDBm = linesystem.Given(transmitterDBm)
}

func (w *watchedTrace) add(warning string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if !slices.Contains(w.warnings, warning) {
		w.warnings = append(w.warnings, warning)
	}
}

// allWarnings returns the warnings so far. A nil watchedTrace has none.
func (w *watchedTrace) allWarnings() []string {
	if w == nil {
		return nil
	}
	w.lookedAhead.Do(func() {
		if w.wasReadToEnd.Load() {
			return
		}
		for range w.demandsAhead() { // Reading them gathers their warnings.
			continue
		}
	})
	w.mu.Lock()
	defer w.mu.Unlock()
	return aboutFile(w.path, w.warnings)
}

// demandsAhead yields the requests of a demand list before the run. Of a trace, which may be of any
// length, it reads only the first request, and of a pipe nothing. It leaves errors to the run.
func (w *watchedTrace) demandsAhead() iter.Seq[Arrival] {
	return func(yield func(Arrival) bool) {
		if w == nil || isPipe(w.path) {
			return
		}
		for a, err := range w.trace {
			if err != nil || a.Holding != Forever || !yield(a) {
				return
			}
		}
	}
}

// aboutFile puts the name of a file before each of its warnings.
func aboutFile(path string, warnings []string) (named []string) {
	for _, w := range warnings {
		named = append(named, path+": "+w)
	}
	return named
}

// unusedColumnWarnings tells of the user's choices of columns that no file had a use for. That is
// known only once the trace's header has been read.
func (e *Experiment) unusedColumnWarnings() (warnings []string) {
	if e.watchedTrace != nil && !e.watchedTrace.wasOpened.Load() {
		return nil
	}
	for _, choice := range e.columns.Unused() {
		warnings = append(warnings, fmt.Sprintf("-column %q has no effect, as no file that could have that meaning has that heading", choice))
	}
	return warnings
}
