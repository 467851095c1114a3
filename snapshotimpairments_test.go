package eon_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	tc "github.com/flexgrid-go/eon/internal/testctl"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

func TestVersion3ImpairmentsOpenWhole(t *testing.T) {
	v := tc.ViewOf(openStored(t, "snapshot-v3-impairments.json"))
	var lightpaths []string
	for lp := range v.Lightpaths() {
		lightpaths = append(lightpaths, fmt.Sprintf("%v %.2f", lp, v.Quality(lp)))
	}
	tn.Equal(t, "the lightpaths", lightpaths, []string{
		"#1 0-1-2 100G slots [0,5) {19.15 8.01 -Inf 1.13}",
		"#2 0-2 100G slots [0,3) {21.36 9.36 -Inf 0.00}",
	})
	first, _ := v.Lightpath(1)
	tn.Equal(t, "the constraints", first.Request.Constraints(), spectrum.Constraints{
		Via: []topology.NodeID{1}, LooseVia: []topology.NodeID{1}, Transceiver: "long-haul", SpacingMHz: 62_500,
		DisjointGroups: []spectrum.DisjointGroup{{Name: "bank", By: spectrum.NodeDisjoint}},
	})

	formats := tc.ViewOf(openStored(t, "snapshot-v3-dispersion.json"))
	far, _ := formats.Lightpath(1)
	tn.Equal(t, "the format that tolerates the dispersion", far.Mode.Name, "QPSK")
}

func TestEachKeyOfImpairmentsAndGroupsCallsForVersion3(t *testing.T) {
	for _, c := range []struct {
		config, rate, constraints string
		version                   int
	}{
		{version: 1},
		{config: `"terminal_snr_db": 30,`, constraints: `"via": [1]`, version: 2},
		{config: `"link_impairments": [{"link": 0}],`, version: 3},
		{config: `"node_impairments": [{"node": 0}],`, version: 3},
		{config: `"noise": [{"link": 0, "snr_db": 20, "gbd": 32, "slots": 4}],`, version: 3},
		{rate: `"transceiver": "A",`, version: 3},
		{rate: `"gbd": 32,`, version: 3},
		{rate: `"terminal_snr_db": 30,`, version: 3},
		{rate: `"penalties": {},`, version: 3},
		{rate: `"transmitter": {"osnr_db": 40},`, version: 3},
		{constraints: `"spacing_mhz": 50000`, version: 3},
		{constraints: `"via": [1], "loose_via": [1]`, version: 3},
		{constraints: `"disjoint_groups": [{"name": "a"}]`, version: 3},
	} {
		var config spectrum.Config
		tn.OK(t, json.Unmarshal(fmt.Appendf(nil, `{%s "line_rates": [{%s "gbps": 100, "slots": 4}]}`, c.config, c.rate), &config))
		r := spectrum.Request{Target: 1, Gbps: 100}
		tn.OK(t, json.Unmarshal([]byte("{"+c.constraints+"}"), &r.Rules))
		ctl := tc.Controller(tc.Network(tn.Line(1), config), "ksp-ff")
		tn.Must(ctl.Provision(r))
		tn.Equal(t, fmt.Sprint("the two versions of ", c), strings.Count(tc.SnapshotOf(ctl), fmt.Sprint(`"version": `, c.version)), 2)
	}
}
