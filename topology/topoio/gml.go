package topoio

import "github.com/flexgrid-go/eon/internal/input/tree"

func (d *draft) readGML(text string) error {
	root, err := tree.ParseGML(text)
	if err != nil {
		return err
	}
	graph := root.Get("graph")
	d.declare(graph.Get("directed").True(), graph.Get("multigraph").True())
	for _, n := range graph.All("node") {
		if err := d.addNode(n.Get("id").String(), n); err != nil {
			return err
		}
	}
	format := gmlFormat
	if isTopoHub(graph) {
		format = topoHubFormat
	}
	return d.addLinks(format, graph.All("edge"))
}

// isTopoHub recognizes a graph of the TopoHub collection, in GML or JSON, by its statistics.
func isTopoHub(graph *tree.Value) bool { return graph.Get("stats").Get("avg_degree") != nil }
