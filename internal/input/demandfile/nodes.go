package demandfile

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
	"github.com/flexgrid-go/eon/topology"
)

// namedDemand is a demand whose nodes have not been looked up yet.
type namedDemand struct {
	Demand
	from, to string
	line     int
}

// finder returns the node of the topology that a file refers to.
type finder func(reference string) (topology.NodeID, error)

// resolve looks up the nodes of the demands, and finishes the list with them.
func (r *reader) resolve(l *list, demands []namedDemand, find finder) (*File, error) {
	for _, d := range demands {
		var errSource, errTarget error
		d.Source, errSource = find(d.from)
		d.Target, errTarget = find(d.to)
		if err := cmp.Or(errSource, errTarget); err != nil {
			return nil, textfile.Errorf(d.line, "%w", err)
		}
		if err := l.add(d.Demand, d.line); err != nil {
			return nil, err
		}
	}
	return l.finish(), nil
}

// allNodes reports whether a test holds for both nodes of every demand.
func allNodes(demands []namedDemand, test func(reference string) bool) bool {
	for _, d := range demands {
		if !test(d.from) || !test(d.to) {
			return false
		}
	}
	return true
}

func (find finder) finds(reference string) bool {
	_, err := find(reference)
	return err == nil
}

// byNameOrPosition is for a file that numbers its nodes and does not name them. Benchmarks count
// from 0, while the names of a topology often count from 1. The numbers are taken as names if they
// all are names, and otherwise as positions. A warning says which, unless it makes no difference.
func (r *reader) byNameOrPosition(l *list, demands []namedDemand) finder {
	isNumber := func(reference string) bool {
		_, isWhole := textfile.Whole(reference)
		return isWhole
	}
	isSameEitherWay := func(reference string) bool {
		named, errName := r.nodes.Named(reference)
		placed, errPosition := r.nodeAt(reference)
		return errName == nil && errPosition == nil && named == placed
	}
	switch {
	case !allNodes(demands, isNumber), allNodes(demands, isSameEitherWay):
		return r.nodes.Named
	case allNodes(demands, r.isNode):
		l.warn("the numbers of the nodes are taken as their names in the topology, and not as positions from 0")
		return r.nodes.Named
	}
	l.warn(fmt.Sprintf("the numbers of the nodes are not all names in the topology, so they are taken as positions from 0: node 0 is %s",
		vocabulary.Quote(r.topo.Node(0).Name)))
	return r.nodeAt
}

// nodeAt returns the node at a position in the topology, counted from 0.
func (r *reader) nodeAt(reference string) (topology.NodeID, error) {
	position, isWhole := textfile.Whole(reference)
	if !isWhole || position < 0 || position >= r.topo.NumNodes() {
		return -1, fmt.Errorf("unknown node %s (the file's numbers are not all names in the topology, whose positions are 0 to %d)",
			vocabulary.Quote(reference), r.topo.NumNodes()-1)
	}
	return topology.NodeID(position), nil
}

// fileNode is a node as a network's file lists it. Its demands refer to it by its ID.
type fileNode struct {
	id, label string
	line      int
}

// maxNameBytes bounds the work of looking up one name for many demands.
const maxNameBytes = 1000

// positionsOf returns the position of each node in its file, by its ID.
func positionsOf(nodes []fileNode) (map[string]int, error) {
	positions := make(map[string]int, len(nodes))
	for i, n := range nodes {
		_, isTaken := positions[n.id]
		switch {
		case i == topology.MaxNodes:
			return nil, textfile.Errorf(n.line, "nodes exceed the limit of %d", topology.MaxNodes)
		case isTaken:
			return nil, textfile.Errorf(n.line, "node ID %s is given twice", vocabulary.Quote(n.id))
		case n.id == "":
			return nil, textfile.Errorf(n.line, "a node has no ID")
		case max(len(n.id), len(n.label)) > maxNameBytes:
			return nil, textfile.Errorf(n.line, "a node's name exceeds the limit of %d bytes", maxNameBytes)
		}
		positions[n.id] = i
	}
	return positions, nil
}

// byLabel finds a node under the name that it gets when its file is read as a topology. A reference
// that is no ID of the file is taken as a name.
func (r *reader) byLabel(nodes []fileNode, positions map[string]int) finder {
	names := uniqueNames(nodes)
	return func(reference string) (topology.NodeID, error) {
		if position, isID := positions[reference]; isID {
			return r.nodes.Named(names[position])
		}
		return r.nodes.Named(reference)
	}
}

// uniqueNames names each node after its label, or else its ID. A repeated name gets the ID added in
// brackets, as it does in package topoio.
func uniqueNames(nodes []fileNode) []string {
	names := make([]string, len(nodes))
	uses := make(map[string]int, len(nodes))
	for i, n := range nodes {
		names[i] = cmp.Or(strings.Join(strings.Fields(n.label), " "), n.id)
		uses[names[i]]++
	}
	for i, n := range nodes {
		if uses[names[i]] > 1 {
			for uses[names[i]] > 0 {
				names[i] += " (" + n.id + ")"
			}
			uses[names[i]]++
		}
	}
	return names
}
