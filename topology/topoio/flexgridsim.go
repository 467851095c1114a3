package topoio

import "github.com/flexgrid-go/eon/internal/input/tree"

// findFlexGridSim returns the network of a FlexGridSim simulation file, or nil.
func findFlexGridSim(root *tree.Value) *tree.Value {
	if root.Is("physical-topology") {
		return root
	}
	return root.Get("physical-topology")
}

func (d *draft) readFlexGridSim(network *tree.Value) error {
	d.listing = eachDirection
	d.setUsualGrid(network.Get("@slots"), network.Get("@cores"))
	for _, n := range network.Get("nodes").All("node") {
		id := n.Get("@id").String()
		if err := d.addNode(id, bareKeys(n)); err != nil {
			return err
		}
	}
	links := network.Get("links").All("link")
	for _, l := range links {
		bareKeys(l)
	}
	return d.addLinks(flexGridSimFormat, links)
}
