package routing

import (
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Fixed returns the router of a route table. A pair's candidates are those of the
// paths that lead from its source to its target, in the order given, less those
// over a link out of service or against the request's constraints. Defragmenters keep
// to them too. The router is safe for concurrent use.
func Fixed(paths []topology.Path) Router {
	paths = slices.Clone(paths)
	return &tableRouter{prepare: func(v *spectrum.View) (*table, error) {
		byPair := make(map[[2]topology.NodeID][]topology.Path)
		for i, p := range paths {
			if p.Topology() != v.Topology() {
				return nil, fmt.Errorf("routing: fixed path %d is empty or belongs to another topology", i)
			}
			if pair := [2]topology.NodeID{p.Source(), p.Target()}; v.Permits(spectrum.Request{Source: pair[0], Target: pair[1]}, p) {
				byPair[pair] = append(byPair[pair], p)
			}
		}
		return &table{find: func(source, target topology.NodeID) ([]topology.Path, error) {
			return byPair[[2]topology.NodeID{source, target}], nil
		}}, nil
	}}
}
