package search

import "github.com/flexgrid-go/eon/topology"

// maxCachedPaths bounds a PathCache at about 20 MB.
const maxCachedPaths = 1 << 17

// PathCache makes each path once, so that a search that finds it again allocates
// nothing. It starts afresh when it is full. The zero value is ready, for one
// topology.
type PathCache struct{ byHash map[uint64]topology.Path }

// Path returns the path over the links.
func (c *PathCache) Path(t *topology.Topology, links []topology.LinkID) (topology.Path, error) {
	var hash uint64
	for _, l := range links {
		hash = (hash ^ hash>>29 + uint64(l) + 1) * 0x9e3779b97f4a7c15
	}
	p := c.byHash[hash]
	same := p.Hops() == len(links)
	for hop, l := range links {
		same = same && p.Link(hop) == l
	}
	if same && len(links) > 0 {
		return p, nil
	}
	p, err := t.Path(links...)
	if err != nil {
		return p, err
	}
	if c.byHash == nil || len(c.byHash) == maxCachedPaths {
		c.byHash = make(map[uint64]topology.Path)
	}
	c.byHash[hash] = p
	return p, nil
}
