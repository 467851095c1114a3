package sim

import (
	"fmt"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/sim/internal/eventloop"
	"github.com/flexgrid-go/eon/sim/internal/streams"
)

// FailureUnit says what one failure takes down, in an [Experiment] that has an MTBF and an MTTR.
// Each unit is up and down in turn, independently of the other units. A fiber is in service only
// while every unit that it belongs to is up.
//
// As text, in a scenario or a flag, the values are "fiber", "risk" and "node".
type FailureUnit int

const (
	// FiberFailures makes each fiber fail by itself. It is the default.
	FiberFailures = FailureUnit(eventloop.EachFiber)
	// RiskFailures makes each shared-risk link group (SRLG), such as a duct, fail as a whole. A
	// fiber that is in no group fails by itself. See RiskGroups in [topology.Fiber].
	RiskFailures = FailureUnit(eventloop.EachRiskGroup)
	// NodeFailures makes each node fail, with all its fibers. No fiber fails by itself. While a
	// node is down, so is every service that ends there, whatever its protection.
	NodeFailures = FailureUnit(eventloop.EachNode)
)

// failureUnitNames returns the name of each unit, in the order of their values.
func failureUnitNames() []string { return []string{"fiber", "risk", "node"} }

func (u FailureUnit) isKnown() bool { return u >= FiberFailures && u <= NodeFailures }

// String returns "fiber", "risk" or "node".
func (u FailureUnit) String() string {
	if !u.isKnown() {
		return fmt.Sprintf("FailureUnit(%d)", int(u))
	}
	return failureUnitNames()[u]
}

// MarshalText returns the unit's name, or an error if the unit is none of the constants.
func (u FailureUnit) MarshalText() ([]byte, error) {
	if !u.isKnown() {
		return nil, unknownFailureUnit(u.String())
	}
	return []byte(u.String()), nil
}

// UnmarshalText sets the unit from its name.
func (u *FailureUnit) UnmarshalText(text []byte) error {
	i := slices.Index(failureUnitNames(), string(text))
	if i < 0 {
		return unknownFailureUnit(string(text))
	}
	*u = FailureUnit(i)
	return nil
}

func unknownFailureUnit(name string) error {
	return fmt.Errorf("unknown unit of failure %q (choose from %s)", name, strings.Join(failureUnitNames(), ", "))
}

// failureProcess returns the failures of one replication.
func (e *Experiment) failureProcess(replication int) eventloop.Failures {
	return eventloop.Failures{
		MTBF: e.MTBF,
		MTTR: e.MTTR,
		Unit: eventloop.Unit(e.Failures),
		Rand: streams.Rand(e.Seed, replication, streams.Failures),
	}
}

func (e *Experiment) validateFailures() error {
	if !e.Failures.isKnown() {
		return unknownFailureUnit(e.Failures.String())
	}
	if e.Failures != FiberFailures && e.MTBF == 0 && e.MTTR == 0 {
		return fmt.Errorf("failures is %s, but nothing fails without mtbf and mttr: give both", e.Failures)
	}
	return e.failureProcess(0).Validate()
}

func (e *Experiment) failureWarnings() []string {
	if e.Failures == RiskFailures && e.lacksRiskGroups() {
		return []string{"failures is risk, but the topology has no risk groups, so each fiber fails by itself"}
	}
	return nil
}
