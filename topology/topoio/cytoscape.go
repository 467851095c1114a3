package topoio

import (
	"cmp"

	"github.com/flexgrid-go/eon/internal/input/tree"
)

// isCytoscape reports whether the JSON has the elements of Cytoscape, and not those of GNPy.
func isCytoscape(root *tree.Value) bool {
	elements := root.Get("elements")
	if root.Get("nodes") != nil || len(elements.Items()) == 0 {
		return false
	}
	first := elements.Children[0]
	return elements.Get("nodes") != nil || first.Get("data") != nil && first.Get("uid") == nil
}

// readCytoscape reads the data of each element. Whatever stands beside the data is for drawing, and
// so is a node's position.
func (d *draft) readCytoscape(root *tree.Value) error {
	d.declare(root.Get("directed").True(), root.Get("multigraph").True())
	nodes, edges := splitElements(root.Get("elements"))
	for _, n := range nodes {
		data := dataOf(n)
		if err := d.addNode(idOf(data.Get("id")), data); err != nil {
			return err
		}
		if n.Get("position") != nil && !d.lastNode().Located {
			d.notDegrees = true
		}
	}
	d.expectLinks(len(edges))
	for _, e := range edges {
		if _, err := d.addLink(cytoscapeFormat, dataOf(e)); err != nil {
			return err
		}
	}
	return nil
}

func dataOf(element *tree.Value) *tree.Value { return cmp.Or(element.Get("data"), element) }

// splitElements returns the nodes and the edges, which come in two lists or mixed in one.
func splitElements(elements *tree.Value) (nodes, edges []*tree.Value) {
	if elements.Get("nodes") != nil {
		return elements.Get("nodes").Items(), elements.Get("edges").Items()
	}
	for _, e := range elements.Items() {
		group := e.Get("group").String()
		if group == "edges" || group == "" && e.Get("data").Get("source") != nil {
			edges = append(edges, e)
		} else {
			nodes = append(nodes, e)
		}
	}
	return nodes, edges
}
