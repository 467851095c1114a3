package demandfile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
	"github.com/flexgrid-go/eon/topology"
)

func isNet2Plan(root *tree.Value) bool {
	return root.Is("network") && root.Get("layer", "physicalTopology", "demandSet") != nil
}

// readNet2Plan reads the demands of one layer. Early versions have no layers, and their nodes no IDs.
func (r *reader) readNet2Plan(root *tree.Value) (*File, error) {
	c := r.newCollector()
	c.needsSize = true
	layer := c.pickLayer(root.All("layer"))
	c.unit = layer.Get("@demandTrafficUnitsName").String()
	for _, demand := range append(layer.All("demand"), root.Get("demandSet").All("demandEntry")...) {
		if err := c.collect(net2PlanAttributes(demand), demand.Line); err != nil {
			return nil, err
		}
	}
	var multicast Tally
	for _, demand := range layer.All("multicastDemand") {
		multicast.Add(demand.Line)
	}
	c.warn(multicast.Warning("a multicast demand is skipped"))

	var nodes []fileNode
	for i, n := range cmp.Or(root.Get("physicalTopology"), root).All("node") {
		id := cmp.Or(n.Get("@id").String(), strconv.Itoa(i))
		nodes = append(nodes, fileNode{id: id, label: n.Get("@name").String(), line: n.Line})
	}
	find, err := c.net2PlanFinder(nodes)
	if err != nil {
		return nil, err
	}
	return c.file(find)
}

// pickLayer returns the layer whose demands are read, or nil if no layer has any.
func (c *collector) pickLayer(layers []*tree.Value) *tree.Value {
	layers = slices.DeleteFunc(layers, func(l *tree.Value) bool { return l.Get("demand") == nil })
	best := tree.OpticalLayer(layers)
	var others []string
	for _, l := range layers {
		if l != best {
			others = append(others, cmp.Or(l.Get("@name").String(), "(no name)"))
		}
	}
	if len(others) > 0 {
		c.warn(fmt.Sprintf("the demands are read from layer %s, and not from %s", vocabulary.Quote(best.Get("@name").String()), vocabulary.List(others)))
	}
	return best
}

// net2PlanAttributes returns the attributes of a demand, with those that its user added.
func net2PlanAttributes(demand *tree.Value) (attributes []*tree.Value) {
	for _, a := range demand.Children {
		if a.Is("attribute") {
			a = &tree.Value{Key: a.Get("@key").String(), Text: a.Get("@value").String(), Line: a.Line}
		}
		if !isNet2PlanBookkeeping(a) {
			attributes = append(attributes, a)
		}
	}
	return attributes
}

// isNet2PlanBookkeeping reports whether an attribute asks nothing of the network. Net2Plan writes
// these for every demand.
func isNet2PlanBookkeeping(a *tree.Value) bool {
	switch strings.TrimPrefix(a.Key, "@") {
	case "description", "routingType", "bidirectionalPairId", "trafficPredictor", "monitoredOrForecastedTraffics",
		"offeredTrafficGrowthFactorPerPeriodZeroIsNoGrowth":
		return true
	case "qosType":
		return a.IsEmpty()
	case "intendedRecoveryType":
		return a.String() == "NOTSPECIFIED" || a.String() == "NONE"
	case "maximumAcceptableE2EWorstCaseLatencyInMs":
		return strings.HasPrefix(a.String(), "-")
	}
	return strings.HasPrefix(a.Key, "$$$") // So Net2Plan's own libraries mark their attributes.
}

// placeholderName is what Net2Plan calls the nodes of a traffic matrix that is saved on its own.
var placeholderName = regexp.MustCompile(`(?i)^(node[ _-]?\d+)?$`)

// net2PlanFinder finds nodes by their names. If those are mere placeholders, which the topology does
// not have, it goes by the order of the nodes, as Net2Plan does when it loads a traffic matrix.
func (c *collector) net2PlanFinder(nodes []fileNode) (finder, error) {
	positions, err := positionsOf(nodes)
	if err != nil {
		return nil, err
	}
	byLabel := c.byLabel(nodes, positions)
	hasRealName := slices.ContainsFunc(nodes, func(n fileNode) bool { return !placeholderName.MatchString(n.label) })
	switch {
	case len(nodes) == 0:
		return c.byNameOrPosition(c.list, c.named), nil
	case hasRealName || allNodes(c.named, byLabel.finds):
		return byLabel, nil
	case len(nodes) != c.topo.NumNodes():
		return nil, fmt.Errorf("the file's nodes have no real names, and cannot be matched in order: it has %d, and the topology has %d",
			len(nodes), c.topo.NumNodes())
	}
	c.warn(fmt.Sprintf("the file's nodes have no real names, so they are matched in order: the first is %s", vocabulary.Quote(c.topo.Node(0).Name)))
	return func(id string) (topology.NodeID, error) {
		position, isID := positions[id]
		if !isID {
			return -1, fmt.Errorf("the file has no node with the ID %s", vocabulary.Quote(id))
		}
		return topology.NodeID(position), nil
	}, nil
}
