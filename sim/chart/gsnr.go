package chart

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/flexgrid-go/eon/spectrum/gn"
)

// GSNR draws each channel's GSNR against its frequency, and the two ratios that make it up.
// It takes the channels given to [gn.GSNR], and its result. The lines break where the spectrum is dark.
func GSNR(channels []gn.Channel, snr []gn.SNR) (*plot.Plot, error) {
	if len(channels) == 0 || len(channels) != len(snr) {
		return nil, fmt.Errorf("chart: %d channels and %d SNRs, where as many of each and at least one are needed", len(channels), len(snr))
	}
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = "Frequency (THz)", "SNR in the signal's bandwidth (dB)"
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	p.Add(grid)
	names, stretches := []string{"GSNR", "Amplifiers", "Nonlinear"}, litStretches(channels)
	for kind, name := range names {
		style := newSeries(kind)
		style.glyph.Radius = 1.5
		for _, stretch := range stretches {
			var points plotter.XYs
			for _, i := range stretch {
				points = append(points, plotter.XY{X: channels[i].CenterTHz, Y: []float64{snr[i].GSNRdB, snr[i].AmplifierDB, snr[i].NonlinearDB}[kind]})
			}
			line, marks, err := plotter.NewLinePoints(points)
			if err != nil {
				return nil, fmt.Errorf("chart: %s: %w", name, err)
			}
			line.LineStyle, marks.GlyphStyle = style.line, style.glyph
			p.Add(line, marks)
		}
		p.Legend.Add(name, style)
	}
	widen(&p.X)
	p.Y.Min, p.Y.Max = math.Floor(p.Y.Min-0.1), math.Ceil(p.Y.Max+0.1)
	p.X.Tick.Marker = plot.ConstantTicks(plot.DefaultTicks{}.Ticks(p.X.Min, p.X.Max))
	p.Legend.ThumbnailWidth, p.Legend.Padding = vg.Points(32), vg.Points(2)
	makeRoomForLegend(p, names)
	return p, nil
}

// litStretches returns the channels' indexes by rising frequency, parted where two more would fit between.
func litStretches(channels []gn.Channel) (stretches [][]int) {
	order := make([]int, len(channels))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(channels[a].CenterTHz, channels[b].CenterTHz) })
	from := 0
	for i := 1; i < len(order); i++ {
		if a, b := channels[order[i-1]], channels[order[i]]; (b.CenterTHz-a.CenterTHz)*1000 > 3*max(a.GBd, b.GBd) {
			stretches, from = append(stretches, order[from:i]), i
		}
	}
	return append(stretches, order[from:])
}
