package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/flexgrid-go/eon/spectrum"
)

// This file puts the error about a request that makes no sense into a planner's terms. The library
// knows a request by its position, and knows nothing of flags.

// requestError is the error of a run that ended at one of its requests.
type requestError interface {
	error
	Request() spectrum.Request
}

// explainBadRequest adds to a run's error the label of the request that caused it, and the flags that
// would make room for its channel. It returns any other error as it is.
func explainBadRequest(err error, tracePath string, config spectrum.Config) error {
	var failed requestError
	if !errors.Is(err, spectrum.ErrBadRequest) || !errors.As(err, &failed) {
		return err
	}
	c := failed.Request().Constraints()
	if c.Label != "" {
		err = fmt.Errorf("%s: request %q: %w", tracePath, c.Label, err)
	}
	if advice := adviceOnChannel(c.Channel, config); advice != "" {
		err = fmt.Errorf("%w: %s", err, advice)
	}
	return err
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
