package chart

import (
	"fmt"
	"image/color"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// maxRowLabels is as many as fit beside the map.
const maxRowLabels = 50

// Occupancy draws a map of the slots, with a row for each link (each fiber, if
// directions are shared) and its cores within the row. Signals are dark, guards are
// light, and reserved or missing slots and links out of service are in between. It reads v at
// once and does not keep it.
func Occupancy(v *spectrum.View) *plot.Plot {
	t, perRow := v.Topology(), topology.LinkID(1)
	if v.Directions() == spectrum.Shared {
		perRow = 2
	}
	rows := t.NumLinks() / int(perRow)
	var m patches
	add := func(l topology.LinkID, cores spectrum.CoreSet, b spectrum.Block, fill color.Color) {
		height := 0.84 / float64(v.Cores())
		for core := range cores.All() {
			top := float64(rows-int(l/perRow)) + 0.42 - float64(core)*height
			m = append(m, patch{float64(b.Start), float64(b.End), top - height, top, fill})
		}
	}
	signal, guard, closed := color.RGBA{0, 70, 120, 255}, color.RGBA{190, 220, 240, 255}, color.RGBA{230, 140, 0, 255}
	for lp := range v.Lightpaths() {
		for hop := range lp.Path.Hops() {
			b := lp.BlockAt(hop)
			add(lp.Path.Link(hop), lp.Cores, b, guard)
			add(lp.Path.Link(hop), lp.Cores, spectrum.Block{Start: b.Start, End: b.Start + lp.SignalSlots()}, signal)
		}
	}
	for r := range v.Walls() {
		add(r.Link, r.Cores, r.Block, closed)
	}
	var ticks plot.ConstantTicks
	for row := range rows {
		l := t.Link(topology.LinkID(row) * perRow)
		if !v.InService(l.ID) {
			add(l.ID, spectrum.Core(v.Cores())-1, spectrum.Block{End: v.Slots()}, closed)
		}
		if row%(1+rows/maxRowLabels) == 0 {
			ticks = append(ticks, plot.Tick{Value: float64(rows - row), Label: t.Node(l.From).Name + "-" + t.Node(l.To).Name})
		}
	}
	p := plot.New()
	p.Add(m)
	p.X.Label.Text, p.Y.Label.Text = "Slot (dark: signal; light: guard; white: free)", "Link"
	if v.Cores() > 1 {
		p.Y.Label.Text = fmt.Sprintf("Link (%d cores each)", v.Cores())
	}
	var names []string
	for band, slots := range v.Bands() {
		if names = append(names, fmt.Sprintf("%s band from slot %d", band.Name, slots.Start)); slots.Start > 0 {
			edge, half := float64(slots.Start), float64(v.Slots())/800
			p.Add(patches{{edge - half, edge + half, 0.5, float64(rows) + 0.5, color.Black}})
			p.X.Label.Text = strings.SplitN(p.X.Label.Text, "\n", 2)[0] + "\n" + strings.Join(names, "; ")
		}
	}
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 0, float64(v.Slots()), 0.5, float64(max(rows, 1))+0.5
	p.Y.Tick.Marker, p.Y.Tick.Label.Font.Size = ticks, vg.Points(min(10, 270/float64(len(ticks)+1)))
	return p
}

type patch struct {
	left, right, bottom, top float64
	fill                     color.Color
}

type patches []patch

func (m patches) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	for _, b := range m {
		left, right, bottom, top := x(b.left), x(b.right), y(b.bottom), y(b.top)
		c.FillPolygon(b.fill, []vg.Point{{X: left, Y: bottom}, {X: right, Y: bottom}, {X: right, Y: top}, {X: left, Y: top}})
	}
}
