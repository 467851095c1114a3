package chart

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/flexgrid-go/eon/sim"
)

type point struct {
	load float64
	sim.Estimate
}

// series draws one strategy. The plotters of gonum cannot leave out a point, or take
// a bar that reaches 0 on a log axis.
type series struct {
	points      []point
	line        draw.LineStyle
	glyph       draw.GlyphStyle
	logarithmic bool
	joined      bool
}

func newSeries(i int) *series {
	// Of the palette of Okabe and Ito, dark and light in turn.
	colors := []color.RGBA{{0, 0, 0, 255}, {230, 159, 0, 255}, {0, 114, 178, 255}, {204, 121, 167, 255}, {0, 158, 115, 255}, {86, 180, 233, 255}, {213, 94, 0, 255}}
	shapes := []draw.GlyphDrawer{
		draw.CircleGlyph{}, draw.BoxGlyph{}, draw.TriangleGlyph{}, draw.CrossGlyph{},
		draw.RingGlyph{}, draw.PyramidGlyph{}, draw.SquareGlyph{}, draw.PlusGlyph{},
	}
	dashes := [][]vg.Length{nil, {6, 3}, {1.5, 2}, {8, 2, 1.5, 2}, {3, 3}}
	c := colors[i%len(colors)]
	return &series{
		joined: true,
		line:   draw.LineStyle{Color: c, Width: 1.2, Dashes: dashes[i%len(dashes)]},
		glyph:  draw.GlyphStyle{Color: c, Radius: 3.5, Shape: shapes[i%len(shapes)]},
	}
}

func (s *series) shows(pt point) bool { return !s.logarithmic || pt.Mean > 0 }

func (s *series) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	bar := draw.LineStyle{Color: s.line.Color, Width: 0.6}
	for i, pt := range s.points {
		if !s.shows(pt) {
			continue
		}
		at := vg.Point{X: x(pt.load), Y: y(pt.Mean)}
		if s.joined && i > 0 && s.shows(s.points[i-1]) {
			c.StrokeLine2(s.line, x(s.points[i-1].load), y(s.points[i-1].Mean), at.X, at.Y)
		}
		low, high := y(max(pt.Mean-pt.HalfWidth, p.Y.Min)), y(min(pt.Mean+pt.HalfWidth, p.Y.Max))
		c.StrokeLine2(bar, at.X, low, at.X, high)
		c.StrokeLine2(bar, at.X-3, high, at.X+3, high)
		if pt.Mean-pt.HalfWidth >= p.Y.Min {
			c.StrokeLine2(bar, at.X-3, low, at.X+3, low)
		}
		c.DrawGlyphNoClip(s.glyph, at)
	}
}

func (s *series) Thumbnail(c *draw.Canvas) {
	if s.joined {
		c.StrokeLine2(s.line, c.Min.X, c.Center().Y, c.Max.X, c.Center().Y)
	}
	c.DrawGlyphNoClip(s.glyph, c.Center())
}
