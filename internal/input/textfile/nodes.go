package textfile

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/flexgrid-go/eon/topology"
)

// Nodes finds the nodes that a table names.
type Nodes struct {
	topo  *topology.Topology
	loose map[string]topology.NodeID // -1 where two nodes are alike
	// transceivers has the nodes by their transceivers. sites has those whose names begin as GNPy's
	// do, by the rest of the name. Both are like loose.
	transceivers, sites map[string]topology.NodeID
}

// NewNodes indexes a topology.
func NewNodes(t *topology.Topology) Nodes {
	n := Nodes{
		topo:         t,
		loose:        make(map[string]topology.NodeID),
		transceivers: make(map[string]topology.NodeID),
		sites:        make(map[string]topology.NodeID),
	}
	for id := range topology.NodeID(t.NumNodes()) {
		node := t.Node(id)
		addName(n.loose, node.Name, id)
		addName(n.loose, node.Alias, id)
		for name := range strings.SplitSeq(node.TransceiverNames, "|") {
			addName(n.transceivers, name, id)
		}
		if site, isPrefixed := siteOf(node.Name); isPrefixed {
			addName(n.sites, site, id)
		}
	}
	return n
}

// addName puts a node into an index. A name that two nodes have finds neither.
func addName(index map[string]topology.NodeID, name string, id topology.NodeID) {
	if name == "" {
		return
	}
	key := Loosely(name)
	if other, taken := index[key]; taken && other != id {
		id = -1
	}
	index[key] = id
}

// siteOf takes the prefix off a name such as "roadm Brest" or "trx Brest". GNPy makes those of the
// site "Brest" when it converts a workbook. Any other name is returned as it is.
func siteOf(name string) (site string, isPrefixed bool) {
	prefix, rest, _ := strings.Cut(name, " ")
	if rest != "" && (strings.EqualFold(prefix, "roadm") || strings.EqualFold(prefix, "trx")) {
		return rest, true
	}
	return name, false
}

// Loosely returns a key for comparing names leniently. Two names have the same key if they differ
// only in letter case, in blanks, in a final period, in how Unicode encodes their characters, or in
// how a whole number is spelled.
func Loosely(name string) string {
	if whole, ok := Whole(name); ok {
		return strconv.Itoa(whole)
	}
	return strings.ToLower(norm.NFKC.String(strings.TrimSuffix(strings.Join(strings.Fields(name), " "), ".")))
}

// Whole parses a whole number, and reports whether the text is one. The number may be written as 7,
// 07, 7.0 or, as NumPy does, 7.0e+00.
func Whole(text string) (int, bool) {
	if n, err := strconv.Atoi(text); err == nil {
		return n, true
	}
	x, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil || x != math.Trunc(x) || math.Abs(x) > math.MaxInt32 || !strings.ContainsAny(text, ".,+") {
		return 0, false
	}
	return int(x), true
}

// Find is like [Nodes.Named], but its error also gives the line of the file.
func (n Nodes) Find(name string, line int) (topology.NodeID, error) {
	id, err := n.Named(name)
	if err != nil {
		return id, Errorf(line, "%w", err)
	}
	return id, nil
}

// Named returns the node with that name or alias. Failing that, it returns the only node whose name
// matches by [Loosely], or that has such a transceiver. Last, it takes "X", "roadm X" and "trx X" for
// the same site, so that GNPy's workbooks and its JSON can be mixed.
func (n Nodes) Named(name string) (topology.NodeID, error) {
	if id, err := n.topo.NodeByName(name); err == nil {
		return id, nil
	}
	if id := n.looselyNamed(name); id >= 0 {
		return id, nil
	}
	first, last := n.topo.Node(0).Name, n.topo.Node(topology.NodeID(n.topo.NumNodes()-1)).Name
	return -1, fmt.Errorf("unknown node %s (the topology's are named %s to %s)", Quote(name), Quote(first), Quote(last))
}

// looselyNamed returns -1 if no node has the name, or if several do.
func (n Nodes) looselyNamed(name string) topology.NodeID {
	key := Loosely(name)
	if id, found := n.loose[key]; found {
		return id
	}
	if id, found := n.transceivers[key]; found {
		return id
	}
	if site, isPrefixed := siteOf(name); isPrefixed {
		key = Loosely(site)
	}
	if id, found := n.sites[key]; found {
		return id
	}
	if id, found := n.loose[key]; found {
		return id
	}
	return -1
}
