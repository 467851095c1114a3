package topology

import (
	"fmt"
	"slices"
	"strings"
)

// risks holds the shared-risk groups. A fiber goes by its first link.
type risks struct {
	ofFiber map[LinkID][]string
	members map[string][]LinkID
}

func (r *risks) add(l LinkID, names string) {
	for name := range strings.SplitSeq(names, "|") {
		if name = strings.TrimSpace(name); name == "" || slices.Contains(r.ofFiber[l], name) {
			continue
		}
		if r.members == nil {
			r.ofFiber, r.members = map[LinkID][]string{}, map[string][]LinkID{}
		}
		r.ofFiber[l], r.members[name] = append(r.ofFiber[l], name), append(r.members[name], l)
	}
}

// RiskGroup returns a link of each fiber in a shared-risk group.
func (t *Topology) RiskGroup(name string) ([]LinkID, error) {
	if t.risks.members[name] == nil {
		return nil, fmt.Errorf("topology: unknown risk group %q", name)
	}
	return slices.Clone(t.risks.members[name]), nil
}

// ShareRisk reports whether two links are of one fiber, or have a risk group in common.
func (t *Topology) ShareRisk(a, b LinkID) bool {
	return a&^1 == b&^1 || slices.ContainsFunc(t.risks.ofFiber[a&^1], func(name string) bool { return slices.Contains(t.risks.ofFiber[b&^1], name) })
}

// LinksAt returns a link of each fiber at a node: what fails with it.
func (t *Topology) LinksAt(n NodeID) []LinkID {
	if !t.HasNode(n) {
		return nil
	}
	return slices.Clone(t.out[n])
}
