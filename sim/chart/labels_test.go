package chart_test

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"testing"

	"gonum.org/v1/plot"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/sim/chart"
)

func saved(t *testing.T, title, name string, o chart.Options) (data []byte, warnings []string) {
	p, path := plot.New(), filepath.Join(t.TempDir(), name)
	p.Title.Text = title
	warnings = tn.Must(chart.SaveWith(p, path, o))
	return tn.Must(os.ReadFile(path)), warnings
}

func TestAPictureHasItsSize(t *testing.T) {
	for o, want := range map[chart.Options][2]int{{}: {2126, 1417}, {WidthCm: 12.7, HeightCm: 5.08, DPI: 100}: {500, 200}} {
		data, _ := saved(t, "", "p.png", o)
		got := tn.Must(png.DecodeConfig(bytes.NewReader(data)))
		tn.Equal(t, "pixels", [2]int{got.Width, got.Height}, want)
	}
	for _, o := range []chart.Options{{WidthCm: -1}, {HeightCm: math.NaN()}, {DPI: 1e6}} {
		_, err := chart.SaveWith(plot.New(), filepath.Join(t.TempDir(), "p.png"), o)
		tn.Names(t, err, "not from")
	}
}

func TestALabelIsKeptOrWarnedOf(t *testing.T) {
	for title, want := range map[string][3]int{"Zürich": {0, 0, 0}, "Москва": {0, 0, 1}, "東京": {0, 1, 1}, "a\x01\xff<&\uffff": {1, 1, 1}} {
		for i, name := range []string{"p.svg", "p.png", "p.pdf"} {
			data, warnings := saved(t, title, name, chart.Options{DPI: 30})
			tn.Equal(t, title+" in "+name, len(warnings), want[i])
			if i == 0 {
				tn.OK(t, xml.Unmarshal(data, new(struct{})))
				tn.Equal(t, title+" is kept", bytes.Contains(data, []byte(title)), want[i] == 0)
			}
		}
	}
}

func TestByGroupHasAMarkerForEachClass(t *testing.T) {
	s := tn.Must(sim.NamedScenario("fasa-nsfnet"))
	s.Strategies, s.Loads, s.Requests, s.Replications, s.By = []string{"ksp-ff"}, []float64{200}, 500, 2, sim.ByClass
	p := tn.Must(chart.ByGroup(tn.Must(sim.Run(t.Context(), tn.Must(s.Experiment()))), sim.Hops))
	tn.Equal(t, "markers", filled(p)-filled(tn.Must(chart.AgainstLoad(results(t, 1), sim.RequestBlocking))), 10)
	tn.Equal(t, "the first label", p.X.Tick.Marker.Ticks(0, 1)[0].Label, "12.5-35 Gb/s  ")
	_, err := chart.ByGroup(results(t, 1), sim.Hops)
	tn.Names(t, err, "no groups")
}
