package search

import (
	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// FreeIn returns as colors the starts that are free in v, which has the request's grid.
func (s *Seeker) FreeIn(v *spectrum.View) Colors {
	s.free.seeker, s.free.view = s, v
	return &s.free
}

type freeColors struct {
	seeker *Seeker
	view   *spectrum.View
	link   [1]topology.LinkID
	starts spectrum.Mask
}

func (c *freeColors) FillColors(dst []uint64, mode int, l topology.LinkID) {
	s, size := c.seeker, words.For(c.view.Slots())
	for core := range c.view.Cores() {
		c.view.LinkFree(&c.starts, l, core)
		s.Footprints[mode].KeepStarts(&c.starts, core)
		if c.view == s.view && c.view.Crosstalk() == spectrum.Precise {
			c.link[0] = l
			alone, _ := s.cache.Path(c.view.Topology(), c.link[:]) // a link is a path
			s.Footprints[mode].KeepQuiet(&c.starts, alone, core)
		}
		copy(dst[core*size:], c.starts.Words())
	}
	keepShared(dst, size, s.Spans[mode])
}

// Unlit returns as colors the starts that no wall covers, or nil if there is no wall.
func (s *Seeker) Unlit() Colors {
	c, v := &s.unlit, s.view
	c.seeker, c.cores, c.walls = s, 1, c.walls[:0]
	size := words.For(v.Slots())
	for w := range v.Walls() {
		if len(c.walls) == 0 {
			c.walls = buffer.Zeroed(c.walls, v.NumRows()*s.Words)
		}
		for core := range w.Cores.All() {
			words.Set(c.walls[v.Row(w.Link)*s.Words+core*size:], w.Block.Start, w.Block.End)
		}
	}
	if len(c.walls) == 0 {
		return nil
	}
	return c
}

type unlitColors struct {
	seeker *Seeker
	walls  []uint64 // by row and core
	cores  int      // that a start needs
	starts spectrum.Mask
}

func (c *unlitColors) FillColors(dst []uint64, mode int, l topology.LinkID) {
	v := c.seeker.view
	walls, size := c.walls[v.Row(l)*len(dst):], words.For(v.Slots())
	for core := range v.Cores() {
		v.Empty().LinkFree(&c.starts, l, core)
		for i, free := 0, c.starts.Words(); i < size; i++ {
			free[i] &^= walls[core*size+i]
		}
		c.seeker.Footprints[mode].KeepStarts(&c.starts, core)
		copy(dst[core*size:], c.starts.Words())
	}
	keepShared(dst, size, c.cores)
}

// keepShared keeps the starts that at least that many cores have. The cores that a path
// has in common may still be fewer.
func keepShared(colors []uint64, size, cores int) {
	for i := 0; i < size && cores > 1; i++ {
		var counts words.Counters
		for at := i; at < len(colors); at += size {
			counts.Add(colors[at])
		}
		for at, enough := i, counts.AtLeast(cores); at < len(colors); at += size {
			colors[at] &= enough
		}
	}
}
