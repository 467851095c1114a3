package topoio

import (
	"cmp"
	"errors"
	"slices"
	"strconv"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
)

// readNodeLink reads the JSON of NetworkX and D3. It also reads that of Flex Net Sim and SNetS,
// which differ only in their keys.
func (d *draft) readNodeLink(root *tree.Value) error {
	nodes, links := root.Get("nodes"), root.Get("links", "edges")
	if len(links.Items()) == 0 {
		links = cmp.Or(root.Get("edges"), links)
	}
	switch {
	case nodes == nil:
		return errors.New(`this JSON is no topology: it has neither "nodes" nor GNPy's "elements"`)
	case links == nil:
		return errors.New(`node-link JSON needs a list under "links" or "edges"`)
	}
	d.declare(root.Get("directed").True(), root.Get("multigraph").True())
	if err := d.addJSONNodes(nodes.Items(), links.Items()); err != nil {
		return err
	}
	if err := d.addJSONLinks(root, links.Items()); err != nil {
		return err
	}
	return nil
}

// addJSONNodes gives each node the ID by which the links call it. If the nodes have no IDs, that is
// a node's name or, in D3's older form, its place in the list.
func (d *draft) addJSONNodes(nodes, links []*tree.Value) error {
	hasIDs := slices.ContainsFunc(nodes, func(n *tree.Value) bool {
		return n.Get("id") != nil || len(n.Children) == 0 || n.Key != ""
	})
	byPlace := !hasIDs && len(links) > 0 && isD3Link(links[0])
	for i, n := range nodes {
		var id string
		switch {
		case hasIDs:
			id = cmp.Or(idOf(n.Get("id")), n.Key, n.Text)
		case byPlace:
			id = strconv.Itoa(i)
		default:
			attributes, err := d.attributesOfNode(n)
			if err != nil {
				return err
			}
			id = cmp.Or(n.Get("name", "label"), attributes.get(vocabulary.GraphNodeName)).String()
		}
		if err := d.addNode(id, n); err != nil {
			return err
		}
	}
	return nil
}

// isD3Link reports whether a link's source is a whole number. SNetS, which has a "destination",
// names its nodes by numbers too, but those are not places in a list.
func isD3Link(link *tree.Value) bool {
	_, isWhole := textfile.Whole(link.Get("source").String())
	return isWhole && link.Get("destination") == nil
}

func (d *draft) addJSONLinks(root *tree.Value, links []*tree.Value) error {
	format := nodeLinkFormat
	if isTopoHub(root.Get("graph")) {
		format = topoHubFormat
	}
	if len(links) > 0 && isSNetS(links[0]) {
		d.setUsualGrid(d.usualSlots, root.Get("cores"))
	}
	d.expectLinks(len(links))
	for _, link := range links {
		if isSNetS(link) {
			if err := d.addSNetSLink(link); err != nil {
				return err
			}
			continue
		}
		keys, err := d.addLink(format, link)
		if err != nil {
			return err
		}
		if isFlexNetSim(link, keys) {
			d.listing = eachDirection
		}
	}
	return nil
}

// isFlexNetSim reports whether a link has the keys of that simulator, whose links go one way.
func isFlexNetSim(link *tree.Value, keys *linkKeys) bool {
	source := link.Children[keys.source]
	return keys.slots >= 0 && (source.Is("src") || source.Is("end1"))
}
