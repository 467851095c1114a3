package topoio

import (
	"cmp"
	"errors"
	"io"
	"strconv"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/topology"
)

// ReadRoutes reads a route table in the JSON format of Flex Net Sim, and returns its paths through
// t. Give them to routing.Fixed.
//
// The file numbers its nodes from 0. If the nodes of t are named "0", "1" and so on, the numbers
// are taken as names. Otherwise they are taken as node IDs.
func ReadRoutes(r io.Reader, t *topology.Topology) ([]topology.Path, error) {
	if t == nil {
		return nil, errNoTopology
	}
	paths, err := readRoutes(r, t)
	return paths, textfile.Locate("topoio", r, err)
}

func readRoutes(r io.Reader, t *topology.Topology) (paths []topology.Path, err error) {
	text, err := textfile.ReadAll(r)
	if err != nil {
		return nil, err
	}
	root, err := tree.ParseJSON(text)
	if err != nil {
		return nil, err
	}
	find := routeNodes(t)
	for _, route := range root.Get("routes").Items() {
		if route.Get("src") == nil || route.Get("dst") == nil || route.Get("paths") == nil {
			return nil, textfile.Errorf(route.Line, `a route needs "src", "dst" and "paths"`)
		}
		source, errSource := find(route.Get("src"))
		target, errTarget := find(route.Get("dst"))
		if err := cmp.Or(errSource, errTarget); err != nil {
			return nil, err
		}
		for _, list := range route.Get("paths").Items() {
			nodes := make([]topology.NodeID, len(list.Children))
			for i, n := range list.Children {
				nodes[i], err = find(n)
				if err != nil {
					return nil, err
				}
			}
			p, err := t.PathThrough(nodes...)
			if err != nil {
				return nil, textfile.Errorf(list.Line, "%w", err)
			}
			if p.Source() != source || p.Target() != target {
				return nil, textfile.Errorf(list.Line, "path %v does not lead from its src to its dst", p)
			}
			paths = append(paths, p)
		}
	}
	if len(paths) == 0 {
		return nil, errors.New(`the file has no paths under "routes"`)
	}
	return paths, nil
}

// routeNodes returns what finds a node of the file in t. See [ReadRoutes] for the rule.
func routeNodes(t *topology.Topology) func(*tree.Value) (topology.NodeID, error) {
	nodes := textfile.NewNodes(t)
	namedFromZero := true
	for id := range t.NumNodes() {
		_, err := t.NodeByName(strconv.Itoa(id))
		namedFromZero = namedFromZero && err == nil
	}
	return func(v *tree.Value) (topology.NodeID, error) {
		id, numbered := textfile.Whole(v.String())
		if !numbered || namedFromZero {
			return nodes.Find(v.String(), v.Line)
		}
		if !t.HasNode(topology.NodeID(id)) {
			return -1, textfile.Errorf(v.Line, "unknown node %d: routes number the nodes from 0 to %d", id, t.NumNodes()-1)
		}
		return topology.NodeID(id), nil
	}
}
