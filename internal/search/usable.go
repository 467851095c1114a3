package search

import (
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Usable reports whether p is a path of v with all its links in service.
func Usable(v *spectrum.View, p topology.Path) bool {
	ok := p.Topology() == v.Topology()
	for l := range p.Links() {
		ok = ok && v.InService(l)
	}
	return ok
}
