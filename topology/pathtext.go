package topology

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// String names the nodes, as in "1-8-9".
func (p Path) String() string {
	if p.r != nil && p.r.topo == nil {
		return p.r.text
	}
	var names []string
	for _, n := range p.Nodes() {
		names = append(names, p.r.topo.nodes[n].Name)
	}
	return strings.Join(names, "-")
}

// MarshalText writes [Path.String]. Where that could mean another path, because of a
// parallel link or a dash in a name, the link IDs follow, as in "1-8-9 [4 30]".
func (p Path) MarshalText() ([]byte, error) { return []byte(p.text()), nil }

func (p Path) text() string {
	t := p.Topology()
	if slices.ContainsFunc(p.links(), func(id LinkID) bool {
		l := t.links[id]
		usual, _ := t.LinkBetween(l.From, l.To)
		return usual.ID != id || strings.ContainsAny(t.nodes[l.From].Name+t.nodes[l.To].Name, "-[")
	}) {
		return fmt.Sprint(p, " ", p.links())
	}
	return p.String()
}

// UnmarshalText keeps what [Path.MarshalText] wrote. Such a path can be printed, compared
// and written again, but has no links until [Topology.Bind] finds them. A network does
// that for the plans and lightpaths that it is given.
func (p *Path) UnmarshalText(text []byte) error {
	if *p = (Path{}); len(text) > 0 {
		p.r = &route{text: string(text), source: -1, target: -1}
	}
	return nil
}

// Bind finds in t the links of a path that [Path.UnmarshalText] read, and returns the
// whole path. Any other path is returned as it is.
func (t *Topology) Bind(p Path) (Path, error) {
	if p.r == nil || p.r.topo != nil {
		return p, nil
	}
	bound, err := t.parsePath(p.r.text)
	if err == nil && bound.text() != p.r.text {
		err = errors.New("topology: its links join other nodes")
	}
	if err != nil {
		return Path{}, fmt.Errorf("%w (path %q)", err, p.r.text)
	}
	return bound, nil
}

func (t *Topology) parsePath(text string) (Path, error) {
	if at := strings.LastIndex(text, " ["); at >= 0 {
		var links []LinkID
		for field := range strings.FieldsSeq(strings.Trim(text[at:], " []")) {
			id, err := strconv.Atoi(field)
			if err != nil {
				return Path{}, fmt.Errorf("topology: unknown link %q", field)
			}
			links = append(links, LinkID(id))
		}
		return t.Path(links...)
	}
	var nodes []NodeID
	for name := range strings.SplitSeq(text, "-") {
		id, err := t.NodeByName(name)
		if err != nil {
			return Path{}, err
		}
		nodes = append(nodes, id)
	}
	return t.PathThrough(nodes...)
}
