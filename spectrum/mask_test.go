package spectrum_test

import (
	"slices"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
)

// segments returns the mask of ranges given in GHz, at 10 GHz a slot.
func segments(ghz ...int) *spectrum.Mask {
	var m spectrum.Mask
	m.Reset(30)
	for pair := range slices.Chunk(ghz, 2) {
		m.Add(block(pair[0]/10, pair[1]/10))
	}
	return &m
}

// The examples are those of section IV.A of Wang et al.
func TestSetOperationsOfWangEtAl(t *testing.T) {
	other := segments(40, 70, 160, 180, 220, 260)
	for name, c := range map[string]struct {
		operation func(m, o *spectrum.Mask)
		want      *spectrum.Mask
	}{
		"intersection": {(*spectrum.Mask).Intersect, segments(40, 60, 220, 240)},
		"union":        {(*spectrum.Mask).Union, segments(10, 70, 120, 150, 160, 180, 200, 260)},
		"complement":   {(*spectrum.Mask).Subtract, segments(10, 40, 120, 150, 200, 220)},
	} {
		m := segments(10, 60, 120, 150, 200, 240)
		c.operation(m, other)
		tn.Equal(t, name, m.String(), c.want.String())
	}
	m := segments(10, 70, 120, 140, 200, 240)
	m.Choose(5)
	tn.Equal(t, "choose", m.String(), segments(10, 70).String())
}

func TestMasksConvertToAndFromBitsetsWithoutSharing(t *testing.T) {
	m := segments(10, 40, 250, 300)
	b := m.BitSet()
	tn.Equal(t, "members", b.String(), "{1,2,3,25,26,27,28,29}")
	var back spectrum.Mask
	back.CopyFromBitSet(b)
	b.ClearAll()
	tn.Equal(t, "there and back", back.String(), m.String())
	tn.Equal(t, "count", m.Count(), 8)
	back.CopyFromBitSet(b.Set(spectrum.MaxSlots).Set(3))
	tn.Equal(t, "clipped", [2]int{back.Len(), back.Count()}, [2]int{spectrum.MaxSlots, 1})
}

func TestARunJustWideEnoughIsNoFragment(t *testing.T) {
	n := tn.Drawn(tn.Line(1), spectrum.Config{}, ".#..#...")
	var free spectrum.Mask
	n.LinkFree(&free, 0, 0)
	tn.Equal(t, "ratio", free.Fragmentation(2).Ratio, 1.0/8)
}
