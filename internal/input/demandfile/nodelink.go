package demandfile

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
)

// readNodeLink reads the demands of node-link JSON. The JSON of min-RWA differs only in that it
// calls them traffics, and lists no nodes.
func (r *reader) readNodeLink(root *tree.Value) (*File, error) {
	demands := cmp.Or(root.Get("graph").Get("demands"), root.Get("demands", "traffics"))
	if demands == nil {
		return nil, errors.New(`this JSON has no "demands"`)
	}
	c := r.newCollector()
	for _, item := range demands.Items() {
		var err error
		if item.Key == "" || item.Get("source", "src") != nil && item.Get("target", "dst", "destination") != nil {
			err = c.collect(item.Children, item.Line)
		} else {
			err = c.collectByTarget(item)
		}
		if err != nil {
			return nil, err
		}
	}

	nodes := jsonNodes(root)
	if len(nodes) == 0 {
		return c.file(r.byNameOrPosition(c.list, c.named))
	}
	positions, err := positionsOf(nodes)
	if err != nil {
		return nil, err
	}
	return c.file(r.byLabel(nodes, positions))
}

// collectByTarget reads the demands of one source, which are given as in "A": {"B": 100, "C": 40}.
func (c *collector) collectByTarget(source *tree.Value) error {
	if source.Text != "" || len(source.Children) > 0 && source.Children[0].Key == "" {
		return textfile.Errorf(source.Line, "the demands of %s do not name their targets", vocabulary.Quote(source.Key))
	}
	if len(source.Key) > maxNameBytes {
		return textfile.Errorf(source.Line, "a node's name exceeds the limit of %d bytes", maxNameBytes)
	}
	for _, value := range source.Children {
		if value.IsEmpty() {
			continue
		}
		size, err := c.plainValue(value)
		if err != nil {
			return err
		}
		if err := c.keep(namedDemand{from: source.Key, to: value.Key, line: value.Line, Demand: Demand{Size: size}}); err != nil {
			return err
		}
	}
	return nil
}

// jsonNodes returns the nodes that the file lists. If they have no IDs, the file refers to a node by
// its name or, in D3's older form, by its position.
func jsonNodes(root *tree.Value) (nodes []fileNode) {
	items := root.Get("nodes").Items()
	hasIDs := slices.ContainsFunc(items, func(n *tree.Value) bool { return n.Get("id") != nil || len(n.Children) == 0 || n.Key != "" })
	isByPosition := !hasIDs && linksGivePositions(root)
	for i, n := range items {
		node := fileNode{label: cmp.Or(givenText(n.Get("label")), givenText(n.Get("name"))), line: n.Line}
		switch {
		case hasIDs:
			node.id = cmp.Or(idOf(n.Get("id")), n.Key, n.Text)
		case isByPosition:
			node.id = strconv.Itoa(i)
		default:
			node.id = n.Get("name", "label").String()
		}
		nodes = append(nodes, node)
	}
	return nodes
}

// linksGivePositions reports whether the links refer to nodes by numbers, as those of D3 do. The
// links of SNetS, which have a destination, give names that merely look like numbers.
func linksGivePositions(root *tree.Value) bool {
	links := root.Get("links").Items()
	if len(links) == 0 {
		links = root.Get("edges").Items()
	}
	if len(links) == 0 || links[0].Get("destination") != nil {
		return false
	}
	_, isWhole := textfile.Whole(links[0].Get("source").String())
	return isWhole
}

// givenText returns a value's text, or "" for the "nan" that stands for an empty cell in files made
// from tables.
func givenText(v *tree.Value) string {
	if strings.EqualFold(v.String(), "nan") {
		return ""
	}
	return v.String()
}
