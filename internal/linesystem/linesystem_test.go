package linesystem_test

import (
	"strconv"
	"testing"

	"github.com/flexgrid-go/eon/internal/linesystem"
	tn "github.com/flexgrid-go/eon/internal/testnet"
)

func TestZeroIsNotAbsent(t *testing.T) {
	tn.Equal(t, "zero", linesystem.Given(0).Or(5), 0)
	tn.Equal(t, "absent", linesystem.Optional{}.Or(5), 5)
}

func TestBandsThatOnlyTouchShareNothing(t *testing.T) {
	band := func(low, high float64) linesystem.Band { return linesystem.Band{LowGHz: low, HighGHz: high} }
	shared, overlaps := band(1, 5).Overlap(band(3, 9))
	tn.Equal(t, "shared", shared, band(3, 5))
	tn.Equal(t, "overlapping", overlaps, true)
	_, overlaps = band(1, 5).Overlap(band(5, 9))
	tn.Equal(t, "touching", overlaps, false)
	tn.Equal(t, "itself", band(1, 5).Covers(band(1, 5)), true)
	tn.Equal(t, "a wider band", band(1, 5).Covers(band(1, 6)), false)
}

func TestElementsWithOneProblemShareAWarning(t *testing.T) {
	var notes linesystem.Notes
	for _, name := range []string{"a", "b", "a", "c", "d", "e", "d"} {
		notes.Add("tilt", name)
	}
	notes.Add("pumps", "f")
	tn.Equal(t, "warnings", notes.Warnings(), []string{`tilt: "a", "b", "c" and 2 more`, `pumps: "f"`})

	for i := range 1000 {
		notes.Add(strconv.Itoa(i), "g")
	}
	tn.Equal(t, "lines for many problems", len(notes.Warnings()), 31)
}
