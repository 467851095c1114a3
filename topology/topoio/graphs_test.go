package topoio_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/topology"
	"github.com/flexgrid-go/eon/topology/topoio"
)

const grove = "Alder-Birch 100, Birch-Cedar 200"

func TestOtherToolsFiles(t *testing.T) {
	for file, want := range map[string]string{
		"grove.dot": grove, "networkx-cytoscape.json": grove, "networkx-nan-coordinate.json": grove, "demands-in-graph.json": grove,
		"net2plan.n2p": "Alder-Birch 510", "flexgridsim.xml": "0-1 510", "links-destination-size.json": "1-2 90",
		"gnpy-request-wrapper.json": "Alder-Birch 70", "parallel-crossed.json": "A-B 101, A-B 901",
		"edge-direction.graphml": "a-b 10, b-a 99", "ampersand.gml": "East&regional-West 10",
		"junction-no-coordinates.gml": "Alder-None 500.3779, None-Birch 500.3779",
	} {
		for variant, text := range tn.Encodings(sample(file)) {
			tn.Equal(t, file+" as "+variant, fibers(text), want)
		}
	}
}

func graphML(prolog, name string) string {
	return prolog + `<graphml><graph><node id="` + name + `"/><node id="b"/>
		<edge source="` + name + `" target="b"><data key="km">10</data></edge></graph></graphml>`
}

func TestEncodings(t *testing.T) {
	polish := graphML(`<?xml version="1.0" encoding="ISO-8859-2"?>`, "Łódź")
	for name, text := range map[string]string{
		"as declared":    sample("latin2.graphml"),
		"Python's name":  tn.Must(charmap.Windows1250.NewEncoder().String(strings.Replace(polish, "ISO-8859-2", "cp1250", 1))),
		"saved as UTF-8": polish,
		"UTF-16":         tn.Must(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().String(polish)),
	} {
		tn.Equal(t, name, fibers(text), "Łódź-b 10")
	}
	for _, order := range []utf32.Endianness{utf32.LittleEndian, utf32.BigEndian} {
		for _, mark := range []utf32.BOMPolicy{utf32.IgnoreBOM, utf32.UseBOM} {
			tn.Equal(t, "UTF-32", fibers(tn.Must(utf32.UTF32(order, mark).NewEncoder().String("source,target,km\nŁódź,b,100"))), "Łódź-b 100")
		}
	}
}

func TestTheFormatsOwnRules(t *testing.T) {
	for text, want := range map[string]string{
		graphML(`<!DOCTYPE graphml [<!ENTITY o "&#246;"> <!ENTITY k 'K&o;ln'>]>`, "&k;"):            "Köln-b 10",
		graphML(`<!DOCTYPE graphml SYSTEM "graphml.dtd" [<!ENTITY unused SYSTEM "x.txt">]>`, "a"):   "a-b 10",
		strings.Replace(sample("ampersand.gml"), "&regional", "&amp;&#246;&ouml;&regional;", 1):     "East&öö&regional;-West 10",
		strings.ReplaceAll(sample("edge-direction.graphml"), ` directed="false"`, ""):               "a-b 99",
		strings.Replace(sample("networkx-nan-coordinate.json"), `"graph": {}`, `"x": -Infinity`, 1): grove,

		`{"elements": [{"data": {"id": "a"}}, {"data": {"source": "a", "target": "b", "km": 3}}, {"data": {"id": "b"}}]}`: "a-b 3",

		"/* a */ STRICT Graph\n{ a -- b [km=1]; b -- a [km=2] } // z":          "a-b 2",
		"digraph { edge [km=5]; a -> b -> a; b:p:n -> c [km=6] }":              "a-b 5, b-c 6",
		"digraph { edge [km=5, dir=none]; a -> b -> a }":                       "a-b 5, b-a 5",
		"graph { edge [km=1]; { edge [km=2]; a -- b } c -- {a b a} }":          "a-b 2, c-a 1, c-b 1",
		`graph { node [label="\N"]; a -- "b c" [label="500 m", weight=9] }`:    "a-b c 0.5",
		`graph { a -- b [length="7"]; a [label="x"]; a [label="New\nYork"]; }`: "New York-b 7",

		`<network><physicalTopology><node name="a"/><node name="b"/>
			<link originNodeId="0" destinationNodeId="1" linkLengthInKm="4"/></physicalTopology></network>`: "a-b 4",
		strings.Replace(sample("net2plan.n2p"), "<layer", `<layer name="IP" isDefaultLayer="true">
			<link originNodeId="2" destinationNodeId="3" lengthInKm="1"/></layer><layer`, 1): "Alder-Birch 510",
	} {
		tn.Equal(t, text, fibers(text), want)
	}
}

