package eon_test

import (
	"testing"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/alloc"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
)

func TestFallbackNamesTakeABlockThatStraddlesPartitions(t *testing.T) {
	options := eon.Options{Classes: []alloc.Class{{Width: 1, Weight: 2}, {Width: 2, Weight: 1}}}
	for name, carried := range map[string]bool{
		"sfps-lbr-fs": false, "sfps-lbr-fs-fallback": true, "msp-mhr-as": false, "msp-mhr-as-fallback": true,
	} {
		net := tn.Must(spectrum.NewNetwork(tn.Line(1), spectrum.Config{Slots: 4}))
		c := tn.Must(eon.New(net, tn.Must(eon.NamedStrategy(name, options))))
		tn.OK(t, c.Release(tn.Must(c.Provision(spectrum.Request{Target: 1, Slots: 2})).ID))
		_, err := c.Provision(spectrum.Request{Target: 1, Slots: 4})
		tn.Equal(t, name+" carries it", err == nil, carried)
	}
	for _, name := range []string{"ksp-ff-fallback", "sfps-lbr-ff-fallback", "ksp-fs-fallback"} {
		_, err := eon.NamedStrategy(name, options)
		tn.Names(t, err, name)
	}
}
