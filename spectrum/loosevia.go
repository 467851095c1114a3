package spectrum

import (
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/topology"
)

// WithoutLooseVia returns r as it is once it has given up its loose nodes: they are in neither its Via
// nor its LooseVia. It returns false, and r itself, if r has no loose node.
func (r Request) WithoutLooseVia() (_ Request, hadLoose bool) {
	loose := r.Rules.constraints().LooseVia
	if len(loose) == 0 {
		return r, false
	}
	c := r.Constraints()
	c.Via = slices.DeleteFunc(c.Via, func(n topology.NodeID) bool { return slices.Contains(loose, n) })
	c.LooseVia = nil
	return r.With(c), true
}

func (v *View) looseViaFault(c *ruleSet) string {
	for _, n := range c.LooseVia {
		switch {
		case !v.topo.HasNode(n):
			return fmt.Sprintf("unknown loose node %d", n)
		case !slices.Contains(c.Via, n):
			return fmt.Sprintf("loose node %q is not among the nodes to pass", v.topo.Node(n).Name)
		}
	}
	return ""
}

// giveUpLooseViaWith is for a lightpath that is lit without the loose nodes that its service had. The
// failed lightpaths of the service's other path then give them up too. No move could change those while
// they stay down, and all the lightpaths of a service must have the same constraints.
func (l *ledger) giveUpLooseViaWith(lit *Lightpath) {
	for other := range l.serviceParts(lit.ID) {
		if other.pathIndex() == lit.pathIndex() || !l.hasFailed(other.ID) {
			continue
		}
		relaxed, hadLoose := other.Request.WithoutLooseVia()
		if hadLoose && relaxed.Rules.Equal(lit.Request.Rules) {
			amended := *other
			amended.Request = relaxed
			l.setFailed(other.ID, &amended)
		}
	}
}
