package topoio

import (
	"strconv"

	"github.com/flexgrid-go/eon/internal/input/tree"
)

// isMinRWA reports whether the JSON is an instance of the min-RWA benchmarks, whose problem is
// routing and wavelength assignment with the fewest wavelengths.
func isMinRWA(root *tree.Value) bool {
	graph := root.Get("graph")
	return root.Get("nodes") == nil && graph.Get("nodeNum") != nil && graph.Get("edges") != nil
}

// readMinRWA reads the graph of an instance. It only counts its nodes, which it numbers from 0.
func (d *draft) readMinRWA(graph *tree.Value) error {
	nodeNum := graph.Get("nodeNum")
	count, err := countOf("nodeNum", nodeNum)
	if err != nil {
		return err
	}
	for i := range count {
		if err := d.appendNode(draftNode{id: strconv.Itoa(i), line: nodeNum.Line}); err != nil {
			return err
		}
	}
	return d.addLinks(nodeLinkFormat, graph.Get("edges").Items())
}
