package defrag

import (
	"errors"
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Chain returns the defragmenter that asks each of these in turn, and takes the first plan.
// If all block and one of them reached its limit, the reason is [spectrum.SearchLimit].
func Chain(links ...Defragmenter) Defragmenter { return &chain{links: slices.Clone(links)} }

type chain struct {
	links []Defragmenter
	lent  []topology.Path
}

// Unwrap lets a Controller find the optional interfaces of each link.
func (c *chain) Unwrap() []Defragmenter { return slices.Clone(c.links) }

func (c *chain) MakeRoom(v *spectrum.View, r spectrum.Request, paths []topology.Path) (spectrum.Plan, error) {
	blocked := error(spectrum.NoSpectrum)
	for _, d := range c.links {
		if d == nil {
			return spectrum.Plan{}, errors.New("defrag: a link of the chain is nil")
		}
		c.lent = append(c.lent[:0], paths...)
		plan, err := d.MakeRoom(v, r, c.lent)
		if !errors.Is(err, spectrum.ErrBlocked) {
			return plan, err
		}
		if !errors.Is(blocked, spectrum.SearchLimit) {
			blocked = err
		}
	}
	return spectrum.Plan{}, blocked
}
