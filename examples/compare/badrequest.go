package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/spectrum"
)

// This file puts the error about a request that makes no sense into a planner's terms. The library
// knows a request by its position, and knows nothing of flags.

// explainBadRequest adds to a run's error the label of the request that caused it, and the flags that
// would make room for its channel. It returns any other error as it is.
func explainBadRequest(ctx context.Context, err error, tracePath string, e sim.Experiment) error {
	if !errors.Is(err, spectrum.ErrBadRequest) || e.Trace == nil || isPipe(tracePath) {
		return err
	}
	request, isFound := requestBehind(ctx, err, e)
	if !isFound {
		return err
	}
	c := request.Constraints()
	if c.Label != "" {
		err = fmt.Errorf("%s: request %q: %w", tracePath, c.Label, err)
	}
	if advice := adviceOnChannel(c.Channel, e.Config); advice != "" {
		err = fmt.Errorf("%w: %s", err, advice)
	}
	return err
}

// requestBehind reads the trace again, and returns the first request that has the fault which ended
// the run.
func requestBehind(ctx context.Context, runErr error, e sim.Experiment) (request spectrum.Request, isFound bool) {
	network, err := spectrum.NewNetwork(e.Topology, e.Config)
	if err != nil {
		return request, false
	}
	for arrival, err := range e.Trace {
		if err != nil || ctx.Err() != nil {
			break
		}
		fault := network.CheckRequest(arrival.Request)
		if fault != nil && strings.HasSuffix(runErr.Error(), fault.Error()) {
			return arrival.Request, true
		}
	}
	return request, false
}

const (
	// The C band of GNPy's usual amplifiers lies between these frequencies.
	cBandLowMHz, cBandHighMHz = 191_275_000, 196_125_000
	// The usual grid has 384 slots between these frequencies. A config begins there by default.
	usualLowMHz, usualHighMHz = 191_300_000, 196_100_000
	usualSlotMHz              = 12_500
	// narrowSlotScenario is the usual grid in slots of 6.25 GHz, for which there is no flag.
	narrowSlotScenario = `{"version": 1, "config": {"slot_mhz": 6250, "slots": 768}}`
)

// adviceOnChannel says how to get a grid that has a channel of the C band. It returns "" if the grid
// has the channel already, or if the channel lies elsewhere.
func adviceOnChannel(channel spectrum.Channel, c spectrum.Config) string {
	lowMHz := channel.CenterMHz() - channel.WidthMHz()/2
	highMHz := lowMHz + channel.WidthMHz()
	if channel.M <= 0 || lowMHz < cBandLowMHz || highMHz > cBandHighMHz {
		return ""
	}
	startMHz := cmp.Or(c.StartMHz, usualLowMHz)
	slotMHz := cmp.Or(c.SlotMHz, usualSlotMHz)
	if (lowMHz-startMHz)%slotMHz != 0 {
		return "it needs slots of 6.25 GHz, so give -scenario a file that holds " + narrowSlotScenario + ", and leave out -slots"
	}
	if len(c.Bands) > 0 {
		return "" // No flag widens one of several bands.
	}

	// The advice covers the whole usual grid, so that the next request does not fail in the same way.
	endMHz := startMHz + int64(c.Slots)*slotMHz
	slots := (max(highMHz, endMHz, usualHighMHz) - min(lowMHz, startMHz)) / slotMHz
	switch {
	case lowMHz < startMHz:
		return fmt.Sprintf("give -start-thz %g -slots %d", float64(lowMHz)/1e6, slots)
	case highMHz > endMHz:
		return fmt.Sprintf("give -slots %d", slots)
	}
	return ""
}
