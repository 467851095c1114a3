package main

import (
	"math/rand/v2"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/alloc"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// The contenders that have no name in package eon.
const (
	kspInReach = "ksp-ff, in reach"
	equalParts = "sfps-lbr-fs, equal parts"
	returning  = "sfps-lbr-as, ReturnOnRelease"
)

func add(e *sim.Experiment, name string, strategy func() (eon.Strategy, error)) {
	e.Contenders = append(e.Contenders, sim.Contender{Name: name, New: func(*rand.Rand) (eon.Strategy, error) { return strategy() }})
}

func onSFPS(a alloc.Allocator) eon.Strategy {
	return eon.Strategy{Router: routing.SFPS(routing.ByScarcity, routing.SearchOptions{}), Allocator: a}
}

func addReturning(e *sim.Experiment) {
	add(e, returning, func() (eon.Strategy, error) {
		return onSFPS(alloc.AdaptiveSegmentation(alloc.AdaptiveOptions{ReturnOnRelease: true})), nil
	})
}

// addEqualParts adds fixed segmentation that knows nothing of the traffic's mix.
func addEqualParts(e *sim.Experiment) {
	classes, err := e.Classes()
	for i, c := range classes {
		classes[i].Weight = 1 / float64(c.Width)
	}
	add(e, equalParts, func() (eon.Strategy, error) {
		return onSFPS(alloc.FixedSegmentation(alloc.FixedOptions{Classes: classes})), err
	})
}

func addKSPInReach(e *sim.Experiment) {
	shortest := routing.KShortest(200, routing.ByLength)
	add(e, kspInReach, func() (eon.Strategy, error) {
		return eon.Strategy{Router: inReach{shortest, map[routeKey][]topology.Path{}}, Allocator: alloc.FirstPath(alloc.FirstFit)}, nil
	})
}

// inReach keeps the first three of a router's paths that a line rate can cross. With
// regenerators, those need not be the shortest.
type inReach struct {
	router routing.Router
	known  map[routeKey][]topology.Path
}

type routeKey struct {
	source, target topology.NodeID
	gbps           float64
}

func (f inReach) Routes(v *spectrum.View, r spectrum.Request) ([]topology.Path, error) {
	key := routeKey{r.Source, r.Target, r.Gbps}
	kept, found := f.known[key]
	if !found {
		all, err := f.router.Routes(v, r)
		if err != nil {
			return nil, err
		}
		for i := 0; i < len(all) && len(kept) < 3; i++ {
			for range v.Modes(r, all[i]) {
				kept = append(kept, all[i])
				break
			}
		}
		f.known[key] = kept
	}
	if len(kept) == 0 {
		return nil, spectrum.OutOfReach
	}
	return kept, nil
}
