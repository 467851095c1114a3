package topoio

import (
	"slices"
	"strings"
	"unicode"

	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
)

func (d *draft) readDOT(text string) error {
	graph, err := tree.ParseDOT(text)
	if err != nil {
		return err
	}
	d.listing = once
	if graph.Directed {
		d.listing = eachDirection
	}
	d.whyNoLength = `in DOT, write length=80 or label="80 km"`
	laidOut := graph.Attributes.Get("bb") != nil // by Graphviz, whose positions are in points
	for _, n := range graph.Nodes {
		if err := d.addDOTNode(n, laidOut); err != nil {
			return err
		}
	}
	d.expectLinks(len(graph.Edges))
	for _, e := range graph.Edges {
		if err := d.addDOTEdge(e); err != nil {
			return err
		}
	}
	return nil
}

// without returns a copy of v that lacks the children with the keys.
func without(v *tree.Value, keys ...string) *tree.Value {
	return &tree.Value{Line: v.Line, Children: slices.DeleteFunc(slices.Clone(v.Children), func(child *tree.Value) bool {
		return slices.ContainsFunc(keys, child.Is)
	})}
}

// addDOTNode adds a node, whose position is no place on the Earth if Graphviz has laid the graph out.
func (d *draft) addDOTNode(n *tree.Value, laidOut bool) error {
	label := n.Get("label").String()
	if err := checkNameSize(n.Line, n.Key, label); err != nil {
		return err
	}
	node := without(n, "pos")
	if pos := n.Get("pos"); pos != nil && laidOut {
		d.notDegrees = true
	} else if pos != nil {
		node.Children = append(node.Children, dotPosition(pos))
	}
	attributes, err := d.attributesOfNode(node)
	if err != nil {
		return err
	}
	name := attributes.get(vocabulary.GraphNodeName)
	if err := d.addNode(strings.TrimSpace(n.Key), node); err != nil {
		return err
	}
	// A label has escapes of its own. It names the node unless the user chose another attribute.
	if label != "" && (name.Is("label") || !isChosen(attributes.header, vocabulary.GraphNodeName)) {
		d.lastNode().label = dotLabel(label, n.Key)
	}
	return checkNameSize(n.Line, d.lastNode().label)
}

// dotPosition turns "x,y" into a list. NetworkX writes a tuple in brackets, and "!" pins a node.
func dotPosition(pos *tree.Value) *tree.Value {
	list := &tree.Value{Key: "pos"}
	for _, part := range strings.SplitN(strings.Trim(pos.String(), "()[]!"), ",", 3) {
		list.Children = append(list.Children, &tree.Value{Key: "pos", Text: part, Line: pos.Line})
	}
	return list
}

// dotLabel returns a label as Graphviz shows it, on one line.
func dotLabel(label, id string) string {
	var text strings.Builder
	escaped := false
	for _, r := range label {
		switch {
		case r == '\\' && !escaped:
			escaped = true
			continue
		case escaped && r == 'N':
			text.WriteString(id)
		case escaped && strings.ContainsRune("nlr", r), unicode.IsControl(r):
			text.WriteByte(' ')
		default:
			text.WriteRune(r)
		}
		escaped = false
	}
	return strings.TrimSpace(tree.Unescape(text.String()))
}

// addDOTEdge adds a link. If no attribute gives its length, a label such as "80 km" does. A label
// that is a bare number could be anything.
func (d *draft) addDOTEdge(e tree.DOTEdge) error {
	km, isLabeled := parseWithUnit(e.Get("label").String(), vocabulary.Length)
	format := dotFormat
	if isLabeled {
		format = labeledDOTFormat
	}
	if err := d.addLinkBetween(strings.TrimSpace(e.From.Key), strings.TrimSpace(e.To.Key), format, e.Value); err != nil {
		return err
	}
	l := d.lastLink()
	if isLabeled && !l.hasKm {
		l.km = km
		l.hasKm = true
	}
	if dir := e.Get("dir").String(); dir == "both" || dir == "none" {
		l.listing = once
	}
	return nil
}
