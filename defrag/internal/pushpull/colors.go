package pushpull

import (
	"github.com/flexgrid-go/eon/defrag/internal/candidates"
	"github.com/flexgrid-go/eon/defrag/internal/depgraph"
	"github.com/flexgrid-go/eon/defrag/internal/scratch"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// linkColors colors the links for the path search, as in section 3.1 and in lines 4 to 6 of
// Algorithm 2. A color is a core and a start. A link has the color if the request's block can be
// freed there within a given delay.
type linkColors struct {
	net   *scratch.Network
	graph *depgraph.Graph
	paths *candidates.Paths

	maxShift int

	// permitted has, by mode, the colors of a link that carries nothing. They are the same for every
	// link and delay, so they are found once for a request. Until then, an entry is empty.
	permitted [][]uint64
	starts    spectrum.Mask
}

// begin forgets the last request.
func (c *linkColors) begin() {
	for mode := range c.permitted {
		c.permitted[mode] = c.permitted[mode][:0]
	}
}

// within sets the delay, and returns c.
func (c *linkColors) within(maxDelay int) *linkColors {
	c.maxShift = c.graph.WholeSteps(maxDelay)
	return c
}

// FillColors is the method of search.Colors. A start can be freed if each node on the link can get
// wholly below the block or wholly above it. By Lemmas 1 and 5, a start that can be freed on each
// link of a path can be freed on all of them at once.
func (c *linkColors) FillColors(dst []uint64, mode int, l topology.LinkID) {
	f := c.paths.Footprint(mode)
	wordsPerCore := words.For(c.net.View.Slots())
	clear(dst)
	for core := range f.Cores.All() {
		c.addGaps(dst[core*wordsPerCore:], c.graph.NodesOn(l, core), f.Width)
	}
	for i, permitted := range c.permittedIn(mode)[:len(dst)] {
		dst[i] &= permitted
	}
}

// addGaps adds the starts at which a block fits between the nodes of one core of a link, once those
// below it have slid down and those above it have slid up.
func (c *linkColors) addGaps(starts []uint64, nodes []*depgraph.Node, width int) {
	maxShift := c.maxShift
	floor := 0
	for _, node := range nodes {
		if highestStart := min(node.Highest, node.Start+maxShift) - width; floor <= highestStart {
			addStarts(starts, floor, highestStart+1)
		}
		floor = max(floor, node.LowestEnd(), node.End()-maxShift)
	}
	addStarts(starts, floor, c.net.View.Slots())
}

// addStarts is kept out of line, so that the loop over the many gaps that are too narrow stays short.
//
//go:noinline
func addStarts(starts []uint64, from, to int) { words.Set(starts, from, to) }

// permittedIn returns the colors that a link would have in a mode if every slot were free.
func (c *linkColors) permittedIn(mode int) []uint64 {
	for len(c.permitted) <= mode {
		c.permitted = append(c.permitted, nil)
	}
	if len(c.permitted[mode]) == 0 {
		for core := range c.net.View.Cores() {
			c.net.PermittedStarts(&c.starts, c.paths.Footprint(mode), core)
			c.permitted[mode] = append(c.permitted[mode], c.starts.Words()...)
		}
	}
	return c.permitted[mode]
}
