package search

import (
	"errors"
	"math"
	"slices"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

type drawnColors [][2]uint64 // by link and mode

func (c drawnColors) FillColors(dst []uint64, mode int, l topology.LinkID) { dst[0] = c[l][mode] }

// Networks small enough for an exhaustive search never take the steps that bring hopes in.
func TestHopesLoseNoPath(t *testing.T) {
	rng, found := tn.Rand(1), 0
	const rounds = 3000
	for range rounds {
		topo := tn.RandomTopology(rng, 8, 7, tn.Pick(rng, 0, 0.25))
		q, colors := Query{Words: 1, StepLimit: math.MaxInt}, make(drawnColors, topo.NumLinks())
		q.Source, q.Target = tn.RandomPair(rng, topo.NumNodes())
		for l := range colors {
			colors[l] = [2]uint64{rng.Uint64N(256), rng.Uint64N(16)}
			q.Costs = append(q.Costs, tn.Pick(rng, 0, 1, 2, 5, 9, math.Inf(1)))
		}
		km := func() float64 { return topo.Link(topology.LinkID(rng.IntN(topo.NumLinks()))).Km }
		q.Colors, q.Modes = colors, []spectrum.Mode{{ReachKm: km() + km()}, {ReachKm: km() + km() + km()}} // so some paths end just at it

		f := NewFinder(NewGraph(topo))
		f.stepsBeforeHopes = 0
		want, wantErr := f.Exhaustive(&q)
		want = slices.Clone(want)
		if got, err := f.Best(&q); !slices.Equal(got, want) || !errors.Is(err, wantErr) || f.hopes == nil {
			t.Fatalf("the path is %v (%v), want %v (%v), with hopes", got, err, want, wantErr)
		} else if err == nil {
			found++
		}
	}
	if found < rounds/4 || found > rounds*9/10 {
		t.Errorf("%d of %d queries have a path: they test too little", found, rounds)
	}
}
