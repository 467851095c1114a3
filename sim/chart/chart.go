// Package chart draws results and spectrum with gonum/plot. It is the only package
// that imports gonum/plot, so a program that does not import it does not link that.
//
// Each picture is a [plot.Plot], which the caller may adjust before [Save].
package chart

import (
	"bytes"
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

// Save writes a picture of 18 by 12 cm, as SVG, PNG or PDF by the path's ending.
// A failure leaves the old file: see [sim.WriteFile].
func Save(p *plot.Plot, path string) error {
	if p == nil {
		return errors.New("chart: no picture")
	}
	if err := CheckPath(path); err != nil {
		return err
	}
	canvas, err := draw.NewFormattedCanvas(18*vg.Centimeter, 12*vg.Centimeter, strings.ToLower(filepath.Ext(path)[1:]))
	if err != nil {
		return err
	}
	const margin = 3 * vg.Millimeter
	whole := draw.New(canvas)
	whole.SetColor(p.BackgroundColor)
	whole.Fill(whole.Path())
	p.Draw(draw.Crop(whole, margin, -margin, margin, -margin))
	var picture bytes.Buffer
	if _, err := canvas.WriteTo(&picture); err != nil {
		return err
	}
	data := picture.Bytes()
	if strings.EqualFold(filepath.Ext(path), ".svg") {
		// An SVG only names its font. Times has the same widths, and most viewers have it.
		data = bytes.ReplaceAll(data, []byte("font-family:Liberation Serif;"), []byte("font-family:Liberation Serif,Times New Roman,Times,serif;"))
	}
	return sim.WriteFile(context.Background(), path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}
