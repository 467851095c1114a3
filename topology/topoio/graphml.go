package topoio

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
)

func (d *draft) readGraphML(root *tree.Value) error {
	graphs := root.All("graph")
	if len(graphs) == 0 {
		return errors.New("the GraphML has no graph")
	}
	graph := graphs[0]
	if len(graphs) > 1 || graph.Get("hyperedge") != nil {
		d.warnf("hyperedges, and graphs after the first, are left out")
	}
	directed := strings.EqualFold(graph.Get("@edgedefault").String(), "directed")
	d.declare(directed, false)

	keys := newGraphMLKeys(root)
	nodes, edges := graph.All("node"), graph.All("edge")
	if keys.defaultBytes("node")*len(nodes)+keys.defaultBytes("edge")*len(edges) > textfile.MaxBytes {
		return textfile.Errorf(graph.Line, "the keys' defaults expand past the limit of %d MiB", textfile.MaxBytes>>20)
	}
	for _, n := range nodes {
		if n.Get("graph") != nil {
			return textfile.Errorf(n.Line, "a node holds a graph, and nested graphs are not read: ungroup them")
		}
		if err := d.addNode(n.Get("@id").String(), keys.attributesOfNode(n)); err != nil {
			return err
		}
	}
	d.expectLinks(len(edges))
	for _, e := range edges {
		from, to := e.Get("@source").String(), e.Get("@target").String()
		if err := d.addLinkBetween(from, to, graphMLFormat, keys.attributesOfEdge(e)); err != nil {
			return err
		}
		// An edge may differ from its graph in whether it is directed.
		switch own := e.Get("@directed"); {
		case own.True() && !directed:
			d.lastLink().listing = eachDirection
		case !own.IsEmpty() && !own.True() && directed:
			d.lastLink().listing = once
		}
	}
	return nil
}

// graphMLKeys holds the attributes that a GraphML file declares.
type graphMLKeys struct {
	names    map[string]string        // by the ID of the key
	defaults map[string][]*tree.Value // by "node" or "edge"
}

// maxDefaults keeps reading linear, since each default is added to each element.
const maxDefaults = 100

func newGraphMLKeys(root *tree.Value) graphMLKeys {
	k := graphMLKeys{names: map[string]string{}, defaults: map[string][]*tree.Value{}}
	for _, key := range root.All("key") {
		id := key.Get("@id").String()
		name := cmp.Or(key.Get("@attr.name").String(), id)
		if key.Get("@yfiles.type") != nil {
			name = "graphics" // as yEd calls it in GML
		}
		k.names[id] = name

		value := key.Get("default")
		domain := strings.ToLower(key.Get("@for").String())
		for _, kind := range []string{"node", "edge"} {
			applies := domain == kind || domain == "all" || domain == ""
			if value != nil && applies && len(k.defaults[kind]) < maxDefaults {
				k.defaults[kind] = append(k.defaults[kind], &tree.Value{Key: name, Text: value.Text, Line: value.Line})
			}
		}
	}
	return k
}

// defaultBytes is about what the defaults would take, if an element spelled them out.
func (k graphMLKeys) defaultBytes(kind string) (n int) {
	for _, v := range k.defaults[kind] {
		n += len(v.Key) + len(v.Text) + len(` =""`)
	}
	return n
}

func (k graphMLKeys) attributesOfNode(node *tree.Value) *tree.Value {
	v := &tree.Value{Line: node.Line}
	for _, data := range node.All("data") {
		v.Children = append(v.Children, k.named(data))
	}
	k.addDefaults(v, "node")
	return v
}

// attributesOfEdge returns all that an edge carries, so that nothing is dropped unseen. That
// includes data that holds elements, and attributes that a tool has put in the edge's own tag.
func (k graphMLKeys) attributesOfEdge(edge *tree.Value) *tree.Value {
	standard := []string{"@id", "@source", "@target", "@directed", "@sourceport", "@targetport", "desc"}
	v := &tree.Value{Line: edge.Line}
	for _, child := range edge.Children {
		switch {
		case child.Is("data"):
			attribute := k.named(child)
			if first := slices.IndexFunc(child.Children, isElement); first >= 0 {
				attribute.Children = child.Children[first:]
			}
			v.Children = append(v.Children, attribute)
		case !slices.ContainsFunc(standard, child.Is):
			v.Children = append(v.Children, &tree.Value{Key: strings.TrimPrefix(child.Key, "@"), Text: child.Text, Line: child.Line})
		}
	}
	k.addDefaults(v, "edge")
	return v
}

func isElement(v *tree.Value) bool { return !strings.HasPrefix(v.Key, "@") }

// named returns the text of a data element, under the name that its key declares.
func (k graphMLKeys) named(data *tree.Value) *tree.Value {
	id := data.Get("@key").String()
	return &tree.Value{Key: cmp.Or(k.names[id], id), Text: data.Text, Line: data.Line}
}

// addDefaults adds those attributes for which the element has no value of its own.
func (k graphMLKeys) addDefaults(v *tree.Value, kind string) {
	own := v.Children
	for _, value := range k.defaults[kind] {
		overrides := func(attribute *tree.Value) bool { return attribute.Key == value.Key && isGiven(attribute) }
		if !slices.ContainsFunc(own, overrides) {
			v.Children = append(v.Children, value)
		}
	}
}