func TestGrids(t *testing.T) {
	for text, want := range map[string]string{
		sample("links-destination-size.json"): "64 1 []",
		sample("flexgridsim.xml"):             "64 1 []",
		sample("net2plan.n2p"):                "0 0 []",
		sample("uneven-slots.json"):           "4 1 [[16] [16] [4] [4]]",
		strings.Replace(sample("flexgridsim.xml"), `cores="1"`, `cores="7"`, 1):                             "64 7 []",
		strings.Replace(sample("links-destination-size.json"), "{", `{"cores": [{"id": 0}, {"id": 1}],`, 1): "64 2 []",
		`{"simulation": {"totalSlots": 32}, "networkTopology": {"nodes": [{"id": "0"}, {"id": "1"}],
			"links": [{"source": "0", "destination": "1", "length": 5}]}}`: "32 1 []",
	} {
		f := tn.Must(read(text))
		tn.Equal(t, text, fmt.Sprint(f.Slots, f.Cores, f.LinkSlots), want)
	}
}

func TestDemandsInsideANetwork(t *testing.T) {
	keyed := sample("demands-in-graph.json")
	with := func(demands string) string {
		return strings.Replace(keyed, `{"0": {"1": 5.0}, "1": {"2": 15.0}}`, demands, 1)
	}
	topo := tn.Must(read(sample("grove.dot"))).Topology // which has the names but not the IDs
	want := []topology.Pair{{Source: 0, Target: 1, Weight: 5}, {Source: 1, Target: 2, Weight: 15}}
	for _, text := range []string{keyed, with(`[{"source": 0, "target": 1, "demand": 5}, {"source": "Birch", "target": 2, "demand": 15}]`)} {
		tn.Equal(t, text, tn.Must(topoio.ReadMatrix(strings.NewReader(text), topo)), want)
	}
	unclear := with(`[{"source": 0, "target": 1, "priority": 5}]`)
	tn.Equal(t, "the network is still read", fibers(unclear), grove)
	if _, err := topoio.ReadMatrix(strings.NewReader(unclear), topo); err == nil {
		t.Error("a priority is taken for a weight")
	}
}

func TestWhatIsAssumedIsWarnedOf(t *testing.T) {
	warnings := func(text string) string { return strings.Join(tn.Must(read(text)).Warnings, "\n") }
	for text, warning := range map[string]string{
		"source,target,km\nAlder,Birch,100\nBirch,Cedar,200\nAlder,Birch,100": `line 4: link "Alder" to "Birch" is repeated, and counts as a parallel`,
		sample("planar-xy.json"):              "taken as longitude and latitude",
		sample("junction-no-coordinates.gml"): `"None" has no coordinates, so it is placed between`,
	} {
		if got := warnings(text); !strings.Contains(got, warning) {
			t.Errorf("%q warns %q, not of %q", text, got, warning)
		}
	}
	const twice = "node [ id 0 x 1 y 1 ] node [ id 1 x 2 y 2 ] edge [ source 0 target 1 km 5 ] edge [ source 0 target 1 km 5 ]"
	tn.Equal(t, "a multigraph with lengths", warnings("graph [ multigraph 1 "+twice+" ]"), "")
}

func TestJunctions(t *testing.T) {
	// a and b are 4 degrees apart, across the date line. Lengths are in degrees.
	const sites, degree = `graph { a [pos="178,0"]; b [pos="-178,0"]; `, 111.19508
	for _, c := range []struct {
		links     string
		defaultKm float64
		want      string
	}{
		{"a -- i -- j -- k -- b", 0, "[1 1 1 1] [2 3 4]"},
		{"a -- i -- b; i -- j -- k", 0, "[2 2 0 0] [2 3 4]"},
		{"a -- i -- b; i -- j -- k -- i", 9 * degree, "[2 2 9 9 9] [2]"},
		{"a -- i -- j -- b; i -- k -- j", 0, "[1.5 1 1.5 0.5 0.5] [2 3 4]"},
		{`c [pos="180,0", junction=true]; i -- {a b c}`, 0, "[2 2 0] [2 3]"},
		{"a -- i -- b [km=0]", 0, "[0 0] []"},
	} {
		f := tn.Must(topoio.Read(strings.NewReader(sites+c.links+"}"), topoio.Options{DefaultKm: c.defaultKm}))
		var degrees []float64
		for _, fiber := range f.Topology.Fibers() {
			degrees = append(degrees, math.Round(100*fiber.Km/degree)/100)
		}
		tn.Equal(t, c.links, fmt.Sprint(degrees, f.Junctions), c.want)
	}
	_, err := read(sites + "a -- i -- b; x -- y }")
	tn.Names(t, err, `node(s) "x", "y" lack`)
	tn.Equal(t, "antipodes", fibers(`graph { a [pos="0,0"]; b [pos="180,0"]; a -- i -- b }`), "a-i 10007.56, i-b 10007.56")
	marked := strings.ReplaceAll(sample("junction-no-coordinates.gml"), "source", "km 1 source")
	tn.Equal(t, "marked", tn.Must(read(marked)).Junctions, []topology.NodeID{1})
}

