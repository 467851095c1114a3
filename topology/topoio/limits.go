package topoio

import (
	"slices"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/topology"
)

// Limits that hold while a draft is filled in, so that no file can exhaust memory.
const (
	maxDraftLinks  = 2 * topology.MaxFibers // each fiber may be listed both ways
	maxNameBytes   = 1000
	maxKeyBytes    = 255 // a key of this length has no meaning, and a longer one is cut to it
	maxKeysMatched = 200_000
	maxCountBytes  = 100
	maxGridCores   = 64 // as in package spectrum
	maxGrids       = 100_000
)

func (d *draft) appendNode(n draftNode) error {
	if len(d.nodes) >= topology.MaxNodes {
		return textfile.Errorf(n.line, "nodes exceed the limit of %d", topology.MaxNodes)
	}
	d.nodes = append(d.nodes, n)
	return checkNameSize(n.line, n.id, n.label)
}

func checkNameSize(line int, names ...string) error {
	for _, name := range names {
		if len(name) > maxNameBytes {
			return textfile.Errorf(line, "name %s exceeds the limit of %d bytes", textfile.Quote(name), maxNameBytes)
		}
	}
	return nil
}

// expectLinks makes room at once, since growing would hold two copies beside the tree.
func (d *draft) expectLinks(n int) { d.links = slices.Grow(d.links, min(n, maxDraftLinks)) }

func (d *draft) appendLink(l draftLink) error {
	if len(d.links) >= maxDraftLinks {
		return textfile.Errorf(l.line, "links exceed the limit of %d fibers", topology.MaxFibers)
	}
	d.links = append(d.links, l)
	return nil
}
