package gnpyjob

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/flexgrid-go/eon/internal/linesystem"
	"github.com/flexgrid-go/eon/spectrum"
)

// This file turns a request's spacing, and its N and M, into constraints.

const (
	// widthStepMHz is the width that M counts. N counts half of it.
	widthStepMHz = 12_500
	// maxSpacingGHz is wider than all the bands of a fiber.
	maxSpacingGHz = 100_000
	// maxIndex bounds N and M, far beyond any grid.
	maxIndex = spectrum.MaxSlots
)

// frequencySlot is an entry of effective-freq-slot. GNPy chooses a figure that is absent.
type frequencySlot struct{ n, m linesystem.Optional }

func (s frequencySlot) isFixed() bool { return s.n.Given && s.m.Given }
func (s frequencySlot) isOpen() bool  { return !s.isFixed() }
func (s frequencySlot) isGiven() bool { return s.n.Given || s.m.Given }

func (s frequencySlot) check() error {
	isIndex := func(x float64) bool { return x == math.Trunc(x) && math.Abs(x) <= maxIndex }
	if !isIndex(s.n.Value) || !isIndex(s.m.Value) || s.m.Or(1) < 1 {
		return fmt.Errorf("its N and M must be whole numbers up to %d in size, and M must be positive", maxIndex)
	}
	return nil
}

// setSpectrum sets the spacing of a request, and its channel if it names one.
func (j *job) setSpectrum(s service, c *spectrum.Constraints) error {
	carrierM, err := j.carrierWidth(s)
	if err != nil {
		return err
	}
	c.SpacingMHz = int64(carrierM) * widthStepMHz
	for _, slot := range s.slots {
		if err := slot.check(); err != nil {
			return err
		}
		if slot.m.Given && int(slot.m.Value) < carrierM {
			return fmt.Errorf("its M of %g is too narrow for its spacing of %g GHz, which needs %d", slot.m.Value, s.spacingGHz, carrierM)
		}
	}

	switch {
	case !slices.ContainsFunc(s.slots, frequencySlot.isGiven):
	case !slices.ContainsFunc(s.slots, frequencySlot.isOpen):
		return j.setFixedSlots(s, c)
	case len(s.slots) > 1:
		j.note(s, "a list of N and M with open figures is not modeled, so the carriers may take any slots")
	case s.slots[0].n.Given && carrierM == 0:
		return errors.New("it has an N, but neither an M nor a spacing")
	case s.slots[0].n.Given:
		// GNPy widens the channel for more carriers, but their number is not known until a mode is chosen.
		c.Channel = spectrum.Channel{N: int(s.slots[0].n.Value), M: carrierM}
		j.note(s, "N has no M, so the channel has room for only one carrier")
	case int(s.slots[0].m.Value) == carrierM:
		c.MaxCarriers = 1
	default:
		j.note(s, "an M with no N is not modeled, so just the slots that the carriers need are taken")
	}
	return nil
}

// carrierWidth returns the M of one carrier, or 0 if the request has no spacing. As in GNPy, the
// spacing is rounded up to whole slots.
func (j *job) carrierWidth(s service) (int, error) {
	if s.spacingGHz < 0 || s.spacingGHz > maxSpacingGHz || 0 < s.spacingGHz && s.spacingGHz < 1 {
		return 0, fmt.Errorf("its spacing of %g GHz is not from 1 to %d (JSON gives it in Hz, and a sheet in GHz)", s.spacingGHz, maxSpacingGHz)
	}
	mhz := int(math.Round(s.spacingGHz * 1000))
	if mhz%widthStepMHz != 0 {
		j.note(s, "the spacing is rounded up to a multiple of 12.5 GHz")
	}
	return (mhz + widthStepMHz - 1) / widthStepMHz, nil
}

// setFixedSlots makes one channel of entries that all have N and M, if they lie side by side.
func (j *job) setFixedSlots(s service, c *spectrum.Constraints) error {
	slots := slices.SortedFunc(slices.Values(s.slots), func(a, b frequencySlot) int { return cmp.Compare(a.n.Value, b.n.Value) })
	// The edges of a channel, in the steps of N, are N - M and N + M.
	low := int(slots[0].n.Value - slots[0].m.Value)
	high := low
	hasGap := false
	for _, slot := range slots {
		start := int(slot.n.Value - slot.m.Value)
		if start < high {
			return errors.New("its entries of N and M overlap")
		}
		hasGap = hasGap || start > high
		high = int(slot.n.Value + slot.m.Value)
	}
	if hasGap {
		j.note(s, "entries of N and M that are not side by side are not modeled, so the carriers may take any slots")
		return nil
	}
	c.Channel = spectrum.Channel{N: (low + high) / 2, M: (high - low) / 2}
	return nil
}
