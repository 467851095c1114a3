package pathmap_test

import (
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/sdm/internal/pathmap"
	"github.com/flexgrid-go/eon/spectrum"
)

// The scanner's plain twin is Footprint.Starts, which defines the permitted starts.
func TestScannedStartsAreThoseOfTheFootprint(t *testing.T) {
	rng := tn.Rand(2)
	var m pathmap.Map
	var want spectrum.Mask
	fitted, fittedWide := 0, 0
	for range 600 {
		topo := tn.RandomTopology(rng, 4, 2, 0.2)
		config := tn.RandomConfig(rng, tn.Pick(rng, tn.WordEdgeSlots(rng), 320, 700), tn.Pick(rng, 1, 3, 7))
		switch rng.IntN(6) {
		case 0, 1:
			config = tn.RealGrid(rng, topo, config)
		case 2:
			config = tn.RealLine(rng, topo, config)
		case 3:
			config.WidthStep = 2 + rng.IntN(3)
		}
		n := tn.Must(spectrum.NewNetwork(topo, config))
		tn.Scatter(rng, n, rng.IntN(1<<rng.IntN(8)), 6)

		r := tn.RandomRequest(rng, n.View, 4)
		if rng.IntN(2) == 0 {
			r = tn.Constrain(rng, n.View, r)
		}
		path := tn.Pick(rng, tn.Paths(topo, r.Source, r.Target)...)
		m.Merge(n.View, path)
		for mode := range n.AllModes(r) {
			mode.Slots = 1 + rng.IntN(1<<rng.IntN(9))
			f := n.Footprint(r, mode)
			m.FindStarts(&f)
			for core := range n.Cores() {
				f.Starts(&want, path, core)
				for start := range n.Slots() {
					if fit, _ := m.CoresAt(start); fit.Has(core) != want.Has(start) {
						t.Fatalf("footprint %+v: start %d fits cores %v, but core %d has the starts %v", f, start, fit, core, &want)
					}
				}
				if want.Count() > 0 {
					fitted++
					if f.Width > 64 {
						fittedWide++
					}
				}
			}
		}
	}
	if fitted < 1000 || fittedWide < 30 {
		t.Errorf("only %d blocks fitted, %d of them wider than a word", fitted, fittedWide)
	}
}
