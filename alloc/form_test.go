package alloc_test

import (
	"testing"

	"github.com/flexgrid-go/eon/alloc"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
)

func TestAForbiddenStartIsCorrected(t *testing.T) {
	atTheTop := func(c *alloc.Candidate) (int, float64, bool) { return c.View.Slots() - 1, 0, true }
	for name, c := range map[string]spectrum.Config{
		"one band": {Bands: []spectrum.NamedBand{{Name: "C", Slots: 16}}},
		"noise":    {Slots: 16, Noise: []spectrum.LinkNoise{{SNRdB: 30}}, Formats: []spectrum.Format{{Name: "q", GbpsPerSlot: 25, MinSNRdB: 10}}},
		"a step":   {Slots: 16, StartStep: 2},
	} {
		n := tn.Must(spectrum.NewNetwork(tn.Line(1), c))
		a, _ := alloc.FirstPath(atTheTop).Allocate(n.View, spectrum.Request{Target: 1, Gbps: 100}, tn.Paths(n.Topology(), 0, 1))
		tn.Equal(t, "the end of the block with "+name, a.Block.End, 16)
	}
}