func TestWrittenDOTReadsBack(t *testing.T) {
	nodes := []topology.Node{
		{Name: `=a\"\N\`, Located: true, Longitude: 1e-7, Latitude: -3}, {Name: "<b>  -- &amp;", Regenerator: true}, {Name: "0"}, {Name: "NaN"},
	}
	topo := tn.Must(topology.New(nodes, []topology.Fiber{{A: 0, B: 1, Km: 5.5}, {A: 1, B: 0, Km: 5.5}, {A: 2, B: 3}, {A: 3, B: 0, Km: 1e6}}))
	var text strings.Builder
	tn.OK(t, topoio.WriteDOT(&text, topo))
	again := tn.Must(read(text.String())).Topology
	got := again.Nodes()
	for i := range got {
		got[i].Alias = ""
	}
	tn.Equal(t, "nodes", got, nodes)
	tn.Equal(t, "fibers", again.Fibers(), topo.Fibers())
}

func TestRefusalsOfGraphFiles(t *testing.T) {
	laughs := `<!DOCTYPE graphml [<!ENTITY e0 "ha">`
	for i := range 30 {
		laughs += fmt.Sprintf(`<!ENTITY e%d "&e%d;&e%[2]d;">`, i+1, i)
	}
	var many strings.Builder
	for i := range 2000 {
		fmt.Fprint(&many, i, " ")
	}
	for _, c := range [][2]string{
		{"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\x00", "save it as .xlsx or CSV"},
		{sample("pixel-coordinates.txt"), "coordinates are not degrees"},
		{`graph { graph [bb="0,0,54,108"]; a [pos="27,90"]; b [pos="27,18"]; a -- b }`, "coordinates are not degrees"},
		{"graph { a -- b [label=7, len=2] }", "has no length"},
		{strings.Replace(sample("networkx-cytoscape.json"), "100", "Infinity", 1), `"Infinity" is not a finite number`},
		{strings.Replace(sample("latin2.graphml"), "ISO-8859-2", "runes", 1), `encoding "runes" is unknown`},
		{graphML(laughs+"]>", "&e30;"), "limit of 16 MiB"},
		{graphML(`<!DOCTYPE graphml [<!ENTITY e "&e;">]>`, "&e;"), "refers to itself"},
		{graphML(`<!DOCTYPE graphml [<!ENTITY e SYSTEM "name.txt">]>`, "&e;"), "external"},
		{graphML("", strings.Repeat("a", 1001)), "limit of 1000 bytes"},
		{"<a" + strings.Repeat(` b=""`, 10_001) + "/>", "limit of 10000 attributes"},
		{"graph {\na -- b\nc -> d }", "line 3: bad DOT: -> belongs"},
		{"graph {\na -- ; }", "line 2: bad DOT"},
		{"graph {\na -- b [km=far] }", `line 2: km "far"`},
		{"graph { a -- b", "cut off"},
		{"graph " + strings.Repeat("{", 200), "limit of 100"},
		{"graph { a" + strings.Repeat("--a", 100_001) + "}", "a chain exceeds"},
		{"graph { {" + many.String() + "} -- {" + many.String() + "} }", "limit of 3000000 values"},
		{"[" + strings.Repeat("0,", 3_000_000) + "0]", "limit of 3000000 values"},
		{"?SNDlib\nNODES (\n" + strings.Repeat("a\n", topology.MaxNodes+1), "line 100003: nodes exceed"},
	} {
		_, err := read(c[0])
		tn.Names(t, err, c[1])
	}
}
