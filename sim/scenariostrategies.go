package sim

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
	"github.com/flexgrid-go/eon/topology/topoio"
)

// addContenders gives an experiment the scenario's strategies, and what those need.
func (s Scenario) addContenders(e *Experiment) error {
	options, description, err := s.strategyOptions(e.Topology)
	if err != nil {
		return err
	}
	e.strategyOptions = description
	names := s.Strategies
	if len(names) == 0 {
		names = []string{"ksp-ff"}
	}
	for _, name := range names {
		name = strings.ToLower(name)
		strategy, err := eon.NamedStrategy(name, options)
		if err != nil {
			return err
		}
		if s.Routes != "" && strategy.Router != options.Router {
			return fmt.Errorf("sim: strategy %s finds its own paths, so it cannot use fixed routes", name)
		}
		if strings.Contains(name, "+convert") {
			e.Config.Conversion = cmp.Or(e.Config.Conversion, spectrum.PreSwitch)
		}
		usesFixedSegmentation := strings.Contains(name, "-fs")
		if usesFixedSegmentation && options.Classes == nil {
			options.Classes, err = e.Classes()
			if err != nil {
				return err
			}
		}
		e.Contenders = append(e.Contenders, Contender{Name: name, New: func(rng *rand.Rand) (eon.Strategy, error) {
			own := options
			own.Rand = rng
			return eon.NamedStrategy(name, own)
		}})
	}
	return nil
}

// strategyOptions returns the options of all the scenario's strategies. They hold one router, so
// that all replications share its paths. The description goes into the fingerprint of a result
// file, so its wording must not change.
func (s Scenario) strategyOptions(t *topology.Topology) (o eon.Options, description string, err error) {
	o = eon.Options{K: cmp.Or(s.K, 3), MaxDelaySlots: s.MaxDelaySlots, MaxMoves: s.MaxMoves}
	description = fmt.Sprintf("k=%d order=%s max_delay=%d", s.K, cmp.Or(s.Order, "km"), s.MaxDelaySlots)
	if s.MaxMoves != 0 {
		description += fmt.Sprint(" max_moves=", s.MaxMoves)
	}
	switch s.Order {
	case "", "km":
		o.Cost = routing.ByLength
	case "hops":
		o.Cost = routing.ByHops
	default:
		return o, "", fmt.Errorf("sim: unknown order %q (choose from km, hops)", s.Order)
	}
	if s.Routes == "" {
		o.Router = routing.KShortest(o.K, o.Cost)
		return o, description, nil
	}
	paths, err := s.readRoutes(t)
	if err != nil {
		return o, "", err
	}
	o.Router = routing.Fixed(paths)
	return o, description + fmt.Sprint(" routes=", paths), nil
}

// readRoutes returns the paths in the Routes file. If K is set, it keeps the first K of each
// node pair.
func (s Scenario) readRoutes(t *topology.Topology) ([]topology.Path, error) {
	file, err := os.Open(s.Routes)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	paths, err := topoio.ReadRoutes(file, t)
	if err != nil || s.K <= 0 {
		return paths, err
	}
	seen := make(map[[2]topology.NodeID]int)
	return slices.DeleteFunc(paths, func(p topology.Path) bool {
		pair := [2]topology.NodeID{p.Source(), p.Target()}
		seen[pair]++
		return seen[pair] > s.K
	}), nil
}
