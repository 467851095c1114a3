// Package chart draws results and spectrum with gonum/plot. It is the only package
// that imports gonum/plot, so a program that does not import it does not link that.
//
// Each picture is a [plot.Plot], which the caller may adjust before [Save].
package chart

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/flexgrid-go/eon/sim"
)

// CheckPath returns an error unless path ends in .svg, .png or .pdf. Call it before
// a long run.
func CheckPath(path string) error {
	if !slices.Contains([]string{".svg", ".png", ".pdf"}, strings.ToLower(filepath.Ext(path))) {
		return fmt.Errorf("chart: %q does not end in .svg, .png or .pdf", path)
	}
	return nil
}

// Options size a picture.
type Options struct {
	// WidthCm and HeightCm are from 3 to 100. The defaults are 18 and 12.
	WidthCm, HeightCm float64
	// DPI is the dots an inch of a PNG, from 10 to 600. The default is 300.
	DPI int
}

// Validate returns an error if a value is out of range. Call it before a long run.
func (o Options) Validate() error {
	for _, cm := range []float64{o.WidthCm, o.HeightCm} {
		if fits := cm >= 3 && cm <= 100; !fits && cm != 0 {
			return fmt.Errorf("chart: a side is %g cm, not from 3 to 100", cm)
		}
	}
	if o.DPI != 0 && (o.DPI < 10 || o.DPI > 600) {
		return fmt.Errorf("chart: DPI is %d, not from 10 to 600", o.DPI)
	}
	return nil
}

func (o Options) canvas(format string) (*labeler, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	width, height := vg.Length(cmp.Or(o.WidthCm, 18))*vg.Centimeter, vg.Length(cmp.Or(o.HeightCm, 12))*vg.Centimeter
	if format == "png" {
		image := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(cmp.Or(o.DPI, 300)))
		return &labeler{CanvasWriterTo: vgimg.PngCanvas{Canvas: image}, format: format}, nil
	}
	canvas, err := draw.NewFormattedCanvas(width, height, format)
	return &labeler{CanvasWriterTo: canvas, format: format}, err
}

// Save is [SaveWith] at 18 by 12 cm, without the warnings.
func Save(p *plot.Plot, path string) error {
	_, err := SaveWith(p, path, Options{})
	return err
}

// SaveWith writes a picture, as SVG, PNG or PDF by the path's ending. A failure leaves
// the old file: see [sim.WriteFile].
//
// An SVG keeps the labels of any script, a PNG those that its font has (Latin, Greek and
// Cyrillic), and a PDF Western European ones. Any other character, and any byte that is not
// text, becomes "?" with a warning.
func SaveWith(p *plot.Plot, path string, o Options) (warnings []string, err error) {
	if p == nil {
		return nil, errors.New("chart: no picture")
	}
	if err := CheckPath(path); err != nil {
		return nil, err
	}
	canvas, err := o.canvas(strings.ToLower(filepath.Ext(path)[1:]))
	if err != nil {
		return nil, err
	}
	const margin = 3 * vg.Millimeter
	whole := draw.New(canvas)
	whole.SetColor(p.BackgroundColor)
	whole.Fill(whole.Path())
	p.Draw(draw.Crop(whole, margin, -margin, margin, -margin))
	var picture bytes.Buffer
	if _, err := canvas.WriteTo(&picture); err != nil {
		return nil, err
	}
	data := picture.Bytes()
	if canvas.format == "svg" {
		// An SVG only names its font. Times has the same widths, and most viewers have it.
		data = bytes.ReplaceAll(data, []byte("font-family:Liberation Serif;"), []byte("font-family:Liberation Serif,Times New Roman,Times,serif;"))
	}
	return canvas.warnings(), sim.WriteFile(context.Background(), path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}
