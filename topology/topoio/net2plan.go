package topoio

import (
	"cmp"
	"errors"
	"slices"
	"strconv"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
)

func isNet2Plan(root *tree.Value) bool {
	return root.Is("network") && root.Get("layer", "physicalTopology") != nil
}

// readNet2Plan reads the nodes and one layer. Early versions have no layers, and no IDs.
func (d *draft) readNet2Plan(root *tree.Value) error {
	d.listing = eachDirection
	early := root.Get("physicalTopology")
	for i, n := range cmp.Or(early, root).All("node") {
		node := draftNode{id: cmp.Or(n.Get("@id").String(), strconv.Itoa(i)), label: oneLine(n.Get("@name").String()), line: n.Line, xy: true}
		if err := d.addNodeAt(node, n.Get("@xCoord"), n.Get("@yCoord")); err != nil {
			return err
		}
	}
	layer := cmp.Or(early, d.pickLayer(root.All("layer")))
	if layer == nil {
		return errors.New("no layer of this Net2Plan network has links")
	}
	links := layer.All("link")
	d.expectLinks(len(links))
	for _, l := range links {
		if _, err := d.addLink(net2PlanFormat, net2PlanAttributes(l)); err != nil {
			return err
		}
	}
	if group := cmp.Or(root.Get("srg"), root.Get("srgInfo").Get("srg")); group != nil {
		d.warnf(`line %d: the <srg> elements are not used: give the links an attribute "srlg" in their place`, group.Line)
	}
	return nil
}

// net2PlanAttributes returns a link's own attributes, and those that the user has added to it as
// <attribute key="..." value="..."/>.
func net2PlanAttributes(link *tree.Value) *tree.Value {
	v := &tree.Value{Line: link.Line}
	for _, child := range bareKeys(link).Children {
		switch {
		case child.Is("attribute"):
			v.Children = append(v.Children, &tree.Value{Key: child.Get("@key").String(), Text: child.Get("@value").String(), Line: child.Line})
		case child.Is("isUp") && child.True():
			continue // only a link that is down is worth a warning
		default:
			v.Children = append(v.Children, child)
		}
	}
	return v
}

// pickLayer returns the layer whose links are read, or nil if no layer has any.
func (d *draft) pickLayer(layers []*tree.Value) *tree.Value {
	layers = slices.DeleteFunc(layers, func(l *tree.Value) bool { return l.Get("link") == nil })
	best := tree.OpticalLayer(layers)
	if len(layers) > 1 {
		d.warnf("line %d: of %d layers with links, only %s is read", best.Line, len(layers), textfile.Quote(best.Get("@name").String()))
	}
	return best
}
