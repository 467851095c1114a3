package sim

import (
	"sync/atomic"

	"github.com/flexgrid-go/eon/spectrum"
)

// idleColumns notes what the requests of a trace ask for that the network cannot give a meaning.
// It watches the trace as a run reads it, because a trace from a pipe cannot be read beforehand.
// Several replications may read the trace at once.
type idleColumns struct {
	riskProtection atomic.Bool
	carriers       atomic.Bool
}

// watchColumns makes the experiment's trace report to its idleColumns.
func (e *Experiment) watchColumns() {
	if e.Trace == nil {
		return
	}
	trace := e.Trace
	seen := new(idleColumns)
	// If the experiment itself has risk protection, that has its own warning.
	riskIsIdle := e.lacksRiskGroups() && e.Protection != spectrum.RiskDisjoint
	carriersAreIdle := len(e.Config.LineRates) == 0
	e.idleColumns = seen
	e.Trace = func(yield func(Arrival, error) bool) {
		trace(func(a Arrival, err error) bool {
			if !a.Request.Rules.IsZero() {
				c := a.Request.Constraints()
				if riskIsIdle && c.Protection == spectrum.RiskDisjoint {
					seen.riskProtection.Store(true)
				}
				if carriersAreIdle && c.MaxCarriers > 1 {
					seen.carriers.Store(true)
				}
			}
			return yield(a, err)
		})
	}
}

// warnings tells of the requests that have been read so far. A nil idleColumns has seen none.
func (c *idleColumns) warnings() (warnings []string) {
	if c == nil {
		return nil
	}
	if c.riskProtection.Load() {
		warnings = append(warnings, "the trace asks for risk protection, "+noRiskGroups)
	}
	if c.carriers.Load() {
		warnings = append(warnings, "the trace's max_carriers has no effect, as the network has no line rates (-formats)")
	}
	return warnings
}
