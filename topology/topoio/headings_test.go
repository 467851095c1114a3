package topoio_test

import (
	"fmt"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/topology"
	"github.com/flexgrid-go/eon/topology/topoio"
)

// These tests list every heading that eon read before it had a vocabulary. Each must keep its meaning.

func TestReleasedHeadingsOfLinksKeepTheirMeanings(t *testing.T) {
	const (
		sources = "source src from origin origem origen sourcenode sourceid fromnode node1 nodea sitea aend end1 start a u s"
		targets = "target destination dst dest to destino targetnode destinationnode targetid destinationid tonode node2 nodeb nodez" +
			" siteb sitez zend end2 end b z v d t"
		lengths = "km length computedlength linklength fiberlength fibrelength distance dist distancia distanza comprimento" +
			" longitud longueur lunghezza lange laenge entfernung lenght len weight"
		risks = "srlg srlgs riskgroup riskgroups sharedriskgroups duct ducts"
		snrs  = "gsnrdb gsnrindb gsnr snrdb snrindb snr linkgsnrdb linkgsnr linksnrdb linksnr measuredgsnrdb measuredgsnr measuredsnrdb measuredsnr"
	)
	for source := range strings.FieldsSeq(sources) {
		for target := range strings.FieldsSeq(targets) {
			text := "km," + target + "," + source + "\n7,Fir,Elm"
			tn.Equal(t, text, fibers(text), "Elm-Fir 7")
		}
	}
	for _, kind := range []string{"table", "node-link"} {
		write := linkWriters()[kind]
		for length := range strings.FieldsSeq(lengths) {
			for unit, want := range map[string]string{"": "a-b 500", "km": "a-b 500", "_m": "a-b 0.5", "InMeters": "a-b 0.5", "(mi)": "a-b 804.672"} {
				tn.Equal(t, kind+" "+length+unit, fibers(write([]attribute{{length + unit, "500"}})), want)
			}
		}
		for risk := range strings.FieldsSeq(risks) {
			f := tn.Must(read(write([]attribute{{"km", "1"}, {risk, "7"}})))
			tn.Equal(t, kind+" "+risk, f.Topology.Fibers()[0].RiskGroups, "7")
		}
		for snr := range strings.FieldsSeq(snrs) {
			f := tn.Must(read(write([]attribute{{"km", "1"}, {snr, "20"}})))
			tn.Equal(t, kind+" "+snr, f.SNRdB, map[topology.LinkID]float64{0: 20})
		}
	}
	for unit := range strings.FieldsSeq("length_units length_unit unit units") {
		tn.Equal(t, unit, fibers("a b {'length': 500, '"+unit+"': 'm'}"), "a-b 0.5")
	}
}

func TestReleasedHeadingsOfNodesKeepTheirMeanings(t *testing.T) {
	const (
		ids    = "nodeid id node"
		names  = "name label nodename locationname location site sitename city"
		places = "latitude,longitude lat,lon lat,lng lat,long y,x"
	)
	want := topology.Node{Name: "Elm", Alias: "1", Latitude: 50, Longitude: 8, Located: true, Regenerator: true}
	for place := range strings.FieldsSeq(places) {
		for id := range strings.FieldsSeq(ids) {
			for name := range strings.FieldsSeq(names) {
				nodes := place + "," + name + "," + id + ",regenerator,junction\n50,8,Elm,1,yes,\n51,9,Fir,2,,x"
				f := readWith(t, "1,2,80", topoio.Options{Nodes: strings.NewReader(nodes)})
				tn.Equal(t, nodes, f.Topology.Node(0), want)
				tn.Equal(t, nodes, f.Junctions, []topology.NodeID{1})
			}
		}
		// In a graph, a label comes before a name, and a city only describes a node.
		north, east, _ := strings.Cut(place, ",")
		for _, junction := range []string{"junction 1", "hyperedge 1", `type "Junction"`} {
			text := fmt.Sprintf(`graph [ node [ id 1 name "x" label "Elm" %s 50 %s 8 regenerator 1 ]
				node [ id 2 city "Fir" %s ] edge [ source 1 target 2 km 1 ] ]`, north, east, junction)
			f := tn.Must(read(text))
			tn.Equal(t, text, f.Topology.Nodes(), []topology.Node{want, {Name: "2"}})
			tn.Equal(t, text, f.Junctions, []topology.NodeID{1})
		}
	}
}
