package topoio

import (
	"cmp"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
)

// nodeAttributeMeanings are what a node's attribute may hold, in the formats for any graph.
var nodeAttributeMeanings = []*vocabulary.Meaning{
	vocabulary.GraphNodeID, vocabulary.GraphNodeName,
	vocabulary.Longitude, vocabulary.Latitude, vocabulary.X, vocabulary.Y,
	vocabulary.Regenerator, vocabulary.Junction, vocabulary.NodeType,
}

// nodeMatcher gives meanings to the attributes of nodes. Nodes carry much that only describes them,
// and differ in it. So it first sorts those keys out, and then matches each set of the others once.
type nodeMatcher struct {
	hasMeaning  map[string]bool
	bySet       map[string]*vocabulary.Header // see appendKey
	keysMatched int
}

// nodeAttributes are those attributes of one node that may have a meaning.
type nodeAttributes struct {
	header *vocabulary.Header
	values []*tree.Value
}

// get returns the attribute that has a meaning, or nil.
func (a nodeAttributes) get(m *vocabulary.Meaning) *tree.Value {
	if !a.header.Has(m) {
		return nil
	}
	return a.values[a.header.Column(m).Index]
}

func (d *draft) attributesOfNode(node *tree.Value) (nodeAttributes, error) {
	m := &d.nodeMatcher
	var values []*tree.Value
	set := make([]byte, 0, 256)
	for _, attribute := range node.Children {
		// A node's ID may well be "NaN".
		if (isGiven(attribute) || attribute.Is("id")) && d.mayHaveMeaning(attribute) {
			values = append(values, attribute)
			set = appendKey(set, attribute)
		}
		if m.keysMatched > maxKeysMatched {
			return nodeAttributes{}, textfile.Errorf(node.Line, "the nodes' differing attributes exceed the limit of %d", maxKeysMatched)
		}
	}
	header := m.bySet[string(set)]
	if header == nil {
		keys := make([]string, len(values))
		for i, attribute := range values {
			keys[i] = withoutNamespace(shortKey(attribute))
		}
		header = vocabulary.Match(keys, d.choices, nodeAttributeMeanings...)
		m.bySet[string(set)] = header
		m.keysMatched += len(keys)
	}
	return nodeAttributes{header, values}, nil
}

func (d *draft) mayHaveMeaning(attribute *tree.Value) bool {
	m := &d.nodeMatcher
	key := shortKey(attribute)
	hasMeaning, isMatched := m.hasMeaning[key]
	if !isMatched {
		alone := vocabulary.Match([]string{withoutNamespace(key)}, d.choices, nodeAttributeMeanings...)
		hasMeaning = len(alone.Used()) > 0
		m.hasMeaning[key] = hasMeaning
		m.keysMatched++
	}
	return hasMeaning
}

// addNode adds a node of one of the formats for any graph. The ID is the one that the format gives
// it, which counts unless the user chose another attribute.
func (d *draft) addNode(id string, node *tree.Value) error {
	attributes, err := d.attributesOfNode(node)
	if err != nil {
		return err
	}
	if isChosen(attributes.header, vocabulary.GraphNodeID) {
		id = idOf(attributes.get(vocabulary.GraphNodeID))
	}
	n := draftNode{id: id, line: node.Line}
	n.label = oneLine(attributes.get(vocabulary.GraphNodeName).String())
	n.Regenerator = isYes(attributes.get(vocabulary.Regenerator).String())
	n.junction = isYes(attributes.get(vocabulary.Junction).String()) ||
		strings.EqualFold(attributes.get(vocabulary.NodeType).String(), "junction")

	lon, lat := attributes.get(vocabulary.Longitude), attributes.get(vocabulary.Latitude)
	if lon == nil && lat == nil {
		lon, lat = attributes.get(vocabulary.X), attributes.get(vocabulary.Y)
		n.xy = true
	}
	if pos := node.Get("pos", "position", "coordinates"); lon == nil && len(pos.Items()) >= 2 {
		lon, lat = splitPosition(pos)
		n.xy = pos.Get("lat", "latitude") == nil
	}
	return d.addNodeAt(n, lon, lat)
}

// splitPosition returns the two parts of a position. The longitude comes first, unless the keys say
// otherwise.
func splitPosition(pos *tree.Value) (lon, lat *tree.Value) {
	first, second := pos.Children[0], pos.Children[1]
	if first.Is("y") || first.Is("lat") || first.Is("latitude") {
		return second, first
	}
	return first, second
}

// addNodeAt adds a node, which has coordinates only if both are given.
func (d *draft) addNodeAt(n draftNode, lon, lat *tree.Value) error {
	x, hasX, errX := lon.Number()
	y, hasY, errY := lat.Number()
	if err := cmp.Or(errX, errY); err != nil {
		return err
	}
	n.Longitude, n.Latitude = x, y
	n.Located = hasX && hasY
	n.xy = n.xy && n.Located
	return d.appendNode(n)
}

// lastNode returns the node that was added last, for a format to complete.
func (d *draft) lastNode() *draftNode { return &d.nodes[len(d.nodes)-1] }
