package search

import (
	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// FreeIn returns, as colors for the seeker's query, the starts whose block is free in v. That is
// the view given to [Seeker.Begin], or another with the same grid, such as its empty network. The
// colors are valid until the next call.
func (s *Seeker) FreeIn(v *spectrum.View) Colors {
	s.free.seeker = s
	s.free.view = v
	return &s.free
}

// freeColors is the result of [Seeker.FreeIn].
type freeColors struct {
	seeker *Seeker
	view   *spectrum.View

	// Scratch for FillColors.
	link   [1]topology.LinkID
	starts spectrum.Mask
}

// SameBothWays reports whether a link has the colors of its reverse, which saves a search from
// asking for both. Precise crosstalk is judged for each direction.
func (c *freeColors) SameBothWays() bool {
	return c.view.Directions() == spectrum.Shared && c.view.Crosstalk() != spectrum.Precise
}

func (c *freeColors) FillColors(dst []uint64, mode int, l topology.LinkID) {
	s := c.seeker
	footprint := &s.Footprints[mode]
	coreWords := words.For(c.view.Slots())
	for core := range c.view.Cores() {
		c.view.LinkFree(&c.starts, l, core)
		footprint.KeepStarts(&c.starts, core)
		if c.view == s.view && c.view.Crosstalk() == spectrum.Precise {
			// Crosstalk that is too much on this link alone is too much on any path over it.
			c.link[0] = l
			oneHop, _ := s.cache.Path(c.view.Topology(), c.link[:]) // a single link is always a path
			c.keepQuiet(mode, oneHop, core)
		}
		copy(dst[core*coreWords:], c.starts.Words())
	}
	keepShared(dst, coreWords, s.coreCounts[mode])
}

// keepQuiet drops the starts that precise crosstalk forbids on every path over one link.
func (c *freeColors) keepQuiet(mode int, oneHop topology.Path, core int) {
	footprint := &c.seeker.Footprints[mode]
	if !c.view.NodeAddsNoise(oneHop.Source()) && !c.view.NodeAddsNoise(oneHop.Target()) {
		footprint.KeepQuiet(&c.starts, oneHop, core)
		return
	}
	// A signal on this link alone would get the terminal noise of both its nodes, which a longer path
	// does not. So only the harm to other lightpaths is sure, and a mode with no limits asks just that.
	tolerant := c.view.Footprint(spectrum.Request{}, spectrum.Mode{Slots: footprint.SignalSlots})
	tolerant.KeepQuiet(&c.starts, oneHop, core)
}

// Unlit returns, as colors for the seeker's query, the starts that would be free if there were no
// lightpaths. Only the fixed obstacles of [spectrum.View.Walls] are then in the way: reservations,
// and slots outside a link's range. If there are none it returns nil, for which a search ignores
// the spectrum. The colors are valid until the next call.
func (s *Seeker) Unlit() Colors {
	v := s.view
	c := &s.unlit
	c.seeker = s
	c.cores = 1
	c.obstacles = c.obstacles[:0]
	coreWords := words.For(v.Slots())
	for obstacle := range v.Walls() {
		if len(c.obstacles) == 0 {
			c.obstacles = buffer.Zeroed(c.obstacles, v.NumRows()*s.Words)
		}
		row := c.obstacles[v.Row(obstacle.Link)*s.Words:]
		for core := range obstacle.Cores.All() {
			words.Set(row[core*coreWords:], obstacle.Block.Start, obstacle.Block.End)
		}
	}
	if len(c.obstacles) == 0 {
		return nil
	}
	return c
}

// unlitColors is the result of [Seeker.Unlit].
type unlitColors struct {
	seeker    *Seeker
	obstacles []uint64      // by row and core: the slots that fixed obstacles cover
	cores     int           // on how many cores a start must be free
	starts    spectrum.Mask // scratch for FillColors
}

func (c *unlitColors) FillColors(dst []uint64, mode int, l topology.LinkID) {
	v := c.seeker.view
	coreWords := words.For(v.Slots())
	obstacles := c.obstacles[v.Row(l)*len(dst):]
	for core := range v.Cores() {
		v.Empty().LinkFree(&c.starts, l, core)
		free := c.starts.Words()
		for i := range coreWords {
			free[i] &^= obstacles[core*coreWords+i]
		}
		c.seeker.Footprints[mode].KeepStarts(&c.starts, core)
		copy(dst[core*coreWords:], c.starts.Words())
	}
	keepShared(dst, coreWords, c.cores)
}

// keepShared narrows a link's colors, which have coreWords words for each core, to the starts that
// at least the given number of cores have. A super-channel needs that on each link. It is not
// enough for a path, whose links may have the start on different cores.
func keepShared(colors []uint64, coreWords, cores int) {
	if cores <= 1 {
		return
	}
	for word := range coreWords {
		var counts words.Counters
		for at := word; at < len(colors); at += coreWords {
			counts.Add(colors[at])
		}
		enough := counts.AtLeast(cores)
		for at := word; at < len(colors); at += coreWords {
			colors[at] &= enough
		}
	}
}
