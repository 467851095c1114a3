package tracefile

import (
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/sim/internal/arrivals"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

func demandWith(c spectrum.Constraints) arrivals.Arrival {
	return arrivals.Arrival{Holding: arrivals.Forever, Request: spectrum.Request{Target: 3, Gbps: 100}.With(c)}
}

func TestPlanningColumnsAreReadBackExactly(t *testing.T) {
	for _, want := range []spectrum.Constraints{
		{Transceiver: "=ZR", SpacingMHz: 37_500},
		{SpacingMHz: 3_125},
		{Via: []topology.NodeID{2, 1}, LooseVia: []topology.NodeID{1}},
		{DisjointGroups: []spectrum.DisjointGroup{{Name: "no"}, {Name: "b"}}},
		{DisjointGroups: []spectrum.DisjointGroup{{Name: "a", By: spectrum.RiskDisjoint}, {Name: "b", By: spectrum.RiskDisjoint}}},
		{DisjointGroups: []spectrum.DisjointGroup{{Name: "a"}, {Name: "b", By: spectrum.NodeDisjoint}, {Name: "c", By: spectrum.LinkDisjoint}}},
	} {
		var text strings.Builder
		tn.OK(t, Write(&text, tn.Square(), traceOf(demandWith(want))))
		tn.Equal(t, text.String(), tn.Must(read(text.String()))[0].Request.Constraints(), want)
	}
}

func TestPlanningColumnsAreWrittenOnlyIfNeeded(t *testing.T) {
	for ending, c := range map[string]spectrum.Constraints{
		",service_label": {MaxHops: 2},
		",service_label,transceiver,spacing,loose_via,disjoint_group,disjoint_by": {SpacingMHz: 50_000},
	} {
		var text strings.Builder
		tn.OK(t, Write(&text, tn.Square(), traceOf(demandWith(c))))
		header, _, _ := strings.Cut(text.String(), "\n")
		tn.Equal(t, header+" ends in "+ending, strings.HasSuffix(header, ending), true)
	}
}

func TestWhatCannotBeReadBackIsNotWritten(t *testing.T) {
	barred := demandWith(spectrum.Constraints{DisjointGroups: []spectrum.DisjointGroup{{Name: "a|b"}}})
	tn.Names(t, Write(new(strings.Builder), tn.Square(), traceOf(barred)), `disjoint group "a|b"`)

	late := make([]arrivals.Arrival, lookahead+1)
	late[0] = demandWith(spectrum.Constraints{MaxHops: 1})
	late[lookahead] = demandWith(spectrum.Constraints{Transceiver: "ZR"})
	tn.Names(t, Write(new(strings.Builder), tn.Square(), traceOf(late...)), "no columns for them")
}

func TestPlanningColumnsAsPeopleWriteThem(t *testing.T) {
	both := []topology.NodeID{1, 2}
	for text, want := range map[string]spectrum.Constraints{
		"Channel spacing (MHz)\n0,3,100,62500":            {SpacingMHz: 62_500},
		"loose_via\n0,3,100,1|2":                          {Via: both, LooseVia: both},
		"Diversity group,Disjointness\n0,3,100,ring,Node": {DisjointGroups: []spectrum.DisjointGroup{{Name: "ring", By: spectrum.NodeDisjoint}}},
		"disjoint\n0,3,100,ring":                          {DisjointGroups: []spectrum.DisjointGroup{{Name: "ring"}}},
		"disjoint\n0,3,100,No":                            {},
	} {
		tn.Equal(t, text, tn.Must(read("source,target,gbps," + text))[0].Request.Constraints(), want)
	}
	for text, cause := range map[string]string{
		"spacing\n0,3,100,0":                              "not a width in GHz",
		"spacing\n0,3,100,50e9":                           "not a width in GHz",
		"via,loose_via\n0,3,100,1,2":                      "list it in via too",
		"disjoint_group,disjoint_by\n0,3,100,a,duct":      "use link, node or risk",
		"disjoint_group,disjoint_by\n0,3,100,a,none":      "use link, node or risk",
		"disjoint_group,disjoint_by\n0,3,100,a,link|node": "2 values for 1 group",
	} {
		_, err := read("source,target,gbps," + text)
		tn.Names(t, err, cause)
	}
}
